"""Runs the rules of one segment, and keeps one finding per field.

Only spelling and presence are applied by name here, and the fast path mirrors those two. A new rule
does not belong in this file: it declares its checks in a file of its own under `rules/values`.
"""

from collections.abc import Iterator
from functools import lru_cache

from edieditor.guides.model import REQUIRED, Element, Field
from edieditor.rules import presence, spelling, typography
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.registry import segment_checks, value_checks
from edieditor.syntax.segment import cut


def segment_faults(subject: Subject, piece: str) -> list[Fault]:
    notation = subject.surroundings.notation
    spelled = cut(piece, notation)
    fatal = typography.check(piece, notation) or spelling.unreadable(subject.segment.tag, spelled)
    if fatal:
        return [fatal]
    faults = list(_value_faults(subject))
    lost = spelling.lost_terminator(spelled, notation)
    if lost and (subject.spec.is_open or any(fault.severity == ERROR for fault in faults)):
        surplus = len(subject.segment.elements) > len(subject.spec.elements)
        if surplus or any(fault.element for fault in faults):
            return [lost]
    if checks := segment_checks(subject.spec):
        taken = {(fault.element, fault.component) for fault in faults}
        for check in checks:
            faults += [f for f in check.faults(subject) if (f.element, f.component) not in taken]
    if misspelt := list(spelling.check(subject, spelled)):
        faulty = {fault.element for fault in faults}
        faults += [
            fault
            for fault in misspelt
            if fault.rule is not spelling.TRAILING_SEPARATOR or fault.element not in faulty
        ]
    return faults


def _value_faults(subject: Subject) -> Iterator[Fault]:
    spec, elements = subject.spec, subject.segment.elements
    if spec.is_open:
        yield from _open_faults(subject)
        return
    surplus = list(presence.surplus_elements(subject))
    for at, element in enumerate(spec.elements):
        values = elements[at] if at < len(elements) else []
        for fault in _element_faults(subject, element, values):
            # After a separator too many, a value is not missing but has slid to the right.
            if not (surplus and fault.rule is presence.MISSING_ELEMENT):
                yield fault
    for fault in surplus:
        yield fault.softened() if spec.doubtful else fault


def _element_faults(subject: Subject, element: Element, values: list[str]) -> Iterator[Fault]:
    is_doubtful = element.doubtful or subject.spec.doubtful
    if not any(values):
        if element.status in REQUIRED:
            fault = presence.empty_composite(subject, element).because(element.demand)
            is_doubtful = is_doubtful or any(field.doubtful for field in element.fields)
            yield fault.softened() if is_doubtful else fault
        return
    surplus = presence.surplus_component(subject, element, values)
    for at, field in enumerate(element.fields):
        value = values[at] if at < len(values) else ""
        found: Fault | None = None
        if value and "N" in (element.status, field.status):
            found = presence.unused(subject, field, value).because(element.demand or field.demand)
        elif value:
            found = _field_fault(subject, field, value)
        elif field.status in REQUIRED and not surplus:
            found = presence.missing(subject, field).because(field.demand)
        if found:
            yield found.softened() if is_doubtful or field.doubtful else found
            if element.status == "N":
                return
    if surplus and element.status == "N":
        surplus = surplus._replace(rule=presence.UNUSED_ELEMENT)
    if surplus:
        yield surplus.softened() if is_doubtful else surplus


def _open_faults(subject: Subject) -> Iterator[Fault]:
    for e, values in enumerate(subject.segment.elements[:100], 1):
        for c, value in enumerate(values[:100], 1):
            if value:
                known = subject.spec.field_at(e, c)
                field = known or _unknown_field(e, c if len(values) > 1 else None)
                if fault := _field_fault(subject, field, value):
                    yield fault if known else fault._replace(data_element=None)


@lru_cache(maxsize=1024)
def _unknown_field(element: int, component: int | None) -> Field:
    return Field("", "", "C", element, component)


def _field_fault(subject: Subject, field: Field, value: str) -> Fault | None:
    for rule, check in value_checks(subject.spec, field):
        if problem := check.problem(subject, field, value):
            fix = check.fix and check.fix(subject, field, value)
            code = check.contrl_code(subject, value) if check.contrl_code else ""
            fault = rule.at(field, value, problem, fix, code)
            return fault.because(field.demand) if check.cites_remark else fault
    return None
