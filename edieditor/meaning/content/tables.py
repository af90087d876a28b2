"""The tables and totals that a family's file describes."""

from collections.abc import Generator, Iterator
from itertools import pairwise

from edieditor import limits
from edieditor.guides.families import LOCATION, Layout, Wanted
from edieditor.guides.model import in_language
from edieditor.i18n import _, counted
from edieditor.meaning.content import key_facts
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.coverage import Coverage
from edieditor.meaning.content.parts import MessagePart, each_fact
from edieditor.meaning.facts import Display, Fact, joined, table
from edieditor.meaning.transactions import Stretch

_LONGEST_JOINED_CELL = 60
_LONGEST_ROW = 2000
"""In segments. A longer group is no row of a table."""


def tables_and_totals(content: Content) -> Iterator[Fact | None]:
    for layout in content.transaction.family.tables:
        yield from _table_or_list(content, layout)
    yield totals(content)


def totals(content: Content) -> Fact | None:
    transaction = content.transaction
    found = (f for line in transaction.family.totals for f in key_facts.facts_of(transaction, line))
    facts = tuple(found)
    return Fact(_("Totals"), facts=facts, display=Display.TOTALS) if facts else None


def _table_or_list(content: Content, layout: Layout) -> Iterator[Fact | None]:
    """One position without figures needs no table."""
    made = yield from table_for(content, layout)
    spans = _row_spans(content, layout) if made and len(made.facts) == 1 else []
    if made is None or len(spans) != 1 or any(cell.is_figure for cell in made.facts[0].facts):
        yield made
        return
    first, *others = _parts_of_row(content, spans[0])
    facts = [*first.without_its_number(content.technical), *each_fact(others)]
    top = Coverage(content.top, content.worded)
    yield from map(top.rest_of, facts)
    content.top[:] = map(top.completed, content.top)


def _row_spans(content: Content, layout: Layout) -> list[range]:
    message, transaction = content.message, content.transaction
    if transaction.is_whole_message:
        span = transaction.positions
        if layout.each != transaction.family.positions:
            span = range(span.stop if span else message.first("UNS") or 0, len(message))
        starts = [index for index in message.indices_of(layout.each) if index in span]
    else:
        span, starts = transaction.span, [at for at, _found in transaction.body.tagged(layout.each)]
    spans = (range(start, stop) for start, stop in pairwise([*starts, span.stop]))
    return [span for span in spans if len(span) <= _LONGEST_ROW]


def _parts_of_row(content: Content, span: range) -> list[MessagePart]:
    """In a transaction, a row stands inside the group that is the transaction."""
    if content.transaction.is_whole_message:
        return content.parts_in(span)
    return content.parts_in(span, content.message.placement.shared_depth[span.start])


def table_for(content: Content, layout: Layout) -> Generator[None, None, Fact | None]:
    """What has no column stays in its row. None if there is no row."""
    spans, rows = _row_spans(content, layout), []
    for number, span in enumerate(spans):
        parts = _parts_of_row(content, span)
        # A misplaced segment may end a row in the middle of its group.
        if not any(content.message.placement.shared_depth[span.stop : span.stop + 1]):
            content.shown_whole.update(part.piece for part in parts)
        if number < limits.OVERVIEW_ROWS:
            rows.append(_row(content, layout, span, parts))
        yield None
    titles = (in_language(column.label) for column in layout.columns)
    made = table(in_language(layout.label) or _("Positions"), titles, rows)
    if omitted := len(spans) - len(rows):
        text = _("{count} more are not shown here.").format(count=counted(omitted))
        made = made._replace(text=text)
    return made if rows else None


def _row(content: Content, layout: Layout, span: range, parts: list[MessagePart]) -> Fact:
    stretch, (first, *others) = Stretch(content.message, [span]), parts
    made = [(column, _cell(content, stretch, column)) for column in layout.columns]
    cells = [cell for _column, cell in made if cell]
    row = Fact("", piece=first.piece)
    coverage = Coverage([row, *cells], content.worded)
    whole = {
        piece
        for column, cell in made
        if cell and key_facts.is_whole(column)
        for piece, _place in cell.spots
    }
    rest = (
        part for part in (*first.parts, *others) if len(part.span) > 1 or part.piece not in whole
    )
    inside = [first.segment_fact, *each_fact(rest)]
    return coverage.completed(row.holding([*cells, *map(coverage.rest_of, inside)]))


def _cell(content: Content, row: Stretch, column: Wanted) -> Fact | None:
    """Of values that are too long to share a cell, all but the first stay beneath the row."""
    wanted = column._replace(show=column.show or "span")
    found = key_facts.told(content.transaction, wanted, row.find(column.select))
    if len(found) > 1 and sum(len(fact.text) for fact in found) > _LONGEST_JOINED_CELL:
        return found[0]
    return joined(found, "; ") if found else None


def each_whole(content: Content, groups: list[MessagePart]) -> Iterator[Fact]:
    """Nothing for a single group. The top would mix up the values of several."""
    if len(groups) > 1:
        span = range(groups[0].piece, groups[-1].pieces.stop)
        content.top[:] = [f for f in content.top if f.role == LOCATION or f.piece not in span]
        yield from (group.fact for group in groups)
