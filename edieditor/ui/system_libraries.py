"""Finds the system libraries that Qt needs and this Linux lacks.

`packaging/start.py` runs this before anything is installed, so it imports only from Python itself.
"""

import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

# Debian's package names follow the library's name and version, except for these.
_DEBIAN_NAMES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def missing(pyside_folder: Path, platform: str) -> list[str]:
    if sys.platform != "linux" or not shutil.which("ldd"):
        return []
    names = (f"plugins/platforms/libq{platform}.so", "lib/libQt6Widgets.so.6")
    files = [pyside_folder / "Qt" / name for name in names]
    report = subprocess.run(["ldd", *files], capture_output=True, text=True).stdout
    return sorted(set(re.findall(r"(\S+) => not found", report)))


def debian_package(library: str) -> str:
    name, _so, version = library.lower().partition(".so.")
    return _DEBIAN_NAMES.get(library) or f"{name}{'-' if name[-1].isdigit() else ''}{version}"


def install_command(libraries: list[str]) -> list[str]:
    if shutil.which("apt-get"):
        return ["apt-get", "install", "-y", *sorted({debian_package(name) for name in libraries})]
    manager = next(filter(shutil.which, ("dnf", "zypper")), "")
    names = [f"{name}()(64bit)" for name in libraries]
    return [manager, "install", "-y", *names] if manager else []


def advice(libraries: list[str], _: Callable[[str], str] = str) -> str:
    """`_` translates."""
    text = _("Qt needs system libraries that are missing: {names}.")
    text = text.format(names=", ".join(libraries))
    if command := install_command(libraries):
        return f"{text} " + _("This installs them:") + f"\n\n    sudo {shlex.join(command)}"
    return f"{text} " + _("Please install them.")
