"""Gaps, overlaps and duplicates among the values of one location and OBIS code."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from edieditor.i18n import N_, _
from edieditor.rules.fault import ERROR, WARNING, Fault, Rule
from edieditor.values import dates

INCOMPLETE = "Z30"
GAP = Rule(
    "series-gap",
    WARNING,
    N_(
        "A time series has no value for a part of its period. In a load profile it is an "
        "error, Z30."
    ),
    partner_codes=(INCOMPLETE,),
)
OVERLAP = Rule(
    "series-overlap",
    WARNING,
    N_("A value overlaps another, ends before it begins, or lies outside the period."),
    partner_codes=(INCOMPLETE, "Z34"),
)
DUPLICATE = Rule(
    "series-duplicate",
    WARNING,
    N_("Two values of a time series have the same interval."),
    partner_codes=(INCOMPLETE,),
)
UNEVEN = Rule(
    "series-uneven",
    ERROR,
    N_("All values of a load profile have intervals of one length."),
    aperak_code=INCOMPLETE,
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


def backwards(intervals: list[Interval]) -> Iterator[tuple[int, Fault]]:
    """For a message without a guide. With one, the rule on periods says it."""
    message = _("The value's interval from {start} to {end} is empty or runs backwards.")
    for interval in intervals:
        if interval.end <= interval.start:
            yield interval.at, OVERLAP.fault(message.format(**_span(interval.start, interval.end)))


def faults(
    intervals: list[Interval], period: tuple[int | None, int | None], *, must_be_complete: bool
) -> Iterator[tuple[int, Fault]]:
    ordered = sorted(interval for interval in intervals if interval.end > interval.start)
    # An interval that runs backwards leaves a gap, which is not a fault of its own.
    has_gaps = len(ordered) == len(intervals)

    def gap(start: int, end: int) -> Fault:
        fault = GAP.fault(_("There is no value from {start} to {end}.").format(**_span(start, end)))
        if must_be_complete:
            return fault._replace(severity=ERROR, special_aperak_code=INCOMPLETE)
        return fault

    steps = Counter(interval.end - interval.start for interval in ordered)
    step = steps.most_common(1)[0][0] if steps else 0
    is_profile = len(ordered) > 1 and step <= _LONGEST_STEP
    first, last = period if is_profile or must_be_complete else (None, None)
    reached, previous, is_sound = first, None, True
    for interval in ordered:
        is_early = first is not None and interval.start < first
        is_late = (
            last is not None and interval.end > last and not (previous and previous.end > last)
        )
        text, rule = "", OVERLAP
        if previous and interval[:2] == previous[:2]:
            text, rule = _("There is already a value from {start} to {end}."), DUPLICATE
        elif previous and reached is not None and interval.start < reached:
            text = _("The value from {start} to {end} overlaps an earlier one.")
        elif (is_early and previous is None) or (is_late and not is_early):
            text = _("The value from {start} to {end} lies outside the period.")
        until = interval.start if last is None else min(interval.start, last)
        if reached is not None and until > reached and has_gaps:
            is_sound = False
            yield interval.at, gap(reached, until)
        if text:
            is_sound = False
            yield interval.at, rule.fault(text.format(**_span(*interval[:2])))
        reached = interval.end if previous is None else max(interval.end, reached or interval.end)
        previous = interval
    if previous and reached is not None and last is not None and reached < last and has_gaps:
        yield previous.at, gap(reached, last)
    elif is_sound and is_profile and must_be_complete:
        text = _("The value from {start} to {end} is not of {minutes} minutes, as the others are.")
        if odd := next((one for one in ordered if one.end - one.start != step), None):
            yield odd.at, UNEVEN.fault(text.format(minutes=step // 60, **_span(odd.start, odd.end)))
