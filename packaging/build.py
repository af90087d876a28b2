"""Builds `dist/edieditor`, which needs no Python, and runs its self-test.

In an environment made by: pip install -c packaging/constraints.txt ".[build]"
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import icu_data
import notices
from PySide6.QtGui import QGuiApplication, QIcon

ROOT = Path(__file__).resolve().parents[1]
ICON = ROOT / "resources" / "icons" / "edieditor.svg"


def draw_icons() -> None:
    application = QGuiApplication(["build", "-platform", "offscreen"])
    (ROOT / "build").mkdir(exist_ok=True)
    for ending in ("ico", "icns"):
        if not QIcon(str(ICON)).pixmap(256).save(str(ROOT / "build" / f"edieditor.{ending}")):
            sys.exit(f"Qt could not write the icon as {ending}.")
    application.shutdown()


def shrink_for_linux(folder: Path) -> None:
    # Some builds of Python come with symbols for debugging, of three times their own size.
    of_python = [
        *folder.glob("_internal/libpython*"),
        *folder.glob("_internal/**/lib-dynload/*.so"),
    ]
    subprocess.run(["strip", "--strip-unneeded", *of_python], check=True)
    for library in folder.glob("_internal/PySide6/Qt/lib/libicudata.so.*"):
        icu_data.trim(library)
    # The two programs differ only on Windows, where one has a console.
    (folder / "edieditor-cli").unlink()
    (folder / "edieditor-cli").symlink_to("edieditor")


def main() -> int:
    draw_icons()
    spec, folder = ROOT / "packaging" / "edieditor.spec", ROOT / "dist" / "edieditor"
    subprocess.run([sys.executable, "-m", "PyInstaller", "--noconfirm", spec], cwd=ROOT, check=True)
    notices.write(
        ROOT / "dist" / "edieditor.app" / "Contents" / "Resources"
        if sys.platform == "darwin"
        else folder
    )
    if sys.platform == "linux":
        shrink_for_linux(folder)
        for path in (ICON, *(ROOT / "packaging" / "linux").iterdir()):
            shutil.copy(path, folder)
    size = sum(path.lstat().st_size for path in folder.rglob("*") if path.is_file())
    print(f"{folder}: {size / 1e6:.0f} MB", flush=True)
    has_display = sys.platform != "linux" or os.environ.get("DISPLAY")
    environment = {**os.environ, **({} if has_display else {"QT_QPA_PLATFORM": "offscreen"})}
    environment["EDIEDITOR_HOME"] = str(ROOT / "build" / "home")
    return subprocess.call(
        [folder / "edieditor", "--self-test"], env=environment
    ) or subprocess.call(
        [folder / "edieditor-cli", "check", ROOT / "resources" / "examples"], env=environment
    )


if __name__ == "__main__":
    sys.exit(main())
