"""Runs long work in short slices between the window's events.

A thread would not help: it shares the interpreter lock with every call that Qt makes into a
model, and those then wait their turn. A slice sees the current text, so no result is stale.
"""

from collections.abc import Callable, Iterator
from time import perf_counter

from PySide6.QtCore import QObject, QTimer

_SLICE_SECONDS, _LONGEST_SLICE_SECONDS = 0.01, 0.1


class Stepper(QObject):
    def __init__(self, parent: QObject, after_turn: Callable[[], None] | None = None) -> None:
        """`after_turn` is called after each slice that the event loop has run."""
        super().__init__(parent)
        self._steps: Iterator[object] | None = None
        self._after_turn, self._slice_seconds = after_turn, _SLICE_SECONDS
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
        self.run_slice(self._slice_seconds)
        if self._after_turn:
            began = perf_counter()
            self._after_turn()
            # The views take longer to follow the more messages there are. With slices of one
            # length, the whole work would grow with the square of their number.
            took = perf_counter() - began
            self._slice_seconds = min(max(_SLICE_SECONDS, 2 * took), _LONGEST_SLICE_SECONDS)

    def run_slice(self, seconds: float = _SLICE_SECONDS) -> None:
        steps, deadline = self._steps, perf_counter() + seconds
        # Stopped meanwhile, so that a dialog opened by a step cannot run the next one.
        self.stop()
        for _step in steps or ():
            if perf_counter() > deadline:
                assert steps is not None
                self.start(steps)
                break
