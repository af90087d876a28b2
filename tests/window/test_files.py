"""Opening, saving, closing, and what the window remembers."""

import sys
import weakref

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QSplitter

from edieditor.settings import Settings
from edieditor.ui.error_dialog import ErrorDialog
from edieditor.ui.widgets import theme
from edieditor.ui.window import make_window
from tests.support.samples import ORDERS, REQOTE, large_orders


def edit(clerk):
    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "NEU")


def choosing(text):
    def answer(dialog):
        QTest.keyClicks(dialog.search, text)
        QTest.keyClick(dialog.search, Qt.Key.Key_Return)

    return answer


def test_the_welcome_view_opens_an_example_as_a_copy(clerk):
    listing = clerk.window.welcome.examples
    assert listing.count() == 14
    clerk.click_row(listing, listing.model().index(7, 0))
    assert (clerk.text, clerk.editor.document.path, clerk.window.tabs.count()) == (ORDERS, None, 1)
    clerk.will(clerk.folder / "copy.txt")
    clerk.press("Ctrl+S")
    assert clerk.suggested == "ORDERS__9900259000002_9900123000005_20191203_REF1.txt"
    assert (clerk.folder / "copy.txt").read_bytes() == ORDERS.encode("latin-1")


def test_a_reference_cannot_steer_the_file_name(clerk):
    clerk.open(ORDERS.replace("REF1", "../x\\y"))
    clerk.window.tabs.editor.document.path = None
    clerk.will(clerk.folder / "b.txt")
    clerk.press("Ctrl+S")
    assert clerk.suggested.endswith("20191203_---x-y.txt")


def test_a_new_message_and_a_second_one(clerk):
    clerk.will(choosing("reqote 1.0"))
    clerk.press("Ctrl+N")
    assert "+REQOTE:" in clerk.text and clerk.findings() == []
    clerk.will(choosing("reqote 1.0"))
    clerk.choose("Message", "Add message")
    assert "UNH+2+REQOTE:D:10A:UN:1.0'" in clerk.text and "\nUNZ+2+" in clerk.text


def test_dropped_files_open_in_tabs_once(clerk):
    paths = [clerk.write(ORDERS, "a.edi"), clerk.write(REQOTE, "b.edi")]
    clerk.drop(clerk.window, paths * 2)
    assert [editor.name for editor in clerk.window.tabs.editors] == ["a.edi", "b.edi"]
    clerk.press("Ctrl+Tab")
    assert clerk.editor.name == "a.edi"


def test_text_from_a_mail_is_opened_and_repaired(clerk):
    QApplication.clipboard().setText(ORDERS.replace("'", "’"))
    clerk.press("Ctrl+Shift+V")
    assert "typographic" in clerk.editor.banner.notice.label.text()
    clerk.click(clerk.editor.banner.fix)
    assert (clerk.text, clerk.findings(), clerk.editor.banner.isVisible()) == (ORDERS, [], False)
    assert clerk.editor.text.edit.raw_text() == ORDERS


@pytest.mark.parametrize(
    ("data", "seems"), [(b"", "empty"), (b"%PDF-1.4\n\0\xff" * 9999, "PDF")], ids=["empty", "pdf"]
)
def test_another_kind_of_file_says_so_and_survives_every_action(clerk, data, seems):
    clerk.open(data)
    assert seems in clerk.editor.banner.notice.label.text()
    clerk.press(
        "F8", "F8", "Ctrl+.", "F6", "F6", "Ctrl+Shift+Down", "Ctrl+Shift+F", "Ctrl+E", "Ins", "Esc"
    )
    assert clerk.editor.document.to_bytes() == data


def test_text_can_be_pasted_into_an_empty_file(clerk):
    clerk.open(b"")
    QApplication.clipboard().setText(REQOTE)
    clerk.click(clerk.editor.text.edit.viewport())
    clerk.press("Ctrl+V")
    assert (clerk.text, clerk.findings()) == (REQOTE, [])


def test_a_message_without_a_guide_says_so(clerk):
    clerk.open(ORDERS.replace("1.1j", "9.9"))
    assert "ORDERS 9.9" in clerk.editor.banner.notice.label.text()
    assert clerk.editor.header.checked.text() == "checked: syntax only"
    assert clerk.editor.header.counts["ok"].isHidden()


def test_a_missing_file_is_named(clerk):
    clerk.will("OK")
    clerk.window.tabs.open(clerk.folder / "gone.edi")
    assert "gone.edi: no such file" in clerk.told[0]


def test_reading_a_long_file_can_be_cancelled(clerk):
    clerk.window.tabs.open(clerk.write(large_orders(20_000)))
    QTest.mouseClick(clerk.window.tabs.currentWidget().cancel, Qt.MouseButton.LeftButton)
    clerk.settle()
    assert clerk.window.tabs.count() == 0 and clerk.window.welcome.isVisible()


@pytest.mark.parametrize(
    ("answer", "tabs", "is_saved"), [("Cancel", 1, False), ("Discard", 0, False), ("Save", 0, True)]
)
def test_closing_asks_before_work_is_lost(clerk, answer, tabs, is_saved):
    path = clerk.open(ORDERS)
    edit(clerk)
    clerk.will(answer)
    clerk.press("Ctrl+W")
    assert (clerk.window.tabs.count(), b"+NEU'" in path.read_bytes()) == (tabs, is_saved)


def test_a_failed_save_keeps_the_window_and_the_edits(clerk):
    path = clerk.open(ORDERS)
    edit(clerk)
    path.chmod(0o444)
    clerk.will("Save", "OK")
    clerk.press("Ctrl+Q")
    assert "access is denied" in clerk.told[1]
    assert clerk.window.isVisible() and "+NEU'" in clerk.text


def test_a_character_that_cannot_be_saved_is_marked_and_asked_about(clerk):
    path = clerk.open(ORDERS)
    clerk.select("CTA")
    clerk.fill("Name", "Łu")
    assert clerk.field("Name").edit.severity == "error"
    clerk.select("BGM")
    clerk.will("Show it")
    clerk.press("Ctrl+S")
    assert clerk.field("Name").edit.hasFocus() and path.read_bytes() == ORDERS.encode("latin-1")
    clerk.will("Save as UTF-8")
    clerk.press("Ctrl+S")
    assert "CTA+IC+:Łu'" in path.read_text("utf-8")


def test_the_language_switches_with_documents_and_history_kept(clerk):
    clerk.open(ORDERS.replace("UNT+53", "UNT+5"))
    edit(clerk)
    clerk.choose("View", "Language", "Deutsch")
    clerk.qtbot.waitUntil(lambda: clerk.window.menuBar().actions()[0].text() == "&Datei")
    clerk.settle()
    assert clerk.findings() == ["Der Zähler steht auf „5“, die Nachricht hat aber 53 Segmente."]
    assert clerk.field("Dokumentennummer").edit.text() == "NEU"
    clerk.press("Ctrl+Z")
    assert "+NEU'" not in clerk.text


def test_dark_and_light(clerk):
    clerk.open(ORDERS)
    clerk.select("UNH")
    for name, is_dark in (("Dark", True), ("Light", False)):
        clerk.choose("View", "Colours", name)
        corner = clerk.editor.text.edit.viewport().grab().toImage().pixelColor(630, 2)
        assert (theme.is_dark(), corner.lightness() < 128) == (is_dark, is_dark)
        label = clerk.editor.form.forms[0].rows[1, 1].format
        assert label.palette().color(label.foregroundRole()) == theme.colour("muted")


def test_layout_and_recent_files_are_remembered(clerk, qtbot):
    path = clerk.open(ORDERS)
    splitter = clerk.editor.tree.parent().parent()
    assert isinstance(splitter, QSplitter)
    splitter.moveSplitter(400, 1)
    share = splitter.sizes()[0] / sum(splitter.sizes())
    clerk.press("Ctrl+Q")
    again = make_window(Settings.load())
    qtbot.addWidget(again)
    again.show()
    again.resize(1366, 740)
    clerk.click_row(again.welcome.recent, again.welcome.recent.model().index(0, 0))
    sizes = again.tabs.editor.tree.parent().parent().sizes()
    assert again.tabs.editor.document.path == path
    assert sizes[0] / sum(sizes) == pytest.approx(share, abs=0.02)


@pytest.mark.qt_no_exception_capture
def test_an_internal_error_is_a_dialog_and_the_document_lives_on(clerk, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", ErrorDialog())
    monkeypatch.setattr("edieditor.document.editing.arranging.renumber", lambda *_: 1 / 0)
    clerk.open(ORDERS)
    clerk.select("PIA")
    clerk.will("OK")
    clerk.press("Del")
    assert "ZeroDivisionError" in clerk.told[0] and "Traceback" not in clerk.told[0]
    assert clerk.text == ORDERS


@pytest.mark.parametrize("is_saved", [True, False])
def test_a_closed_file_gives_its_memory_back(clerk, is_saved):
    clerk.open(ORDERS)
    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "B")
    clerk.window.autosave.keep()
    clerk.fill("Dokumentennummer", "C")
    clerk.press("Ctrl+S") if is_saved else clerk.will("Discard")
    # A cycle, as long files have them: only a collection can free it.
    clerk.editor.document.source.itself = clerk.editor.document.source
    source = weakref.ref(clerk.editor.document.source)
    clerk.press("Ctrl+W")
    clerk.qtbot.waitUntil(lambda: source() is None)
