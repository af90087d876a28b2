"""Reads an AHB from BDEW's PDF, by the positions and fonts of its words."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from edieditor.importers.ahb.collecting import HEADER, HISTORY, PACKAGE, STRUCTURE, Collector
from edieditor.importers.ahb.draft import AhbDraft
from edieditor.importers.ahb.pdf_columns import ID_LABEL, Columns, middle_edge
from edieditor.importers.ahb.printed import PrintedLine, unwrapped
from edieditor.importers.formats import pdf
from edieditor.importers.formats.pdf import Line, text_of

_PACKAGES_HEAD = "Paket Paketvoraussetzung"
_LONGEST_HEAD = 40
_LAST_ROWS = ("UNT 0062", "UNZ 0020")


@dataclass
class _Table:
    head: list[Line]
    body: list[Line] = field(default_factory=list)
    has_ended: bool = False
    is_in_prose: bool = False


def read(pages: list[list[Line]]) -> AhbDraft:
    collector = Collector[PrintedLine]()
    # The cover is read whole: its lines are also the heads of the other pages.
    for line in pages[0] if pages else ():
        collector.cover(text_of(line))
    packages: Line | None = None
    for block in _blocks(list(pdf.without_margins(pages))):
        if isinstance(block, _Table):
            packages = None
            _read_table(collector, block)
        elif text_of(block).startswith(_PACKAGES_HEAD):
            packages = block
        elif not (packages and _read_package(collector, packages, block)):
            packages = None
            collector.package_row("?", "", [])
            collector.paragraph(text_of(block))
    collector.close_table()
    return collector.draft


def _blocks(lines: list[Line]) -> Iterator[_Table | Line]:
    """The tables of use cases, each without its repeated heads, and the lines between them."""
    table, at = None, 0
    while at < len(lines) and not text_of(lines[at]).startswith(HISTORY):
        line = lines[at]
        if text_of(line).startswith(f"{HEADER} ") and len(line) > 3:
            head = _head(lines[at : at + _LONGEST_HEAD], table)
            if not (table and _key(head) == _key(table.head)):
                yield from filter(None, [table])
                table = _Table(head)
            at += len(head)
            continue
        at += 1
        if table and _belongs(line, table):
            table.body.append(line)
            continue
        if table and table.has_ended:
            yield table
            table = None
        if table is None:
            yield line
    yield from filter(None, [table])


def _key(head: list[Line]) -> list[str]:
    numbered = [line for line in head if line[0].text == ID_LABEL and len(line) > 1]
    return [text_of(line) for line in numbered or head]


def _head(lines: list[Line], before: _Table | None) -> list[Line]:
    """It ends with its Prüfidentifikatoren. One without them ends where the body begins."""
    edge = middle_edge(lines[0])
    for at, line in enumerate(lines[1:], 1):
        if line[0].text == ID_LABEL:
            return lines[: at + 1]
        if line[0].left < edge:
            lines = lines[:at]
            break
    again = lines[: len(before.head)] if before else []
    return again if before and _key(again) == _key(before.head) else lines


def _belongs(line: Line, table: _Table) -> bool:
    """Prose runs across the edge of the first column, which the name of a section does not."""
    edge = middle_edge(table.head[0])
    first = text_of([word for word in line if word.left < edge])
    if first and STRUCTURE.fullmatch(first):
        table.has_ended = first in _LAST_ROWS or (table.has_ended and first.startswith("UNZ"))
        table.is_in_prose = False
    elif first:
        table.is_in_prose = line[-1].left >= edge or (table.has_ended and first[:1].isdigit())
    return not table.is_in_prose


def _read_table(collector: Collector[PrintedLine], table: _Table) -> None:
    columns = Columns(table.head, table.body)
    collector.close_table()
    collector.header(
        columns.use_cases,
        lambda middles: [unwrapped(middle, is_clipped=columns.is_clipped) for middle in middles],
    )
    for line in table.body if collector.table else ():
        first, middle = columns.structure(line), columns.middle(line)
        is_blank = not (middle.code or middle.name or any(middle.statuses))
        if first or not is_blank or columns.conditions(line):
            collector.row([first] if first else [], middle, is_blank, [columns.conditions(line)])
    collector.close_table()


def _read_package(collector: Collector[PrintedLine], head: Line, line: Line) -> bool:
    """False if the line is no longer part of the table of packages."""
    second, third = head[1].left - 3, head[-1].left - 3
    first = text_of([word for word in line if word.left < second])
    if first and not PACKAGE.fullmatch(first):
        return False
    prerequisite = text_of([word for word in line if second <= word.left < third])
    collector.package_row(first, prerequisite, [text_of([w for w in line if w.left >= third])])
    return True
