"""BDEW's working days (Werktage), from the calendar in `makotest`."""

from datetime import date
from functools import lru_cache


@lru_cache(maxsize=4096)
def after(day: date, count: int) -> date | None:
    """The working day that is so many after `day`. None if the calendar does not reach it."""
    try:
        # Its package takes 0.15 s to load, and most messages do not need it.
        from makotest import add_werktage

        return date.fromisoformat(add_werktage(day.isoformat(), count))
    except (ImportError, ValueError, OverflowError):
        return None
