"""Tree, text and findings: views of one document, with one selection and one history."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.samples import ORDERS, REQOTE, changed, findings, large_orders, without
from tests.window.clerk import menu_of

FAULTY = changed(without(ORDERS, "COM"), "203:20200101", "203:20200231", "696781", "696782")


def put_cursor(clerk, before, offset=0):
    edit = clerk.editor.text.edit
    clerk.select(before[:7])
    cursor = edit.textCursor()
    cursor.setPosition(edit.raw_text().index(before) + offset)
    clerk.click(edit.viewport(), edit.cursorRect(cursor).center())


def test_the_models_hold_what_qt_expects_and_what_the_file_says(clerk, qtmodeltester):
    clerk.open(FAULTY)
    clerk.select("DTM+203")
    for model in (
        clerk.editor.tree.nodes,
        clerk.editor.findings.model,
        clerk.field("Qualifier").box.codes,
    ):
        qtmodeltester.check(model)
    rows = [[index.siblingAtColumn(column).data() for column in range(3)] for index in clerk.rows()]
    assert ["SG5 Kontaktinformationen", "2", "Jörg Muster"] in rows
    assert ["COM Kommunikationsverbindung", "3", "missing – click to add"] in rows
    assert ["DTM verschobener Abmeldetermin", "1", "08.01.2020"] in rows
    assert [choice[0] for choice in clerk.field("Qualifier").box.codes.choices] == [
        "203",
        "137",
        "Z02",
        "273",
    ]
    assert len(clerk.findings()) == 3


@pytest.mark.parametrize("gap", ["\n", "\r\n", ""])
def test_typing_in_the_text_changes_that_segment_only(clerk, gap):
    text = ORDERS.replace("\n", gap).replace("Text1", "Te\xa0xt")
    clerk.open(text)
    put_cursor(clerk, "DTM+203:20200101", 12)
    clerk.type("9")
    assert clerk.text == text.replace("203:20200101", "203:202090101")
    assert clerk.field("Datum/Zeit").edit.severity == "error"
    assert clerk.editor.tree.currentIndex().data() == "DTM Ausführungsdatum"
    wave = QTextCharFormat.UnderlineStyle.WaveUnderline
    marks = clerk.editor.text.edit.extraSelections()
    assert [m.cursor.selectedText() for m in marks if m.format.underlineStyle() == wave] == [
        "202090101"
    ]
    clerk.press("Backspace")
    assert clerk.text == text


@pytest.mark.parametrize("gap", ["\n", "\r\n", ""])
def test_a_new_segment_is_typed_on_a_new_line(clerk, gap):
    clerk.open(without(ORDERS, "IMD++Z07").replace("\n", gap))
    put_cursor(clerk, "IMD++Z01")
    clerk.press("End", "Return")
    clerk.type("IMD++Z07'")
    assert clerk.text == ORDERS.replace("\n", gap)
    assert clerk.editor.text.edit.textCursor().block().text() == "IMD++Z07'"


@pytest.mark.parametrize("gap", ["\n", ""])
def test_a_terminator_can_be_removed_and_typed_again(clerk, gap):
    clerk.open(ORDERS.replace("\n", gap))
    put_cursor(clerk, "IMD++Z01")
    clerk.press("End", "Backspace")
    assert clerk.findings() == ["The terminator “'” is missing before IMD."]
    clerk.type("'")
    assert clerk.text == ORDERS.replace("\n", gap)


def test_the_una_is_edited_as_text(clerk):
    clerk.open(ORDERS)
    put_cursor(clerk, "UNA:+.", 5)
    clerk.press("Del")
    clerk.type(",")
    assert clerk.text == ORDERS.replace("UNA:+.", "UNA:+,")


def test_undo_goes_back_through_all_views(clerk):
    clerk.open(ORDERS)
    put_cursor(clerk, "BGM+Z10+MK", 8)
    clerk.type("AB")
    clerk.select("MOA+203")
    clerk.fill("Betrag", "12")
    clerk.select("PIA")
    clerk.press("Del")
    edited = clerk.text
    clerk.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert clerk.text == ORDERS and not clerk.window.action["undo"].isEnabled()
    assert clerk.editor.tree.currentIndex().data().startswith("BGM")
    clerk.press("Ctrl+Y", "Ctrl+Y", "Ctrl+Y")
    assert (
        clerk.text == edited == changed(without(ORDERS, "PIA"), "+MK", "+ABMK", "203:825", "203:12")
    )


def test_f8_goes_from_finding_to_finding(clerk):
    clerk.open(FAULTY)
    clerk.press("F8")
    assert clerk.field("Datum/Zeit").edit.hasFocus()
    clerk.press("F8")
    assert clerk.editor.tree.currentIndex() == clerk.ghosts()[0]
    clerk.press("F8")
    assert clerk.field("Meldepunkt").edit.hasFocus()
    clerk.press("F8")
    assert clerk.field("Datum/Zeit").edit.hasFocus()
    clerk.press("Shift+F8")
    assert clerk.field("Meldepunkt").edit.hasFocus()


def test_findings_are_filtered_and_clicked(clerk):
    clerk.open(FAULTY)
    pane = clerk.editor.findings
    clerk.click(pane.toggles["error"])
    assert len(clerk.findings()) == 1
    clerk.click_row(pane.view, pane.model.index(0, 1))
    assert clerk.editor.tree.currentIndex().data() == "LOC Meldepunkt"
    clerk.click(pane.toggles["error"])
    clerk.click(pane.filter)
    clerk.type("februar")
    assert len(clerk.findings()) == 1 and "February" in clerk.findings()[0]


def test_one_click_fixes_encoding_counter_and_reference(clerk):
    path = clerk.open(ORDERS.replace("UNT+53", "UNT+5").replace("UNZ+1+REF1", "UNZ+1+X").encode())
    pane = clerk.editor.findings
    for remaining in (2, 1, 0):
        clerk.click_row(pane.view, pane.model.index(0, 2))
        assert len(clerk.findings()) == remaining
    clerk.press("Ctrl+S")
    assert path.read_bytes() == ORDERS.encode("latin-1")


def test_the_insert_menu_offers_what_the_guide_allows(clerk):
    clerk.open(without(REQOTE, "DTM+76"))
    clerk.select("DTM+137")
    clerk.press("Ins")
    assert [a.text() for a in QApplication.activePopupWidget().actions() if a.text()] == [
        "DTM+76 (Datum zum geplanten Leistungsbeginn)",
        "Elsewhere in the message",
    ]
    clerk.choose("DTM+76")
    clerk.type("20111101")
    assert clerk.text == REQOTE


def test_cut_paste_duplicate_and_move_with_keys(clerk):
    clerk.open(ORDERS)
    clerk.select("CTA", up=1)
    clerk.press("Ctrl+X")
    assert clerk.text == without(ORDERS, "CTA", "COM")
    clerk.select("NAD+MS")
    clerk.press("Ctrl+V")
    assert clerk.text == ORDERS
    clerk.select("LIN", up=1)
    clerk.press("Ctrl+D")
    assert "LIN+2++" in clerk.text and clerk.findings() == []
    clerk.select("IMD++Z01")
    clerk.press("Ctrl+Shift+Down", "Ctrl+Shift+Down")
    assert "IMD++Z07'\nIMD++Z14+Z06'\nIMD++Z01'" in clerk.text
    clerk.select("IMD++Z07")
    clerk.select("IMD++Z01", modifier=Qt.KeyboardModifier.ShiftModifier)
    clerk.press("Del")
    assert "IMD" not in clerk.text and clerk.findings() == []


def test_counters_can_be_switched_off(clerk):
    clerk.open(ORDERS)
    clerk.choose("Message", "Keep counters")
    clerk.select("PIA")
    clerk.press("Del")
    assert [finding["rule"] for finding in findings(clerk.editor.document)] == ["wrong-count"]


@pytest.mark.parametrize("width", [1024, 1366])
def test_replacing_fits_a_german_window(clerk, width):
    clerk.open(ORDERS)
    clerk.choose("View", "Language", "Deutsch")
    clerk.qtbot.waitUntil(lambda: clerk.window.menuBar().actions()[0].text() == "&Datei")
    clerk.window.showNormal()
    clerk.window.resize(width, 700)
    clerk.settle()
    search, top = clerk.window.search, clerk.window.centralWidget().y()
    clerk.press("Ctrl+H")
    clerk.type("testort")
    clerk.settle()
    assert (search.needle.text(), search.replace_all.isVisible()) == ("testort", True)
    clerk.press("Esc")
    clerk.settle()
    assert (search.needle.isVisible(), clerk.window.centralWidget().y()) == (True, top)


def test_find_and_replace(clerk):
    clerk.open(ORDERS)
    clerk.press("Ctrl+H")
    clerk.type("testort")
    visited = []
    for _ in range(3):
        clerk.press("Return")
        visited.append(clerk.editor.presenter.selection.index)
    assert visited == [20, 22, 20]
    clerk.press("Tab")
    clerk.type("A+B")
    clerk.click(clerk.window.search.replace_one)
    assert (clerk.text.count("A?+B"), clerk.editor.presenter.selection.index) == (1, 22)
    clerk.click(clerk.window.search.replace_all)
    assert clerk.text == ORDERS.replace("Testort", "A?+B")
    clerk.press("F3")
    assert "not found" in clerk.status


def test_f6_reaches_every_pane(clerk):
    clerk.open(ORDERS.replace("203:20200101", "203:20200231"))
    editor, reached = clerk.editor, []
    for _ in range(4):
        clerk.press("F6")
        panes = (editor.tree, editor.details, editor.text, editor.findings)
        reached += [
            at for at, pane in enumerate(panes) if pane.isAncestorOf(QApplication.focusWidget())
        ]
    assert reached == [1, 2, 3, 0]


def test_a_hundred_thousand_segments_open_scroll_and_take_typing(clerk):
    text = large_orders(25_000).replace("MOA+203:20000.50", "MOA+203:20000,50")
    clerk.open(text)
    editor = clerk.editor
    assert len(clerk.findings()) == 1
    clerk.press("F8")
    clerk.type("7.5")
    assert clerk.findings() == [] and clerk.text == text.replace("20000,50", "7.5")
    assert "MOA+203:7.5'" in editor.text.edit.raw_text()
    clerk.click(editor.text.edit.viewport())
    clerk.press("Ctrl+End")
    assert editor.text.edit.raw_text().endswith("UNZ+1+REF1'\n")
    clerk.press(*["PgUp"] * 45)
    at = editor.presenter.selection.index
    assert at < len(editor.document.source) - 240
    assert editor.text.edit.textCursor().block().text() == editor.document.source.pieces[at].strip()
    # Neither the tree nor the text has laid out more than a sliver of the file.
    assert len(list(clerk.rows())) < 2000 and editor.text.edit.blockCount() < 500


def test_a_long_list_of_findings_follows_an_edit(clerk):
    clerk.open(large_orders(600).replace(".50'", ",50'"))
    model = clerk.editor.findings.model
    clerk.qtbot.waitUntil(lambda: model.rowCount() == 600)
    clerk.press("F8")
    clerk.type("7.5")
    clerk.press("F8")  # Before the list has caught up.
    assert model.rowCount() == 599
    clerk.type("8.5")
    clerk.qtbot.waitUntil(lambda: model.rowCount() == 598)
    assert re.findall(r"MOA\+203:(.*)'", clerk.text)[:3] == ["7.5", "8.5", "3,50"]


def test_a_long_check_can_be_stopped_and_says_so(clerk):
    clerk.open(large_orders(25_000))
    clerk.select("BGM")
    clerk.fill("Dokumentart", "7")
    header = clerk.editor.header
    clerk.click(header.pause)
    assert header.checked.text() == "check stopped, incomplete" and header.counts["ok"].isHidden()
    clerk.click(header.pause)
    clerk.qtbot.waitUntil(header.counts["ok"].isVisible, timeout=60_000)
    assert header.checked.text() == "checked: MIG"


@pytest.mark.parametrize("code", ["de", "en"])
def test_no_two_entries_of_a_menu_share_their_key(clerk, code):
    clerk.window.settings.language = code
    clerk.window._rebuild()
    for menu in clerk.window.menuBar().actions():
        texts = [action.text() for action in menu_of(menu).actions() if "&" in action.text()]
        keys = [text.partition("&")[2][0].lower() for text in texts]
        assert [text for text, key in zip(texts, keys, strict=True) if keys.count(key) > 1] == []


def test_a_key_reaches_all_views_at_once(clerk):
    clerk.open(ORDERS)
    clerk.select("DTM+203")
    row = clerk.editor.form.forms[0].rows[1, 2]
    clerk.click(row.edit)
    QTest.keyClick(row.edit, Qt.Key.Key_X)
    assert (row.edit.severity, len(clerk.findings())) == ("error", 1)
    assert "x:102" in clerk.editor.text.edit.raw_text()


def test_keys_in_quick_succession_in_two_views_lose_nothing(clerk):
    clerk.open(ORDERS)
    clerk.select("DTM+203")
    row, text = clerk.editor.form.forms[0].rows[1, 2], clerk.editor.text.edit
    clerk.click(row.edit)
    QTest.keyClicks(row.edit, "12")
    text.setFocus()
    text.moveCursor(QTextCursor.MoveOperation.StartOfLine)
    QTest.keyClicks(text, "XY")
    clerk.settle()
    assert re.search(r"\nXYDTM\+203:[0-9]{8}12:102'", clerk.text)
    assert text.raw_text() == clerk.text
    assert [f["tag"] for f in findings(clerk.text)] == ["XYDTM"] and len(clerk.findings()) == 1


def test_faults_are_underlined_wherever_the_text_is_scrolled_to(clerk):
    clerk.open(changed(large_orders(50), "MOA+203:40.50", "MOA+203:wrong"))
    pane = clerk.editor.text
    line = clerk.text.splitlines().index("MOA+203:wrong'")
    for _press in range(line // pane.bar.pageStep()):
        QTest.keyClick(pane.bar, Qt.Key.Key_PageDown)
    clerk.settle()
    marks = pane.edit.extraSelections()
    assert "wrong" in [mark.cursor.selectedText() for mark in marks]


def test_the_window_does_not_jump_when_a_key_mends_the_last_fault(clerk, qtbot):
    clerk.open(ORDERS)
    clerk.select("DTM+203")
    clerk.fill("Datum/Zeit", "20200101x")
    editor = clerk.editor
    assert editor.findings.isVisible()

    QTest.keyClick(clerk.field("Datum/Zeit").edit, Qt.Key.Key_Backspace)
    assert editor.findings.isVisible() and editor.findings.model.rowCount() == 0
    qtbot.waitUntil(editor.findings.isHidden)
