"""Above an answer: who has answered what, and the way to the original."""

from collections.abc import Generator

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from edieditor.document.checking.message import SMALL
from edieditor.i18n import _
from edieditor.meaning import answers
from edieditor.steps import completed
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import Label, Notice
from edieditor.ui.widgets.layouts import hbox


class AnswerBar(QWidget):
    search_chosen = Signal()
    file_chosen = Signal()
    folder_chosen = Signal()

    def __init__(self, presenter: Presenter, parent: QWidget) -> None:
        super().__init__(parent)
        self._presenter = presenter
        self._answer: answers.Answer | None = None
        self._stepper = Stepper(self)
        self._state: tuple[object, int] | None = None
        self.notice, self.reasons = Notice(), Label(wrap=True)
        self.status = Label(bold=True, wrap=True)
        self.note = Label(tone="muted", wrap=True)
        self.find_original = QPushButton(_("Show the original"))
        self.choose_file = QPushButton(_("Choose the original…"))
        self.add_folder = QPushButton(_("Search a folder…"))
        self.add_folder.setToolTip(_("The folder is remembered, and searched from now on."))
        self.find_original.clicked.connect(self.search_chosen)
        self.choose_file.clicked.connect(self.file_chosen)
        self.add_folder.clicked.connect(self.folder_chosen)
        buttons = hbox(self.find_original, self.choose_file, self.add_folder)
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 4, 4, 4)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.notice, 0, 0, Qt.AlignmentFlag.AlignVCenter)
        grid.addLayout(buttons, 0, 1, Qt.AlignmentFlag.AlignTop)
        for row, label in enumerate((self.reasons, self.note, self.status), 1):
            label.setIndent(18)
            grid.addWidget(label, row, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        self.status.hide()
        presenter.changed.connect(self._on_change)
        self.hide()
        self._on_change([])

    @property
    def answer(self) -> answers.Answer | None:
        """A long file that has not yet been gone through is read now."""
        if self._state != self._present_state() or self._stepper.is_running:
            self._stepper.stop()
            completed(self._reading())
        return self._answer

    def _present_state(self) -> tuple[object, int]:
        return self._presenter.analysis, self._presenter.edits

    def _on_change(self, changes: list[object]) -> None:
        if self._state == self._present_state():
            return
        self._stepper.stop()
        if len(self._presenter.document.source) <= SMALL:
            completed(self._reading())
        elif not self._presenter.analysis.is_pending:
            # A long answer is read again only when its check has ended, and not at each key.
            self._stepper.start(self._reading())

    def _reading(self) -> Generator[None, None, None]:
        self._state = self._present_state()
        answer = self._answer = yield from answers.reading(self._presenter.analysis)
        self.setHidden(answer is None)
        if answer is None:
            return
        self.notice.show_text(
            {True: "ok", False: "error", None: "info"}[answer.is_accepted], answer.headline()
        )
        self.reasons.show_text("\n".join(answer.lines()))
        notes = dict.fromkeys(complaint.meaning.note for complaint in answer.complaints)
        self.note.show_text(" · ".join(filter(None, notes)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        tone = "error" if self.notice.severity == "error" else "info"
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(tone, 28))
