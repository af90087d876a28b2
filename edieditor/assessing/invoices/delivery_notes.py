"""The Lieferschein: an MSCONS with the energy and the peak power to be billed (AHB 3.1f)."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from edieditor.assessing import periods
from edieditor.assessing.at_hand import Opened
from edieditor.assessing.evidence import CannotTell, DaySpan
from edieditor.assessing.invoices.invoice import ENERGY, POWER, UNITS, Amount
from edieditor.assessing.reading import Segments, Stated, needed
from edieditor.i18n import N_

USE_CASES = "13016", "13019"
"""With peak power, and without."""
_ENERGY = re.compile(r"1-\d+:1\.9\.(\d+)")
_PEAK = re.compile(r"1-\d+:1\.6\.\d+")
_ALL_TARIFFS = "0"
_MOST_COMBINED = 6


class Energy(NamedTuple):
    tariff: str
    quantity: Amount | None
    period: Stated[DaySpan] | None


class DeliveryNote:
    def __init__(self, opened: Opened) -> None:
        segments = Segments.of(opened, N_("Lieferschein {number}"))
        self.number = segments.text("BGM", None, 2, 1)
        self.location = segments.text("LOC", "172", 2, 1)
        self.energies: list[Energy] = []
        self.peaks: list[Amount] = []
        for register in segments.groups("LIN"):
            obis = register.segment("PIA", "5").value(2)
            for value in register.groups("QTY"):
                status = value.opener.value(1)
                if match := _ENERGY.fullmatch(obis):
                    quantity = value.number("QTY", status, unit=UNITS[ENERGY])
                    self.energies.append(Energy(match[1], quantity, value.period("163", "164")))
                elif _PEAK.fullmatch(obis):
                    self.peaks += filter(None, [value.number("QTY", status, unit=UNITS[POWER])])

    @property
    def periods(self) -> list[DaySpan]:
        if not self.energies:
            raise CannotTell(N_("The Lieferschein has no such values for just that time."))
        return [needed(energy.period).value for energy in self.energies]

    def _by_tariff(self, period: DaySpan) -> dict[str, Amount]:
        """A position matches one value, or the sum of several (GPKE Teil 2, 3.2.3.1)."""
        touching = [e for e in self.energies if needed(e.period).value.shared_days(period)]
        times = [needed(energy.period).value for energy in touching]
        if periods.first_gap(period, times) or not all(map(period.contains, times)):
            raise CannotTell(N_("The Lieferschein has no such values for just that time."))
        found = defaultdict(list)
        for energy in touching:
            found[energy.tariff].append(needed(energy.quantity))
        return {tariff: _sum(quantities) for tariff, quantities in found.items()}

    def sums(self, period: DaySpan) -> list[Amount]:
        """All the energy comes first. A position may also bill only some of the tariffs."""
        by_tariff = self._by_tariff(period)
        parts = list(by_tariff.values())
        whole = _sum(parts)
        # Tariff 0 may repeat the sum of the others, or be one of them.
        total = by_tariff.get(_ALL_TARIFFS)
        if total and 2 * total.value == whole.value:
            whole = total
        sizes = range(1, len(parts) if len(parts) <= _MOST_COMBINED else 2)
        return [whole, *(_sum(some) for size in sizes for some in combinations(parts, size))]


def _sum(quantities: Iterable[Amount]) -> Amount:
    """It stands where the first one does."""
    first, *others = quantities
    return first._replace(value=sum((other.value for other in others), first.value))
