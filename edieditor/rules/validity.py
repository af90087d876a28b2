"""A version that is not in force on the date of its message."""

from datetime import date

from edieditor.i18n import N_, _, printable
from edieditor.rules.fault import WARNING, Fault, Rule
from edieditor.syntax.segment import Segment

NOT_IN_FORCE = Rule(
    "version-not-in-force",
    WARNING,
    N_("BDEW has another version of this message type in force on the message's date."),
    partner_codes=("12",),
)


def fault(header: Segment, day: date, due: list[str]) -> Fault:
    version = header.value(2, 5)
    message = _("{name} is not in force on {day}. On that day it is version {due}.").format(
        name=printable(f"{header.value(2, 1)} {version}", 30),
        day=f"{day:%d.%m.%Y}",
        due=" / ".join(due),
    )
    return Fault(NOT_IN_FORCE, WARNING, message, 2, 5, "0057", version)
