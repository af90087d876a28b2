"""A message with its guide and its placement: what each segment is, and what is wrong with it.

Findings on values are only counted. They are worded on demand, from the present text.
"""

from collections.abc import Iterator, Mapping
from itertools import islice

from edieditor.ahb.verdict import Answers
from edieditor.document.checking.findings import RANKS, Tally, tally
from edieditor.document.checking.message_text import MessageText
from edieditor.document.checking.structure_faults import StructureFaults
from edieditor.guides import remark_rules
from edieditor.guides.directory import Nature, directory
from edieditor.guides.library import Library
from edieditor.guides.model import Field, Guide, RemarkTarget, SegmentSpec
from edieditor.guides.placing import Placement
from edieditor.guides.service import service_segment
from edieditor.guides.transitions import GUESSED, STRAY, UNPLACED, mark_of, transitions
from edieditor.guides.use_cases import naming_segments
from edieditor.rules import no_guide, spelling, structure, trailers
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.run_segment import segment_faults
from edieditor.rules.values import sequences
from edieditor.syntax.segment import TAG, Segment

_USE_CASE_REACH = 300
"""A message names its first use case within so many segments."""


class PlacedMessage(MessageText):
    """Only answers questions. `Message` fills these attributes and keeps them current."""

    library: Library
    answers: Answers
    envelope: Segment | None
    guide: Guide | None
    placement: Placement
    is_placed: bool
    breaches: StructureFaults
    _tallies: list[Tally]
    """For each segment, the findings on its values."""
    _marks: bytearray
    """For each segment, the rank of the worst of those."""

    @property
    def has_guide(self) -> bool:
        return not (self.guide is None or self.guide.is_outline)

    @property
    def has_ahb(self) -> bool:
        return bool(self.has_guide and self.library.use_case_editions(self.type, self.version))

    def use_case(self) -> tuple[str, str]:
        """The Prüfidentifikator, or what stands in for it, and its name if the guide has one."""
        if self.guide and (target := self.guide.use_case_field):
            value, field = self._value_of(target), remark_rules.field_of(self.guide, target)[1]
            return value, field.codes.get(value, "") if field else ""
        for index in range(min(len(self), _USE_CASE_REACH)):
            subject = self.subject(index) if self.tag(index) == "RFF" else None
            for field in subject.fields_with(Nature.USE_CASE) if subject else ():
                value = self.segment(index).value(*field.place)
                return value, field.codes.get(value, "")
        return "", ""

    def names_use_case(self, start: int, stop: int) -> bool:
        """Whether the guide has the Prüfidentifikator in one of these segments."""
        naming = naming_segments(self.guide) if self.guide else ()
        return any(self.placement.entry(index)[0] in naming for index in range(start, stop))

    def _value_of(self, target: RemarkTarget) -> str:
        assert self.guide is not None
        spec, field = remark_rules.field_of(self.guide, target)
        if target.segment == "UNB":
            return self.envelope.value(*field.place) if self.envelope and field else ""
        index = self.placement.entry_marks.find(mark_of(spec))
        return self.segment(index).value(*field.place) if index >= 0 and field else ""

    # Findings

    def _is_unknown(self, index: int) -> bool:
        return self.has_guide and self.is_placed and self.placement.entry_marks[index] == UNPLACED

    def spec(self, index: int) -> SegmentSpec:
        """What the segment is checked against: its entry, or else the UN's definition."""
        spec = self.placement.entry(index)[0]
        tag = spec.tag if spec else self._source.tag(self.start + index)
        if tag in ("UNH", "UNT") and (spec is None or spec.is_open):
            return service_segment(tag)
        return self.breaches.demands.spec(spec) if spec else directory().segment(tag)

    def subject(self, index: int) -> Subject:
        how = self.placement.entry(index)[1]
        return Subject(
            self.spec(index),
            self.segment(index),
            self.surroundings,
            (lambda field: self.variant_codes(index, field)) if how == GUESSED else None,
            (lambda most: self._predecessors(index, most)) if how != STRAY else None,
            (self.placement.shared_depth[index] == 0 and how != STRAY) or self.guide is None,
        )

    def variant_codes(self, index: int, field: Field) -> Mapping[str, str]:
        """The codes in this field that select the segment's neighbouring variants."""
        spec = self.placement.entry(index)[0]
        if self.guide is None or spec is None:
            return {}
        return transitions(self.guide).variants.neighbour_codes(spec, field)

    def _predecessors(self, index: int, most: int) -> list[Segment | None]:
        placement = self.placement
        spec, depth = placement.anchored(index), placement.shared_depth[index]
        assert spec is not None
        found: list[Segment | None] = []
        if len(spec.path) > depth + 1 + spec.is_trigger:
            return found  # It opens its group, whose first segment is missing.
        for earlier in islice(placement.earlier_siblings(index), sequences.REACH):
            other = placement.anchored(earlier)
            if other is None:
                continue
            if other.path[depth].slot != spec.path[depth].slot:
                return found
            found.append(self.segment(earlier) if other.unit is other.path[depth] else None)
            if len(found) == most:
                break
        return found

    def value_faults(self, index: int) -> list[Fault]:
        subject = self.subject(index)
        faults = segment_faults(subject, self._source.pieces[self.start + index])
        tag = subject.segment.tag
        if self.guide and self._is_unknown(index) and TAG.match(tag):
            fatal = [f for f in faults if f.severity == ERROR and f.element is None]
            rest = [f for f in faults if f.rule is spelling.NO_LAST_TERMINATOR]
            return fatal or [structure.unknown(self.guide, tag), *rest]
        if index == 0 and self.extent.has_header and not self.has_guide:
            faults.append(no_guide.fault(subject.segment))
        if index == len(self) - 1 and self.extent.has_trailer:
            return trailers.with_trailer_faults(faults, subject, self.expectation())
        return faults

    def expectation(self) -> trailers.Expectation:
        header = self.start if self.extent.has_header else None
        return trailers.expectation(self._source, header, len(self))

    def tally_at(self, index: int) -> Tally:
        found = self.breaches.between(index, index + 1)
        return self._tallies[index] + tally(map(self.breaches.fault, found))

    def has_faulty_value(self, index: int) -> bool:
        return self._marks[index] == RANKS[ERROR]

    def faulty(self) -> Iterator[int]:
        """The segments with findings on their values, in order."""
        marks = self._marks.translate(b"\0" + b"\1" * 255)
        index = -1
        while (index := marks.find(1, index + 1)) >= 0:
            yield index

    def worst(self, start: int, stop: int, depth: int | None) -> int:
        ranks = (rank for rank in RANKS.values() if self._marks.find(rank, start, stop) >= 0)
        return max(next(ranks, 0), self.breaches.worst(start, stop, depth))
