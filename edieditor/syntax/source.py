"""The text of a file as a list of pieces, kept equal to a fresh scan through every edit."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import StrEnum, auto
from itertools import filterfalse
from typing import NamedTuple

from edieditor.syntax.notation import DEFAULT, INDENT, PADDING, Notation
from edieditor.syntax.scanner import Advice, Foreign, scan
from edieditor.syntax.segment import Cut, Segment, cut, split_cached, tag_of, unwrapped

ENVELOPE_TAGS = frozenset({"UNB", "UNG", "UNH", "UNT", "UNE", "UNZ"})
_INDENT, _PADDING = re.compile(f"[{INDENT}]"), re.compile(f"[{PADDING}]")
_PORTION = 10_000


class Trait(StrEnum):
    """Something about a piece's spelling that is reported once for the whole file."""

    NON_ASCII = auto()
    WRAPPED = auto()
    INDENTED = auto()
    PADDED = auto()


class Change(NamedTuple):
    """`old` pieces at `start` were replaced by `new` ones."""

    start: int
    old: list[str]
    new: list[str]
    reframed: bool
    """Whether messages or interchanges may begin or end elsewhere now."""

    @property
    def growth(self) -> int:
        return len(self.new) - len(self.old)

    def moved(self, index: int) -> int:
        """Where the piece at `index` is now. A removed piece gives the place it was cut from."""
        if index >= self.start + len(self.old):
            return index + self.growth
        return min(index, self.start + max(len(self.new) - 1, 0))


class Source:
    def __init__(self, text: str = "") -> None:
        for _done in self.read(text):
            pass

    def read(self, text: str) -> Iterator[int]:
        """Replace the content step by step, yielding the number of characters done."""
        self.pieces: list[str] = []
        self.frame: list[int] = []
        """Indices of the envelope's segments and of all pieces that are no segments."""
        self.traits: dict[Trait, int] = defaultdict(int)
        """How many pieces have each."""
        self._uncounted: list[int] = []
        self._run_starts: list[int] = [0]
        self._notations: list[Notation] = [DEFAULT]
        done = 0
        for pieces, notation in scan(text):
            first = len(self.pieces)
            self.pieces += pieces
            if notation is not self._notations[-1]:
                self._run_starts.append(first)
                self._notations.append(notation)
            self._count_traits(pieces, notation, 1)
            for index in [i for i, piece in enumerate(pieces, first) if piece[0] == "U"]:
                piece = self.pieces[index]
                if type(piece) is str and tag_of(piece, notation) in ENVELOPE_TAGS:
                    self.frame.append(index)
            if type(pieces[-1]) is not str:
                self.frame.append(len(self.pieces) - 1)
                self._uncounted.append(len(self.pieces) - 1)
            done += sum(map(len, pieces))
            yield done

    def _count_traits(self, pieces: list[str], notation: Notation, change: int) -> None:
        for piece in filterfalse(notation.tidy.match, pieces):
            for trait in _traits(piece, notation):
                self.traits[trait] += change

    def copied_pieces(self) -> list[str]:
        return self.pieces.copy()

    def copy(self) -> "Source":
        """It shares the pieces, which never change, and none of the lists."""
        other = Source()
        vars(other).update({name: value.copy() for name, value in vars(self).items()})
        return other

    def exchange(self, other: "Source") -> None:
        """Each gets the other's text, at no cost."""
        self.__dict__, other.__dict__ = other.__dict__, self.__dict__

    def __len__(self) -> int:
        return len(self.pieces)

    def text(self) -> str:
        return "".join(self.pieces)

    def notation(self, index: int) -> Notation:
        return self._notations[bisect_right(self._run_starts, index) - 1]

    def is_segment(self, index: int) -> bool:
        return type(self.pieces[index]) is str

    def tag(self, index: int) -> str:
        piece = self.pieces[index]
        if type(piece) is str:
            return tag_of(piece, self.notation(index))
        return "UNA" if isinstance(piece, Advice) else ""

    def segment(self, index: int) -> Segment:
        piece = self.pieces[index]
        if type(piece) is str:
            return split_cached(piece, self.notation(index))
        if isinstance(piece, Advice):
            return Segment("UNA", [[character] for character in piece.characters])
        return Segment("", [])

    def cut(self, index: int) -> Cut:
        return cut(self.pieces[index], self.notation(index))

    @property
    def segment_count(self) -> int:
        return len(self.pieces) - len(self._uncounted)

    def number(self, index: int) -> int:
        """How many segments there are up to and including the piece at `index`."""
        return index + 1 - bisect_right(self._uncounted, index)

    def index(self, number: int) -> int:
        """The piece that is segment `number`."""
        others = self._uncounted
        before = bisect_left(range(len(others)), number, key=lambda at: others[at] - at)
        return min(max(number - 1 + before, 0), len(self.pieces))

    def splice(self, start: int, stop: int, text: str) -> Change:
        """Replace pieces by `text`. Only a change to the envelope needs a new scan."""
        notation = self.notation(start)
        new = notation.piece.findall(text)
        if new and not cut(new[-1], notation).terminator and stop < len(self.pieces):
            text, stop = text + self.pieces[stop], stop + 1
            new = notation.piece.findall(text)
        change = _difference(start, self.pieces[start:stop], new, reframed=False)
        if self.notation(max(stop - 1, start)) is notation and self._is_local(change, notation):
            self._replace(change, notation)
            return change
        before = self.pieces
        for _done in self.read("".join([*before[:start], text, *before[stop:]])):
            pass
        return _difference(0, before, self.pieces, reframed=True)

    def _is_local(self, change: Change, notation: Notation) -> bool:
        start, old, new, _reframed = change
        if not old and not new:
            return True
        if any(type(piece) is not str for piece in old):
            return False
        if new and (new[0][0] in notation.gap or not cut(new[-1], notation).terminator):
            return False
        if start and isinstance(self.pieces[start - 1], Foreign):
            return False
        if (
            len(old) == len(new) == 1
            and old[0][:4] == new[0][:4] == tag_of(old[0], notation) + notation.element
        ):
            return True
        if not start or not self.is_segment(start - 1) or self.tag(start - 1) in ("UNT", "UNZ"):
            return False
        return bool(self.cut(start - 1).terminator) and not any(
            piece[0] == "U" and unwrapped(piece[:80])[:3] in (*ENVELOPE_TAGS, "UNA")
            for piece in old + new
        )

    def _replace(self, change: Change, notation: Notation) -> None:
        start, old, new, _reframed = change
        self.pieces[start : start + len(old)] = new
        self._count_traits(old, notation, -1)
        self._count_traits(new, notation, 1)
        if change.growth:
            for indices in (self.frame, self._uncounted, self._run_starts):
                first = bisect_left(indices, start + len(old))
                indices[first:] = [index + change.growth for index in indices[first:]]


def in_portions(pieces: list[str]) -> Iterator[str]:
    """Their text. A thread that joined a million at once would hold the window up."""
    return ("".join(pieces[at : at + _PORTION]) for at in range(0, len(pieces), _PORTION))


def _difference(start: int, old: list[str], new: list[str], *, reframed: bool) -> Change:
    """The smallest change from `old` to `new`."""
    shared = min(len(old), len(new))
    head = _equal_run(zip(old, new, strict=False), shared)
    tail = _equal_run(zip(reversed(old), reversed(new), strict=False), shared - head)
    return Change(start + head, old[head : len(old) - tail], new[head : len(new) - tail], reframed)


def _equal_run(pairs: Iterable[tuple[str, str]], most: int) -> int:
    differing = (i for i, (a, b) in enumerate(pairs) if a != b or type(a) is not type(b))
    return min(next(differing, most), most)


def _traits(piece: str, notation: Notation) -> Iterator[Trait]:
    if not piece.isascii():
        yield Trait.NON_ASCII
    if isinstance(piece, Foreign):
        body, gap = "", piece if piece.is_blank else ""
    else:
        body, _terminator, gap = cut(piece, notation)
    body = notation.tag_after_break.sub("", body)
    if "\n" in body or "\r" in body:
        yield Trait.WRAPPED
    if _INDENT.search(gap):
        yield Trait.INDENTED
    if _PADDING.search(gap):
        yield Trait.PADDED
