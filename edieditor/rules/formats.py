"""Lengths, and formats that allow letters only."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules import codes, numbers
from edieditor.rules.context import Subject
from edieditor.rules.finding import ERROR, Fault, Rule

TOO_LONG = Rule(
    "too-long",
    ERROR,
    N_("The value is longer than its format. Release characters, minus and decimal mark are free."),
)
TOO_SHORT = Rule("too-short", ERROR, N_("A format without dots, such as n5, is an exact length."))
INVALID_LETTERS = Rule("invalid-letters", ERROR, N_("Format a allows no digits."))


def check(subject: Subject, field: Field, value: str) -> Fault | None:
    form = field.format
    if form is None:
        return None
    length = len(value)
    fault = None
    if form.characters == "n":
        fault = numbers.check(subject, field, value)
        length = sum(character.isdigit() for character in value)
    elif form.characters == "a" and any(character.isdigit() for character in value):
        message = _("{value} has a digit, but only letters are allowed.")
        fault = INVALID_LETTERS.at(field, value, message.format(value=quoted(value)))
    if fault is None and (length > form.length or (form.is_fixed and length < form.length)):
        message = (
            _("{value} has length {length}, but exactly {allowed} is required ({format}).")
            if form.is_fixed
            else _("{value} has length {length}, but at most {allowed} is allowed ({format}).")
        ).format(value=quoted(value), length=length, allowed=form.length, format=form)
        fault = (TOO_LONG if length > form.length else TOO_SHORT).at(field, value, message)
    if fault is None:
        return None
    return fault._replace(message=fault.message + codes.hint(codes.allowed(subject, field)))
