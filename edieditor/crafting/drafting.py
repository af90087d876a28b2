"""The first draft of a message: what its guide and use case demand, and what is carried over."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence

from edieditor.crafting.world.usual import UsualValues
from edieditor.document.editing import blanks
from edieditor.guides.model import REQUIRED, Entry, Field, GroupSpec, Guide, SegmentSpec
from edieditor.guides.remark_rules import Demands
from edieditor.guides.use_cases import UseCase
from edieditor.syntax.segment import Segment
from edieditor.values import dates


@dataclasses.dataclass
class Carried:
    """A segment of another message, with the rest of the group that it opens."""

    segment: Segment
    members: list["Carried"] = dataclasses.field(default_factory=list)
    is_made_up: bool = False
    """Whether it is no other message's, so that its empty fields get their usual values."""


class Drafter:
    def __init__(
        self, guide: Guide, use_case: UseCase | None, fixed: Mapping[Field, str], usual: UsualValues
    ) -> None:
        self._guide, self._use_case, self._fixed, self._usual = guide, use_case, fixed, usual
        self._wanted = {
            e for s in guide.segments if not fixed.keys().isdisjoint(s.fields) for e in s.path
        }

    def segments(self, group: GroupSpec, carried: Sequence[Carried]) -> Iterator[Segment]:
        rules, left = self._use_case.rules if self._use_case else None, list(carried)
        for child in group.children:
            is_listed = rules is None or child in rules
            sources = [c for c in left if is_listed and self._fits(child.first, c)][: child.max]
            taken = set(map(id, sources))
            left = [c for c in left if id(c) not in taken]
            is_due = child.order == 0 or child.status in REQUIRED or child in self._wanted
            is_due = is_due or bool(
                rules and child in rules and rules[child].expression.is_unconditional
            )
            empty: list[Carried | None] = [None] if is_due else []
            for source in sources or empty:
                if isinstance(child, GroupSpec):
                    yield from self.segments(child, [source, *source.members] if source else ())
                else:
                    yield self._segment(child, source)

    def _codes(self, spec: SegmentSpec, field: Field) -> Mapping[str, object]:
        rule = self._use_case.rules.get(spec) if self._use_case else None
        listed = rule.fields.get(field.place) if rule else None
        return listed.codes if listed and listed.codes else field.codes

    def _fits(self, spec: SegmentSpec, carried: Carried) -> bool:
        segment = carried.segment
        key = next((f for f in spec.fields if f.codes and f.status != "N"), None)
        names_its_kind = carried.is_made_up and segment.value(2)
        if key is None or spec.tag == "BGM" or (spec.tag == "LIN" and not names_its_kind):
            return spec.tag == segment.tag
        return spec.tag == segment.tag and segment.value(*key.place) in self._codes(spec, key)

    def _segment(self, spec: Entry, carried: Carried | None) -> Segment:
        assert isinstance(spec, SegmentSpec)
        source, kept = carried.segment if carried else None, Segment(spec.tag, [])
        made = next(blanks.blank(spec, self._guide, Demands(), None, self._use_case))
        if source and spec.tag == "DTM" and (form := spec.find("2379")):
            source = in_format(source, list(self._codes(spec, form)))
        for field in spec.fields:
            value, codes = source.value(*field.place) if source else "", self._codes(spec, field)
            is_allowed = field.status != "N" and (value in codes or not codes)
            if value := self._fixed.get(field) or (value if is_allowed else ""):
                made, kept = (part.with_value(*field.place, value) for part in (made, kept))
        return made if carried and not carried.is_made_up else self._usual.filled(spec, made, kept)


def in_format(source: Segment, codes: Sequence[str]) -> Segment:
    """A DTM in the first of these formats, unless it has one of them or cannot be converted."""
    moment = dates.moment(source.value(1, 2), source.value(1, 3))
    if not (codes and moment) or source.value(1, 3) in codes or not dates.is_single_date(codes[0]):
        return source
    local = (
        dates.in_german_time(moment)
        if moment.tzinfo
        else moment.replace(tzinfo=dates.german_zone())
    )
    if local is None or local.year < 2:
        return source
    value = dates.written_for_market(local, codes[0])
    return source.with_value(1, 2, value).with_value(1, 3, codes[0])
