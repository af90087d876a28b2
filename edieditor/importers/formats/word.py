"""A Word file as a stream of paragraphs and table rows, with the cues that BDEW's layouts use."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from edieditor import limits
from edieditor.containers.archives import ZIP_ERRORS
from edieditor.i18n import _, counted
from edieditor.importers.common import Progress, Refusal, joined
from edieditor.importers.formats.xml_guard import root_tag

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_TBL, _TR, _TC, _P, _R, _T, _TAB, _VAL = (
    _W + name for name in ("tbl", "tr", "tc", "p", "r", "t", "tab", "val")
)
_SKIPPED = {_W + name for name in ("del", "moveFrom", "pPr", "tcPr", "trPr", "tblPr", "sdtPr")}
_AS_TEXT = {_W + "noBreakHyphen": "-", _W + "br": " ", _W + "cr": " "}
_MAIN_PART = "word/document.xml"
_DEEPEST = 200
_DARK = re.compile(r"(?i)(?:..)*[0-9][0-9a-f](?:..)*")
"""A colour as RRGGBB in which one part is weak enough for white letters to show."""


@dataclass(slots=True)
class Piece:
    """The text before the first tab, or between two."""

    text: str = ""
    is_bold: bool = False


@dataclass(slots=True)
class Paragraph:
    pieces: list[Piece]
    indent: int
    stops: list[tuple[int, str]]
    """Position and alignment of each tab stop. Piece n stands at stop n - 1."""
    style: str = ""

    @property
    def text(self) -> str:
        return " ".join(" ".join(piece.text for piece in self.pieces).split())


@dataclass(slots=True)
class WordCell:
    paragraphs: list[Paragraph]
    rows: list["TableRow"]
    """Those of the tables inside it."""
    left: int
    """In twips, from the left edge of the outermost table."""
    width: int

    @property
    def right(self) -> int:
        return self.left + self.width

    @property
    def lines(self) -> list[str]:
        return [text for paragraph in self.paragraphs if (text := paragraph.text)]

    @property
    def unwrapped(self) -> str:
        """Its lines as one text, with words mended that a break has cut."""
        return reduce(joined, self.lines, "")

    @property
    def text(self) -> str:
        return " ".join(filter(None, (*self.lines, *(row.text for row in self.rows))))


@dataclass(slots=True)
class TableRow:
    cells: list[WordCell]

    @property
    def text(self) -> str:
        return " ".join(filter(None, (cell.text for cell in self.cells)))


def blocks(data: bytes, progress: Progress) -> Iterator[Paragraph | TableRow]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_GUIDE_BYTES:
                reason = _("unpacked, it is larger than the limit of {size} MB")
                raise Refusal(reason.format(size=counted(limits.UNPACKED_GUIDE_BYTES // 1_000_000)))
            if _MAIN_PART not in archive.namelist():
                raise Refusal(_("it is a ZIP archive, but no Word document"))
            with archive.open(_MAIN_PART) as stream:
                root_tag(stream)
            yield from _streamed(archive, progress)
    except (*ZIP_ERRORS, ElementTree.ParseError) as error:
        raise Refusal(_("the Word document is damaged ({cause})").format(cause=error)) from error


def _streamed(archive: zipfile.ZipFile, progress: Progress) -> Iterator[Paragraph | TableRow]:
    """Each outer row is dropped once it is read: the XML of a large guide would fill gigabytes."""
    size = max(archive.getinfo(_MAIN_PART).file_size, 1)
    tables = paragraphs = 0
    grid: list[int] = []
    with archive.open(_MAIN_PART) as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            tag = element.tag
            if tag == _TBL:
                tables += 1 if event == "start" else -1
                if tables > _DEEPEST:
                    raise ValueError("tables nested too deeply")
            elif tag == _P:
                paragraphs += 1 if event == "start" else -1
                if event == "end" and not tables and not paragraphs:
                    yield _paragraph(element)
                    element.clear()
            elif event == "end" and tables == 1 and not paragraphs:
                if tag == _W + "tblGrid":
                    grid = _grid(element)
                elif tag == _TR:
                    yield _row(element, grid, 0)
                    element.clear()
                    progress(stream.tell() / size)


def _inside(parent: Element, *tags: str) -> Iterator[Element]:
    """The nearest descendants with these tags, through content controls and hyperlinks."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _SKIPPED:
            yield from _inside(child, *tags)


def _number(element: Element | None, *names: str) -> int:
    values = (element.get(_W + name) for name in names) if element is not None else ()
    text = next(filter(None, values), "0")
    return int(text) if text.lstrip("-").isdigit() else 0


def _grid(element: Element | None) -> list[int]:
    return [] if element is None else [_number(column, "w") for column in element]


def _row(row: Element, grid: list[int], edge: int) -> TableRow:
    cells, column = [], _number(row.find(f"{_W}trPr/{_W}gridBefore"), "val")
    left = edge + sum(grid[:column])
    for cell in _inside(row, _TC):
        span = _number(cell.find(f"{_W}tcPr/{_W}gridSpan"), "val") or 1
        width = sum(grid[column : column + span]) or _number(cell.find(f"{_W}tcPr/{_W}tcW"), "w")
        made, shading = WordCell([], [], left, width), cell.find(f"{_W}tcPr/{_W}shd")
        is_pale = shading is None or not _DARK.fullmatch(shading.get(_W + "fill", ""))
        for block in _inside(cell, _P, _TBL):
            if block.tag == _P:
                made.paragraphs.append(_paragraph(block, hides_white=is_pale))
            else:
                inner = _grid(block.find(_W + "tblGrid"))
                start = left + _number(block.find(f"{_W}tblPr/{_W}tblInd"), "w")
                made.rows += [_row(inner_row, inner, start) for inner_row in _inside(block, _TR)]
        cells.append(made)
        column, left = column + span, left + width
    return TableRow(cells)


def _is_on(properties: Element, name: str) -> bool:
    switch = properties.find(_W + name)
    return switch is not None and switch.get(_VAL) not in ("0", "false", "off")


def _is_white(properties: Element) -> bool:
    colour = properties.find(_W + "color")
    return colour is not None and colour.get(_VAL, "").upper() == "FFFFFF"


def _paragraph(paragraph: Element, *, hides_white: bool = False) -> Paragraph:
    """Text that nobody can see is left out: BDEW fills empty cells with white dots."""
    pieces = [Piece()]
    for run in _inside(paragraph, _R):
        is_bold = is_hidden = False
        for part in run:
            if part.tag == _W + "rPr":
                is_bold = _is_on(part, "b")
                is_hidden = _is_on(part, "vanish") or (hides_white and _is_white(part))
            elif part.tag == _TAB:
                pieces.append(Piece())
            elif is_hidden:
                continue
            elif text := (part.text if part.tag == _T else _AS_TEXT.get(part.tag)):
                piece = pieces[-1]
                piece.is_bold = piece.is_bold if piece.text.strip() else is_bold
                piece.text += text.replace("\xa0", " ").replace("\xad", "")
    properties = paragraph.find(_W + "pPr")
    if properties is None:
        return Paragraph(pieces, 0, [])
    stops = [
        (_number(stop, "pos"), stop.get(_VAL, ""))
        for stop in properties.iterfind(f"{_W}tabs/{_TAB}")
        if stop.get(_VAL) != "clear"
    ]
    indent = _number(properties.find(_W + "ind"), "left", "start")
    style = properties.find(_W + "pStyle")
    return Paragraph(pieces, indent, stops, "" if style is None else style.get(_VAL, ""))
