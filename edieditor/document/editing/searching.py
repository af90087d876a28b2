"""Find and replace. A search sees the values, the EDIFACT, and all that the tree shows."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterator
from dataclasses import dataclass

from edieditor.document.document import Document
from edieditor.document.editing.rewriting import rewritten
from edieditor.document.views import node_labels
from edieditor.guides.model import Guide
from edieditor.guides.transitions import mark_of
from edieditor.i18n import _
from edieditor.syntax.segment import Segment, unwrapped, written
from edieditor.syntax.source import Source, Trait

_STEP, _LABELS_AT_ONCE, _MOST_LABELS = 2000, 100, 100_000
_TIME = re.compile(r"[0-9][.:]|[.:][0-9]")


@dataclass(frozen=True, slots=True)
class Hit:
    """A piece in which the text was found."""

    index: int
    place: tuple[int, int] | None = None
    """The element and component, if the text was found within one value."""


class Hits:
    """All of one search, in the order of the file.

    They are kept as numbers, since freeing a million objects would stall the window.
    """

    def __init__(self) -> None:
        self._indices, self._elements, self._components = (array("i") for _count in range(3))

    def __len__(self) -> int:
        return len(self._indices)

    def add(self, hit: Hit) -> None:
        element, component = hit.place or (-1, -1)
        self._indices.append(hit.index)
        self._elements.append(element)
        self._components.append(component)

    def between(self, start: int, stop: int) -> list[Hit]:
        found = slice(self._position(start), self._position(stop))
        columns = self._indices[found], self._elements[found], self._components[found]
        return [Hit(index, None if e < 0 else (e, c)) for index, e, c in zip(*columns, strict=True)]

    def any_within(self, start: int, stop: int) -> bool:
        return self._position(start) < self._position(stop)

    def number_of(self, index: int, place: tuple[int, int] | None) -> int | None:
        """Which hit of the file this is, counted from 1."""
        hits, hit = self.between(index, index + 1), Hit(index, place)
        if not hits:
            return None
        return self._position(index) + 1 + (hits.index(hit) if hit in hits else 0)

    def _position(self, index: int) -> int:
        return bisect_left(self._indices, index)


class Search:
    def __init__(self, document: Document, text: str, *, match_case: bool = False) -> None:
        self._document = document
        self._may_be_time = bool(_TIME.search(text))
        self._labels: dict[tuple[Guide | None, str, str], bool] = {}
        self._named_codes: dict[Guide, set[str]] = {}
        flags = 0 if match_case else re.IGNORECASE
        self._pattern = re.compile(re.escape(text), flags)
        # Lets release characters and line breaks stand anywhere, to sift pieces without splitting.
        source = document.source
        releases = {source.notation(index).release for index in (0, *source.frame)}
        between = "".join(releases) + ("\r\n" if source.traits[Trait.WRAPPED] else "")
        glue = f"[{re.escape(between)}]*" if between else ""
        self._sieve = re.compile(glue.join(map(re.escape, text)), flags)

    def hits(self, start: int, *, backward: bool = False) -> Iterator[Hit | None]:
        """All hits, once round the file from piece `start`. None marks a chance to pause."""
        pieces = self._document.source.pieces
        if backward:
            start = min(max(start, -1), len(pieces) - 1)
            rounds = range(start, -1, -1), range(len(pieces) - 1, start, -1)
        else:
            start = min(max(start, 0), len(pieces))
            rounds = range(start, len(pieces)), range(start)
        sieve = self._sieve.search
        for block in [r[at : at + _STEP] for r in rounds for at in range(0, len(r), _STEP)]:
            named = self._named(min(block[0], block[-1]), max(block[0], block[-1]) + 1)
            for index in block:
                known = len(self._labels)
                found = self._in_piece(index) if sieve(pieces[index]) else []
                if not found and (index in named or self._is_in_label(index)):
                    found = [Hit(index)]
                yield from reversed(found) if backward else found
                if len(self._labels) > known and known % _LABELS_AT_ONCE == 0:
                    yield None
            yield None

    def _is_in_label(self, index: int) -> bool:
        """Wording a row takes time, and most rows of a long file are worded like an earlier one."""
        piece, analysis = self._document.source.pieces[index], self._document.analysis
        is_time = piece.startswith("DTM") and ":303" in piece
        if not analysis.source.is_segment(index) or (is_time and not self._may_be_time):
            return False
        if piece.startswith("QTY"):
            piece = re.sub(":[-0-9.,]+", ":", piece, count=1)  # The amount is found as a value.
        message = analysis.message_at(index)
        mark = message.placement.entry_marks[index - message.start] if message else ""
        key = message.guide if message else None, mark, piece
        if key not in self._labels:
            if len(self._labels) > _MOST_LABELS:
                self._labels.clear()
            shown = (
                node_labels.name(analysis, index),
                node_labels.of_segment(analysis.subject(index)),
            )
            self._labels[key] = any(map(self._pattern.search, shown))
        return self._labels[key]

    def _named(self, start: int, stop: int) -> set[int]:
        """The pieces in a range whose segment or group has the text in its name."""
        messages, found = self._document.analysis.messages, set[int]()
        first = bisect_right(messages, start, key=lambda message: message.extent.stop)
        for message in messages[first : bisect_left(messages, stop, key=lambda m: m.start)]:
            if message.guide and (wanted := self._codes(message.guide)):
                low = max(start, message.start)
                codes = message.placement.entry_marks[low - message.start : stop - message.start]
                found.update(index for index, code in enumerate(codes, low) if code in wanted)
        return found

    def _codes(self, guide: Guide) -> set[str]:
        if guide not in self._named_codes:
            search = self._pattern.search
            named = (spec for spec in guide.segments if search(spec.name) or search(spec.unit.name))
            self._named_codes[guide] = set(map(mark_of, named))
        return self._named_codes[guide]

    def _in_piece(self, index: int) -> list[Hit]:
        source = self._document.source
        found = [
            Hit(index, (e, c))
            for e, components in enumerate(source.segment(index).elements, 1)
            for c, value in enumerate(components, 1)
            if source.is_segment(index) and self._pattern.search(value)
        ]
        return found or (
            [Hit(index)] if self._pattern.search(unwrapped(source.pieces[index])) else []
        )

    def replace(self, hits: list[Hit], replacement: str) -> int:
        """Replace the text at these hits as one step, and return how often it stood there."""
        pieces, count = self._replaced(hits, replacement)
        with self._document.edit(_("Replace")):
            self._document.set_pieces(pieces)
        return count

    def _replaced(self, hits: list[Hit], replacement: str) -> tuple[dict[int, str], int]:
        source, count = self._document.source, 0
        segments: dict[int, Segment] = {}
        pieces: dict[int, str] = {}
        for hit in hits:
            index, place = hit.index, hit.place
            if place:
                segment = segments.get(index) or source.segment(index)
                value, times = self._pattern.subn(lambda _m: replacement, segment.value(*place))
                if times:
                    segments[index] = segment.with_value(*place, value)
            else:
                body, terminator, gap = source.cut(index)
                body = unwrapped(body) if source.is_segment(index) else body
                text, times = self._pattern.subn(lambda _m: replacement, body + terminator)
                if times:
                    pieces[index] = text + gap
            count += times
        for index, segment in segments.items():
            pieces[index] = written(segment, source.notation(index)) + source.cut(index).gap
        return pieces, count

    def replace_all(self, replacement: str) -> int:
        pieces = enumerate(self._document.source.pieces)
        hits = [
            hit for at, piece in pieces if self._sieve.search(piece) for hit in self._in_piece(at)
        ]
        return self.replace(hits, replacement)

    def replacing_all(self, replacement: str) -> Generator[float, None, tuple[Source, int]]:
        """For a long file: its new text step by step, and how many were replaced."""
        source, total = self._document.source, 0

        def pieces() -> Iterator[str]:
            nonlocal total
            for index, piece in enumerate(source.pieces):
                if self._sieve.search(piece):
                    changed, count = self._replaced(self._in_piece(index), replacement)
                    piece, total = changed.get(index, piece), total + count
                yield piece

        new = yield from rewritten(source, pieces(), keep_counters=self._document.keep_counters)
        return new, total
