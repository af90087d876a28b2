"""Wherever an answer code's meaning is the program's summary, the window says so."""

from PySide6.QtCore import Qt

from edieditor.clearing.cases import telling
from edieditor.library.library import Library
from tests.meaning.test_summary import REFUSAL
from tests.support import decision_trees, rejections
from tests.window.test_overview import shown
from tests.window.test_work_list import column, open_folder

NOTE = "summary of BDEW"
TOOLTIP = Qt.ItemDataRole.ToolTipRole


def test_the_bar_and_the_overview_name_the_edition(clerk):
    clerk.open(REFUSAL)
    note = clerk.editor.answer_bar.note
    assert note.isVisible() and NOTE in note.text() and "edition 4.3" in note.text()
    assert note.text() in shown(clerk).browser.toPlainText()


def test_a_row_of_the_tree_names_the_edition(clerk):
    clerk.open(REFUSAL)
    clerk.select("STS+E01")
    assert NOTE in clerk.editor.tree.currentIndex().data(TOOLTIP)


def test_the_list_of_transactions_names_the_edition(clerk):
    _request, answer = rejections.by_business_answer(2, is_long=True)
    clerk.open(answer)
    model = shown(clerk).model
    assert NOTE in model.index(0, model.keys.index("outcome")).data(TOOLTIP)


def test_the_wording_of_an_import_is_no_summary(clerk):
    decision_trees.install()
    clerk.window.tabs.use_library(Library())
    clerk.open(REFUSAL)
    assert not clerk.editor.answer_bar.note.isVisible()
    assert NOTE not in shown(clerk).browser.toPlainText()


def test_the_work_list_names_the_edition(clerk):
    page = open_folder(clerk)
    clerk.click(page.cases.filters["rejected"])
    assert "A07" in column(clerk, page, telling.REASON)[0]
    reason = page.cases.model.index(0, telling.REASON)
    assert NOTE in reason.data(TOOLTIP)
    clerk.click_row(page.cases.view, reason)
    note = page.cases.details.reason_note
    assert note.isVisible() and "edition 4.3" in note.text()
    clerk.click(page.bar, page.bar.tabRect(1).center())
    assert NOTE in page.reasons.index(0, 2).data(TOOLTIP)
