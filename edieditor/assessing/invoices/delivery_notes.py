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
NO_SUCH_VALUES = N_("The Lieferschein has no such values for just that time.")


class Energy(NamedTuple):
    tariff: str
    quantity: Amount | None
    period: Stated[DaySpan] | None

    @property
    def time(self) -> DaySpan:
        return needed(self.period).value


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
            raise CannotTell(NO_SUCH_VALUES)
        return [energy.time for energy in self.energies]

    def _by_tariff(self, period: DaySpan) -> dict[str, Amount]:
        """A position matches one value, or the sum of several (GPKE Teil 2, 3.2.3.1)."""
        touching = defaultdict(list)
        for energy in self.energies:
            if energy.time.shared_days(period):
                touching[energy.tariff].append(energy)
        found = {tariff: _making_up(period, energies) for tariff, energies in touching.items()}
        if periods.first_gap(period, (one.time for some in found.values() for one in some)):
            raise CannotTell(NO_SUCH_VALUES)
        return {tariff: _sum(needed(e.quantity) for e in some) for tariff, some in found.items()}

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


def _making_up(period: DaySpan, energies: list[Energy]) -> list[Energy]:
    """Of one tariff. Where a month stands beside the year to date, no day may count twice."""
    within = {energy.time for energy in energies if period.contains(energy.time)}
    reaches_beyond = any(energy.time not in within for energy in energies)
    if reaches_beyond and periods.first_gap(period, within):
        raise CannotTell(NO_SUCH_VALUES)
    longest: list[DaySpan] = []
    for time in sorted(within, key=lambda time: (time.begin, -time.days)):
        if not longest or longest[-1].end <= time.begin:
            longest.append(time)
        elif not longest[-1].contains(time):
            raise CannotTell(NO_SUCH_VALUES)
    wanted = set(longest)
    return [energy for energy in energies if energy.time in wanted]


def _sum(quantities: Iterable[Amount]) -> Amount:
    """It stands where the first one does."""
    first, *others = quantities
    return first._replace(value=sum((other.value for other in others), first.value))
