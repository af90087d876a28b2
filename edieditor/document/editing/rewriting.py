"""An edit of a whole long file, prepared step by step beside the text that is in use."""

from collections.abc import Generator, Iterable
from itertools import islice

from edieditor.syntax.segment import written
from edieditor.syntax.source import Source

Steps = Generator[float, None, Source]
"""Yields the share that is done, and returns the new text."""

_STEP = 250


def read(text: str, done: float = 0) -> Steps:
    source = Source()
    for characters in source.read(text):
        yield done + (1 - done) * characters / len(text)
    return source


def rewritten(old: Source, pieces: Iterable[str], *, keep_counters: bool = False) -> Steps:
    """`pieces` has one text for each piece of the old file."""
    parts, remaining = [], iter(pieces)
    for start in range(0, len(old), _STEP):
        parts.append("".join(islice(remaining, _STEP)))
        yield 0.8 * start / len(old)
    new = yield from read("".join(parts), 0.8)
    if keep_counters and len(new.frame) == len(old.frame) and new.frame != old.frame:
        for at in range(1, len(old.frame)):
            _recount(old, new, at)
            yield 1
    return new


def _recount(old: Source, new: Source, at: int) -> None:
    """Makes UNT follow, if its message has another length now."""
    before, now = (source.frame[at] - source.frame[at - 1] + 1 for source in (old, new))
    index = new.frame[at]
    if before != now and (new.tag(new.frame[at - 1]), new.tag(index)) == ("UNH", "UNT"):
        trailer = new.segment(index).with_value(1, None, str(now))
        new.splice(index, index + 1, written(trailer, new.notation(index)) + new.cut(index).gap)
