"""No edit is lost, no original is overwritten, and nothing is sent twice."""

import re

import pytest
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.ui.file_actions import DRAGGED_ATTACHMENT
from edieditor.ui.window import MainWindow
from tests.clearing.test_resending import names, orders, rejected
from tests.containers.test_containers import CMS, DATA, WRAPPERS
from tests.support import market
from tests.support.answers import UCI, UCM, aperak, contrl
from tests.support.mails import eml, msg
from tests.support.samples import ORDERS, findings, large_orders, without
from tests.window.test_clearing import BAD_DATE, REJECTION, show_place


def type_in_a_cell(clerk):
    path = clerk.open(market.load_profile())
    clerk.press("F9")
    pane = clerk.editor.sheet
    clerk.qtbot.waitUntil(lambda: pane.model.rowCount() > 0 and not pane.stepper.is_running)
    clerk.click_row(pane.view, pane.model.index(0, MeterSheet.VALUE))
    clerk.type("1.234,5")
    return path


def test_a_cell_that_is_being_typed_in_is_saved(clerk):
    path = type_in_a_cell(clerk)
    clerk.editor.presenter.resume()  # As a check that ends meanwhile does.
    clerk.press("Ctrl+S")
    assert b"QTY+220:1234.5'" in path.read_bytes()


@pytest.mark.parametrize("how", ["tab", "window"])
def test_closing_asks_about_a_cell_that_is_being_typed_in(clerk, how):
    path = type_in_a_cell(clerk)
    bar = clerk.window.tabs.tabBar()
    clerk.will("Save")
    clerk.click(
        bar.tabButton(0, bar.ButtonPosition.RightSide)
    ) if how == "tab" else clerk.window.close()
    assert b"QTY+220:1234.5'" in path.read_bytes()


def test_the_sent_file_is_not_overwritten(clerk):
    sent = clerk.open(BAD_DATE, "sent.edi")
    clerk.open(REJECTION)
    show_place(clerk)
    clerk.type("20200229")
    clerk.will("Save under another name…", sent, "Yes", "OK")
    clerk.press("Ctrl+S")
    clerk.will("Save corrected copy")
    clerk.press("Ctrl+S")
    assert clerk.told[0] == "sent.edi shows what was sent, and is not overwritten."
    assert sent.read_text("latin-1") == BAD_DATE
    assert b"20200229" in clerk.editor.document.path.read_bytes()


@pytest.mark.parametrize(
    ("choice", "kept"), [("Only what was rejected", ["2"]), ("Everything", ["1", "2"])]
)
def test_the_user_chooses_what_the_copy_holds(clerk, choice, kept):
    clerk.open(orders(1, 2), "sent.edi")
    clerk.open(aperak(*rejected(2)))
    pane = show_place(clerk)
    for _again_after_undo in range(2):
        clerk.will(choice)
        clerk.click(pane.save)
        text = clerk.editor.document.path.read_text("latin-1")
        assert (names(text), findings(text)) == (kept, [])
        clerk.press("Ctrl+Z")
    assert "rejected: 1. Not rejected: 1." in clerk.told[0]


def test_an_empty_segment_mends_nothing_and_the_copy_asks(clerk):
    clerk.open(without(ORDERS, "DTM+203"), "sent.edi")
    clerk.open(contrl(UCI + "4", UCM, "UCS+3+13"))
    pane = show_place(clerk)
    clerk.editor.document.splice(5, 5, "DTM+203::102'\n")
    assert pane.opinion.severity != "ok"
    clerk.will("Cancel")
    clerk.click(pane.save)
    assert clerk.told[0].startswith("The copy would still have errors: 1")
    assert list(clerk.folder.glob("ORDERS*")) == []
    clerk.editor.document.set_value(5, 1, 2, "20200101")
    assert pane.opinion.severity == "ok"
    clerk.press("Ctrl+Z", "Ctrl+Z")
    assert pane.opinion.severity != "ok"


def test_a_report_shows_what_was_sent_and_what_was_changed(clerk):
    clerk.open(BAD_DATE, "sent.edi")
    clerk.open(REJECTION)
    pane = show_place(clerk)
    clerk.type("20200229")
    for is_saved in (False, True):
        clerk.will(*(["Cancel"] if is_saved else []))
        clerk.click(pane.mail)
        sent, changed = QApplication.clipboard().text().split("Changed since it was sent")
        assert ("“20200231”" in sent, "We agree" in sent, "20200229" in sent) == (True, True, False)
        assert changed.count("” → “") == changed.count("“20200231” → “20200229”") == 1
        clerk.click(pane.save)
    assert "A corrected copy was saved before" in clerk.told[0]


def test_select_all_in_the_text_means_the_file(clerk):
    text = large_orders(300)
    clerk.open(text)
    clerk.click(clerk.editor.text.edit.viewport())
    clerk.press("Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text() == text
    clerk.press("Ctrl+Home", "Down", "Ctrl+Shift+End", "Ctrl+C")
    assert QApplication.clipboard().text() == text.partition("\n")[2]
    clerk.press("Ctrl+A", "Ctrl+X")
    assert (clerk.text, QApplication.clipboard().text()) == ("", text)
    clerk.press("Ctrl+V")
    assert clerk.text == text


def test_every_shortcut_runs_its_action(clerk, monkeypatch):
    clerk.open(ORDERS)
    clerk.select("DTM+203")
    ran, wanted = [], []
    monkeypatch.setattr(MainWindow, "_run", lambda _window, declared: ran.append(declared.id))
    for name, action in clerk.window.action.items():
        # Qt's tests cannot press the special keys that some keyboards have, such as Undo.
        for key in (
            k
            for k in action.shortcuts()
            if not re.fullmatch("[A-Z][a-z]{2,}(?<!Del)", k.toString())
        ):
            action.setEnabled(True)
            clerk.press(key.toString())
            wanted.append(name)
    assert (ran, len(wanted) > 30) == (wanted, True)


def test_tab_takes_the_highlighted_code(clerk):
    clerk.open(ORDERS)
    clerk.select("BGM")
    row = next(iter(clerk.editor.form.forms[0].rows.values()))
    clerk.fill(row.state.label, "Stamm")
    code = QApplication.activePopupWidget().currentIndex().data().split()[0]
    clerk.press("Tab")
    assert (f"BGM+{code}+" in clerk.text, row.editor.hasFocus()) == (True, False)


@pytest.mark.parametrize("name", ["gzip.eml", "forwarded.msg", "base64.txt", "quoted.txt"])
def test_a_dropped_mail_opens_and_saving_asks_for_a_name(clerk, name):
    path = clerk.write(WRAPPERS[name](DATA), name)
    clerk.drop(clerk.window, [path])
    clerk.wait_until_checked()
    clerk.will(path, "Yes", "OK", clerk.folder / "new.txt")
    clerk.press("Ctrl+S", "Ctrl+S")
    assert ((clerk.folder / "new.txt").read_bytes(), "never overwritten" in clerk.told[-1]) == (
        DATA,
        True,
    )


def test_mails_with_several_files_or_none_to_read(clerk):
    clerk.open(eml(("a.txt", DATA), ("b.txt", DATA)), "two.eml")
    assert [editor.name for editor in clerk.window.tabs.editors] == ["a.txt", "b.txt"]
    clerk.will("OK")
    clerk.window.tabs.open(clerk.write(msg(("smime.p7m", CMS)), "secret.msg"))
    assert "The mail is encrypted" in clerk.told[0]
    clerk.window.tabs.open(clerk.write(eml(*[(f"{n}.txt", DATA) for n in range(9)]), "many.eml"))
    page = clerk.window.tabs.currentWidget()
    clerk.qtbot.waitUntil(lambda: not page.is_reading, timeout=60_000)
    assert page.cases.model.rowCount() == 9


@pytest.mark.parametrize("form", ["text/plain", DRAGGED_ATTACHMENT])
def test_quoted_text_and_an_attachment_from_the_clipboard(clerk, form):
    data = QMimeData()
    data.setData(form, WRAPPERS["quoted.txt"](DATA) if form == "text/plain" else DATA)
    QApplication.clipboard().setMimeData(data)
    clerk.press("Ctrl+Shift+V")
    QApplication.clipboard().clear()
    assert clerk.text == ORDERS
