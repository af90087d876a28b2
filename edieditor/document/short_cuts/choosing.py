"""Puts the short cuts in place of the plain steps."""

from collections.abc import Generator, Hashable, Iterator

from edieditor.ahb.judge import Judge
from edieditor.ahb.roles import party_segments
from edieditor.ahb.verdict import Verdict
from edieditor.ahb.walk import Walk
from edieditor.document.checking.findings import Tally
from edieditor.document.checking.plain_way import Checkable, CheckableSeries, PlainWay
from edieditor.document.short_cuts.even_series import fills_period_evenly
from edieditor.document.short_cuts.fast_path import FastPath, envelope_faults
from edieditor.document.short_cuts.precedents import Precedents, PrecedentWalk
from edieditor.document.short_cuts.sound_groups import SoundGroupCheck
from edieditor.guides.placing import Placement
from edieditor.guides.remark_rules import Demands
from edieditor.i18n import language
from edieditor.rules.context import Subject
from edieditor.rules.fault import Fault
from edieditor.rules.structure import StructureCheck
from edieditor.switches import short_cuts_are_on
from edieditor.syntax.source import Source

SHORT_FILE = 200
"""Up to so many segments, too few groups come again for it to pay to remember them."""
_MOST_PRECEDENT_SETS = 200


class ShortCuts(PlainWay):
    """What they learn holds for one file, and through its edits."""

    def __init__(self, source: Source) -> None:
        self._source, self._fast_path = source, FastPath()
        self._sound_shapes: set[Hashable] = set()
        self._precedents: dict[Hashable, Precedents] = {}

    def structure_check(
        self, placement: Placement, demands: Demands, within: tuple[int, int]
    ) -> StructureCheck:
        if len(self._source) <= SHORT_FILE:
            return super().structure_check(placement, demands, within)
        return SoundGroupCheck(placement, demands, within, self._sound_shapes)

    def faulty_values(
        self, message: Checkable, start: int, stop: int
    ) -> Iterator[tuple[int, Tally]]:
        return self._fast_path.faulty_values(message, start, stop)

    def envelope_faults(self, subject: Subject, piece: str) -> list[Fault]:
        return envelope_faults(subject, piece)

    def is_surely_sound(self, series: CheckableSeries) -> Generator[None, None, bool]:
        return fills_period_evenly(series)

    def walk(self, judge: Judge, verdict: Verdict) -> Walk:
        if len(self._source) <= SHORT_FILE:
            return super().walk(judge, verdict)
        view = judge.view
        # The roles that an expression is tried with follow from the two partners.
        named = view.find(party_segments(view.guide), 0, view.root.stop)
        parties = tuple(view.pieces(index, index + 1)[0] for index in named)
        envelope = view.envelope and tuple(map(tuple, view.envelope.elements))
        around = view.notation, view.edition, envelope, parties, frozenset(view.troubled.get(0, ()))
        key = judge.use_case, frozenset(judge.answers.items()), language(), around
        if len(self._precedents) > _MOST_PRECEDENT_SETS:
            self._precedents.clear()
        if key not in self._precedents or self._precedents[key].is_exhausted:
            self._precedents[key] = Precedents(judge)
        return PrecedentWalk(judge, verdict, self._precedents[key])


def way_for(source: Source) -> PlainWay:
    return ShortCuts(source) if short_cuts_are_on() else PlainWay()
