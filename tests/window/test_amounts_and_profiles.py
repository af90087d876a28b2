"""A clerk edits positions and load profiles."""

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QApplication

from edieditor.locations import resource
from tests.document.test_following_amounts import AS_BILLED, INVOICE, WITH_3500_KWH, amounts
from tests.document.test_load_profile import DAY, quantities
from tests.support.samples import changed


def table(clerk):
    pane = clerk.editor.sheet
    if not pane.isVisible():
        clerk.click(clerk.editor.header.table)
    clerk.qtbot.waitUntil(lambda: not pane.stepper.is_running and pane.model.rowCount() > 0)
    return pane


def click_cell(clerk, row, title):
    pane = table(clerk)
    column = next(at for at, name in enumerate(pane.model.titles) if title in name)
    clerk.click_row(pane.view, pane.model.index(row, column))


def test_positions_are_edited_in_the_table_and_the_amounts_follow_once_switched_on(clerk):
    clerk.open(INVOICE)
    assert not clerk.window.action["keep-amounts"].isChecked()
    clerk.choose("Message", "Keep amounts right")
    click_cell(clerk, 1, "energetische Mengenangaben: Menge")
    clerk.type("3500")
    clerk.press("Return")
    assert amounts(clerk.text) == WITH_3500_KWH
    clerk.press("Ctrl+Z")
    assert clerk.text == INVOICE
    click_cell(clerk, 1, "energetische Mengenangaben: Menge")
    clerk.press("Ctrl+D")
    assert "LIN+3++1-02-0-002" in clerk.text
    assert "77:726.61" in amounts(clerk.text)
    clerk.click(table(clerk).tools.for_groups[1])
    assert (amounts(clerk.text), clerk.findings()) == (AS_BILLED, [])


def test_one_step_mends_a_changed_quantity(clerk):
    clerk.open(changed(INVOICE, "QTY+47:3200", "QTY+47:3500"))
    clerk.press("F8", "Ctrl+.")
    assert amounts(clerk.text) == WITH_3500_KWH
    clerk.press("Ctrl+Z")
    clerk.choose("Message", "Recalculate amounts")
    assert (amounts(clerk.text), clerk.status) == (WITH_3500_KWH, "Amounts changed: 5")


def test_a_price_with_a_german_comma_gets_the_files_mark(clerk):
    clerk.open(INVOICE)
    clerk.select("PRI+CAL:0.084")
    price = next(row for row in clerk.editor.form.forms[0].rows.values() if row.state.decimal_mark)
    clerk.fill(price.state.label, "0,081")
    clerk.press("Tab")
    assert "PRI+CAL:0.081'" in clerk.text


def test_a_form_keeps_no_field_of_the_segment_that_it_showed_before(clerk):
    clerk.open(resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_bytes())
    clerk.select("DTM+92")
    own_fields = set(clerk.editor.form.forms[0].rows)
    clerk.click(clerk.editor.form.forms[0].rows[1, 2].edit)
    clerk.press("Backspace")
    clerk.select("NAD+Z09")
    clerk.click(clerk.editor.form.forms[0].rows[4, 2].edit)
    clerk.type("x")
    clerk.press("Ctrl+Z", "Ctrl+Z")
    assert clerk.editor.document.source.tag(clerk.editor.form.forms[0].index) == "DTM"
    assert set(clerk.editor.form.forms[0].rows) == own_fields


def test_a_column_from_excel_is_pasted_into_the_table_of_values(clerk):
    clerk.open(DAY)
    click_cell(clerk, 0, "Value")
    QApplication.clipboard().setText("kWh\r\n" + "0,25\r\n" * 96)
    clerk.press("Ctrl+V")
    assert quantities(clerk.editor.document) == ["0.25"] * 96
    QApplication.clipboard().setText("0,5\r\n" * 90)
    clerk.will("OK")
    clerk.press("Ctrl+V")
    assert "96 values are needed, but the column has 90" in clerk.told[-1]
    QApplication.clipboard().setText("7")
    click_cell(clerk, 2, "Value")
    clerk.press("Ctrl+V")
    assert quantities(clerk.editor.document)[:4] == ["0.25", "0.25", "7", "0.25"]


def test_a_month_is_filled_with_a_curve(clerk):
    def fill_in(dialog):
        dialog.month.setDate(QDate(2026, 10, 1))
        dialog.consumption.selectAll()
        clerk.qtbot.keyClicks(dialog.consumption, "250,5")
        clerk.click(dialog.ok)

    clerk.open(DAY)
    clerk.will(fill_in)
    clerk.click(table(clerk).tools.for_values[1])
    clerk.wait_until_checked()
    assert "Values: 2,980 · Sum: 250.5" in table(clerk).figures.text()
    assert clerk.findings() == []
