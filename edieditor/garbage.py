"""The window's one setting for Python's garbage collector."""

import gc

from edieditor.switches import short_cuts_are_on


def wait_for_window() -> None:
    """Loading the modules makes no garbage, so looking for it would only delay the start."""
    if short_cuts_are_on():
        gc.disable()


def suit_window() -> None:
    """Looks for garbage among new objects only. `Tabs` collects the rest when a tab is closed.

    A full collection at any moment would stall the window, for 400 ms with 50,000 files listed.
    What exists at the time of a call, such as the modules, is never looked at again.
    """
    if short_cuts_are_on():
        gc.freeze()
        gc.set_threshold(20_000, 1, 1_000_000_000)
        gc.enable()
