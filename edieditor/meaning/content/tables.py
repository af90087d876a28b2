"""The tables and totals that a family's file describes."""

from collections.abc import Generator, Iterator
from itertools import pairwise

from edieditor.guides.families import Layout, Wanted
from edieditor.guides.model import in_language
from edieditor.i18n import _
from edieditor.meaning.content import key_facts
from edieditor.meaning.content.coverage import Coverage
from edieditor.meaning.content.parts import each_fact, parts_in
from edieditor.meaning.facts import Display, Fact, currency_of, joined, table
from edieditor.meaning.transactions import Stretch, Transaction


def tables_and_totals(transaction: Transaction) -> Iterator[Fact | None]:
    for layout in transaction.family.tables:
        yield (yield from table_for(transaction, layout))
    wanted = transaction.family.totals
    if totals := [fact for line in wanted for fact in key_facts.facts_of(transaction, line)]:
        yield Fact(_("Totals"), facts=tuple(totals), display=Display.TOTALS)


def table_for(transaction: Transaction, layout: Layout) -> Generator[None, None, Fact | None]:
    """What has no column stays in its row. None if there is no row."""
    message, positions = transaction.message, transaction.positions
    is_positions = layout.each == transaction.family.positions
    span = positions if is_positions else range(positions.stop, len(message))
    starts = [index for index in message.indices_of(layout.each) if index in span]
    rows = []
    for start, stop in pairwise([*starts, span.stop]):
        rows.append(_row(transaction, layout, range(start, stop)))
        yield None
    titles = (in_language(column.label) for column in layout.columns)
    return table(in_language(layout.label) or _("Positions"), titles, rows) if rows else None


def _row(transaction: Transaction, layout: Layout, span: range) -> Fact:
    message = transaction.message
    stretch = Stretch(message, [span])
    cells = list(filter(None, (_cell(transaction, stretch, column) for column in layout.columns)))
    row, coverage = Fact("", piece=message.start + span.start), Coverage(cells)
    first, *others = list(parts_in(message, span, 0, currency_of(transaction)))
    coverage.add(row)
    inside = [first.segment_fact, *each_fact([*first.parts, *others])]
    return coverage.completed(row.holding([*cells, *map(coverage.rest_of, inside)]))


def _cell(transaction: Transaction, row: Stretch, column: Wanted) -> Fact | None:
    found = key_facts.told(transaction, column._replace(show="span"), row.find(column.select))
    return joined(found, ", ") if found else None
