"""What the environment can switch off."""

import os


def short_cuts_are_on() -> bool:
    """With `EDIEDITOR_SHORT_CUTS=0`, every check goes the plain way. The results are the same."""
    return os.environ.get("EDIEDITOR_SHORT_CUTS") != "0"
