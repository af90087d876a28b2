"""Keeps the placement and the findings of one message current through edits."""

from collections.abc import Iterator
from datetime import date
from itertools import chain

from edieditor.ahb.assumptions import Assumptions
from edieditor.ahb.verdict import Verdict
from edieditor.document.checking import (
    amounts,
    answer_codes,
    meter_values,
    transaction_numbers,
    use_case_check,
)
from edieditor.document.checking.findings import Tally, tally, tally_of, worst
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.document.checking.plain_way import PlainWay
from edieditor.document.checking.structure_faults import StructureFaults
from edieditor.guides import remark_rules
from edieditor.guides.model import Entry, Guide, Provenance
from edieditor.guides.placing import Placement, place
from edieditor.guides.transitions import GUESSED, PLACED, mark_of
from edieditor.library.library import Library
from edieditor.rules import validity
from edieditor.rules.context import Surroundings
from edieditor.rules.structure import Breach
from edieditor.rules.values import sequences
from edieditor.syntax.envelope import Extent
from edieditor.syntax.segment import Segment
from edieditor.syntax.source import Source

SMALL = 2000
"""Up to this many segments, work is done at once rather than step by step."""

_STEP = 250
_USE_CASE_EFFORT = 12


class Message(PlacedMessage):
    def __init__(
        self,
        source: Source,
        extent: Extent,
        surroundings: Surroundings,
        envelope: Segment | None,
        library: Library,
        assumptions: Assumptions,
        way: PlainWay,
    ) -> None:
        super().__init__(source, extent, surroundings)
        self.library, self.assumptions, self.envelope = library, assumptions, envelope
        self._way = way
        self._done = 0
        self.revision = 0
        """Goes up whenever the message's tree may have another shape."""
        self._start_over()

    def _start_over(self) -> None:
        self.revision += 1
        self.guide = self._chosen_guide()
        length = len(self)
        self.placement = Placement.flat(self.guide, length)
        self.is_placed = self.guide is None
        self._ranks, self._tallies = bytearray(length), [0] * length
        self._value_total: Tally = 0
        self.breaches = StructureFaults(remark_rules.NO_DEMANDS, self._way)
        self.verdict, self.superseded = Verdict(), {}
        self._guide_job: Iterator[int] | None = self._check_all()
        self._whole_job: Iterator[int] | None = None

    @property
    def job(self) -> Iterator[int] | None:
        """The check that is still to be done. Each step yields how many segments it covered."""
        return self._guide_job or self._whole_job

    def _chosen_guide(self) -> Guide | None:
        return self.library.guide(self.type, self.version) or self.library.outline(
            self.header.value(2, 1)
        )

    @property
    def checked(self) -> str:
        return "ahb" if self.verdict.is_whole else "mig" if self.has_guide else "syntax"

    @property
    def progress(self) -> float:
        """The share of the check that is done, roughly."""
        return self._done / len(self) if self._guide_job else 0.99 if self.job else 1.0

    @property
    def total(self) -> Tally:
        hidden = tally(chain(*self.superseded.values())) if self.superseded else 0
        return self._value_total - hidden + self.breaches.total

    # Keeping current

    def finish(self) -> None:
        self.finish_guide_check()
        self.finish_stage()

    def finish_stage(self) -> None:
        for _step in self.job or ():
            pass

    def finish_guide_check(self) -> None:
        if self._guide_job:
            self.finish_stage()

    @property
    def effort(self) -> int:
        """What the next stage costs, counted in segments that are checked against a guide."""
        if self._guide_job:
            return len(self)
        return len(self) * _USE_CASE_EFFORT if self.has_ahb else len(self)

    def check_whole_again(self) -> None:
        """The date, use cases, time series and sums reach too far to be checked around an edit."""
        self._whole_job = self._check_whole() if self.guide else None

    def _check_whole(self) -> Iterator[int]:
        day = self.day
        verdict = (
            (yield from use_case_check.run(self, day, self._way)) if self.has_ahb else Verdict()
        )
        if breach := self._version_breach(day):
            verdict.add(breach)
        objected = {(b.index, b.fault.element) for b in verdict.breaches if b.fault}
        for breach in chain(
            meter_values.breaches(self, self._way),
            amounts.breaches(self),
            answer_codes.breaches(self, day),
            transaction_numbers.breaches(self),
        ):
            if breach is None or breach.fault is None:
                yield 0
            elif not breach.fault.element or (breach.index, breach.fault.element) not in objected:
                verdict.add(breach)
        self._report(verdict)
        self._whole_job = None
        yield 0

    def _report(self, verdict: Verdict) -> None:
        ghosts = self._ghosts()
        self.verdict, self.superseded = verdict, use_case_check.superseded(self, verdict.breaches)
        self.breaches.include(verdict.breaches, tally_of(verdict.dropped))
        if self._ghosts() != ghosts:
            self.revision += 1

    def _ghosts(self) -> list[tuple[int, Entry]]:
        """What the tree shows as missing."""
        return [(b.index, b.entry) for b in self.breaches.reported if b.is_missing]

    def _version_breach(self, day: date | None) -> Breach | None:
        due = self.library.due_instead(self.type, self.version, day) if day else []
        if not (day and due and self.guide):
            return None
        fault = validity.fault(self.header, day, due)
        return Breach(0, fault.rule, self.guide.segments[0], (0, len(self)), 0, fault)

    @property
    def provenances(self) -> list[Provenance]:
        """The documents that it was checked against."""
        of_guide = self.guide.provenance if self.guide and self.has_guide else None
        found = [of_guide, *(use_case.provenance for use_case in self.verdict.use_cases)]
        return list(dict.fromkeys(filter(None, found)))

    def placing(self) -> Iterator[int]:
        """The steps of the pending check, up to where the segments have their places."""
        while self._guide_job and not self.is_placed:
            yield next(self._guide_job)

    def finish_placing(self) -> None:
        for _step in self.placing():
            pass

    def _check_all(self) -> Iterator[int]:
        length = len(self)
        if not self.is_placed:
            for _start, placed in place(self.placement, self._source, self.start, 1, length):
                self._done = placed // 3
                yield 0
            self.is_placed = True
            self.revision += 1
        breaches = StructureFaults(self._demands(), self._way)
        yield from breaches.check(self.placement, 0, length)
        self.breaches = breaches
        self.revision += 1
        for start in range(0, length, _STEP):
            stop = min(start + _STEP, length)
            self._check_values(start, stop)
            self._done = (length + 2 * stop) // 3
            if stop == length:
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
            self._guide_job, self.superseded = self._check_all(), {}

    def edited(self, extent: Extent, start: int, removed: int, added: int) -> None:
        """`removed` segments at `start` have become `added` others."""
        self.extent, self.superseded = extent, {}
        if start <= 1:
            self._read_header()
            if self._chosen_guide() is not self.guide:
                self._start_over()
                return
        if not self.is_placed or added > SMALL:
            self._start_over()
            return
        self._value_total -= sum(self._tallies[start : start + removed])
        self._tallies[start : start + removed] = [0] * added
        self._ranks[start : start + removed] = bytes(added)
        old_depths = bytes(self.placement.shared_depth)
        low, high, is_rearranged = self._place_again(start, removed, added)
        if is_rearranged:
            self.revision += 1
            self.verdict.shift(start, added - removed)
        if self._guide_job or high - low > SMALL or self._demands() is not self.breaches.demands:
            if is_rearranged:
                self.breaches = StructureFaults(self._demands(), self._way)
            self._guide_job = self._check_all()
            return
        if is_rearranged:
            growth, depths = added - removed, self.placement.shared_depth
            depth = min(old_depths[low : high - growth] + depths[low:high], default=0)
            for _step in self.breaches.check(self.placement, low, high, growth, depth):
                pass
        self._check_values(low, high)
        for index in {*self._dependents(high), len(self) - 1}:
            self._check_values(index, index + 1)
        if self.has_ahb and len(self) * _USE_CASE_EFFORT > SMALL:
            self._check_transaction(start, added - removed)
        self.check_whole_again()

    def _check_transaction(self, index: int, growth: int) -> None:
        """In a long message, the one that was edited need not wait for the check of all others."""
        found = use_case_check.in_transaction(self, min(index, len(self) - 1))
        if found is None:
            return
        span, breaches = found
        before = [b for b in self.verdict.breaches if b.index < span.start]
        after = [b for b in self.verdict.breaches if b.index >= span.stop - growth]
        after = [breach.shifted(growth) for breach in after] if growth else after
        self.verdict.breaches = before + breaches + after
        self._report(self.verdict)

    def _place_again(self, start: int, removed: int, added: int) -> tuple[int, int, bool]:
        """The range whose placement or text is new, and whether any placement is."""
        placement, stop = self.placement, start + added
        before = (
            placement.entry_marks[start : start + removed],
            placement.shared_depth[start : start + removed],
        )
        if start or removed != added or not self.guide:
            placement.splice(start, removed, added)
        if not self.guide:
            return start, stop, False
        *_steps, (low, high) = place(placement, self._source, self.start, max(start, 1), stop)
        low = min(low, start)
        after = placement.entry_marks[start:stop], placement.shared_depth[start:stop]
        return low, high, (low, high) != (start, stop) or before != after

    def _dependents(self, start: int) -> Iterator[int]:
        """Later segments whose rules look back as far as `start`."""
        for spec in sequences.ruled(self.guide) if self.guide else ():
            for how in (PLACED, GUESSED):
                index = start - 1
                for _count in range(sequences.REACH):
                    index = self.placement.entry_marks.find(mark_of(spec, how), index + 1)
                    if index < 0:
                        break
                    yield index

    def _demands(self) -> remark_rules.Demands:
        if not (self.guide and self.guide.conditions and self.is_placed):
            return remark_rules.NO_DEMANDS
        return remark_rules.demands(self.guide, remark_rules.facts(self.guide, self._value_of))

    def _check_values(self, start: int, stop: int) -> None:
        tallies, ranks = [0] * (stop - start), bytearray(stop - start)
        for index, found in self._way.faulty_values(self, start, stop):
            tallies[index - start], ranks[index - start] = found, worst(found)
        self._value_total += sum(tallies) - sum(self._tallies[start:stop])
        self._tallies[start:stop], self._ranks[start:stop] = tallies, ranks
