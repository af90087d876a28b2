"""A message with its guide and its placement: what each segment is, and what is wrong with it.

Findings on values are only counted. They are worded on demand, from the present text.
"""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache, partial
from itertools import islice

from edieditor.ahb.assumptions import Assumptions
from edieditor.document.checking.findings import RANKS, Tally, tally
from edieditor.document.checking.message_text import MessageText
from edieditor.document.checking.structure_faults import StructureFaults
from edieditor.guides import families, remark_rules
from edieditor.guides.borrowing import lender_for
from edieditor.guides.code_lists import ListsInUse
from edieditor.guides.decision_trees import AnswerCode
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field, Guide, RemarkTarget, SegmentSpec
from edieditor.guides.placing import Placement
from edieditor.guides.service import service_segment
from edieditor.guides.transitions import GUESSED, STRAY, UNPLACED, mark_of, transitions
from edieditor.guides.use_cases import naming_segments
from edieditor.library.library import Library
from edieditor.rules import no_guide, presence, spelling, structure, trailers
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.run_segment import segment_faults
from edieditor.rules.values import sequences
from edieditor.syntax.envelope import time_in
from edieditor.syntax.segment import TAG, Segment
from edieditor.values import dates

_ANY_RANK, _ERROR_RANK = re.compile(b"[^\0]"), re.compile(bytes([RANKS[ERROR]]))
_HEAD_REACH = 300
"""A message gives its date and its first use case within so many segments."""


@lru_cache(maxsize=64)
def _day(value: str, format_code: str) -> date | None:
    moment = dates.moment(value, format_code)
    local = dates.in_german_time(moment) if moment and moment.tzinfo else moment
    return local.date() if local else None


class PlacedMessage(MessageText):
    """Only answers questions. `Message` fills these attributes and keeps them current."""

    library: Library
    assumptions: Assumptions
    envelope: Segment | None
    guide: Guide | None
    placement: Placement
    is_placed: bool
    breaches: StructureFaults
    superseded: dict[int, list[Fault]]
    """Warnings on values that are not shown, since the use case has an error for the same fault."""
    _tallies: list[Tally]
    """For each segment, the findings on its values."""
    _ranks: bytearray
    """For each segment, the rank of the worst of those."""

    @property
    def has_guide(self) -> bool:
        return not (self.guide is None or self.guide.is_outline)

    @property
    def has_ahb(self) -> bool:
        return self.has_guide and self.library.has_ahb(self.type, self.version)

    @property
    def key(self) -> str:
        """By which the user's answers for this message are kept."""
        return f"{self.envelope.value(5) if self.envelope else ''}/{self.reference}"

    @property
    def answered(self) -> Assumptions:
        """The assumptions, with the answers for this message."""
        return self.assumptions.for_message(self.key)

    @property
    def demands(self) -> remark_rules.Demands:
        return self.breaches.demands

    @property
    def is_test(self) -> bool:
        return self.envelope is not None and self.envelope.value(11) == "1"

    @property
    def declares_utc(self) -> bool:
        """DVGW's messages say so once, after BGM: an offset of 0 hours."""
        head = map(self.segment, range(min(len(self), 4))) if not self.has_guide else ()
        return any(s.tag == "DTM" and s.elements[:1] == [["Z05", "0", "805"]] for s in head)

    def _head_segment(self, tag: str, nature: Nature) -> tuple[Segment | None, Field | None]:
        """The first that has a field of this nature, and that field."""
        for index, piece in enumerate(self.pieces(0, min(len(self), _HEAD_REACH))):
            if piece[0] == tag[0] and (segment := self.segment(index)).tag == tag:
                field = directory().field_with(nature, self.spec(index), segment)
                if field:
                    return segment, field
        return None, None

    @property
    def stated_day(self) -> date | None:
        """The message's date in German time, or else that of its interchange."""
        segment, header = self._head_segment("DTM", Nature.MESSAGE_DATE)[0], self.envelope
        day = _day(segment.value(1, 2), segment.value(1, 3)) if segment else None
        if header and not day:
            return _day(time_in(header), "303")
        return day

    @property
    def day(self) -> date | None:
        """Whose rules apply. None if the message has no date."""
        return self.assumptions.day or self.stated_day

    def use_case_id(self) -> str:
        """The Prüfidentifikator, or what stands in for it."""
        if self.guide and self.guide.use_case_field:
            return self._value_of(self.guide.use_case_field)
        segment, field = self._head_segment("RFF", Nature.USE_CASE)
        return segment.value(*field.place) if segment and field else ""

    def use_case(self) -> tuple[str, str]:
        """With its name, if any guide knows one."""
        identifier = self.use_case_id()
        if self.guide and self.guide.use_case_field:
            field = remark_rules.field_of(self.guide, self.guide.use_case_field)[1]
            return identifier, field.codes.get(identifier, "") if field else ""
        return identifier, identifier and self.use_case_name(identifier)

    def use_case_name(self, identifier: str) -> str:
        return self.library.use_case_name(self.type, self.version, identifier)

    @property
    def lender(self) -> Guide | None:
        """The guide whose names are shown for lack of its own. Nothing is checked against it."""
        is_outlined = self.guide is not None and self.guide.is_outline
        return self.library.nearest_guide(self.type, self.version) if is_outlined else None

    def _answer_codes(self, tree: str) -> Mapping[str, AnswerCode]:
        return self.library.answer_codes.codes(tree, self.day) if tree else {}

    def _lists(self) -> ListsInUse:
        lists = self.library.code_lists
        return lists.on(self.day if lists.editions else None)

    def named_subject(self, index: int) -> Subject:
        """For showing a segment, with the names that its entry does not have."""
        subject = self.subject(index)._replace(
            use_case_name=self.use_case_name,
            is_utc=self.declares_utc,
            answer_codes=self._answer_codes,
            lists=self._lists,
        )
        spec = self.placement.anchored(index)
        if not (self.is_placed and subject.spec.is_open and (guide := self.lender)):
            return subject
        depths = range(1, len(spec.unit.path)) if spec else ()
        openers = [self.segment(self.placement.group_range(index, depth)[0]) for depth in depths]
        return subject._replace(borrowed=lender_for(guide).names(openers, subject.segment))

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

    def spec(self, index: int) -> SegmentSpec:
        """What the segment is checked against: its entry, or else the UN's definition."""
        spec = self.placement.entry(index)[0]
        tag = spec.tag if spec else self._source.tag(self.start + index)
        if tag in ("UNH", "UNT") and (spec is None or spec.is_open):
            return service_segment(tag)
        return self.breaches.demands.spec(spec) if spec else directory().segment(tag)

    def subject(self, index: int) -> Subject:
        spec, how = self.spec(index), self.placement.entry(index)[1]
        return Subject(
            spec,
            self.segment(index),
            self.surroundings,
            partial(self.variant_codes, index) if how == GUESSED else None,
            partial(self.predecessors, index) if how != STRAY and spec.looks_back else None,
            (self.placement.shared_depth[index] == 0 and how != STRAY) or self.guide is None,
        )

    def variant_codes(self, index: int, field: Field) -> Mapping[str, str]:
        """The codes in this field that select the segment's neighbouring variants."""
        spec = self.placement.entry(index)[0]
        if self.guide is None or spec is None:
            return {}
        return transitions(self.guide).variants.neighbour_codes(spec, field)

    def predecessors(self, index: int, most: int) -> list[Segment | None]:
        placement = self.placement
        spec, depth = placement.anchored(index), placement.shared_depth[index]
        assert spec is not None
        found: list[Segment | None] = []
        if len(spec.unit.path) > depth + 1:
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
        faults = segment_faults(subject, self.piece(index))
        tag = subject.segment.tag
        is_unplaced = self.placement.entry_marks[index] == UNPLACED and self.is_placed
        if is_unplaced and self.guide and self.has_guide and TAG.match(tag):
            fatal = [f for f in faults if f.severity == ERROR and f.element is None]
            rest = [f for f in faults if f.rule is spelling.NO_LAST_TERMINATOR]
            return fatal or [structure.unknown(self.guide, tag), *rest]
        if index == 0 and self.extent.has_header and not self.has_guide:
            is_known = (
                self.guide or self.library.versions(self.type) or self.type in families.known()
            )
            if not (is_known or any(fault.element == 2 for fault in faults)):
                faults.append(no_guide.unknown_type(subject.segment))
            if (
                not self.version
                and self.library.versions(self.type)
                and (field := subject.spec.find("0057"))
            ):
                return [*faults, presence.missing(subject, field)]  # Every MIG demands it.
            faults.append(no_guide.fault(subject.segment, self.lender, self.type))
        if tag == "UNT" and index == len(self) - 1 and self.extent.has_trailer:
            return trailers.with_trailer_faults(faults, subject, self.expectation())
        return faults

    def expectation(self) -> trailers.Expectation:
        header = self.start if self.extent.has_header else None
        return trailers.expectation(self._source, header, len(self))

    def tally_at(self, index: int) -> Tally:
        found = self.breaches.between(index, index + 1)
        hidden = tally(self.superseded.get(index, ()))
        return self._tallies[index] - hidden + tally(map(self.breaches.fault, found))

    def has_value_finding(self, index: int) -> bool:
        return bool(self._ranks[index])

    def has_faulty_value(self, index: int) -> bool:
        return self._ranks[index] == RANKS[ERROR]

    def with_faulty_value(self) -> Iterator[int]:
        """The segments that have an error in a value, in order."""
        return map(re.Match.start, _ERROR_RANK.finditer(bytes(self._ranks)))

    def faulty(self) -> Iterator[int]:
        """The segments with findings on their values, in order."""
        return map(re.Match.start, _ANY_RANK.finditer(bytes(self._ranks)))

    def worst(self, start: int, stop: int, depth: int | None) -> int:
        ranks = (rank for rank in RANKS.values() if self._ranks.find(rank, start, stop) >= 0)
        return max(next(ranks, 0), self.breaches.worst(start, stop, depth))
