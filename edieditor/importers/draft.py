"""What a reader finds in a MIG, before it is checked and built into a guide."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from edieditor.errors import EdiEditorError

Progress = Callable[[float], None]
"""Told the share that is done."""


class Refusal(EdiEditorError):
    """A document cannot be imported. The text completes `NAME was not imported: `."""


@dataclass
class Row:
    """A segment or group, in the structure table or at the head of a segment's page."""

    counter: str
    nr: int | None
    tag: str
    status: str
    max: int
    level: int
    name: str

    @property
    def is_group(self) -> bool:
        return self.nr is None


@dataclass
class Code:
    value: str
    name: str
    remark: str = ""


@dataclass
class ElementRow:
    id: str
    name: str
    status: str
    format: str
    is_component: bool
    codes: list[Code] = field(default_factory=list)
    remark: str = ""

    @property
    def is_composite(self) -> bool:
        return not self.id.isdigit()


@dataclass
class Page:
    row: Row
    groups: list[Row]
    where: str = ""
    elements: list[ElementRow] = field(default_factory=list)
    remark: str = ""
    example_lines: list[str] = field(default_factory=list)
    has_unread_row: bool = False


@dataclass
class Draft:
    cover: str = ""
    """The text before the first table, which says what the document is."""
    structure: list[Row] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)
    """Where, and the text, of each table row that made no sense."""


_COUNTER, _TAG = r"(?P<counter>\d{4,5})", r"(?:(?P<nr>\d{1,5}) (?P<tag>[A-Z]{3})|(?P<group>SG\d+))"
_UN_STATUS, _STATUS = "[MC]", "(?P<status>[MRDOCN])"
_REST = r"(?P<max>\d+) (?P<level>\d{1,2})(?: (?P<name>.*))?"
# The two tables give the same four values in different orders.
_STRUCTURE_ROW = re.compile(rf"{_COUNTER} {_TAG} {_UN_STATUS} {_STATUS} \d+ {_REST}")
_PAGE_ROW = re.compile(rf"{_COUNTER} {_TAG} {_UN_STATUS} \d+ {_STATUS} {_REST}")


def structure_row(text: str) -> Row | None:
    return _row(_STRUCTURE_ROW.fullmatch(" ".join(text.split())))


def page_row(text: str) -> Row | None:
    return _row(_PAGE_ROW.fullmatch(" ".join(text.split())))


def _row(match: re.Match[str] | None) -> Row | None:
    if match is None:
        return None
    nr = int(match["nr"]) if match["nr"] else None
    tag, name = match["tag"] or match["group"], match["name"] or ""
    return Row(
        match["counter"], nr, tag, match["status"], int(match["max"]), int(match["level"]), name
    )


_CONJUNCTION = re.compile(r"(?:und|oder|bzw|sowie|als|noch|bis)\b")


def joined(before: str, line: str) -> str:
    """A wrapped text with its next line. Where the break fell inside a word, this is a guess."""
    before, line = before.rstrip(), " ".join(line.split())
    if not before or not line:
        return before or line
    if before.endswith("-") and before[-2:-1].isalnum() and not _CONJUNCTION.match(line):
        return (before[:-1] if line[0].islower() and before[-2].isalpha() else before) + line
    if (
        re.match(r"-[a-z]", line)
        and before[-1].isalpha()
        and not re.search(r"\b(?:und|oder)$", before)
    ):
        return before + line[1:]  # The hyphen itself did not fit on the line.
    is_after_slash = before.endswith("/") and not before.endswith(" /")
    # A word that is too long for its column is cut without a hyphen, leaving a letter or two.
    is_cut = len(before.split()[-1]) > 20 and re.match(r"(?:[a-z]|ng|en|ung)\b", line)
    return before + ("" if is_after_slash or is_cut else " ") + line


def with_line(text: str, line: str) -> str:
    """Prose with its next printed line. A line that ends a sentence keeps its break."""
    line = " ".join(line.split())
    return (
        f"{text}\n{line}"
        if text.endswith((".", ":")) and line[:1].isupper()
        else joined(text, line)
    )
