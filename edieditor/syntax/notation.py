"""The service characters of an interchange, and the patterns that follow from them."""

import re
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakValueDictionary

from pydifact import Characters, Serializer

BREAKS = "\r\n"
PADDING = "\x00\x1a"
INDENT = " \t\xa0"
GAP = BREAKS + PADDING + INDENT
"""What may stand between two segments without being data."""

TYPOGRAPHIC = "’‘‚‛´`′ʼ"
"""What mail programs and word processors turn an apostrophe into."""


def wrappable(word: str) -> str:
    """A pattern for `word` that allows a hard line break after each letter."""
    return "".join(letter + r"[\r\n]*" for letter in word)


@dataclass(eq=False, repr=False)
class Notation:
    """Made by `notation_of` only, so that equal notations are the same object."""

    component: str
    element: str
    decimal: str
    release: str
    """Empty if the UNA says that there is none."""
    terminator: str
    reserved: str

    def __post_init__(self) -> None:
        self.separators = self.component + self.element + self.terminator
        self.gap = "".join(c for c in GAP if c not in self.separators)

    @cached_property
    def serializer(self) -> Serializer:
        signs = self.component, self.element, self.decimal, self.release or NO_RELEASE
        return Serializer(Characters.from_str("".join([*signs, self.reserved, self.terminator])))

    @cached_property
    def piece(self) -> re.Pattern[str]:
        """One segment with the gap after it. Never fails, so it never backtracks."""
        end, release = re.escape(self.terminator), re.escape(self.release)
        plain = f"[^{end}{release}]*"
        body = rf"{plain}(?:{release}[\r\n]*[^\r\n]?{plain})*+" if release else plain
        return re.compile(rf"(?=[\s\S]){body}(?:{end}[{self.gap}]*)?")

    @cached_property
    def tag_after_break(self) -> re.Pattern[str]:
        """Inside a segment this is a lost terminator rather than a wrapped line."""
        return re.compile(rf"[\r\n]+[ \t]*([A-Z]{{3}}){re.escape(self.element)}")

    @cached_property
    def tidy(self) -> re.Pattern[str]:
        """A piece of printable ASCII that is followed by line breaks at most."""
        return re.compile(rf"[ -~{re.escape(self.separators)}]*(?<![{self.gap}])[\r\n]*\Z")


NO_RELEASE = "\ud8ff"
"""Stands in for a missing release character, which pydifact cannot express."""


_IN_USE: WeakValueDictionary[str, Notation] = WeakValueDictionary()


def notation_of(advice: str) -> Notation:
    """The notation that the six characters after `UNA` announce."""
    component, element, decimal, release, reserved, terminator = list(advice)
    release = "" if release in INDENT else release
    notation = Notation(component, element, decimal, release, terminator, reserved)
    return _IN_USE.setdefault(advice, notation)


def is_usable(advice: str) -> bool:
    """Whether the six characters after `UNA` can tell the parts of a segment apart."""
    if len(advice) != 6:
        return False
    needed = advice[:3] + advice[5]
    return (
        len(set(needed + advice[3])) == 5
        and advice[2] in ".,"
        and set(needed).isdisjoint(" \xa0" + PADDING + TYPOGRAPHIC[:4])
    )


DEFAULT = notation_of(":+.? '")
