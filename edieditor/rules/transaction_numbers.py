"""A transaction's number that the message has used already."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.fault import WARNING, Fault, Rule

DUPLICATE_TRANSACTION = Rule(
    "duplicate-transaction",
    WARNING,
    N_("An answer names a transaction by its number, so each in a message has its own."),
)


def fault(field: Field, number: str) -> Fault:
    """UTILMD MIG S2.1, remarks on 7402 of IDE+24 and IDE+Z01: it is unique across both."""
    text = _("An earlier transaction has the number {value} too. An answer could mean either.")
    return DUPLICATE_TRANSACTION.at(field, number, text.format(value=quoted(number)))
