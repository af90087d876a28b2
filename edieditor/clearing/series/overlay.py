"""Lays two versions of a series over each other."""

from collections.abc import Generator, Iterator
from decimal import Decimal
from typing import NamedTuple

from edieditor.clearing.series.deliveries import Delivery, MeterValue
from edieditor.clearing.series.merging import CoveredTime, can_be_summed, exact_sum

_PAUSE_EVERY = 2000


class Deviation(NamedTuple):
    """A stretch of time for which both versions have usable values."""

    start: int
    end: int
    earlier: Decimal
    later: Decimal
    first_of_earlier: MeterValue
    first_of_later: MeterValue

    @property
    def difference(self) -> Decimal:
        return exact_sum((self.later, self.earlier.copy_negate()))


class Overlay(NamedTuple):
    earlier: list[MeterValue]
    later: list[MeterValue]
    rows: list[Deviation]
    adds_up: bool

    @property
    def changed(self) -> list[Deviation]:
        return [row for row in self.rows if row.earlier != row.later]

    @property
    def difference(self) -> Decimal | None:
        """Of the sums over the time that both have."""
        return exact_sum(row.difference for row in self.changed) if self.adds_up else None


def overlay(earlier: Delivery, later: Delivery) -> Generator[None, None, Overlay]:
    """Intervals of different lengths are compared by their sums, if the values add up."""
    sides = (yield from _usable_values(earlier)), (yield from _usable_values(later))
    rows: list[Deviation] = []
    units = {value.unit for values in sides for value in values}
    if len(units) > 1:
        return Overlay(*sides, rows, adds_up=False)
    adds_up = can_be_summed(later.key, units)
    for count, row in enumerate(_paired(*sides, adds_up=adds_up)):
        if row:
            rows.append(row)
        if count % _PAUSE_EVERY == 0:
            yield None
    return Overlay(*sides, rows, adds_up and bool(rows))


def _usable_values(delivery: Delivery) -> Generator[None, None, list[MeterValue]]:
    """As in a merged series: of two values for one time the first, and none that is unusable."""
    given = CoveredTime()
    by_time: dict[tuple[int, int], MeterValue] = {}
    for count, value in enumerate(delivery.values(), 1):
        if not given.overlaps(value.start, value.end):
            by_time.setdefault((value.start, value.end), value)
        if value.start < value.end:
            given.add(value.start, value.end)
        if count % _PAUSE_EVERY == 0:
            yield None
    return [value for _time, value in sorted(by_time.items()) if value.is_usable]


def _paired(
    earlier: list[MeterValue], later: list[MeterValue], *, adds_up: bool
) -> Iterator[Deviation | None]:
    """None for a value that has no counterpart."""
    old = new = 0
    while old < len(earlier) and new < len(later):
        if earlier[old].start != later[new].start:
            if earlier[old].start < later[new].start:
                old += 1
            else:
                new += 1
            yield None
            continue
        first_old, first_new = old, new
        # The side that ends first takes in its next value, until both end together.
        while adds_up and earlier[old].end != later[new].end:
            if earlier[old].end < later[new].end and _goes_on(earlier, old):
                old += 1
            elif later[new].end < earlier[old].end and _goes_on(later, new):
                new += 1
            else:
                break
        if earlier[old].end == later[new].end:
            olds, news = earlier[first_old : old + 1], later[first_new : new + 1]
            before, after = (exact_sum(value.amount for value in side) for side in (olds, news))
            yield Deviation(olds[0].start, olds[-1].end, before, after, olds[0], news[0])
        old, new = old + 1, new + 1


def _goes_on(values: list[MeterValue], at: int) -> bool:
    return at + 1 < len(values) and values[at + 1].start == values[at].end
