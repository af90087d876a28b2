"""When Python looks for garbage that refers to itself. Its own habits cost too much time here."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ONLY_YOUNG = 20_000, 1, 1_000_000_000
"""Thresholds with which it looks only at new objects, and never at all of them."""


def pause_for_start() -> None:
    """Loading the modules makes no garbage, and looking for it makes the start a tenth longer."""
    gc.disable()


def suit_window() -> None:
    """A full collection stalls the window: 70 ms for the modules, 400 ms with 50,000 files listed.

    So it skips the modules, and runs only when a tab has been closed.
    """
    if not gc.get_freeze_count():
        gc.freeze()
        gc.set_threshold(*_ONLY_YOUNG)
    gc.enable()


@contextmanager
def only_young() -> Iterator[None]:
    """Full collections would add a third to the check of a file with a million findings."""
    before = gc.get_threshold()
    gc.set_threshold(*_ONLY_YOUNG)
    try:
        yield
    finally:
        gc.set_threshold(*before)
