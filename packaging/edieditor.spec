# One folder with both programs, for Linux, Windows and macOS. packaging/build.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from edieditor import __version__

ICON = {"win32": "edieditor.ico", "darwin": "edieditor.icns"}.get(sys.platform)
ICON = ICON and str(ROOT / "build" / ICON)

analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "edieditor/resources"),
        *collect_data_files("tzdata"),
        *collect_data_files("stdnum", includes=["iban.dat"]),
        # The licences of what is bundled.
        *copy_metadata("edieditor", recursive=True),
    ],
    hiddenimports=[
        *collect_submodules("edieditor", filter=lambda name: "__main__" not in name),
        "makotest._native",  # It holds the current guides.
    ],
    # readline is under the GPL, and nothing here uses it.
    excludes=["readline", "tkinter", "PIL", "lxml", "pytest", "mypy", "hypothesis", "setuptools"],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=ICON)
    for name, console in (("edieditor", False), ("edieditor-cli", True))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="edieditor")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="edieditor.app",
        icon=ICON,
        version=__version__,
        info_plist={
            "LSBackgroundOnly": False,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "EDIFACT",
                    "CFBundleTypeExtensions": ["edi", "edifact"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )
