"""Builds `dist/edieditor`, which needs no Python, and runs its self-test.

In an environment made by: pip install -c packaging/constraints.txt ".[build]"
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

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


def main() -> int:
    draw_icons()
    spec, folder = ROOT / "packaging" / "edieditor.spec", ROOT / "dist" / "edieditor"
    subprocess.run([sys.executable, "-m", "PyInstaller", "--noconfirm", spec], cwd=ROOT, check=True)
    if sys.platform == "linux":
        for path in (ICON, *(ROOT / "packaging" / "linux").iterdir()):
            shutil.copy(path, folder)
    has_display = sys.platform != "linux" or os.environ.get("DISPLAY")
    environment = {**os.environ, **({} if has_display else {"QT_QPA_PLATFORM": "offscreen"})}
    return subprocess.call(
        [folder / "edieditor", "--self-test"], env=environment
    ) or subprocess.call([folder / "edieditor-cli", "check", ROOT / "resources" / "examples"])


if __name__ == "__main__":
    sys.exit(main())
