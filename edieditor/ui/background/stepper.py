"""Runs long work in short slices between the window's events.

A thread would not help: it shares the interpreter lock with every call that Qt makes into a
model, and those then wait their turn. A slice sees the current text, so no result is stale.
"""

from collections.abc import Callable, Iterator
from time import perf_counter

from PySide6.QtCore import QObject, QTimer

_SLICE_SECONDS = 0.01


class Stepper(QObject):
    def __init__(self, parent: QObject, after_turn: Callable[[], None] | None = None) -> None:
        """`after_turn` is called after each slice that the event loop has run."""
        super().__init__(parent)
        self._steps: Iterator[object] | None = None
        self._after_turn = after_turn
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._take_turn)

    @property
    def is_running(self) -> bool:
        return self._steps is not None

    def start(self, steps: Iterator[object]) -> None:
        """Replaces the work that is under way."""
        self._steps = steps
        self._timer.start()

    def stop(self) -> None:
        self._steps = None
        self._timer.stop()

    def _take_turn(self) -> None:
        self.run_slice()
        if self._after_turn:
            self._after_turn()

    def run_slice(self) -> None:
        steps, deadline = self._steps, perf_counter() + _SLICE_SECONDS
        # Stopped meanwhile, so that a dialog opened by a step cannot run the next one.
        self.stop()
        for _step in steps or ():
            if perf_counter() > deadline:
                assert steps is not None
                self.start(steps)
                break
