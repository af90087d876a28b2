"""The rules of a message type that no MIG or AHB table holds. `docs/rules.md` has their sources."""

import json
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from edieditor.locations import resource


class Sum(NamedTuple):
    """result = times × time share × percent + plus − minus.

    A term such as `MOA+203` stands in the same group, and `SG26 MOA+203` means those of all SG26.
    Of `A|B`, the first that is there counts.
    """

    result: str
    each: str = ""
    """It holds for each such group, or else for the message."""
    times: Sequence[str] = ()
    times_if_there: Sequence[str] = ()
    time_share: Sequence[str] = ()
    """A duration, and the price whose unit of time it is divided by."""
    percent: str = ""
    percent_category: str = ""
    """It holds only for this category of tax."""
    plus: Sequence[str] = ()
    minus: Sequence[str] = ()
    same: str = ""
    """Only those groups count that have the same value of this term."""

    @property
    def terms(self) -> list[str]:
        listed = (*self.times, *self.times_if_there, *self.time_share, *self.plus, *self.minus)
        named = filter(None, (self.result, self.percent, self.same, *listed))
        return [term for alternatives in named for term in alternatives.split("|")]


class SortingKey(NamedTuple):
    """All messages of a file have the same code here."""

    tag: str
    element: int
    among: Sequence[str] = ()
    """If given, other codes do not count."""


class TypeRules(NamedTuple):
    one_message: bool
    one_kind: list[SortingKey]
    complete_series: Sequence[str]
    """The use cases whose series has to fill its period."""
    sums: list[Sum]
    list_head: tuple[str, str] | None
    """The tag and code of a transaction that makes all the others one list."""


@cache
def _data() -> dict[str, Any]:
    data: dict[str, Any] = json.loads(resource("type-rules.json").read_bytes())
    return data


def period_ends() -> Mapping[str, str]:
    """For the qualifier of a DTM that begins a period, that of the one that ends it."""
    ends: Mapping[str, str] = _data()["periods"]
    return ends


@lru_cache(maxsize=64)
def of(message_type: str) -> TypeRules:
    own = _data()["types"].get(message_type, {})
    return TypeRules(
        own.get("one_message", False),
        [SortingKey(**key) for key in own.get("one_kind", ())],
        own.get("complete_series", ()),
        [Sum(**rule) for rule in own.get("sums", ())],
        (own["list"]["tag"], own["list"]["code"]) if "list" in own else None,
    )
