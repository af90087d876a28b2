"""Places the segments of a message in its guide's tree.

A placement is flat: one character per segment for its entry, and one byte for how many groups
it shares with the segment before. A decision depends on a bounded number of neighbours only,
so an edit is placed again locally and gives the same result as a fresh run.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from edieditor.guides.misfits import LOOK_AHEAD, LOOK_BEHIND, recover
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.guides.transitions import (
    STRAY,
    UNPLACED,
    Move,
    entries_by_mark,
    mark_of,
    transitions,
)
from edieditor.guides.variants import Shape
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import split
from edieditor.syntax.source import Source

_STEP = 1000
_MOST_HEADS = 1000
_HEAD = re.compile(r"[A-Z]{3}\++[A-Z0-9]*[+:']")
"""The beginning of a segment up to its first value, such as `DTM+137:` or `CCI+++Z15'`."""


@lru_cache(maxsize=256)
def _at_most(depth: int) -> re.Pattern[bytes]:
    return re.compile(b"[\\x00-\\x%02x]" % depth)


@dataclass
class Placement:
    """Indices count from the message's first segment."""

    guide: Guide | None
    entry_marks: str
    """For each segment, one character that stands for its entry in the guide."""
    shared_depth: bytearray
    """For each segment, how many of the groups around the segment before are around it too."""

    def __post_init__(self) -> None:
        self.entries = entries_by_mark(self.guide)

    @classmethod
    def flat(cls, guide: Guide | None, length: int) -> "Placement":
        """Nothing placed but the header."""
        head = mark_of(guide.segments[0]) if guide else UNPLACED
        return cls(guide, head + UNPLACED * (length - 1), bytearray(length))

    def entry(self, index: int) -> tuple[SegmentSpec | None, int]:
        return self.entries[self.entry_marks[index]]

    def anchored(self, index: int) -> SegmentSpec | None:
        """The segment's entry, unless it is a stray one that opens and closes no group."""
        spec, how = self.entries[self.entry_marks[index]]
        return None if how == STRAY else spec

    def children(self, start: int, stop: int, depth: int) -> list[int]:
        """Where the children begin, for the group at `depth` that covers `start` to `stop`."""
        others = _at_most(depth).finditer(self.shared_depth, start + 1, stop)
        return [start, *map(re.Match.start, others)]

    def child_spans(self, start: int, stop: int, depth: int) -> Iterable[tuple[int, int]]:
        """Where each of those children begins and ends."""
        if stop - start == 1:
            return [(start, stop)]
        return pairwise([*self.children(start, stop, depth), stop])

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
    run = _Run(placement, source, offset, first)
    length = len(placement.entry_marks)
    while run.index < length and not run.has_converged(stop):
        step = max(min(stop - run.index, _STEP), LOOK_BEHIND)
        run.advance(min(run.index + step, length))
        yield start, run.index
    yield run.commit(start, stop)


class _Run:
    """Places one segment after the other, beside the old placement."""

    def __init__(self, placement: Placement, source: Source, offset: int, first: int) -> None:
        state = placement.anchored(first - 1)
        assert placement.guide is not None and state is not None
        self.index = first
        self._state = state
        self._placement, self._pieces, self._offset = placement, source.pieces, offset
        self._table = transitions(placement.guide)
        self._notation = source.notation(offset)
        self._has_usual_separators = self._notation.separators == DEFAULT.separators
        self._base = max(first - LOOK_BEHIND, 0)
        self._marks = list(placement.entry_marks[self._base : first])
        self._kept = placement.shared_depth[self._base : first]
        self._shapes: dict[int, Shape] = {}

    def advance(self, stop: int) -> None:
        marks, kept, regular = self._marks, self._kept, self._regular
        last = len(self._placement.entry_marks) - 1
        state = self._state
        move = regular(state, self.index)
        for index in range(self.index, stop):
            # A move is trusted only if the next segment goes on from it: otherwise this one may
            # be the misplaced one.
            following = regular(move.spec, index + 1) if move and index < last else None
            if move and (following or index == last):
                state, depth, mark = move.spec, move.kept, move.mark
            else:
                ahead = tuple(map(self._shape, range(index, min(index + LOOK_AHEAD, last + 1))))
                behind = "".join(marks[-LOOK_BEHIND:]), bytes(kept[-LOOK_BEHIND:])
                mark, depth, state = recover(self._table, state, *behind, ahead)
                following = regular(state, index + 1) if index < last else None
            marks.append(mark)
            kept.append(depth)
            move = following
        self.index, self._state = stop, state
        self._shapes.clear()

    def _regular(self, state: SegmentSpec, index: int) -> Move | None:
        """Mostly the tag decides, or the tag with its qualifier, and the segment is not split."""
        piece, by_head = self._pieces[self._offset + index], self._table.by_head[state.index]
        if not self._has_usual_separators:
            return self._table.regular(state, self._shape(index))
        if move := by_head.get(piece[:4]):
            return move
        head = _HEAD.match(piece)
        if head and (move := by_head.get(head[0])):
            return move
        shape = self._shape(index)
        move = self._table.regular(state, shape)
        if move and head and len(by_head) < _MOST_HEADS:
            last_key = self._table.last_key(shape, state)
            if last_key == (0, 0):
                by_head[piece[:4]] = move
            elif last_key <= (head[0].count("+", 0, -1), 1):
                by_head[head[0]] = move
        return move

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
            and "".join(self._marks[-LOOK_BEHIND:]) == old.entry_marks[start : self.index]
            and self._kept[-LOOK_BEHIND:] == old.shared_depth[start : self.index]
            and any(old.anchored(index) for index in range(start, self.index))
        )

    def commit(self, start: int, stop: int) -> tuple[int, int]:
        old, base, marks = self._placement, self._base, "".join(self._marks)
        for index in (*range(base, start), *range(stop, self.index)):
            if (marks[index - base], self._kept[index - base]) != (
                old.entry_marks[index],
                old.shared_depth[index],
            ):
                start, stop = min(start, index), max(stop, index + 1)
        old.entry_marks = old.entry_marks[:base] + marks + old.entry_marks[self.index :]
        old.shared_depth[base : self.index] = self._kept
        return start, stop
