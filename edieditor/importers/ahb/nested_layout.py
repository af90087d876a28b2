"""The newer layout of an AHB table, with tables inside its cells.

Empty spacer cells vary from row to row, so only a cell's horizontal position tells its column.
Written from a description: no real document in this layout has been tried.
"""

from collections.abc import Iterator

from edieditor.importers.ahb.draft import AhbLine, Column
from edieditor.importers.ahb.printed import LABELS, LAST_HEAD, PrintedLine, nearest, unwrapped
from edieditor.importers.formats.word import Paragraph, TableRow, WordCell


def header(cell: WordCell) -> tuple[list[Column], list[WordCell]]:
    """The use cases, and the cells that show where their columns stand."""
    labelled, label = [], "name"
    for row in cell.rows:
        values = [value for value in row.cells if value.text and value.text != LAST_HEAD]
        if values and values[0].text.split()[0] in LABELS:
            label = LABELS[values.pop(0).text.split()[0]]
        labelled.append((label, values))
    numbered = [values for label, values in labelled if label == "id" and values]
    heads = numbered[0] if numbered else max((values for _label, values in labelled), key=len)
    columns = [Column("", "") for _head in heads]
    for label, values in labelled:
        for number, value in enumerate(values):
            at = number if len(values) == len(heads) else _column_of(value, heads)
            if at is not None:
                columns[at].add_line(label, value.unwrapped)
    return columns, heads


def _column_of(cell: WordCell, heads: list[WordCell]) -> int | None:
    """The one that it overlaps most. None for a cell that only reaches into the first."""
    overlaps = [min(cell.right, head.right) - max(cell.left, head.left) for head in heads]
    if not overlaps:
        return None
    best = overlaps.index(max(overlaps))
    is_beside = cell.left < heads[0].left and overlaps[best] < min(cell.width, heads[0].width) / 2
    return None if is_beside or overlaps[best] <= 0 else best


def lines(heads: list[WordCell], middles: list[list[WordCell]]) -> list[list[AhbLine]]:
    """For each row of a table, from its middle cell and those that continue it."""
    return [
        unwrapped(line for cell in cells for line in _printed(cell, heads)) for cells in middles
    ]


def _printed(cell: WordCell, heads: list[WordCell]) -> Iterator[PrintedLine]:
    for paragraph in cell.paragraphs:
        if paragraph.text:
            yield _of_paragraph(paragraph, cell, heads)
    yield from (_of_row(row, heads) for row in cell.rows if row.text)


def _of_paragraph(paragraph: Paragraph, cell: WordCell, heads: list[WordCell]) -> PrintedLine:
    """The status of a group or a segment may be plain text after a tab."""
    if len(heads) == 1:
        return PrintedLine("", "", [paragraph.text])
    statuses, centres = [""] * len(heads), [head.left + head.width / 2 for head in heads]
    for (at, _alignment), piece in zip(paragraph.stops, paragraph.pieces[1:], strict=False):
        statuses[nearest(centres, cell.left + at)] += piece.text.strip()
    return PrintedLine("", "", statuses)


def _of_row(row: TableRow, heads: list[WordCell]) -> PrintedLine:
    """`S`, `M` and `K` can be codes as well as statuses, so only the position decides."""
    statuses, before = [""] * len(heads), []
    for cell in row.cells:
        if (at := _column_of(cell, heads)) is not None:
            statuses[at] = f"{statuses[at]} {cell.text}".strip()
        elif cell.left < heads[0].left:
            before.append(cell)
    filled = [cell for cell in before if cell.text]
    if not filled:
        return PrintedLine("", "", statuses)
    first, *names = filled
    # Alone, it is a code only if the wider cell of the name stands empty beside it.
    if names or any(cell.left > first.left and cell.width > first.width for cell in before):
        name = " ".join(cell.unwrapped for cell in names)
        return PrintedLine("".join(first.text.split()), name, statuses)
    return PrintedLine("", first.unwrapped, statuses)
