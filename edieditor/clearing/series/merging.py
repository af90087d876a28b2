"""Merges the deliveries of one series. The later version wins (MSCONS AHB 3.1f, 5 and 12.2)."""

import decimal
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from edieditor.clearing.series.days import TimeSpan
from edieditor.clearing.series.deliveries import (
    PROVISIONAL,
    SUBSTITUTE,
    Delivery,
    MeterValue,
    SeriesKey,
)
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, ngettext, printable
from edieditor.values import obis

MOST_VALUES = 500_000

_SUMMABLE_UNITS = {"kWh", "MWh", "kvarh", "m³", "kg"}
_PAUSE_EVERY = 2000
_START, _END, _STATUS = attrgetter("start"), attrgetter("end"), attrgetter("status")
_CONTENT = attrgetter("amount", "unit", "is_usable")


def exact_sum(amounts: Iterable[Decimal]) -> Decimal:
    with decimal.localcontext(prec=100):
        return sum(amounts, Decimal(0))


def can_be_summed(key: SeriesKey, units: set[str]) -> bool:
    return len(units) == 1 and units <= _SUMMABLE_UNITS and obis.adds_up(key.obis)


class CoveredTime:
    """Stretches of time that neither overlap nor touch, in order."""

    def __init__(self) -> None:
        self.spans: list[TimeSpan] = []

    def add(self, start: int, end: int) -> None:
        first = bisect_left(self.spans, start, key=_END)
        stop = bisect_right(self.spans, end, key=_START)
        if first < stop:
            start, end = min(start, self.spans[first].start), max(end, self.spans[stop - 1].end)
        self.spans[first:stop] = [TimeSpan(start, end)]

    def overlaps(self, start: int, end: int) -> bool:
        at = bisect_right(self.spans, start, key=_END)
        return at < len(self.spans) and self.spans[at].start < end

    def covers(self, span: TimeSpan) -> bool:
        at = bisect_right(self.spans, span.start, key=_START) - 1
        return at >= 0 and span.end <= self.spans[at].end

    def gaps(self, whole: TimeSpan) -> list[TimeSpan]:
        first = bisect_right(self.spans, whole.start, key=_END)
        inside = self.spans[first : bisect_left(self.spans, whole.end, key=_START)]
        starts = [whole.start, *(span.end for span in inside)]
        ends = [*(span.start for span in inside), whole.end]
        return [TimeSpan(a, b) for a, b in zip(starts, ends, strict=True) if a < b]


class PeriodSum(NamedTuple):
    amount: Decimal | None
    """None if the values do not add up, none is in the period, or one reaches across its edge."""
    is_complete: bool = False
    is_split: bool = False
    """Whether a value reaches across an edge. No share of it is guessed."""
    values: int = 0


class PeriodCounts(NamedTuple):
    values: int
    substitutes: int
    provisional: int
    replaced: int
    changed: int
    gaps: list[TimeSpan]


@dataclass(eq=False, repr=False)
class SeriesVersion:
    """What has become of one delivery."""

    delivery: Delivery
    is_repeat: bool = False
    kept: int = 0
    replaced: int = 0
    changed: int = 0
    """Of those that were replaced: how many by other intervals, amounts or usability."""
    doubled: int = 0
    """Values that overlap an earlier one of the same message."""


class MergedSeries:
    """Empty until `merge` has run."""

    def __init__(self, key: SeriesKey, deliveries: Iterable[Delivery]) -> None:
        self.key = key
        self.versions = [SeriesVersion(delivery) for delivery in sorted(deliveries, key=_age)]
        """The earliest first, and also those that do not count."""
        self.values: list[MeterValue] = []
        self.units: set[str] = set()
        self.gaps: list[TimeSpan] = []
        self.replaced = CoveredTime()
        self._intervals: list[MeterValue] = []
        self._usable = CoveredTime()
        self._has_tie, self._unusable = False, 0
        self._replaced_at: list[int] = []
        self._changed_at: list[int] = []

    @property
    def counting(self) -> list[SeriesVersion]:
        return [version for version in self.versions if version.delivery.fate.counts]

    @property
    def unit(self) -> str:
        return ", ".join(sorted(self.units))

    @property
    def span(self) -> TimeSpan:
        """From its first value or gap to its last."""
        spans = [*self._usable.spans[:1], *self._usable.spans[-1:], *self.gaps[:1], *self.gaps[-1:]]
        starts = [span.start for span in spans] + [value.start for value in self.values[:1]]
        ends = [span.end for span in spans] + [value.end for value in self.values[-1:]]
        return TimeSpan(min(starts), max(ends))

    @property
    def has_intervals(self) -> bool:
        """Meter readings and maxima have none."""
        return bool(self._intervals)

    @property
    def adds_up(self) -> bool:
        return len(self._intervals) == len(self.values) and can_be_summed(self.key, self.units)

    def merge(self) -> Iterator[None]:
        """From the latest version back. A value falls as a whole if a later one overlaps it."""
        counting = self.counting
        if sum(len(version.delivery) for version in counting) > MOST_VALUES:
            text = _("{name} has more than {count} values. Choose fewer files.")
            name = f"{printable(self.key.location)} {self.key.name}"
            raise EdiEditorError(text.format(name=name, count=counted(MOST_VALUES)))
        later, expected = CoveredTime(), CoveredTime()
        winners: dict[tuple[int, int, str], MeterValue] = {}
        of_same_time: dict[TimeSpan, list[Delivery]] = defaultdict(list)
        for version in reversed(counting):
            delivery = version.delivery
            version.is_repeat = any(map(delivery.repeats, of_same_time[delivery.span]))
            if not version.is_repeat:
                of_same_time[delivery.span].append(delivery)
                given = yield from self._take(version, later, winners)
                for span in given.spans:
                    later.add(*span)
                if given.spans:  # Meter readings fill no period.
                    for span in (*given.spans, *delivery.periods):
                        expected.add(*span)
            yield None
        self.values = sorted(winners.values(), key=_START)
        yield None
        self._replaced_at.sort()
        self._changed_at.sort()
        yield from self._survey(expected)

    def _take(
        self,
        version: SeriesVersion,
        later: CoveredTime,
        winners: dict[tuple[int, int, str], MeterValue],
    ) -> Generator[None, None, CoveredTime]:
        """Returns the time for which the delivery gives values."""
        given, delivery = CoveredTime(), version.delivery
        for count, value in enumerate(delivery.values(), 1):
            start, end = value.start, value.end
            # When a meter is changed, both have a reading at that time (MSCONS AHB 3.1f, 6.1).
            slot = start, end, delivery.meter if start == end else ""
            winner = winners.get(slot)
            if (winner and winner.delivery is delivery) or given.overlaps(start, end):
                version.doubled += 1
            elif winner or (start < end and later.overlaps(start, end)):
                self._replace(version, value, winner)
            else:
                winners[slot] = value
                version.kept += 1
            if start < end:
                given.add(start, end)
            if count % _PAUSE_EVERY == 0:
                yield None
        return given

    def _replace(self, version: SeriesVersion, old: MeterValue, new: MeterValue | None) -> None:
        version.replaced += 1
        self.replaced.add(old.start, old.end)
        self._replaced_at.append(old.start)
        if new is None or _CONTENT(new) != _CONTENT(old):
            version.changed += 1
            self._changed_at.append(old.start)
            if new and new.delivery.version == old.delivery.version:
                self._has_tie = True

    def _survey(self, expected: CoveredTime) -> Iterator[None]:
        for count, value in enumerate(self.values, 1):
            if not value.is_usable:
                self._unusable += 1
            self.units.add(value.unit)
            if value.start < value.end:
                self._intervals.append(value)
                if value.is_usable:
                    self._usable.add(value.start, value.end)
            if count % _PAUSE_EVERY == 0:
                yield None
        if expected.spans:
            self.gaps = self._usable.gaps(TimeSpan(expected.spans[0].start, expected.spans[-1].end))

    def place_of(self, value: MeterValue) -> int:
        return self.values.index(value, bisect_left(self.values, value.start, key=_START))

    def within(self, span: TimeSpan) -> Sequence[MeterValue]:
        """The intervals that reach into it."""
        first = bisect_right(self._intervals, span.start, key=_END)
        return self._intervals[first : bisect_left(self._intervals, span.end, key=_START)]

    def values_in(self, span: TimeSpan) -> Sequence[MeterValue]:
        """A reading at the very end of the span belongs to it."""
        if len(self._intervals) == len(self.values):
            return self.within(span)
        first = bisect_left(self.values, span.start, key=_START)
        return self.values[first : bisect_right(self.values, span.end, key=_START)]

    def counts_in(self, span: TimeSpan) -> PeriodCounts:
        statuses = Counter(map(_STATUS, self.values_in(span)))
        stop = span.end if self._intervals else span.end + 1
        replaced, changed = (
            bisect_left(starts, stop) - bisect_left(starts, span.start)
            for starts in (self._replaced_at, self._changed_at)
        )
        gaps = self._usable.gaps(span) if self._intervals else []
        counted_by_status = statuses.total(), statuses[SUBSTITUTE], statuses[PROVISIONAL]
        return PeriodCounts(*counted_by_status, replaced, changed, gaps)

    def sum_of(self, span: TimeSpan) -> PeriodSum:
        """A value that is marked as unusable counts as missing."""
        inside = self.within(span)
        if not inside or not self.adds_up:
            return PeriodSum(None, values=len(inside))
        if inside[0].start < span.start or span.end < inside[-1].end:
            return PeriodSum(None, is_split=True, values=len(inside))
        amount = exact_sum(value.amount for value in inside if value.is_usable)
        return PeriodSum(amount, self._usable.covers(span), values=len(inside))

    def notes(self) -> list[str]:
        """What a clerk should know before trusting it."""
        found, counting = [], self.counting
        if len(self.units) > 1:
            found.append(_("The values have different units, and so are not added up."))
        if self._has_tie:
            found.append(_("Two messages have one version but other values. The last counts."))
        senders = {version.delivery.filed.record.sender for version in counting}
        if len(senders) > 1 and self._changed_at:
            found.append(_("The versions come from different senders."))
        if unusable := self._unusable:
            text = ngettext(
                "{count} value is marked as unusable, and counts as missing.",
                "{count} values are marked as unusable, and count as missing.",
                unusable,
            )
            found.append(text.format(count=counted(unusable)))
        if faulty := sum(version.doubled + version.delivery.unreadable for version in counting):
            text = ngettext(
                "{count} value is left out, since it is faulty or given twice.",
                "{count} values are left out, since they are faulty or given twice.",
                faulty,
            )
            found.append(text.format(count=counted(faulty)))
        return found


def _age(delivery: Delivery) -> tuple[int, int, str, int]:
    filed = delivery.filed
    return delivery.version, filed.sent, filed.file.label, filed.record.piece
