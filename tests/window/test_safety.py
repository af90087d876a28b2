"""Each way to lose work, caused on purpose."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from edieditor.ui.error_dialog import ErrorDialog
from edieditor.ui.single_instance import Reception
from tests.support import market
from tests.support.samples import ORDERS

EDITED = ORDERS.replace("MKIDI5422", "SECRET")
KILLED = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from edieditor.document.document import Document
from edieditor.ui import app

def work(application):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "tabs")]
    window.tabs.editor.document.set_value(3, 2, 1, "SECRET")
    window.tabs.add(Document.from_text("UNH+1+Łódź'", window.tabs.library), "pasted")
    return run()

run, app.QApplication.exec = app.QApplication.exec, work
app.main(sys.argv[1:])
"""


def edit(clerk, name="a.edi"):
    path = clerk.open(ORDERS, name)
    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "SECRET")
    return path


def kept(home):
    return list(home.glob("recovery/*/*.unsaved"))


def test_unsaved_edits_come_back_after_a_killed_process(clerk, home):
    path = clerk.write(ORDERS)
    with subprocess.Popen([sys.executable, "-c", KILLED, path]) as process:
        try:
            clerk.qtbot.waitUntil(lambda: len(kept(home)) == 2, timeout=60_000)
            clerk.window.autosave.restore()
            assert clerk.window.tabs.editors == [], "the work of a running process is its own"
        finally:
            process.kill()
    clerk.will("OK")
    clerk.window.autosave.restore()
    first, second = clerk.window.tabs.editors
    assert (first.document.to_bytes(), first.document.path) == (EDITED.encode("latin-1"), path)
    assert (second.document.source.text(), first.document.history.is_modified) == (
        "UNH+1+Łódź'",
        True,
    )
    assert (clerk.told[0].endswith("a.edi, pasted"), len(kept(home))) == (True, 2)


def test_the_copy_goes_when_the_work_is_saved_or_given_up(clerk, home):
    clerk.window.autosave._timer.setInterval(20)
    edit(clerk)
    clerk.qtbot.waitUntil(lambda: any(b"SECRET" in path.read_bytes() for path in kept(home)))
    clerk.press("Ctrl+S")
    clerk.qtbot.waitUntil(lambda: not kept(home))
    clerk.fill("Dokumentennummer", "B")
    clerk.qtbot.waitUntil(lambda: bool(kept(home)))
    clerk.will("Discard")
    clerk.press("Ctrl+Q")
    assert list(home.glob("recovery/*")) == []


def test_a_damaged_copy_is_set_aside_with_a_note(clerk, home):
    (home / "recovery/old").mkdir(parents=True)
    (home / "recovery/old/1.unsaved").write_text('{"format": 1}\nUNB')
    clerk.will("OK")
    clerk.window.autosave.restore()
    assert "1.unsaved.damaged" in clerk.told[0]


def test_a_full_disk_leaves_the_old_file_whole(clerk):
    resource = pytest.importorskip("resource")
    path, limits = edit(clerk), resource.getrlimit(resource.RLIMIT_FSIZE)
    clerk.will("OK")
    # The system refuses each byte past the 500th, as it does when the disk runs full.
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, limits[1]))
    try:
        clerk.press("Ctrl+S")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (path.read_bytes(), clerk.text) == (ORDERS.encode("latin-1"), EDITED)
    assert ("still here" in clerk.told[0], list(clerk.folder.glob(".edieditor*"))) == (True, [])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes for folders")
def test_a_read_only_folder_leaves_the_old_file_whole(clerk):
    (clerk.folder / "locked").mkdir(mode=0o755)
    path, is_root = edit(clerk, "locked/a.edi"), os.geteuid() == 0
    path.parent.chmod(0o555)
    clerk.will("OK")
    # Root may write anywhere.
    os.seteuid(65534) if is_root else None
    try:
        clerk.press("Ctrl+S")
    finally:
        os.seteuid(0) if is_root else None
        path.parent.chmod(0o755)
    assert (path.read_bytes(), clerk.text, "access is denied" in clerk.told[0]) == (
        ORDERS.encode("latin-1"),
        EDITED,
        True,
    )


def test_after_a_share_has_vanished_the_edits_can_go_elsewhere(clerk):
    (clerk.folder / "share").mkdir()
    shutil.rmtree(edit(clerk, "share/a.edi").parent)
    clerk.will("OK", clerk.folder / "b.edi")
    clerk.press("Ctrl+S", "Ctrl+Shift+S")
    assert (clerk.folder / "b.edi").read_bytes() == EDITED.encode("latin-1")


def test_a_change_by_another_program_is_noticed(clerk):
    path = edit(clerk)
    path.write_text("theirs")
    clerk.will("Cancel")
    clerk.press("Ctrl+S")
    assert (path.read_text(), "Another program" in clerk.told[0]) == ("theirs", True)
    clerk.will("Overwrite")
    clerk.press("Ctrl+S")
    clerk.fill("Dokumentennummer", "B")
    clerk.press("Ctrl+S")
    assert (b"BGM+Z10+B'" in path.read_bytes(), len(clerk.told)) == (True, 2)


def test_saving_under_another_name_leaves_the_other_programs_file(clerk):
    path = edit(clerk)
    path.write_text("theirs")
    clerk.will("Save under another name…", clerk.folder / "ours.edi")
    clerk.press("Ctrl+S")
    assert path.read_text() == "theirs"
    assert b"SECRET" in (clerk.folder / "ours.edi").read_bytes()


@pytest.mark.parametrize("delay", [0, 800])
def test_a_second_start_hands_its_files_over(clerk, delay):
    reception = Reception(clerk.window)
    reception.received.connect(clerk.window.receive)
    assert reception.claim()
    # The first start is still making its window when the second one arrives.
    QTimer.singleShot(delay, reception.listen)
    clerk.write(ORDERS, "zwei ä.edi")
    environment = {**os.environ, "PYTHONPATH": str(Path.cwd())}
    with subprocess.Popen(
        [sys.executable, "-m", "edieditor", "zwei ä.edi"], cwd=clerk.folder, env=environment
    ) as process:
        try:
            clerk.qtbot.waitUntil(lambda: process.poll() == 0, timeout=60_000)
        finally:
            process.kill()
    assert clerk.text == ORDERS


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_logged_without_content(clerk, home, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", ErrorDialog())
    edit(clerk)
    clerk.will("OK")
    QTimer.singleShot(0, lambda: int(clerk.text))
    clerk.qtbot.waitUntil(lambda: bool(clerk.told))
    log = (home / "errors.log").read_text()
    assert ("ValueError" in log, "test_safety" in log, "UNB" in log + clerk.told[0]) == (
        True,
        True,
        False,
    )
    clerk.settle()
    clerk.press("Ctrl+S")
    assert (clerk.folder / "a.edi").read_bytes() == EDITED.encode("latin-1")


def test_the_quick_start_opens_from_the_help_menu(clerk):
    clerk.choose("Help", "Quick start")
    [dialog] = [w for w in QApplication.topLevelWidgets() if hasattr(w, "page") and w.isVisible()]
    assert "Clear a rejection" in dialog.page.toPlainText()


def test_the_self_test_passes():
    run = subprocess.run([sys.executable, "-m", "edieditor", "--self-test"], capture_output=True)
    assert (run.returncode, b"guide import: ok" in run.stdout) == (0, True)


def test_a_start_opens_and_checks_its_file(clerk):
    script = """
import os, sys
from edieditor.ui import app

def look(application):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "tabs")]
    while not window.tabs.editor or window.tabs.editor.document.analysis.is_pending:
        application.processEvents()
    analysis = window.tabs.editor.document.analysis
    print(analysis.messages[0].checked, *(f.fault.rule.name for f in analysis.findings()))
    sys.stdout.flush()
    os._exit(0)

app.QApplication.exec = look
app.main(sys.argv[1:])
"""
    path = clerk.write(market.load_profile().replace("++TL'", "++VL'"))
    printed = subprocess.check_output([sys.executable, "-c", script, path], text=True, timeout=120)
    assert printed.split() == ["ahb", "ahb-code"]


def test_a_file_that_arrives_during_a_question_waits_for_the_answer(clerk):
    def receive(dialog):
        clerk.window.receive([clerk.write(ORDERS, "b.edi")])
        clerk.told.append(clerk.editor.name)
        dialog.reject()

    edit(clerk)
    clerk.will(receive)
    clerk.press("Ctrl+W")
    clerk.qtbot.waitUntil(lambda: clerk.editor.name == "b.edi")
    assert clerk.told[-1] == "a.edi"
