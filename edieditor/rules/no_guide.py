"""Says that a message could not be checked against its guide."""

from edieditor.guides.model import Guide
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules.fault import INFO, WARNING, Fault, Rule
from edieditor.syntax.segment import Segment

NO_GUIDE = Rule(
    "no-guide",
    INFO,
    N_(
        "Without the guide of its type and version, a message's structure and codes stay unchecked."
    ),
)


UNKNOWN_TYPE = Rule(
    "unknown-type",
    WARNING,
    N_("The German energy market has no message of this type."),
    is_rejected=True,
)


def unknown_type(header: Segment) -> Fault:
    message = _("{value} is no message type of the German energy market.")
    kind = header.value(2, 1)
    return Fault(UNKNOWN_TYPE, WARNING, message.format(value=quoted(kind)), 2, 1, "0065", kind)


def fault(header: Segment, lender: Guide | None, message_type: str = "") -> Fault:
    message_type = message_type or header.value(2, 1)
    name = printable(f"{message_type} {header.value(2, 5)}".strip() or "?", 30)
    message = _("There is no guide for {name}, so only syntax and envelope are checked.")
    message = message.format(name=name)
    if lender:
        message += " " + _("The names are borrowed from {guide}.").format(guide=lender.title)
    return Fault(NO_GUIDE, INFO, message, 2, 5, "0057", header.value(2, 5))
