"""What a process loads, seen from a fresh one."""

import subprocess
import sys

import pytest


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_a_second_start_does_not_load_the_window():
    assert "edieditor.ui.window" not in printed("import sys, edieditor.ui.app; print(*sys.modules)")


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
