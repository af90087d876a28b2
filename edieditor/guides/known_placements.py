"""Gives a short message the placement of an earlier one whose segments begin alike."""

from collections import deque
from typing import NamedTuple

from edieditor.guides.model import Guide
from edieditor.guides.placing import Placement
from edieditor.guides.transitions import transitions
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import cut, split

LONGEST = 500
"""Messages of up to so many segments are apt to have the placement of an earlier one."""
_MOST_PER_LENGTH, _MOST_SEEN = 8, 1000

_Heads = list[tuple[str, ...]]
"""For each segment, the beginnings that lead to the same entry."""


class _Known(NamedTuple):
    heads: _Heads
    entry_marks: str
    shared_depth: bytes


class KnownPlacements:
    """Those of one file. `pieces` are all the segments of a message."""

    def __init__(self) -> None:
        self._known: dict[tuple[Guide, Notation, int], deque[_Known]] = {}
        self._seen: set[str] = set()

    def find(self, guide: Guide, pieces: list[str], notation: Notation) -> Placement | None:
        for known in self._known.get((guide, notation, len(pieces)), ()):
            if all(map(str.startswith, pieces, known.heads)):
                return Placement(guide, known.entry_marks, bytearray(known.shared_depth))
        return None

    def add(self, placement: Placement, pieces: list[str], notation: Notation) -> None:
        """Keeping a placement costs as much as making it, so it has to have come before."""
        marks, guide = placement.entry_marks, placement.guide
        if marks not in self._seen:
            if len(self._seen) < _MOST_SEEN:
                self._seen.add(marks)
        elif guide and (heads := _heads(guide, placement, pieces, notation)):
            key = guide, notation, len(pieces)
            known = self._known.setdefault(key, deque(maxlen=_MOST_PER_LENGTH))
            known.appendleft(_Known(heads, marks, bytes(placement.shared_depth)))


def _heads(guide: Guide, placement: Placement, pieces: list[str], notation: Notation) -> _Heads:
    """Empty unless every segment came to its place by a regular move."""
    table, state = transitions(guide), guide.segments[0]
    shortcuts = table.shortcuts(notation)
    found: _Heads = [("",)]
    for index, piece in enumerate(pieces[1:], 1):
        if piece[:3] not in shortcuts[state.index]:
            table.learn(state, piece[:3], notation)
        by_head = shortcuts[state.index].get(piece[:3], ())
        heads, move = next((own for own in by_head if piece.startswith(own[0])), ((piece,), None))
        move = move or table.regular(state, table.variants.shape(split(piece, notation)))
        placed = placement.entry_marks[index], placement.shared_depth[index]
        is_whole = bool(cut(piece, notation).terminator)
        if not (move and is_whole and (move.code, move.kept) == placed):
            return []
        found.append(heads)
        state = move.spec
    return found
