"""Making test messages, and reading meter values, in the window."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from edieditor import partners
from tests.support import profiles
from tests.support.samples import ORDERS, changed, findings, large_orders


def agree(dialog):
    QTest.mouseClick(
        dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), Qt.MouseButton.LeftButton
    )


def test_a_new_message_takes_the_values_that_are_typed(clerk):
    def fill(dialog):
        fields = dialog.values.fields
        QTest.keyClicks(dialog.search, "55001")
        clerk.qtbot.waitUntil(fields["customer"].isVisible, timeout=20_000)
        clerk.told.append((fields["price"].isVisible(), fields["city"].placeholderText()))
        QTest.keyClicks(fields["customer"], "Erika Probe")
        QTest.keyClicks(fields["start"], "31.02.2099")
        agree(dialog)
        clerk.told.append(dialog.notice.label.text())
        fields["start"].selectAll()
        QTest.keyClicks(fields["start"], "1.4.2099")
        agree(dialog)

    clerk.will(fill)
    clerk.press("Ctrl+N")
    assert clerk.told == [(False, "Musterstadt"), "Start: There is no date “31.02.2099”."]
    assert "+++Probe:Erika:" in clerk.text and "DTM+92:209903312200" in clerk.text


def test_a_new_message_is_picked_by_typing(clerk):
    def pick(dialog):
        QTest.keyClicks(dialog.focusWidget(), "17001")
        QTest.keyClick(dialog.sending, Qt.Key.Key_Down)
        QTest.keyClicks(dialog.receiving, "123")
        agree(dialog)
        clerk.told.append(dialog.notice.label.text())
        dialog.receiving.clearEditText()
        agree(dialog)

    partners.save({"9900259000002": partners.Partner("Netz AG")})
    clerk.will(pick)
    clerk.press("Ctrl+N")
    assert clerk.told == ["“123” is no MP-ID, which has 13 digits."]
    assert ("RFF+Z13:17001'\nNAD+MS+9900259000002" in clerk.text, clerk.findings()) == (True, [])
    clerk.select("NAD+MR")
    row = clerk.editor.form.forms[0].rows[2, 1]
    before = row.state.value
    assert row.reading.text() == "✎ made up"
    clerk.click(row.generate)
    assert (row.state.value != before, row.reading.text()) == (True, "")
    assert [f["rule"] for f in findings(clerk.editor.document)] == ["party-mismatch"]


def test_a_reply_with_its_answer_code(clerk):
    def pick(dialog):
        QTest.keyClicks(dialog.answer, "Z15")
        agree(dialog)

    clerk.open(ORDERS)
    clerk.will(pick)
    clerk.choose("Message", "business reply")
    assert ("AJT+Z15" in clerk.text, clerk.findings()) == (True, [])


def test_a_test_copy_and_its_anonymised_copy(clerk):
    def shift(dialog):
        QTest.keyClick(dialog.days, Qt.Key.Key_Up)
        agree(dialog)

    def read(dialog):
        clerk.told += [dialog.changes.topLevelItem(0).text(1)]
        agree(dialog)

    clerk.open(ORDERS)
    clerk.will(shift, read)
    clerk.press("Ctrl+T")
    clerk.choose("Message", "Anonymise", "This file")
    assert ("DTM+203:20200102" in clerk.text, "Muster" in clerk.text, clerk.told) == (
        True,
        False,
        ["Jörg Muster"],
    )
    assert clerk.window.tabs.editors[0].document.source.text() == ORDERS


def test_a_field_is_broken_from_the_menu(clerk):
    clerk.open(ORDERS)
    clerk.select("DTM+203")
    clerk.choose("Message", "Break this field", "bad date → CONTRL 12")
    assert ("DTM+203:20200231" in clerk.text, len(clerk.findings())) == (True, 1)


def test_placeholders_are_offered_filling_and_templates_are_kept(clerk):
    clerk.open(changed(ORDERS, "191203:1315", "{{date}}:{{time}}"))
    clerk.click(clerk.editor.banner.fill)
    assert (clerk.findings(), clerk.editor.banner.isHidden()) == ([], True)
    clerk.will(lambda dialog: dialog.accept())
    clerk.choose("File", "Templates", "Save this file")
    clerk.choose("File", "Templates", "a.edi", "New message")
    assert (len(clerk.window.tabs.editors), clerk.findings(), "REF1" in clerk.text) == (
        2,
        [],
        False,
    )


def test_a_damaged_template_is_kept_and_named(clerk, home):
    (home / "templates").mkdir(parents=True)
    (home / "templates" / "a.json").write_text("{broken")
    said = []
    clerk.will(lambda dialog: (said.append(dialog.text()), dialog.accept()))
    clerk.choose("File", "Templates", "Damaged")
    assert "a.json.damaged" in said[0]
    assert (home / "templates" / "a.json.damaged").read_text() == "{broken"


def table(clerk, content):
    clerk.open(content)
    clerk.press("F9")
    pane = clerk.editor.sheet
    clerk.qtbot.waitUntil(
        lambda: pane.model.rowCount() > 0 and not pane.stepper.is_running, timeout=20_000
    )
    clerk.settle()
    return pane


def test_a_meter_value_is_selected_edited_and_exported(clerk, qtmodeltester):
    day = profiles.message(profiles.midnight(2025, 1, 10), profiles.midnight(2025, 1, 11))
    pane = table(
        clerk,
        "UNA:+,? '"
        + profiles.interchange(day)
        .replace(".", ",")
        .replace("2,4c", "2.4c")
        .replace("1,29,0", "1.29.0"),
    )
    qtmodeltester.check(pane.model)
    viewport = pane.chart
    clerk.click(viewport, QPoint(viewport.width() // 2, 40))
    row = pane.view.currentIndex().row()
    assert (30 < row < 60, clerk.editor.presenter.selection.index) == (True, 15 + 3 * row)
    clerk.click_row(pane.view, pane.model.index(1, 3))
    clerk.type("5000.5")
    clerk.press("Return")
    assert (
        "QTY+220:5000,5'" in clerk.text
        and "Maximum: 5000.5 (10.01.2025 00:15)" in pane.figures.text()
    )
    clerk.will(clerk.folder / "values.csv")
    pane.export.menu().actions()[0].trigger()
    assert ";5000,5;" in (clerk.folder / "values.csv").read_text()


def test_the_table_of_positions_follows_the_message(clerk, qtmodeltester):
    pane = table(clerk, large_orders(5))
    qtmodeltester.check(pane.model)
    clerk.click_row(pane.view, pane.model.index(2, 4))
    assert clerk.editor.document.source.pieces[clerk.editor.presenter.selection.index].startswith(
        "RFF+Z09:G21"
    )
    document = clerk.editor.document
    document.splice(pane.model.sheet.rows[4].start, pane.model.sheet.rows[4].stop, "")
    clerk.qtbot.waitUntil(lambda: pane.model.rowCount() == 4)


def test_a_character_that_cannot_be_saved_is_an_error_to_the_break_menu(clerk):
    clerk.open(ORDERS)
    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "€")
    clerk.choose("Message", "Break this field")
    offered = [action.text() for action in QApplication.activePopupWidget().actions()]
    clerk.press("Esc", "Esc")
    assert offered == ["The file has an error already"]
