"""Choosing the answer code of a reply."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

INPUTS = Path(__file__).parents[1] / "answer_codes" / "inputs"


def refuse_a_position(clerk, pick):
    def choose(dialog):
        for _step in range(2):
            QTest.keyClick(dialog.use_case, Qt.Key.Key_Down)
        pick(dialog)
        QTest.mouseClick(dialog.ok, Qt.MouseButton.LeftButton)

    clerk.open((INPUTS / "grid-invoice.edi").read_bytes())
    clerk.will(choose)
    clerk.choose("Message", "business reply")


def test_a_code_is_found_by_a_word_of_its_meaning(clerk):
    def pick(dialog):
        clerk.told.append(dialog.origin.text())
        dialog.answer.setFocus()
        dialog.answer.lineEdit().selectAll()
        QTest.keyClicks(dialog.answer, "differs from the price list")
        popup = dialog.answer.completer().popup()
        QTest.keyClick(popup, Qt.Key.Key_Down)
        QTest.keyClick(popup, Qt.Key.Key_Return)

    refuse_a_position(clerk, pick)
    assert "AJT+A35+E_0406'" in clerk.text
    assert clerk.told == ["This program's summary of BDEW's decision trees, edition 4.3"]


def test_another_tree_of_the_use_case_can_be_chosen(clerk):
    def pick(dialog):
        clerk.told.append(dialog.tree.currentText())
        QTest.keyClicks(dialog.tree, "E_0407")

    refuse_a_position(clerk, pick)
    assert (clerk.told, "+E_0407'" in clerk.text) == (["E_0406"], True)
