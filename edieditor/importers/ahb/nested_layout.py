"""The newer layout of an AHB table, with tables inside its cells.

Written from a description: no real document in this layout has been tried.
"""

from itertools import accumulate

from edieditor.importers.ahb.draft import AhbLine, Column
from edieditor.importers.ahb.tabs_layout import STARTS_EXPRESSION
from edieditor.importers.common import joined
from edieditor.importers.formats.word import TableRow, WordCell

_LABELS = {"Beschreibung": "name", "Kommunikation von": "direction", "Prüfidentifikator": "id"}
_SPACER_TWIPS = 100
_SPACER_SHARE = 0.15


def _centres(row: TableRow) -> list[float]:
    ends = accumulate(cell.width for cell in row.cells)
    return [end - cell.width / 2 for end, cell in zip(ends, row.cells, strict=True)]


def header(cell: WordCell) -> list[Column]:
    labelled, label = [], "name"
    for row in cell.rows:
        pairs = [(at, c) for at, c in zip(_centres(row), row.cells, strict=True) if c.text]
        if pairs and pairs[0][1].text in _LABELS:
            label = _LABELS[pairs.pop(0)[1].text]
        labelled.append((label, [(at, c.unwrapped) for at, c in pairs if c.text != "Bedingung"]))
    numbered = [values for label, values in labelled if label == "id" and values]
    centres = [
        at for at, _text in (numbered[0] if numbered else max((v for _l, v in labelled), key=len))
    ]
    columns = [Column("", "") for _centre in centres]
    for label, values in labelled if columns else ():
        for number, (at, text) in enumerate(values):
            nearest = min(range(len(centres)), key=lambda column: abs(centres[column] - at))
            column = columns[number if len(values) == len(columns) else nearest]
            setattr(column, label, joined(getattr(column, label), text))
    return columns


def _without_spacers(row: TableRow, count: int) -> list[WordCell]:
    cells = [cell for cell in row.cells if cell.text or not 0 < cell.width <= _SPACER_TWIPS]
    narrow = _SPACER_SHARE * max((cell.width for cell in cells[-2 * count :]), default=0)
    fewer = [cell for cell in cells if cell.text or not 0 < cell.width < narrow]
    return fewer if len(fewer) >= count else cells


def lines(cells: list[WordCell], count: int) -> list[AhbLine]:
    """`S`, `M` and `K` can be codes as well as statuses, so only the position decides."""
    found: list[AhbLine] = []
    for cell in cells:
        if count == 1 and cell.lines and STARTS_EXPRESSION.match(cell.lines[0]):
            found.append(AhbLine("", "", [" ".join(cell.lines)]))
        for row in cell.rows:
            kept = _without_spacers(row, count)
            statuses = [""] * (count - len(kept)) + [c.text for c in kept[-count:]]
            before = kept[:-count]
            is_coded = len(before) > 1 and bool(before[-2].text)
            code = "".join(before[-2].text.split()) if is_coded else ""
            name = before[-1].unwrapped if before else ""
            if not found or (code and any(map(STARTS_EXPRESSION.match, statuses))):
                found.append(AhbLine("", "", [""] * count))
            line = found[-1]
            line.code, line.name = line.code + code, joined(line.name, name)
            line.expressions = [
                f"{a} {b}".strip() for a, b in zip(line.expressions, statuses, strict=True)
            ]
    return found
