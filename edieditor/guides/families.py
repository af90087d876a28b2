"""What is known of each family of messages, apart from its guides.

Each file in `resources/families` describes one family. Its keys are the fields of `Family`, and
those that it leaves out come from `default.json`. `docs/families.md` has the recipe.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.guides.model import Help
from edieditor.i18n import _
from edieditor.locations import resource
from edieditor.syntax.segment import Segment

FOLDER = resource("families")

LOCATION, CUSTOMER, DATE, REASON = "location", "customer", "date", "reason"
AMOUNT, PAID, ANSWERS, CANCELS = "amount", "paid", "answers", "cancels"
"""The roles by which a fact gets into a list of transactions."""

_DEFAULT = "default"
_EMPTY: dict[str, Any] = {}
_SELECTOR = re.compile(r"(\w{3})(?:\+([\w/]+))?(?:@(\d+))?(?:=([\w/]+))?")
_USUAL_PLACES = {"LOC": (2, 1), "NAD": (2, 1)}


class Selector(NamedTuple):
    """`DTM+92/93` has one of these qualifiers. `STS@2` means element 2, and `=Z32` its code."""

    tag: str
    qualifiers: Sequence[str] = ()
    element: int | None = None
    codes: Sequence[str] = ()

    @classmethod
    def parse(cls, text: str) -> "Selector":
        if not (match := _SELECTOR.fullmatch(text)):
            raise ValueError(f"{text!r} is no selector")
        tag, qualifiers, element, codes = match.groups()
        return cls(tag, _split(qualifiers), int(element) if element else None, _split(codes))

    @property
    def place(self) -> tuple[int, int]:
        """Where the value stands. Most segments have it right after their qualifier."""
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
    """Given as `de` and `en`. Without them, the segment's name in its guide is shown."""
    role: str = ""
    show: str = ""
    """`name` or `address` for a NAD, or `span` to join two dates."""
    anywhere: bool = False
    """Whether it is also sought in the positions."""
    not_in_head: bool = False
    """Whether the message's head is passed over when the transaction does not have it."""
    before: str = ""
    """It is sought only before the first segment with this tag."""


class Layout(NamedTuple):
    """A table with a row for each segment with the tag `each`, and those that follow it."""

    each: str
    columns: list[Wanted]
    label: Help
    """Given as `de` and `en`. Without them, it is called "Positions"."""


class Link(NamedTuple):
    """A reference to a document or a transaction of one of these types."""

    select: Selector
    types: tuple[str, ...]
    only_in: Sequence[str] = ()
    """If given, the reference has this meaning in these use cases only."""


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


class Taxes(NamedTuple):
    """Where an invoice has its taxes: two groups, and terms that its sums also name."""

    position: str
    total: str
    """The group that sums up one rate."""
    rate: str
    net: str
    tax: str
    reverse_charge: Selector
    """The remark that the recipient owes the tax."""


class Ordering(NamedTuple):
    """The qualifiers of RFF with which the reply names the document, and each position."""

    document: str
    position: str = ""


class Signs(NamedTuple):
    """How to recognise messages that give another family's type in UNH."""

    types: Sequence[str]
    version: str
    """How their version in UNH may begin."""
    agency: str
    """The agency of their document code in BGM."""


class Family(NamedTuple):
    name: str
    noun: Help
    """How a sentence speaks of one, before its number."""
    title: Help = _EMPTY
    """Only for a family whose use cases no guide names."""
    use_case_prefixes: Sequence[str] = ()
    signs: Signs | None = None
    members: Sequence[str] = ()
    """Families that share this file. Each may give other values for its keys."""
    document_codes: Sequence[str] = ()
    """The codes in BGM that tell a member from the others."""

    # The parts of a message, and its references to others

    transactions: Sequence[Selector] = ()
    """The segments that open one, with its number. Without any, a message is one transaction."""
    list_head: Selector | None = None
    """A first transaction that makes all the others one list."""
    positions: str = ""
    """The tag that opens a position."""
    known_by: Sequence[Selector] = ()
    """Further values by which an answer may name a transaction."""
    answers: Sequence[Link] = ()
    """The first that is there counts."""
    follows: Sequence[Link] = ()
    """It delivers what was asked for, as a quote does, and has no answer code."""
    cancels: Sequence[Link] = ()
    accepted: Sequence[Selector] = ()
    rejected: Sequence[Selector] = ()
    accepted_with_code: Sequence[Selector] = ()
    """These and the next count only beside an answer code."""
    rejected_with_code: Sequence[Selector] = ()

    # A location's history

    has_master_data: bool = False
    has_meter_values: bool = False

    # Rules that no table of a guide holds. `docs/rules.md` has their sources.

    one_message: bool = False
    one_kind: Sequence[Selector] = ()
    """All messages of a file have the same code here. If codes are listed, only they count."""
    periods: Mapping[str, str] = _EMPTY
    """For the qualifier of a DTM that begins a period, that of the one that ends it."""
    complete_series: Sequence[str] = ()
    """The use cases whose series has to fill its period."""
    sums: Sequence[Sum] = ()
    """The duration in a `time_share` is also held against the period that follows it."""
    taxes: Taxes | None = None

    # Replies and deadlines

    reply_type: str = ""
    """The usual one. Which use case answers which is in `resources/processes`."""
    urgent: Mapping[str, str] = _EMPTY
    """By sector, `makotest`'s name for an early deadline (CONTRL AHB 1.0, 2.3.1, 2.4.1)."""
    ordering: Ordering | None = None
    """Set for the steps from a request for a quote to an order."""
    is_invoice: bool = False
    """Its number and date are booked, a remittance answers it, and a cancellation negates it."""
    self_billed: Sequence[str] = ()
    """The codes in BGM of an invoice that the party who pays has made out."""
    cancelled_as: Mapping[str, str] = _EMPTY
    """For the code in BGM of an invoice, that of its cancellation."""

    # The overview

    facts: Sequence[Wanted] = ()
    tables: Sequence[Layout] = ()
    totals: Sequence[Wanted] = ()
    head: Sequence[str] = ()
    """Selectors for what counts as the head of a message that is one transaction."""
    technical: Sequence[Selector] = ()
    """Segments outside the positions that say nothing to a clerk. Only the JSON has them."""

    @property
    def transaction_tags(self) -> list[str]:
        return [selector.tag for selector in self.transactions]

    @property
    def outcomes(self) -> list[tuple[Selector, bool, bool]]:
        """Each sign, whether it means acceptance, and whether it needs an answer code."""
        return [
            *((sign, False, False) for sign in self.rejected),
            *((sign, False, True) for sign in self.rejected_with_code),
            *((sign, True, False) for sign in self.accepted),
            *((sign, True, True) for sign in self.accepted_with_code),
        ]


def _each(read: Callable[..., Any]) -> Callable[[list[Any]], list[Any]]:
    return lambda rows: [read(**row) if isinstance(row, dict) else read(row) for row in rows]


def _wanted(select: str, de: str = "", en: str = "", **rest: Any) -> Wanted:
    return Wanted(Selector.parse(select), {"de": de, "en": en}, **rest)


def _layout(each: str, columns: list[Any], de: str = "", en: str = "") -> Layout:
    return Layout(each, _each(_wanted)(columns), {"de": de, "en": en})


def _link(select: str, types: list[str], **rest: Any) -> Link:
    return Link(Selector.parse(select), tuple(types), **rest)


_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("transactions", "known_by", "one_kind", "technical"), _each(Selector.parse)),
    **dict.fromkeys(("accepted", "accepted_with_code"), _each(Selector.parse)),
    **dict.fromkeys(("rejected", "rejected_with_code"), _each(Selector.parse)),
    **dict.fromkeys(("answers", "follows", "cancels"), _each(_link)),
    **dict.fromkeys(("facts", "totals"), _each(_wanted)),
    "tables": _each(_layout),
    "list_head": Selector.parse,
    "sums": _each(Sum),
    "taxes": lambda row: Taxes(**row | {"reverse_charge": Selector.parse(row["reverse_charge"])}),
    "ordering": lambda row: Ordering(**row),
    "signs": lambda row: Signs(**row),
    "members": list,
}


def _read(data: dict[str, Any]) -> dict[str, Any]:
    return {key: _READERS[key](value) if key in _READERS else value for key, value in data.items()}


@cache
def known() -> dict[str, Family]:
    """By name."""
    default = Family(_DEFAULT, **_read(json.loads((FOLDER / f"{_DEFAULT}.json").read_bytes())))
    found = {}
    for path in sorted(FOLDER.glob("*.json")):
        try:
            data = json.loads(path.read_bytes())
            found[path.stem] = family = default._replace(name=path.stem, **_read(data))
            for name, changes in data.get("members", {}).items():
                found[name] = family._replace(name=name, signs=None, members=(), **_read(changes))
        except (ValueError, TypeError, AttributeError) as error:
            text = _("Cannot read {path}: {cause}.")
            raise EdiEditorError(text.format(path=path, cause=error)) from error
    return found


def of(message_type: str) -> Family:
    return known().get(message_type) or known()[_DEFAULT]


def type_of_use_case(use_case: str) -> str:
    """A Prüfidentifikator begins with the number of its family. Empty if that is not known."""
    return next((f.name for f in known().values() if use_case[:2] in f.use_case_prefixes), "")


@cache
def _borrowing() -> list[Family]:
    return [family for family in known().values() if family.signs]


def type_of_message(header: Segment, document: Segment) -> str:
    """The type in UNH, unless the message only borrows it. `document` is its BGM."""
    given = header.value(2, 1)
    for family in _borrowing():
        if not (family.signs and given in family.signs.types):
            continue
        has_version = header.value(2, 5).startswith(family.signs.version)
        if has_version or document.value(1, 3) == family.signs.agency:
            names = [m for m in family.members if document.value(1) in of(m).document_codes]
            names += [m for m in family.members if document.value(2).startswith(m)]
            if names or has_version:
                return names[0] if names else family.name
    return given
