"""Part of a file as lines of text, one segment on each, whatever the file's own layout."""

import re
from functools import lru_cache
from itertools import accumulate, pairwise

from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.syntax.layout import line_break, usual_gap
from edieditor.syntax.notation import GAP, Notation
from edieditor.syntax.scanner import Advice, Foreign
from edieditor.syntax.segment import cut, unwrapped
from edieditor.syntax.source import Source

LONGEST = 20_000
"""A longer piece is shown cut, and cannot be edited as text."""

_BREAKS = re.compile(r"\r\n?|[\u2028\u2029\ufdd0\ufdd1]")


def line_of(source: Source, index: int) -> str:
    piece = source.pieces[index]
    is_short = type(piece) is str and len(piece) < 300
    return (_short_line if is_short else _line)(piece, source.notation(index))


def _line(piece: str, notation: Notation) -> str:
    if isinstance(piece, Foreign):
        text = "" if piece.is_blank else piece[:LONGEST].rstrip(GAP)
    else:
        body, terminator, _gap = cut(piece[:LONGEST], notation)
        text = _without_wraps(body, notation) + terminator
    text += " …" if len(piece) > LONGEST and text else ""
    return _BREAKS.sub("\n", text) + "\n" if text else ""


# Each key that is typed asks for all lines in view again.
_short_line = lru_cache(maxsize=1024)(_line)


def _without_wraps(body: str, notation: Notation) -> str:
    """Only a break before a tag stays: it is where a terminator is missing."""
    starts = [0, *(match.start() for match in notation.tag_after_break.finditer(body)), len(body)]
    return "\n".join(unwrapped(body[a:b]) for a, b in pairwise(starts))


class Lines:
    """The pieces from `start` on, and the text that stands for each."""

    def __init__(self, document: Document, start: int, stop: int) -> None:
        self._document, self.start = document, start
        self.texts = [line_of(document.source, index) for index in range(start, stop)]

    @property
    def stop(self) -> int:
        return self.start + len(self.texts)

    def text(self) -> str:
        return "".join(self.texts)

    def offsets(self) -> list[int]:
        """Where each piece begins in UTF-16 units, as Qt counts, and where the last one ends."""
        return [0, *accumulate(map(units, self.texts))]

    def keep_spacing(self, typed: str) -> None:
        """Take over the blank lines of text that the user is typing, as far as it agrees."""
        position = len(typed) - len(typed.lstrip(GAP))
        lead = typed[:position]
        for at, text in enumerate(self.texts):
            core = text.strip(GAP)
            if not core:
                continue
            if not typed.startswith(core, position):
                return
            end = position + len(core)
            while end < len(typed) and typed[end] in GAP:
                end += 1
            self.texts[at], lead, position = lead + typed[position:end], "", end

    def apply(self, typed: str) -> None:
        """Change the document so that it says what the edited text says."""
        first, last, head, tail = 0, len(self.texts), 0, len(typed)
        while first < last and typed.startswith(self.texts[first], head):
            first, head = first + 1, head + len(self.texts[first])
        while first < last and typed.endswith(self.texts[last - 1], head, tail):
            last, tail = last - 1, tail - len(self.texts[last - 1])
        if first and first == last and not self.texts[first - 1].endswith("\n"):
            first, head = first - 1, head - len(self.texts[first - 1])
        start, stop = self.start + first, self.start + last
        source = self._document.source
        if any(len(piece) > LONGEST for piece in source.pieces[start:stop]):
            raise EdiEditorError(_("This part is shown cut, so it cannot be edited as text."))
        self._document.splice(start, stop, self._spelled(typed[head:tail], start, stop))

    def _spelled(self, text: str, start: int, stop: int) -> str:
        """Typed lines in the file's own layout. A segment that reads the same stays as it is."""
        source = self._document.source
        old, newline = source.pieces[start:stop], line_break(source)
        if len(old) == 1 and isinstance(old[0], Advice) and text.count("\n") <= 1:
            return text.rstrip("\n") + source.cut(start).gap
        if not source.segment_count or any(type(p) is not str for p in old) or "UNA" in text[:3]:
            return text.replace("\n", newline)
        notation, gap = source.notation(start), usual_gap(source, start)
        same = {line_of(source, i).rstrip("\n"): source.pieces[i] for i in range(start, stop)}
        typed = notation.piece.findall(text.lstrip(notation.gap))
        pieces = []
        for at, piece in enumerate(typed):
            body, terminator, rest = cut(piece, notation)
            body = _without_wraps(body, notation)
            is_last = at == len(typed) - 1 and stop > start
            gap_after = source.cut(stop - 1).gap if is_last else gap
            if terminator:
                pieces.append(
                    same.get(body + terminator)
                    or (body + terminator).replace("\n", newline) + gap_after
                )
            else:
                pieces.append((body + rest).replace("\n", newline))
        return "".join(pieces)


def units(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2
