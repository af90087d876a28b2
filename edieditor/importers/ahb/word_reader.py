"""Reads an AHB from BDEW's Word file, in either of its two table layouts."""

from collections.abc import Iterable
from functools import partial

from edieditor.importers.ahb import nested_layout, tabs_layout
from edieditor.importers.ahb.collecting import HEADER, HISTORY, Collector
from edieditor.importers.ahb.draft import AhbDraft
from edieditor.importers.formats.word import Paragraph, TableRow, WordCell


def read(blocks: Iterable[Paragraph | TableRow]) -> AhbDraft:
    collector = Collector[WordCell]()
    for block in blocks:
        if isinstance(block, Paragraph):
            collector.paragraph(block.text)
        elif block.cells and block.cells[0].text.startswith(HISTORY):
            break
        elif block.cells:
            collector.cover(block.text)
            _read_row(collector, block.cells)
    collector.close_table()
    return collector.draft


def _read_row(collector: Collector[WordCell], cells: list[WordCell]) -> None:
    if len(cells) < 2:
        return
    first, middle = cells[:2]
    if first.text == HEADER and middle.rows:
        columns, heads = nested_layout.header(middle)
        collector.header(columns, partial(nested_layout.lines, heads))
    elif first.text == HEADER:
        columns, positions = tabs_layout.header(middle)
        collector.header(columns, partial(tabs_layout.lines, positions))
    elif collector.table:
        conditions = _lines(cells[-1]) if len(cells) > 2 else []
        collector.row(_lines(first), middle, not middle.text, conditions)
    elif len(cells) == 3:
        collector.package_row(first.text, middle.text, _lines(cells[2]))


def _lines(cell: WordCell) -> list[str]:
    return [*cell.lines, *filter(None, (row.text for row in cell.rows))]
