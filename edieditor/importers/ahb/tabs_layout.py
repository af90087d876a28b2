"""The older layout of an AHB table, whose columns are tab stops inside one cell."""

from collections import Counter

from edieditor.importers.ahb.draft import AhbLine, Column
from edieditor.importers.ahb.printed import LABELS, LAST_HEAD, PrintedLine, nearest, unwrapped
from edieditor.importers.formats.word import Paragraph, WordCell

# In twips. The names of codes begin near 650, and no column of statuses before 1500.
_NAME_COLUMN_END = 1200


def _placed(paragraph: Paragraph) -> list[tuple[int, str, str]]:
    """Position, alignment and text of each piece after a tab or a wide indent.

    An empty column has no tab.
    """
    pairs = list(zip(paragraph.stops, paragraph.pieces[1:], strict=False))
    if paragraph.indent > _NAME_COLUMN_END:
        pairs.insert(0, ((paragraph.indent, "left"), paragraph.pieces[0]))
    return [(at, kind, piece.text.strip()) for (at, kind), piece in pairs if piece.text.strip()]


def header(cell: WordCell) -> tuple[list[Column], list[int]]:
    """The use cases, and where their columns stand."""
    lines, label = [], "name"
    for paragraph in cell.paragraphs:
        lead = paragraph.pieces[0].text.split()
        label = LABELS.get(lead[0], label) if lead else label
        pieces = [(at, text) for at, _kind, text in _placed(paragraph) if text != LAST_HEAD]
        lines.append((label, pieces))
    numbered = [pieces for label, pieces in lines if label == "id" and pieces]
    fullest = max((pieces for _label, pieces in lines), key=len, default=[])
    positions = [at for at, _text in (numbered[0] if numbered else fullest)]
    columns = [Column("", "") for _position in positions]
    for label, pieces in lines if positions else ():
        for at, text in pieces:
            columns[nearest(positions, at)].add_line(label, text)
    return columns, positions


def _statuses(paragraph: Paragraph) -> list[tuple[int, str]]:
    return [
        (at, text)
        for at, kind, text in _placed(paragraph)
        if kind == "center" or at > _NAME_COLUMN_END
    ]


def lines(of_header: list[int], middles: list[list[WordCell]]) -> list[list[AhbLine]]:
    """For each row of a table, from its middle cell and those that continue it."""
    rows = [[paragraph for cell in cells for paragraph in cell.paragraphs] for cells in middles]
    # The body may be shifted against the header. The lines that fill every column tell.
    full = Counter(
        tuple(at for at, _text in found)
        for paragraphs in rows
        for paragraph in paragraphs
        if len(found := _statuses(paragraph)) == len(of_header)
    )
    positions = list(full.most_common(1)[0][0]) if full else of_header
    return [
        unwrapped(_printed(paragraph, positions) for paragraph in paragraphs) for paragraphs in rows
    ]


def _printed(paragraph: Paragraph, positions: list[int]) -> PrintedLine:
    lead, placed = paragraph.pieces[0], _statuses(paragraph)
    names = [text for at, _kind, text in _placed(paragraph) if (at, text) not in placed]
    statuses = [""] * len(positions)
    text = "" if paragraph.indent > _NAME_COLUMN_END else lead.text.strip()
    for at, status in placed:
        column = nearest(positions, at)
        statuses[column] = f"{statuses[column]} {status}".strip()
    if text and " " not in text and (lead.is_bold or names):
        return PrintedLine(text, " ".join(names), statuses)
    return PrintedLine("", " ".join([text, *names]), statuses)
