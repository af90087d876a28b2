"""One transaction's page: folding, keys, copying, tooltips and long tables."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from edieditor.meaning import overview
from edieditor.ui.widgets import theme
from tests.meaning.test_summary import INVOICE, REGISTRATION
from tests.support.samples import recounted
from tests.window.test_overview import click_text, shown


def page_text(clerk):
    return shown(clerk).browser.toPlainText()


def selected(clerk):
    return shown(clerk).browser.textCursor().selectedText()


def go_down_to(clerk, text):
    shown(clerk).setFocus()
    for _line in range(40):
        clerk.press("Down")
        if text in selected(clerk):
            return
    raise AssertionError(f"The arrow keys do not reach {text}.")


def with_positions(count):
    """Position n has the quantity 7,000 + n."""
    head, tail = INVOICE[: INVOICE.index("LIN+")], INVOICE[INVOICE.index("UNS+") :]
    lines = (f"LIN+{n}++1-02-0-002:Z09'\nQTY+47:{7000 + n}:KWH'\n" for n in range(1, count + 1))
    return recounted(head + "".join(lines) + tail)


def test_a_click_folds_a_section_and_it_stays_so_through_an_edit(clerk):
    clerk.open(INVOICE)
    assert "▾ Positions" in page_text(clerk) and "\nQuantity\n" in page_text(clerk)
    click_text(clerk, "Positions")
    assert "▸ Positions" in page_text(clerk) and "\nQuantity\n" not in page_text(clerk)
    click_text(clerk, "RE-2026")
    clerk.press("End")
    clerk.type("-B")
    clerk.press("Enter", "F4")
    assert "RE-2026-100234-B" in page_text(clerk) and "▸ Positions" in page_text(clerk)


def test_the_keys_fold_copy_and_lead_to_a_field(clerk):
    clerk.open(INVOICE)
    go_down_to(clerk, "Positions")
    clerk.press("Left")
    assert selected(clerk) == "▸ Positions"
    clerk.press("Space")
    assert selected(clerk) == "▾ Positions"
    clerk.type("-")
    assert "▾" not in page_text(clerk)
    clerk.type("+")
    assert "▸" not in page_text(clerk)
    clerk.open(REGISTRATION, "b.edi")
    go_down_to(clerk, "51238696781")
    clerk.press("Ctrl+C")
    assert QApplication.clipboard().text() == "51238696781"
    clerk.press("Enter")
    clerk.qtbot.waitUntil(lambda: clerk.editor.form.isAncestorOf(QApplication.focusWidget()))
    assert QApplication.focusWidget().text() == "51238696781"


def test_the_page_keeps_its_place_through_an_edit(clerk):
    clerk.open(with_positions(50))
    bar = shown(clerk).browser.verticalScrollBar()
    click_text(clerk, "7,045")
    scrolled = bar.value()
    clerk.press("Ctrl+A")
    clerk.type("9999")
    clerk.press("Enter", "F4")
    assert "9,999" in page_text(clerk) and bar.value() == scrolled > 0


def test_an_end_at_midnight_has_its_exact_time_in_the_tooltip(clerk):
    clerk.open(INVOICE)
    browser = shown(clerk).browser
    found = browser.document().find("31.10.2026")
    found.setPosition(found.selectionStart() + 1)
    point = browser.cursorRect(found).center()
    event = QHelpEvent(QEvent.Type.ToolTip, point, browser.mapToGlobal(point))
    QApplication.sendEvent(browser.viewport(), event)
    assert "01.11.2026 00:00" in QToolTip.text()
    QToolTip.hideText()


def test_a_long_table_is_searched_and_sorted_below_the_page(clerk, qtmodeltester):
    clerk.open(with_positions(300))
    table = shown(clerk).single.table
    assert table.isVisible() and table.count.text() == "300 rows"
    assert "Price" not in table.model.titles
    quantity = table.model.titles.index("Quantity")
    header = table.view.horizontalHeader()
    for _click in range(2):
        clerk.click(header.viewport(), table.view.visualRect(table.model.index(0, 0)).center())
    assert [table.model.index(row, 0).data() for row in range(2)] == ["300", "299"]
    clerk.click(table.search)
    clerk.type("7,123")
    assert table.count.text() == "1 of 300 rows"
    qtmodeltester.check(table.model)
    clerk.click_row(table.view, table.model.index(0, quantity))
    clerk.press("Enter")
    clerk.qtbot.waitUntil(lambda: clerk.editor.form.isAncestorOf(QApplication.focusWidget()))
    clerk.press("Ctrl+A")
    clerk.type("7123.5")
    clerk.press("Enter", "F4")
    shown(clerk)
    assert table.search.text() == "7,123" and "7,123.5" in table.model.index(0, quantity).data()


def test_nothing_is_read_while_the_form_is_in_view(clerk, monkeypatch):
    clerk.open(REGISTRATION)
    shown(clerk)
    asked, reading = [], overview.reading

    def counted(transaction, **options):
        asked.append(transaction.id)
        return reading(transaction, **options)

    monkeypatch.setattr(overview, "reading", counted)
    click_text(clerk, "51238696781")
    page = clerk.editor.overview.browser.page
    clerk.type("1")
    clerk.qtbot.waitUntil(lambda: not clerk.editor.overview.is_reading)
    assert asked == [] and clerk.editor.overview.browser.page is page


def test_the_link_to_a_history(clerk):
    clerk.open(REGISTRATION)
    pane, done = shown(clerk), []
    pane.location_wanted.connect(done.append)
    pane.offer_history()
    click_text(clerk, "History", after="51238696781")
    assert done == ["51238696781"]


def test_the_overview_takes_the_whole_window_and_gives_it_back(clerk):
    clerk.open(REGISTRATION)
    editor, width = clerk.editor, shown(clerk).width()
    layout = editor.layout_state()
    clerk.press("Shift+F4")
    assert shown(clerk).width() > 1.5 * width and not editor.tree.isVisible()
    assert editor.overview.browser.hasFocus() and editor.layout_state() == layout
    clerk.press("F9")
    assert editor.sheet.isVisible() and editor.text.isVisible()


def test_a_page_in_another_tab_takes_the_new_colours_when_it_comes_into_view(clerk):
    clerk.open(REGISTRATION)
    first = shown(clerk)
    clerk.open(INVOICE, "b.edi")
    try:
        theme.apply("dark")
        clerk.qtbot.waitUntil(lambda: not first.is_reading)
        clerk.press("Ctrl+Tab")
        title = shown(clerk).browser.document().find("Anmeldung")
        assert title.charFormat().foreground().color().lightness() > 200
    finally:
        theme.apply("")
