"""A use case (Anwendungsfall) of an AHB, joined to the entries of its guide."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Entry, Guide, Provenance, SegmentSpec
from edieditor.syntax.segment import Segment

FORMAT = 1

Tree = Any
"""A condition's key, or a list of `and`, `or`, `xor` or `then` and its operands."""


def file_name(identifier: str) -> str:
    """A use case without a Prüfidentifikator is known by its name, which may hold anything."""
    if re.fullmatch("[0-9]{5}", identifier):
        return f"use-case-{identifier}.json"
    return f"use-case-{hashlib.sha256(identifier.encode()).hexdigest()[:12]}.json"


class Expression(NamedTuple):
    text: str
    parts: tuple[tuple[str, Tree], ...] | None
    """`Muss`, `Soll`, `Kann` or `X`, each with its conditions or None. None if it is malformed."""

    @property
    def is_unconditional(self) -> bool:
        """Whether it demands something whatever the message holds. Hints and formats may follow."""
        keys = re.findall(r"\[(\w+)", self.text)
        is_plain = all(
            key.startswith(("UB", "1P")) or re.fullmatch("[5-9][0-9]{2}", key) for key in keys
        )
        return is_plain and any(word in ("Muss", "X") for word, _tree in self.parts or ())


@dataclass(eq=False, repr=False)
class FieldRule:
    """What a use case says of one field, and of each of its codes."""

    name: str
    expression: Expression | None
    codes: dict[str, Expression]
    continues: bool = False
    """A further line of a text that the AHB lists once. It is allowed but never required."""


@dataclass(eq=False, repr=False)
class EntryRule:
    """What a use case says of one segment or group."""

    expression: Expression
    fields: dict[tuple[int, int], FieldRule] = field(default_factory=dict)
    is_whole: bool = True
    """Whether each of its element rows found its field."""


@dataclass(eq=False, repr=False)
class UseCase:
    """One column of an AHB's table."""

    id: str
    name: str
    direction: str
    provenance: Provenance
    conditions: Mapping[str, str]
    packages: Mapping[str, Expression]
    rules: dict[Entry, EntryRule] = field(default_factory=dict)
    envelope: EntryRule | None = None
    """For UNB, where the AHB lists it."""
    unjoined: list[str] = field(default_factory=list)
    """The rows that have no counterpart in the guide."""
    unjoined_tags: set[str] = field(default_factory=set)
    is_cut: bool = False
    """Whether its table broke off, so that what it does not list may still be allowed."""

    @property
    def is_complete(self) -> bool:
        return not self.unjoined and not self.is_cut

    @property
    def title(self) -> str:
        return self.name if self.id == self.name else f"{self.id} {self.name}"


@lru_cache(maxsize=256)
def naming_segments(guide: Guide) -> tuple[SegmentSpec, ...]:
    """The entries that hold a Prüfidentifikator."""
    return tuple(
        spec
        for spec in guide.by_tag.get("RFF", ())
        for qualifier in (spec.fields[0].codes if spec.fields else ())
        if any(
            directory().has_nature(Nature.USE_CASE, spec, field, Segment(spec.tag, [[qualifier]]))
            for field in spec.fields
        )
    )


@lru_cache(maxsize=256)
def transaction_groups(guide: Guide) -> frozenset[Entry]:
    """The groups that name their own use case. There are none if the message names it."""
    return frozenset(spec.path[0] for spec in naming_segments(guide) if len(spec.unit.path) > 1)
