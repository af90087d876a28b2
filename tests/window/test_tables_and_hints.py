"""What the window says of a typed number, an imported table and a CONTRL with swapped partners."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from edieditor.clearing.cases import telling
from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.settings import Settings
from edieditor.ui.clearing.partner_dialog import PartnerDialog
from tests.clearing.test_swapped_partners import CONTRL, SENT
from tests.meaning.test_summary import CURRENT
from tests.window.test_work_list import column, double_click, wait_for_rejection


def test_an_unclear_number_is_asked_about_and_not_written(clerk):
    clerk.open(CURRENT["Lastgang"])
    clerk.click(clerk.editor.header.table)
    clerk.qtbot.waitUntil(lambda: clerk.editor.sheet.model.rowCount() > 0, timeout=60_000)
    view, before = clerk.editor.sheet.view, clerk.text

    def enter(text):
        clerk.click_row(view, view.model().index(0, MeterSheet.VALUE))
        clerk.press("F2")
        clerk.type(text)
        clerk.press("Enter")

    clerk.will("OK")
    enter("12.345")
    clerk.qtbot.waitUntil(lambda: bool(clerk.told))
    assert ("may mean 12345 or 12,345" in clerk.told[0], clerk.text) == (True, before)
    enter("12,345")
    assert "QTY+220:12.345" in clerk.text
    # The table now shows 12.345 itself, which Enter leaves as it is.
    enter("")
    assert len(clerk.told) == 1


def test_a_skipped_partner_is_named(clerk):
    table = clerk.write("MP-ID;Name\n9900000000003.0;Muster\n99;Netz", "a.csv")
    dialog = PartnerDialog(clerk.window, Settings(), [])
    dialog.show()
    clerk.will(table, "OK")
    QTest.mouseClick(dialog.import_table, Qt.MouseButton.LeftButton)
    assert (dialog.table.item(0, 1).text(), clerk.told[0][:14]) == ("Muster", "Row 3: Skipped")
    dialog.reject()


def test_swapped_partners_have_their_hint_in_the_list_and_beside_the_original(clerk):
    (clerk.folder / "post").mkdir()
    clerk.write(SENT, "post/sent")
    clerk.write(CONTRL, "post/answer")
    clerk.drop(clerk.window, [clerk.folder / "post"])
    page = clerk.window.tabs.currentWidget()
    assert ["swapped" in text for text in column(clerk, page, telling.REASON)] == [True, True]
    double_click(clerk, page.cases.view)
    wait_for_rejection(clerk)
    assert clerk.editor.rejection.hint.isVisible()
