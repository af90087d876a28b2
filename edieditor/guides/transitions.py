"""A guide compiled to the moves from one segment to the next."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from edieditor.guides.model import Entry, GroupSpec, Guide, SegmentSpec
from edieditor.guides.variants import Shape, Variants
from edieditor.syntax.notation import Notation

PLACED, GUESSED, STRAY = 0, 1, 2
"""How a segment belongs to its entry: by its codes, despite them, or far from its place."""

UNPLACED = "\0"

_WORTH_LEARNING = 10


def mark_of(spec: SegmentSpec, how: int = PLACED) -> str:
    """One character for an entry and how it was reached, so that placements are strings."""
    return chr(1 + 3 * spec.index + how)


def decoded(guide: Guide, code: str) -> tuple[SegmentSpec | None, int]:
    if code == UNPLACED:
        return None, STRAY
    index, how = divmod(ord(code) - 1, 3)
    return guide.segments[index], how


class Move(NamedTuple):
    spec: SegmentSpec
    kept: int
    """How many of the groups that are open stay open."""
    code: str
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


Shortcuts = dict[str, tuple[tuple[tuple[str, ...], Move], ...]]
"""By tag: the regular moves that a segment's first characters decide on their own."""


class Transitions:
    """Filled on demand: a message visits few of a large guide's states."""

    def __init__(self, guide: Guide) -> None:
        self.guide = guide
        self.variants = Variants(guide)
        self._moves: dict[tuple[SegmentSpec, Shape], list[Move]] = {}
        self._regular: dict[tuple[SegmentSpec, Shape], Move | None] = {}
        self._visits: Counter[tuple[SegmentSpec, str]] = Counter()
        self._shortcuts: dict[Notation, list[Shortcuts]] = {}

    def moves(self, state: SegmentSpec, shape: Shape) -> list[Move]:
        """The ways to go on with a segment, the nearest first.

        An entry whose codes do not fit is left out, unless it is in a group that is open.
        """
        if (state, shape) not in self._moves:
            if len(self._moves) > 5_000:
                self._moves.clear()
            groups, fits = {entry.parent for entry in state.path}, self.variants.fits(shape)
            specs = (s for s, fit in fits.items() if fit.matches_keys or s.unit.parent in groups)
            self._moves[state, shape] = _nearest_first(state, specs)
        return self._moves[state, shape]

    def regular(self, state: SegmentSpec, shape: Shape) -> Move | None:
        """The move that needs no weighing: the nearest regular one, if it has no rival."""
        if (state, shape) not in self._regular:
            if len(self._regular) > 50_000:
                self._regular.clear()
            moves = _nearest_first(state, self.variants.candidates(shape, near=state))
            regular = [move for move in moves if move.is_regular]

            def matches(move: Move) -> bool:
                return self.variants.fit(move.spec, shape).matches_keys

            first = next(filter(matches, regular), None)
            rivals = (m for m in regular if first and m is not first and _are_rivals(first, m))
            self._regular[state, shape] = None if any(map(matches, rivals)) else first
        return self._regular[state, shape]

    def shortcuts(self, notation: Notation) -> list[Shortcuts]:
        """One table for each of the guide's segments, which `learn` fills."""
        if notation not in self._shortcuts:
            self._shortcuts[notation] = [{} for _spec in self.guide.segments]
        return self._shortcuts[notation]

    def visit(self, state: SegmentSpec, tag: str, notation: Notation) -> None:
        """Learning takes up to 10 ms in a large guide, so only frequent moves are learnt."""
        self._visits[state, tag] += 1
        if self._visits[state, tag] >= _WORTH_LEARNING:
            self.learn(state, tag, notation)

    def learn(self, state: SegmentSpec, tag: str, notation: Notation) -> None:
        moves = _nearest_first(state, self.guide.by_tag.get(tag, ()))
        regular = [move for move in moves if move.is_regular]
        self.shortcuts(notation)[state.index][tag] = tuple(
            (heads, move)
            for at, move in enumerate(regular)
            if (heads := self._heads(move.spec, notation))
            and not any(
                self.variants.overlap(move.spec, other.spec)
                for other in regular[:at] + [m for m in regular[at + 1 :] if _are_rivals(move, m)]
            )
        )

    def _heads(self, spec: SegmentSpec, notation: Notation) -> tuple[str, ...]:
        keys = self.variants.keys(spec)
        if not keys:
            return spec.tag + notation.element, spec.tag + notation.terminator
        if len(keys) > 1 or keys[0].field.place[1] > 1:
            return ()
        lead = spec.tag + notation.element * keys[0].field.element
        codes = [code for code in keys[0].field.codes if code.isalnum()]
        return tuple(lead + code + end for code in codes for end in notation.separators)


@cache
def transitions(guide: Guide) -> Transitions:
    return Transitions(guide)


def _are_rivals(one: Move, other: Move) -> bool:
    return one.kept == other.kept and one.spec.path[one.kept].slot == other.spec.path[one.kept].slot


def _nearest_first(state: SegmentSpec, specs: Iterable[SegmentSpec]) -> list[Move]:
    found = (move for spec in specs for move in _moves(state, spec))
    return sorted(found, key=lambda move: _distance(state, move))


def _distance(state: SegmentSpec, move: Move) -> tuple[int, int, bool, int]:
    here, there = state.path[move.kept], move.spec.path[move.kept]
    return -move.kept, abs(there.slot - here.slot), there.order < here.order, move.spec.index


def _moves(state: SegmentSpec, spec: SegmentSpec) -> Iterator[Move]:
    # From further out, more than one group would be opened without its first segment.
    fewest = max(len(spec.path) - 2 - spec.is_trigger, 0)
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
