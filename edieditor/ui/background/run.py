"""Follows work that other processes do, without holding up the window."""

from collections.abc import Callable, Generator
from time import perf_counter
from typing import Any

from PySide6.QtCore import QCoreApplication, QObject, QTimer, Signal

from edieditor.document.parallel import Item, Result, Workers
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library

_SLICE_SECONDS = 0.01
_WAIT_MILLISECONDS = 20

Steps = Generator[bool, None, Any]
"""Yields often: True while there is nothing to do but wait."""


def awaiting_child(
    work: Callable[[Item, Library], Result], item: Item
) -> Generator[bool, None, Result]:
    """Steps for a `BackgroundRun`. If the user has to wait, `waiting.in_child` shows a dialog."""
    with Workers(work, [item]) as workers:
        while not workers.is_done():
            yield True
        [[(_item, result)]] = workers.results()
    return result


class BackgroundRun(QObject):
    """Stopping it, or deleting its parent, ends the processes."""

    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        under_way = self._under_way = list[Steps]()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)
        self.destroyed.connect(lambda: _close(under_way))
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.stop)

    @property
    def is_running(self) -> bool:
        return bool(self._under_way)

    def start(self, steps: Steps, after_milliseconds: int = 0) -> None:
        """Replaces the work that is under way."""
        self.stop()
        self._under_way.append(steps)
        self._timer.start(after_milliseconds)

    def stop(self) -> None:
        self._timer.stop()
        _close(self._under_way)

    def _work(self) -> None:
        steps, deadline = self._under_way.pop(), perf_counter() + _SLICE_SECONDS
        try:
            while not (is_waiting := next(steps)) and perf_counter() < deadline:
                pass
        except StopIteration as end:
            self.finished.emit(end.value)
        except EdiEditorError as error:
            self.failed.emit(str(error))
        else:
            self._under_way.append(steps)
            self._timer.start(_WAIT_MILLISECONDS if is_waiting else 0)


def _close(under_way: list[Steps]) -> None:
    while under_way:
        under_way.pop().close()
