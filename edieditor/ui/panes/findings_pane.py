"""The list of findings, with its filter, its fixes and the questions on open rules."""

from bisect import bisect_left, bisect_right
from collections.abc import Generator
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QHeaderView, QToolButton, QTreeView, QWidget

from edieditor import limits
from edieditor.document.checking.findings import count, tally_of
from edieditor.document.editing.fixing import fix_label
from edieditor.document.views.questions import OpenQuestion, questions
from edieditor.document.views.wording import amount
from edieditor.i18n import _, counted, ngettext
from edieditor.rules.fault import SEVERITIES
from edieditor.steps import completed
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.panes.answer_buttons import AnswerButtons
from edieditor.ui.panes.findings_model import FILE, FIX, MESSAGE, WHERE, FindingsModel
from edieditor.ui.panes.header import current_message
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import ElidedLabel, Label, search_line
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox, vbox

_AT_ONCE = 200
"""With more findings than this, the list waits for a pause in the typing."""
_LINGER_MILLISECONDS = 1000
"""An emptied list stays so long. Else the window would jump with each key that mends or spoils."""


class FindingsPane(QWidget):
    fix_chosen = Signal(object)
    jumped = Signal()

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self.model = FindingsModel(presenter, self)
        self._questions: list[OpenQuestion] = []
        self._asked: tuple[object, object] = None, None
        """The message that the questions are about, and its verdict."""
        self._later = QTimer(self, singleShot=True, interval=300)
        self._later.timeout.connect(self.refresh)
        self._hide_later = QTimer(self, singleShot=True, interval=_LINGER_MILLISECONDS)
        self._hide_later.timeout.connect(self.hide)
        self._stepper = Stepper(self)
        self._is_cut = False
        self.view = QTreeView()
        self._set_up_view()
        self.filter = search_line(_("Filter findings"))
        self.filter.setMaximumWidth(240)
        self.filter.textChanged.connect(self._on_change)
        self.remark = ElidedLabel(tone="muted")

        self.toggles = {severity: self._toggle(severity) for severity in SEVERITIES}
        self.question_toggle = self._toggle("question")
        title, toggles = Label(_("Findings"), bold=True), self.toggles.values()
        bar = hbox(title, *toggles, self.question_toggle, grow(self.remark), self.filter)
        self.setLayout(vbox(bar, self.view, margins=NO_MARGINS, spacing=3))
        self.setFocusProxy(self.view)
        presenter.changed.connect(self._on_change)
        presenter.selected.connect(self._follow)
        self.model.modelReset.connect(self._add_answer_buttons)
        self.refresh()

    def _set_up_view(self) -> None:
        view, width = self.view, self.fontMetrics().averageCharWidth()
        view.setModel(self.model)
        view.setAccessibleName(_("Findings"))
        view.setRootIsDecorated(False)
        view.setUniformRowHeights(True)
        view.setAllColumnsShowFocus(True)
        view.setHeaderHidden(True)
        view.header().setStretchLastSection(False)
        view.header().setSectionResizeMode(MESSAGE, QHeaderView.ResizeMode.Stretch)
        view.header().resizeSection(WHERE, 33 * width)
        view.header().resizeSection(FIX, 37 * width)
        view.clicked.connect(self._on_click)
        view.activated.connect(lambda index: self._jump(index.row()))
        view.selectionModel().currentRowChanged.connect(self._on_current)

    def _toggle(self, icon: str) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setCheckable(True)
        button.setChecked(True)
        button.setIcon(theme.icon(icon))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setToolTip(_("Show or hide these findings"))
        button.toggled.connect(self.refresh)
        return button

    def _is_short(self) -> bool:
        total = self._presenter.analysis.total
        return max(sum(count(total, s) for s in SEVERITIES), len(self.model.keys)) <= _AT_ONCE

    def _on_change(self) -> None:
        self._stepper.stop()
        if self._is_short():
            self.refresh()
        else:
            self.model.forget()
            self._later.start()

    def _follow(self) -> None:
        """The questions are those of the selected message."""
        before = self._questions
        self._find_questions()
        if self._questions != before:
            self._on_change()

    def _find_questions(self) -> None:
        message = current_message(self._presenter)
        if message is None or message.job:
            # While its check runs again, a message keeps its questions.
            self._questions = self._questions if message is self._asked[0] else []
        elif message is not self._asked[0] or message.verdict is not self._asked[1]:
            self._questions, self._asked = questions(message), (message, message.verdict)

    def _add_answer_buttons(self) -> None:
        for row, question in enumerate(self.model.questions, len(self.model.keys)):
            buttons = AnswerButtons(question)
            buttons.answered.connect(partial(self._answer, question))
            self.view.setIndexWidget(self.model.index(row, FIX), buttons)

    def _answer(self, question: OpenQuestion, answer: bool | None) -> None:
        self.view.setFocus()  # The button that has it is about to be replaced.
        if message := current_message(self._presenter):
            self._presenter.answer(message, question.truths_for(answer))

    def refresh(self) -> None:
        self._refresh(at_once=self._is_short())

    def _refresh(self, *, at_once: bool) -> None:
        self._later.stop()
        self._stepper.stop()
        (completed if at_once else self._stepper.start)(self._refreshing())

    def _refreshing(self) -> Generator[None, None, None]:
        total, scrolled = self._presenter.analysis.total, self.view.verticalScrollBar().value()
        shown = [severity for severity, button in self.toggles.items() if button.isChecked()]
        self._find_questions()
        asked = self._questions if self.question_toggle.isChecked() else []
        for _step in self.model.refreshing(shown, self.filter.text(), asked):
            yield None
            scrolled = self.view.verticalScrollBar().value()
        self.view.verticalScrollBar().setValue(scrolled)
        counts = {severity: self.model.count_of(severity) for severity in SEVERITIES}
        for severity, button in self.toggles.items():
            button.setText(amount(tally_of(counts), severity))
        unanswered = sum(question.answer is None for question in self._questions)
        text = ngettext("{count} open question", "{count} open questions", unanswered)
        self.question_toggle.setText(text.format(count=unanswered))
        self.question_toggle.setHidden(not self._questions)
        self._show_or_hide(has_findings=any(counts.values()) or bool(self._questions))
        self._is_cut = sum(count(total, severity) for severity in shown) > limits.FINDINGS
        self._show_remark()

    def _show_remark(self) -> None:
        """Where the AHB says what the chosen row is about."""
        row = self.view.currentIndex().row()
        finding, question = self.model.finding(row), self.model.question(row)
        source = finding.fault.detail if finding else question and f"AHB: {question.condition}"
        cut = _("Only the first {count} are listed.").format(count=counted(limits.FINDINGS))
        self.remark.setText(" ".join(filter(None, (cut if self._is_cut else "", source))))

    def _show_or_hide(self, *, has_findings: bool) -> None:
        if has_findings:
            self._hide_later.stop()
            # Showing a widget that has no parent yet would make a window of it.
            if self.parentWidget():
                self.show()
        elif self.isVisible():
            self._hide_later.start()
        else:
            self.hide()

    def _on_current(self, index: QModelIndex) -> None:
        if finding := self.model.finding(index.row()):
            self._presenter.select_finding(finding)
        elif (question := self.model.question(index.row())) and question.piece is not None:
            self._presenter.select_piece(question.piece, question.place)
        self._show_remark()

    def _on_click(self, index: QModelIndex) -> None:
        finding = self.model.finding(index.row())
        if not (finding and index.column() == FIX and index.data()):
            self._on_current(index)
        elif fix_label(finding):
            self.fix_chosen.emit(finding)
        else:
            self._jump(index.row())

    def _jump(self, row: int) -> None:
        index = self.model.index(row, 0)
        self.view.setCurrentIndex(index)
        self._on_current(index)
        self.jumped.emit()

    def step(self, direction: int) -> bool:
        """Go to the next or previous finding from the selection. False if there is none."""
        if self._later.isActive() or self._stepper.is_running:
            self._refresh(at_once=True)
        keys, selection = self.model.keys, self._presenter.selection
        if not keys:
            return False
        # The list has errors first, but the steps go through the file.
        rows = sorted(range(len(keys)), key=lambda row: keys[row][0])
        here, current = selection.finding_index, self.view.currentIndex().row()
        if 0 <= current < len(keys) and keys[current][0] in (here, FILE):
            at = rows.index(current) + direction
        elif direction > 0:
            at = bisect_left(rows, here, key=lambda row: keys[row][0])
        else:
            at = bisect_right(rows, here, key=lambda row: keys[row][0]) - 1
        self._jump(rows[at % len(rows)])
        return True
