"""A short cut through thousands of like groups, such as the values of a load profile.

Two occurrences under one parent that have the same segments, codes and filled fields can differ
only in the conditions that read a free value. If one was without fault, and those conditions come
out the same for the other, that one is without fault too.
"""

from collections.abc import Hashable, Iterator

from edieditor.ahb.formats import Test
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Group, Site, Truth
from edieditor.ahb.queries import reads_free_values
from edieditor.guides.model import Entry
from edieditor.rules.structure import Breach
from edieditor.syntax.segment import Segment

LONGEST = 60
FEWEST = 8

_MOST_PLANS = 500
_Question = tuple[Site, list[tuple[Test, Truth]]]
"""A place, and what its conditions came to."""
_Plan = tuple[int, list[_Question]]
"""Where the faultless occurrence began, and what was asked of it."""


class RepeatCache:
    """For the occurrences of one group under one parent."""

    def __init__(self, judge: Judge, counted: set[Entry]) -> None:
        self._judge, self._view, self._counted = judge, judge.view, counted
        self._plans: dict[Hashable, _Plan] = {}
        self._coded: dict[str, list[tuple[int, int]]] = {}
        self._shape: Hashable = None

    def _coded_places(self, index: int) -> list[tuple[int, int]]:
        spec = self._view.placement.entry(index)[0]
        rule = self._judge.use_case.rules.get(spec) if spec else None
        listed = [place for place, own in rule.fields.items() if own.codes] if rule else []
        return list({*listed, *(f.place for f in (spec.fields if spec else ()) if f.codes)})

    def is_faultless(self, group: Group) -> bool:
        """False means that it has to be checked, which `recording` can watch."""
        placement, start, stop = self._view.placement, group.start, group.stop
        codes, segments = (
            placement.entry_marks[start:stop],
            list(map(self._view.segment, range(start, stop))),
        )
        shape: list[object] = [codes, bytes(placement.shared_depth[start + 1 : stop])]
        for index, (code, segment) in enumerate(zip(codes, segments, strict=True), start):
            if code not in self._coded:
                self._coded[code] = self._coded_places(index)
            shape.append(segment.tag)
            for components in segment.elements:
                shape += map(bool, components)
                shape.append(None)
            for element, component in self._coded[code]:
                shape.append(segment.value(element, component))
        self._shape = tuple(shape)
        plan = self._plans.get(self._shape)
        return plan is not None and self._holds(plan, group, segments)

    def _holds(self, plan: _Plan, group: Group, segments: list[Segment]) -> bool:
        origin, questions = plan
        by = group.start - origin
        for (inner, entry, at, _segment, field), tests in questions:
            moved = group if inner.entry is group.entry else _moved(inner, by, group)
            site = (
                Site(moved, entry)
                if at is None
                else Site(moved, entry, at + by, segments[at - origin], field)
            )
            for test, truth in tests:
                if test(self._view, site) is not truth:
                    return False
        return True

    def recording(self, group: Group, check: Iterator[Breach | None]) -> Iterator[Breach | None]:
        judge, placement = self._judge, self._view.placement
        trace = judge.trace = []
        is_plain = all(
            placement.anchored(i) not in self._counted for i in range(group.start, group.stop)
        )
        for breach in check:
            is_plain = is_plain and breach is None
            yield breach
        judge.trace = None
        questions: dict[Hashable, tuple[Site, dict[str, tuple[Test, Truth]]]] = {}
        for key, site, truth in trace:
            found = judge.condition(key)
            # A count that is off may be reported at another occurrence.
            is_plain = is_plain and not (found.repetition and truth is False)
            if found.test or (
                found.sentence and reads_free_values(self._view.guide, found.sentence)
            ):
                place = site.group.start, site.entry, site.at, site.field
                questions.setdefault(place, (site, {}))[1][key] = self._test(key, site), truth
        if is_plain and len(self._plans) < _MOST_PLANS:
            asked = [(site, list(tests.values())) for site, tests in questions.values()]
            self._plans[self._shape] = group.start, asked

    def _test(self, key: str, site: Site) -> Test:
        """A like occurrence has a value here too, so a plain test can be called at once."""
        found = self._judge.condition(key)
        if found.test and site.value and not found.sentence:
            return found.test
        return lambda _view, other: self._judge.from_message(key, other)


def _moved(inner: Group, by: int, top: Group) -> Group:
    if inner.entry is top.entry or inner.parent is None:
        return top
    return Group(inner.entry, inner.start + by, inner.stop + by, _moved(inner.parent, by, top))
