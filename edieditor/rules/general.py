"""What the Allgemeine Festlegungen ask of every value, where its AHB says nothing else."""

from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.fault import WARNING, Fault, Rule, set_to
from edieditor.syntax.segment import Segment
from edieditor.values import dates

NOT_UTC = Rule("not-utc", WARNING, N_("A point in time is given in UTC, with the zone +00."))
TOO_MANY_DECIMALS = Rule(
    "too-many-decimals",
    WARNING,
    N_("A number has at most three decimals, unless its use case says how many."),
)

_MOST_DECIMALS = 3


def is_concerned(spec: SegmentSpec, field: Field) -> bool:
    return bool(directory().possible_kinds(spec, field) & {"number", "date"})


def fault(spec: SegmentSpec, field: Field, segment: Segment) -> Fault | None:
    value = segment.value(*field.place)
    if value.endswith("+00"):
        return None
    kind, _colon, code = directory().kind(spec, field, segment).partition(":")
    if kind == "number":
        decimals = value.replace(",", ".").partition(".")[2]
        if len(decimals) > _MOST_DECIMALS and decimals.isdigit():
            text = _("{value} has more than three decimals.").format(value=quoted(value))
            return TOO_MANY_DECIMALS.at(field, value, text)
    elif kind == "date":
        moment = dates.moment(value, code)
        if moment and moment.tzinfo and 1 < moment.year < 9999:
            fix = set_to(*field.place, dates.written_for_market(moment, code), is_safe=False)
            return NOT_UTC.at(
                field, value, _("{value} is not in UTC.").format(value=quoted(value)), fix
            )
    return None
