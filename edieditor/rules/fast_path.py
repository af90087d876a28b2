"""Skips the segments of a long file that surely have no finding, with one regular expression each.

The expression is made from the guide's statuses and from what the rules declare. A field that has
a rule with neither an expression nor a test matches nothing: its segment is checked rule by rule.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from edieditor.guides.model import REQUIRED, Element, Field, SegmentSpec
from edieditor.guides.transitions import UNPLACED
from edieditor.rules.patterns import NOTHING, Patterns
from edieditor.rules.registry import segment_checks, value_checks
from edieditor.syntax.notation import GAP, Notation

_WORTH_COMPILING = 30
"""Compiling an expression costs as much as checking so many segments rule by rule."""
_MOST_REMEMBERED = 40_000


class Shortcut(NamedTuple):
    match: Callable[[str], re.Match[str] | None]
    follows: dict[str, Callable[[str, str], bool]]
    """For some groups of the match, the test of their value against that of the segment before."""
    sound: set[str]
    """Segments that have matched. The times of one load profile come again in the next."""
    refused: set[str]
    """Segments that have not. An expression takes longest over those."""


_NO_SHORTCUT = Shortcut(lambda _piece: None, {}, set(), set())


class FastPath:
    """For one file. It counts the segments of each sort, to compile only for the frequent ones."""

    def __init__(self) -> None:
        self._counts: Counter[SegmentSpec] = Counter()
        self._compiled: dict[Hashable, dict[str, Shortcut]] = defaultdict(dict)

    def suspects(
        self,
        pieces: Sequence[str],
        entry_marks: str,
        shared_depth: bytearray,
        notation: Notation,
        spec_at: Callable[[int], SegmentSpec | None],
        context: Hashable,
    ) -> Iterator[int]:
        """The positions of the pieces that have to be checked rule by rule.

        `spec_at` gives None for a segment that is always to be checked. In one `context`, it gives
        the same for the same mark.
        """
        compiled = self._compiled[context, notation]
        others: dict[str, Shortcut] = {}
        latest: dict[str, tuple[int, re.Match[str]]] = {}
        for at, (mark, piece) in enumerate(zip(entry_marks, pieces, strict=True)):
            sort, found = mark, compiled.get(mark)
            if found is None:
                sort = piece[:4] if mark == UNPLACED else mark
                if sort not in others:
                    others[sort] = self._shortcut(spec_at(at), entry_marks.count(mark), notation)
                found = others[sort]
                if found is not _NO_SHORTCUT and mark != UNPLACED:
                    compiled[mark] = found
            if piece in found.sound:
                continue
            matches, follows, sound, refused = found
            if piece in refused:
                yield at
            elif (match := matches(piece)) is None:
                if found is not _NO_SHORTCUT and len(refused) < _MOST_REMEMBERED:
                    refused.add(piece)
                yield at
            elif not follows:
                if len(sound) < _MOST_REMEMBERED:
                    sound.add(piece)
            else:
                before_at, before = latest.get(sort, (None, match))
                latest[sort] = at, match
                is_next = before_at is not None and _are_neighbours(shared_depth, before_at, at)
                tests = (test(before[n] or "", match[n] or "") for n, test in follows.items())
                if not (is_next and all(tests)):
                    yield at

    def _shortcut(self, spec: SegmentSpec | None, count: int, notation: Notation) -> Shortcut:
        if spec is None:
            return _NO_SHORTCUT
        self._counts[spec] += count
        found = shortcut(spec, notation) if self._counts[spec] >= _WORTH_COMPILING else _NO_SHORTCUT
        return found if found is _NO_SHORTCUT else found._replace(sound=set(), refused=set())


def _are_neighbours(shared_depth: bytearray, first: int, second: int) -> bool:
    """Whether the two segments begin children of one group, with no other child between them."""
    depth = shared_depth[second]
    return (
        shared_depth[first] == depth and min(shared_depth[first + 1 : second], default=255) > depth
    )


@lru_cache(maxsize=4096)
def shortcut(spec: SegmentSpec, notation: Notation) -> Shortcut:
    if not spec.elements or segment_checks(spec):
        return _NO_SHORTCUT
    builder = _ExpressionBuilder(spec, Patterns(notation))
    fullmatch, tests = re.compile(builder.segment()).fullmatch, builder.accepts.items()

    def tested(piece: str) -> re.Match[str] | None:
        match = fullmatch(piece)
        is_right = match and all(test(match[name]) for name, test in tests if match[name])
        return match if is_right else None

    return Shortcut(tested if tests else fullmatch, builder.follows, set(), set())


class _ExpressionBuilder:
    def __init__(self, spec: SegmentSpec, patterns: Patterns) -> None:
        self._spec, self._patterns, self._notation = spec, patterns, patterns.notation
        self.follows: dict[str, Callable[[str, str], bool]] = {}
        self.accepts: dict[str, Callable[[str], bool]] = {}

    def segment(self) -> str:
        parts = [(self._element(e), self._is_required(e)) for e in self._spec.elements]
        plus, end = re.escape(self._notation.element), re.escape(self._notation.terminator)
        return rf"{re.escape(self._spec.tag)}{plus}{_series(parts, plus, end)}{end}[{GAP}]*"

    def _is_required(self, part: Element | Field) -> bool:
        return not self._spec.is_open and part.status in REQUIRED

    def _element(self, element: Element) -> str:
        if element.status == "N":
            return NOTHING
        parts = [(self._field(field), self._is_required(field)) for field in element.fields]
        ends = re.escape(self._notation.element + self._notation.terminator)
        return _series(parts, re.escape(self._notation.component), ends)

    def _field(self, field: Field) -> str:
        """Matches a value only if the expression of every rule on the field does."""
        if field.status == "N":
            return NOTHING
        patterns, expressions = self._patterns, []
        follows: dict[str, Callable[[str, str], bool]] = {}
        accepts: dict[str, Callable[[str], bool]] = {}
        for at, (_rule, check) in enumerate(value_checks(self._spec, field)):
            group = f"test_{field.element}_{field.component}_{at}"
            if check.surely_follows:
                follows[group] = check.surely_follows
            elif check.surely_right and (own := check.surely_right(self._spec, field, patterns)):
                expressions.append(f"(?:{own})")
            elif check.surely_accepts:
                accepts[group] = partial(check.surely_accepts, self._spec, field)
            else:
                return NOTHING
        if field.codes:
            # Which codes pass is settled here once, and not for each segment.
            spelled = map(self._notation.serializer.escape, field.codes)
            passing = (code for code in spelled if all(re.fullmatch(e, code) for e in expressions))
            expressions = [patterns.any_of(map(re.escape, passing))]
        *others, value = expressions or [patterns.text("+")]
        self.follows |= follows
        self.accepts |= accepts
        for group in follows | accepts:
            value = f"(?P<{group}>{value})"
        looks = "".join(f"(?={other}{patterns.end})" for other in others)
        return looks + value


def _series(parts: list[tuple[str, bool]], separator: str, ends: str) -> str:
    """Values between separators, of which the last is not empty. One of `ends` follows them."""
    pattern, may_end = NOTHING, True
    for value, is_required in reversed(parts):
        rest = f"(?:{separator}{pattern})?" if may_end else separator + pattern
        pattern = f"{value}{rest}" if is_required else f"(?![{ends}])(?:{value})?{rest}"
        may_end = may_end and not is_required
    return pattern
