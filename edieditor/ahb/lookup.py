"""Reads the message around a site, for the conditions that compare one place with another."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import Protocol, TypeVar

from edieditor.ahb.message_view import Group, MessageView, Site, Truth
from edieditor.ahb.queries import CompiledQuery, compiled_query
from edieditor.ahb.sentences import understood
from edieditor.guides.model import GroupSpec, Guide
from edieditor.guides.use_cases import UseCase
from edieditor.values import numbers

Result = TypeVar("Result")

_PERIOD_ELEMENTS = {"SEQ": "1050", "LOC": "3224", "RFF": "1156"}
"""Where the first segment of a group has the Zeitraum-ID."""
_PERIOD_REFERENCE = "Z46"
"""Other groups refer to their Zeitraum-ID with this RFF."""


class Moot(Enum):
    MOOT = auto()


MOOT = Moot.MOOT
"""The outcome of "if this, then that" where "this" is not the case."""
Outcome = Truth | Moot


class Undecidable(Exception):
    """The message lacks something that the condition needs, or the guide does."""


class Asker(Protocol):
    """What a lookup needs of the judge."""

    view: MessageView
    use_case: UseCase
    assumed_roles: Mapping[str, str]

    def truth(self, key: str, site: Site) -> Truth: ...


@lru_cache(maxsize=1024)
def _search(guide: Guide, path: str) -> CompiledQuery | None:
    """None if this guide cannot answer it."""
    sentence = understood(f"Wenn {path}")
    if not sentence or len(sentence.queries) > 1:
        return None
    search = compiled_query(guide, sentence.queries[0])
    return search if search.is_answerable else None


@lru_cache(maxsize=1024)
def _refers_to_period(group: GroupSpec) -> bool:
    firsts = (child.first for child in group.children)
    return any(
        s.tag == "RFF" and s.fields and _PERIOD_REFERENCE in s.fields[0].codes for s in firsts
    )


def the(items: Iterable[Result]) -> Result:
    """The first one. If there is none, the condition is undecided."""
    for item in items:
        return item
    raise Undecidable


def given(value: Result | None) -> Result:
    """If it is missing or empty, the condition is undecided."""
    if not value:
        raise Undecidable
    return value


def number(text: str) -> Decimal:
    if (found := numbers.number(text)) is None:
        raise Undecidable
    return found


class Lookup:
    """A `path` names segments as an AHB does, such as `SG8 SEQ+Z01 SG10 CCI+++ZA6 CAV+E14`."""

    def __init__(self, asker: Asker, site: Site) -> None:
        self.asker, self.view, self.site = asker, asker.view, site

    # The site

    @property
    def index(self) -> int:
        if self.site.at is None:
            raise Undecidable
        return self.site.at

    @property
    def this_value(self) -> str:
        return given(self.site.value)

    @property
    def this_moment(self) -> datetime:
        return self.moment(self.index)

    @property
    def transaction(self) -> Group:
        """The message itself, if it has no transactions."""
        return self.view.transaction(self.site.group)

    def group(self, tag: str) -> Group:
        return the(group for group in self.site.group.outwards() if group.entry.tag == tag)

    def is_in(self, tag: str) -> bool:
        return any(group.entry.tag == tag for group in self.site.group.outwards())

    def occurrences(self, within: Group | None = None) -> list[int]:
        """Where the site's own entry stands, by default in the transaction."""
        first, within = self.site.entry.first, within or self.transaction
        start, stop = within.start, within.stop
        return self.view.remembered(
            (first, start, stop), lambda: list(self.view.find((first,), start, stop))
        )

    # Other segments

    def find(self, path: str, within: Group | None = None) -> list[int]:
        """By default in the transaction, or else in the head of the message."""
        view = self.view
        search = _search(view.guide, path)
        if search is None:
            raise Undecidable
        if within is None:
            transaction = view.transaction(self.site.group)
            within = transaction if transaction.entry in search.holders else view.root
        elif within.entry not in search.holders:
            raise Undecidable  # In this guide the group has no such segment.
        start, stop = within.start, within.stop
        found: list[int] | None = view.memo.get((path, start, stop))
        if found is None:
            if search.is_unsure(view, start, stop):
                raise Undecidable
            found = view.remember((path, start, stop), list(search.matches(view, start, stop)))
        return found

    def has(self, path: str, within: Group | None = None) -> bool:
        return bool(self.find(path, within))

    def groups(self, path: str, within: Group | None = None) -> list[Group]:
        """The innermost group around each of those segments."""
        return [self.view.group_of(index) for index in self.find(path, within)]

    def value(self, index: int, element: str) -> str:
        field = self.view.spec(index).find(element)
        return self.view.segment(index).value(*field.place) if field else ""

    def values(self, path: str, element: str, within: Group | None = None) -> list[str]:
        """Those that are filled."""
        return [value for i in self.find(path, within) if (value := self.value(i, element))]

    def by_value(self, path: str, element: str, within: Group) -> dict[str, int]:
        return self.view.remembered(
            (path, element, within.start, within.stop),
            lambda: {self.value(index, element): index for index in self.find(path, within)},
        )

    def moment(self, index: int) -> datetime:
        return given(self.view.moment(self.view.spec(index), self.view.segment(index)))

    def time(self, path: str, within: Group | None = None) -> datetime:
        return self.moment(the(self.find(path, within)))

    # Zeitraum-IDs

    def period_of(self, group: Group) -> str:
        """Empty in a use case without periods."""
        key = "period", group.entry, group.start
        period: str | None = self.view.memo.get(key)
        return self.view.remember(key, self._period_of(group)) if period is None else period

    def _period_of(self, group: Group) -> str:
        if _refers_to_period(group.entry):
            return next(iter(self.values(f"RFF+{_PERIOD_REFERENCE}", "1154", group)), "")
        return self.value(group.start, _PERIOD_ELEMENTS.get(group.entry.first.tag, ""))

    @property
    def block(self) -> Group:
        """The group around the site that stands directly in the transaction, such as its SG8."""
        group, transaction = self.site.group, self.transaction
        while group.parent != transaction:
            group = given(group.parent)
        return group

    def of_this_period(self, groups: list[Group]) -> list[Group]:
        """The groups with the site's Zeitraum-ID; all of them if the site's group is missing."""
        if self.site.group == self.transaction:
            return groups
        wanted, periods = self.period_of(self.block), list(map(self.period_of, groups))
        if any(bool(period) != bool(wanted) for period in periods):
            raise Undecidable
        return [group for group, period in zip(groups, periods, strict=True) if period == wanted]
