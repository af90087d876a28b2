"""Places the segments of a message in its guide's tree.

A placement is flat: one character per segment for its entry, and one byte for how many groups
it shares with the segment before. A decision depends on a bounded number of neighbours only,
so an edit is placed again locally and gives the same result as a fresh run.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress

from edieditor.guides.child_index import ChildIndex
from edieditor.guides.misfits import LOOK_AHEAD, LOOK_BEHIND, recover
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.guides.transitions import (
    PLACED,
    STRAY,
    UNPLACED,
    Move,
    decoded,
    mark_of,
    transitions,
)
from edieditor.guides.variants import Shape
from edieditor.syntax.segment import split
from edieditor.syntax.source import Source

_STEP, _LEARNING = 1000, 100
_MOST_TEXTS = 5000


@cache
def _at_most(depth: int) -> re.Pattern[bytes]:
    return re.compile(b"[\\x00-\\x%02x]" % depth)


@cache
def _begins_child(depth: int) -> bytes:
    return bytes(kept <= depth for kept in range(256))


# The views ask for the same long group again and again.
@lru_cache(maxsize=8)
def _many_starts(marks: bytes, first: int) -> ChildIndex:
    return ChildIndex(marks, first)


@dataclass
class Placement:
    """Indices count from the message's first segment."""

    guide: Guide | None
    entry_marks: str
    """For each segment, one character that stands for its entry in the guide."""
    shared_depth: bytearray
    """For each segment, how many of the groups around the segment before are around it too."""

    @classmethod
    def flat(cls, guide: Guide | None, length: int) -> "Placement":
        """Nothing placed but the header."""
        head = mark_of(guide.segments[0]) if guide else UNPLACED
        return cls(guide, head + UNPLACED * (length - 1), bytearray(length))

    def entry(self, index: int) -> tuple[SegmentSpec | None, int]:
        return decoded(self.guide, self.entry_marks[index]) if self.guide else (None, STRAY)

    def anchored(self, index: int) -> SegmentSpec | None:
        """The segment's entry, unless it is a stray one that opens and closes no group."""
        spec, how = self.entry(index)
        return None if how == STRAY else spec

    def children(self, start: int, stop: int, depth: int, offset: int = 0) -> Sequence[int]:
        """Where the children begin, for the group at `depth` that covers `start` to `stop`."""
        marks = b"\1" + self.shared_depth[start + 1 : stop].translate(_begins_child(depth))
        if len(marks) < _STEP:
            return list(compress(range(start + offset, stop + offset), marks))
        return _many_starts(marks, start + offset)

    def runs(self, starts: Sequence[int], depth: int) -> Iterator[tuple[int, int]]:
        """The `children` as the first and the number of each run that has one entry.

        Only long runs are found, and those in several parts.
        """

        def is_run(first: int, stop: int, count: int) -> bool:
            spec, how = self.entry(first)
            # Such an entry begins a child wherever it stands, so that counting it is enough.
            begins = spec is not None and how == PLACED and len(spec.unit.path) == depth + 1
            mark, last = self.entry_marks[first], self.shared_depth.rfind(depth, first, stop)
            is_like_last = self.entry_marks[max(last, first)] == mark
            return begins and is_like_last and self.entry_marks.count(mark, first, stop) == count

        return starts.runs(is_run) if isinstance(starts, ChildIndex) else ((i, 1) for i in starts)

    def group_range(self, index: int, depth: int) -> tuple[int, int]:
        """The extent of the group at `depth` around a segment. Depth 0 is the message."""
        if depth == 0:
            return 0, len(self.entry_marks)
        start = 0
        for outer in reversed(range(depth)):
            start = max(start, self.shared_depth.rfind(outer, start, index + 1))
        return start, self.group_end(index, depth)

    def group_end(self, index: int, depth: int) -> int:
        end = _at_most(depth - 1).search(self.shared_depth, index + 1)
        return end.start() if end else len(self.entry_marks)

    def earlier_siblings(self, index: int) -> Iterator[int]:
        """Where the earlier children of the same parent begin, the nearest first."""
        depth = self.shared_depth[index]
        while (earlier := self.shared_depth.rfind(depth, 0, index)) >= 0:
            if depth and _at_most(depth - 1).search(self.shared_depth, earlier, index):
                return
            yield earlier
            index = earlier

    def splice(self, start: int, removed: int, added: int) -> None:
        """Make room for new segments, which are unplaced until `place` runs."""
        self.entry_marks = (
            self.entry_marks[:start] + UNPLACED * added + self.entry_marks[start + removed :]
        )
        self.shared_depth[start : start + removed] = bytes(added)


def place(
    placement: Placement, source: Source, offset: int, start: int, stop: int
) -> Iterator[tuple[int, int]]:
    """Place `start` to `stop` again, and all that depends on them.

    Yields now and then so that the caller can pause. The last yield is the range that changed,
    and the placement is untouched until then.
    """
    assert placement.guide is not None
    first = max(start - LOOK_AHEAD, 1)
    while placement.anchored(first - 1) is None:
        first -= 1
    run = _Run(placement, source, offset, first, learns=stop - start > LOOK_BEHIND)
    length = len(placement.entry_marks)
    while run.index < length and not run.has_converged(stop):
        # A large guide learns its moves on the first segments of a message, which takes time.
        step = 4 if run.index < _LEARNING else max(min(stop - run.index, _STEP), LOOK_BEHIND)
        run.advance(min(run.index + step, length))
        yield start, run.index
    yield run.commit(start, stop)


class _Run:
    def __init__(
        self, placement: Placement, source: Source, offset: int, first: int, *, learns: bool
    ) -> None:
        """Learning shortcuts pays for many segments, and would only delay a key."""
        self._learns = learns
        state = placement.anchored(first - 1)
        assert placement.guide is not None and state is not None
        self.index = first
        self._state = state
        self._placement, self._pieces, self._offset = placement, source.pieces, offset
        self._table = transitions(placement.guide)
        self._notation = source.notation(offset)
        self._shortcuts = self._table.shortcuts(self._notation)
        self._base = max(first - LOOK_BEHIND, 0)
        self._codes = list(placement.entry_marks[self._base : first])
        self._kept = placement.shared_depth[self._base : first]
        self._shapes: dict[int, Shape] = {}
        self._by_text: dict[tuple[SegmentSpec, str], Move | None] = {}

    def advance(self, stop: int) -> None:
        codes, kept, regular = self._codes, self._kept, self._regular
        last = len(self._placement.entry_marks) - 1
        state = self._state
        move = regular(state, self.index)
        for index in range(self.index, stop):
            # A move is trusted only if the next segment goes on from it: otherwise this one may
            # be the misplaced one.
            following = regular(move.spec, index + 1) if move and index < last else None
            if move and (following or index == last):
                state, depth, code = move.spec, move.kept, move.code
            else:
                ahead = tuple(map(self._shape, range(index, min(index + LOOK_AHEAD, last + 1))))
                behind = "".join(codes[-LOOK_BEHIND:]), bytes(kept[-LOOK_BEHIND:])
                code, depth, state = recover(self._table, state, *behind, ahead)
                following = regular(state, index + 1) if index < last else None
            codes.append(code)
            kept.append(depth)
            move = following
        self.index, self._state = stop, state
        self._shapes.clear()

    def _regular(self, state: SegmentSpec, index: int) -> Move | None:
        piece = self._pieces[self._offset + index]
        shortcuts = self._shortcuts[state.index]
        for heads, move in shortcuts.get(piece[:3], ()):
            if piece.startswith(heads):
                return move
        # Segments that only several codes tell apart, such as CCI, mostly come again as they are.
        if (state, piece) not in self._by_text:
            if len(self._by_text) > _MOST_TEXTS:
                self._by_text.clear()
            shape = self._shape(index)
            if self._learns and shape[0] and shape[0] not in shortcuts:
                self._table.visit(state, shape[0], self._notation)
            self._by_text[state, piece] = self._table.regular(state, shape)
        return self._by_text[state, piece]

    def _shape(self, index: int) -> Shape:
        if index not in self._shapes:
            segment = split(self._pieces[self._offset + index], self._notation)
            self._shapes[index] = self._table.variants.shape(segment)
        return self._shapes[index]

    def has_converged(self, edited_until: int) -> bool:
        """Whether the old placement goes on from here just as a new run would."""
        start, old = self.index - LOOK_BEHIND, self._placement
        return (
            start >= edited_until
            and "".join(self._codes[-LOOK_BEHIND:]) == old.entry_marks[start : self.index]
            and self._kept[-LOOK_BEHIND:] == old.shared_depth[start : self.index]
            and any(old.anchored(index) for index in range(start, self.index))
        )

    def commit(self, start: int, stop: int) -> tuple[int, int]:
        old, base, codes = self._placement, self._base, "".join(self._codes)
        for index in (*range(base, start), *range(stop, self.index)):
            if (codes[index - base], self._kept[index - base]) != (
                old.entry_marks[index],
                old.shared_depth[index],
            ):
                start, stop = min(start, index), max(stop, index + 1)
        old.entry_marks = old.entry_marks[:base] + codes + old.entry_marks[self.index :]
        old.shared_depth[base : self.index] = self._kept
        return start, stop
