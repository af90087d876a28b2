"""Meter values as a table, and their sums by day or month."""

import decimal
from collections.abc import Iterable, Iterator
from datetime import UTC, date, time
from decimal import Decimal

from edieditor.document.checking import meter_values
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.meter_values import Series
from edieditor.document.views import node_labels
from edieditor.document.views.sheet_values import SheetValue, message_cells
from edieditor.guides.model import Field
from edieditor.i18n import _, printable
from edieditor.rules.context import Subject
from edieditor.tables.writing import Cell
from edieditor.values import dates, obis
from edieditor.values.numbers import number


class MeterSheet:
    """All values of one location and OBIS code, from however many messages."""

    VALUE = 3

    def __init__(self, analysis: Analysis, series: list[Series]) -> None:
        self._analysis, self._series = analysis, series
        self.location, self.product = series[0].location, series[0].product
        self.messages = {one.message for one in series}
        self.title = printable(
            f"{self.location} · {self.product} {obis.name(self.product)}".strip(), 120
        )
        self.rows: list[range] = []
        self.spans: list[tuple[int | None, int | None]] = []
        self.numbers: list[Decimal | None] = []
        self._units: set[str] = set()
        self._unusable: set[int] = set()
        self._is_doubled = False

    def read(self) -> Iterator[None]:
        """Yields now and then."""
        self.rows, self.spans, self.numbers, self._units = [], [], [], set()
        self._unusable = set()
        for series in self._series:
            offset = series.message.start
            for value, start, end in series.values():
                self.rows.append(range(offset + value.start, offset + value.stop))
                self.spans.append((start, end or series.month_end(value)))
                quantity = series.message.segment(value.start)
                self.numbers.append(number(quantity.value(1, 2)))
                self._units.add(quantity.value(1, 3))
                if quantity.value(1) == meter_values.UNUSABLE:
                    self._unusable.add(len(self.rows) - 1)
                if len(self.rows) % 500 == 0:
                    yield None
        usable = (span for at, span in enumerate(self.spans) if at not in self._unusable)
        self._is_doubled = meter_values.overlap(usable)

    @property
    def adds_up(self) -> bool:
        """Meter readings, powers and all else that is not known to add up have no sum."""
        has_periods = any(end for _start, end in self.spans)
        return has_periods and not self._is_doubled and obis.adds_up(self.product, *self._units)

    def total(self, rows: Iterable[int] | None = None) -> Decimal:
        chosen = range(len(self.rows)) if rows is None else rows
        usable = (self.numbers[at] for at in chosen if at not in self._unusable)
        with decimal.localcontext(prec=100):
            return sum(filter(None, usable), Decimal(0))

    def peak(self) -> int | None:
        """The row of the maximum."""
        numbered = [(value, -at) for at, value in enumerate(self.numbers) if value is not None]
        return -max(numbered)[1] if numbered else None

    @property
    def columns(self) -> list[str]:
        return [_("From"), _("To"), _("Zone"), _("Value"), _("Unit"), _("Status")]

    def row(self, at: int) -> list[SheetValue]:
        index = self.rows[at].start
        start, end = (t and meter_values.local(t) for t in self.spans[at])
        subject = self._analysis.subject(index)
        text, statuses = subject.segment.value(1, 2), [_coded(subject, subject.spec.field_at(1, 1))]
        for other in (i for i in self.rows[at] if self._analysis.source.tag(i) == "STS"):
            status = self._analysis.subject(other)
            statuses.append(" ".join(filter(None, (_coded(status, f) for f in status.spec.fields))))
        return [
            SheetValue(start.replace(tzinfo=None) if start else None, index),
            SheetValue(end.replace(tzinfo=None) if end else None, index),
            SheetValue(dates.zone_name(start) if start else "", index),
            SheetValue(text if number(text) is None else number(text), index, (1, 2)),
            SheetValue(subject.segment.value(1, 3), index, (1, 3)),
            SheetValue(" · ".join(statuses), index),
        ]

    def exported(self, _form: str) -> Iterator[list[Cell]]:
        for _step in self.read():
            pass
        yield [
            *(_("Location"), "OBIS", *self.columns),
            *(_("Zone of the end"), _("From (UTC)"), _("To (UTC)"), _("Message"), _("Document")),
            *(_("Meter"), _("Position"), _("Slot"), _("Reading date")),
        ]
        for at, origin in enumerate(self._origins()):
            start, end = (t and meter_values.local(t) for t in self.spans[at])
            yield [
                *(self.location, self.product, *(value.shown for value in self.row(at))),
                dates.zone_name(end) if end else "",
                *(t.astimezone(UTC).replace(tzinfo=None) if t else None for t in (start, end)),
                *origin,
            ]

    def _origins(self) -> Iterator[list[Cell]]:
        for series in self._series:
            common = [*message_cells(series.message), series.meter, series.position]
            for slot, (value, _start, _end) in enumerate(series.values(), 1):
                read = series.reading_time(value)
                when = meter_values.local(read).replace(tzinfo=None) if read else None
                day = when.date() if when and when.time() == time() else when
                yield [*common, Decimal(slot), day]


def _coded(subject: Subject, field: Field | None) -> str:
    code = subject.segment.value(*field.place) if field else ""
    return f"{code} {node_labels.meaning_of(subject, field)}".strip() if field and code else ""


class SumSheet:
    """The sums of a series by day or month. A value counts for the day it begins on."""

    def __init__(self, values: MeterSheet, *, is_monthly: bool) -> None:
        self.values, self._is_monthly = values, is_monthly
        self.title = values.title
        self.rows: list[range] = []
        self._cells: list[list[Cell]] = []

    @property
    def columns(self) -> list[str]:
        day = _("Gas day") if obis.is_gas(self.values.product) else _("Day")
        return [_("Month") if self._is_monthly else day, _("Sum"), _("Maximum"), _("Values")]

    def read(self) -> Iterator[None]:
        values, by_day = self.values, dict[date, list[int]]()
        yield from values.read()
        for at, (start, end) in enumerate(values.spans):
            if start and end and values.numbers[at] is not None:
                day = meter_values.day_at(start, is_gas=obis.is_gas(values.product))
                by_day.setdefault(day.replace(day=1) if self._is_monthly else day, []).append(at)
            if at % 2000 == 0:
                yield None
        self.rows, self._cells, adds_up = [], [], values.adds_up
        for day, rows in sorted(by_day.items()):
            numbers = [values.numbers[at] or Decimal(0) for at in rows]
            self.rows.append(range(values.rows[rows[0]].start, values.rows[rows[-1]].stop))
            name = f"{day:%m.%Y}" if self._is_monthly else day
            total = values.total(rows) if adds_up else None
            self._cells.append([name, total, max(numbers), Decimal(len(rows))])

    def row(self, at: int) -> list[SheetValue]:
        return [SheetValue(cell, self.rows[at].start) for cell in self._cells[at]]

    def exported(self, _form: str) -> Iterator[list[Cell]]:
        for _step in self.read():
            pass
        # One table may have gas and electricity, so the first column is never called "Gas day".
        period = _("Month") if self._is_monthly else _("Day")
        yield [_("Location"), "OBIS", period, *self.columns[1:]]
        yield from ([self.values.location, self.values.product, *row] for row in self._cells)
