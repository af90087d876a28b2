"""What a process loads, seen from a fresh one."""

import subprocess
import sys

import pytest


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


_BEFORE_QT = "import sys; from edieditor.__main__ import load_before_qt; load_before_qt()"


def test_a_first_start_loads_the_check_before_qt():
    loaded = printed(f"{_BEFORE_QT}; print(*sys.modules)")
    assert "edieditor.ahb.walk" in loaded and "PySide6" not in loaded


def test_a_second_start_loads_neither_the_check_nor_the_window(home):
    home.mkdir()
    (home / "edieditor-0.lock").touch()
    loaded = printed(f"{_BEFORE_QT}; import edieditor.ui.app; print(*sys.modules)")
    assert {"edieditor.ahb.walk", "edieditor.ui.window"}.isdisjoint(loaded)


def test_the_window_starts_without_the_slowest_libraries():
    loaded = printed("import sys, edieditor.ui.first_start; print(*sys.modules)")
    assert "edieditor.ui.window" in loaded
    assert {"ahbicht", "fundamend", "openpyxl", "pypdfium2"}.isdisjoint(loaded)


@pytest.mark.parametrize("before", ["", "import makotest"])
def test_working_days_do_not_stand_in_the_way_of_a_program_that_uses_makotest(before):
    code = f"""{before}
import datetime
from edieditor.values import working_days
print(working_days.after(datetime.date(2026, 12, 23), 1))
import makotest
print(makotest.add_werktage("2026-12-23", 1))
"""
    assert printed(code) == ["2026-12-28", "2026-12-28"]
