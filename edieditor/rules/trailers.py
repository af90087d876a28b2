"""The count and the reference in UNT, UNE and UNZ."""

from collections.abc import Iterator
from dataclasses import dataclass

from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fault, Rule, set_to
from edieditor.rules.values.sequences import whole_number
from edieditor.syntax.source import Source

WRONG_COUNT = Rule(
    "wrong-count",
    ERROR,
    N_("UNT counts the segments from UNH to UNT, and UNZ the messages of the interchange."),
    contrl_code="29",
)
WRONG_REFERENCE = Rule(
    "wrong-reference",
    ERROR,
    N_("UNT repeats the reference of its UNH, and UNZ that of its UNB."),
    contrl_code="28",
)

COUNT, REFERENCE = 1, 2
_REFERENCE_IN_HEADER = {"UNH": 1, "UNB": 5, "UNG": 5}


@dataclass(frozen=True, slots=True)
class Expectation:
    """What a trailer should say. Nothing is expected of one whose header is missing."""

    count: int | None
    reference: str | None
    header_tag: str


def expectation(source: Source, header: int | None, count: int) -> Expectation:
    if header is None:
        return Expectation(None, None, "")
    segment = source.segment(header)
    return Expectation(count, segment.value(_REFERENCE_IN_HEADER[segment.tag]), segment.tag)


def with_trailer_faults(faults: list[Fault], subject: Subject, due: Expectation) -> list[Fault]:
    """The segment's other faults, with those of count and reference taking their fields."""
    if any(fault.element is None and fault.severity == ERROR for fault in faults):
        return faults
    of_trailer = list(_check(subject, due))
    taken = {fault.element for fault in of_trailer}
    kept = [f for f in faults if f.element not in taken or f.severity != ERROR or f.component]
    if due.reference is not None and subject.segment.value(REFERENCE) == due.reference:
        # A faulty reference that is rightly repeated is the header's fault.
        kept = [f for f in kept if f.element != REFERENCE or f.severity != ERROR or f.component]
    return sorted(kept + of_trailer, key=lambda fault: fault.element or 0)


def _check(subject: Subject, due: Expectation) -> Iterator[Fault]:
    segment = subject.segment
    count_field, reference_field = (subject.spec.field_at(at, 1) for at in (COUNT, REFERENCE))
    count, reference = segment.value(COUNT), segment.value(REFERENCE)
    if count_field and due.count is not None and whole_number(count) != due.count:
        message = (
            _("The count is {value}, but the message has {count} segments.")
            if segment.tag == "UNT"
            else _("The count is {value}, but it should be {count}.")
        ).format(value=quoted(count), count=due.count)
        fix = set_to(COUNT, None, str(due.count), is_safe=True)
        yield WRONG_COUNT.at(count_field, count, message, fix)
    if reference_field and due.reference and reference != due.reference:
        message = _("The reference is {value} here, but {expected} in the {header}.").format(
            value=quoted(reference), expected=quoted(due.reference), header=due.header_tag
        )
        fix = set_to(REFERENCE, None, due.reference, is_safe=True)
        yield WRONG_REFERENCE.at(reference_field, reference, message, fix)
