"""A fact: one thing that a message says, in a clerk's words. Facts nest."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from edieditor.guides.families import Selector
from edieditor.i18n import figure, printable
from edieditor.meaning.transactions import Transaction

_CURRENCY = Selector("CUX")

Place = tuple[int, int]
"""An element and its component, both counted from 1."""
Spot = tuple[int, Place | None]
"""A piece of the file and one of its fields. Without a field, only the segment is meant."""


class Display(Enum):
    """How the facts inside a fact are laid out."""

    LIST = "list"
    TABLE = "table"
    """Each is a row, whose own facts are its cells. See `table_of`."""
    DIAGRAM = "diagram"
    """Each is a box. Of a box's facts, a DIAGRAM is a box below it, and any other a line in it."""
    FORMULA = "formula"
    """The text is a formula, and they explain its operands."""
    CARD = "card"
    """A short list, which may stand beside its neighbours."""
    SERIES = "series"
    """The figures of a time series. Its values are in the `Figures` with the same piece."""
    TOTALS = "totals"
    """Amounts, of which the last is the result."""


class Fact(NamedTuple):
    label: str
    text: str = ""
    """As it is shown. A heading has none."""
    piece: int | None = None
    place: Place | None = None
    """With `piece`, the field that it leads to."""
    value: str = ""
    """As that field has it."""
    role: str = ""
    note: str = ""
    """Says that a name in the text is this program's summary, and of what."""
    hint: str = ""
    """For a tooltip: the exact time, or the code behind a name."""
    copied: str = ""
    """What a clerk would copy, if that is an ID or a number."""
    covers: tuple[Spot, ...] = ()
    """Further fields and segments that it shows. What no fact shows is listed at the end."""
    facts: tuple["Fact", ...] = ()
    display: Display = Display.LIST
    columns: tuple[str, ...] = ()
    """Of a TABLE: the labels of those facts in a row that are cells."""
    is_folded: bool = False
    is_figure: bool = False
    """Whether it is set flush right in a table."""
    differs: bool = False
    """Of a row that has what is expected beside what is in the system."""

    @property
    def spots(self) -> tuple[Spot, ...]:
        """All that it shows itself, without the facts inside it."""
        return self.covers if self.piece is None else ((self.piece, self.place), *self.covers)

    @property
    def line(self) -> str:
        return ": ".join(filter(None, (self.label, self.text)))

    def named(self, label: str) -> "Fact":
        return self._replace(label=label)

    def holding(self, facts: Iterable["Fact | None"]) -> "Fact":
        """With these facts after those that it has."""
        return self._replace(facts=(*self.facts, *filter(None, facts)))

    def covering(self, *others: "Fact | None") -> "Fact":
        """For a fact that says all that the others say, so that they need not be shown."""
        return self.showing(spot for other in filter(None, others) for spot in other.spots)

    def showing(self, spots: Iterable[Spot]) -> "Fact":
        """Like `covering`, for fields and segments of which no fact was made."""
        return self._replace(covers=(*self.covers, *spots))


def nested(facts: Iterable[Fact]) -> Iterator[Fact]:
    """Each fact, followed by all that are inside it."""
    for fact in facts:
        yield fact
        if fact.facts:
            yield from nested(fact.facts)


def joined(facts: Sequence[Fact], separator: str = " · ") -> Fact:
    """One fact with the texts of all, which has the label and the field of the first."""
    first, *others = facts
    if not others:
        return first
    return first.covering(*others)._replace(
        text=separator.join(fact.text for fact in facts if fact.text),
        hint=separator.join(fact.hint for fact in facts if fact.hint),
        note=next((fact.note for fact in facts if fact.note), ""),
        facts=tuple(inner for fact in facts for inner in fact.facts),
        copied="",
    )


def each_once(facts: Iterable[Fact], key: Callable[[Fact], Hashable]) -> list[Fact]:
    """A fact with the same key as an earlier one is covered by that one."""
    firsts: dict[Hashable, Fact] = {}
    for fact in facts:
        first = firsts.get(key(fact))
        firsts[key(fact)] = first.covering(fact) if first else fact
    return list(firsts.values())


def table(label: str, columns: Iterable[str], rows: Iterable[Fact]) -> Fact:
    return Fact(label, facts=tuple(rows), display=Display.TABLE, columns=tuple(columns))


class FactRow(NamedTuple):
    fact: Fact
    """Its label and text, if any, name the row where no table is drawn."""
    cells: list[Fact | None]
    details: list[Fact]
    """What has no column, to be shown beneath the row."""


class FactTable(NamedTuple):
    titles: list[str]
    is_figure: list[bool]
    rows: list[FactRow]


def table_of(fact: Fact) -> FactTable:
    """Without the columns that are empty in all rows."""
    filled = {cell.label: cell.is_figure for row in fact.facts for cell in row.facts if cell.text}
    titles = [title for title in fact.columns if title in filled]
    rows = [row_of(row, titles) for row in fact.facts]
    return FactTable(titles, [filled[title] for title in titles], rows)


def row_of(row: Fact, titles: Sequence[str]) -> FactRow:
    cells: dict[str, Fact] = {}
    details: list[Fact] = []
    for fact in row.facts:
        if fact.text and fact.label in titles and fact.label not in cells:
            cells[fact.label] = fact
            details += fact.facts
        else:
            details.append(fact)
    return FactRow(row, [cells.get(title) for title in titles], details)


def currency_sign(currency: str) -> str:
    return "€" if currency == "EUR" else printable(currency, 3)


def money(amount: Decimal, currency: str) -> str:
    return f"{figure(amount, 2)} {currency_sign(currency)}".strip()


def currency_of(transaction: Transaction) -> str:
    return transaction.value(_CURRENCY) or "EUR"
