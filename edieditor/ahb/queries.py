"""Decides an understood prerequisite from the message."""

import operator
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from edieditor import partners
from edieditor.ahb.message_view import Group, MessageView, Site, Truth
from edieditor.ahb.sentences import (
    MESSAGE,
    OWN,
    TRANSACTION,
    NamedSegment,
    Query,
    Sentence,
)
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.syntax.segment import Segment

COMPARISONS: dict[str, Any] = {
    "<": operator.lt,
    ">": operator.gt,
    "≤": operator.le,
    "<=": operator.le,
    "≥": operator.ge,
    ">=": operator.ge,
    "≠": operator.ne,
    "=": operator.eq,
    "": operator.eq,
}

_Specs = tuple[SegmentSpec, ...]


def all_of(truths: Iterable[Truth]) -> Truth:
    found = set(truths)
    return False if False in found else None if None in found else True


def any_of(truths: Iterable[Truth]) -> Truth:
    found = set(truths)
    return True if True in found else None if None in found else False


def agreed(truths: Iterable[Truth]) -> Truth:
    found = set(truths)
    return found.pop() if len(found) == 1 else None


def _shift(step: NamedSegment, spec: SegmentSpec) -> int | None:
    """How far right the pattern fits the entry: AHBs write `IMD+Z03` for `IMD++Z03`."""
    for shift in range(3 if len(step.pattern) == 1 else 1):
        fields = [(spec.field_at(e + shift, c), p) for (e, c), p in step.pattern.items()]
        if all(
            f and f.status != "N" and (any(map(p.fullmatch, f.codes)) or not (f.codes or shift))
            for f, p in fields
        ):
            return shift
    return None


def _has_codes(step: NamedSegment, spec: SegmentSpec) -> bool:
    fields = (spec.field_at(e + (_shift(step, spec) or 0), c) for e, c in step.pattern)
    return all(field and field.codes for field in fields)


def _fits(step: NamedSegment, spec: SegmentSpec) -> bool:
    if step.group and step.group not in (entry.tag for entry in spec.path):
        return False
    if not step.tag and step.group and not (spec.is_trigger and spec.unit.tag == step.group):
        return False
    has_element = any(f.id == step.element and f.status != "N" for f in spec.fields)
    return (has_element or not step.element) and _shift(step, spec) is not None


@lru_cache(maxsize=4096)
def candidates(guide: Guide, query: Query) -> list[_Specs]:
    """For each step, the entries that it can mean."""
    found: list[_Specs] = []
    for step in query.steps:
        specs = [
            s
            for s in (guide.by_tag.get(step.tag, []) if step.tag else guide.segments)
            if _fits(step, s)
        ]
        # `STS+Z30` means the first element wherever the guide has that code there.
        least = min(
            (_shift(step, spec) or 0 for spec in specs if _has_codes(step, spec)), default=2
        )
        specs = [spec for spec in specs if (_shift(step, spec) or 0) <= least]
        if found and guide.root not in (parents := {spec.parent for spec in found[-1]}):
            specs = [spec for spec in specs if not parents.isdisjoint(spec.path)]
        found.append(tuple(specs))
    return found


@lru_cache(maxsize=4096)
def reads_free_values(guide: Guide, sentence: Sentence) -> bool:
    """Whether more than codes, and the presence of values, can change its truth."""
    for query in sentence.queries:
        for step, specs in zip(query.steps, candidates(guide, query), strict=True):
            if step.sector:
                return True
            for spec in specs:
                shift = _known_shift(step, spec)
                fields = [spec.field_at(e + shift, c) for e, c in step.pattern]
                fields += [f for f in spec.fields if f.id == step.element]
                if not all(field and field.codes for field in fields):
                    return True
    return False


class Queries:
    def __init__(self, view: MessageView) -> None:
        self._view = view
        self._known: dict[tuple[Query, int, int], Truth] = {}

    def decide(self, sentence: Sentence, site: Site) -> Truth:
        truths = (self._decide(query, site) for query in sentence.queries)
        return all_of(truths) if sentence.needs_all else any_of(truths)

    def spans(self, sentence: Sentence, site: Site) -> set[tuple[int, int]]:
        """The parts of the message on which its truth depends."""
        named = ((query, candidates(self._view.guide, query)) for query in sentence.queries)
        return {
            span
            for query, specs in named
            if all(specs)
            for span in self._spans(query, specs[0], site)
        }

    def _decide(self, query: Query, site: Site) -> Truth:
        specs = candidates(self._view.guide, query)
        if not all(specs):
            return None  # It names something that this guide does not have.
        return agreed(self._within(query, *span) for span in self._spans(query, specs[0], site))

    def _spans(self, query: Query, first: _Specs, site: Site) -> set[tuple[int, int]]:
        """Where to look. Without a stated scope each plausible one must give the same answer."""
        view, groups = self._view, list(site.group.outwards())
        if query.scope == OWN:
            tag = query.steps[0].tag
            if tag in ("", site.entry.first.tag):
                is_there = site.at is not None and site.entry.first in first
                return {(site.at, site.at + 1)} if is_there and site.at is not None else set()
            opened = [g for g in groups if g.entry.first in first]
            return {(group.start, group.start + 1) for group in opened[:1]}
        if query.scope == MESSAGE:
            groups = [view.root]
        elif query.scope == TRANSACTION:
            groups = [view.transaction(site.group)]
        elif query.scope:
            groups = [g for g in groups if g.entry.tag == query.scope and _holds(g, first)][:1]
        else:
            holding = [group for group in groups if _holds(group, first)]
            transaction = view.transaction(site.group)
            groups = [holding[0], transaction if transaction in holding else view.root]
        return {(group.start, group.stop) for group in groups}

    def _within(self, query: Query, start: int, stop: int) -> Truth:
        key = (query, start, stop)
        if key not in self._known:
            if len(self._known) > 100_000:
                self._known.clear()
            self._known[key] = self._search(query, start, stop)
        return self._known[key]

    def _search(self, query: Query, start: int, stop: int) -> Truth:
        last = query.steps[-1]
        found = self.matches(query, 0, start, stop)
        if last.differs or last.limit or last.sector:
            return agreed(self._compare(last, index) for index in found)
        count = len(list(islice(found, (query.most or query.least) + 1)))
        if count < query.least and any(step.tag in self._view.troubled for step in query.steps):
            return None
        return (query.least <= count <= (query.most or count)) != query.is_negated

    def matches(self, query: Query, level: int, start: int, stop: int) -> Iterator[int]:
        view, step = self._view, query.steps[level]
        searched = 0
        for index in view.find(candidates(view.guide, query)[level], start, stop):
            if index < searched or not _is_match(step, view.spec(index), view.segment(index)):
                continue
            if level + 1 == len(query.steps):
                yield index
            else:
                group = view.group_of(index)
                searched = group.stop
                yield from self.matches(query, level + 1, group.start, group.stop)

    def _compare(self, step: NamedSegment, index: int) -> Truth:
        spec, segment = self._view.spec(index), self._view.segment(index)
        if step.limit:
            moment = self._view.moment(spec, segment)
            return (
                None if moment is None else bool(COMPARISONS[step.limit[0]](moment, step.limit[1]))
            )
        if step.sector:
            sector = sector_in(spec, segment)
            return sector == step.sector if sector else None
        values = _values(step, spec, segment)
        return not (step.value and any(map(step.value.fullmatch, values)))


def sector_in(spec: SegmentSpec, segment: Segment) -> str:
    """Of the market partner that a segment names. Empty if it is not known."""
    identifier, agency = (spec.find(element) for element in ("3039", "3055"))
    return partners.sector(
        segment.value(*identifier.place) if identifier else "",
        segment.value(*agency.place) if agency else "",
    )


def _holds(group: Group, specs: _Specs) -> bool:
    return group.parent is None or any(group.entry in spec.path for spec in specs)


def _values(step: NamedSegment, spec: SegmentSpec, segment: Segment) -> list[str]:
    return [v for f in spec.fields if f.id == step.element and (v := segment.value(*f.place))]


def _is_match(step: NamedSegment, spec: SegmentSpec, segment: Segment) -> bool:
    shift = _known_shift(step, spec)
    if not all(p.fullmatch(segment.value(e + shift, c)) for (e, c), p in step.pattern.items()):
        return False
    if not step.element or step.differs:
        return True
    values = _values(step, spec, segment)
    return any(map(step.value.fullmatch, values)) if step.value else bool(values)


@lru_cache(maxsize=4096)
def _known_shift(step: NamedSegment, spec: SegmentSpec) -> int:
    return _shift(step, spec) or 0
