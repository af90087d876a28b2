"""A placed message as the conditions of an AHB look at it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from edieditor.guides.code_lists import ListsInUse
from edieditor.guides.decision_trees import AnswerCode
from edieditor.guides.model import Entry, Field, GroupSpec, Guide, SegmentSpec
from edieditor.guides.placing import Placement
from edieditor.guides.transitions import mark_of
from edieditor.guides.use_cases import transaction_groups
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import Segment
from edieditor.values import dates

Truth = bool | None
"""None is undecided."""


class Group(NamedTuple):
    """One occurrence of a group, or the whole message."""

    entry: GroupSpec
    start: int
    stop: int
    parent: "Group | None"

    @property
    def depth(self) -> int:
        return len(self.entry.path)

    def outwards(self) -> Iterator["Group"]:
        group: Group | None = self
        while group:
            yield group
            group = group.parent


class Site(NamedTuple):
    """Where a rule is judged: at an entry of a group, which may be absent, or at a field."""

    group: Group
    """The innermost that is there: the entry itself, if it is a group and present."""
    entry: Entry
    at: int | None = None
    """The index of its segment."""
    segment: Segment | None = None
    field: Field | None = None

    @property
    def value(self) -> str:
        return self.segment.value(*self.field.place) if self.segment and self.field else ""


@lru_cache(maxsize=4096)
def _any_of(specs: tuple[SegmentSpec, ...]) -> re.Pattern[str]:
    return re.compile("|".join(re.escape(mark_of(spec)) for spec in specs) or "(?!)")


# One value of a load profile begins where the last one ends, and both have several conditions.
_moment = lru_cache(maxsize=64)(dates.moment)


@dataclass(eq=False, repr=False)
class MessageView:
    """All that a condition can ask of a message."""

    guide: Guide
    placement: Placement
    segment: Callable[[int], Segment]
    pieces: Callable[[int, int], list[str]]
    notation: Notation
    envelope: Segment | None = None
    troubled: set[str] = field(default_factory=set)
    """Tags that break the guide somewhere. That one of them is not found proves nothing."""
    answer_code: Callable[[str, str], AnswerCode | None] = lambda _tree, _code: None
    lists: ListsInUse = field(default_factory=ListsInUse)

    def __post_init__(self) -> None:
        self.root = Group(self.guide.root, 0, len(self.placement.entry_marks), None)
        self._times: dict[tuple[int, GroupSpec, str], datetime | None] = {}
        self.transactions = transaction_groups(self.guide)

    def find(self, specs: tuple[SegmentSpec, ...], start: int, stop: int) -> Iterator[int]:
        return (m.start() for m in _any_of(specs).finditer(self.placement.entry_marks, start, stop))

    def spec(self, index: int) -> SegmentSpec:
        spec = self.placement.anchored(index)
        assert spec is not None
        return spec

    def group_of(self, index: int) -> Group:
        """The innermost group around a segment that has its place."""
        group = self.root
        for depth, entry in enumerate(self.spec(index).path[:-1], 1):
            assert isinstance(entry, GroupSpec)
            group = Group(entry, *self.placement.group_range(index, depth), group)
        return group

    def transaction(self, group: Group) -> Group:
        return next((g for g in group.outwards() if g.entry in self.transactions), self.root)

    def moment(self, spec: SegmentSpec, segment: Segment) -> datetime | None:
        """The point in time of a DTM, if it has a zone."""
        found = _moment(segment.value(1, 2), segment.value(1, 3)) if spec.tag == "DTM" else None
        return found if found and found.tzinfo else None

    def time_around(self, group: Group, qualifier: str) -> datetime | None:
        """That of the DTM with this qualifier in the nearest group that has a place for one."""
        holders = _holders(self.guide, qualifier)
        around: Group | None = group
        while around and around.entry not in holders:
            around = around.parent
        if around is None:
            return None
        key = (around.start, around.entry, qualifier)
        if key not in self._times:
            found = self.find(holders[around.entry], around.start, around.stop)
            index = next((i for i in found if self.segment(i).value(1) == qualifier), None)
            self._times[key] = (
                None if index is None else self.moment(self.spec(index), self.segment(index))
            )
        return self._times[key]


@lru_cache(maxsize=256)
def _holders(guide: Guide, qualifier: str) -> dict[GroupSpec | None, tuple[SegmentSpec, ...]]:
    specs = [s for s in guide.by_tag.get("DTM", ()) if s.fields and qualifier in s.fields[0].codes]
    return {spec.parent: tuple(s for s in specs if s.parent is spec.parent) for spec in specs}
