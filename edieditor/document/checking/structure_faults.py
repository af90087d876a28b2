"""The structural faults of one message, kept current as its placement changes."""

from bisect import bisect_left
from collections.abc import Iterator

from edieditor.document.checking.findings import RANKS, Tally, tally
from edieditor.document.checking.plain_way import PlainWay
from edieditor.guides.model import Entry, GroupSpec
from edieditor.guides.placing import Placement
from edieditor.guides.remark_rules import Demands
from edieditor.rules import structure
from edieditor.rules.fault import ERROR, Fault, Rule
from edieditor.rules.structure import Breach


class StructureFaults:
    def __init__(self, demands: Demands, way: PlainWay) -> None:
        self.demands, self._way = demands, way
        self.total: Tally = 0
        self.reported: list[Breach] = []
        self.of_guide: list[Breach] = []
        """Those of `reported` that break the guide rather than a use case."""
        self._guide_total: Tally = 0
        self._all: list[Breach] = []
        self._faults: dict[tuple[Rule, Entry], Fault] = {}

    def check(
        self, placement: Placement, start: int, stop: int, growth: int = 0, depth: int = 0
    ) -> Iterator[int]:
        """Checks the groups that touch the range, which has grown by `growth`, and keeps the rest.

        The range lies within one group at `depth`, so the groups around that one are as they were.
        """
        if placement.guide is None or placement.guide.is_outline:
            return
        first, end = placement.group_range(start - 1, depth)
        opener = placement.anchored(first)
        group = opener.path[depth - 1] if depth and opener else placement.guide.root
        assert isinstance(group, GroupSpec)
        found = []
        for breach in self._all:
            if breach.owner[0] > stop - growth or breach.owner[0] >= end - growth:
                found.append(breach.shifted(growth))
            elif breach.owner[1] < start or breach.owner[1] <= first:
                found.append(breach)
            elif breach.depth < depth:
                found.append(breach.stretched(end - growth, growth))
        check = self._way.structure_check(placement, self.demands, (start, stop))
        yield from check.group(group, first, end)
        self._all = found = found + check.breaches
        self.of_guide = self.reported = structure.reportable(found, placement)
        self.total = self._guide_total = tally(map(self.fault, self.of_guide))

    def include(self, others: list[Breach], unkept: Tally = 0) -> None:
        """Report those of the use cases too, in place of the ones included before."""
        self.reported = structure.in_order(self.of_guide + others) if others else self.of_guide
        self.total = self._guide_total + tally(map(self.fault, others)) + unkept

    def fault(self, breach: Breach) -> Fault:
        if breach.fault:
            return breach.fault
        key = breach.rule, breach.entry
        if key not in self._faults:
            self._faults[key] = structure.explain(breach, self.demands)
        return self._faults[key]

    def between(self, start: int, stop: int) -> Iterator[Breach]:
        reported = self.reported
        for at in range(bisect_left(reported, start, key=lambda b: b.index), len(reported)):
            if reported[at].index >= stop:
                return
            yield reported[at]

    def worst(self, start: int, stop: int, depth: int | None) -> int:
        """The rank of the worst one in a group at `depth`, or in a segment if that is None."""
        rank = 0
        for breach in self.between(start - 1, stop):
            if breach.is_missing:
                first, end = breach.owner
                is_below = depth is not None and breach.depth >= depth
                is_inside = (
                    is_below and first < stop and start < end and start <= max(breach.index, first)
                )
            else:
                is_inside = breach.index >= start
            if is_inside:
                rank = max(rank, RANKS[self.fault(breach).severity])
                if rank == RANKS[ERROR]:
                    break
        return rank
