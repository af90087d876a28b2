"""Why a rule holds or not: its conditions, and the user's answers to the open ones."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QToolButton

from edieditor.ahb.reasons import Clause, Reason
from edieditor.i18n import _
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import STRETCH, panel, vbox


class ReasonView(QScrollArea):
    answered = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self._shown: object = None
        self.texts: list[str] = []
        self.buttons: dict[tuple[str, bool], QToolButton] = {}
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAccessibleName(_("Conditions"))

    def show_reason(self, title: str, reason: Reason | None, remark: str) -> None:
        if (title, reason, remark) == self._shown:
            return
        self._shown = title, reason, remark
        focused = next((key for key, button in self.buttons.items() if button.hasFocus()), None)
        self.texts, self.buttons = [], {}
        heading = self._label(title, bold=True)
        rule = self._label(f"{reason.code}  {reason.expression}".strip() if reason else remark)
        clauses = map(self._clause, reason.clauses if reason else ())
        page = panel(vbox(heading, rule, *clauses, STRETCH, spacing=5))
        # The button that was just clicked is on the old page, which must outlive its signal.
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(page)
        if focused in self.buttons:
            self.buttons[focused].setFocus()

    def _label(self, text: str, tone: str = "", *, bold: bool = False) -> Label:
        self.texts.append(text)
        return Label(text, tone=tone, wrap=True, bold=bold)

    def _clause(self, clause: Clause) -> QHBoxLayout:
        words = {True: "✔ " + _("true"), False: "✘ " + _("false"), None: "? " + _("undecided")}
        word = _("hint") if clause.is_hint else words[clause.truth]
        self.texts.append(word)
        state = Label(word, tone="info" if clause.truth is None and not clause.is_hint else "muted")
        state.setFixedWidth(self.fontMetrics().horizontalAdvance(max(words.values(), key=len)) + 4)
        row = QHBoxLayout()
        row.addWidget(state, 0, Qt.AlignmentFlag.AlignTop)
        condition = self._label(f"[{clause.key}] {clause.text}", "muted" if clause.is_hint else "")
        row.addWidget(condition, 1, Qt.AlignmentFlag.AlignTop)
        for truth, text in ((True, _("Yes")), (False, _("No"))) if clause.is_answerable else ():
            button = self.buttons[clause.key, truth] = QToolButton()
            button.setText(text)
            button.setCheckable(True)
            button.setChecked(clause.truth is truth)
            button.setToolTip(
                _(
                    "Your answer is kept in the list of market partners. Click again to take "
                    "it back."
                )
                if clause.is_remembered
                else _("Your answer holds for this message. Click again to take it back.")
            )
            button.setAccessibleName(f"{text}: {clause.text}")
            button.clicked.connect(partial(self._answer, clause, truth))
            row.addWidget(button, 0, Qt.AlignmentFlag.AlignTop)
        return row

    def _answer(self, clause: Clause, truth: bool) -> None:
        self.answered.emit(clause, None if clause.truth is truth else truth)
