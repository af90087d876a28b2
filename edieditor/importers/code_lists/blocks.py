"""A document of any form as headings, paragraphs and table rows."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edieditor.importers.formats import word
from edieditor.tables.reading import Row

_HEADING_STYLE = re.compile(r"(?i)(?:Heading|.?berschrift) ?([1-5])")


class Heading(NamedTuple):
    number: str
    title: str


class Box(NamedTuple):
    """A cell, with its horizontal extent in any unit."""

    left: float
    right: float
    text: str

    def overlaps(self, other: "Box") -> bool:
        shared = min(self.right, other.right) - max(self.left, other.left)
        return shared > min(self.right - self.left, other.right - other.left) / 2


Block = Heading | str | list[Box]


def text_of(block: Block) -> str:
    if isinstance(block, list):
        return " ".join(box.text for box in block)
    return block.title if isinstance(block, Heading) else block


def of_word(blocks: Iterable[word.Paragraph | word.TableRow]) -> Iterator[Block]:
    """Word numbers its headings itself, so they are counted here."""
    counts: list[int] = []
    for block in blocks:
        if isinstance(block, word.TableRow):
            yield [
                Box(cell.left, cell.right, cell.unwrapped)
                if cell.width
                else Box(at, at + 1, cell.unwrapped)
                for at, cell in enumerate(block.cells)
            ]
        elif block.text and (style := _HEADING_STYLE.fullmatch(block.style)):
            counts = [*counts, 0, 0, 0, 0, 0][: int(style[1])]
            counts[-1] += 1
            yield Heading(".".join(map(str, counts)), block.text)
        elif block.text:
            yield block.text


def of_sheets(sheets: list[list[Row]]) -> Iterator[Block]:
    """The first sheet is the cover."""
    for number, rows in enumerate(sheets):
        yield Heading(str(number), "")
        for row in rows:
            cells = [" ".join(cell.replace("_x000D_", "").split()) for cell in row.cells]
            boxes = [Box(at, at + 1, cell) for at, cell in enumerate(cells)]
            yield boxes if number else " ".join(filter(None, cells))
