"""Skips the segments that surely have no finding, with one regular expression each.

The expression is made from the guide's statuses and from what the rules declare. The few rules that
declare no expression, such as that on check digits, are asked after it has matched.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from functools import lru_cache

from edieditor.document.checking.findings import Tally, tally
from edieditor.document.checking.plain_way import Checkable
from edieditor.guides.model import REQUIRED, Element, Field, SegmentSpec
from edieditor.guides.transitions import PLACED
from edieditor.rules.context import Subject
from edieditor.rules.fault import Fault, ValueCheck
from edieditor.rules.patterns import NOTHING, Patterns
from edieditor.rules.registry import segment_checks, value_checks
from edieditor.rules.run_segment import segment_faults
from edieditor.syntax.notation import GAP, Notation

_WORTH_COMPILING = 20
"""Compiling an expression costs as much as checking so many segments rule by rule."""
_MOST_REMEMBERED = 40_000


class SegmentTest:
    """No faulty segment both matches the expression and passes the further checks."""

    def __init__(self, spec: SegmentSpec, notation: Notation) -> None:
        builder = _ExpressionBuilder(spec, Patterns(notation))
        is_possible = spec.elements and not segment_checks(spec)
        self.fullmatch = re.compile(builder.segment() if is_possible else NOTHING).fullmatch
        self.further_checks = builder.further_checks

    def passes_further_checks(self, subject: Subject) -> bool:
        for field, check in self.further_checks:
            value = subject.segment.value(*field.place)
            if value and check.problem(subject, field, value):
                return False
        return True


class _Tests:
    """Those of the entries that were met often enough, by their mark or their spec."""

    def __init__(self, notation: Notation) -> None:
        self.compiled: dict[Hashable, SegmentTest] = {}
        self._notation, self._uses = notation, Counter[Hashable]()

    def count_use(self, key: Hashable, spec: SegmentSpec) -> None:
        self._uses[key] += 1
        if self._uses[key] >= _WORTH_COMPILING:
            self.compiled[key] = SegmentTest(spec, self._notation)


@lru_cache(maxsize=256)
def _tests(_owner: Hashable, notation: Notation) -> _Tests:
    return _Tests(notation)


def envelope_faults(subject: Subject, piece: str) -> list[Fault]:
    tests = _tests(subject.spec, subject.surroundings.notation)
    test = tests.compiled.get(subject.spec)
    if test is None:
        tests.count_use(subject.spec, subject.spec)
    elif test.fullmatch(piece) and test.passes_further_checks(subject):
        return []
    return segment_faults(subject, piece)


class FastPath:
    """For one file."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Tally] = {}
        """What was found rule by rule. The same sender, or the same wrong time, comes again."""

    def faulty_values(
        self, message: Checkable, start: int, stop: int
    ) -> Iterator[tuple[int, Tally]]:
        placement = message.placement
        tests = _tests((placement.guide, message.demands), message.surroundings.notation)
        compiled, last = tests.compiled, len(placement.entry_marks) - 1
        marked = zip(placement.entry_marks[start:stop], message.pieces(start, stop), strict=True)
        for index, (mark, piece) in enumerate(marked, start):
            test = compiled.get(mark)
            if not (
                test and test.fullmatch(piece) and (index != last or message.ends_as_it_should())
            ):
                test = None
            elif not test.further_checks:
                continue
            key = tests, message.surroundings, mark, piece
            if (found := self._known.get(key)) is None:
                is_right = test and test.passes_further_checks(message.subject(index))
                found = 0 if is_right else tally(message.value_faults(index))
                spec, how = placement.entry(index)
                # UNH is where the lack of a guide is noted.
                if spec and how == PLACED and (spec.tag != "UNH" or message.has_guide):
                    if mark not in compiled:
                        tests.count_use(mark, message.spec(index))
                    if index != last and not spec.looks_back:
                        self._remember(key, found)
            if found:
                yield index, found

    def _remember(self, key: Hashable, found: Tally) -> None:
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        self._known[key] = found


class _ExpressionBuilder:
    def __init__(self, spec: SegmentSpec, patterns: Patterns) -> None:
        self._spec, self._patterns, self._notation = spec, patterns, patterns.notation
        self.further_checks: list[tuple[Field, ValueCheck]] = []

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
        for _rule, check in value_checks(self._spec, field):
            if check.surely_right and (right := check.surely_right(self._spec, field, patterns)):
                expressions.append(f"(?:{right})")
            else:
                self.further_checks.append((field, check))
        if field.codes:
            # Which codes pass is settled here once, and not for each segment.
            spelled = map(self._notation.serializer.escape, field.codes)
            passing = (code for code in spelled if all(re.fullmatch(e, code) for e in expressions))
            expressions = [patterns.any_of(map(re.escape, passing))]
        *others, value = expressions or [patterns.text("+")]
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
