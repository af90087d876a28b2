"""Decides an understood prerequisite from the message."""

import operator
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from edieditor import partners
from edieditor.ahb.message_view import MessageView, Site, Span, Truth, finder
from edieditor.ahb.sentences import (
    MESSAGE,
    OWN,
    TRANSACTION,
    NamedSegment,
    Query,
    Sentence,
)
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.guides.transitions import mark_of
from edieditor.guides.use_cases import transaction_groups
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


def _candidates(guide: Guide, query: Query) -> list[_Specs]:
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


class _Pattern:
    """A step of a query, compiled for one of the entries that it can mean."""

    def __init__(self, step: NamedSegment, spec: SegmentSpec) -> None:
        self.step, self.spec, shift = step, spec, _shift(step, spec) or 0
        self._wanted = [(e + shift, c, p.fullmatch) for (e, c), p in step.pattern.items()]
        self._tested = [field for field in spec.fields if field.id == step.element]
        compared = [spec.field_at(e, c) for e, c, _match in self._wanted]
        compared += self._tested if step.value else []
        is_coded = all(field and field.codes for field in compared)
        self.fits_any = not (self._wanted or step.element)
        """Whether it asks only for the entry, so that the segment need not be read."""
        self.reads_only_codes = is_coded and not (step.sector or step.limit)

    def _values(self, segment: Segment) -> list[str]:
        return [value for field in self._tested if (value := segment.value(*field.place))]

    def matches(self, segment: Segment) -> bool:
        for element, component, match in self._wanted:
            if not match(segment.value(element, component)):
                return False
        step = self.step
        if not step.element or step.differs:
            return True
        values = self._values(segment)
        return any(map(step.value.fullmatch, values)) if step.value else bool(values)

    def compare(self, view: MessageView, segment: Segment) -> Truth:
        step = self.step
        if step.limit:
            moment = view.moment(self.spec, segment)
            return bool(COMPARISONS[step.limit[0]](moment, step.limit[1])) if moment else None
        if step.sector:
            sector = sector_in(self.spec, segment) or view.sectors.get(self.spec)
            return sector == step.sector if sector else None
        return not (step.value and any(map(step.value.fullmatch, self._values(segment))))


class CompiledQuery:
    """A query, compiled for one guide."""

    def __init__(self, guide: Guide, query: Query) -> None:
        self.query, candidates = query, _candidates(guide, query)
        self.is_answerable = all(candidates)
        """False if it names something that the guide does not have."""
        self.tags = {step.tag for step in query.steps}
        self.holders = {guide.root, *(entry for spec in candidates[0] for entry in spec.path)}
        """The groups that can hold its first segment."""
        self._scope = scope = query.scope
        self._scopes = {entry for entry in self.holders if scope in ("", entry.tag)}
        # "Wenn SG10 QTY …" at a meter value means that value, and not any in the message.
        means_one = not (transaction_groups(guide) or query.is_negated) and query.least == 1
        self._clear_scopes = {
            e for e in self._scopes if scope or (means_one and e.tag == query.steps[0].group)
        }
        """The groups that are searched alone, without a second look at the whole transaction."""
        self._is_in_transactions = not self.holders.isdisjoint(transaction_groups(guide))
        self.firsts, self._finders = candidates[0], list(map(finder, candidates))
        self.is_of_whole_transaction = len(query.steps) == 1 and all(
            len(spec.unit.path) <= 2 and (len(spec.path) <= 2 or not query.steps[0].element)
            for spec in self.firsts
        )
        """Whether it asks about the transaction itself, and not about the data of one object."""
        self._patterns = [
            {mark_of(spec): _Pattern(step, spec) for spec in specs}
            for step, specs in zip(query.steps, candidates, strict=True)
        ]
        self.reads_only_codes = all(p.reads_only_codes for d in self._patterns for p in d.values())
        """Whether only codes, and which fields are filled, can change its truth."""

    def spans(self, view: MessageView, site: Site) -> list[Span]:
        """Where to look. Without a stated scope each plausible one must give the same answer."""
        scope = self._scope
        if not self.is_answerable:
            return []
        if scope == OWN:
            return self._the_segment_itself(site)
        if scope in (MESSAGE, TRANSACTION):
            whole = view.root if scope == MESSAGE else view.transaction(site.group)
            return [(whole.start, whole.stop)]
        nearest = site.group
        while nearest.entry not in self._scopes:
            if nearest.parent is None:
                return self._the_only_one(view, site)
            nearest = nearest.parent
        span = nearest.start, nearest.stop
        whole = nearest if nearest.entry in self._clear_scopes else view.transaction(nearest)
        return [span] if whole is nearest else [span, (whole.start, whole.stop)]

    def _the_segment_itself(self, site: Site) -> list[Span]:
        if self.query.steps[0].tag in ("", site.entry.first.tag):
            at = site.at
            return [(at, at + 1)] if at is not None and site.entry.first in self.firsts else []
        opened = (g for g in site.group.outwards() if g.entry.first in self.firsts)
        return [(group.start, group.start + 1) for group in islice(opened, 1)]

    def _the_only_one(self, view: MessageView, site: Site) -> list[Span]:
        """For a site outside the named group: the transaction, if it has at most one such group."""
        whole = view.transaction(site.group)
        is_group = all(s.is_trigger and s.unit.tag == self.query.scope for s in self.firsts)
        found = list(islice(view.find(self.firsts, whole.start, whole.stop), 2))
        return [(whole.start, whole.stop)] if is_group and len(found) < 2 else []

    def is_unsure(self, view: MessageView, start: int, stop: int) -> bool:
        """Whether a faulty segment may be the one that it looks for."""
        if not view.troubled:
            return False
        troubled = view.troubled_tags(start, stop, in_transactions=self._is_in_transactions)
        return not self.tags.isdisjoint(troubled)

    def matches(self, view: MessageView, start: int, stop: int, level: int = 0) -> Iterator[int]:
        patterns, searched = self._patterns[level], 0
        for found in self._finders[level].finditer(view.placement.entry_marks, start, stop):
            index = found.start()
            pattern = patterns[found[0]]
            if index < searched or not (pattern.fits_any or pattern.matches(view.segment(index))):
                continue
            if level + 1 == len(self._patterns):
                yield index
            else:
                group = view.placement.group_range(index, len(pattern.spec.path) - 1)
                searched = group[1]
                yield from self.matches(view, *group, level + 1)

    def truth(self, view: MessageView, site: Site) -> Truth:
        truths = []
        for start, stop in self.spans(view, site):
            key = self, start, stop
            if key not in view.memo:
                view.remember(key, self._truth_in(view, start, stop))
            truths.append(view.memo[key])
        return truths[0] if truths and truths[0] is truths[-1] else None

    def _truth_in(self, view: MessageView, start: int, stop: int) -> Truth:
        query, last, found = self.query, self.query.steps[-1], self.matches(view, start, stop)
        if last.differs or last.limit or last.sector:
            patterns, marks = self._patterns[-1], view.placement.entry_marks
            return agreed(patterns[marks[i]].compare(view, view.segment(i)) for i in found)
        count = len(list(islice(found, query.most + 1 if query.most else query.least)))
        if count < query.least and self.is_unsure(view, start, stop):
            return None
        return (query.least <= count <= (query.most or count)) != query.is_negated


compiled_query = lru_cache(maxsize=8192)(CompiledQuery)


def decide(sentence: Sentence, view: MessageView, site: Site) -> Truth:
    if len(sentence.queries) == 1:
        return compiled_query(view.guide, sentence.queries[0]).truth(view, site)
    truths = [compiled_query(view.guide, query).truth(view, site) for query in sentence.queries]
    return all_of(truths) if sentence.needs_all else any_of(truths)


def sector_in(spec: SegmentSpec, segment: Segment) -> str:
    """Of the market partner that a segment names. Empty if it is not known."""
    identifier, agency = spec.find("3039"), spec.find("3055")
    return partners.sector(
        segment.value(*identifier.place) if identifier else "",
        segment.value(*agency.place) if agency else "",
    )
