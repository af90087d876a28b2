"""What holds for a segment in any guide: element positions, names, and what each field is."""

import json
from collections.abc import Mapping
from enum import StrEnum
from functools import cache, lru_cache
from typing import Any, NamedTuple

from edieditor.guides.model import Element, Field, Format, SegmentSpec
from edieditor.locations import resource
from edieditor.syntax.segment import Segment

Meanings = Mapping[str, Mapping[str, str]]
"""Codes with their names, by tag and data element, as in `DTM 2005`."""


class Nature(StrEnum):
    """What a field is for. A field can have several natures, or none."""

    QUALIFIER = "qualifier"
    """It says what the rest of its segment means."""
    KEEPS_ORDER = "keeps-order"
    """A qualifier of groups whose order matters, as that of meter values does."""
    TECHNICAL = "technical"
    """It says how to read another value, and nothing of its own."""
    UNIT = "unit"
    HEADLINE = "headline"
    """What a reader wants to know of a service segment."""
    SHOWN_WITH_NAME = "shown-with-name"
    """A code that clerks know by its number, so that it is shown beside its name."""
    PARTY = "party"
    OWN_REFERENCE = "own-reference"
    """A number that the sender gives to the file or to a part of it."""
    REFERENCE = "reference"
    USE_CASE = "use-case"
    AMOUNT = "amount"
    COUNTER = "counter"
    PERSONAL = "personal"
    """It can tell who a customer is."""
    CODE = "code"
    """It holds a short code, even in a segment of personal data."""
    MARKET_PARTNER = "market-partner"
    """It names the sender or the recipient, which are companies."""
    FREE_SERVICE_TEXT = "free-service-text"
    """A field of the envelope whose content the sender chooses freely."""
    MESSAGE_DATE = "message-date"
    PERIOD_START = "period-start"
    FUTURE_DATE = "future-date"
    """A date that usually lies after the message is sent."""


class KindRule(NamedTuple):
    """A field is of `kind` if `qualifier` holds one of `codes`, or always if there is none."""

    kind: str
    qualifier: Field | None
    codes: tuple[str, ...]
    unless: tuple[Field, tuple[str, ...]] | None = None
    """Codes in another field that rule it out, such as DVGW's qualifiers for a balancing group."""


_Bearer = tuple[Field, list[str] | None]
"""A field that has some nature, and the qualifiers with which it has it. None for any."""


class Directory:
    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data
        self._segments: dict[str, SegmentSpec] = {}
        self._kinds: dict[tuple[str, str], list[dict[str, Any]]] = {}
        for row in data["kinds"]:
            self._kinds.setdefault((row["tag"], row["element"]), []).append(row)
        self._natures: dict[Nature, list[dict[str, Any]]] = {
            nature: data["natures"][nature.value] for nature in Nature
        }
        self.kind_rules = lru_cache(maxsize=8192)(self._kind_rules)
        self._with_nature = lru_cache(maxsize=8192)(self._fields_with_nature)
        self.lists = {name: frozenset(codes) for name, codes in data["lists"].items()}

    @property
    def tags(self) -> list[str]:
        return list(self._data["segments"])

    def segment(self, tag: str) -> SegmentSpec:
        """The segment as the UN defines it. An unknown tag gives one without elements."""
        known = self._data["segments"].get(tag)
        if known is None:
            return _UNKNOWN
        if tag not in self._segments:
            elements = self.elements(tag, {})
            self._segments[tag] = SegmentSpec(tag, known["name"], elements=elements, is_open=True)
        return self._segments[tag]

    def element_ids(self, tag: str) -> list[str]:
        return list(self._data["segments"].get(tag, {}).get("elements", ()))

    def elements(self, tag: str, meanings: Meanings) -> tuple[Element, ...]:
        """With the meanings that a message type adds to the common ones."""
        elements = []
        for position, identifier in enumerate(self.element_ids(tag), 1):
            composite = self._data["composites"].get(identifier)
            parts = enumerate(composite["components"], 1) if composite else [(None, identifier)]
            fields = []
            for component, number in parts:
                known, key = self._data["elements"][number], f"{tag} {number}"
                suggestions = {**self.suggestions(tag, number), **meanings.get(key, {})}
                form = Format.parse(known["format"])
                fields.append(
                    Field(number, known["name"], "C", position, component, form, {}, suggestions)
                )
            name = composite["name"] if composite else fields[0].name
            elements.append(Element(identifier, name, "C", tuple(fields)))
        return tuple(elements)

    def label(self, spec: SegmentSpec, field: Field) -> str:
        """A short name for a form. Repeats within a composite are numbered."""
        repeats = [f for f in spec.elements[field.element - 1].fields if f.id == field.id]
        number = [f.place for f in repeats].index(field.place)
        short = field.label or self._data["elements"].get(field.id, {}).get("label", field.name)
        if isinstance(short, list):
            return str(short[min(number, len(short) - 1)])
        return f"{short} {number + 1}" if number else str(short)

    def suggestions(self, tag: str, identifier: str) -> Mapping[str, str]:
        """Values of a data element that mean the same in every message type."""
        known: Meanings = self._data["meanings"]
        return known.get(f"{tag} {identifier}") or known.get(identifier, {})

    def common_meaning(self, tag: str, field: Field, value: str) -> str:
        """Of a value in a field without a code list, such as a unit."""
        return self.suggestions(tag, field.id).get(value, "")

    def _kind_rules(self, spec: SegmentSpec, field: Field) -> list[KindRule]:
        if field.kind:
            return [KindRule(field.kind, None, ())]
        rules = []
        for row in self._kinds.get((spec.tag, field.id), ()):
            when = row.get("when")
            qualifier = spec.find(when["element"], field) if when else None
            if qualifier or not when:
                other = spec.find(row["unless"]["element"], field) if "unless" in row else None
                unless = (other, tuple(row["unless"]["is"])) if other else None
                codes = tuple(when["is"]) if when else ()
                rules.append(KindRule(row["kind"], qualifier, codes, unless))
        return rules

    def possible_kinds(self, spec: SegmentSpec, field: Field) -> set[str]:
        """What the field can hold, given the qualifiers that its guide allows."""
        return {
            kind
            for kind, qualifier, codes, _unless in self.kind_rules(spec, field)
            if qualifier is None or _may_hold(spec, qualifier, codes)
        }

    def _fields_with_nature(self, nature: Nature, spec: SegmentSpec) -> list[_Bearer]:
        rows = [row for row in self._natures[nature] if spec.tag in row.get("tags", [spec.tag])]
        return [
            (field, row.get("qualifiers"))
            for field in spec.fields
            for row in rows
            if field.id in row.get("elements", [field.id])
        ]

    def possible_bearers(self, nature: Nature, spec: SegmentSpec) -> list[Field]:
        """The fields that have this nature, at least with some qualifier."""
        return [field for field, _qualifiers in self._with_nature(nature, spec)]

    def field_with(self, nature: Nature, spec: SegmentSpec, segment: Segment) -> Field | None:
        """The first one that has this nature."""
        for field, qualifiers in self._with_nature(nature, spec):
            if qualifiers is None or segment.value(1) in qualifiers:
                return field
        return None

    def has_nature(self, nature: Nature, spec: SegmentSpec, field: Field, segment: Segment) -> bool:
        for row in self._natures[nature]:
            is_tag = spec.tag in row.get("tags", [spec.tag])
            is_meant = is_tag and field.id in row.get("elements", [field.id])
            if is_meant and ("qualifiers" not in row or segment.value(1) in row["qualifiers"]):
                return True
        return False

    def sample(self, field: Field) -> str:
        """A made-up value for a new message, if the data element has a typical one."""
        return str(self._data["elements"].get(field.id, {}).get("sample", ""))

    def kind(self, spec: SegmentSpec, field: Field, segment: Segment) -> str:
        """What the field holds in this segment. A date's kind is `date:` and its format code."""
        for kind, qualifier, codes, unless in self.kind_rules(spec, field):
            if unless and segment.value(*unless[0].place) in unless[1]:
                continue
            if kind == "date":
                code = spec.find("2379", field)
                return "date:" + (segment.value(*code.place) if code else "")
            if qualifier is None or segment.value(*qualifier.place) in codes:
                return kind
        return ""


def _may_hold(spec: SegmentSpec, field: Field, codes: tuple[str, ...]) -> bool:
    return (
        spec.is_open or not field.codes or "" in codes or not field.codes.keys().isdisjoint(codes)
    )


_UNKNOWN = SegmentSpec("", "", is_open=True)


@cache
def directory() -> Directory:
    return Directory(json.loads(resource("directory.json").read_bytes()))
