"""A guide compiled to the moves from one segment to the next."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from edieditor.guides.model import Entry, GroupSpec, Guide, SegmentSpec
from edieditor.guides.variants import Shape, Variants

PLACED, GUESSED, STRAY = 0, 1, 2
"""PLACED: its codes fit the entry. GUESSED: only its place does. STRAY: only its codes do."""

UNPLACED = "\0"

_MOST_SHAPES = 5000


def mark_of(spec: SegmentSpec, how: int = PLACED) -> str:
    """One character for an entry and how it was reached, so that placements are strings."""
    return chr(1 + 3 * spec.index + how)


@lru_cache(maxsize=256)
def entries_by_mark(guide: Guide | None) -> dict[str, tuple[SegmentSpec | None, int]]:
    """What each mark stands for."""
    specs, ways = guide.segments if guide else (), (PLACED, GUESSED, STRAY)
    placed = {mark_of(spec, how): (spec, how) for spec in specs for how in ways}
    return {UNPLACED: (None, STRAY), **placed}


@dataclass(frozen=True, slots=True)
class Move:
    spec: SegmentSpec
    kept: int
    """How many of the groups that are open stay open."""
    mark: str
    skipped: tuple[Entry, ...] = ()
    """The required entries that it passes over."""
    is_headless: bool = False
    """Whether it opens a group without that group's first segment."""
    is_backward: bool = False
    is_surplus: bool = False
    """Whether it repeats what may occur once."""

    @property
    def is_regular(self) -> bool:
        return not (self.skipped or self.is_headless or self.is_backward or self.is_surplus)


class Transitions:
    """Compiled on demand, since a message visits few of a large guide's entries."""

    def __init__(self, guide: Guide) -> None:
        self.guide = guide
        self.variants = Variants(guide)
        self.by_head: list[dict[str, Move]] = [{} for _spec in guide.segments]
        """From each entry, the regular moves that the beginning of a segment decides."""
        self.moves = lru_cache(maxsize=_MOST_SHAPES)(self._moves)
        self.regular = lru_cache(maxsize=_MOST_SHAPES)(self._regular)
        self.last_key = lru_cache(maxsize=_MOST_SHAPES)(self.variants.last_key)

    def _moves(self, state: SegmentSpec, shape: Shape) -> list[Move]:
        """The ways to go on with a segment, the nearest first.

        An entry whose codes do not fit is left out, unless it is in a group that is open.
        """
        groups, fits = {entry.parent for entry in state.path}, self.variants.fits(shape)
        specs = (s for s, fit in fits.items() if fit.matches_keys or s.unit.parent in groups)
        return _nearest_first(state, specs)

    def _regular(self, state: SegmentSpec, shape: Shape) -> Move | None:
        """The move that needs no weighing: the nearest regular one, if it has no rival."""
        moves = _nearest_first(state, self.variants.candidates(shape, near=state))
        fitting = [
            move
            for move in moves
            if move.is_regular and self.variants.fit(move.spec, shape).matches_keys
        ]
        if not fitting or any(_are_rivals(fitting[0], other) for other in fitting[1:]):
            return None
        return fitting[0]


@lru_cache(maxsize=256)
def transitions(guide: Guide) -> Transitions:
    return Transitions(guide)


def _are_rivals(one: Move, other: Move) -> bool:
    return one.kept == other.kept and one.spec.path[one.kept].slot == other.spec.path[one.kept].slot


def _nearest_first(state: SegmentSpec, specs: Iterable[SegmentSpec]) -> list[Move]:
    found = (move for spec in specs for move in _moves_to(state, spec))
    return sorted(found, key=lambda move: _distance(state, move))


def _distance(state: SegmentSpec, move: Move) -> tuple[int, int, bool, int]:
    here, there = state.path[move.kept], move.spec.path[move.kept]
    return -move.kept, abs(there.slot - here.slot), there.order < here.order, move.spec.index


def _moves_to(state: SegmentSpec, spec: SegmentSpec) -> Iterator[Move]:
    # From further out, more than one group would be opened without its first segment.
    fewest = max(len(spec.unit.path) - 2, 0)
    for kept in range(fewest, min(len(state.path), len(spec.path))):
        here, there = state.path[kept], spec.path[kept]
        if here.parent is not there.parent:
            return
        headless = sum(entry.first is not spec for entry in spec.path[kept:-1])
        is_backward = there.slot < here.slot
        if there.order == 0 or headless > 1 or (headless and is_backward):
            continue
        skipped = [s for left in state.path[kept + 1 :] for s in _between(left, left.slot, None)]
        skipped += _between(here, here.slot, there.slot)
        skipped += [s for new in spec.path[kept + 1 :] for s in _between(new, 0, new.slot)]
        is_surplus = there is here and here.max == 1
        yield Move(
            spec, kept, mark_of(spec), tuple(skipped), bool(headless), is_backward, is_surplus
        )


def _between(sibling: Entry, after: int, before: int | None) -> list[Entry]:
    assert isinstance(sibling.parent, GroupSpec)
    return [
        entry
        for entry in sibling.parent.required_children
        if entry.slot > after and (before is None or entry.slot < before)
    ]
