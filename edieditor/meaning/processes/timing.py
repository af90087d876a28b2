"""The deadline of a step, as the description writes it: `11:00, Nr. 1 + 1 WT`.

A deadline is a day, or a time on that day, in German time. The day from which it counts is not
counted itself (AWH Lieferantenwechsel 24 Stunden 1.7, chapter 9).
"""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from edieditor.values import dates, working_days

AT_ONCE, EVENT = "at once", "event"
"""Bases that give no day: without delay, and something that no message dates."""

WORKING_DAYS, DAYS, MONTHS = "WT", "day", "month"
END_OF_DAY = time(23, 59, 59)

_SHIFT = re.compile(r" ([+-]) (\d+) (WT|day|month)s?")
_RULE = re.compile(
    r"(?P<fallback>else )?(?:(?P<clock>\d\d:\d\d), )?(?P<base>Nr\. \w+|DTM\+\w+|event|at once)"
    rf"(?P<shifts>(?:{_SHIFT.pattern})*)(?: if (?P<date>DTM\+\w+) is (?P<not>not )?ahead)?"
)


class TimeLimit(NamedTuple):
    base: str
    """The day of a step (`Nr. 1`), a date in a message (`DTM+265`), `EVENT` or `AT_ONCE`."""
    shifts: tuple[tuple[int, str], ...] = ()
    """So many working days, days or months later, or earlier if the number is negative."""
    clock: time | None = None
    """Without one, the whole day may be used."""
    deciding_date: str = ""
    """If given, the rule holds only if this date is ahead, or only if it is not."""
    must_be_ahead: bool = True
    is_fallback: bool = False
    """It holds only if no other rule of its step can be counted."""

    @classmethod
    def parse(cls, text: str) -> "TimeLimit":
        if not (match := _RULE.fullmatch(text)):
            raise ValueError(f"{text!r} is no deadline")
        shifts = _SHIFT.findall(match["shifts"])
        return cls(
            match["base"],
            tuple((int(sign + count), unit) for sign, count, unit in shifts),
            time.fromisoformat(match["clock"]) if match["clock"] else None,
            match["date"] or "",
            must_be_ahead=not match["not"],
            is_fallback=bool(match["fallback"]),
        )

    @property
    def step_number(self) -> str:
        """Of the step from whose day it counts, if it does."""
        return self.base.removeprefix("Nr. ") if self.base.startswith("Nr. ") else ""


@lru_cache(maxsize=8192)
def last_moment(rule: TimeLimit, base: date) -> int | None:
    """In seconds. None if the calendar of working days does not reach it."""
    day: date | None = base
    for count, unit in rule.shifts:
        day = day and _shifted(day, count, unit)
    if day is None:
        return None
    return int(datetime.combine(day, rule.clock or END_OF_DAY, dates.german_zone()).timestamp())


def _shifted(day: date, count: int, unit: str) -> date | None:
    if unit == DAYS:
        return day + timedelta(count)
    if unit == MONTHS:
        return dates.months_later(day, count)
    return working_days.after(day, count) if count > 0 else working_days.before(day, -count)
