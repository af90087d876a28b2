"""A file as CSV or Excel. Every transaction has a row, with the top facts of its overview."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from itertools import chain, islice

from edieditor.document.checking.analysis import Analysis
from edieditor.document.document import Document
from edieditor.document.views import sheets
from edieditor.document.views.group_sheet import GroupSheet
from edieditor.document.views.meter_sheet import MeterSheet, SumSheet
from edieditor.guides import families
from edieditor.guides.families import LOCATION
from edieditor.guides.model import GroupSpec
from edieditor.i18n import _
from edieditor.meaning import listing, overview
from edieditor.meaning.facts import Fact
from edieditor.meaning.transactions import Transaction, transactions_to_show
from edieditor.tables import writing
from edieditor.tables.writing import Cell
from edieditor.values.numbers import number

Cells = dict[str, Cell]
"""By the title of their column."""


def exported(analysis: Analysis, form: str, chosen: int | None = None) -> bytes:
    """All meter values, or else positions and transactions, or the chosen one of `sheets`."""
    found = sheets.sheets(analysis)
    if series := [sheet for sheet in found if isinstance(sheet, MeterSheet)]:
        return writing.as_file(form, [(_("Meter values"), _meter_values(analysis, series, form))])
    groups = [sheet for sheet in found if isinstance(sheet, GroupSheet)]
    main = _main_sheets(analysis, groups)
    if chosen and groups[chosen] not in main:
        together = [groups[chosen]]
    else:
        together = list(dict.fromkeys([*groups[:1], *main]))
    rows = _transactions(analysis, together, form, has_positions=bool(main or chosen))
    others = [sheet for sheet in groups if sheet not in together] if chosen is None else []
    title = together[0].title if together else _("Messages")
    return writing.as_file(form, [(title, rows), *((s.title, s.exported(form)) for s in others)])


def exported_from(chosen: int, is_monthly: bool | None, form: str, document: Document) -> bytes:
    """What the window's table shows: the sums of all meter values unless `is_monthly` is None."""
    series = [sheet for sheet in sheets.sheets(document.analysis) if isinstance(sheet, MeterSheet)]
    if not series or is_monthly is None:
        return exported(document.analysis, form, chosen)
    sums = [SumSheet(sheet, is_monthly=is_monthly) for sheet in series]
    return writing.as_file(form, [(_("Meter values"), _one_after_another(sums, form))])


def _one_after_another(found: Sequence[MeterSheet | SumSheet], form: str) -> Iterator[list[Cell]]:
    """Beneath the head of the first."""
    for at, sheet in enumerate(found):
        yield from islice(sheet.exported(form), 1 if at else 0, None)


def _meter_values(analysis: Analysis, series: list[MeterSheet], form: str) -> Iterator[list[Cell]]:
    """A message without values, such as a cancellation, has a row after them."""
    with_values = {message for sheet in series for message in sheet.messages}
    bare = [_cells_of(t) for t in transactions_to_show(analysis) if t.message not in with_values]
    rows = _one_after_another(series, form)
    head = [str(title) for title in next(rows)]
    titles = _titles(head, bare)
    yield list(titles)
    yield from ([*row, *[None] * (len(titles) - len(head))] for row in rows)
    yield from ([cells.get(title) for title in titles] for cells in bare)


def _main_sheets(analysis: Analysis, groups: list[GroupSheet]) -> list[GroupSheet]:
    """Those of positions or transactions. Each kind of position, and each version, has its own."""
    tags: dict[GroupSpec | None, list[str]] = {}
    for message in analysis.messages:
        family = families.of(message.type)
        if message.guide:
            tags[message.guide.root] = [family.positions, *family.transaction_tags]
    return [sheet for sheet in groups if sheet.group.first.tag in tags.get(sheet.group.parent, ())]


def _transactions(
    analysis: Analysis, together: list[GroupSheet], form: str, *, has_positions: bool
) -> Iterator[list[Cell]]:
    """The columns of the sheets keep their places, and those of the facts follow."""
    head: list[str] = []
    placed: list[tuple[int, Cells]] = []
    for sheet in together:
        titles, *cells = sheet.exported(form)
        names = [str(title) for title in titles]
        head += names
        for pieces, row in zip(sheet.rows, cells, strict=True):
            placed.append((pieces.start, dict(zip(names, row, strict=True))))
    placed.sort(key=lambda row: row[0])
    starts, rows, done = [start for start, _cells in placed], [], 0
    for transaction in transactions_to_show(analysis):
        first = bisect_left(starts, transaction.pieces.start)
        stop = bisect_left(starts, transaction.pieces.stop)
        rows += [cells for _start, cells in placed[done:first]]
        inside = [cells for _start, cells in placed[first:stop]]
        if not has_positions and transaction.family.positions:
            inside = [_merged(inside)]
        rows += _with_facts(inside or [{}], _cells_of(transaction))
        done = stop
    rows += [cells for _start, cells in placed[done:]]
    columns = _titles(head, rows)
    yield list(columns)
    yield from ([cells.get(title) for title in columns] for cells in rows)


def _titles(head: list[str], rows: list[Cells]) -> list[str]:
    return list(dict.fromkeys(chain(head, chain.from_iterable(rows))))


def _with_facts(rows: list[Cells], facts: Cells) -> list[Cells]:
    """An amount stands in the first row only, so that its column adds up."""
    repeated = {title: cell for title, cell in facts.items() if not isinstance(cell, Decimal)}
    return [(repeated if at else facts) | _filled(row) for at, row in enumerate(rows)]


def _filled(cells: Cells) -> Cells:
    return {title: cell for title, cell in cells.items() if cell not in (None, "")}


def _merged(rows: Iterable[Cells]) -> Cells:
    merged: Cells = {}
    for title, cell in chain.from_iterable(_filled(row).items() for row in rows):
        is_new = title not in merged or (merged[title] == cell and not isinstance(cell, Decimal))
        merged[title] = cell if is_new else f"{merged[title]} | {cell}"
    return merged


def _cells_of(transaction: Transaction) -> Cells:
    """With its top facts, unless a guide or an outline gives its row a column for each field."""
    needs_facts = transaction.is_whole_message or transaction.message.guide is None
    told = overview.brief(transaction, with_all_key_facts=needs_facts)
    locations = told.with_role(LOCATION)
    cells: Cells = {
        _("Message"): transaction.message.reference,
        _("Document"): transaction.document,
        _("Location"): locations[0].value if locations else "",
        _("Process"): told.title,
        _("Outcome"): listing.outcome_in_words(told),
    }
    shown = told.key_facts if needs_facts else []
    others = (f for f in shown if f.role != LOCATION and f.value != transaction.document)
    facts = _merged({fact.label: _cell(fact)} for fact in others)
    return _filled(cells) | {title: cell for title, cell in facts.items() if title not in cells}


def _cell(fact: Fact) -> Cell:
    """A reference without its type, an amount as a number, and a whole day as a date."""
    with suppress(ValueError):
        return datetime.strptime(fact.text, "%d.%m.%Y").date()
    amount = number(fact.value) if fact.is_figure else None
    return (fact.copied or fact.text) if amount is None else amount
