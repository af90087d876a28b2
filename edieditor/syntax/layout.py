"""The space between segments."""

import re
from collections.abc import Iterator

from edieditor.syntax.notation import GAP, PADDING
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.segment import unwrapped
from edieditor.syntax.source import Source

_BREAK = re.compile(r"\r\n|\r|\n")


def line_break(source: Source) -> str:
    """The kind of line break that the file uses."""
    matches = (_BREAK.search(piece) for piece in source.pieces[:100])
    return next((match.group() for match in matches if match), "\n")


def usual_gap(source: Source, index: int) -> str:
    """What to put after a new segment at `index`, so that it looks like its neighbours."""
    near = range(max(index - 2, 0), min(index + 2, len(source)))
    gaps = [source.cut(i).gap for i in near if source.is_segment(i) and i < len(source) - 1]
    if not gaps:
        return line_break(source)
    return min(gaps, key=len).strip(PADDING)


def laid_out(source: Source, *, lines: bool) -> str:
    """The file with one segment per line, or with no line breaks. Mail text is kept."""
    return "".join(laid_out_pieces(source, lines=lines))


def laid_out_pieces(source: Source, *, lines: bool) -> Iterator[str]:
    gap = line_break(source) if lines else ""
    for index, piece in enumerate(source.pieces):
        if isinstance(piece, Foreign):
            yield "" if piece.is_blank else piece
        elif source.is_segment(index):
            body, terminator, _gap = source.cut(index)
            yield unwrapped(body) + terminator + gap
        else:
            yield unwrapped(piece.rstrip(GAP)) + gap
