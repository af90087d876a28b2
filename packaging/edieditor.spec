# One folder with both programs, for Linux, Windows and macOS. packaging/build.py runs it.
import re
import subprocess
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from edieditor import __version__

ICON = {"win32": "edieditor.ico", "darwin": "edieditor.icns"}.get(sys.platform)
ICON = ICON and str(ROOT / "build" / ICON)

PLUGINS = (
    r"/platforms/(lib)?q(windows|cocoa|xcb|offscreen|wayland(-generic)?)\."
    r"|/(iconengines|imageformats)/(lib)?qsvg|/tls/(lib)?q(schannel|securetransport)"
    r"|/platformthemes/libqxdg|/platforminputcontexts/lib(compose|ibus)|/wayland-shell.*xdg-shell"
    r"|/wayland-decoration" + r"|/tls/libqopenssl" * (sys.platform == "linux")
)
UNUSED = (
    r"opengl32sw|Qt6?(Quick|Qml|Pdf|OpenGL|VirtualKeyboard)|/lib(crypto|ssl)-.*\.dll"
    r"|/pytz/zoneinfo/(?!Europe/Berlin|UTC)|/stdnum/(?!iban\.dat).*\.dat"
    # Every Linux desktop has these, and in the version that fits its other parts.
    r"|^/lib(glib|gthread|dbus|stdc\+\+|gcc_s|X11\.|freetype|fontconfig|gssapi)"
)

analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "edieditor/resources"),
        *collect_data_files("tzdata", includes=["zoneinfo/Europe/Berlin", "zoneinfo/UTC"]),
        *collect_data_files("stdnum", includes=["iban.dat"]),
        *copy_metadata("makotest"),  # It says which release the guides are from.
    ],
    hiddenimports=[
        *collect_submodules("edieditor", filter=lambda name: "__main__" not in name),
        "makotest._native",  # It holds the current guides.
    ],
    excludes=[
        "readline",  # It is under the GPL.
        # Optional imports of our dependencies, which a development environment may have.
        *"PIL hypothesis lxml mypy numpy pandas pygments pytest rich setuptools sqlalchemy".split(),
        *"doctest pydoc pydoc_data sqlmodel tkinter unittest yaml".split(),
        # Qt brings its own TLS, and Python has the hashes that are used without OpenSSL.
        *"_hashlib _ssl ssl".split(),
    ],
)


def is_used(target):
    name = "/" + target.replace("\\", "/")
    if "/plugins/" in name and "/PySide6/" in name:
        return bool(re.search(PLUGINS, name))
    if "/translations/" in name and "/PySide6/" in name:
        return name.endswith("/qtbase_de.qm")
    return not re.search(UNUSED, name)


def linked_by(path):
    """Only those that it names itself. A library that stays the system's brings its own."""
    headers = subprocess.check_output(["objdump", "-p", path], text=True)
    return set(re.findall(r"NEEDED +(\S+)", headers))


def with_needed_libraries(binaries):
    """The libraries of the system came for all of Qt's plugins. This keeps those still linked."""
    paths = {Path(target).name: source for target, source, kind in binaries if kind == "BINARY"}
    roots = [e for e in binaries if e[2] == "EXTENSION" or "/plugins/" in e[0] or "pdfium" in e[0]]
    needed, waiting = set(), [source for _target, source, kind in roots if kind != "SYMLINK"]
    while waiting:
        names = linked_by(waiting.pop()) & paths.keys()
        waiting += [paths[name] for name in names - needed]
        needed |= names
    return [e for e in binaries if e in roots or Path(e[0]).name in needed or "libpython" in e[0]]


analysis.binaries = [entry for entry in analysis.binaries if is_used(entry[0])]
analysis.datas = [entry for entry in analysis.datas if is_used(entry[0])]
if sys.platform == "linux":
    analysis.binaries = with_needed_libraries(analysis.binaries)
    kept = {entry[0] for entry in analysis.binaries}
    analysis.datas = [e for e in analysis.datas if e[2] != "SYMLINK" or e[1] in kept]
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
