"""A PDF as lines of words, each with its position and whether it is bold."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass

import pypdfium2
import pypdfium2.raw as raw

from edieditor.i18n import _
from edieditor.importers.common import Progress, Refusal

# In points. The cells of one table row are set up to 2 apart; lines are at least 8 apart.
_SAME_LINE = 3.5
_WORD_GAP = 1.3
_LINE_END_HYPHENS = (0x02, 0xFFFE)


@dataclass(slots=True)
class Word:
    text: str
    left: float
    right: float
    baseline: float
    is_bold: bool


Line = list[Word]


def text_of(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def pages(data: bytes, progress: Progress) -> Iterator[list[Line]]:
    """The lines of each page from top to bottom."""
    try:
        document = pypdfium2.PdfDocument(data)
        try:
            for number in range(len(document)):
                page = document[number]
                text = page.get_textpage()
                lines = _lines(_words(text))
                text.close()
                page.close()
                yield lines
                progress((number + 1) / len(document))
        finally:
            document.close()
    except pypdfium2.PdfiumError as error:
        raise Refusal(_("the PDF is damaged or protected by a password")) from error


def _words(page: pypdfium2.PdfTextPage) -> list[Word]:
    words: list[Word] = []
    handle, box, font = page.raw, raw.FS_RECTF(), ctypes.create_string_buffer(128)
    x, y, flags = ctypes.c_double(), ctypes.c_double(), ctypes.c_int()
    word = None
    for index in range(page.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        character = "-" if code in _LINE_END_HYPHENS else chr(code) if code < 0xD800 else "?"
        if character.isspace():
            # pdfium guesses spaces where a word is drawn in two parts. The gap tells better.
            word = word if raw.FPDFText_IsGenerated(handle, index) == 1 else None
            continue
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        if word and abs(word.baseline - y.value) < 1 and -3 < x.value - word.right < _WORD_GAP:
            word.text += character
            word.right = box.right
            continue
        raw.FPDFText_GetFontInfo(handle, index, font, len(font), flags)
        is_bold = b"bold" in font.value.lower() or raw.FPDFText_GetFontWeight(handle, index) >= 700
        word = Word(character, x.value, box.right, y.value, is_bold)
        words.append(word)
    return words


def _lines(words: list[Word]) -> list[Line]:
    lines: list[Line] = []
    for word in sorted(words, key=lambda word: -word.baseline):
        if lines and lines[-1][0].baseline - word.baseline < _SAME_LINE:
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]
