"""A period that ends before it begins, or as it begins."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _
from edieditor.rules.fault import ERROR, Fault, Rule
from edieditor.syntax.segment import Segment
from edieditor.values import dates

BACKWARDS = Rule("period-backwards", ERROR, N_("A period ends after it begins."), aperak_code="Z34")


def fault(begin: Segment, end: Segment, field: Field) -> Fault | None:
    """`field` is that of the end's value."""
    values = (begin.value(1, 2), begin.value(1, 3)), (end.value(1, 2), end.value(1, 3))
    first, last = dates.moment(*values[0]), dates.moment(*values[1])
    if not (first and last) or values[0][1] != values[1][1] or first < last:
        return None
    # A period of whole days or months includes its last one.
    if first == last and "hour" not in dates.parts_of(values[0][1]):
        return None
    text = _("The period from {start} to {end} is empty or runs backwards.")
    start, stop = (dates.readable(*value) for value in values)
    return BACKWARDS.at(field, values[1][0], text.format(start=start, end=stop))
