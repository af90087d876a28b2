"""Places a segment that does not simply fit, so that one fault gives one finding.

Each reading of the segment has a cost, roughly the number of faults it implies. The reading
that explains the next few segments most cheaply wins.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

from edieditor.guides.model import REQUIRED, Entry, SegmentSpec
from edieditor.guides.transitions import (
    GUESSED,
    STRAY,
    UNPLACED,
    Move,
    Transitions,
    entries_by_mark,
    mark_of,
)
from edieditor.guides.variants import Fit, Shape

LOOK_AHEAD = 6
LOOK_BEHIND = 16

_MOST_PATHS = 12
"""Only so many readings of each segment are followed further."""
# Ordered by how likely each fault is when two of them explain a message equally well.
_SURPLUS = 0.6
_WRONG_CODE = 0.9
_MISSING_TRIGGER = 0.95
_SKIP = 0.97
_STRAY = 1.0
_BACKWARD = 1.1
_MISSING_REPEATED_TRIGGER = 1.15
_UNKNOWN = 1.6
_MISFIT = 0.3
_NUDGE = 0.01
_WELCOME_CODE = 0.2
"""On top of `_WRONG_CODE`: a qualifier that is right at this place is hardly a typing error."""

Seen = tuple[frozenset[Entry], ...]
"""For the message and each open group: the children that it has had."""


class Reading(NamedTuple):
    mark: str
    kept: int
    state: SegmentSpec


class _Path(NamedTuple):
    cost: float
    first: Reading | None
    state: SegmentSpec
    seen: Seen


_Option = tuple[tuple[float, int, int, int], _Path, Reading, Move | None]
"""A path with one more reading. Among those of one cost, the longest and then the first wins."""


@lru_cache(maxsize=4096)
def recover(
    table: Transitions, state: SegmentSpec, marks: str, kept: bytes, shapes: tuple[Shape, ...]
) -> Reading:
    """The best reading of `shapes[0]`, given the latest placements and the shapes after it."""
    path, step = _Path(0.0, None, state, _seen(table, state, marks, kept)), 0
    followed: list[set[tuple[SegmentSpec, Seen]]] = [set() for _shape in shapes]
    options: list[_Option] = []
    # Costs only grow. So the cheapest path is followed first, and the first to reach the end wins.
    while step < len(shapes):
        if len(followed[step]) < _MOST_PATHS and (path.state, path.seen) not in followed[step]:
            followed[step].add((path.state, path.seen))
            # Later faults weigh a little less, so that a segment that fits is not blamed on a tie.
            weight, rank = 1 - step * _NUDGE / 4, len(followed[step])
            for at, (cost, reading, move) in enumerate(_readings(table, path, shapes[step])):
                order = path.cost + cost * weight, len(shapes) - step - 1, rank, at
                heappush(options, (order, path, reading, move))
        (cost, steps_left, _rank, _at), before, reading, move = heappop(options)
        seen = _after(before.seen, move.spec, move.kept) if move else before.seen
        path = _Path(cost, before.first or reading, reading.state, seen)
        step = len(shapes) - steps_left
    assert path.first is not None
    return path.first


def _seen(table: Transitions, state: SegmentSpec, marks: str, kept: Sequence[int]) -> Seen:
    seen: Seen = ()
    for mark, depth in zip(marks, kept, strict=True):
        spec, how = entries_by_mark(table.guide)[mark]
        if spec is not None and how != STRAY:
            seen = _after(seen, spec, depth) if seen else _path_of(spec, 0)
    return seen or _path_of(state, 0)


def _path_of(spec: SegmentSpec, depth: int) -> Seen:
    return tuple(frozenset((entry,)) for entry in spec.path[depth:])


def _after(seen: Seen, spec: SegmentSpec, kept: int) -> Seen:
    return (*seen[:kept], seen[kept] | {spec.path[kept]}, *_path_of(spec, kept + 1))


def _readings(
    table: Transitions, path: _Path, shape: Shape
) -> Iterator[tuple[float, Reading, Move | None]]:
    fits = table.variants.fits(shape)
    moves = table.moves(path.state, shape)
    is_welcome = any(
        fits[m.spec].matches_keys
        and not (
            m.is_backward or m.is_headless or m.skipped or m.spec.path[m.kept] in path.seen[m.kept]
        )
        for m in moves
    )
    for move in moves:
        fit = fits[move.spec]
        if fit.matches_keys or not (move.is_backward or move.is_headless):
            mark = move.mark if fit.matches_keys else mark_of(move.spec, GUESSED)
            doubt = _WELCOME_CODE if is_welcome and not fit.matches_keys else 0
            yield _cost(path, move, fit) + doubt, Reading(mark, move.kept, move.spec), move
    if shape[0] == table.guide.segments[-1].tag and path.state.tag != shape[0]:
        return  # The trailer always ends the message.
    depth = len(path.state.path) - 1
    homes = [spec for spec, fit in fits.items() if fit.matches_keys]
    if homes:
        home = min(homes, key=lambda s: (fits[s].misfits, abs(s.index - path.state.index)))
        cost = _STRAY + _MISFIT * fits[home].misfits
        yield cost, Reading(mark_of(home, STRAY), depth, path.state), None
    else:
        yield _UNKNOWN, Reading(UNPLACED, depth, path.state), None


def _cost(path: _Path, move: Move, fit: Fit) -> float:
    target = move.spec.path[move.kept]
    is_repeat = target in path.seen[move.kept]
    cost = _MISFIT * min(fit.misfits, 4)
    if is_repeat and target.max == 1:
        cost += _SURPLUS
    if not fit.matches_keys:
        cost += _WRONG_CODE - (_NUDGE if target.status in REQUIRED and not is_repeat else 0)
    if move.is_backward:
        cost += _BACKWARD
    if move.is_headless:
        cost += _MISSING_REPEATED_TRIGGER if is_repeat else _MISSING_TRIGGER
    skipped = sum(not any(entry in seen for seen in path.seen) for entry in move.skipped)
    skipped += sum(
        _unseen_variants(path.state.path[depth], path.seen[depth])
        for depth in range(move.kept, len(path.seen))
        if depth > move.kept or target.slot > path.state.path[depth].slot
    )
    return cost + (_SKIP + _NUDGE * skipped if skipped else 0)


def _unseen_variants(left: Entry, seen: frozenset[Entry]) -> int:
    """The required neighbours of `left` that did not occur, if we can see back far enough."""
    if left.parent is None or all(entry.slot >= left.slot for entry in seen):
        return 0
    required = left.parent.required_children
    return sum(entry.slot == left.slot and entry not in seen for entry in required)
