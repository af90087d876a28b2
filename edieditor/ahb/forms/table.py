"""How a form is declared: a regular expression for its text, and the function that decides it."""

import pkgutil
import re
from collections.abc import Callable
from enum import Enum, StrEnum, auto
from functools import cache, lru_cache
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from edieditor.ahb import forms

Decider = TypeVar("Decider", bound=Callable[..., Any])

SEGMENT = r"(?:SG\d+ )?[A-Z]{3}(?:\+[\w+/]+)?"
PATH = rf"{SEGMENT}(?: {SEGMENT})*"
SAME_PERIOD = r"(?:identischer|derselben|gleicher) Zeitraum-ID"


class ConditionKind(StrEnum):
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


class Reach(Enum):
    """What the outcome of a condition depends on. The short cuts rely on it."""

    NUMBER_SHAPE = auto()
    """The sign of the field's number, and which of its digits are 0."""
    SEGMENT = auto()
    """The values of the segment that it stands at."""
    TIME_ORDER = auto()
    """Whether the segment's time lies before or after one that holds for the whole message."""
    STRUCTURE = auto()
    """For a count: which segments there are, and not their values."""
    MESSAGE = auto()
    """Anything. This is the reach of a condition that declares none."""


class Form(NamedTuple):
    kind: ConditionKind
    text: str
    decide: Callable[..., Any]
    """Gets a `Lookup`, and the named groups of `text` that have matched."""
    reach: Reach


_FORMS: list[Form] = []


def form(
    kind: ConditionKind, *texts: str, reach: Reach = Reach.MESSAGE
) -> Callable[[Decider], Decider]:
    def declare(decide: Decider) -> Decider:
        _FORMS.extend(Form(kind, text, decide, reach) for text in texts)
        return decide

    return declare


@cache
def all_forms() -> list[Form]:
    """Those of every module in this package, in the order of the modules' names."""
    for module in pkgutil.iter_modules(forms.__path__, f"{forms.__name__}."):
        import_module(module.name)
    return sorted(_FORMS, key=lambda form: form.decide.__module__)


@lru_cache(maxsize=4096)
def _fixed_words(expression: str) -> list[str]:
    """Those outside all brackets, which every matching text has."""
    rest = re.sub(r"\\.|\[(?:\\.|[^\]\\])*\]|\{[^}]*\}", "*", expression)
    while "(" in rest:
        rest = re.sub(r"\([^()]*\)", "#", rest)
    return [] if "|" in rest else re.findall(r"\w{3,}(?![?*])", rest)


def matching(text: str, *, is_repetition: bool) -> tuple[Form, dict[str, str]] | None:
    for candidate in all_forms():
        may_be = candidate.kind is ConditionKind.REPETITION or not is_repetition
        # Compiling all expressions would delay the first opening, so their words are tried first.
        has_words = may_be and all(word in text for word in _fixed_words(candidate.text))
        if has_words and (match := re.fullmatch(candidate.text, text)):
            return candidate, {name: part for name, part in match.groupdict().items() if part}
    return None


PREREQUISITE, DEMAND, TIME, REFERENCE, REPETITION = (
    ConditionKind[name] for name in ("PREREQUISITE", "DEMAND", "TIME", "REFERENCE", "REPETITION")
)
