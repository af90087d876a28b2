"""The log for a fault report, and the other ways in which the window guards what is on disk."""

import re
import shutil
import sys

import pytest
from PySide6.QtCore import QTimer, qVersion
from PySide6.QtWidgets import QApplication

from edieditor import __version__, error_log
from edieditor.ui.error_dialog import ErrorDialog
from edieditor.ui.widgets.log_dialog import LogDialog
from tests.released.test_promises import ITS_ORDERS, RELEASED
from tests.support.samples import ORDERS, changed


@pytest.mark.qt_no_exception_capture
def test_it_has_versions_steps_and_times_and_nothing_of_a_message(clerk, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", ErrorDialog())
    clerk.open(changed(ORDERS, "Muster'", "Quendlin'", "ORDERS:", "QUENDL:"), "Quendlin.edi")
    clerk.will("OK")
    clerk.window.tabs.open(tmp_path / "Quendlin fehlt.edi")
    clerk.will(tmp_path / "Quendlin 2.edi")
    clerk.choose("File", "Save as")
    clerk.will("OK")
    QTimer.singleShot(0, lambda: int(clerk.text))
    clerk.qtbot.waitUntil(lambda: len(clerk.told) == 2)
    clerk.settle()
    clerk.choose("Help", "Log for a fault report")
    dialog = clerk.window.findChild(LogDialog)
    clerk.click(dialog.copy_button)
    clerk.will(tmp_path / "log.txt")
    clerk.click(dialog.save_button)
    log = (tmp_path / "log.txt").read_text("utf-8")
    assert log == QApplication.clipboard().text() == dialog.page.toPlainText()
    size = f"segments {clerk.editor.document.source.segment_count}, messages 1, milliseconds"
    for wanted in (__version__, qVersion(), r"save-as took \d", size, "ValueError"):
        assert re.search(wanted, log)
    assert re.findall(f"(?i)quendl|51238696781|9900259|{re.escape(tmp_path.name)}", log) == []


def test_a_step_that_fails_leaves_only_the_kind_of_error():
    with pytest.raises(KeyError), error_log.step("look-up"):
        raise KeyError("Quendlin")
    assert re.fullmatch(
        r".* look-up\n.* look-up ended with KeyError after \S+ s\n", error_log.text()
    )


def test_it_keeps_its_latest_lines_within_its_limit(monkeypatch):
    monkeypatch.setattr(error_log, "MOST_BYTES", 1000)
    for number in range(200):
        error_log.note("checked", segments=number)
        assert error_log.path().stat().st_size <= 1000
    assert re.fullmatch(r"(20\S+ \S+ checked, segments 1\d\d\n){10,}", error_log.text())
    assert error_log.text().endswith("199\n")


def test_an_export_does_not_replace_a_message(clerk, monkeypatch):
    path = clerk.open(ORDERS, "a.html")
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getSaveFileName", lambda *_: (str(path), ""))
    clerk.will("OK")
    clerk.choose("File", "Report", "HTML")
    assert ("holds a message" in clerk.told[0], path.read_text("latin-1")) == (True, ORDERS)


def test_a_use_case_and_a_template_of_a_newer_release_are_named(clerk, home):
    shutil.copytree(RELEASED / "guides", home / "guides")
    (home / "templates").mkdir()
    for path in (*home.glob("guides/*/*/use-case-*"), home / "templates/a.json"):
        path.write_text('{"format": 99}')
    clerk.will("OK", "OK")
    clerk.open(ITS_ORDERS)
    clerk.choose("File", "Templates", "newer release")
    assert [re.search(r"([\w-]+)\.json was stored by a newer", text)[1] for text in clerk.told] == [
        "use-case-17001",
        "a",
    ]
