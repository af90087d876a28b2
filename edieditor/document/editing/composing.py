"""Puts new messages into an interchange of their own."""

from collections.abc import Iterable
from datetime import datetime
from random import Random
from typing import NamedTuple

from edieditor.document.editing.blanks import blank_header, blank_message, dated_now, new_reference
from edieditor.guides.model import Guide
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, written

AGENCIES = {"14": "9", "500": "293", "502": "332"}
"""For each qualifier of UNB, the code by which NAD names the same issuer."""


class Party(NamedTuple):
    id: str
    qualifier: str

    @classmethod
    def of(cls, identifier: str, qualifier: str = "") -> "Party":
        """BDEW's numbers begin with 99, and those of the DVGW with 98."""
        usual = {"99": "500", "98": "502"}.get(identifier[:2], "14")
        return cls(identifier, qualifier if qualifier in AGENCIES else usual)

    @property
    def agency(self) -> str:
        return AGENCIES[self.qualifier]


def segment(tag: str, *elements: str | Iterable[object]) -> Segment:
    """None stands for an empty component."""
    parts = (
        [e] if isinstance(e, str) else ["" if c is None else str(c) for c in e] for e in elements
    )
    return Segment(tag, list(parts))


def message(kind: Iterable[str], content: list[Segment], reference: str) -> list[Segment]:
    return [
        segment("UNH", reference, kind),
        *content,
        segment("UNT", str(len(content) + 2), reference),
    ]


def header(
    sender: Party,
    recipient: Party,
    *,
    is_test: bool = False,
    now: datetime | None = None,
    chance: Random | None = None,
) -> Segment:
    made = dated_now(
        segment("UNB", ("UNOC", "3"), sender, recipient, "", new_reference(chance)), now
    )
    return made.with_value(11, None, "1") if is_test else made


def interchange(head: Segment, messages: list[list[Segment]]) -> str:
    trailer = segment("UNZ", str(len(messages)), head.value(5))
    segments = [head, *(part for made in messages for part in made), trailer]
    return "UNA:+.? '\n" + "".join(written(part, DEFAULT) + "\n" for part in segments)


def blank_file(guide: Guide, *, is_test: bool = False) -> str:
    head = blank_header(guide, new_reference()).with_value(11, None, "1" if is_test else "")
    return interchange(head, [blank_message(guide, "1")])
