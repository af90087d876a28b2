"""The main job, and the forms."""

import sys

from PySide6.QtCore import QDate, Qt, QTime
from PySide6.QtWidgets import QApplication, QLabel

from tests.support.samples import DAILY, ORDERS, changed, findings, without


def redness(widget):
    colour = widget.grab().toImage().pixelColor(widget.width() - 12, widget.height() // 2)
    return colour.red() - colour.blue()


def test_the_main_job(clerk):
    path = clerk.write(ORDERS)
    clerk.will(path)
    clerk.press("Ctrl+O")
    assert "ORDERS 1.1j · 17001 Bestellung Geräteübernahme" in clerk.editor.header.identity.text()

    clerk.select("IMD++Z01")
    clerk.pick("Produkt/Leistung", "Z03")
    assert (
        clerk.field("Produkt/Leistung").edit.text(),
        clerk.field("Produkt/Leistung").edit.meaning,
    ) == ("Z03", "ohne Abo")

    clerk.select("DTM+203")
    date = clerk.field("Datum/Zeit")
    assert redness(date.edit) == 0
    clerk.fill("Datum/Zeit", "20200231")
    assert redness(date.edit) > 10
    assert date.notice.isVisible() and "no 31 February" in date.notice.label.text()
    assert clerk.editor.header.counts["error"].label.text() == "1 error"
    assert len(clerk.findings()) == 1 and clerk.window.tabs.tabText(0).endswith("•")

    clerk.press("Backspace", "Backspace")
    clerk.type("29")
    assert (redness(date.edit), date.notice.isVisible(), clerk.findings()) == (0, False, [])
    assert date.reading.text() == "29.02.2020"

    clerk.press("Ctrl+S")
    expected = ORDERS.replace("IMD++Z01", "IMD++Z03").replace("203:20200101", "203:20200229")
    assert path.read_bytes() == expected.encode("latin-1")
    assert clerk.window.tabs.tabText(0) == "a.edi"


def test_the_cursor_stays_while_typing_and_release_characters_are_written_for_the_user(clerk):
    clerk.open(ORDERS)
    clerk.select("CTA")
    clerk.click(clerk.field("Name").edit)
    clerk.press("Home", "Right")
    clerk.type("+:'?")
    assert clerk.field("Name").edit.text() == "J+:'?örg Muster"
    assert "CTA+IC+:J?+?:?'??örg Muster'" in clerk.editor.text.edit.raw_text()
    clerk.press("Ctrl+Z")
    assert (clerk.text, clerk.field("Name").edit.text()) == (ORDERS, "Jörg Muster")
    clerk.press("Ctrl+Y")
    assert clerk.field("Name").edit.text() == "J+:'?örg Muster"


def test_a_dropdown_is_searched_by_meaning_and_takes_any_code(clerk):
    clerk.open(ORDERS)
    clerk.select("RFF+Z13")
    clerk.fill("Prüfidentifikator", "brennwert")
    assert clerk.field("Prüfidentifikator").box.search.completionCount() == 1
    clerk.press("Return")
    assert "RFF+Z13:17103'" in clerk.text
    clerk.fill("Prüfidentifikator", "17999")
    clerk.press("Tab")
    field = clerk.field("Prüfidentifikator")
    assert (field.edit.text(), field.edit.severity) == ("17999", "error")
    assert "RFF+Z13:17999'" in clerk.text


def test_passing_through_a_form_changes_nothing(clerk):
    text = changed(ORDERS, "BGM+Z10", "BGM+z10", "NAD+MS", "NAD+ms")
    clerk.open(text)
    for start in ("BGM", "NAD+ms"):
        clerk.select(start)
        clerk.press("Return", "Return", *["Tab"] * 4)
    assert not clerk.editor.document.history.done


def test_typing_a_qualifier_turns_the_form_into_that_variant(clerk):
    clerk.open(without(ORDERS, "NAD+Z03"))
    clerk.select("NAD+Z07", up=1)
    clerk.fill("Rolle", "Z03")
    assert clerk.editor.form.forms[0].title.text() == "NAD Messlokationsanschrift"
    assert clerk.field("Rolle").box.hasFocus()
    assert clerk.field("Ort").edit.severity == "error"
    clerk.pick("Rolle", "Z07")
    assert findings(clerk.editor.document) == []


def test_a_group_shows_its_forms_together_in_tab_order(clerk):
    clerk.open(ORDERS)
    clerk.select("NAD+MS", up=1)
    assert [form.title.text()[:3] for form in clerk.editor.form.forms] == [
        "NAD",
        "CTA",
        "COM",
        "COM",
    ]
    clerk.fill("Nummer/Adresse", "040", form=2)
    clerk.press("Tab", "Tab")
    clerk.type("a@b.de")
    assert "COM+040:TE'\nCOM+a@b.de:EM'" in clerk.text
    assert len(clerk.editor.form.forms) == 4


def test_unused_fields_are_folded_unless_they_hold_a_value(clerk):
    clerk.open(changed(ORDERS, "FTX+ACB++", "FTX+ACB+X+"))
    clerk.select("FTX+ACB")
    form = clerk.editor.form.forms[0]
    assert ((2, 1) in form.rows, (3, 1) in form.rows) == (True, False)
    assert [row.label.text() for _, row in sorted(form.rows.items())][:4] == [
        "Qualifier *",
        "Textfunktion",
        "Text *",
        "Text 2",
    ]
    clerk.fill("Textfunktion", "")
    assert clerk.field("Textfunktion").edit.hasFocus() and clerk.findings() == []
    clerk.click(form.fold)
    assert form.rows[3, 1].edit.isVisible()


def test_the_date_picker_takes_german_time_and_writes_utc(clerk):
    clerk.open(changed(DAILY, "200804010000?+02", "200803312200?+00"))
    clerk.select("DTM+163")
    date = clerk.field("Datum/Zeit")
    assert date.reading.text() == "01.04.2008 00:00 CEST (31.03.2008 22:00 UTC)"
    clerk.click(date.calendar)
    picker = QApplication.activePopupWidget()
    assert (picker.calendar.selectedDate(), picker.time.time()) == (QDate(2008, 4, 1), QTime(0, 0))
    clerk.qtbot.keyClick(picker.calendar.focusProxy(), Qt.Key.Key_PageUp)
    clerk.click(picker.apply)
    assert "DTM+163:200802292300?+00:303'" in clerk.text


def test_a_ghost_row_fills_in_with_one_click(clerk):
    text = without(ORDERS, "RFF+Z13")
    clerk.open(text)
    [ghost] = clerk.ghosts()
    clerk.click_row(clerk.editor.tree, ghost)
    clerk.type("17001")
    assert (clerk.text, clerk.ghosts()) == (ORDERS, [])


def test_markup_in_a_value_stays_text(clerk):
    markup = "<b>x</b><img src=y>&amp;"
    text = changed(ORDERS, "203:20200101", f"203:{markup}", "REF1", "<i>1</i>")
    if sys.platform == "win32":  # No file has such a name there, but an attachment may.
        clerk.window.tabs.open_bytes(text.encode("latin-1"), "<b>&x.edi", None)
        clerk.wait_until_checked()
    else:
        clerk.open(text, "<b>&x.edi")
    clerk.select("DTM+203")
    showing = [label for label in clerk.window.findChildren(QLabel) if "<" in label.text()]
    assert showing and all(label.textFormat() == Qt.TextFormat.PlainText for label in showing)
    row = next(at for at, text in enumerate(clerk.findings()) if "<b>" in text)
    tips = [
        clerk.editor.tree.currentIndex().data(Qt.ItemDataRole.ToolTipRole),
        clerk.editor.findings.model.index(row, 1).data(Qt.ItemDataRole.ToolTipRole),
        clerk.window.tabs.tabToolTip(0),
    ]
    assert all("&lt;b&gt;" in tip and "<b>" not in tip for tip in tips)
    assert clerk.window.tabs.tabText(0) == "<b>&&x.edi"


def test_every_field_has_an_accessible_name_and_tells_its_finding(clerk):
    clerk.open(changed(ORDERS, "Testort", "x" * 40))
    clerk.select("NAD+DP")
    assert all(row.editor.accessibleName() for row in clerk.editor.form.forms[0].rows.values())
    assert "Error: " in clerk.field("Ort").editor.accessibleDescription()
    assert (
        clerk.editor.tree.currentIndex()
        .data(Qt.ItemDataRole.AccessibleTextRole)
        .startswith("Error: NAD")
    )
