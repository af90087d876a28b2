"""Dates and times that do not exist, or do not match their format code."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.finding import ERROR, Fault, Rule
from edieditor.values import dates

INVALID_DATE = Rule(
    "invalid-date",
    ERROR,
    N_("A date, time or period has to match its format code, and has to exist."),
)


def check_kind(subject: Subject, field: Field, value: str, kind: str) -> Fault | None:
    family, _colon, code = kind.partition(":")
    if family != "date":
        return None
    format_field = subject.spec.find("2379", field)
    if format_field and format_field.codes and code not in format_field.codes:
        return None  # The fault is the format code's, and is reported there.
    reason = dates.problem(value, code)
    if reason is None:
        return None
    form = f"{code} ({dates.picture(code)})" if format_field else dates.picture(code)
    message = _("{value} is not a date in format {format}.").format(
        value=quoted(value), format=form
    )
    return INVALID_DATE.at(field, value, f"{message} {reason}")
