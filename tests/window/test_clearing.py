"""From a rejection to the saved correction; folders, comparisons and partners."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from edieditor.ui.clearing import folder_model
from tests.clearing.test_clearing import filled
from tests.support.answers import UCI, UCM, aperak, contrl, error
from tests.support.samples import ORDERS, changed, findings, without

BAD_DATE = changed(ORDERS, "203:20200101", "203:20200231")
REJECTION = contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2")


def show_place(clerk):
    clerk.click(clerk.editor.answer_bar.find_original)
    clerk.qtbot.waitUntil(lambda: bool(clerk.editor.rejection and clerk.editor.rejection.locations))
    clerk.settle()
    return clerk.editor.rejection


def test_two_clicks_lead_from_a_rejection_to_the_saved_correction(clerk):
    original = clerk.write(BAD_DATE, "sent.edi")
    clerk.open(REJECTION, "contrl.edi")
    assert "has rejected the file “REF1”" in clerk.editor.answer_bar.notice.label.text()
    assert clerk.editor.answer_bar.reasons.text().startswith("Invalid value (12)")
    pane = show_place(clerk)
    assert pane.opinion.label.text().startswith("We agree")
    assert pane.opinion.label.palette().windowText() != pane.cause.palette().windowText()
    clerk.type("20200229")
    assert pane.opinion.severity == "ok"
    assert pane.opinion.label.palette().windowText() == pane.cause.palette().windowText()
    clerk.click(pane.save)
    [copy] = clerk.folder.glob("ORDERS__9900259000002_9900123000005_*.txt")
    assert b"DTM+203:20200229:102" in copy.read_bytes() and b"REF1" not in copy.read_bytes()
    assert (findings(copy.read_bytes()), original.read_bytes()) == ([], BAD_DATE.encode("latin-1"))


def test_the_places_follow_when_a_missing_segment_is_added(clerk):
    clerk.open(without(BAD_DATE, "DTM+137"), "sent.edi")
    clerk.open(contrl(UCI + "4", UCM, "UCS+2+13", "UCS+3", "UCD+12+2:2"), "contrl.edi")
    pane = show_place(clerk)
    clerk.click(clerk.editor.form.add)
    clerk.click_row(pane.errors, pane.errors.model().index(1, 0))
    assert pane.place.text().startswith("Segment 5 DTM") and "20200231" in pane.place.text()
    assert "Segment 3" not in pane.cause.text()


def test_candidates_are_listed_when_the_place_is_not_sure(clerk):
    clerk.open(ORDERS, "sent.edi")
    clerk.open(aperak(*error("Z39", "Kommunikationsverbindung")), "aperak.edi")
    pane = show_place(clerk)
    assert (pane.candidates.count(), pane.certainty.text()[:14]) == (2, "Several places")
    clerk.click_row(pane.candidates, pane.candidates.model().index(1, 0))
    assert clerk.editor.presenter.selection.index == 17
    clerk.click(pane.mail)
    assert "Place named: Kommunikationsverbindung" in QApplication.clipboard().text()


def test_an_original_that_is_lacking_or_wrong(clerk):
    other = clerk.write(ORDERS.replace("REF1", "REF2"), "other.edi")
    clerk.open(REJECTION)
    bar = clerk.editor.answer_bar
    clerk.click(bar.find_original)
    clerk.qtbot.waitUntil(lambda: "not among" in bar.status.text())
    clerk.will(other, "OK")
    clerk.click(bar.choose_file)
    assert clerk.told == ["The two files do not belong together."]


def test_a_file_is_answered_from_the_menu(clerk):
    clerk.open(BAD_DATE)
    clerk.choose("Message", "Write CONTRL", "CONTRL")
    assert "UCS+4'\nUCD+12+2:2'" in clerk.text
    clerk.will("OK")
    clerk.choose("Message", "Write CONTRL", "CONTRL")
    assert clerk.told == ["A CONTRL is never answered."]
    assert QApplication.overrideCursor() is None


def test_a_folder_is_searched_sorted_and_opens_its_pairs(clerk, qtmodeltester):
    clerk.window.tabs.open(filled(clerk.folder / "mail"))
    page = clerk.window.tabs.currentWidget()
    clerk.qtbot.waitUntil(lambda: not page.is_reading, timeout=60_000)
    clerk.click(page.bar, page.bar.tabRect(2).center())
    qtmodeltester.check(page.model)
    assert page.status.text() == "6 EDIFACT files, 2 other files skipped"
    header = page.view.horizontalHeader()
    for _click in range(2):
        clerk.click(header.viewport(), QPoint(header.sectionPosition(folder_model.ERRORS) + 12, 8))
    errors = [page.model.index(row, folder_model.ERRORS).data() for row in range(6)]
    assert errors == ["1", "1", "1", "", "", ""]
    clerk.click(page.search)
    clerk.type("rejec 5123869")
    assert page.model.rowCount() == 1
    clerk.click_row(page.view, page.model.index(0, 0))
    QTest.mouseDClick(
        page.view.viewport(),
        Qt.MouseButton.LeftButton,
        pos=page.view.visualRect(page.model.index(0, 0)).center(),
    )
    clerk.qtbot.waitUntil(lambda: bool(clerk.editor and clerk.editor.rejection))
    assert [editor.name for editor in clerk.window.tabs.editors] == ["3", "bad.edi.gz"]


def test_two_files_are_compared(clerk, qtmodeltester):
    clerk.open(ORDERS, "a.edi")
    clerk.open(BAD_DATE, "b.edi")
    clerk.choose("Message", "Compare with", "a.edi")
    page = clerk.window.tabs.currentWidget()
    qtmodeltester.check(page.model)
    clerk.click(page.only_different, QPoint(8, page.only_different.height() // 2))
    parts = page.model.parts(page.model.row(page.model.index(0, 0)), 1)
    assert [text for text, differs in parts if differs] == ["20200231"]
    clerk.click(page.dates, QPoint(8, page.dates.height() // 2))
    assert (page.status.text(), page.model.rowCount()) == ("No differences.", 0)


def test_a_partners_name_is_shown_with_its_id(clerk):
    def name_it(dialog):
        clerk.click_row(dialog.table, dialog.table.model().index(0, 1))
        QTest.keyClick(dialog.table, Qt.Key.Key_F2)
        QTest.keyClicks(dialog.table.focusWidget(), "<b>Netz</b>")
        QTest.keyClick(dialog.table.focusWidget(), Qt.Key.Key_Tab)
        clerk.click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))

    clerk.open(ORDERS)
    clerk.will(name_it)
    clerk.choose("File", "Market partners")
    assert "<b>Netz</b> (9900259000002) → 9900123000005" in clerk.editor.header.identity.text()
    clerk.select("NAD+MS")
    assert clerk.editor.form.forms[0].rows[2, 1].state.meaning == "<b>Netz</b>"


def test_a_comparison_and_a_folder_follow_the_language(clerk):
    tabs = clerk.window.tabs
    clerk.open(ORDERS, "a.edi")
    tabs.open(clerk.folder)
    clerk.open(BAD_DATE, "b.edi")
    clerk.choose("Message", "Compare with", "a.edi")
    clerk.choose("View", "Language", "Deutsch")
    clerk.qtbot.waitUntil(lambda: tabs.tabText(3) == "Vergleich")
    assert (tabs.count(), tabs.currentWidget().status.text()) == (4, "Unterschiede: 1")
    assert tabs.widget(1).model.titles[0] == "Antwort"
    tabs.close_tab(tabs.widget(1))
