"""How a form is declared: a regular expression for its text, and the function that decides it."""

import re
from collections.abc import Callable
from enum import Enum, auto
from functools import cache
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


@cache
def _fixed_words(expression: str) -> list[str]:
    """Those outside all brackets, which every matching text has."""
    rest = re.sub(r"\\.|\[(?:\\.|[^\]\\])*\]|\{[^}]*\}", "*", expression)
    while "(" in rest:
        rest = re.sub(r"\([^()]*\)", "#", rest)
    return [] if "|" in rest else re.findall(r"\w{3,}(?![?*])", rest)


def matching(text: str, *, is_repetition: bool) -> tuple[Form, dict[str, str]] | None:
    for own in FORMS:
        may_be = own.kind is ConditionKind.REPETITION or not is_repetition
        # Compiling all expressions would delay the first opening, so their words are tried first.
        has_words = may_be and all(word in text for word in _fixed_words(own.text))
        if has_words and (match := re.fullmatch(own.text, text)):
            return own, {name: part for name, part in match.groupdict().items() if part}
    return None


PREREQUISITE, DEMAND, TIME, REFERENCE, REPETITION = (
    ConditionKind[name] for name in ("PREREQUISITE", "DEMAND", "TIME", "REFERENCE", "REPETITION")
)
