"""The tab of a file while it is being read, or its guide is converted."""

from collections.abc import Generator, Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton

from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import STRETCH, vbox
from edieditor.ui.widgets.tab_page import TabPage

_MARKS = 20


class Loading(TabPage):
    loaded = Signal(object)
    failed = Signal(str)
    cancelled = Signal()

    def __init__(
        self, name: str, path: Path | None, reading: Generator[float | None, None, Document]
    ) -> None:
        super().__init__()
        self.path = path
        self._reading = reading
        self._progress = QProgressBar(maximum=_MARKS)
        self._progress.setFixedWidth(320)
        self.cancel = QPushButton(_("Cancel"))
        self.cancel.clicked.connect(self.cancelled)
        text = Label(_("Reading {name}…").format(name=name))
        column = vbox(STRETCH, text, self._progress, self.cancel, STRETCH)
        for widget in (text, self._progress, self.cancel):
            column.setAlignment(widget, Qt.AlignmentFlag.AlignHCenter)
        self.setLayout(column)
        self.stepper = Stepper(self)
        self.stepper.start(self._steps())

    def stop(self) -> None:
        self.stepper.stop()

    def _steps(self) -> Iterator[object]:
        try:
            while True:
                # The bar has few marks, since Qt paints each new value at once.
                if (share := next(self._reading)) is not None:
                    self._progress.setValue(round(share * _MARKS))
                yield None
        except StopIteration as end:
            document = end.value
            # Building the editor takes a while, so it gets a separate turn of the event loop.
            QTimer.singleShot(1, self, lambda: self.loaded.emit(document))
        except EdiEditorError as error:
            self.failed.emit(str(error))
