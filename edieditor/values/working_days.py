"""BDEW's working days (Werktage), from the calendar in `makotest`."""

from datetime import date, timedelta
from functools import lru_cache

from edieditor.values import makotest_api


@lru_cache(maxsize=4096)
def after(day: date, count: int) -> date | None:
    """The working day that is so many after `day`. None if the calendar does not reach it."""
    api = makotest_api.functions()
    try:
        return date.fromisoformat(api.add_werktage(day.isoformat(), count)) if api else None
    except (ValueError, OverflowError):
        return None


def before(day: date, count: int) -> date | None:
    """The working day that is so many before `day`. None if the calendar does not reach it."""
    api = makotest_api.functions()
    try:
        while api and count:
            day -= timedelta(1)
            if api.is_werktag(day.isoformat()):
                count -= 1
    except (ValueError, OverflowError):
        return None
    return day if api else None
