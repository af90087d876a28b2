"""Runs an import or a download in a process of its own.

The window then stays lively, cancelling is immediate, and a document that crashes a parser
cannot take unsaved work with it.
"""

import multiprocessing
from multiprocessing.process import BaseProcess
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from edieditor.i18n import _, language
from edieditor.library.jobs import Job, Outcome, Working, run_in_child
from edieditor.settings import Settings


class JobRunner(QObject):
    working = Signal(str, float)
    reported = Signal(object)
    finished = Signal()

    def __init__(self, parent: QObject, settings: Settings) -> None:
        super().__init__(parent)
        self._settings = settings
        self._waiting: list[Job] = []
        self._process: BaseProcess | None = None
        self._events: Any = None
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._poll)

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def start(self, job: Job) -> None:
        """Waits its turn if another job is running."""
        self._waiting.append(job)
        if not self.is_running:
            self._next()

    def _next(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._events, sender = context.Pipe(duplex=False)
        arguments = (self._waiting.pop(0), self._settings, language(), sender.send)
        self._process = context.Process(target=run_in_child, args=arguments, daemon=True)
        self._process.start()
        sender.close()
        self._timer.start()
        self.working.emit("", 0.0)

    def cancel(self) -> None:
        self._waiting.clear()
        if self._process:
            self._process.kill()
            self._end(Outcome(_("Cancelled.")))

    def _poll(self) -> None:
        try:
            while self._process and self._events.poll():
                event = self._events.recv()
                if event is None:
                    self._end(None)
                elif isinstance(event, Working):
                    self.working.emit(event.name, event.share)
                else:
                    self.reported.emit(event)
        except (EOFError, OSError):
            self._end(
                Outcome(_("The import stopped unexpectedly. The library is as it was."), (), True)
            )

    def _end(self, last_word: Outcome | None) -> None:
        assert self._process is not None
        self._timer.stop()
        self._process.join(0.05)
        self._events.close()
        self._process = None
        if last_word:
            self.reported.emit(last_word)
        if self._waiting:
            self._next()
        else:
            self.finished.emit()
