"""Cuts text into pieces. Any text is accepted, and the pieces joined give it back.

A piece is a segment with the gap after it (a plain `str`), an `Advice` or `Foreign` text.
"""

import re
from collections.abc import Generator, Iterator
from functools import lru_cache

from edieditor.syntax.notation import (
    DEFAULT,
    GAP,
    TYPOGRAPHIC,
    Notation,
    is_usable,
    notation_of,
    wrappable,
)
from edieditor.syntax.segment import cut, is_released, unwrapped

Batch = tuple[list[str], Notation]

_BATCH_CHARACTERS = 1 << 17
_SIGN = r"[^\w\r\n]"
_UNA = wrappable("UNA") + r"(?=[^\w \t\r\n])"
_SIX = rf"(?:(?:{_SIGN}|_)[\r\n]*){{5}}{_SIGN}"
_ADVICE = re.compile(rf"{_UNA}({_SIX}|{_SIGN}{{1,5}})[{GAP}]*")
_BLANK = re.compile(f"[{GAP}\ufeff]*")
# A mail can hold almost anything, so after foreign text only a whole header counts as a start.
_START = re.compile(
    rf"{_UNA}(?:{_SIX}|{_SIGN}{{4,5}})[{GAP}]*U[\r\n]*N"
    rf"|{wrappable('UNB')}\+[\r\n]*{wrappable('UNO')}[A-Z][\r\n]*:"
    r"|(?<![^\r\n \t])UNH\+[^+\s]{1,35}\+[A-Z]{6}:"
)
_UNB = re.compile(wrappable("UNB") + r"\+")
_UNH = re.compile(wrappable("UNH"))


class Advice(str):
    """A UNA. It sets the service characters and is not counted as a segment."""

    __slots__ = ()

    @property
    def characters(self) -> str:
        return unwrapped(self[self.index("A") + 1 :].rstrip(GAP))


class Foreign(str):
    """Text outside the interchanges, such as the mail around them."""

    __slots__ = ()

    @property
    def is_blank(self) -> bool:
        return _BLANK.fullmatch(self) is not None


def scan(text: str) -> Iterator[Batch]:
    """The pieces of `text` in order, in batches small enough to pause between them."""
    position, notation = 0, DEFAULT
    while position < len(text):
        start = _next_start(text, position, notation)
        if start > position:
            yield [Foreign(text[position:start])], notation
        if match := _ADVICE.match(text, start):
            advice = Advice(match.group())
            notation = _announced(advice.characters)
            yield [advice], notation
            start = match.end()
        elif _UNB.match(text, start):
            notation = DEFAULT
        position = yield from _segments(text, start, notation)


@lru_cache(maxsize=32)
def _announced(characters: str) -> Notation:
    if characters[5:] and characters[5] in TYPOGRAPHIC:
        characters = characters[:5] + "'"
    return notation_of(characters) if is_usable(characters) else DEFAULT


@lru_cache(maxsize=32)
def _segment_head(notation: Notation) -> re.Pattern[str]:
    ends = re.escape(notation.element + notation.terminator)
    return re.compile(rf"(?:[A-Z][\r\n]*){{3}}[{ends}]")


def _next_start(text: str, position: int, notation: Notation) -> int:
    blank = _BLANK.match(text, position)
    first = blank.end() if blank else position
    if _segment_head(notation).match(text, first) or _ADVICE.match(text, first):
        return first
    match = _START.search(text, first)
    return match.start() if match else len(text)


@lru_cache(maxsize=32)
def _closers(notation: Notation, bare: bool) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """What ends an interchange: at a position, and anywhere after a terminator."""
    trailer = "[ZT]" if bare else "Z"
    ends = re.escape(notation.element + notation.terminator)
    head = rf"U[\r\n]*N[\r\n]*(?:{trailer}[\r\n]*[{ends}]|A[\r\n]*[^\w \t\r\n])"
    return re.compile(head), re.compile(rf"{re.escape(notation.terminator)}[{notation.gap}]*{head}")


def _segments(text: str, position: int, notation: Notation) -> Generator[Batch, None, int]:
    """The segments up to the end of the interchange, or of a message that has no envelope."""
    closer, next_closer = _closers(notation, bool(_UNH.match(text, position)))
    while position < len(text) and not _ADVICE.match(text, position):
        last = closer.match(text, position)
        if last:
            end = _segment_end(text, position, position, notation)
        else:
            end = _segment_end(text, position, position + _BATCH_CHARACTERS, notation)
            if match := next_closer.search(text, position, end):
                end = _segment_end(text, position, match.start(), notation)
        pieces = notation.piece.findall(text, position, end)
        if end == len(text) and _is_tail(pieces[-1], notation):
            pieces[-1] = Foreign(pieces[-1])
        yield pieces, notation
        position = end
        if last:
            break
    return position


def _is_tail(piece: str, notation: Notation) -> bool:
    return not cut(piece, notation).terminator and not _segment_head(notation).match(piece)


def _segment_end(text: str, floor: int, position: int, notation: Notation) -> int:
    """The end of the gap after the first real terminator from `position` on."""
    while (position := text.find(notation.terminator, position)) >= 0:
        if not is_released(text, position, notation, floor):
            match = notation.piece.match(text, position)
            return match.end() if match else len(text)
        position += 1
    return len(text)
