"""Moves dates on the German calendar, so that a local midnight stays one."""

import re
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from edieditor.values import dates

_PERIODS = {"718": "102", "719": "203"}
_DAY, _SHORTEST_DAY, _SHORTEST_MONTH = 86_400, 23 * 3600, 27 * 86_400


class Span(NamedTuple):
    months: int = 0
    days: int = 0
    seconds: int = 0
    """Unlike days, they take no notice of a clock change."""

    @classmethod
    def parse(cls, text: str) -> "Span | None":
        """`14`, `14d`, `2w`, `-3m` or `1y`, or several of them."""
        parts = re.findall(r"([+-]?[0-9]{1,6})([dwmy]?)", text)
        if not parts or "".join(map("".join, parts)) != text:
            return None
        months = sum(int(n) * {"m": 1, "y": 12}.get(unit, 0) for n, unit in parts)
        return cls(months, sum(int(n) * {"": 1, "d": 1, "w": 7}.get(unit, 0) for n, unit in parts))

    def added_to(self, moment: datetime) -> datetime:
        moved = dates.months_later(moment, self.months) + timedelta(days=self.days)
        return moved.replace(fold=moment.fold)


def for_series(span: Span, first: datetime, shortest_step: int) -> Span:
    """The span for all times of a series that begins at `first`, in German time.

    Months and days differ in length, so moving each time by the calendar would fold or tear it.
    """
    try:
        moved = span.added_to(first)
    except (OverflowError, ValueError):
        return span
    if shortest_step < _SHORTEST_DAY:
        return Span(seconds=int(moved.timestamp() - first.timestamp()))
    if shortest_step < _SHORTEST_MONTH:
        return Span(days=(moved.date() - first.date()).days)
    return span


def shifted(value: str, code: str, span: Span, is_utc: bool = False) -> str:
    """What is no date with a year, or is faulty, stays as it is."""
    if code in _PERIODS and not dates.problem(value, code):
        halves = value[: len(value) // 2], value[len(value) // 2 :]
        return "".join(shifted(half, _PERIODS[code], span, is_utc) for half in halves)
    if is_utc and code == "203":
        return shifted(f"{value}+00", "303", span).removesuffix("+00")
    moment = dates.moment(value, code)
    if moment is None:
        return value
    parts = dates.parts_of(code)
    try:
        if "day" not in parts:
            # A month or a year moves to the one that has most of its days.
            moment += timedelta(days=14 if "month" in parts else 182)
        if moment.tzinfo is None:
            days = timedelta(days=round(span.seconds / _DAY))
            return dates.written(span.added_to(moment) + days, code)
        moved = span.added_to(moment.astimezone(dates.german_zone())).astimezone(UTC)
        moved += timedelta(seconds=span.seconds)
        zone = dates.german_zone() if moment.utcoffset() else UTC
        return dates.written(moved.astimezone(zone), code)
    except (OverflowError, ValueError):
        return value
