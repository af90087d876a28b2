"""Makes the project's environment in `.venv` when needed, then opens the window.

python packaging/start.py [FILE…]       open the window
python packaging/start.py test [ARG…]   run the tests, with no display
python packaging/start.py cli ARG…      run the command line
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
LOCK = ROOT / "packaging" / "constraints.txt"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Debian's package names follow the library's name and version, except for these.
_DEBIAN_NAMES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def prepare(*, for_development: bool) -> None:
    """Install the dependencies, unless they are there for this `pyproject.toml` already."""
    stamp = ENVIRONMENT / ("installed-dev" if for_development else "installed")
    recipe = (ROOT / "pyproject.toml").read_bytes() + (
        LOCK.read_bytes() if for_development else b""
    )
    wanted = hashlib.sha256(recipe + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {ENVIRONMENT} …", file=sys.stderr)
    has_pip = (
        PYTHON.exists()
        and subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode == 0
    )
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
        sys.exit(
            "Python could not make an environment. On Debian: sudo apt-get install python3-venv"
        )
    project = f"{ROOT}[dev]" if for_development else str(ROOT)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", project]
    install += ["--constraint", str(LOCK)] if for_development else []
    if subprocess.call([str(PYTHON), *install], stdout=sys.stderr):
        sys.exit("The dependencies could not be installed; pip's message above says why.")
    stamp.write_text(wanted)


def missing_libraries(platform_plugin: str) -> list[str]:
    """The system libraries that Qt needs and this Linux lacks."""
    if sys.platform != "linux" or not shutil.which("ldd"):
        return []
    files = [
        str(path)
        for name in (f"plugins/platforms/lib{platform_plugin}.so", "lib/libQt6Widgets.so.6")
        for path in ENVIRONMENT.glob(f"lib/python*/site-packages/PySide6/Qt/{name}")
    ]
    report = subprocess.run(["ldd", *files], capture_output=True, text=True).stdout
    return sorted(set(re.findall(r"(\S+) => not found", report)))


def debian_package(library: str) -> str:
    name, _so, version = library.lower().partition(".so.")
    return _DEBIAN_NAMES.get(library) or f"{name}{'-' if name[-1].isdigit() else ''}{version}"


def install_command(libraries: list[str]) -> list[str]:
    if shutil.which("apt-get"):
        return ["apt-get", "install", "-y", *sorted({debian_package(name) for name in libraries})]
    manager = next((name for name in ("dnf", "zypper") if shutil.which(name)), "")
    return (
        [manager, "install", "-y", *(f"{name}()(64bit)" for name in libraries)] if manager else []
    )


def ensure_libraries(platform_plugin: str) -> None:
    """As root, install what is missing. Otherwise print the line that does."""
    libraries = missing_libraries(platform_plugin)
    if not libraries:
        return
    command = install_command(libraries)
    if command and sys.platform == "linux" and os.geteuid() == 0:
        if command[0] == "apt-get":
            subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
        subprocess.call(command, stdout=sys.stderr)
        if not missing_libraries(platform_plugin):
            return
    line = " ".join(f"'{word}'" if "(" in word else word for word in command)
    advice = f"This installs them:\n\n    sudo {line}" if command else "Please install them."
    sys.exit(f"Qt needs system libraries that are missing: {', '.join(libraries)}. {advice}")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("edieditor needs Python 3.11 or later.")
    mode, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    prepare(for_development=mode == "test")
    python = str(PYTHON)
    if mode == "cli":
        return subprocess.call([python, "-m", "edieditor.cli", *rest])
    if mode == "test":
        ensure_libraries("qoffscreen")
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.call(
            [python, "-m", "pytest", "-q", "-n", "auto", *rest], cwd=ROOT, env=environment
        )
    is_offscreen = os.environ.get("QT_QPA_PLATFORM") == "offscreen"
    ensure_libraries("qoffscreen" if is_offscreen else "qxcb")
    return subprocess.call([python, "-m", "edieditor", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
