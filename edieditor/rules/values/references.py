"""The form of the Datenaustauschreferenz."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import WARNING, Fix, Rule, ValueCheck, set_to


def _problem(_subject: Subject, _field: Field, value: str) -> str | None:
    text = _("{value} has small letters, and this reference may have only capitals.")
    return text.format(value=quoted(value)) if any(map(str.islower, value)) else None


def _fix(_subject: Subject, field: Field, value: str) -> Fix:
    return set_to(*field.place, value.upper(), is_safe=False)


REFERENCE_FORM = Rule(
    "reference-form",
    WARNING,
    N_("The Datenaustauschreferenz in UNB has no small letters."),
    checks=(
        ValueCheck(
            looks_at=lambda spec, field: spec.tag == "UNB" and field.id == "0020",
            problem=_problem,
            fix=_fix,
        ),
    ),
    partner_codes=("12", "21"),
)
