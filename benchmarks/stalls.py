"""Measures how long the event loop is kept from running."""

from time import perf_counter

from PySide6.QtCore import QEventLoop, QTimer

STALL_MILLISECONDS = 250
"""The target for the longest stall."""


def verdict(figure, target=STALL_MILLISECONDS):
    return "" if figure <= target else "  MISSED"


def watched(action, is_done=lambda: True, clock=perf_counter):
    """Seconds until `is_done` after `action`, and the longest stall meanwhile."""
    loop, timer = QEventLoop(), QTimer(interval=1)
    start = last = clock()
    longest, ticks = 0.0, 0

    def tick():
        nonlocal last, longest, ticks
        longest, ticks = max(longest, clock() - last), ticks + 1
        if ticks > 2 and is_done():
            loop.quit()
        last = clock()

    timer.timeout.connect(tick)
    QTimer.singleShot(0, action)
    timer.start()
    loop.exec()
    timer.stop()
    return last - start, longest
