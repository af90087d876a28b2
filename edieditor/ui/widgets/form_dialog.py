"""The frame of a dialog that makes something, and stays open if that fails."""

from collections.abc import Iterator
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QProgressDialog,
    QWidget,
)

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import Notice
from edieditor.ui.widgets.layouts import grow, vbox

Made = TypeVar("Made")
Done = TypeVar("Done")


class FormDialog(QDialog, Generic[Made]):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.made: Made | None = None
        self.form, self.notice = QFormLayout(), Notice()
        self.buttons = dialogs.ok_and_cancel(self, self.finish)
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._column = vbox(grow(self.form), self.notice, self.buttons)
        self.setLayout(self._column)

    def make(self) -> Made | None:
        """None if the user has cancelled it."""
        raise NotImplementedError

    def finish(self) -> None:
        try:
            self.made = self.make()
        except EdiEditorError as error:
            self.notice.show_text("error", str(error))
            # Qt does not make room for wrapped text, and would squeeze the fields instead.
            needed = self._column.totalMinimumHeightForWidth(self.width())
            self.resize(self.width(), max(self.height(), needed))
        if self.made is not None:
            self.accept()

    def ask(self) -> Made | None:
        dialogs.show_modal(self)
        return self.made


def with_progress(parent: QWidget, steps: Iterator[Done | None], label: str = "") -> list[Done]:
    """For writing many files. Cancelling keeps those that are written.

    A step of None has written nothing.
    """
    label = label or _("Files written: {count}")
    dialog, done = QProgressDialog("", _("Cancel"), 0, 0, parent), []
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setMinimumDuration(1000)
    try:
        for step in steps:
            if step is not None:
                done.append(step)
            dialog.setLabelText(label.format(count=counted(len(done))))
            QApplication.processEvents()
            if dialog.wasCanceled():
                break
    finally:
        dialog.reset()
        dialog.deleteLater()
    return done
