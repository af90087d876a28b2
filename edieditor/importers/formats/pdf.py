"""A PDF as lines of words, each with its position and whether it is bold."""

import ctypes
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import dropwhile
from typing import TypeVar

import pypdfium2
import pypdfium2.raw as raw

from edieditor import limits
from edieditor.i18n import _, counted
from edieditor.importers.common import Progress, Refusal

# In points. The cells of one table row are set up to 2 apart; lines are at least 8 apart.
_SAME_LINE = 3.5
_WORD_GAP = 1.3
_TINY = 5
_SHARE_OF_PAGES = 0.3
_TABLE_WORDS = re.compile(r"EDIFACT Struktur|SG\d|[A-Z]{3} \d{4}\b|(?:Muss|X)\b")
_LINE_END_HYPHENS = (0x02, 0xFFFE)


@dataclass(slots=True)
class Word:
    text: str
    left: float
    right: float
    baseline: float
    is_bold: bool
    height: float = 0

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


Line = list[Word]
Result = TypeVar("Result")


def text_of(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def each_page(
    data: bytes, progress: Progress, read: Callable[[pypdfium2.PdfPage, list[Word]], Result]
) -> Iterator[Result]:
    """`read` gets a page, and its words in the order in which they are drawn."""
    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            if len(document) > limits.PDF_PAGES:
                text = _("it has more than the limit of {count} pages")
                raise Refusal(text.format(count=counted(limits.PDF_PAGES)))
            for number in range(len(document)):
                with closing(document[number]) as page, closing(page.get_textpage()) as letters:
                    result = read(page, _words(letters))
                yield result
                progress((number + 1) / len(document))
    except pypdfium2.PdfiumError as error:
        raise Refusal(_("the PDF is damaged or protected by a password")) from error


def pages(data: bytes, progress: Progress) -> Iterator[list[Line]]:
    """The lines of each page from top to bottom."""
    return each_page(data, progress, lambda _page, words: as_lines(words))


def without_margins(all_pages: list[list[Line]]) -> Iterator[Line]:
    """The lines of all pages, without the heads and feet that come again on most of them."""

    def key(line: Line) -> str:
        return re.sub(r"[\d ]", "", text_of(line))

    edges = Counter(k for page in all_pages for k in {*map(key, page[:3]), *map(key, page[-3:])})
    least = max(2, _SHARE_OF_PAGES * len(all_pages))

    def is_margin(line: Line) -> bool:
        """The head of a long table comes again on each page too."""
        return edges[key(line)] >= least and not _TABLE_WORDS.match(text_of(line))

    for page in all_pages:
        body = list(dropwhile(is_margin, page))
        while body and is_margin(body[-1]):
            body.pop()
        yield from body


def _words(page: pypdfium2.PdfTextPage) -> list[Word]:
    words: list[Word] = []
    handle, box, font = page.raw, raw.FS_RECTF(), ctypes.create_string_buffer(128)
    x, y, flags = ctypes.c_double(), ctypes.c_double(), ctypes.c_int()
    word: Word | None = None
    origin = 0.0
    for index in range(page.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        character = "-" if code in _LINE_END_HYPHENS else chr(code) if code < 0xD800 else "?"
        if character.isspace():
            # pdfium guesses spaces where a word is drawn in two parts. The gap tells better.
            word = word if raw.FPDFText_IsGenerated(handle, index) == 1 else None
            continue
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        # The letters of a ligature, such as "ti", all begin at one point.
        is_ligature, origin = origin == x.value, x.value
        is_near = (
            word
            and abs(word.baseline - y.value) < 1
            and (is_ligature or -3 < x.value - word.right < _WORD_GAP)
        )
        raw.FPDFText_GetFontInfo(handle, index, font, len(font), flags)
        is_bold = b"bold" in font.value.lower() or raw.FPDFText_GetFontWeight(handle, index) >= 700
        # In a narrow table a bold code touches its name, and a condition the next column.
        is_new = word and (
            is_bold != word.is_bold or (word.text[-1] in "])" and character in "[(MSKX")
        )
        if word and is_near and not is_new:
            word.text += character
            word.right = box.right
            continue
        word = Word(character, x.value, box.right, y.value, is_bold, box.top - box.bottom)
        if not _is_placeholder(handle, index, character):
            words.append(word)
    return words


def _is_placeholder(page: object, index: int, character: str) -> bool:
    """BDEW fills empty cells with white dots. White letters may be a heading on colour."""
    if character.isalnum() and raw.FPDFText_GetFontSize(page, index) > _TINY:
        return False
    parts = [ctypes.c_uint() for _part in "rgba"]
    is_known = raw.FPDFText_GetFillColor(page, index, *parts)
    return bool(is_known) and all(part.value == 255 for part in parts[:3])


def as_lines(words: list[Word]) -> list[Line]:
    lines: list[Line] = []
    for word in sorted(words, key=lambda word: -word.baseline):
        if lines and lines[-1][0].baseline - word.baseline < _SAME_LINE:
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]
