"""Sender and recipient of a message against those of its envelope."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.finding import ERROR, Fault, Rule, set_to

PARTY_MISMATCH = Rule(
    "party-mismatch", ERROR, N_("NAD+MS and NAD+MR have to name the same MP-IDs as the UNB.")
)


def expected(subject: Subject, field: Field) -> str:
    """The MP-ID that the envelope demands in this field, if any."""
    if field.id != "3039" or not subject.is_header_level:
        return ""
    parties = {"MS": subject.surroundings.sender, "MR": subject.surroundings.recipient}
    return parties.get(subject.segment.value(1), "")


def check(subject: Subject, field: Field, value: str) -> Fault | None:
    party = expected(subject, field)
    if not party or party == value:
        return None
    message = (
        _("The sender is {value} here, but {party} in the UNB.")
        if subject.segment.value(1) == "MS"
        else _("The recipient is {value} here, but {party} in the UNB.")
    ).format(value=quoted(value), party=quoted(party))
    return PARTY_MISMATCH.at(field, value, message, set_to(*field.place, party, is_safe=False))
