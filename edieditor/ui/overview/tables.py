"""Writes facts that stand in rows and columns: tables, totals and cards."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from PySide6.QtGui import QTextTableCellFormat

from edieditor.i18n import _
from edieditor.meaning.facts import Fact, FactRow, FactTable, nested
from edieditor.ui.overview.boxes import CELL_PADDING
from edieditor.ui.overview.values import ValueWriter
from edieditor.ui.overview.writer import (
    BOLD,
    CAPTION,
    CELL,
    MUTED,
    PLAIN,
    Backdrop,
    Style,
    Writer,
    cell_format,
)

_SHORT_TEXT = 14
"""A text of up to so many characters does not wrap."""
_PADDING, _FEW_DETAILS = 10, 3
_COMPARISON = 0.3, 0.35, 0.35
"""Fixed shares, so that the columns of a message's comparisons line up."""
_NARROWEST_CARD, _WIDEST_TOTALS = "0" * 36, "0" * 60
_DIFFERENT = Style("warning", is_bold=True)


class _Column(NamedTuple):
    title: str
    is_figure: bool
    least: int
    """The width of its longest word. An article number in two lines reads like two numbers."""
    wanted: int
    """The width at which nothing wraps."""


def _measured(writer: Writer, title: str, texts: list[str], *, is_figure: bool) -> _Column:
    words = [word for text in texts for word in text.split(" ")]
    whole = [text for text in texts if len(text) <= _SHORT_TEXT]
    least = max(
        *(writer.width_of(word, CAPTION) for word in title.split(" ")),
        *map(writer.width_of, (*words, *whole, "")),
    )
    wanted = max(writer.width_of(title, CAPTION), *map(writer.width_of, (*texts, "")))
    least = min(least, writer.room // 2)
    return _Column(title, is_figure, least + _PADDING, max(wanted, least) + _PADDING)


def _shares(columns: Sequence[_Column], room: int) -> list[float]:
    """What is left when each has its least goes to those that want more."""
    least, wanted = sum(c.least for c in columns), sum(c.wanted for c in columns)
    if wanted <= room:
        return [c.wanted / wanted for c in columns]
    part = max(room - least, 0) / max(wanted - least, 1)
    widths = [c.least + part * (c.wanted - c.least) for c in columns]
    return [width / sum(widths) for width in widths]


def _crowded_out(columns: Sequence[_Column], room: int) -> int | None:
    """The column of long texts that gets a line of its own in each row, as on an invoice."""
    widest = max(range(len(columns)), key=lambda number: columns[number].wanted)
    width = _shares(columns, room)[widest] * room
    is_crowded = width < columns[widest].wanted / 2 and width < room / 3
    return widest if is_crowded and widest < len(columns) - 2 else None


def table(values: ValueWriter, shown: FactTable) -> Iterator[None]:
    writer = values.writer
    has_names = any(row.fact.label or row.fact.text for row in shown.rows)
    rows = [[_name_of(row.fact), *row.cells] if has_names else row.cells for row in shown.rows]
    titles = ["", *shown.titles] if has_names else shown.titles or [""]
    are_figures = [False, *shown.is_figure] if has_names else shown.is_figure or [False]
    columns = [
        _measured(
            writer, title, [c.text for row in rows if row and (c := row[at])], is_figure=right
        )
        for at, (title, right) in enumerate(zip(titles, are_figures, strict=True))
    ]
    apart = _crowded_out(columns, writer.room)
    if apart is not None:
        del columns[apart]
    detailed = [row for row in shown.rows if row.details]
    lines = 1 + len(rows) * (1 if apart is None else 2) + len(detailed)
    is_comparison = has_names and len(columns) == len(_COMPARISON) and not any(are_figures)
    shares = _COMPARISON if is_comparison else _shares(columns, writer.room)
    with writer.table(lines, shares, above=2) as grid:
        for at, column in enumerate(columns):
            writer.enter(grid, 0, at, cell_format(2, 4, 2, 4, is_ruled=True))
            writer.paragraph(is_right=column.is_figure)
            writer.text(column.title, CAPTION)
        line = 1
        for row, cells in zip(shown.rows, rows, strict=True):
            parts = _lines_of(cells, apart)
            for part in parts:
                is_last = part is parts[-1] and not row.details
                padding = _padding(
                    row, is_first=part is parts[0], is_ruled=is_last and line < lines - 1
                )
                for at, cell in enumerate(part):
                    is_long = at == len(part) - 1 and part is not parts[-1]
                    if is_long:
                        grid.mergeCells(line, at, 1, len(columns) - at)
                    writer.enter(grid, line, at, padding)
                    writer.paragraph(is_right=columns[at].is_figure and not is_long)
                    _write_cell(values, cell, row, is_name=has_names and at == 0)
                line += 1
            if row.details:
                grid.mergeCells(line, 0, 1, len(columns))
                padding = _padding(row, is_first=False, is_ruled=line < lines - 1)
                padding.setLeftPadding(18)
                writer.enter(grid, line, 0, padding)
                # More than a few in one line would read like a paragraph.
                are_few = len(row.details) <= _FEW_DETAILS and not any(d.facts for d in row.details)
                for details in [row.details] if are_few else [[detail] for detail in row.details]:
                    writer.paragraph(1)
                    values.in_one_line(details)
                line += 1
            yield None


def _name_of(row: Fact) -> Fact:
    name = " ".join(filter(None, ("≠" if row.differs else "", row.label, row.text)))
    return row._replace(text=name, copied=row.copied or row.text)


def _lines_of(cells: list[Fact | None], apart: int | None) -> list[list[Fact | None]]:
    """A row has one line, or two if a column is set apart. That column ends the first."""
    if apart is None:
        return [cells]
    return [cells[: apart + 1], [*[None] * apart, *cells[apart + 1 :]]]


def _padding(row: FactRow, *, is_first: bool, is_ruled: bool) -> QTextTableCellFormat:
    tone = "warning" if row.fact.differs else ""
    return cell_format(3 if is_first else 0, 4, 3, 4, is_ruled=is_ruled, tone=tone)


def _write_cell(values: ValueWriter, cell: Fact | None, row: FactRow, *, is_name: bool) -> None:
    if cell is None:
        values.writer.text(_("not given") if row.fact.differs else "", MUTED)
    elif is_name:
        values.value(cell, _DIFFERENT if row.fact.differs else MUTED)
    else:
        values.value(cell)


def totals(values: ValueWriter, facts: Sequence[Fact]) -> Iterator[None]:
    """Flush right, with a line above the last."""
    writer = values.writer
    share = min(writer.width_of(_WIDEST_TOTALS) / writer.room, 0.95)
    with writer.table(len(facts), [1 - share, share * 0.7, share * 0.3], above=4) as grid:
        for row, fact in enumerate(facts):
            is_result = row == len(facts) - 1
            padding = cell_format(2, 14, 2, 4, is_ruled=row == len(facts) - 2)
            writer.enter(grid, row, 1, padding)
            writer.paragraph()
            writer.text(fact.label, BOLD if is_result else MUTED)
            if fact.facts:
                writer.paragraph()
                values.in_one_line(fact.facts)
            writer.enter(grid, row, 2, padding)
            writer.paragraph(is_right=True)
            values.value(fact, BOLD if is_result else PLAIN)
            yield None


def cards(values: ValueWriter, facts: Sequence[Fact]) -> Iterator[None]:
    """Side by side, and those in one row equally high."""
    writer = values.writer
    columns = max(writer.room // writer.width_of(_NARROWEST_CARD), 1)
    columns = min(columns, max(len(facts), 2))
    with writer.table(ceil(len(facts) / columns), [1 / columns] * columns, above=4) as grid:
        ends: list[int] = []
        for number, fact in enumerate(facts):
            row, column = divmod(number, columns)
            ends = ends if column else []
            left = CELL_PADDING + (3 if column else 0)
            right = CELL_PADDING + (3 if column < columns - 1 else 0)
            writer.enter(grid, row, column, cell_format(8, right, 8, left))
            start = writer.paragraph()
            writer.text(fact.label, BOLD)
            if fact.text:
                writer.paragraph(2)
                values.value(fact)
            for inner in nested(fact.facts):
                writer.paragraph(2)
                values.labelled(inner)
            ends.append(writer.position)
            writer.page.boxes.append(Backdrop(start, ends, CELL))
            yield None
