"""Says that a message could not be checked against its guide."""

from edieditor.guides.model import Guide
from edieditor.i18n import N_, _, printable
from edieditor.rules.fault import INFO, Fault, Rule
from edieditor.syntax.segment import Segment

NO_GUIDE = Rule(
    "no-guide",
    INFO,
    N_(
        "Without the guide of its type and version, a message's structure and codes stay unchecked."
    ),
)


def fault(header: Segment, lender: Guide | None) -> Fault:
    name = printable(f"{header.value(2, 1)} {header.value(2, 5)}".strip() or "?", 30)
    message = _("There is no guide for {name}, so only syntax and envelope are checked.")
    message = message.format(name=name)
    if lender:
        message += " " + _("The names are borrowed from {guide}.").format(guide=lender.title)
    return Fault(NO_GUIDE, INFO, message, 2, 5, "0057", header.value(2, 5))
