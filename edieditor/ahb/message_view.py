"""A placed message as the conditions of an AHB look at it."""

import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import Any, TypeVar

from edieditor.ahb.known_requests import NO_REQUESTS, Requests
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
Span = tuple[int, int]
Value = TypeVar("Value")

_MOST_REMEMBERED = 100_000


@dataclass(slots=True, unsafe_hash=True)
class Group:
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


@dataclass(slots=True)
class Site:
    """Where a rule is judged: at an entry of a group, which may be absent, or at a field."""

    group: Group
    """The innermost group around the site. For a group that is present, that group itself."""
    entry: Entry
    at: int | None = None
    """The index of its segment."""
    segment: Segment | None = None
    field: Field | None = None
    value: str = ""
    """That of the field. `at_field` sets both."""

    def at_field(self, field: Field | None) -> "Site":
        value = self.segment.value(*field.place) if self.segment and field else ""
        return Site(self.group, self.entry, self.at, self.segment, field, value)


@lru_cache(maxsize=4096)
def finder(specs: tuple[SegmentSpec, ...]) -> re.Pattern[str]:
    """Finds the segments of these entries in a placement."""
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
    troubled: dict[int, set[str]] = field(default_factory=dict)
    """The tags that break the guide, by the start of their transaction, or 0 outside all.

    A search that finds no segment with such a tag there is undecided, not false.
    """
    answer_code: Callable[[str, str], AnswerCode | None] = lambda _tree, _code: None
    lists: ListsInUse = field(default_factory=ListsInUse)
    edition: Hashable = None
    """Equal for two views if they have the same code lists, answer codes and requests."""
    requests: Requests = NO_REQUESTS

    def __post_init__(self) -> None:
        self.root = Group(self.guide.root, 0, len(self.placement.entry_marks), None)
        self.sectors: Mapping[SegmentSpec, str] = {}
        """For the NAD of a party, the sector that the use case implies."""
        self.memo: dict[Hashable, Any] = {}
        """What was looked up. Else each of a thousand positions would search all the others."""
        self.transactions = transaction_groups(self.guide)

    def remember(self, key: Hashable, value: Value) -> Value:
        if len(self.memo) > _MOST_REMEMBERED:
            self.memo.clear()
        self.memo[key] = value
        return value

    def remembered(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        value: Value = self.memo[key] if key in self.memo else self.remember(key, compute())
        return value

    def find(self, specs: tuple[SegmentSpec, ...], start: int, stop: int) -> Iterator[int]:
        return map(re.Match.start, finder(specs).finditer(self.placement.entry_marks, start, stop))

    def spec(self, index: int) -> SegmentSpec:
        """Of a segment that has its place."""
        spec = self.placement.entries[self.placement.entry_marks[index]][0]
        assert spec is not None
        return spec

    def group_of(self, index: int) -> Group:
        """The innermost group around a segment that has its place."""
        if index not in self.memo:
            group = self.root
            for depth, entry in enumerate(self.spec(index).path[:-1], 1):
                assert isinstance(entry, GroupSpec)
                # Finding the end of a price list's one long group anew for each price takes long.
                last: Group | None = self.memo.get(entry)
                if last and last.start <= index < last.stop:
                    group = last
                else:
                    group = Group(entry, *self.placement.group_range(index, depth), group)
                    self.remember(entry, group)
            self.remember(index, group)
        found: Group = self.memo[index]
        return found

    def transaction(self, group: Group) -> Group:
        """The one around a group, or else the whole message."""
        while group.entry not in self.transactions:
            if group.parent is None:
                return self.root
            group = group.parent
        return group

    def troubled_tags(self, start: int, stop: int, *, in_transactions: bool) -> set[str]:
        """Those that a search in this range cannot trust."""
        outside = self.troubled.get(0, set())
        if start:
            transaction = self.placement.group_range(start, 1)[0]
            return outside | self.troubled.get(transaction, set())
        if not in_transactions or stop == 1:
            return outside
        return self.remembered("troubled", lambda: outside.union(*self.troubled.values()))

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
        key = around.start, around.entry, qualifier
        if key in self.memo:
            moment: datetime | None = self.memo[key]
            return moment
        for index in self.find(holders[around.entry], around.start, around.stop):
            if (segment := self.segment(index)).value(1) == qualifier:
                return self.remember(key, self.moment(self.spec(index), segment))
        return self.remember(key, None)


@lru_cache(maxsize=256)
def _holders(guide: Guide, qualifier: str) -> dict[GroupSpec | None, tuple[SegmentSpec, ...]]:
    specs = [s for s in guide.by_tag.get("DTM", ()) if s.fields and qualifier in s.fields[0].codes]
    return {spec.parent: tuple(s for s in specs if s.parent is spec.parent) for spec in specs}
