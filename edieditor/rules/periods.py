"""A period that ends before it begins, or as it begins."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _
from edieditor.rules.fault import ERROR, Fault, Rule
from edieditor.syntax.segment import Segment
from edieditor.values import dates

BACKWARDS = Rule("period-backwards", ERROR, N_("A period ends after it begins."), aperak_code="Z34")


def fault(begin: Segment, end: Segment, field: Field) -> Fault | None:
    """`field` is that of the end's value."""
    code, start, stop = begin.value(1, 3), begin.value(1, 2), end.value(1, 2)
    first, last = dates.moment(start, code), dates.moment(stop, code)
    if not (first and last) or first < last or end.value(1, 3) != code:
        return None
    # A period of whole days or months includes its last one.
    if first == last and "hour" not in dates.parts_of(code):
        return None
    text = _("The period from {start} to {end} is empty or runs backwards.")
    text = text.format(start=dates.readable(start, code), end=dates.readable(stop, code))
    return BACKWARDS.at(field, stop, text)
