"""The sum of a series for a period, beside the quantities of the Lieferschein and the invoice."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from edieditor.clearing.archive.lookup import Filed, FiledField
from edieditor.clearing.series import days
from edieditor.clearing.series.days import TimeSpan
from edieditor.clearing.series.deliveries import DELIVERY_NOTE, Delivery, MeterValue, SeriesKey
from edieditor.clearing.series.merging import CoveredTime, MergedSeries, PeriodSum, exact_sum
from edieditor.guides.families import Selector
from edieditor.meaning.transactions import Stretch, Transaction
from edieditor.values import obis
from edieditor.values.numbers import number

GRID_INVOICE = "31002"

_ENERGY_PRICE = re.compile(r"1-0[1237]-[0-9]-[0-9]{3}|9990001000269")
"""With a quantity in kWh, these are the Arbeitspreise (Artikel-ID 5.6: 2, 3.1.1 to 3.1.3, 3.1.7).

Levies and the concession fee bill the same energy once more.
"""
_QUANTITY, _FACTOR = Selector("QTY", ("47",)), Selector("QTY", ("Z17",))
_FROM, _UNTIL = Selector("DTM", ("155",)), Selector("DTM", ("156",))
_DELIVERY_NOTE_NUMBER = Selector("RFF", ("ACE",))
_ELECTRIC_ENERGY = re.compile(r"1-[0-9]+:([0-9]+)\.(?:9|29)\.([0-9]+)")
_GAS_ENERGY = re.compile(r"7-[0-9]+:(?:99\.33\.17|33\.86\.0)")
_CONSUMPTION, _ALL_RATES = "1", "0"


class StatedQuantity(NamedTuple):
    amount: Decimal
    period: TimeSpan
    source: FiledField
    delivery_note: str = ""
    """The number of the one that an invoice names."""

    @property
    def number(self) -> str:
        return self.source.filed.record.document


class BilledPeriod(NamedTuple):
    period: TimeSpan
    measured: PeriodSum
    delivery_note: StatedQuantity | None
    invoice: StatedQuantity | None

    @property
    def amounts(self) -> list[Decimal]:
        """Those that can be held against each other."""
        stated = [quantity.amount for quantity in (self.delivery_note, self.invoice) if quantity]
        measured = self.measured.amount if self.measured.is_complete else None
        return stated if measured is None else [measured, *stated]

    @property
    def difference(self) -> Decimal | None:
        """Between the largest and the smallest. None if there are not two to compare."""
        amounts = self.amounts
        return exact_sum((max(amounts), min(amounts).copy_negate())) if len(amounts) > 1 else None


def invoiced(filed: Filed, invoice: Transaction, *, is_gas: bool) -> list[StatedQuantity]:
    """The energy that a grid invoice bills, less what it takes back, for each unbroken period."""
    positions = list(_energy_positions(filed, invoice, is_gas=is_gas))
    # A position that takes another back cancels its time, too.
    steps: Counter[int] = Counter()
    for position in positions:
        sign = -1 if position.amount.is_signed() else 1
        steps[position.period.start] += sign
        steps[position.period.end] -= sign
    billed, depth = CoveredTime(), 0
    for start, end in pairwise(sorted(steps)):
        depth += steps[start]
        if depth > 0:
            billed.add(start, end)
    found, note = [], invoice.value(_DELIVERY_NOTE_NUMBER)
    for whole in _coverage(position.period for position in positions):
        inside = [p for p in positions if whole.start <= p.period.start < whole.end]
        left = [span for span in billed.spans if whole.start <= span.start < whole.end]
        if len(left) == 1:
            amount = exact_sum(position.amount for position in inside)
            last = max(inside, key=lambda position: position.period.end)
            found.append(StatedQuantity(amount, left[0], last.source, note))
    return found


def _energy_positions(
    filed: Filed, invoice: Transaction, *, is_gas: bool
) -> Iterator[StatedQuantity]:
    message = invoice.message
    starts = [index for index in message.indices_of("LIN") if index in invoice.positions]
    for start, stop in pairwise([*starts, invoice.positions.stop]):
        if not _ENERGY_PRICE.fullmatch(message.segment(start).value(3)):
            continue
        position = Stretch(message, [range(start, stop)])
        first, last = (position.find(edge) or invoice.find(edge) for edge in (_FROM, _UNTIL))
        begins = days.seconds_in(first[0].segment, is_gas=is_gas) if first else None
        ends = days.seconds_in(last[0].segment, is_gas=is_gas, is_end=True) if last else None
        is_taken_back = any(f.segment.value(1, 2).startswith("-") for f in position.find(_FACTOR))
        for index, quantity in position.find(_QUANTITY)[:1]:
            amount = number(quantity.value(1, 2)) if quantity.value(1, 3) == "KWH" else None
            if amount is not None and begins and ends and begins < ends:
                source = FiledField(filed, message.start + index, (1, 2))
                signed = amount.copy_negate() if is_taken_back else amount
                yield StatedQuantity(signed, TimeSpan(begins, ends), source)


def _measure(code: str) -> tuple[str, str] | None:
    """What energy it counts, and at which rate. Load profile and quantity count the same."""
    if match := _ELECTRIC_ENERGY.fullmatch(code):
        return match[1], match[2]
    return ("gas", _ALL_RATES) if _GAS_ENERGY.fullmatch(code) else None


def is_about(note: SeriesKey, series: SeriesKey) -> bool:
    """Whether this part of a Lieferschein states energy that the series measures."""
    stated, measured = _measure(note.obis), _measure(series.obis)
    if stated is None or measured is None or note.location != series.location or series.kind:
        return False
    return stated[0] == measured[0] and measured[1] in (_ALL_RATES, stated[1])


def _is_invoiced(key: SeriesKey) -> bool:
    is_all_energy = _measure(key.obis) in ((_CONSUMPTION, _ALL_RATES), ("gas", _ALL_RATES))
    return is_all_energy and key.kind in ("", DELIVERY_NOTE)


def beside(
    series: MergedSeries, notes: Sequence[Delivery], invoices: Sequence[StatedQuantity]
) -> list[BilledPeriod]:
    """A row for each invoice, and for each Lieferschein that none of them bills."""
    is_note = series.key.kind == DELIVERY_NOTE
    unit = obis.unit(series.key.obis)
    key = series.key._replace(kind="") if is_note else series.key
    stated = _values_by_message([note for note in notes if is_about(note.key, key)], unit)

    def measured(period: TimeSpan) -> PeriodSum:
        if is_note or series.unit != unit:
            return PeriodSum(None, values=len(series.within(period)))
        return series.sum_of(period)

    rows, used = [], set()
    for invoice in invoices if _is_invoiced(series.key) else ():
        fitting = [q for values in stated if (q := _quantity_for(values, invoice.period))]
        named = [quantity for quantity in fitting if quantity.number == invoice.delivery_note]
        note = next(reversed(named or fitting), None)
        rows.append(BilledPeriod(invoice.period, measured(invoice.period), note, invoice))
        used.add(note and note.source.filed)
    for values in stated:
        if values[0].delivery.filed not in used:
            for period in _coverage(values):
                note = _quantity_for(values, period)
                rows.append(BilledPeriod(period, measured(period), note, None))
    return sorted(rows, key=lambda row: row.period)


def _values_by_message(notes: Sequence[Delivery], unit: str) -> list[list[MeterValue]]:
    """The earliest first. The rates are added up, unless the message also has their total."""
    by_message: dict[tuple[str, str, int], dict[str, Delivery]] = defaultdict(dict)
    for note in sorted(notes, key=lambda note: note.version):
        record = note.filed.record
        by_message[record.sender, record.document, note.version][note.key.obis] = note
    found = []
    for by_code in by_message.values():
        totals = [note for code, note in by_code.items() if code.endswith(f".{_ALL_RATES}")]
        values = [value for note in totals[:1] or by_code.values() for value in note.values()]
        are_quantities = all(value.unit == unit and value.start < value.end for value in values)
        if values and are_quantities and all(value.is_usable for value in values):
            found.append(values)
    return found


def _coverage(spans: Iterable[TimeSpan | MeterValue]) -> list[TimeSpan]:
    coverage = CoveredTime()
    for span in spans:
        coverage.add(span.start, span.end)
    return coverage.spans


def _quantity_for(values: Sequence[MeterValue], period: TimeSpan) -> StatedQuantity | None:
    """A position of an invoice is one of the Lieferschein, or several (GPKE Teil 2, 3.2.2)."""
    inside = [value for value in values if value.start < period.end and period.start < value.end]
    if _coverage(inside) != [period]:
        return None
    return StatedQuantity(exact_sum(value.amount for value in inside), period, inside[0].source)
