"""Numbers as ISO 9735 and BDEW spell them."""

import re
from functools import cache

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.finding import ERROR, Fault, Rule, set_to

INVALID_NUMBER = Rule(
    "invalid-number",
    ERROR,
    N_("A number has digits, perhaps a minus, and the decimal mark of the UNA between digits."),
)


@cache
def _number(decimal: str) -> re.Pattern[str]:
    return re.compile(rf"-?[0-9]+(?:{re.escape(decimal)}[0-9]+)?")


def check(subject: Subject, field: Field, value: str) -> Fault | None:
    decimal = subject.surroundings.notation.decimal
    if _number(decimal).fullmatch(value):
        return None
    other = "," if decimal == "." else "."
    if _number(other).fullmatch(value):
        message = _("{value} is not a number here: this file's decimal mark is “{mark}”.")
        # Not safe: 1,234 may mean a thousand.
        fix = set_to(*field.place, value.replace(other, decimal), is_safe=False)
    else:
        message = _("{value} is not a number. Allowed are digits, a leading minus and “{mark}”.")
        fix = None
    return INVALID_NUMBER.at(field, value, message.format(value=quoted(value), mark=decimal), fix)


def check_kind(subject: Subject, field: Field, value: str, kind: str) -> Fault | None:
    if kind == "number":
        return check(subject, field, value)
    if kind == "natural-number" and not (value.isascii() and value.isdigit() and value.strip("0")):
        message = _("{value} is not allowed: a whole number from 1 up is expected.")
        return INVALID_NUMBER.at(field, value, message.format(value=quoted(value)))
    return None
