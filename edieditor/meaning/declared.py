"""What `resources/overviews.json` says of each type: its parts, its references and its overview."""

import json
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from edieditor.guides.model import Help
from edieditor.locations import resource
from edieditor.syntax.segment import Segment

LOCATION, CUSTOMER, DATE, REASON = "location", "customer", "date", "reason"
AMOUNT, PAID, ANSWERS, CANCELS = "amount", "paid", "answers", "cancels"
"""The roles by which a fact gets into a list of transactions."""

_SELECTOR = re.compile(r"(\w{3})(?:\+([\w/]+))?(?:@(\d+))?(?:=([\w/]+))?")
_USUAL_PLACES = {"LOC": (2, 1), "NAD": (2, 1)}


class Selector(NamedTuple):
    """`DTM+92/93` has one of these qualifiers. `STS@2` means element 2, and `=Z32` its code."""

    tag: str
    qualifiers: tuple[str, ...] = ()
    element: int | None = None
    codes: tuple[str, ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Selector":
        match = _SELECTOR.fullmatch(text)
        assert match, text
        tag, qualifiers, element, codes = match.groups()
        return cls(tag, _split(qualifiers), int(element) if element else None, _split(codes))

    @property
    def place(self) -> tuple[int, int]:
        """Of the value. Most segments have it right after their qualifier."""
        return (self.element, 1) if self.element else _USUAL_PLACES.get(self.tag, (1, 2))

    def fits(self, segment: Segment) -> bool:
        return (not self.qualifiers or segment.value(1) in self.qualifiers) and (
            not self.codes or segment.value(*self.place) in self.codes
        )


def _split(text: str | None) -> tuple[str, ...]:
    return tuple(text.split("/")) if text else ()


class Wanted(NamedTuple):
    """A line of an overview, or a column of one of its tables."""

    select: Selector
    label: Help
    """Empty if the segment's own name says it best."""
    role: str = ""
    show: str = ""
    """`name` or `address` for a NAD, or `span` to join two dates."""
    anywhere: bool = False
    """Whether it is also sought in the positions."""
    own: bool = False
    """Whether it is not sought in the message's head."""
    before: str = ""
    """It is sought only before the first segment with this tag."""


class Layout(NamedTuple):
    """A table with a row for each segment with the tag `each`, and those that follow it."""

    each: str
    columns: list[Wanted]


class Link(NamedTuple):
    """A reference to a document or a transaction of one of these types."""

    select: Selector
    types: tuple[str, ...]
    only_in: tuple[str, ...] = ()
    """If given, it means this in these use cases only."""


class Declared(NamedTuple):
    transactions: list[Selector]
    """The segments that open one, with its number. Without any, a message is one transaction."""
    positions: str
    """The tag that opens a position."""
    known_by: list[Selector]
    """Further values by which an answer may name a transaction."""
    answers: list[Link]
    """The first that is there counts."""
    follows: list[Link]
    """It delivers what was asked for, as a quote does, and has no answer code."""
    cancels: list[Link]
    outcomes: list[tuple[Selector, bool, bool]]
    """A sign, whether it means acceptance, and whether it counts only beside an answer code."""
    facts: list[Wanted]
    tables: list[Layout]
    totals: list[Wanted]


@cache
def _data() -> dict[str, Any]:
    data: dict[str, Any] = json.loads(resource("overviews.json").read_bytes())
    return data


def _wanted(row: dict[str, Any]) -> Wanted:
    label = _data()["labels"][row["label"]] if "label" in row else {}
    rest = {key: value for key, value in row.items() if key not in ("select", "label")}
    return Wanted(Selector.parse(row["select"]), label, **rest)


@lru_cache(maxsize=64)
def of(message_type: str) -> Declared:
    own = _data()["types"].get(message_type) or _data()["types"]["*"]

    def selectors(key: str) -> list[Selector]:
        return [Selector.parse(text) for text in own.get(key, ())]

    def links(key: str) -> list[Link]:
        return [
            Link(Selector.parse(row["select"]), tuple(row["types"]), tuple(row.get("only_in", ())))
            for row in own.get(key, ())
        ]

    return Declared(
        selectors("transactions"),
        own.get("positions", ""),
        selectors("known_by"),
        links("answers"),
        links("follows"),
        links("cancels"),
        [
            (sign, key.startswith("accepted"), key.endswith("code"))
            for key in ("rejected", "rejected_with_code", "accepted", "accepted_with_code")
            for sign in selectors(key)
        ],
        list(map(_wanted, own["facts"])),
        [Layout(t["each"], list(map(_wanted, t["columns"]))) for t in own.get("tables", ())],
        list(map(_wanted, own.get("totals", ()))),
    )
