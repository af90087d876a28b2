"""The wheel and the start script."""

import json
import os
import runpy
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import PySide6
import pytest

from tests.support.samples import ORDERS

ROOT = Path(__file__).resolve().parents[2]


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        shipped = set(wheel.namelist())
    resources = (path for path in (ROOT / "resources").rglob("*") if path.is_file())
    assert {f"edieditor/{path.relative_to(ROOT).as_posix()}" for path in resources} <= shipped
    (tmp_path / "a.edi").write_bytes(ORDERS.replace("UNT+53", "UNT+5").encode("latin-1"))
    done = subprocess.run(
        [sys.executable, "-m", "edieditor.cli", "check", "--json", tmp_path / "a.edi"],
        cwd=tmp_path / "site",
        env={**os.environ, "LANGUAGE": "de"},
        capture_output=True,
    )
    [report] = json.loads(done.stdout)["files"]
    assert report["messages"][0]["checked"] == "mig"
    assert report["findings"][0]["message"].startswith("Der Zähler")


def test_the_start_script_names_the_packages_of_missing_libraries():
    package = runpy.run_path(str(ROOT / "edieditor/ui/system_libraries.py"))["debian_package"]
    libraries = (
        "libxcb-icccm.so.4 libxcb-keysyms.so.1 libEGL.so.1 libxkbcommon-x11.so.0 libdbus-1.so.3"
    )
    assert [package(name) for name in libraries.split()] == [
        *("libxcb-icccm4", "libxcb-keysyms1", "libegl1", "libxkbcommon-x11-0", "libdbus-1-3")
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_window_says_so():
    environment = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and "QT_" not in k}
    done = subprocess.run(
        [sys.executable, "-m", "edieditor"], cwd=ROOT, env=environment, capture_output=True
    )
    assert (done.returncode, b"no display" in done.stderr) == (2, True)


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("ld"), reason="needs binutils")
def test_qt_still_sorts_german_with_the_trimmed_icu_data(tmp_path):
    [whole] = Path(PySide6.__file__).parent.glob("Qt/lib/libicudata.so.*")
    library = Path(shutil.copy(whole, tmp_path))
    runpy.run_path(str(ROOT / "packaging" / "icu_data.py"))["trim"](library)
    code = (
        "from PySide6.QtCore import QCollator, QLocale; "
        "print(QCollator(QLocale('de_DE')).compare('\\xc4pfel', 'Birne')); "
        "print(open('/proc/self/maps').read())"
    )
    environment = {**os.environ, "LD_PRELOAD": str(library)}
    said = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert (said.split()[0], str(whole) in said) == ("-1", False)
    assert library.stat().st_size < whole.stat().st_size / 5
