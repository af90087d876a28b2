"""The frame of a dialog that makes something, and stays open if that fails."""

from collections.abc import Iterator
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QProgressDialog,
    QVBoxLayout,
    QWidget,
)

from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.ui.dialogs import waiting
from edieditor.ui.labels import Notice

Step = TypeVar("Step")


class Maker(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.made: Document | None = None
        self.form, self.notice = QFormLayout(), Notice()
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        column = QVBoxLayout(self)
        column.addLayout(self.form, 1)
        column.addWidget(self.notice)
        column.addWidget(self.buttons)
        self.buttons.accepted.connect(self.finish)
        self.buttons.rejected.connect(self.reject)

    def make(self) -> Document:
        raise NotImplementedError

    def finish(self) -> None:
        try:
            with waiting():
                self.made = self.make()
        except EdiEditorError as error:
            self.notice.show_text("error", str(error))
        else:
            self.accept()

    def ask(self) -> Document | None:
        self.exec()
        self.deleteLater()
        return self.made


def with_progress(parent: QWidget, steps: Iterator[Step]) -> list[Step]:
    """For writing many files. Cancelling keeps those that are written."""
    dialog, done = QProgressDialog("", _("Cancel"), 0, 0, parent), []
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setMinimumDuration(1000)
    try:
        for step in steps:
            done.append(step)
            dialog.setLabelText(_("Files written: {count}").format(count=counted(len(done))))
            QApplication.processEvents()
            if dialog.wasCanceled():
                break
    finally:
        dialog.reset()
        dialog.deleteLater()
    return done
