"""Rules that compare a value with those before it in the same group."""

from functools import cache

from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.finding import ERROR, Fault, Rule, set_to

POSITION_NUMBER = Rule("position-number", ERROR, N_("Positions are numbered from 1 to n."))
DUPLICATE_CODE = Rule(
    "duplicate-code", ERROR, N_("Each of these codes may be used only once in its group.")
)

REACH = 9
"""How far back these rules look, and so how many later segments an edit can affect."""

_SEQUENCE_REACH = 3


@cache
def ruled(guide: Guide) -> list[SegmentSpec]:
    return [spec for spec in guide.segments if any(field.rule for field in spec.fields)]


def whole_number(value: str) -> int | None:
    return int(value) if value.isascii() and value.isdigit() and len(value) < 19 else None


def check(subject: Subject, field: Field, value: str) -> Fault | None:
    if not field.rule or subject.predecessors is None:
        return None
    if field.rule == "unique":
        earlier = subject.predecessors(REACH)
        if not any(other and other.value(*field.place) == value for other in earlier):
            return None
        message = _("{value} is already used in this group, and is allowed only once.")
        return DUPLICATE_CODE.at(field, value, message.format(value=quoted(value)))
    # A number is right if it goes on from any of the last few, so that one wrong number or one
    # gap is one finding and not one for every position after it.
    number, fitting = whole_number(value), []
    for reach in (1, _SEQUENCE_REACH):
        earlier = subject.predecessors(reach)
        numbers = [whole_number(other.value(*field.place)) if other else None for other in earlier]
        numbers += [0] if len(earlier) < reach else []
        fitting = [n + distance for distance, n in enumerate(numbers, 1) if n is not None]
        if number in fitting:
            return None
    if not fitting:
        return None
    message = _("Positions are numbered from 1 without a gap: {expected} is next, not {value}.")
    return POSITION_NUMBER.at(
        field,
        value,
        message.format(expected=fitting[0], value=quoted(value)),
        set_to(*field.place, str(fitting[0]), is_safe=False),
    )
