"""One message: its guide, its placement and its findings, kept current through edits.

Findings on values are only counted here. They are worded on demand, from the present text.
"""

from collections.abc import Iterator, Mapping
from itertools import islice

from edieditor.ahb.verdict import Answers, Verdict
from edieditor.document import meter_values
from edieditor.document.breaches import Breaches
from edieditor.document.findings import RANKS, Tally, tally, tally_of, worst
from edieditor.document.message_text import MessageText
from edieditor.guides import conditions
from edieditor.guides.directory import directory
from edieditor.guides.library import Library
from edieditor.guides.model import Field, Guide, SegmentSpec, Target
from edieditor.guides.placing import Placement, place
from edieditor.guides.service import service_segment
from edieditor.guides.transitions import GUESSED, PLACED, STRAY, UNPLACED, code_of, transitions
from edieditor.rules import no_guide, series, spelling, structure, trailers
from edieditor.rules.accept import Accept, accept, is_frequent, never
from edieditor.rules.context import Subject, Surroundings
from edieditor.rules.finding import ERROR, Fault
from edieditor.rules.segment import segment_faults
from edieditor.syntax.envelope import Extent
from edieditor.syntax.segment import TAG, Segment
from edieditor.syntax.source import Source

SMALL = 2000
"""Up to this many segments, work is done at once rather than step by step."""

_STEP = 250
_USE_CASE_EFFORT = 12
_USE_CASE = ("RFF", "Z13")


class Message(MessageText):
    def __init__(
        self,
        source: Source,
        library: Library,
        extent: Extent,
        surroundings: Surroundings,
        envelope: Segment | None,
        answers: Answers,
    ) -> None:
        super().__init__(source, extent, surroundings)
        self.library, self.answers, self.envelope = library, answers, envelope
        self._done = 0
        self.revision = 0
        """Goes up whenever the message's tree may have another shape."""
        self._start_over()

    def _start_over(self) -> None:
        self.revision += 1
        self.guide = self._chosen_guide()
        self.placement = Placement.flat(self.guide, len(self))
        self.is_placed = self.guide is None
        self._marks, self._tallies = bytearray(len(self)), [0] * len(self)
        self._value_total: Tally = 0
        self.breaches = Breaches(conditions.demands(None, ()))
        self.verdict = Verdict()
        self._guide_job: Iterator[int] | None = self._check_all()
        self._whole_job: Iterator[int] | None = None

    @property
    def job(self) -> Iterator[int] | None:
        """The check that is still to be done. Each step yields how many segments it covered."""
        return self._guide_job or self._whole_job

    @property
    def is_guide_checked(self) -> bool:
        return self._guide_job is None

    def _chosen_guide(self) -> Guide | None:
        return self.library.guide(self.type, self.version) or self.library.outline(self.type)

    @property
    def checked(self) -> str:
        return "ahb" if self.verdict.is_whole else "mig" if self.has_guide else "syntax"

    @property
    def has_guide(self) -> bool:
        return not (self.guide is None or self.guide.is_outline)

    @property
    def progress(self) -> float:
        """The share of the check that is done, roughly."""
        return self._done / len(self) if self._guide_job else 0.99 if self.job else 1.0

    @property
    def total(self) -> Tally:
        return self._value_total + self.breaches.total

    def use_case(self) -> tuple[str, str]:
        """The Prüfidentifikator, or what stands in for it, and its name if the guide has one."""
        if self.guide and (target := self.guide.use_case_field):
            value, field = self._value_of(target), conditions.field_of(self.guide, target)[1]
            return value, field.codes.get(value, "") if field else ""
        for index in range(min(len(self), 300)):
            if self._source.tag(self.start + index) == _USE_CASE[0]:
                segment = self.segment(index)
                if segment.value(1) == _USE_CASE[1]:
                    value, field = segment.value(1, 2), self.spec(index).field_at(1, 2)
                    return value, field.codes.get(value, "") if field else ""
        return "", ""

    # Keeping current

    def finish(self) -> None:
        while self.job:
            next(self.job)

    def finish_stage(self) -> None:
        self.finish_guide_check() if self._guide_job else self.finish()

    def finish_guide_check(self) -> None:
        while self._guide_job:
            next(self._guide_job)

    @property
    def effort(self) -> int:
        """What the next stage costs, counted in segments that are checked against a guide."""
        if self._guide_job:
            return len(self)
        return len(self) * _USE_CASE_EFFORT if self.has_books else len(self)

    def check_whole_again(self) -> None:
        """Use cases and time series, whose rules reach too far to be checked around an edit."""
        is_due = self.has_books or meter_values.quantities(self.guide)
        self._whole_job = self._check_whole() if is_due else None

    @property
    def has_books(self) -> bool:
        """Whether an AHB is at hand. Only then are the modules for it loaded."""
        return bool(self.has_guide and self.library.books(self.type, self.version))

    def _check_whole(self) -> Iterator[int]:
        ghosts = [breach for breach in self.breaches.reported if breach.is_missing]
        verdict = Verdict()
        if self.has_books:
            from edieditor.document import use_case_check

            verdict = yield from use_case_check.run(self)
        for breach in meter_values.breaches(self):
            if breach:
                verdict.add(breach)
            yield 0
        self.verdict = verdict
        self.breaches.include(verdict.breaches, tally_of(verdict.dropped))
        now = [breach for breach in self.breaches.reported if breach.is_missing]
        self.revision += [(b.index, b.entry) for b in ghosts] != [(b.index, b.entry) for b in now]
        self._whole_job = None
        yield 0

    def placing(self) -> Iterator[int]:
        """The steps of the pending check, up to where the segments have their places."""
        while self._guide_job and not self.is_placed:
            yield next(self._guide_job)

    def finish_placing(self) -> None:
        for _step in self.placing():
            pass

    def _check_all(self) -> Iterator[int]:
        if not self.is_placed:
            for _start, placed in place(self.placement, self._source, self.start, 1, len(self)):
                self._done = placed // 3
                yield 0
            self.is_placed = True
            self.revision += 1
        demands = self._demands()
        breaches = Breaches(demands)
        yield from breaches.check(self.placement, 0, len(self))
        self.breaches = breaches
        self.revision += 1
        for start in range(0, len(self), _STEP):
            stop = min(start + _STEP, len(self))
            self._check_values(start, stop)
            self._done = (len(self) + 2 * stop) // 3
            if stop == len(self):
                self._guide_job = None
                self.check_whole_again()
            yield stop - start

    def moved(self, extent: Extent, surroundings: Surroundings, envelope: Segment | None) -> None:
        """The file around the message has changed, but not the message."""
        is_same = surroundings == self.surroundings
        has_shifted = extent.start != self.start
        if envelope != self.envelope:
            self.check_whole_again()
        self.extent, self.surroundings, self.envelope = extent, surroundings, envelope
        if self._guide_job:
            is_same = is_same and not has_shifted and not self.is_placed
        if not is_same or self._demands() is not self.breaches.demands:
            self._guide_job = self._check_all()

    def edited(self, extent: Extent, start: int, removed: int, added: int) -> None:
        """`removed` segments at `start` have become `added` others."""
        self.extent = extent
        if start == 0:
            self._read_header()
            if self._chosen_guide() is not self.guide:
                self._start_over()
                return
        if not self.is_placed or added > SMALL:
            self._start_over()
            return
        self._value_total -= sum(self._tallies[start : start + removed])
        self._tallies[start : start + removed] = [0] * added
        self._marks[start : start + removed] = bytes(added)
        low, high, is_rearranged = self._place_again(start, removed, added)
        self.revision += is_rearranged
        if is_rearranged:
            self.verdict.shift(start, added - removed)
        if self._guide_job or high - low > SMALL or self._demands() is not self.breaches.demands:
            if is_rearranged:
                self.breaches = Breaches(self._demands())
            self._guide_job = self._check_all()
            return
        if is_rearranged:
            for _step in self.breaches.check(self.placement, low, high, added - removed):
                pass
        self._check_values(low, high)
        for index in {*self._dependents(high), len(self) - 1}:
            self._check_values(index, index + 1)
        self.check_whole_again()

    def _place_again(self, start: int, removed: int, added: int) -> tuple[int, int, bool]:
        """The range whose placement or text is new, and whether any placement is."""
        placement, stop = self.placement, start + added
        before = placement.codes[start : start + removed], placement.kept[start : start + removed]
        if start or removed != added or not self.guide:
            placement.splice(start, removed, added)
        if not self.guide:
            return start, stop, False
        *_steps, (low, high) = place(placement, self._source, self.start, max(start, 1), stop)
        low = min(low, start)
        after = placement.codes[start:stop], placement.kept[start:stop]
        return low, high, (low, high) != (start, stop) or before != after

    def _dependents(self, start: int) -> Iterator[int]:
        """Later segments whose rules look back as far as `start`."""
        for spec in series.ruled(self.guide) if self.guide else ():
            for how in (PLACED, GUESSED):
                index = start - 1
                for _count in range(series.REACH):
                    index = self.placement.codes.find(code_of(spec, how), index + 1)
                    if index < 0:
                        break
                    yield index

    def _demands(self) -> conditions.Demands:
        if not (self.guide and self.guide.conditions and self.is_placed):
            return conditions.demands(None, ())
        return conditions.demands(self.guide, conditions.facts(self.guide, self._value_of))

    def _value_of(self, target: Target) -> str:
        assert self.guide is not None
        spec, field = conditions.field_of(self.guide, target)
        if target.segment == "UNB":
            return self.envelope.value(*field.place) if self.envelope and field else ""
        index = self.placement.codes.find(code_of(spec))
        return self.segment(index).value(*field.place) if index >= 0 and field else ""

    def _check_values(self, start: int, stop: int) -> None:
        pieces = self._source.pieces[self.start + start : self.start + stop]
        codes, accepts = self.placement.codes[start:stop], dict[str, Accept]()
        tallies, marks = [0] * len(pieces), bytearray(len(pieces))
        kept, last_at, last_number = self.placement.kept[start:stop], -1, 0
        for at, (code, piece) in enumerate(zip(codes, pieces, strict=True)):
            key = piece[:4] if code == UNPLACED else code
            accepted = accepts.get(key) or accepts.setdefault(
                key, self._accept(start + at, codes.count(code))
            )
            match = accepted(piece)
            if match and match.lastindex:
                number = int(match[1])
                is_next = last_at >= 0 and not kept[at] and kept.rfind(0, 0, at) == last_at
                match = (
                    match
                    if is_next and number == last_number + 1 and code == codes[last_at]
                    else None
                )
                last_at, last_number = at, number
            if not match and (found := tally(self.value_faults(start + at))):
                tallies[at], marks[at] = found, worst(found)
        self._value_total += sum(tallies) - sum(self._tallies[start:stop])
        self._tallies[start:stop], self._marks[start:stop] = tallies, marks

    def _accept(self, index: int, count: int) -> Accept:
        spec = self.spec(index)
        if spec.tag in ("UNH", "UNT") or self._is_unknown(index):
            return never
        return accept(spec, self.surroundings.notation) if is_frequent(spec, count) else never

    # Findings

    def _is_unknown(self, index: int) -> bool:
        return self.has_guide and self.is_placed and self.placement.codes[index] == UNPLACED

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
            (self.placement.kept[index] == 0 and how != STRAY) or self.guide is None,
        )

    def variant_codes(self, index: int, field: Field) -> Mapping[str, str]:
        """The codes in this field that select the segment's neighbouring variants."""
        spec = self.placement.entry(index)[0]
        if self.guide is None or spec is None:
            return {}
        return transitions(self.guide).variants.neighbour_codes(spec, field)

    def _predecessors(self, index: int, most: int) -> list[Segment | None]:
        placement = self.placement
        spec, depth = placement.anchored(index), placement.kept[index]
        assert spec is not None
        found: list[Segment | None] = []
        if len(spec.path) > depth + 1 + spec.is_trigger:
            return found  # It opens its group, whose first segment is missing.
        for earlier in islice(placement.earlier_siblings(index), series.REACH):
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
