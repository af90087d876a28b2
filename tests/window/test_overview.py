"""The overview, and the habits of a desk tool."""

import re
from decimal import Decimal
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from edieditor.document.views.meter_sheet import MeterSheet
from tests.meaning.test_summary import INVOICE, REFUSAL, REGISTRATION
from tests.support import market, profiles
from tests.support.samples import ORDERS, changed

COPY_ICON = "\ufffc"
"""What stands for a picture in a text."""


def shown(clerk):
    pane = clerk.editor.overview
    clerk.qtbot.waitUntil(lambda: pane.isVisible() and not pane.is_reading, timeout=60_000)
    return pane


def click_text(clerk, text, after=""):
    browser = shown(clerk).browser
    found = browser.document().find(text, browser.document().find(after))
    assert found.hasSelection(), f"The overview does not have {text}."
    found.setPosition(found.selectionStart())
    browser.setTextCursor(found)
    clerk.click(browser.viewport(), browser.cursorRect(found).center() + QPoint(4, 0))


def tree_rows(clerk):
    return [(row.data(), row.siblingAtColumn(2).data()) for row in clerk.rows()]


def test_a_file_opens_on_its_overview_and_each_value_leads_to_its_field(clerk):
    clerk.open(REGISTRATION)
    assert shown(clerk).browser.toPlainText().startswith("Anmeldung verb. MaLo · 55001")
    click_text(clerk, COPY_ICON, after="51238696781")
    assert QApplication.clipboard().text() == "51238696781"
    click_text(clerk, "01.01.2027")
    clerk.type("15.03.2027")
    clerk.press("Enter")
    assert "DTM+92:202703142300?+00:303'" in clerk.text
    clerk.press("F4")
    assert "15.03.2027" in shown(clerk).browser.toPlainText()


def test_the_form_is_one_click_away(clerk):
    clerk.open(REGISTRATION)
    bar = clerk.editor.details.bar
    clerk.click(bar, bar.tabRect(1).center())
    assert clerk.editor.form.isVisible() and clerk.editor.form.forms[0].title.text().startswith(
        "UNH"
    )


def test_formally_right_is_not_accepted(clerk):
    clerk.open(REFUSAL)
    assert clerk.editor.header.counts["ok"].label.text() == "formally right"
    assert "✖ Rejected: Required notice" in shown(clerk).browser.toPlainText()
    assert any(
        name.startswith("SG4") and "Rejected: A07" in text for name, text in tree_rows(clerk)
    )


def test_markup_stays_text(clerk):
    clerk.open(INVOICE.replace("Musterweg", "<a href=x><b>y"))
    assert "<a href=x><b>y" in shown(clerk).browser.toPlainText()


def test_many_messages_are_a_list(clerk, qtmodeltester):
    clerk.open(text := market.invoices(30))
    pane = shown(clerk)
    qtmodeltester.check(pane.model)
    amounts = list(map(Decimal, re.findall(r"MOA\+9:([\d.]+)", text)))
    assert pane.totals.text() == f"30 transactions · Amount: {sum(amounts):,} €"
    clerk.click(pane.search)
    clerk.type("re-2026-17")
    assert pane.totals.text() == f"1 transaction · Amount: {amounts[16]:,} €"
    clerk.click_row(pane.view, pane.model.index(0, 0))
    clerk.press("Enter")
    assert "RE-2026-17" in shown(clerk).browser.toPlainText()
    click_text(clerk, "All")
    assert shown(clerk).view.isVisible()


def test_the_overview_follows_an_edit_and_is_saved_as_pdf(clerk):
    clerk.open(INVOICE)
    index = next(
        i for i, p in enumerate(clerk.editor.document.source.pieces) if p.startswith("MOA+9:")
    )
    clerk.editor.document.set_value(index, 1, 2, "1234.5")
    assert "1,234.50 €" in shown(clerk).browser.toPlainText()
    clerk.will(clerk.folder / "a.pdf")
    clerk.click(clerk.editor.details.pdf)
    assert (clerk.folder / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_group_with_one_segment_is_one_row_and_times_name_their_zone(clerk):
    clerk.open(REFUSAL)
    rows = dict(tree_rows(clerk))
    assert [name[:3] for name in rows if name.startswith("SG")] == ["SG4"]
    assert rows["UNB Nutzdaten-Kopfsegment"].endswith("18.12.2026 09:00 CET")
    clerk.select("NAD+MS")
    clerk.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == "9900000000011"
    clerk.press("Ctrl+Shift+Down")
    assert clerk.text.index("NAD+MR") < clerk.text.index("NAD+MS")


def test_a_typed_date_counts_when_saving(clerk):
    path = clerk.open(REGISTRATION)
    clerk.select("DTM+92")
    clerk.press("Enter")
    clerk.type("1.7.2027 06:00")
    clerk.press("Ctrl+S")
    assert b"DTM+92:202707010400?+00:303'" in path.read_bytes()


@pytest.mark.parametrize(
    ("text", "count"), [("Umzug", 1), ("01.01.2027", 1), ("9900000000011", 2), ("Mond", 0)]
)
def test_search_finds_what_the_tree_shows_and_counts(clerk, text, count):
    clerk.open(REGISTRATION)
    clerk.press("Ctrl+F")
    clerk.type(text)
    clerk.qtbot.waitUntil(lambda: not clerk.window.search.is_counting)
    marked = [
        r
        for r in clerk.rows()
        if r.data(Qt.ItemDataRole.BackgroundRole) and not r.model().hasChildren(r)
    ]
    assert (len(marked), clerk.window.search.count.text()[:5]) == (count, f"{count} hit")
    clerk.press("Enter")
    assert clerk.window.search.count.text() == (f"{count} of {count}" if count else "0 hits")


def open_table(clerk, text):
    clerk.open(text)
    clerk.press("F9")
    pane = clerk.editor.sheet
    clerk.qtbot.waitUntil(lambda: pane.model.rowCount() > 0 and not pane.stepper.is_running)
    return pane


def test_a_range_of_cells_is_copied(clerk):
    pane = open_table(clerk, market.load_profile())
    clerk.click_row(pane.view, pane.model.index(0, MeterSheet.VALUE - 1))
    clerk.click_row(
        pane.view, pane.model.index(1, MeterSheet.VALUE), Qt.KeyboardModifier.ShiftModifier
    )
    clerk.press("Ctrl+C")
    values = [profiles.amount(n).replace(".", ",") for n in (3001, 3002)]
    assert QApplication.clipboard().text() == f"CEST\t{values[0]}\nCEST\t{values[1]}"
    QApplication.clipboard().clear()


def test_daily_and_monthly_sums(clerk):
    pane = open_table(clerk, market.load_profile(days=3))
    total = sum(Decimal(profiles.amount(n + 3001)) for n in range(292))
    for counts in (["96", "100", "96"], ["292"]):
        pane.step.setFocus()
        clerk.press("Down")
        clerk.qtbot.waitUntil(lambda: not pane.stepper.is_running)
        rows = range(pane.model.rowCount())
        assert [pane.model.index(row, 3).data() for row in rows] == counts
        assert sum(pane.model.cell(row, 1) for row in rows) == total


def test_gas_is_summed_by_gas_day(clerk):
    pane = open_table(
        clerk, (Path(__file__).parents[1] / "meaning/inputs/gas-day.edi").read_bytes()
    )
    assert "Gas day\nSum\nValues\n23.11.2026\n240 kWh\n24" in shown(clerk).browser.toPlainText()
    pane.step.setFocus()
    clerk.press("Down")
    clerk.qtbot.waitUntil(lambda: not pane.stepper.is_running)
    assert (pane.model.titles[0], pane.model.rowCount()) == ("Gas day", 1)


def test_a_table_has_amounts_before_qualifiers(clerk):
    titles = open_table(clerk, INVOICE).model.titles
    kinds = [title.partition(": ")[2] for title in titles]
    assert kinds[1:3] == ["Nummer (name)", "Menge"]
    assert kinds.index("Preis") < kinds.index("Steuerkategorie")


def test_the_list_of_findings(clerk):
    clerk.open(ORDERS)
    assert not clerk.editor.findings.isVisible()
    clerk.open(
        changed(ORDERS.replace("9900259000002", "9900259000003"), "203:20200101", "203:20200231"),
        "b",
    )
    model = clerk.editor.findings.model
    assert [model.finding(row).severity for row in range(model.rowCount())] == ["error", "warning"]
    assert model.index(1, 0).data().endswith("(2×)") and clerk.editor.findings.isVisible()


def test_a_missing_guide_is_said_once(clerk):
    clerk.open(market.invoices(3).replace("2.8e", "9.9"))
    assert clerk.editor.banner.isVisible() and not clerk.editor.findings.isVisible()


def test_twenty_tabs_with_long_names_stay_readable(clerk):
    for number in range(20):
        clerk.open(REFUSAL, f"UTILMD__9900000000011_9900000000003_20261218_REF{number}.txt")
    tabs = clerk.window.tabs
    assert tabs.tabText(7) == "UTILMD 55003 REF7"
    assert tabs.tabBar().tabRect(19).width() > tabs.fontMetrics().horizontalAdvance(
        tabs.tabText(19)
    )
    clerk.click(tabs.all_tabs)
    clerk.choose("_REF3.txt")
    assert tabs.currentIndex() == 3


def test_the_font_size(clerk):
    clerk.open(ORDERS)
    sizes = []
    for key in ("Ctrl++", "Ctrl+0", "Ctrl+-", "Ctrl+0"):
        clerk.press(key)
        sizes.append(clerk.editor.text.edit.font().pointSizeF())
    assert [size - sizes[1] for size in sizes] == [1, 0, -1, 0]


def test_the_palette_finds_an_action_in_a_submenu(clerk):
    def find(dialog):
        QTest.keyClicks(dialog.search, "syntax contrl")
        QTest.keyClick(dialog.search, Qt.Key.Key_Return)

    clerk.open(changed(ORDERS, "203:20200101", "203:20200231"))
    clerk.will(find)
    clerk.press("Ctrl+K")
    assert "UCS+4'" in clerk.text
