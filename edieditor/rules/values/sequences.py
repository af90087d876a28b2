"""Rules that compare a value with those before it in the same group."""

from functools import lru_cache

from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fix, Rule, Stage, ValueCheck, set_to

REACH = 9
"""How far back these rules look, and so how many later segments an edit can affect."""

_SEQUENCE_REACH = 3


@lru_cache(maxsize=256)
def ruled(guide: Guide) -> list[SegmentSpec]:
    return [spec for spec in guide.segments if spec.looks_back]


def whole_number(value: str) -> int | None:
    return int(value) if value.isascii() and value.isdigit() and len(value) < 19 else None


def _expected_number(subject: Subject, field: Field, value: str) -> int | None:
    """The position number that is due, if the value is not a right one.

    A number is right if it goes on from any of the last few, so that one wrong number or one gap is
    one finding and not one for every position after it.
    """
    if subject.predecessors is None:
        return None
    number, fitting = whole_number(value), []
    for reach in (1, _SEQUENCE_REACH):
        earlier = subject.predecessors(reach)
        numbers = [whole_number(other.value(*field.place)) if other else None for other in earlier]
        numbers += [0] if len(earlier) < reach else []
        fitting = [n + distance for distance, n in enumerate(numbers, 1) if n is not None]
        if number in fitting:
            return None
    return fitting[0] if fitting else None


def _out_of_sequence(subject: Subject, field: Field, value: str) -> str | None:
    expected = _expected_number(subject, field, value)
    if expected is None:
        return None
    message = _("Positions are numbered from 1 without a gap: {expected} is next, not {value}.")
    return message.format(expected=expected, value=quoted(value))


def _renumber(subject: Subject, field: Field, value: str) -> Fix:
    return set_to(*field.place, str(_expected_number(subject, field, value)), is_safe=False)


def _used_already(subject: Subject, field: Field, value: str) -> str | None:
    earlier = subject.predecessors(REACH) if subject.predecessors else []
    if not any(other and other.value(*field.place) == value for other in earlier):
        return None
    message = _("{value} is already used in this group, and is allowed only once.")
    return message.format(value=quoted(value))


POSITION_NUMBER = Rule(
    "position-number",
    ERROR,
    N_("Positions are numbered from 1 to n."),
    contrl_code="12",
    checks=(
        ValueCheck(
            looks_at=lambda _spec, field: field.rule == "sequence",
            problem=_out_of_sequence,
            fix=_renumber,
            stage=Stage.CONTEXT,
        ),
    ),
)
DUPLICATE_CODE = Rule(
    "duplicate-code",
    ERROR,
    N_("Each of these codes may be used only once in its group."),
    contrl_code="12",
    checks=(
        ValueCheck(
            looks_at=lambda _spec, field: field.rule == "unique",
            problem=_used_already,
            stage=Stage.CONTEXT,
        ),
    ),
)
