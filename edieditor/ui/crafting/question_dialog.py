"""Asks a decision tree's questions until it gives an answer code."""

from functools import partial

from PySide6.QtWidgets import QDialog, QWidget

from edieditor.guides.decision_trees import TREE_NAME, Branch, DecisionTree, Question
from edieditor.i18n import _
from edieditor.library.answer_codes import AnswerCodes
from edieditor.ui.widgets.controls import push_button
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import STRETCH, grow, hbox, vbox


class QuestionDialog(QDialog):
    def __init__(self, parent: QWidget, tree: DecisionTree, known: AnswerCodes) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Decision tree"))
        self._known, self._asked = known, [(tree, tree.first_question[0])]
        self.found: tuple[str, str] | None = None
        """The tree and the code. The code is empty if the tree ends without one."""
        self.heading, self.question = Label(bold=True, wrap=True), Label(wrap=True)
        self.back = push_button(_("Back"), self._go_back)
        self.answers = {
            answer: push_button(text, partial(self._answer, answer))
            for answer, text in ((True, _("&Yes")), (False, _("&No")), (None, _("Continue")))
        }
        cancel = push_button(_("Cancel"), self.reject)
        buttons = hbox(self.back, STRETCH, *self.answers.values(), cancel)
        self.setLayout(vbox(self.heading, grow(self.question), buttons))
        self.resize(640, 260)
        self._show()

    def _show(self) -> None:
        tree, question = self._asked[-1]
        step = _("step {number}").format(number=question.number)
        self.heading.setText(f"{tree.id} {tree.name} · {step}")
        self.question.setText(question.text)
        self.back.setEnabled(len(self._asked) > 1)
        for answer, button in self.answers.items():
            button.setVisible(any(branch.answer is answer for branch in question.branches))

    def _go_back(self) -> None:
        self._asked.pop()
        self._show()

    def _answer(self, answer: bool | None) -> None:
        tree, question = self._asked[-1]
        branch = next(b for b in question.branches if b.answer is answer)
        if following := self._following(tree, branch):
            self._asked.append(following)
            self._show()
        else:
            self.found = tree.id, branch.code
            self.accept()

    def _following(
        self, tree: DecisionTree, branch: Branch
    ) -> tuple[DecisionTree, Question] | None:
        """A tree may end by naming the one that comes next."""
        if branch.code:
            return None
        if branch.next in tree.questions:
            return tree, tree.questions[branch.next]
        named = TREE_NAME.search(branch.note)
        found = self._known.tree(named[0]) if named else None
        return (found[0], found[0].first_question[0]) if found and found[0].questions else None
