"""Sums and gaps of periods."""

from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from edieditor.assessing.evidence import DaySpan


def hull(periods: Iterable[DaySpan]) -> DaySpan:
    """From the earliest begin to the latest end."""
    begins, ends = zip(*periods, strict=True)
    return DaySpan(min(begins), max(ends))


def first_gap(whole: DaySpan, parts: Iterable[DaySpan]) -> DaySpan | None:
    """The first days of `whole` that none of the parts has."""
    reached = whole.begin
    for part in sorted(parts):
        if reached >= whole.end:
            break
        if part.begin > reached:
            return DaySpan(reached, min(part.begin, whole.end))
        reached = max(reached, part.end)
    return DaySpan(reached, whole.end) if reached < whole.end else None


def cut(whole: DaySpan, days: Iterable[date]) -> list[DaySpan]:
    """Into pieces, at those of the days that lie within it."""
    inner = {day for day in days if whole.begin < day < whole.end}
    return [DaySpan(*bounds) for bounds in pairwise([whole.begin, *sorted(inner), whole.end])]
