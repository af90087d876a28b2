"""The steps of a check that `short_cuts` can replace. Here each is done in full."""

from collections.abc import Generator, Iterator
from typing import Protocol

from edieditor.ahb.judge import Judge
from edieditor.ahb.verdict import Verdict
from edieditor.ahb.walk import Walk
from edieditor.document.checking.findings import Tally, tally
from edieditor.guides.model import SegmentSpec
from edieditor.guides.placing import Placement
from edieditor.guides.remark_rules import Demands
from edieditor.rules.context import Subject, Surroundings
from edieditor.rules.fault import Fault
from edieditor.rules.run_segment import segment_faults
from edieditor.rules.structure import StructureCheck


class Checkable(Protocol):
    """What the check of values needs of a message."""

    placement: Placement
    surroundings: Surroundings

    @property
    def demands(self) -> Demands: ...
    @property
    def has_guide(self) -> bool: ...
    def ends_as_it_should(self) -> bool: ...
    def pieces(self, start: int, stop: int) -> list[str]: ...
    def spec(self, index: int) -> SegmentSpec: ...
    def subject(self, index: int) -> Subject: ...
    def value_faults(self, index: int) -> list[Fault]: ...


class CheckableSeries(Protocol):
    spec: SegmentSpec
    start: int
    stop: int

    @property
    def message(self) -> Checkable: ...
    @property
    def period(self) -> tuple[int | None, int | None]: ...


class PlainWay:
    def structure_check(
        self, placement: Placement, demands: Demands, within: tuple[int, int]
    ) -> StructureCheck:
        return StructureCheck(placement, demands, within)

    def faulty_values(
        self, message: Checkable, start: int, stop: int
    ) -> Iterator[tuple[int, Tally]]:
        """The segments in this range that have findings on their values, with how many."""
        for index in range(start, stop):
            if faults := message.value_faults(index):
                yield index, tally(faults)

    def envelope_faults(self, subject: Subject, piece: str) -> list[Fault]:
        return segment_faults(subject, piece)

    def is_surely_sound(self, series: CheckableSeries) -> Generator[None, None, bool]:
        """Whether the checks of its times can be left out."""
        yield from ()
        return False

    def walk(self, judge: Judge, verdict: Verdict) -> Walk:
        return Walk(judge, verdict)
