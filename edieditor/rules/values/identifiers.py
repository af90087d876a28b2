"""The shape and check digit of market identifiers. Test systems use made-up ones, so: warnings."""

from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import WARNING, Fix, Rule, ValueCheck, set_to
from edieditor.rules.patterns import Patterns
from edieditor.values.identifiers import BY_KIND, CODE_NUMBER, GLN, OBIS, Identifier

_CODE_NUMBER_STARTS = {"99": ("293", "500"), "98": ("332", "502")}
"""How BDEW's and DVGW's numbers begin, with their agency in DE3055 and in DE0007."""
_GS1 = ("9", "14")


def _candidates(spec: SegmentSpec, field: Field) -> set[Identifier]:
    kinds = directory().possible_kinds(spec, field)
    return {identifier for kind in kinds for identifier in BY_KIND.get(kind, ())}


def _wrong_shape(subject: Subject, field: Field, value: str) -> str | None:
    candidates = BY_KIND.get(subject.kind(field), ())
    if not candidates or any(candidate.shape.fullmatch(value) for candidate in candidates):
        return None
    shapes = {_(i.shape_in_words): i.name for i in reversed(candidates)}
    expected = "; ".join(f"{name} ({words})" for words, name in reversed(shapes.items()))
    message = _("{value} (length {length}) does not look like an ID. Expected: {shapes}.")
    return message.format(value=quoted(value), length=len(value), shapes=expected)


def _usual_shape(spec: SegmentSpec, field: Field, patterns: Patterns) -> str | None:
    candidates = _candidates(spec, field)
    if candidates <= {CODE_NUMBER, GLN}:
        return CODE_NUMBER.shape.pattern
    if candidates != {OBIS}:
        return None
    (dash, colon, dot), two = map(patterns.literal, "-:."), "[0-9]{1,2}"
    return f"{two}{dash}{two}{colon}{two}{dot}{two}{dot}{two}"


def _right_agency(subject: Subject, field: Field, value: str) -> tuple[Field, str] | None:
    """Where and what it is, for a sound MP-ID that stands with the agency of another kind."""
    issued_by = CODE_NUMBER if value[:2] in _CODE_NUMBER_STARTS else GLN
    stated = {"code-number": CODE_NUMBER, "gln": GLN}.get(subject.kind(field), issued_by)
    if stated is issued_by or issued_by.expected_check(value):
        return None
    agencies = _CODE_NUMBER_STARTS.get(value[:2], _GS1)
    for element, code in zip(("3055", "0007"), agencies, strict=True):
        if agency := subject.spec.find(element, field):
            return agency, code
    return None


def _set_agency(subject: Subject, field: Field, value: str) -> Fix | None:
    right = _right_agency(subject, field, value)
    return set_to(*right[0].place, right[1], is_safe=False) if right else None


def _wrong_check_digit(subject: Subject, field: Field, value: str) -> str | None:
    broken = []
    for identifier in BY_KIND.get(subject.kind(field), ()):
        if identifier.shape.fullmatch(value):
            if not (digit := identifier.expected_check(value)):
                return None
            broken.append((identifier.name, digit))
    if not broken:
        return None
    if right := _right_agency(subject, field, value):
        if right[1] in _GS1:
            message = _("{value} is a valid GLN, so its agency is {right}, not {wrong}.")
        else:
            message = _("{value} is a valid code number, so its agency is {right}, not {wrong}.")
        wrong = subject.segment.value(*right[0].place)
        return message.format(value=quoted(value), right=right[1], wrong=wrong)
    message = _("The check digit of {name} {value} is wrong: it would have to end in {digit}.")
    name, digit = broken[0]
    return message.format(name=name, value=quoted(value), digit=digit)


INVALID_ID = Rule(
    "invalid-id",
    WARNING,
    N_("The value lacks the shape of an MP-ID, MaLo-ID, Zählpunkt, EIC or OBIS code."),
    checks=(ValueCheck(looks_at=_candidates, problem=_wrong_shape, surely_right=_usual_shape),),
)
CHECK_DIGIT = Rule(
    "check-digit",
    WARNING,
    N_("The last character of the ID does not follow from the others, as after a typing error."),
    checks=(
        ValueCheck(
            looks_at=lambda spec, field: any(i.check_character for i in _candidates(spec, field)),
            problem=_wrong_check_digit,
            fix=_set_agency,
        ),
    ),
)
