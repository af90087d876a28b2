"""From a folder to the reason for a rejection, its corrected copy, and replies."""

import openpyxl
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from edieditor import partners
from edieditor.clearing.cases import telling
from edieditor.library.library import Library
from edieditor.partners import Partner
from edieditor.ui.clearing import folder_model
from tests.meaning.test_summary import CURRENT, INVOICE, REFUSAL, REGISTRATION
from tests.support import decision_trees
from tests.support.replies import replied
from tests.support.samples import opened
from tests.window.test_overview import click_text, shown


def open_folder(clerk, **further_files):
    folder = clerk.folder / "post"
    folder.mkdir()
    for name, text in {
        "a": REGISTRATION,
        "b": REFUSAL,
        "c": INVOICE,
        "d": CURRENT["Lastgang"],
        **further_files,
    }.items():
        (folder / name).write_text(text, "latin-1")
    clerk.drop(clerk.window, [folder])
    page = clerk.window.tabs.currentWidget()
    clerk.qtbot.waitUntil(lambda: not page.is_reading, timeout=60_000)
    return page


def column(clerk, page, at):
    # The list is filtered in slices of time, so it may not be there at once.
    clerk.qtbot.waitUntil(lambda: not page.is_reading, timeout=60_000)
    model = page.cases.model
    return [model.index(row, at).data() for row in range(model.rowCount())]


def double_click(clerk, view, row=0):
    index = view.model().index(row, 0)
    clerk.click_row(view, index)
    QTest.mouseDClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center()
    )
    clerk.settle()


def wait_for_rejection(clerk):
    """Two files are opened and checked, for which a busy machine needs more than the usual 5 s."""
    clerk.qtbot.waitUntil(
        lambda: bool(clerk.editor and clerk.editor.rejection and clerk.editor.rejection.locations),
        timeout=60_000,
    )


def agree(dialog):
    QTest.mouseClick(
        dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), Qt.MouseButton.LeftButton
    )


def test_from_a_folder_to_the_reason_and_the_corrected_copy(clerk, qtmodeltester):
    decision_trees.install()
    clerk.window.tabs.use_library(Library())
    page = open_folder(clerk)
    qtmodeltester.check(page.cases.model)
    clerk.click(page.cases.filters["rejected"])
    assert column(clerk, page, telling.REASON) == ["Zu spät gemeldet (A07:E_0622)"]
    assert page.cases.details.history.topLevelItemCount() == 2
    assert "own time" in page.cases.details.deadlines.text()
    double_click(clerk, page.cases.view)
    wait_for_rejection(clerk)
    pane, said = clerk.editor.rejection, []
    clerk.will(lambda dialog: (said.append(dialog.page.toPlainText()), dialog.reject()))
    clerk.click(pane.why)
    assert "Kam die Anmeldung rechtzeitig?" in said[0] and "↓ no" in said[0]
    click_text(clerk, "01.01.2027")
    clerk.type("01.02.2027")
    clerk.click(pane.save)
    assert b"DTM+92:202701312300" in clerk.editor.document.path.read_bytes()
    clerk.qtbot.waitUntil(
        lambda: page.cases.filters["rejected"].text() == "Rejected (0)", timeout=60_000
    )
    assert page.cases.filters[""].text() == "All (3)"


def test_search_reasons_menu_and_export(clerk):
    page = open_folder(clerk)
    clerk.click(page.search)
    clerk.type("Ablehnung")
    assert column(clerk, page, telling.NUMBER) == ["V-4711"]
    view = page.cases.view.viewport()
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(9, 9), QPoint(9, 9))
    )
    clerk.choose("All cases of 51238696781")
    assert len(column(clerk, page, telling.NUMBER)) == 3
    clerk.will(clerk.folder / "a.xlsx")
    clerk.click(page.export)
    head, *rows = openpyxl.load_workbook(clerk.folder / "a.xlsx").active.values
    assert (head[0], len(rows), rows[0][telling.SENT].year) == ("State", 3, 2026)
    clerk.click(page.bar, page.bar.tabRect(1).center())
    assert [page.reasons.index(0, at).data()[:13] for at in range(3)] == [
        "1",
        "9900000000011",
        "Required noti",
    ]
    double_click(clerk, page.reason_view)
    assert (page.cases.isVisible(), column(clerk, page, telling.STATE)) == (True, ["rejected"])


def test_the_reasons_keep_the_chosen_order_when_they_are_counted_again(clerk):
    other = REFUSAL.replace("V-471", "V-481").replace("NB261", "NB262").replace("A07:", "A01:")
    page = open_folder(clerk, e=other)
    clerk.click(page.bar, page.bar.tabRect(1).center())
    header = page.reason_view.horizontalHeader()

    def reasons():
        return [page.reasons.index(row, 2).data() for row in range(page.reasons.rowCount())]

    for is_descending in (False, True):
        clerk.click(header.viewport(), QPoint(header.sectionPosition(2) + 20, 5))
        clerk.click(page.search)
        clerk.type(" ")
        assert len(reasons()) == 2
        assert reasons() == sorted(reasons(), reverse=is_descending)


def test_the_files_are_sorted_by_the_names_of_their_partners(clerk):
    partners.save({"9900000000003": Partner(name="Zeta"), "9900000000011": Partner(name="alpha")})
    page = open_folder(clerk)
    clerk.click(page.bar, page.bar.tabRect(2).center())
    header = page.view.horizontalHeader()
    for at in (folder_model.SENDER, folder_model.RECIPIENT):
        clerk.click(header.viewport(), QPoint(header.sectionPosition(at) + 20, 5))
        names = [
            page.model.index(row, at).data().split()[0] for row in range(len(page.model.shown))
        ]
        assert "alpha" in names and names[-1] == "Zeta"
        assert names == sorted(names, key=str.casefold)


def test_without_the_trees_their_download_is_offered(clerk):
    clerk.open(REFUSAL.replace("A07:E_0622", "A01:E_0003"))
    clerk.will("Cancel")
    click_text(clerk, "Why?")
    assert "BDEW's decision trees explain A01 of E_0003" in clerk.told[0]


def test_a_code_shows_its_meaning_in_tree_and_form(clerk):
    clerk.open(REFUSAL)
    clerk.select("STS+E01")
    assert clerk.editor.tree.currentIndex().siblingAtColumn(2).data().startswith("A07 Required")
    state = clerk.editor.form.forms[0].rows[3, 1].state
    assert state.meaning.startswith("Required notice") and len(state.codes) > 5


def test_a_refused_position_gets_the_cursor(clerk):
    clerk.open(INVOICE, "invoice")
    refusal = replied(opened(INVOICE), "33004").source.text().replace("DLI+1+1", "DLI+1+2")
    clerk.open(refusal)
    click_text(clerk, "Open")
    wait_for_rejection(clerk)
    assert clerk.editor.document.source.pieces[clerk.editor.presenter.selection.index].startswith(
        "LIN+2"
    )


def test_the_questions_of_the_tree_give_the_reply(clerk):
    def answer(questions):
        for choice in (True, False):
            QTest.mouseClick(questions.answers[choice], Qt.MouseButton.LeftButton)

    def ask(dialog):
        def go_through():
            QTest.mouseClick(dialog.questions, Qt.MouseButton.LeftButton)
            agree(dialog)

        # A second dialog is answered only once this function has returned.
        dialog.setProperty("waited for", True)
        clerk.will(answer)
        QTimer.singleShot(0, go_through)

    decision_trees.install()
    clerk.window.tabs.use_library(Library())
    clerk.open(REGISTRATION)
    clerk.will(ask)
    clerk.press("Ctrl+B")
    assert "✖ Rejected: Unbekannter Ort" in shown(clerk).browser.toPlainText()


def test_the_reason_says_that_it_is_the_programs_summary(clerk):
    page = open_folder(clerk)
    clerk.click(page.cases.filters["rejected"])
    double_click(clerk, page.cases.view)
    wait_for_rejection(clerk)
    note = clerk.editor.rejection.note
    assert note.isVisible() and "This program's summary" in note.text() and "4.3" in note.text()
