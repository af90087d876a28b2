"""A guide in memory: a tree of segment groups and segments, with their elements."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from edieditor.i18n import language

Help = Mapping[str, str]
"""A text by language."""

BUILT_IN, IMPORTED, SHARED = "built-in", "imported", "shared"
REQUIRED = frozenset("MR")
STATUSES = frozenset("MRDOCN")
_FORMAT = re.compile(r"(an|a|n)(\.\.)?([1-9][0-9]{0,5})")


def in_language(text: Help) -> str:
    return text.get(language()) or text.get("de", "")


def letters(text: str) -> str:
    """Only its letters and digits, in lower case, for comparing names."""
    return "".join(filter(str.isalnum, text)).casefold()


class Format(NamedTuple):
    characters: str
    """`a` letters, `n` a number, `an` anything."""
    length: int
    is_fixed: bool

    @staticmethod
    @lru_cache(maxsize=256)
    def parse(text: str) -> "Format | None":
        match = _FORMAT.fullmatch(text)
        return Format(match[1], int(match[3]), not match[2]) if match else None

    def __str__(self) -> str:
        return f"{self.characters}{'' if self.is_fixed else '..'}{self.length}"


class Demand(NamedTuple):
    """Why something is stricter in this message than the guide's tables say."""

    reason: str
    severity: str


@dataclass(eq=False)
class Field:
    """A simple element, or a component of a composite."""

    id: str
    name: str
    status: str
    element: int
    component: int | None
    format: Format | None = None
    codes: Mapping[str, str] = field(default_factory=dict)
    suggestions: Mapping[str, str] = field(default_factory=dict)
    """Common values with their meanings, to choose from. Other values are allowed too."""
    label: str = ""
    help: Help = field(default_factory=dict)
    kind: str = ""
    """What the value is, where the directory's table of kinds does not say it."""
    rule: str = ""
    """`sequence` or `unique`: a rule that compares the value with its predecessors."""
    default: str = ""
    doubtful: bool = False
    demand: Demand | None = None

    def __post_init__(self) -> None:
        self.place = self.element, self.component or 1


@dataclass(eq=False)
class Element:
    """A composite, or the wrapper around the one field of a simple element."""

    id: str
    name: str
    status: str
    fields: tuple[Field, ...]
    doubtful: bool = False
    demand: Demand | None = None

    @property
    def is_composite(self) -> bool:
        return self.fields[0].component is not None

    @property
    def position(self) -> int:
        return self.fields[0].element


@dataclass(eq=False, repr=False)
class Entry:
    """What groups and segments have in common: a row of the structure table."""

    tag: str
    name: str
    status: str = "C"
    max: int = 1
    level: int | None = None
    counter: str = ""
    """The Zähler. Neighbours that share it may come in any order."""
    help: Help = field(default_factory=dict)
    doubtful: bool = False

    def __post_init__(self) -> None:
        self.first: SegmentSpec
        """The segment itself, or the one that opens the group."""
        self.parent: GroupSpec | None = None
        self.path: tuple[Entry, ...] = ()
        """The entries from a child of the message down to this one."""
        self.order = 0
        self.slot = 0
        """The order among the siblings, equal for those that share a Zähler."""

    def __repr__(self) -> str:
        return f"<{self.tag} {self.name}>"

    @property
    def is_trigger(self) -> bool:
        """Whether this is the segment that opens a group."""
        return self.order == 0 and len(self.path) > 1

    @property
    def unit(self) -> "Entry":
        """What is counted when this occurs: the group, for the segment that opens one."""
        return self.path[-2] if self.is_trigger else self


@dataclass(eq=False, repr=False)
class SegmentSpec(Entry):
    """A segment as a guide describes it at one place."""

    nr: int | None = None
    id: str = ""
    """How conditions refer to this segment: its Nr, unless the guide has none."""
    elements: tuple[Element, ...] = ()
    examples: tuple[str, ...] = ()
    is_open: bool = False
    """Known from the UN directory only, so that its statuses, codes and lengths are not checked."""
    index: int = -1
    """The position in `Guide.segments`."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.first = self

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return tuple(f for element in self.elements for f in element.fields)

    @cached_property
    def coded_fields(self) -> list[Field]:
        """Those that are used and have a list of codes."""
        return [f for f in self.fields if f.codes and f.status != "N"]

    @cached_property
    def looks_back(self) -> bool:
        """Whether a rule compares one of its values with those of the segments before."""
        return any(field.rule for field in self.fields)

    @cached_property
    def _places(self) -> dict[tuple[int, int], Field]:
        return {f.place: f for f in self.fields}

    @cached_property
    def _firsts(self) -> dict[str, Field]:
        return {f.id: f for f in reversed(self.fields)}

    def field_at(self, element: int, component: int | None) -> Field | None:
        return self._places.get((element, component or 1))

    def find(self, identifier: str, near: Field | None = None) -> Field | None:
        """The first field with this data element number, within `near`'s composite if any."""
        if near:
            for neighbour in self.elements[near.element - 1].fields:
                if neighbour.id == identifier:
                    return neighbour
        return self._firsts.get(identifier)

    def binding_format(self, candidate: Field) -> Format | None:
        """None if only the UN directory gives the format, since a guide may give another."""
        return None if self.is_open else candidate.format

    def is_required(self, candidate: Field) -> bool:
        """Whether the field is needed whatever else the segment holds."""
        return {candidate.status, self.elements[candidate.element - 1].status} <= REQUIRED


@dataclass(eq=False, repr=False)
class GroupSpec(Entry):
    """A segment group, or the message as a whole."""

    children: tuple[Entry, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        self.first = self.children[0].first

    @cached_property
    def required_children(self) -> list[Entry]:
        return [child for child in self.children if child.status in REQUIRED]

    def walk(self) -> Iterator[Entry]:
        for child in self.children:
            yield child
            if isinstance(child, GroupSpec):
                yield from child.walk()


class RemarkTarget(NamedTuple):
    """A segment (with the group that it opens), or one element of it, and perhaps some codes."""

    segment: str
    element: str = ""
    codes: tuple[str, ...] = ()


class RemarkRule(NamedTuple):
    """A rule from a guide's remarks: if all of `when` hold, more is required or forbidden."""

    when: tuple[RemarkTarget, ...]
    require: tuple[RemarkTarget, ...] = ()
    forbid: tuple[RemarkTarget, ...] = ()
    severity: str = "error"


class Provenance(NamedTuple):
    """Which of BDEW's documents some rules are from, and how they came here."""

    kind: str
    """MIG or AHB."""
    name: str
    version: str
    edition: str
    source: str
    extraction: str = ""
    """The package that has extracted it, with its version, unless BDEW's own file was read."""


@dataclass(eq=False, repr=False)
class Guide:
    """The MIG of one version of a message type."""

    type: str
    version: str
    name: str
    root: GroupSpec
    directory: str = ""
    edition: str = ""
    conditions: tuple[RemarkRule, ...] = ()
    envelope: tuple[Element, ...] = ()
    """Elements of UNB that this guide defines differently."""
    use_case_field: RemarkTarget | None = None
    is_outline: bool = False
    provenance: Provenance | None = None

    def __post_init__(self) -> None:
        _link(self.root)
        self.segments = [e for e in self.root.walk() if isinstance(e, SegmentSpec)]
        self.by_tag: dict[str, list[SegmentSpec]] = {}
        for index, segment in enumerate(self.segments):
            segment.index = index
            self.by_tag.setdefault(segment.tag, []).append(segment)
        self.by_id = {segment.id: segment for segment in self.segments if segment.id}

    def __repr__(self) -> str:
        return f"<Guide {self.title}>"

    @property
    def title(self) -> str:
        return f"{self.type} {self.version}".strip()


def _link(group: GroupSpec) -> None:
    previous: Entry | None = None
    for order, child in enumerate(group.children):
        child.parent, child.order, child.path = group, order, (*group.path, child)
        if previous is not None:
            shares = child.counter == previous.counter and child.tag == previous.tag
            child.slot = previous.slot + (0 if shares and previous.order else 1)
        if isinstance(child, GroupSpec):
            _link(child)
        previous = child
