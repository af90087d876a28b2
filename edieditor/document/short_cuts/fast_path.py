"""Skips the segments that surely have no finding, with one regular expression each.

The expression is made from the guide's statuses and from what the rules declare. A field that has
a rule with neither an expression nor a test matches nothing: its segment is checked rule by rule.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache, partial

from edieditor.document.checking.findings import Tally, tally
from edieditor.document.checking.plain_way import Checkable
from edieditor.guides.model import REQUIRED, Element, Field, Guide, SegmentSpec
from edieditor.guides.remark_rules import Demands
from edieditor.guides.transitions import PLACED
from edieditor.rules.patterns import NOTHING, Patterns
from edieditor.rules.registry import segment_checks, value_checks
from edieditor.syntax.notation import GAP, Notation

_WORTH_COMPILING = 40
"""Compiling an expression costs as much as checking so many segments rule by rule."""
_MOST_REMEMBERED = 40_000

Test = Callable[[str], object]


class _CompiledGuide:
    """The tests of the entries that were met often enough, by their mark."""

    def __init__(self) -> None:
        self.tests: dict[str, Test] = {}
        self.uses: Counter[str] = Counter()


@lru_cache(maxsize=256)
def _compiled(_guide: Guide, _demands: Demands, _notation: Notation) -> _CompiledGuide:
    return _CompiledGuide()


class FastPath:
    """For one file."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Tally] = {}
        """What was found rule by rule. The same sender, or the same wrong time, comes again."""

    def faulty_values(
        self, message: Checkable, start: int, stop: int
    ) -> Iterator[tuple[int, Tally]]:
        placement, notation = message.placement, message.surroundings.notation
        compiled = _compiled(placement.guide, message.demands, notation)
        last = len(placement.entry_marks) - 1
        marked = zip(placement.entry_marks[start:stop], message.pieces(start, stop), strict=True)
        for index, (mark, piece) in enumerate(marked, start):
            test = compiled.tests.get(mark)
            if test and test(piece) and (index != last or message.ends_as_it_should()):
                continue
            key = compiled, message.surroundings, mark, piece
            if (found := self._known.get(key)) is None:
                found = tally(message.value_faults(index))
                if _is_judged_by_its_text(message, index):
                    if len(self._known) > _MOST_REMEMBERED:
                        self._known.clear()
                    if index != last:
                        self._known[key] = found
                    compiled.uses[mark] += 1
                    if not test and compiled.uses[mark] >= _WORTH_COMPILING:
                        compiled.tests[mark] = surely_right(message.spec(index), notation)
            if found:
                yield index, found


def _is_judged_by_its_text(message: Checkable, index: int) -> bool:
    """UNH is where the lack of a guide is noted."""
    spec, how = message.placement.entry(index)
    if spec is None or how != PLACED or spec.looks_back:
        return False
    return spec.tag != "UNH" or message.has_guide


def surely_right(spec: SegmentSpec, notation: Notation) -> Test:
    """A test of a segment's text that no faulty segment passes."""
    if not spec.elements or segment_checks(spec):
        return lambda _piece: False
    builder = _ExpressionBuilder(spec, Patterns(notation))
    fullmatch, tests = re.compile(builder.segment()).fullmatch, builder.accepts.items()

    def passes(piece: str) -> object:
        match = fullmatch(piece)
        return match and all(test(match[name]) for name, test in tests if match[name])

    return passes if tests else fullmatch


class _ExpressionBuilder:
    def __init__(self, spec: SegmentSpec, patterns: Patterns) -> None:
        self._spec, self._patterns, self._notation = spec, patterns, patterns.notation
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
        accepts: dict[str, Callable[[str], bool]] = {}
        for at, (_rule, check) in enumerate(value_checks(self._spec, field)):
            group = f"test_{field.element}_{field.component}_{at}"
            if check.surely_right and (right := check.surely_right(self._spec, field, patterns)):
                expressions.append(f"(?:{right})")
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
        self.accepts |= accepts
        for group in accepts:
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
