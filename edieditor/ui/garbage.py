"""When Python looks for garbage that refers to itself, while the window is open."""

import gc

_YOUNG, _NEVER = 20_000, 1_000_000_000


def pause() -> None:
    """Loading the modules makes no garbage, and looking for it makes the start a tenth longer."""
    gc.disable()


def collect_seldom() -> None:
    """A full collection stalls the window: 70 ms for the modules, 400 ms with 50,000 files listed.

    So it skips the modules, and runs only when a tab has been closed.
    """
    if not gc.get_freeze_count():
        gc.freeze()
        gc.set_threshold(_YOUNG, 1, _NEVER)
    gc.enable()
