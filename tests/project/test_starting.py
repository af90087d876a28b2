"""What a process loads, seen from a fresh one."""

import subprocess
import sys

import pytest


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_the_window_starts_without_what_only_some_actions_need():
    loaded = printed("import sys, edieditor.ui.first_start; print(*sys.modules)")
    late = {
        "hashlib",
        "multiprocessing",
        "pydifact",
        "email.message",
        "PySide6.QtNetwork",
        "edieditor.clearing.report",
        "edieditor.crafting.mutants",
        "edieditor.importers.mako.converting",
    }
    assert "edieditor.ui.window" in loaded
    assert late.isdisjoint(loaded)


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
