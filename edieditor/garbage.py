"""When Python looks for garbage that refers to itself. Its own habits cost too much time here."""

import gc
from collections.abc import Iterator, Sized
from contextlib import contextmanager

_ONLY_YOUNG = 20_000, 1, 1_000_000_000
"""Thresholds with which it looks only at new objects, and never at all of them."""
_MANY = 20_000

_is_window = _has_passed_over = False


@contextmanager
def loading_modules() -> Iterator[None]:
    """That makes no garbage, and looking for some makes the start a tenth longer."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def suit_window() -> None:
    """A full collection stalls the window: 70 ms for the modules, 400 ms with 50,000 files listed.

    So it skips the modules, and runs only when a tab has been closed.
    """
    global _is_window
    if not _is_window:
        _is_window = True
        gc.freeze()
        gc.set_threshold(*_ONLY_YOUNG)


def pass_over(items: Sized) -> None:
    """For what is new and large. Each look at a million segments stalls the window for 40 ms."""
    global _has_passed_over
    if len(items) > _MANY and _is_window:
        gc.freeze()
        _has_passed_over = True


def collect_all() -> None:
    """Reference cycles hold a closed file, whose memory would otherwise stay taken."""
    if _has_passed_over:
        gc.unfreeze()
    gc.collect()
    if _has_passed_over:
        gc.freeze()


@contextmanager
def only_young() -> Iterator[None]:
    """Full collections would add a third to the check of a file with a million findings."""
    before = gc.get_threshold()
    gc.set_threshold(*_ONLY_YOUNG)
    try:
        yield
    finally:
        if before != _ONLY_YOUNG:  # Else the window has set them, or a check in another thread.
            gc.set_threshold(*before)
