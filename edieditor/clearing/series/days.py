"""Spans of time in seconds, and the days of electricity and gas that they are told in."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from edieditor.document.checking.meter_values import day_at, local
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.syntax.segment import Segment
from edieditor.values import dates

_DAY_FORMAT = "102"
_YEARS = range(1972, 2999)


class TimeSpan(NamedTuple):
    """The end is not part of it."""

    start: int
    end: int

    def overlaps(self, other: "TimeSpan") -> bool:
        """Two meter readings overlap if they are for the same time."""
        return self == other or (self.start < other.end and other.start < self.end)


def start_of(day: date, *, is_gas: bool) -> int:
    clock = dates.GAS_DAY_START if is_gas else time()
    return int(datetime.combine(day, clock, dates.german_zone()).timestamp())


def of_days(first: date, last: date, *, is_gas: bool) -> TimeSpan:
    following = last + timedelta(days=1)
    return TimeSpan(start_of(first, is_gas=is_gas), start_of(following, is_gas=is_gas))


def require_known_year(day: date) -> None:
    if day.year not in _YEARS:
        text = _("The year {year} is not between {first} and {last}.")
        raise EdiEditorError(text.format(year=day.year, first=_YEARS[0], last=_YEARS[-1]))


def is_day_only(segment: Segment) -> bool:
    return segment.tag == "DTM" and segment.value(1, 3) == _DAY_FORMAT


def seconds_in(segment: Segment, *, is_gas: bool = False, is_end: bool = False) -> int | None:
    """Of a DTM. Earlier versions give a day without a time, and count the last day in."""
    code = segment.value(1, 3)
    moment = dates.moment(segment.value(1, 2), code)
    if moment is None or moment.year not in _YEARS:
        return None
    if is_day_only(segment):
        day = of_days(moment.date(), moment.date(), is_gas=is_gas)
        return day.end if is_end else day.start
    return int(moment.replace(tzinfo=moment.tzinfo or dates.german_zone()).timestamp())


def counted_in(first: int, last: int, *, is_gas: bool) -> TimeSpan:
    """For a period that is given by the midnights of its first and its last day."""
    return of_days(local(first).date(), local(last).date(), is_gas=is_gas)


def iso(seconds: int | None) -> str | None:
    return local(seconds).isoformat() if seconds else None


def time_in_words(seconds: int) -> str:
    """The hour that occurs twice in autumn names its zone."""
    moment = local(seconds)
    is_twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    return f"{moment:%d.%m.%Y %H:%M}" + (f" {dates.zone_name(moment)}" if is_twice else "")


def in_words(span: TimeSpan, *, is_gas: bool) -> str:
    """Whole days are told by the first and the last, and anything else by its times."""
    start, end = span
    if start == end:
        return time_in_words(start)
    first, last = day_at(start, is_gas=is_gas), day_at(end - 1, is_gas=is_gas)
    if of_days(first, last, is_gas=is_gas) == span:
        return " – ".join(dict.fromkeys(f"{day:%d.%m.%Y}" for day in (first, last)))
    beginning, ending = time_in_words(start), time_in_words(end)
    return f"{beginning} – {ending.removeprefix(f'{local(start):%d.%m.%Y} ')}"
