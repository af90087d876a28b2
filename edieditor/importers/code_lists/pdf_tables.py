"""The tables of a PDF, whose cells are found by the lines that are drawn around them."""

import re
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from edieditor.importers.code_lists.blocks import Block, Box, Heading
from edieditor.importers.common import Progress, joined
from edieditor.importers.formats import pdf
from edieditor.importers.formats.pdf import Word, text_of

# In points.
_THICKEST, _SHORTEST, _LOWEST_ROW = 2.5, 4, 7
_MOST_RULES, _MOST_AREAS = 5000, 1000
_HEADING = re.compile(r"(\d{1,2}(?:\.\d{1,2}){0,3})\.? ([^\W\d].*)")


class _Rule(NamedTuple):
    """A line at `across`, from `start` to `stop`."""

    across: float
    start: float
    stop: float


class _Frame(NamedTuple):
    top: int
    left: int
    right: int


def blocks(data: bytes, progress: Progress) -> Iterator[Block]:
    for page in pdf.each_page(data, progress, _of_page):
        yield from page


def _rules(page: pypdfium2.PdfPage) -> tuple[list[_Rule], list[_Rule]]:
    level, upright, width = list[_Rule](), list[_Rule](), page.get_width()
    shaded = []
    for path in page.get_objects([raw.FPDF_PAGEOBJ_PATH], max_depth=1):
        left, bottom, right, top = path.get_bounds()
        is_decoration = left < 5 or right > width - 5
        if top - bottom < _THICKEST and right - left > _SHORTEST and not is_decoration:
            level.append(_Rule((top + bottom) / 2, left, right))
        elif right - left < _THICKEST and top - bottom > _SHORTEST:
            upright.append(_Rule((left + right) / 2, bottom, top))
        elif min(right - left, top - bottom) > _SHORTEST and not is_decoration:
            shaded.append((left, bottom, right, top))
    # The cells of a table's head may have only their shading. That of their lines lies within it.
    for area in (areas := set(shaded[:_MOST_AREAS])):
        left, bottom, right, top = area
        if not any(_encloses(other, area) for other in areas):
            level += [_Rule(top, left, right), _Rule(bottom, left, right)]
    return level[:_MOST_RULES], upright[:_MOST_RULES]


def _encloses(outer: tuple[float, ...], inner: tuple[float, ...]) -> bool:
    """Each is left, bottom, right and top."""
    gaps = (inner[0] - outer[0], inner[1] - outer[1], outer[2] - inner[2], outer[3] - inner[3])
    return min(gaps) > -1 and max(gaps) > 1


def _frame(word: Word, level: list[_Rule], upright: list[_Rule]) -> _Frame | None:
    """Word draws the border of each cell by itself, so its length tells the cell's width."""
    x, y = word.left + 0.5, word.baseline + 1
    crossing = [rule for rule in level if rule.start <= x <= rule.stop]
    above = min((rule for rule in crossing if rule.across > y), default=None)
    below = max((rule for rule in crossing if rule.across < y), default=None)
    sides = [rule.across for rule in upright if rule.start <= y <= rule.stop]
    below = below or (above if sides else None)  # The last row may be open at the foot.
    if above is None or below is None:
        return None
    left = max(above.start, below.start, *(at for at in sides if at < x))
    right = min(above.stop, below.stop, *(at for at in sides if at > x))
    return _Frame(round(above.across), round(left), round(right))


def _of_page(page: pypdfium2.PdfPage, words: list[Word]) -> list[Block]:
    level, upright = _rules(page)
    frames = [_frame(word, level, upright) for word in words]
    # Prose between two tables has a line above and below it too, but keeps to no cell.
    broken = {
        f.top for w, f in zip(words, frames, strict=True) if f and w.right > f.right + _SHORTEST
    }
    cells: dict[_Frame, list[Word]] = {}
    for word, frame in zip(words, frames, strict=True):
        if frame and frame.top not in broken:
            cells.setdefault(frame, []).append(word)
    inside = {id(word) for in_cell in cells.values() for word in in_cell}
    lines = pdf.as_lines([word for word in words if id(word) not in inside])
    found: list[tuple[float, Block]] = []
    for line in lines:
        block, (height, before) = _of_line(line), found[-1] if found else (0, "")
        is_next = height - line[0].baseline < 1.6 * line[0].height
        if isinstance(before, Heading) and isinstance(block, str) and line[0].is_bold and is_next:
            found[-1] = height, before._replace(title=joined(before.title, block))
        else:
            found.append((line[0].baseline, block))
    rows: list[tuple[float, list[Box]]] = []
    for frame in sorted(cells, key=lambda frame: -frame.top):
        if not rows or rows[-1][0] - frame.top > _LOWEST_ROW:
            rows.append((frame.top, []))
        rows[-1][1].append(Box(frame.left, frame.right, _text(cells[frame])))
    found += [(top, sorted(boxes)) for top, boxes in rows]
    return [block for _top, block in sorted(found, key=lambda pair: -pair[0])]


def _of_line(line: list[Word]) -> Block:
    text = text_of(line)
    heading = _HEADING.fullmatch(text) if line[0].is_bold and "...." not in text else None
    return Heading(heading[1], heading[2]) if heading else text


def _text(words: list[Word]) -> str:
    if len(words) > 2 and all(len(word.text) == 1 for word in words):
        return "".join(word.text for word in words)  # It is turned on its side.
    notes = {id(word) for before, word in pairwise(words) if _is_footnote(word, before)}
    kept = [word for word in words if id(word) not in notes]
    return reduce(joined, map(text_of, pdf.as_lines(kept)), "")


def _is_footnote(word: Word, before: Word) -> bool:
    is_raised = 1.5 < word.baseline - before.baseline < 7 or word.height < 0.8 * before.height
    return is_raised and word.text.strip(",").isdigit()
