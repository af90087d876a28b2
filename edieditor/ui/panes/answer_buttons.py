"""Yes and No, beside a question in the list of findings."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QToolButton, QWidget

from edieditor.document.views.questions import OpenQuestion
from edieditor.i18n import _
from edieditor.ui.widgets.layouts import STRETCH, hbox


class AnswerButtons(QWidget):
    answered = Signal(object)
    """Carries True for Yes, False for No, and None if the answer is taken back."""

    def __init__(self, question: OpenQuestion) -> None:
        super().__init__()
        least = self.fontMetrics().horizontalAdvance("✔ " + _("No")) + 14
        self.buttons: dict[bool | None, QToolButton] = {}
        for answer, text in ((True, _("Yes")), (False, _("No")), (None, _("Take back"))):
            button = self.buttons[answer] = QToolButton(self)
            is_given = answer is not None and answer is question.answer
            button.setText(f"✔ {text}" if is_given else text)
            button.setCheckable(is_given)
            button.setChecked(is_given)
            button.setMinimumWidth(button.sizeHint().width() if answer is None else least)
            button.setAccessibleName(f"{text}: {question.text}")
            button.clicked.connect(partial(self._answer, None if is_given else answer))
        self.buttons[None].setHidden(question.answer is None)
        self.setLayout(hbox(*self.buttons.values(), STRETCH, margins=(2, 0, 0, 0), spacing=3))

    def _answer(self, answer: bool | None) -> None:
        self.answered.emit(answer)
