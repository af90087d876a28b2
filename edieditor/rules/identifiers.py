"""The shape and check digit of market identifiers. Test systems use made-up ones, so: warnings."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.finding import WARNING, Fault, Rule
from edieditor.values.identifiers import BY_KIND

INVALID_ID = Rule(
    "invalid-id",
    WARNING,
    N_("The value lacks the shape of an MP-ID, MaLo-ID, Zählpunkt, EIC or OBIS code."),
)
CHECK_DIGIT = Rule(
    "check-digit",
    WARNING,
    N_("The last character of the ID does not follow from the others, as after a typing error."),
)


def check_kind(subject: Subject, field: Field, value: str, kind: str) -> Fault | None:
    candidates = BY_KIND.get(kind)
    if not candidates:
        return None
    shaped = [identifier for identifier in candidates if identifier.shape.fullmatch(value)]
    if not shaped:
        shapes = {_(i.shape_in_words): i.name for i in reversed(candidates)}
        expected = "; ".join(f"{name} ({words})" for words, name in reversed(shapes.items()))
        message = _("{value} (length {length}) does not look like an ID. Expected: {shapes}.")
        return INVALID_ID.at(
            field, value, message.format(value=quoted(value), length=len(value), shapes=expected)
        )
    expected_checks = [identifier.expected_check(value) for identifier in shaped]
    if not all(expected_checks):
        return None
    message = _("The check digit of {name} {value} is wrong: it would have to end in {digit}.")
    return CHECK_DIGIT.at(
        field,
        value,
        message.format(name=shaped[0].name, value=quoted(value), digit=expected_checks[0]),
    )
