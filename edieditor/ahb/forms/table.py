"""How a form is declared: a regular expression for its text, and the function that decides it."""

import re
from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar

Decider = TypeVar("Decider", bound=Callable[..., Any])

SEGMENT = r"(?:SG\d+ )?[A-Z]{3}(?:\+[\w+/]+)?"
PATH = rf"{SEGMENT}(?: {SEGMENT})*"
SAME_PERIOD = r"(?:identischer|derselben|gleicher) Zeitraum-ID"


class ConditionKind(Enum):
    HINT = auto()
    PREREQUISITE = auto()
    PACKAGE = auto()
    FORMAT = auto()
    DEMAND = auto()
    """Numbered as a prerequisite, but a demand on the value: "only the code A01"."""
    TIME = auto()
    """Likewise, on a point in time."""
    REFERENCE = auto()
    """Likewise, that the value names another part of the transaction."""
    REPETITION = auto()


class Form(NamedTuple):
    kind: ConditionKind
    text: str
    decide: Callable[..., Any]
    """Gets a `Lookup`, and the named groups of `text` that have matched."""


FORMS: list[Form] = []


def form(kind: ConditionKind, *texts: str) -> Callable[[Decider], Decider]:
    def declare(decide: Decider) -> Decider:
        FORMS.extend(Form(kind, text, decide) for text in texts)
        return decide

    return declare


def matching(text: str, *, is_repetition: bool) -> tuple[Form, dict[str, str]] | None:
    for own in FORMS:
        # Compiling all expressions would delay the first opening, so a few letters are tried first.
        opening = re.match(r"[\w ]*(?![?*{])", own.text)
        if opening and not text.startswith(opening[0]):
            continue
        may_be = own.kind is ConditionKind.REPETITION or not is_repetition
        if may_be and (match := re.fullmatch(own.text, text)):
            return own, {name: part for name, part in match.groupdict().items() if part}
    return None


PREREQUISITE, DEMAND, TIME, REFERENCE, REPETITION = (
    ConditionKind[name] for name in ("PREREQUISITE", "DEMAND", "TIME", "REFERENCE", "REPETITION")
)
