"""The tab of a file while it is being read, or its guide is converted."""

from collections.abc import Generator, Iterator
from itertools import takewhile
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QVBoxLayout

from edieditor.document.checking.message import SMALL
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.widgets.labels import Label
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
        column = QVBoxLayout(self)
        column.addStretch(1)
        for widget in (
            Label(_("Reading {name}…").format(name=name)),
            self._progress,
            self.cancel,
        ):
            column.addWidget(widget, 0, Qt.AlignmentFlag.AlignHCenter)
        column.addStretch(1)
        self._document: Document | None = None
        self.stepper = Stepper(self)
        self.stepper.start(self._steps())

    def stop(self) -> None:
        self.stepper.stop()

    def hurry(self, seconds: float) -> None:
        """Reads on without a pause, for a window that is not yet on the screen."""
        self.stepper.run_slice(seconds)
        self._hand_over()

    def _hand_over(self) -> None:
        document, self._document = self._document, None
        if document:
            self.loaded.emit(document)

    def _steps(self) -> Iterator[object]:
        try:
            while True:
                # Each new value is painted at once, so there are few.
                if (share := next(self._reading)) is not None:
                    self._progress.setValue(round(share * _MARKS))
                yield None
        except StopIteration as end:
            document = end.value
            # The editor shows the first messages placed. Their use cases follow behind it.
            for message in takewhile(lambda m: m.extent.stop <= SMALL, document.analysis.messages):
                while message.job and not message.is_guide_checked:
                    yield next(message.job)
            # Building the editor gets a turn of the event loop for itself.
            self._document = document
            QTimer.singleShot(1, self, self._hand_over)
        except EdiEditorError as error:
            self.failed.emit(str(error))
