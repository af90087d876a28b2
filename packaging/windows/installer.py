"""Packs the Windows build in `dist/edieditor` as an installer and as a portable zip.

It needs NSIS, and runs on any system.
"""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"


def main() -> None:
    if not (DIST / "edieditor" / "edieditor.exe").exists():
        sys.exit("There is no Windows build in dist. packaging/build.py makes it.")
    makensis = shutil.which("makensis") or sys.exit("makensis was not found. Please install NSIS.")
    version = runpy.run_path(str(ROOT / "edieditor" / "__init__.py"))["__version__"]
    names = {
        "VERSION": version,
        "TARGET": DIST / f"edieditor-{version}-setup.exe",
        "ICON": ROOT / "build" / "edieditor.ico",
        "PROGRAM_FOLDER": DIST / "edieditor",
    }
    defines = [f"-D{name}={value}" for name, value in names.items()]
    script = Path(__file__).with_name("edieditor.nsi")
    subprocess.run([makensis, "-V2", "-INPUTCHARSET", "UTF8", *defines, script], check=True)
    shutil.make_archive(str(DIST / f"edieditor-{version}-portable"), "zip", DIST, "edieditor")
    for path in sorted(DIST.glob(f"edieditor-{version}-*")):
        print(f"{path.name}: {path.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
