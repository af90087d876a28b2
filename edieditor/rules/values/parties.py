"""Sender and recipient of a message against those of its envelope."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fix, Rule, Stage, ValueCheck, set_to


def _expected(subject: Subject) -> str:
    """The MP-ID that the envelope demands in this segment, if any."""
    parties = {"MS": subject.surroundings.sender, "MR": subject.surroundings.recipient}
    return parties.get(subject.segment.value(1), "") if subject.is_header_level else ""


def _problem(subject: Subject, _field: Field, value: str) -> str | None:
    party = _expected(subject)
    if not party or party == value:
        return None
    return (
        _("The sender is {value} here, but {party} in the UNB.")
        if subject.segment.value(1) == "MS"
        else _("The recipient is {value} here, but {party} in the UNB.")
    ).format(value=quoted(value), party=quoted(party))


def _fix(subject: Subject, field: Field, _value: str) -> Fix:
    return set_to(*field.place, _expected(subject), is_safe=False)


PARTY_MISMATCH = Rule(
    "party-mismatch",
    ERROR,
    N_("NAD+MS and NAD+MR have to name the same MP-IDs as the UNB."),
    contrl_code="12",
    checks=(
        ValueCheck(
            looks_at=lambda _spec, field: field.id == "3039",
            problem=_problem,
            fix=_fix,
            stage=Stage.CONTEXT,
        ),
    ),
)
