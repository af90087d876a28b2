"""The older layout of an AHB table, whose columns are tab stops inside one cell."""

import re
from collections import Counter

from edieditor.importers.ahb.draft import AhbLine, Column
from edieditor.importers.common import joined
from edieditor.importers.formats.word import Paragraph, WordCell

STARTS_EXPRESSION = re.compile(r"(?:Muss|Soll|Kann|[XxMSK])(?![a-zäöü])")
_LABELS = {"Beschreibung": "name", "Kommunikation": "direction", "Prüfidentifikator": "id"}
# In twips. The names of codes begin near 650, and no column of statuses before 1500.
_NAME_COLUMN_END = 1200


def _placed(paragraph: Paragraph) -> list[tuple[int, str, str]]:
    """Position, alignment and text of each piece after a tab. An empty column has no tab."""
    pairs = zip(paragraph.stops, paragraph.pieces[1:], strict=False)
    return [(at, kind, piece.text.strip()) for (at, kind), piece in pairs if piece.text.strip()]


def _nearest(positions: list[int], at: int) -> int:
    return min(range(len(positions)), key=lambda column: abs(positions[column] - at))


def header(cell: WordCell) -> tuple[list[Column], list[int]]:
    """The use cases, and where their columns stand."""
    lines, label = [], "name"
    for paragraph in cell.paragraphs:
        lead = paragraph.pieces[0].text.split()
        label = _LABELS.get(lead[0], label) if lead else label
        pieces = [(at, text) for at, _kind, text in _placed(paragraph) if text != "Bedingung"]
        lines.append((label, pieces))
    numbered = [pieces for label, pieces in lines if label == "id" and pieces]
    positions = [
        at
        for at, _text in (
            numbered[0] if numbered else max((p for _l, p in lines), key=len, default=[])
        )
    ]
    columns = [Column("", "") for _position in positions]
    for label, pieces in lines if positions else ():
        for at, text in pieces:
            column = columns[_nearest(positions, at)]
            setattr(column, label, joined(getattr(column, label), text))
    return columns, positions


def _statuses(paragraph: Paragraph) -> list[tuple[int, str]]:
    return [
        (at, text)
        for at, kind, text in _placed(paragraph)
        if kind == "center" or at > _NAME_COLUMN_END
    ]


def body_positions(paragraphs: list[Paragraph], of_header: list[int]) -> list[int]:
    """From the lines that fill every column, since the body may be shifted against the header."""
    full = Counter(
        tuple(at for at, _text in found)
        for paragraph in paragraphs
        if len(found := _statuses(paragraph)) == len(of_header)
    )
    return list(full.most_common(1)[0][0]) if full else of_header


def lines(paragraphs: list[Paragraph], positions: list[int]) -> list[AhbLine]:
    found: list[AhbLine] = []
    for paragraph in paragraphs:
        lead, statuses = paragraph.pieces[0], _statuses(paragraph)
        names = [text for at, _kind, text in _placed(paragraph) if (at, text) not in statuses]
        text = lead.text.strip()
        is_code = bool(text) and " " not in text and (lead.is_bold or bool(names))
        begins = any(STARTS_EXPRESSION.match(status) for _at, status in statuses)
        # A code wraps without a hyphen. Only a line with a new status begins a new code.
        if not found or (is_code and begins and not found[-1].code.endswith("-")):
            found.append(AhbLine("", "", [""] * len(positions)))
        line = found[-1]
        if is_code and (line.code or not any(line.expressions)):
            line.code += text
        else:
            names.insert(0, text)
        line.name = joined(line.name, " ".join(names))
        for at, status in statuses:
            column = _nearest(positions, at)
            line.expressions[column] = f"{line.expressions[column]} {status}".strip()
    return found
