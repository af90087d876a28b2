"""The tab of a long file while it is being read."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QVBoxLayout

from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.guides.library import Library
from edieditor.i18n import _
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.tab_page import TabPage

_MARKS = 20


class Loading(TabPage):
    loaded = Signal(object)
    failed = Signal(str)
    cancelled = Signal()

    def __init__(self, name: str, path: Path | None, data: bytes, library: Library) -> None:
        super().__init__()
        self.path = path
        self._reading = Document.loading(data, library)
        self._progress = QProgressBar(maximum=_MARKS)
        self._progress.setFixedWidth(320)
        self.cancel = QPushButton(_("Cancel"))
        self.cancel.clicked.connect(self.cancelled)
        column = QVBoxLayout(self)
        column.addStretch(1)
        for widget in (
            Label(_("Reading {name}…").format(name=name)),
            self._progress,
            self.cancel,
        ):
            column.addWidget(widget, 0, Qt.AlignmentFlag.AlignHCenter)
        column.addStretch(1)
        self.stepper = Stepper(self)
        self.stepper.start(self._steps())

    def stop(self) -> None:
        self.stepper.stop()

    def _steps(self) -> Iterator[None]:
        try:
            while True:
                # Each new value is painted at once, so there are few.
                self._progress.setValue(round(next(self._reading) * _MARKS))
                yield None
        except StopIteration as end:
            # Building the editor gets a turn of the event loop for itself.
            document = end.value
            QTimer.singleShot(1, self, lambda: self.loaded.emit(document))
        except EdiEditorError as error:
            self.failed.emit(str(error))
