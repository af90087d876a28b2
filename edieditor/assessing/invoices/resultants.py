"""The Resultierende: what is left of an article's positions once they are set against each other.

EBD 4.2 defines it in the introduction to E_0406, with five examples.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from edieditor.assessing import periods
from edieditor.assessing.evidence import DaySpan, Value
from edieditor.assessing.invoices.invoice import InvoicePosition, sum_of
from edieditor.assessing.reading import needed


class Resultant(NamedTuple):
    positions: Sequence[InvoicePosition]
    quantity: Decimal
    periods: list[DaySpan]
    """What is left. Empty if all cancel out; more than one if there is a gap."""
    has_take_back: bool

    def quantity_called(self, name: str) -> Value:
        """It points to the last position, which a rejection has to name (E_0406 step 475)."""
        return needed(self.positions[-1].quantity).called(name)._replace(content=self.quantity)

    def period_called(self, name: str, period: DaySpan) -> Value:
        return needed(self.positions[-1].period).called(name)._replace(content=period)


def quantity_of(positions: Iterable[InvoicePosition]) -> Decimal:
    return sum_of(position.quantity for position in positions)


def _by_period(positions: Iterable[InvoicePosition]) -> dict[DaySpan, list[InvoicePosition]]:
    found = defaultdict(list)
    for position in positions:
        found[needed(position.period).value].append(position)
    return found


def balance(positions: Iterable[InvoicePosition]) -> dict[DaySpan, int]:
    """How often each stretch of time is billed, less how often it is taken back.

    One position may take back what several have billed, so the periods are cut where any ends.
    """
    changes = Counter[date]()
    for period, alike in _by_period(positions).items():
        if quantity := quantity_of(alike):
            sign = 1 if quantity > 0 else -1
            changes.update({period.begin: sign, period.end: -sign})
    found, count = {}, 0
    for begin, end in pairwise(sorted(changes)):
        count += changes[begin]
        found[DaySpan(begin, end)] = count
    return found


def _joined(stretches: Iterable[DaySpan]) -> list[DaySpan]:
    joined: list[DaySpan] = []
    for stretch in sorted(stretches):
        if joined and stretch.begin <= joined[-1].end:
            joined[-1] = periods.hull((joined[-1], stretch))
        else:
            joined.append(stretch)
    return joined


def resultant(positions: Sequence[InvoicePosition]) -> Resultant:
    counts = balance(positions)
    left = [stretch for stretch, count in counts.items() if count]
    zeros = {
        period: len(alike)
        for period, alike in _by_period(positions).items()
        if not any(needed(position.quantity).value for position in alike)
    }
    # A quantity of zero has no sign. Two of them cancel out (example 5), and a single one bills
    # its period, unless it stands within a longer position, which it then takes back in part.
    longer = [needed(p.period).value for p in positions if needed(p.quantity).value]
    for period, count in zeros.items():
        if count % 2 and any(other.contains(period) and other != period for other in longer):
            left = [stretch for stretch in left if not period.contains(stretch)]
        elif count % 2:
            left.append(period)
    left = _joined(left)
    # A month without consumption between two others is no gap.
    if len(left) > 1 and not periods.first_gap(periods.hull(left), [*left, *zeros]):
        left = [periods.hull(left)]
    has_take_back = any(needed(position.quantity).value < 0 for position in positions)
    return Resultant(positions, quantity_of(positions), left, has_take_back)
