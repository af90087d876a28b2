"""Positions or transactions as a table."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import cached_property

from edieditor.document.checking import meter_values
from edieditor.document.checking.analysis import Analysis
from edieditor.document.views import node_labels
from edieditor.document.views.sheet_values import SheetValue, message_cells
from edieditor.guides.decision_trees import answer_fields
from edieditor.guides.directory import Nature
from edieditor.guides.model import Field, GroupSpec
from edieditor.guides.transitions import mark_of
from edieditor.i18n import _
from edieditor.rules.context import Subject
from edieditor.tables.writing import Cell
from edieditor.values import dates
from edieditor.values.numbers import number

_SAMPLED_ROWS = 100
_LONGEST_ROW = 500


class GroupSheet:
    """A row for each occurrence of a group, and a column for each field that any of them fills."""

    def __init__(self, analysis: Analysis, group: GroupSpec) -> None:
        self._analysis, self.group = analysis, group
        self.title = f"{group.tag} {group.name}"
        self._ranks: dict[str, int] = {}
        self._name_columns: set[str] = set()
        """Each gives the name of the article, product or answer code in another column."""
        self.rows: list[range] = []

    def read(self) -> Iterator[None]:
        self.rows, code = [], mark_of(self.group.first)
        for message in self._analysis.messages:
            placement, index = message.placement, 0
            while (
                message.guide
                and message.guide.root is self.group.path[0].parent
                and (index := placement.entry_marks.find(code, index)) >= 0
            ):
                stop = placement.group_end(index, len(self.group.path))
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
                    kind, _colon, code = subject.kind(field).partition(":")
                    amount = number(text) if kind in ("number", "natural-number") else None
                    readable = dates.readable(text, code, is_utc=subject.is_utc) or text
                    moment = dates.in_calendar(text, code, is_utc=subject.is_utc)
                    shown = readable if amount is None else amount
                    value = SheetValue(shown, index, field.place, moment)
                    column = f"{name}: {subject.label(field)}"
                    found.setdefault(column, []).append(value)
                    if column not in self._ranks:
                        self._ranks[column] = _rank(subject, field)
                    if meaning := _name_of_code(subject, field):
                        beside = _("{column} (name)").format(column=column)
                        found.setdefault(beside, []).append(SheetValue(meaning, index))
                        # The name of its article says best what a position is.
                        is_article = index == self.rows[at].start
                        self._ranks[beside] = -1 if is_article else self._ranks[column]
                        self._name_columns.add(beside)
        return found

    @cached_property
    def columns(self) -> list[str]:
        step = len(self.rows) // _SAMPLED_ROWS + 1
        names = self._columns(range(0, len(self.rows), step))
        # The row's number comes first, then its article's name and amounts; qualifiers come last.
        return names[:1] + sorted(names[1:], key=self._ranks.__getitem__)

    def _columns(self, rows: range) -> list[str]:
        return list(dict.fromkeys(column for at in rows for column in self._values(at)))

    def row(self, at: int, columns: list[str] | None = None) -> list[SheetValue]:
        found, made = self._values(at), []
        for column in columns or self.columns:
            first, *others = found.get(column) or [SheetValue(None, self.rows[at].start)]
            joined = " | ".join(str(value.shown) for value in (first, *others))
            made.append(SheetValue(joined, first.piece) if others else first)
        return made

    def exported(self, form: str) -> Iterator[list[Cell]]:
        """In CSV a time names its zone. In Excel it is a date, and its zone has a column."""
        for _step in self.read():
            pass
        every = self._columns(range(len(self.rows)))
        # The names come last, so that the other columns keep their places.
        named = [column for column in every if column in self._name_columns]
        columns = [column for column in every if column not in self._name_columns]
        rows = [self.row(at, columns + named) for at in range(len(self.rows))]
        is_excel = form == "xlsx"
        zoned = [c for c in range(len(columns)) if is_excel and any(_zone(row[c]) for row in rows)]
        yield [
            *(*columns, _("Message"), _("Document"), _("Location")),
            *(f"{columns[c]} ({_('Zone')})" for c in zoned),
            *named,
        ]
        origins: dict[int, list[Cell]] = {}
        for pieces, row in zip(self.rows, rows, strict=True):
            message = self._analysis.message_at(pieces.start)
            assert message is not None
            if message.start not in origins:
                first_row = range(message.start, pieces.start)
                origins[message.start] = [*message_cells(message), self._location(first_row)]
            *names, location = origins[message.start]
            cells = [(is_excel and _without_zone(value.moment)) or value.shown for value in row]
            yield [
                *cells[: len(columns)],
                *(*names, self._location(pieces) or location),
                *(_zone(row[c]) for c in zoned),
                *cells[len(columns) :],
            ]

    def _location(self, pieces: range) -> str:
        source = self._analysis.source
        found = (source.segment(index) for index in pieces if source.tag(index) == "LOC")
        return next(map(meter_values.location_id, found), "")


def _name_of_code(subject: Subject, field: Field) -> str:
    """Of a code that the guide leaves to a code list or a decision tree."""
    if listed := subject.listed(field):
        return listed.name
    answer_code, _tree = answer_fields(subject.spec) or (None, None)
    return node_labels.meaning_of(subject, field) if field is answer_code else ""


def _rank(subject: Subject, field: Field) -> int:
    if subject.has(Nature.AMOUNT, field) or subject.has(Nature.UNIT, field):
        return 0
    return 2 if subject.has(Nature.QUALIFIER, field) or subject.has(Nature.TECHNICAL, field) else 1


def _zone(value: SheetValue) -> str:
    moment = value.moment
    return dates.zone_name(moment) if isinstance(moment, datetime) and moment.tzinfo else ""


def _without_zone(moment: date | None) -> date | None:
    return moment.replace(tzinfo=None) if isinstance(moment, datetime) else moment
