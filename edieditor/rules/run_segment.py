"""Runs the rules of one segment, and keeps one finding per field.

Only spelling and presence are applied by name here, and the fast path mirrors those two. A new rule
does not belong in this file: it declares its checks in a file of its own under `rules/values`.
"""

from collections.abc import Container
from functools import lru_cache

from edieditor.guides.model import REQUIRED, Element, Field, SegmentSpec
from edieditor.rules import presence, spelling, typography
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fault, Stage
from edieditor.rules.registry import Checks, segment_checks, value_checks
from edieditor.syntax.segment import cut


class _CompiledField:
    """The rules that look at one field. They are found when it first has a value."""

    def __init__(self, spec: SegmentSpec, field: Field) -> None:
        self._spec, self.field = spec, field
        self.right_codes: Container[str] = ()
        """The listed codes, if no rule but that on the list itself can object to them."""
        self._checks: Checks | None = None

    def fault(self, subject: Subject, value: str) -> Fault | None:
        field = self.field
        if self._checks is None:
            self._checks = value_checks(self._spec, field)
            if all(check.stage <= Stage.CODES for _rule, check in self._checks):
                self.right_codes = field.codes
        for rule, check in () if value in self.right_codes else self._checks:
            if problem := check.problem(subject, field, value):
                fix = check.fix and check.fix(subject, field, value)
                code = check.contrl_code(subject, value) if check.contrl_code else ""
                fault = rule.at(field, value, problem, fix, code)
                return fault.because(field.demand) if check.cites_remark else fault
        return None


class _CompiledElement:
    def __init__(self, spec: SegmentSpec, element: Element) -> None:
        self.element, self.is_doubtful = element, element.doubtful or spec.doubtful
        self.fields = [_CompiledField(spec, field) for field in element.fields]
        self._required = [field for field in element.fields if field.status in REQUIRED]
        self._least_values = self._required[-1].place[1] if self._required else 0

    def add_faults(self, subject: Subject, values: list[str], faults: list[Fault]) -> None:
        element = self.element
        if not any(values):
            if element.status in REQUIRED:
                fault = presence.empty_composite(subject, element).because(element.demand)
                is_doubtful = self.is_doubtful or any(field.doubtful for field in element.fields)
                faults.append(fault.softened() if is_doubtful else fault)
            return
        surplus = None
        if len(values) > len(self.fields):
            surplus = presence.surplus_component(subject, element, values)
        elif len(values) < self._least_values:
            values = values + [""] * (self._least_values - len(values))
        for compiled, value in zip(self.fields, values, strict=False):
            if value in compiled.right_codes:
                continue
            field, found = compiled.field, None
            if not value:
                if field.status in REQUIRED and not surplus:
                    found = presence.missing(subject, field).because(field.demand)
            elif field.status == "N" or element.status == "N":
                demand = element.demand or field.demand
                found = presence.unused(subject, field, value).because(demand)
            else:
                found = compiled.fault(subject, value)
            if found:
                faults.append(found.softened() if self.is_doubtful or field.doubtful else found)
                if element.status == "N":
                    return
        if surplus:
            if element.status == "N":
                surplus = surplus._replace(rule=presence.UNUSED_ELEMENT)
            faults.append(surplus.softened() if self.is_doubtful else surplus)


class _CompiledSegment:
    def __init__(self, spec: SegmentSpec) -> None:
        self._spec, self.checks = spec, segment_checks(spec)
        self._elements = [_CompiledElement(spec, element) for element in spec.elements]
        required = [element.position for element in spec.elements if element.status in REQUIRED]
        self._least_elements = max(required, default=0)
        self.fields = {f.field.place: f for element in self._elements for f in element.fields}

    def value_faults(self, subject: Subject) -> list[Fault]:
        elements, faults = subject.segment.elements, list[Fault]()
        if len(elements) < self._least_elements:
            elements = elements + [[]] * (self._least_elements - len(elements))
        for compiled, values in zip(self._elements, elements, strict=False):
            compiled.add_faults(subject, values, faults)
        if len(elements) > len(self._elements) and (surplus := presence.surplus_element(subject)):
            # After a separator too many, a value is not missing but has slid to the right.
            faults = [fault for fault in faults if fault.rule is not presence.MISSING_ELEMENT]
            faults.append(surplus.softened() if self._spec.doubtful else surplus)
        return faults

    def open_faults(self, subject: Subject) -> list[Fault]:
        """Without a guide, only the values that are there can be checked."""
        faults = []
        for e, values in enumerate(subject.segment.elements[:100], 1):
            for c, value in enumerate(values[:100], 1):
                known = self.fields.get((e, c))
                compiled = known or _unknown_field(self._spec, e, c if len(values) > 1 else None)
                if value and (fault := compiled.fault(subject, value)):
                    faults.append(fault if known else fault._replace(data_element=None))
        return faults


_compiled = lru_cache(maxsize=8192)(_CompiledSegment)


@lru_cache(maxsize=1024)
def _unknown_field(spec: SegmentSpec, element: int, component: int | None) -> _CompiledField:
    return _CompiledField(spec, Field("", "", "C", element, component))


def field_fault(subject: Subject, element: int, component: int) -> Fault | None:
    """Of one value that the segment's entry has a field for."""
    value = subject.segment.value(element, component)
    return _compiled(subject.spec).fields[element, component].fault(subject, value)


def segment_faults(subject: Subject, piece: str) -> list[Fault]:
    spec, segment, notation = subject.spec, subject.segment, subject.surroundings.notation
    compiled = _compiled(spec)
    if spelling.well_spelled(notation).fullmatch(piece) and not (spec.is_open or compiled.checks):
        return compiled.value_faults(subject)
    spelled = cut(piece, notation)
    if fatal := typography.check(piece, notation) or spelling.unreadable(segment.tag, spelled):
        return [fatal]
    faults = compiled.open_faults(subject) if spec.is_open else compiled.value_faults(subject)
    if spec.is_open or (faults and any(fault.severity == ERROR for fault in faults)):
        lost = spelling.lost_terminator(spelled, notation)
        if lost and (len(segment.elements) > len(spec.elements) or any(f.element for f in faults)):
            return [lost]
    if compiled.checks:
        taken = {(fault.element, fault.component) for fault in faults}
        for check in compiled.checks:
            faults += [f for f in check.faults(subject) if (f.element, f.component) not in taken]
    for fault in spelling.check(subject, spelled):
        is_faulty = any(other.element == fault.element for other in faults)
        if not (is_faulty and fault.rule is spelling.TRAILING_SEPARATOR):
            faults.append(fault)
    return faults
