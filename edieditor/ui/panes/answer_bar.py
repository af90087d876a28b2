"""Above an answer: who has answered what, and the way to the original."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QWidget

from edieditor.document.checking.message import SMALL
from edieditor.i18n import _
from edieditor.meaning import answers
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import Label, Notice


class AnswerBar(QWidget):
    search_chosen = Signal()
    file_chosen = Signal()
    folder_chosen = Signal()

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self.answer: answers.Answer | None = None
        self.notice, self.reasons, self.status = (
            Notice(),
            Label(wrap=True),
            Label(bold=True, wrap=True),
        )
        self.find_original = QPushButton(_("Show the original"))
        self.choose_file = QPushButton(_("Choose the original…"))
        self.add_folder = QPushButton(_("Search a folder…"))
        self.add_folder.setToolTip(_("The folder is remembered, and searched from now on."))
        buttons = QHBoxLayout()
        for button, signal in (
            (self.find_original, self.search_chosen),
            (self.choose_file, self.file_chosen),
            (self.add_folder, self.folder_chosen),
        ):
            button.clicked.connect(signal)
            buttons.addWidget(button)
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 4, 4, 4)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.notice, 0, 0, Qt.AlignmentFlag.AlignVCenter)
        grid.addLayout(buttons, 0, 1, Qt.AlignmentFlag.AlignTop)
        for row, label in enumerate((self.reasons, self.status), 1):
            label.setIndent(18)
            grid.addWidget(label, row, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        self.status.hide()
        presenter.changed.connect(self._on_change)
        self._refresh()

    def _on_change(self, changes: list[object]) -> None:
        # A long answer is read again only when its check has ended, and not at each key.
        is_small = len(self._presenter.document.source) <= SMALL
        if is_small or not (changes or self._presenter.analysis.is_pending):
            self._refresh()

    def _refresh(self) -> None:
        answer = self.answer = answers.read(self._presenter.analysis)
        # Showing a widget that has no parent yet would make a window of it.
        if answer is None or self.parentWidget():
            self.setHidden(answer is None)
        if answer is None:
            return
        self.notice.show_text(
            {True: "ok", False: "error", None: "info"}[answer.is_accepted], answer.headline()
        )
        self.reasons.show_text("\n".join(answer.lines()))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(
                self.rect(),
                theme.colour("error" if self.notice.severity == "error" else "info", 28),
            )
