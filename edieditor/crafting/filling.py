"""Chooses a value for one field of a new message, by trying values until one has no finding."""

import random
from collections.abc import Container, Iterator, Mapping
from datetime import UTC, datetime
from itertools import islice

from edieditor.ahb.verdict import Need
from edieditor.crafting import samples
from edieditor.crafting.world.usual import UsualChoice, UsualValues
from edieditor.document.document import Document
from edieditor.document.editing.composing import Party
from edieditor.document.views.use_case_hints import Guidance, UseCaseLine
from edieditor.guides.decision_trees import answer_fields
from edieditor.guides.model import Field, SegmentSpec
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, INFO
from edieditor.rules.sums import WRONG_SUM
from edieditor.values import identifiers

_MOST_CANDIDATES = 40
_LOCATION_SORTS = (
    identifiers.MARKET_LOCATION,
    identifiers.METERING_POINT,
    *identifiers.RESOURCES.values(),
)


class Filler:
    def __init__(
        self,
        document: Document,
        parties: Mapping[str, Party],
        fixed: Mapping[Field, str],
        first_code: int = 0,
        given: Container[str] = (),
        usual: UsualValues | None = None,
    ) -> None:
        """`parties` go by their NAD qualifier, and `fixed` has the values that were asked for.

        A list of codes is tried from the position `first_code`. The first code can lead to demands
        that cannot be met, and then another attempt begins with the second. An ID among
        the `given` values stays, even if it is faulty. The `usual` values are tried first.
        """
        self.document, self._parties, self._fixed = document, parties, fixed
        self._first_code, self._given = first_code, given
        self._usual = usual
        self._now = usual.situation.now if usual else datetime.now(UTC)
        self._chance = usual.situation.chance if usual else random.Random()

    def set_first_values(self, indices: range) -> None:
        """Gives new segments their usual and fixed values, which no finding would ask for."""
        analysis = self.document.analysis
        for index in indices:
            spec = analysis.entry(index) or analysis.subject(index).spec
            segment = self.document.source.segment(index)
            made = self._usual.filled(spec, segment) if self._usual else segment
            for field in spec.fields:
                if field in self._fixed:
                    made = made.with_value(*field.place, self._fixed[field])
            if made != segment:
                self.document.set_segments({index: made})

    def fill(self, index: int, field: Field) -> bool:
        """Whether the field has a new value now.

        If no value will do, it keeps the one it had. An empty answer code takes one with only a
        warning, since an old AHB may name a tree that has no codes any more.
        """
        document, analysis = self.document, self.document.analysis
        analysis.finish()
        before, entry = document.source.segment(index).value(*field.place), analysis.entry(index)
        is_id = analysis.subject(index).kind(field) in identifiers.BY_KIND
        # The issuer of an MP-ID follows from the ID.
        if (is_id and before in self._given) or (field.id == "0007" and before):
            return False
        if self._usual and self._usual.is_computed(field, before):
            return False
        party = self._party(analysis.subject(index))
        is_agency = field.id == "3055" and party is not None and party.id in self._given
        is_answer = entry is not None and answer_fields(entry) is not None
        usual = self._usual_choices(index, field)
        binding = [choice.text for choice in usual if choice.is_binding]
        tried = binding or [*(choice.text for choice in usual), *self.candidates(index, field)]
        fallback = binding[0] if binding else before
        for value in islice(dict.fromkeys(tried), _MOST_CANDIDATES):
            document.set_value(index, *field.place, value)
            analysis.finish()
            # Another qualifier can make it another segment of the guide.
            if analysis.entry(index) is not entry:
                continue
            severities = self._severities(index, field)
            is_given = value in self._given and all(choice.text != value for choice in usual)
            if is_given or is_agency or not severities:
                return value != before
            if is_answer and not fallback and ERROR not in severities:
                fallback = value
        document.set_value(index, *field.place, fallback)
        return fallback != before

    def _usual_choices(self, index: int, field: Field) -> list[UsualChoice]:
        entry = self.document.analysis.entry(index)
        if not (self._usual and entry) or entry.field_at(*field.place) in self._fixed:
            return []
        choices = self._usual.choices(entry, self.document.source.segment(index), field)
        if field.codes:
            choices = [c for c in choices if c.text in field.codes or c.is_binding]
        return [choice for choice in choices if choice.text]

    def _party(self, subject: Subject) -> Party | None:
        return self._parties.get(subject.segment.value(1)) if subject.spec.tag == "NAD" else None

    def _severities(self, index: int, field: Field) -> set[str]:
        """Of the findings that object to the field's value."""
        return {
            finding.severity
            for finding in self.document.analysis.findings_at(index)
            if (finding.fault.element, finding.fault.component) == (field.element, field.component)
            # A sum is settled last, when all that it is made of is there.
            if finding.fault.rule is not WRONG_SUM
            if finding.severity != INFO and not (finding.missing or finding.fault.wanted)
        }

    def candidates(self, index: int, field: Field) -> Iterator[str]:
        analysis = self.document.analysis
        subject, entry = analysis.subject(index), analysis.entry(index)
        # A remark of the guide may have narrowed `field`. The use case knows the unchanged one.
        listed = entry.field_at(*field.place) if entry else field
        party = self._party(subject)
        if listed and listed in self._fixed:
            yield self._fixed[listed]
            return
        if party and field.id in ("3039", "3055"):
            yield party.id if field.id == "3039" else party.agency
            return
        if field.id == "3055" and subject.spec.tag == "NAD" and subject.segment.value(2):
            yield Party.of(subject.segment.value(2)).agency
        allowed, conditions = self._from_use_case(index, entry, listed)
        if codes := allowed or list(field.codes):
            first = self._first_code % len(codes)
            if (usual := field.default or samples.USUAL_CODES.get(field.id, "")) in codes:
                yield usual
            yield from codes[first:] + codes[:first]
        else:
            for value in samples.candidates(subject, field, conditions, self._now, self._chance):
                yield from self._locations_like(value, subject.spec.tag)
                yield value

    def _locations_like(self, sample: str, tag: str) -> list[str]:
        """IDs of the sample's sort from the message, so that references and locations agree."""
        sort = next((sort for sort in _LOCATION_SORTS if sort.shape.fullmatch(sample)), None)
        if sort is None or tag not in ("LOC", "RFF"):
            return []
        source = self.document.source
        tags = [piece[:3] for piece in source.pieces]
        locations = [source.segment(i).value(2) for i, t in enumerate(tags) if t == "LOC"]
        references = [source.segment(i).value(1, 2) for i, t in enumerate(tags) if t == "RFF"]
        unmatched = [reference for reference in references if reference not in locations]
        found = locations + unmatched if tag == "RFF" else unmatched
        return list(filter(sort.shape.fullmatch, found))

    def _from_use_case(
        self, index: int, entry: SegmentSpec | None, field: Field | None
    ) -> tuple[list[str], list[str]]:
        """The codes that it allows, the sure ones first, and the texts of its conditions."""
        guidance = Guidance.at(self.document.analysis.message_at(index), index)
        if not (guidance and entry and field):
            return [], []
        allowed = guidance.codes(entry, field)
        if field.id == "7143":  # Artikel-IDs (Z09) are replacing Artikelnummern (Z01).
            allowed.sort(key=lambda code: code == "Z01")
        codes = sorted(
            allowed,
            key=lambda code: guidance.need(UseCaseLine(entry, field, code)) is Need.UNDECIDED,
        )
        reason = guidance.reason(UseCaseLine(entry, field))
        conditions = [clause.text for clause in reason.clauses] if reason else []
        return codes or list(guidance.listed_codes(entry, field)), conditions
