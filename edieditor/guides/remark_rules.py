"""A guide as it applies to one message, once the conditions from its remarks are decided."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from edieditor.guides.model import (
    REQUIRED,
    Demand,
    Element,
    Entry,
    Field,
    GroupSpec,
    Guide,
    RemarkTarget,
    SegmentSpec,
)
from edieditor.guides.service import interchange_header

Facts = tuple[tuple[int, tuple[str, ...]], ...]
"""The conditions that hold, by their position in the guide, with the codes that were found."""


def field_of(guide: Guide, target: RemarkTarget) -> tuple[SegmentSpec, Field | None]:
    spec = interchange_header(guide) if target.segment == "UNB" else guide.by_id[target.segment]
    return spec, spec.find(target.element)


def facts(guide: Guide, value_of: Callable[[RemarkTarget], str]) -> Facts:
    found = [tuple(map(value_of, condition.when)) for condition in guide.conditions]
    return tuple(
        (at, values)
        for at, (condition, values) in enumerate(zip(guide.conditions, found, strict=True))
        if all(value in t.codes for t, value in zip(condition.when, values, strict=True))
    )


class Demands:
    """The statuses and codes in force. Without facts they are those of the guide."""

    def __init__(self, guide: Guide | None = None, holding: Facts = ()) -> None:
        self._statuses: dict[Entry, tuple[str, Demand]] = {}
        self._specs: dict[SegmentSpec, SegmentSpec] = {}
        self.required_and_unused = lru_cache(maxsize=4096)(self._required_and_unused)
        for at, values in holding:
            assert guide is not None
            condition = guide.conditions[at]
            reasons = (_reason(guide, *pair) for pair in zip(condition.when, values, strict=True))
            demand = Demand(", ".join(reasons), condition.severity)
            for status, targets in (("R", condition.require), ("N", condition.forbid)):
                for target in targets:
                    self._demand(guide.by_id[target.segment], target, status, demand)

    def status(self, entry: Entry) -> tuple[str, Demand | None]:
        return self._statuses.get(entry) or (entry.status, None)

    def _required_and_unused(self, group: GroupSpec) -> tuple[dict[Entry, str], set[Entry]]:
        """Of a group's children. The first is always required."""
        statuses = {child: self.status(child)[0] for child in group.children}
        required = {
            c: status for c, status in statuses.items() if status in REQUIRED or not c.order
        }
        return required, {child for child, status in statuses.items() if status == "N"}

    def spec(self, spec: SegmentSpec) -> SegmentSpec:
        """The segment with its stricter elements. Only its elements may be relied on."""
        return self._specs.get(spec, spec)

    def _demand(self, spec: SegmentSpec, target: RemarkTarget, status: str, demand: Demand) -> None:
        if not target.element:
            self._statuses[spec.unit] = status, demand
            return
        current = self.spec(spec)
        elements = tuple(_stricter(e, target, status, demand) for e in current.elements)
        self._specs[spec] = replace(current, elements=elements)


NO_DEMANDS = Demands()
demands = lru_cache(maxsize=256)(Demands)


def _reason(guide: Guide, target: RemarkTarget, value: str) -> str:
    spec, field = field_of(guide, target)
    name = field.codes.get(value, "") if field else ""
    return f"{spec.tag} {value} ({name})" if name else f"{spec.tag} {value}"


def _stricter(element: Element, target: RemarkTarget, status: str, demand: Demand) -> Element:
    fields = tuple(
        replace(
            field,
            status=status,
            codes={c: n for c, n in field.codes.items() if c in target.codes or not target.codes},
            demand=demand,
        )
        if field.id == target.element
        else field
        for field in element.fields
    )
    if element.id == target.element:
        return replace(element, status=status, fields=fields, demand=demand)
    return replace(element, fields=fields)
