"""Work on long files: in another process, behind a dialog that can cancel it."""

import gzip
import multiprocessing

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from edieditor.document.views.tree import NodeKind
from edieditor.locations import resource
from tests.support import profiles
from tests.support.samples import changed, findings, index_of, large_orders, recounted
from tests.window.test_crafting import agree

LONG = large_orders(1000)


def wait(dialog):
    """The dialog closes by itself."""
    dialog.setProperty("waited for", True)


def cancel(dialog):
    QTest.mouseClick(dialog.findChild(QPushButton), Qt.MouseButton.LeftButton)


def test_long_files_are_compared(clerk):
    clerk.open(LONG, "a.edi")
    clerk.open(changed(LONG, "MOA+203:700.50", "MOA+203:7.50"), "b.edi")
    clerk.will(wait)
    clerk.choose("Message", "Compare with", "a.edi")
    page = clerk.window.tabs.currentWidget()
    assert (
        0
        < page.view.rowAt(0)
        < LONG.splitlines().index("MOA+203:700.50'")
        < page.view.rowAt(0) + 30
    )
    clerk.click(page.only_different, QPoint(8, page.only_different.height() // 2))
    assert (page.status.text(), page.model.rowCount()) == ("Differences: 1", 1)
    parts = page.model.parts(page.model.row(page.model.index(0, 0)), 2)
    assert [text for text, differs in parts if differs] == ["700.50"]
    assert "Positionsnettobetrag" in page.model.index(0, 0).data()


def test_cancelling_ends_the_process_and_shows_no_result(clerk):
    clerk.open(LONG, "a.edi")
    clerk.open(LONG, "b.edi")
    others = set(multiprocessing.active_children())
    clerk.will(cancel)
    clerk.choose("Message", "Compare with", "a.edi")
    page = clerk.window.tabs.currentWidget()
    assert (page.status.text(), page.model.rowCount()) == ("The comparison was cancelled.", 0)
    clerk.qtbot.waitUntil(lambda: set(multiprocessing.active_children()) <= others)


def test_a_long_file_is_anonymised(clerk):
    clerk.open(LONG)
    clerk.will(wait, agree)
    clerk.choose("Message", "Anonymise", "This file")
    clerk.wait_until_checked()
    assert ("Muster" in clerk.text, len(clerk.text)) == (False, len(LONG))
    assert clerk.editor.document.history.is_modified


def test_a_test_copy_of_a_long_file(clerk):
    clerk.open(LONG)

    def agree_and_wait(dialog):
        wait(dialog)
        # Not at once, so that the next dialog can be answered too.
        QTimer.singleShot(0, lambda: agree(dialog))

    clerk.will(agree_and_wait, wait)
    clerk.press("Ctrl+T")
    clerk.wait_until_checked()
    assert ("REF1" in clerk.text, clerk.text.count("LIN+"), findings(clerk.text)) == (
        False,
        1000,
        [],
    )


def test_ways_to_break_a_long_file_are_sought_only_on_request(clerk):
    clerk.open(LONG)
    clerk.select("DTM+137")
    clerk.will(wait)
    clerk.choose("Message", "Break this field", "Look for ways")
    clerk.qtbot.waitUntil(lambda: QApplication.activePopupWidget() is not None)
    clerk.choose("Segment: missing")
    assert [f["rule"] for f in findings(clerk.text)] == ["missing-segment"]
    clerk.press("Ctrl+Z")
    assert clerk.text == LONG


def test_an_answer_waits_for_the_end_of_a_stopped_check(clerk):
    clerk.window.tabs.open(clerk.write(changed(LONG, "MOA+203:999.50", "MOA+203:x")))
    clerk.window.tabs.editor_added.connect(lambda editor: editor.presenter.pause())
    clerk.qtbot.waitUntil(lambda: clerk.editor is not None)
    assert clerk.editor.document.analysis.is_pending
    clerk.will(wait)
    clerk.choose("Message", "Write CONTRL", "CONTRL")
    assert "UCD+37+2:2" in clerk.text


def test_unfolding_a_long_file_opens_what_is_near_and_folding_closes_it(clerk):
    clerk.open(large_orders(6000))
    tree = clerk.editor.tree

    def open_rows():
        return sum(tree.nodes.rowCount(index) for index in clerk.rows() if tree.isExpanded(index))

    before = open_rows()
    clerk.choose("View", "Unfold groups")
    assert before + 1000 < open_rows() < before + 3000
    clerk.choose("View", "Fold groups")
    assert open_rows() <= before


def test_a_long_gzip_file_is_edited_and_saved_as_one(clerk):
    text = large_orders(6000)
    path = clerk.open(gzip.compress(text.encode("latin-1")), "a.edi.gz")
    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "B")
    clerk.press("Ctrl+S")
    assert gzip.decompress(path.read_bytes()).decode("latin-1") == text.replace("MKIDI5422", "B")
    assert not clerk.editor.document.history.is_modified


def test_folding_a_long_file_opens_no_further_message(clerk):
    clerk.open(profiles.months(2))
    tree = clerk.editor.tree
    clerk.choose("View", "Fold groups")
    messages = [i for i in clerk.rows() if tree.nodes.item(i).node.kind is NodeKind.MESSAGE]
    assert [tree.isExpanded(index) for index in messages] == [True, False]


def replace_all(clerk, old, new):
    clerk.press("Ctrl+H")
    clerk.window.search.needle.setText(old)
    clerk.window.search.replacement.setText(new)
    clerk.click(clerk.window.search.replace_all)
    clerk.wait_until_checked()


def test_replace_all_and_the_layout_are_one_step_each(clerk):
    clerk.open(LONG)
    replace_all(clerk, "MOA+203:700.50'", "")
    without = changed(LONG, "MOA+203:700.50'\n", "")
    assert (clerk.text.replace("\n", ""), clerk.status) == (
        without.replace("\n", ""),
        "Replaced: 1",
    )
    clerk.choose("Message", "Layout of the file", "No line breaks")
    assert clerk.text == without.replace("\n", "") and clerk.editor.document.saved_text() == LONG
    clerk.editor.tree.setFocus()
    clerk.press("Ctrl+Z", "Ctrl+Z")
    assert clerk.text == LONG and not clerk.editor.document.history.is_modified
    clerk.press("Ctrl+Y", "Ctrl+Y")
    clerk.wait_until_checked()
    assert findings(clerk.editor.document) == findings(without)


def test_a_cancelled_replacing_changes_nothing(clerk):
    text = large_orders(20_000)
    clerk.open(text)
    clerk.sees_progress = True
    clerk.will(cancel)
    replace_all(clerk, "203", "204")
    assert clerk.text == text and not clerk.editor.document.history.done


def test_the_corrected_copy_of_a_long_file(clerk):
    path = clerk.open(LONG)
    clerk.will(wait)
    clerk.choose("File", "corrected")
    copy = clerk.editor.document.path.read_text("latin-1")
    differing = [a[:3] for a, b in zip(copy.splitlines(), LONG.splitlines(), strict=True) if a != b]
    assert differing == ["UNB", "UNH", "BGM", "DTM", "UNT", "UNZ"]
    assert (path.read_text("latin-1"), clerk.text) == (LONG, copy)


def test_the_mutants_of_a_long_file_can_be_cancelled(clerk):
    clerk.open(LONG)
    (target := clerk.folder / "mutants").mkdir()

    def cancel_after_the_first(dialog):
        wait(dialog)
        timer = QTimer(dialog, interval=50)
        timer.timeout.connect(lambda: "written: 0" in dialog.labelText() or cancel(dialog))
        timer.start()

    clerk.will(target, cancel_after_the_first)
    clerk.choose("Message", "Write mutants")
    first = min(target.glob("*.txt")).read_bytes()
    assert [finding["severity"] for finding in findings(first)].count("error") == 1


def test_the_check_of_a_long_file_waits_for_a_pause_in_the_typing(clerk, monkeypatch):
    text = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_text("latin-1")
    transaction = text[text.index("IDE+") : text.index("UNT+")]
    numbered = (transaction.replace("V-4711", f"V-{number}") for number in range(150))
    clerk.open(recounted(text.replace(transaction, "".join(numbered))))
    analysis = clerk.editor.document.analysis
    clerk.editor.presenter.select_piece(index_of(clerk.editor.document, "DTM+92"), (1, 2))
    clerk.click(clerk.editor.form.forms[0].rows[1, 2].edit)
    with monkeypatch.context() as patch:
        patch.setattr("edieditor.ui.panes.presenter._TYPING_PAUSE_MILLISECONDS", 600_000)
        clerk.type("x")
        clerk.qtbot.wait(100)
        assert (analysis.is_pending, len(clerk.findings())) == (True, 1)
    clerk.press("Backspace")
    clerk.wait_until_checked()
    assert clerk.findings() == []
