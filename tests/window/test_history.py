"""A location's page, used with the mouse and the keyboard."""

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton, QTreeWidgetItemIterator

from edieditor import partners
from edieditor.ui.clearing.history import data_tree, page, series_view
from edieditor.ui.clearing.history.page import LocationPage
from edieditor.ui.widgets import theme
from tests.history.files import (
    AT_LOCATION,
    LOCATION,
    METERING_LOCATION,
    OTHER_SUPPLIER,
    change,
    delivery_note,
    dtm,
    folder_of,
    invoice,
    profile,
    registration,
    supplied,
    utilmd,
    values_cancelled,
)
from tests.work_list.files import GRID, SUPPLIER

FIRST_DAY = "2026-12-01", "2026-12-02"
STREET = "NAD+DP++++{}::1+Ort++12345+DE"
ASSIGNED = (
    *supplied("V1", "2025-12-10", "2026-01-01", customer="<b>Muster</b>:Erika"),
    registration("V2", "2026-10-01", "2027-03-01", OTHER_SUPPLIER),
    change(
        "C1",
        "2026-06-01",
        ("2026-01-01", "2026-07-01", STREET.format("Altweg"), "RFF+Z46:{}"),
        ("2026-07-01", None, STREET.format("Neuweg"), "RFF+Z46:{}"),
    ),
)
METERED = (
    profile("A", "2026-12-02T08:00", "2026-12-01", [1] * 24, 60),
    profile("B", "2026-12-09T08:00", "2026-12-01", [1] * 23 + [3.5], 60),
    profile("C", "2026-12-03T08:00", "2026-12-02", [2] * 24, 60),
    values_cancelled("C", "2026-12-04"),
    profile("D", "2026-12-04T08:00", "2026-12-03", ["67:3"] * 24, 60),
    delivery_note("L", "2026-12-05", ("1-1:1.9.0", 24, *FIRST_DAY)),
    invoice("R", "2026-12-05", *FIRST_DAY, ("1-02-0-002", 24)),
)


def read(clerk):
    shown = clerk.window.tabs.currentWidget()
    clerk.qtbot.waitUntil(lambda: not shown.is_reading, timeout=60_000)
    clerk.settle()
    return shown


def beside(clerk, name, *texts):
    """Opens one of the files."""
    clerk.window.tabs.open(folder_of(clerk.folder, *texts) / f"{name}.edi")
    clerk.wait_until_checked()


def page_of(clerk, name, *texts):
    beside(clerk, name, *texts)
    clerk.press("Ctrl+L")
    return read(clerk)


def click_tab(clerk, bar, at):
    clerk.click(bar, bar.tabRect(at).center())


def type_day(clerk, edit, day):
    clerk.click(edit, QPoint(8, edit.height() // 2))
    clerk.press("Ctrl+A")
    clerk.type(day)
    clerk.press("Return")
    assert edit.text() == day


def data_item(shown, text):
    items = (at.value() for at in QTreeWidgetItemIterator(shown.data))
    return next((item for item in items if text in item.text(data_tree.VALUE)), None)


def rows(table):
    model = table.model
    return [[cell.text for cell in model.entries(row)] for row in range(model.rowCount())]


def click_cell(clerk, table, row, column):
    clerk.click_row(table.view, table.model.index(row, column))


def selected_segment(clerk):
    clerk.wait_until_checked()
    return clerk.editor.document.source.pieces[clerk.editor.presenter.selection.index]


def test_from_the_tree_to_the_master_data_of_a_day_and_on_to_their_field(clerk):
    partners.save({SUPPLIER: partners.Partner("Muster Energie")})
    beside(clerk, "V1", *ASSIGNED)
    clerk.select("LOC+Z16")
    clerk.editor.tree.customContextMenuRequested.emit(QPoint(20, 20))
    clerk.choose("Location history")
    shown = read(clerk)
    assert shown.title.text() == f"Market location {LOCATION}"
    type_day(clerk, shown.day, "01.03.2027")
    assert shown.cards.cards[0].text == f"Muster Energie ({SUPPLIER})"
    assert data_item(shown, "<b>Muster</b>") and not data_item(shown, "Altweg")
    clerk.click(shown.earlier)
    clerk.click(shown.earlier)
    assert (shown.day.text(), shown.earlier.isEnabled()) == ("01.01.2026", False)
    clerk.click_row(
        shown.data, shown.data.indexFromItem(data_item(shown, "Altweg"), data_tree.MESSAGE)
    )
    assert (clerk.editor.name, "Altweg" in selected_segment(clerk)) == ("C1.edi", True)
    assert QApplication.focusWidget().text() == "Altweg"


def test_the_timeline_sets_the_day_and_keeps_a_request_apart(clerk):
    shown = page_of(clerk, "V1", *ASSIGNED)
    timeline, height = shown.timeline, clerk.window.height()
    supplier, asked = timeline.rows[:2]
    assert [(bar.text, bar.is_settled) for bar in supplier.bars] == [(SUPPLIER, True)]
    assert [(bar.is_settled, "not confirmed" in bar.text) for bar in asked.bars] == [(False, True)]
    start = timeline.shape_of(0, supplier.bars[0]).toRect()
    clerk.click(timeline, QPoint(start.left() - 6, start.center().y()))
    assert shown.cards.cards[0].text == "not known for this day"
    clerk.click(timeline, QPoint(start.left() + 30, start.center().y()))
    assert (shown.cards.cards[0].text, bool(data_item(shown, "Altweg"))) == (SUPPLIER, True)
    click_tab(clerk, shown.bar, page.ASSIGNMENTS)
    assert [row[3] for row in rows(shown.assignments)] == [
        *("confirmed", "requested, not confirmed", "as in the master data")
    ]
    assert clerk.window.height() == height
    QTest.mouseDClick(timeline, Qt.MouseButton.LeftButton, pos=start.center())
    assert (selected_segment(clerk)[:6], clerk.editor.name) == ("DTM+92", "BV1.edi")


def test_the_form_and_the_overview_lead_to_the_page_of_their_id(clerk):
    beside(clerk, "BV1", *ASSIGNED)
    editor = clerk.editor
    text = editor.overview.browser
    link = text.document().find("History")
    link.setPosition(link.selectionStart() + 2)
    clerk.click(text.viewport(), text.cursorRect(link).center())
    assert read(clerk).location == LOCATION
    clerk.window.tabs.setCurrentWidget(editor)
    clerk.select("LOC+Z17")
    clerk.click(clerk.field("ID").history)
    shown = read(clerk)
    assert (shown.location, shown.history.related) == (METERING_LOCATION, [LOCATION])


def test_the_work_list_leads_to_the_page_and_its_cases_back_to_their_messages(clerk):
    clerk.window.tabs.open(folder_of(clerk.folder, *ASSIGNED))
    cases = read(clerk).cases
    clerk.click_row(cases.view, cases.model.index(0, 0))
    clerk.click(cases.details.location)
    shown = read(clerk)
    click_tab(clerk, shown.bar, page.CASES)
    assert [row[3] for row in rows(shown.cases)] == ["V2", "C1", "V1"]
    click_cell(clerk, shown.cases, 2, 4)
    assert (selected_segment(clerk)[:3], clerk.editor.name) == ("IDE", "BV1.edi")


def test_an_id_is_typed_with_nothing_open(clerk):
    root = folder_of(clerk.folder, *ASSIGNED)
    clerk.choose("Message", "Location history")
    clerk.type("5000 0000 013")
    clerk.press("Return")
    shown = clerk.window.tabs.currentWidget()
    assert isinstance(shown, LocationPage) and "Add the folder" in shown.placeholder.text()
    clerk.will(root)
    clerk.click(shown.add_folder)
    assert read(clerk).placeholder.text() == "No message in these files names 50000000013."
    clerk.click(shown.typed)
    clerk.type(LOCATION)
    QTest.keyClick(shown.typed, Qt.Key.Key_Return)
    QTest.mouseClick(shown.button, Qt.MouseButton.LeftButton)
    assert (shown.is_reading, shown.placeholder.text()) == (False, "Cancelled.")
    clerk.click(shown.button)
    assert read(clerk).data.isVisible()
    assert clerk.window.tabs.tabText(0) == f"History of {LOCATION}"


def test_a_folder_that_is_away_is_named_and_the_others_are_read(clerk):
    clerk.window.settings.search_folders = [str(clerk.folder / "away")]
    shown = page_of(clerk, "V1", *ASSIGNED)
    assert "away" in shown.notice.label.text() and shown.timeline.rows


@pytest.fixture
def values(clerk):
    shown = page_of(clerk, "A", *METERED)
    click_tab(clerk, shown.bar, page.METER_VALUES)
    return shown.values


def figures(values):
    return {card.title: card.text for card in values.figures.cards}


def test_the_chart_marks_gaps_substitutes_and_what_was_replaced(clerk, values):
    assert figures(values) == {
        "Sum": "98.5 kWh (incomplete)",
        "Values": "48",
        "Gaps": "1",
        "Substitute values": "24 (50 %)",
        "Replaced": "24, 1 of them changed",
    }
    chart = values.chart
    image, area = chart.grab().toImage(), chart.area.toRect()
    first, second, third = (area.left() + int(area.width() * share) for share in (0.2, 0.48, 0.8))
    assert image.pixelColor(first, area.top() + 2) == theme.colour("separator")
    assert image.pixelColor(third, area.bottom() - 2) == theme.colour("warning")
    in_gap = image.pixelColor(second, area.center().y())
    assert in_gap.red() > in_gap.blue() + 15
    click_tab(clerk, values.bar, series_view.GAPS)
    [[when, why]] = rows(values.tables[series_view.GAPS])
    assert (when, why.endswith("cancelled by SC")) == ("02.12.2026", True)
    clerk.click(chart, QPoint(third, area.center().y()))
    table = values.tables[series_view.VALUES]
    click_cell(clerk, table, table.view.currentIndex().row(), 3)
    assert (selected_segment(clerk)[:8], clerk.editor.name) == ("QTY+67:3", "D.edi")


def test_the_sum_stands_beside_the_invoice_and_is_exported(clerk, values):
    table = values.tables[series_view.BILLING]
    assert rows(table) == [
        ["01.12.2026", "26.5 kWh", "24 kWh", "24 kWh", "differs by 2.5 kWh", "R"]
    ]
    click_cell(clerk, table, 0, 0)
    assert (figures(values)["Sum"], figures(values)["Gaps"]) == ("26.5 kWh", "none")
    clerk.will(clerk.folder / "a.xlsx")
    clerk.click(values.export)
    sheet = openpyxl.load_workbook(clerk.folder / "a.xlsx").active
    assert [cell.value for cell in sheet["F"]][1:] == [1] * 23 + [3.5]
    click_cell(clerk, table, 0, 3)
    assert (selected_segment(clerk)[:9], clerk.editor.name) == ("QTY+47:24", "R.edi")


def test_two_versions_are_laid_over_each_other(clerk, values):
    click_tab(clerk, values.bar, series_view.VERSIONS)
    table = values.tables[series_view.VERSIONS]
    assert [row[3] for row in rows(table)] == ["cancelled by SC", "replaced", "counts", "counts"]
    click_cell(clerk, table, 1, 4)
    read(clerk)
    laid = values.overlay
    assert laid.result.text() == "Values that differ: 1 of 24 · Difference of the sums: +2.5 kWh"
    assert rows(laid.table)[0][1:4] == ["1 kWh", "3.5 kWh", "+2.5 kWh"]
    image = laid.chart.grab().toImage()
    x = int(laid.chart.x_of(laid.table.model.items[0].start + 1800))
    column = {image.pixel(x, y) for y in range(image.height())}
    assert {theme.colour("tag").rgb(), theme.colour("warning").rgb()} <= column
    clerk.click(values.compare)
    assert values.chart.isVisible() and clerk.window.height() == 740


def test_a_supplier_whose_start_is_unknown_is_not_claimed_for_an_earlier_day(clerk):
    ended = utilmd("55037", "X", "2026-05-11", (GRID, SUPPLIER), dtm(93, "2026-06-01"), AT_LOCATION)
    shown = page_of(clerk, "X", ended)
    type_day(clerk, shown.day, "01.03.2026")
    card = shown.cards.cards[0]
    assert card[1:3] == ("not known for this day", f"{SUPPLIER}: until 31.05.2026, start not known")
    for text in ("31.02.2026", "1.1.9999", "soon"):
        clerk.press("Ctrl+A")
        clerk.type(text)
        clerk.press("Return")
        assert shown.day.text() == "01.03.2026"
    clerk.click(shown.day.findChild(QToolButton))
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return):
        QTest.keyClick(QApplication.activePopupWidget().focusWidget(), key)
    assert shown.day.text() == "02.03.2026"
