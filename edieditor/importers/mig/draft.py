"""What a reader finds in a MIG, before it is checked and built into a guide."""

import re
from dataclasses import dataclass, field


@dataclass
class StructureRow:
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
class SegmentPage:
    row: StructureRow
    groups: list[StructureRow]
    where: str = ""
    elements: list[ElementRow] = field(default_factory=list)
    remark: str = ""
    example_lines: list[str] = field(default_factory=list)
    has_unread_row: bool = False


@dataclass
class MigDraft:
    cover: str = ""
    """The text before the first table, which says what the document is."""
    structure: list[StructureRow] = field(default_factory=list)
    pages: list[SegmentPage] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)
    """Where, and the text, of each table row that made no sense."""


_COUNTER, _TAG = r"(?P<counter>\d{4,5})", r"(?:(?P<nr>\d{1,5}) (?P<tag>[A-Z]{3})|(?P<group>SG\d+))"
_UN_STATUS, _STATUS = "[MC]", "(?P<status>[MRDOCN])"
_REST = r"(?P<max>\d+) (?P<level>\d{1,2})(?: (?P<name>.*))?"
# The two tables give the same four values in different orders.
_STRUCTURE_ROW = re.compile(rf"{_COUNTER} {_TAG} {_UN_STATUS} {_STATUS} \d+ {_REST}")
_PAGE_ROW = re.compile(rf"{_COUNTER} {_TAG} {_UN_STATUS} \d+ {_STATUS} {_REST}")


def structure_row(text: str) -> StructureRow | None:
    return _row(_STRUCTURE_ROW.fullmatch(" ".join(text.split())))


def page_row(text: str) -> StructureRow | None:
    return _row(_PAGE_ROW.fullmatch(" ".join(text.split())))


def _row(match: re.Match[str] | None) -> StructureRow | None:
    if match is None:
        return None
    nr = int(match["nr"]) if match["nr"] else None
    tag, name = match["tag"] or match["group"], match["name"] or ""
    return StructureRow(
        match["counter"], nr, tag, match["status"], int(match["max"]), int(match["level"]), name
    )
