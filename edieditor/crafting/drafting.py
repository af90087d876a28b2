"""The first draft of a message: what its guide and use case demand, and what is carried over."""

import dataclasses
from collections.abc import Collection, Iterator, Mapping, Sequence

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
    """It comes from no other message, so its empty fields get their usual values."""


def allowed_codes(use_case: UseCase | None, spec: SegmentSpec, field: Field) -> Collection[str]:
    """The codes that the use case lists for a field, or else those of the guide."""
    rule = use_case.rules.get(spec) if use_case else None
    listed = rule.fields.get(field.place) if rule else None
    return listed.codes if listed and listed.codes else field.codes


class Drafter:
    def __init__(self, guide: Guide, fixed: Mapping[Field, str], usual: UsualValues) -> None:
        self._guide, self._use_case, self._fixed, self._usual = guide, usual.use_case, fixed, usual
        with_fixed = (spec for spec in guide.segments if not fixed.keys().isdisjoint(spec.fields))
        self._wanted = {entry for spec in with_fixed for entry in spec.path}

    def segments(self, group: GroupSpec, carried: Sequence[Carried]) -> Iterator[Segment]:
        left = list(carried)
        for child in group.children:
            is_listed = self._use_case is None or child in self._use_case.rules
            sources = [c for c in left if is_listed and self._fits(child.first, c)][: child.max]
            taken = set(map(id, sources))
            left = [c for c in left if id(c) not in taken]
            empty: list[Carried | None] = [None] if self._is_due(child) else []
            for source in sources or empty:
                if isinstance(child, GroupSpec):
                    yield from self.segments(child, [source, *source.members] if source else ())
                else:
                    yield self._segment(child.first, source)

    def _is_due(self, entry: Entry) -> bool:
        if entry.order == 0 or entry.status in REQUIRED or entry in self._wanted:
            return True
        rule = self._use_case.rules.get(entry) if self._use_case else None
        return rule is not None and rule.expression.is_unconditional

    def _fits(self, spec: SegmentSpec, carried: Carried) -> bool:
        segment = carried.segment
        if spec.tag != segment.tag:
            return False
        key = next((f for f in spec.fields if f.codes and f.status != "N"), None)
        names_its_kind = carried.is_made_up and segment.value(2)
        if key is None or spec.tag == "BGM" or (spec.tag == "LIN" and not names_its_kind):
            return True
        return segment.value(*key.place) in allowed_codes(self._use_case, spec, key)

    def _segment(self, spec: SegmentSpec, carried: Carried | None) -> Segment:
        source, kept = carried.segment if carried else None, Segment(spec.tag, [])
        made = next(blanks.blank(spec, self._guide, Demands(), None, self._use_case))
        if source and spec.tag == "DTM" and (form := spec.find("2379")):
            source = in_format(source, list(allowed_codes(self._use_case, spec, form)))
        for field in spec.fields:
            value = source.value(*field.place) if source else ""
            codes = allowed_codes(self._use_case, spec, field)
            is_allowed = field.status != "N" and (value in codes or not codes)
            if value := self._fixed.get(field) or (value if is_allowed else ""):
                made, kept = (part.with_value(*field.place, value) for part in (made, kept))
        return made if carried and not carried.is_made_up else self._usual.filled(spec, made, kept)


def in_format(source: Segment, codes: Sequence[str]) -> Segment:
    """A DTM in the first of these formats, unless it has one of them or cannot be converted."""
    moment = dates.moment(source.value(1, 2), source.value(1, 3))
    if not (codes and moment) or source.value(1, 3) in codes or not dates.is_single_date(codes[0]):
        return source
    local = dates.in_german_time(moment.replace(tzinfo=moment.tzinfo or dates.german_zone()))
    if local is None or local.year < 2:
        return source
    value = dates.written_for_market(local, codes[0])
    return source.with_value(1, 2, value).with_value(1, 3, codes[0])
