"""Repeated parts of a file as tables: meter values, positions, transactions."""

import decimal
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from edieditor.document.checking import meter_values
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.meter_values import Series
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.document.document import Document
from edieditor.document.views import node_labels
from edieditor.guides.model import Field, GroupSpec
from edieditor.guides.transitions import mark_of
from edieditor.i18n import _, printable
from edieditor.rules.context import Subject
from edieditor.tables import writing
from edieditor.tables.writing import Cell
from edieditor.values import dates

Place = tuple[int, int]
_SAMPLED_ROWS = 100
_LONGEST_ROW = 500


class SheetValue(NamedTuple):
    shown: Cell
    piece: int
    place: Place | None = None
    """Its field, if it is just one and can be edited."""
    moment: date | None = None
    """What it says, if it is a date. A time is German time."""


def number(text: str) -> Decimal | None:
    return (
        Decimal(text.replace(",", "."))
        if re.fullmatch(r"-?[0-9]{1,35}(?:[.,][0-9]{1,35})?", text)
        else None
    )


class MeterSheet:
    """All values of one location and OBIS code, from however many messages."""

    VALUE = 3

    def __init__(self, analysis: Analysis, series: list[Series]) -> None:
        self._analysis, self._series = analysis, series
        self.location, self.product = series[0].location, series[0].product
        self.title = printable(f"{self.location} · {self.product}", 120)
        self.rows: list[range] = []
        self.spans: list[tuple[int | None, int | None]] = []
        self.numbers: list[Decimal | None] = []

    def read(self) -> Iterator[None]:
        """Yields now and then."""
        self.rows, self.spans, self.numbers = [], [], []
        for series in self._series:
            offset = series.message.start
            for own, start, end in series.values():
                self.rows.append(range(offset + own.start, offset + own.stop))
                self.spans.append((start, end or series.month_end(own)))
                self.numbers.append(number(series.message.segment(own.start).value(1, 2)))
                if len(self.rows) % 500 == 0:
                    yield None

    def total(self) -> Decimal:
        with decimal.localcontext(prec=100):
            return sum(filter(None, self.numbers), Decimal(0))

    def peak(self) -> int | None:
        """The row of the maximum."""
        numbered = [(value, -at) for at, value in enumerate(self.numbers) if value is not None]
        return -max(numbered)[1] if numbered else None

    @property
    def columns(self) -> list[str]:
        return [_("From"), _("To"), _("Zone"), _("Value"), _("Unit"), _("Status")]

    def row(self, at: int) -> list[SheetValue]:
        index, (start, end) = (
            self.rows[at].start,
            (t and meter_values.local(t) for t in self.spans[at]),
        )
        subject = self._analysis.subject(index)
        text, statuses = subject.segment.value(1, 2), [_coded(subject, subject.spec.field_at(1, 1))]
        for other in (i for i in self.rows[at] if self._analysis.source.tag(i) == "STS"):
            status = self._analysis.subject(other)
            statuses.append(" ".join(filter(None, (_coded(status, f) for f in status.spec.fields))))
        return [
            *(
                SheetValue(moment.replace(tzinfo=None) if moment else None, index)
                for moment in (start, end)
            ),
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
            common = [*_message_cells(series.message), series.meter, series.position]
            for slot, (own, _start, _end) in enumerate(series.values(), 1):
                read = series.reading_time(own)
                when = meter_values.local(read).replace(tzinfo=None) if read else None
                day = when.date() if when and when.time() == time() else when
                yield [*common, Decimal(slot), day]


def _message_cells(message: PlacedMessage) -> list[Cell]:
    return [message.header.value(1), message.value("BGM", None, 2)]


def _coded(subject: Subject, field: Field | None) -> str:
    code = subject.segment.value(*field.place) if field else ""
    return f"{code} {node_labels.meaning_of(subject, field)}".strip() if field and code else ""


class GroupSheet:
    """A row for each occurrence of a group, and a column for each field that any of them fills."""

    def __init__(self, analysis: Analysis, group: GroupSpec) -> None:
        self._analysis, self._group = analysis, group
        self.title = f"{group.tag} {group.name}"
        self.rows: list[range] = []

    def read(self) -> Iterator[None]:
        self.rows, code = [], mark_of(self._group.first)
        for message in self._analysis.messages:
            placement, index = message.placement, 0
            while (
                message.guide
                and message.guide.root is self._group.path[0].parent
                and (index := placement.entry_marks.find(code, index)) >= 0
            ):
                stop = placement.group_end(index, len(self._group.path))
                self.rows.append(range(message.start + index, message.start + stop))
                index = stop
                if len(self.rows) % 2000 == 0:
                    yield None

    def _values(self, at: int) -> dict[str, list[SheetValue]]:
        found: dict[str, list[SheetValue]] = {}
        for index in self.rows[at][:_LONGEST_ROW]:
            subject, name = self._analysis.subject(index), node_labels.name(self._analysis, index)
            for field in subject.spec.fields:
                text = subject.segment.value(*field.place)
                if text and list(field.codes) != [text] and field.id != "2379":
                    family, _colon, code = subject.kind(field).partition(":")
                    amount = (
                        number(text)
                        if family.endswith("number") and family != "code-number"
                        else None
                    )
                    readable = dates.readable(text, code, is_utc=subject.is_utc)
                    value = SheetValue(
                        readable or text if amount is None else amount,
                        index,
                        None if readable else field.place,
                        dates.in_calendar(text, code, is_utc=subject.is_utc),
                    )
                    found.setdefault(f"{name}: {subject.label(field)}", []).append(value)
        return found

    @cached_property
    def columns(self) -> list[str]:
        step = len(self.rows) // _SAMPLED_ROWS + 1
        return self._columns(range(0, len(self.rows), step))

    def _columns(self, rows: range) -> list[str]:
        return list(dict.fromkeys(column for at in rows for column in self._values(at)))

    def row(self, at: int, columns: list[str] | None = None) -> list[SheetValue]:
        found, made = self._values(at), []
        for column in columns or self.columns:
            first, *others = found.get(column) or [SheetValue(None, self.rows[at].start)]
            made.append(
                SheetValue(" | ".join(str(v.shown) for v in (first, *others)), first.piece)
                if others
                else first
            )
        return made

    def exported(self, form: str) -> Iterator[list[Cell]]:
        """In CSV a time names its zone. In Excel it is a date, and its zone has a column."""
        for _step in self.read():
            pass
        columns = self._columns(range(len(self.rows)))
        rows = [self.row(at, columns) for at in range(len(self.rows))]
        is_excel = form == "xlsx"
        zoned = [c for c in range(len(columns)) if is_excel and any(_zone(row[c]) for row in rows)]
        yield [
            *(*columns, _("Message"), _("Document"), _("Location")),
            *(f"{columns[c]} ({_('Zone')})" for c in zoned),
        ]
        origins: dict[int, list[Cell]] = {}
        for pieces, row in zip(self.rows, rows, strict=True):
            message = self._analysis.message_at(pieces.start)
            assert message is not None
            if message.start not in origins:
                first_row = range(message.start, pieces.start)
                origins[message.start] = [*_message_cells(message), self._location(first_row)]
            *names, location = origins[message.start]
            yield [
                *((is_excel and _without_zone(value.moment)) or value.shown for value in row),
                *(*names, self._location(pieces) or location),
                *(_zone(row[c]) for c in zoned),
            ]

    def _location(self, pieces: range) -> str:
        source = self._analysis.source
        found = (source.segment(index) for index in pieces if source.tag(index) == "LOC")
        return next(map(meter_values.location_id, found), "")


def _zone(value: SheetValue) -> str:
    moment = value.moment
    return dates.zone_name(moment) if isinstance(moment, datetime) and moment.tzinfo else ""


def _without_zone(moment: date | None) -> date | None:
    return moment.replace(tzinfo=None) if isinstance(moment, datetime) else moment


Sheet = MeterSheet | GroupSheet
"""Valid until segments come or go. Its rows are read from the present text."""


def sheets(analysis: Analysis) -> list[Sheet]:
    """Meter values, or else the groups that can repeat: positions and transactions first."""
    by_key: dict[tuple[str, str], list[Series]] = {}
    groups: dict[GroupSpec, None] = {}
    for message in (
        message for message in analysis.messages if message.guide and message.is_placed
    ):
        assert message.guide is not None
        for series in meter_values.series(message):
            by_key.setdefault((series.location, series.product), []).append(series)
        for group in message.guide.root.children:
            if (
                isinstance(group, GroupSpec)
                and group.max > 1
                and mark_of(group.first) in message.placement.entry_marks
            ):
                groups[group] = None
    if by_key:
        return [MeterSheet(analysis, series) for series in by_key.values()]
    return [GroupSheet(analysis, group) for group in sorted(groups, key=lambda group: -group.max)]


def _joined(found: Sequence[Sheet], form: str) -> Iterator[list[Cell]]:
    """As one table: all meter values, or else the first group."""
    for at, sheet in enumerate(found):
        if at == 0 or isinstance(sheet, MeterSheet):
            rows = sheet.exported(form)
            head = next(rows)
            yield from [head] * (at == 0)
            yield from rows


def exported(found: Sequence[Sheet], form: str) -> bytes:
    if form == "csv":
        return writing.as_csv(_joined(found, form))
    if isinstance(found[0], MeterSheet):
        return writing.as_xlsx([(_("Meter values"), _joined(found, form))])
    return writing.as_xlsx((sheet.title, sheet.exported(form)) for sheet in found)


def exported_from(chosen: int, form: str, document: Document) -> bytes:
    """All meter values, or else the chosen one of the `sheets`."""
    found = sheets(document.analysis)
    return exported(found if isinstance(found[0], MeterSheet) else [found[chosen]], form)
