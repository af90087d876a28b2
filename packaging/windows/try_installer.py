"""Installs the build, uses it, upgrades and uninstalls it. Run it only on a Windows for tests."""

import ctypes
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

assert sys.platform == "win32"

import winreg  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "resources" / "examples" / "current" / "UTILMD-S2.2-Anmeldung.edi"
PROGRAM = Path(os.environ["LOCALAPPDATA"], "Programs", "edieditor")
DATA = Path(os.environ["LOCALAPPDATA"], "edieditor")
KIND = r"Software\Classes\edieditor.edifact"

_PATIENCE_SECONDS = 90
_WM_CLOSE = 0x10


def expect(what: str, is_true: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not is_true():
        if time.monotonic() > deadline:
            sys.exit(f"FAILED: {what}")
        time.sleep(0.3)
    print(f"ok: {what}", flush=True)


def windows(part: str) -> list[int]:
    """Those whose title has this text."""
    user, found, title = ctypes.windll.user32, [], ctypes.create_unicode_buffer(300)
    handle = user.FindWindowExW(None, None, None, None)
    while handle:
        user.GetWindowTextW(handle, title, len(title))
        found += [handle] * bool(part in title.value and user.IsWindowVisible(handle))
        handle = user.FindWindowExW(None, handle, None, None)
    return found


def cli(*arguments: object, folder: Path = PROGRAM) -> str:
    command = [str(part) for part in (folder / "edieditor-cli.exe", *arguments)]
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


def depths(pattern: Path, folder: Path = PROGRAM) -> list[str]:
    files = json.loads(cli("check", "--json", pattern, folder=folder))["files"]
    return [message["checked"] for file in files for message in file["messages"]]


def is_registered() -> bool:
    try:
        winreg.OpenKey(winreg.HKEY_CURRENT_USER, KIND).Close()
    except OSError:
        return False
    return True


@contextmanager
def file_type_known() -> Iterator[None]:
    """Windows looks a file type up for the user and for the machine, and Wine only for the machine.

    So under Wine, the entries that the installer has made are copied there for a while.
    """
    is_wine = hasattr(ctypes.windll.ntdll, "wine_get_version")
    keys = [r"Software\Classes\.edi", KIND] if is_wine else []
    for key in keys:
        subprocess.run(["reg", "copy", rf"HKCU\{key}", rf"HKLM\{key}", "/s", "/f"], check=True)
    try:
        yield
    finally:
        for key in keys:
            subprocess.run(["reg", "delete", rf"HKLM\{key}", "/f"], check=True)


def use(setup: Path, work: Path) -> None:
    first, second = (
        Path(shutil.copy(EXAMPLE, work / name)) for name in ("Prüfung.edi", "zwei.edi")
    )
    os.startfile(first)
    expect("a file opens by its type", lambda: windows(first.name))
    os.startfile(second)
    expect(
        "a second start uses that window", lambda: windows(second.name) and not windows(first.name)
    )
    expect("both are checked to AHB depth", lambda: depths(work / "*.edi") == ["ahb", "ahb"])
    expect("no upgrade while it runs", lambda: subprocess.call([setup, "/S"]) == 2)
    ctypes.windll.user32.PostMessageW(windows(second.name)[0], _WM_CLOSE, 0, 0)
    expect("the window closes", lambda: not windows(second.name))
    (many := work / "viele").mkdir()
    for number in range(700):
        shutil.copy(EXAMPLE, many / f"{number}.edi")
    expect("child processes check a folder", lambda: depths(many) == ["ahb"] * 700)
    expect(
        "the self-test", lambda: subprocess.call([PROGRAM / "edieditor.exe", "--self-test"]) == 0
    )


def main() -> None:
    if DATA.exists() or PROGRAM.exists():
        sys.exit(f"edieditor is in use here: {DATA} or {PROGRAM} exists.")
    [setup], [portable] = (list((ROOT / "dist").glob(name)) for name in ("*-setup.exe", "*.zip"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        work = Path(folder)
        expect("it installs", lambda: subprocess.call([setup, "/S"]) == 0 and is_registered())
        with file_type_known():
            use(setup, work)
        cli("guides", "import", ROOT / "resources" / "self-test")
        settings, stale = (DATA / "settings.json").read_bytes(), PROGRAM / "_internal" / "old.dll"
        stale.touch()
        expect("it upgrades", lambda: subprocess.call([setup, "/S"]) == 0 and not stale.exists())
        expect("guides are kept", lambda: '"imported"' in cli("guides", "list", "--json"))
        subprocess.run([PROGRAM / "uninstall.exe", "/S"], check=True)
        expect("it uninstalls", lambda: not (PROGRAM.exists() or is_registered()))
        expect("settings are kept", lambda: (DATA / "settings.json").read_bytes() == settings)
        with zipfile.ZipFile(portable) as archive:
            archive.extractall(work)
        expect("the portable zip", lambda: depths(EXAMPLE, work / "edieditor") == ["ahb"])
    shutil.rmtree(DATA)


if __name__ == "__main__":
    main()
