"""Gaps, overlaps and duplicates among the values of one location and OBIS code."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from edieditor.i18n import N_, _
from edieditor.rules.fault import WARNING, Fault, Rule
from edieditor.values import dates

GAP = Rule("series-gap", WARNING, N_("A time series has no value for a part of its period."))
OVERLAP = Rule(
    "series-overlap",
    WARNING,
    N_("A value overlaps another, ends before it begins, or lies outside the period."),
)
DUPLICATE = Rule(
    "series-duplicate", WARNING, N_("Two values of a time series have the same interval.")
)

_LONGEST_STEP = 3600
"""Up to this the values are a profile, which has to fill its period."""


class Interval(NamedTuple):
    """In seconds since 1970, so that days of 23 and 25 hours need no care."""

    start: int
    end: int
    at: int


def _span(start: int, end: int) -> dict[str, str]:
    texts = (
        dates.readable(dates.written(datetime.fromtimestamp(t, UTC), "303"), "303")
        for t in (start, end)
    )
    return dict(zip(("start", "end"), texts, strict=True))


def _gap(start: int, end: int) -> Fault:
    return GAP.fault(_("There is no value from {start} to {end}.").format(**_span(start, end)))


def faults(
    intervals: list[Interval], period: tuple[int | None, int | None]
) -> Iterator[tuple[int, Fault]]:
    backwards = [own for own in intervals if own.end <= own.start]
    for own in backwards:
        message = _("The value's interval from {start} to {end} is empty or runs backwards.")
        yield own.at, OVERLAP.fault(message.format(**_span(own.start, own.end)))
    ordered = sorted(own for own in intervals if own.end > own.start)
    is_profile = len(ordered) > 1 and ordered[0].end - ordered[0].start <= _LONGEST_STEP
    first, last = period if is_profile else (None, None)
    reached, previous = first, None
    for own in ordered:
        is_outside = (first is not None and own.start < first) or (
            last is not None and own.end > last
        )
        if previous and own[:2] == previous[:2]:
            yield (
                own.at,
                DUPLICATE.fault(
                    _("There is already a value from {start} to {end}.").format(**_span(*own[:2]))
                ),
            )
        elif previous and reached is not None and own.start < reached:
            yield (
                own.at,
                OVERLAP.fault(
                    _("The value from {start} to {end} overlaps an earlier one.").format(
                        **_span(*own[:2])
                    )
                ),
            )
        elif (
            is_outside
            and not (previous and last is not None and previous.end > last)
            and (previous is None or own.start >= (first or 0))
        ):
            yield (
                own.at,
                OVERLAP.fault(
                    _("The value from {start} to {end} lies outside the period.").format(
                        **_span(*own[:2])
                    )
                ),
            )
        elif reached is not None and own.start > reached and not backwards:
            yield own.at, _gap(reached, own.start)
        reached, previous = own.end if previous is None else max(own.end, reached or own.end), own
    if previous and reached is not None and last is not None and reached < last and not backwards:
        yield previous.at, _gap(reached, last)
