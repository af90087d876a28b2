"""Lengths, and formats that allow letters only."""

from edieditor.guides.model import Field, Format, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Rule, Stage, ValueCheck
from edieditor.rules.patterns import Patterns
from edieditor.rules.values import codes


def _length(field: Field, value: str) -> int:
    """The minus and the decimal mark of a number do not count."""
    is_number = field.format and field.format.characters == "n"
    return sum(character.isdigit() for character in value) if is_number else len(value)


def _wrong_length(subject: Subject, field: Field, value: str, form: Format) -> str:
    message = (
        _("{value} has length {length}, but exactly {allowed} is required ({format}).")
        if form.is_fixed
        else _("{value} has length {length}, but at most {allowed} is allowed ({format}).")
    ).format(value=quoted(value), length=_length(field, value), allowed=form.length, format=form)
    return message + codes.hint(codes.allowed(subject, field))


def _too_long(subject: Subject, field: Field, value: str) -> str | None:
    most = field.format.length if field.format else 0
    if field.format and len(value) > most and _length(field, value) > most:
        return _wrong_length(subject, field, value, field.format)
    return None


def _too_short(subject: Subject, field: Field, value: str) -> str | None:
    if field.format and _length(field, value) < field.format.length:
        return _wrong_length(subject, field, value, field.format)
    return None


def _short_enough(_spec: SegmentSpec, field: Field, patterns: Patterns) -> str | None:
    return field.format and patterns.text(f"{{1,{field.format.length}}}")


def _long_enough(_spec: SegmentSpec, field: Field, patterns: Patterns) -> str | None:
    if field.format is None:
        return None
    repeats = f"{{{field.format.length},}}"
    return f"[0-9]{repeats}" if field.format.characters == "n" else patterns.text(repeats)


def _has_digit(subject: Subject, field: Field, value: str) -> str | None:
    if not any(character.isdigit() for character in value):
        return None
    message = _("{value} has a digit, but only letters are allowed.").format(value=quoted(value))
    return message + codes.hint(codes.allowed(subject, field))


TOO_LONG = Rule(
    "too-long",
    ERROR,
    N_("The value is longer than its format. Release characters, minus and decimal mark are free."),
    contrl_code="39",
    checks=(
        ValueCheck(
            looks_at=SegmentSpec.binding_format,
            problem=_too_long,
            stage=Stage.LENGTH,
            surely_right=_short_enough,
        ),
    ),
)
TOO_SHORT = Rule(
    "too-short",
    ERROR,
    N_("A format without dots, such as n5, is an exact length."),
    contrl_code="40",
    checks=(
        ValueCheck(
            looks_at=lambda spec, field: (form := spec.binding_format(field)) and form.is_fixed,
            problem=_too_short,
            stage=Stage.LENGTH,
            surely_right=_long_enough,
        ),
    ),
)
INVALID_LETTERS = Rule(
    "invalid-letters",
    ERROR,
    N_("Format a allows no digits."),
    contrl_code="37",
    checks=(
        ValueCheck(
            looks_at=lambda spec, field: (
                (form := spec.binding_format(field)) and form.characters == "a"
            ),
            problem=_has_digit,
            stage=Stage.NOTATION,
            surely_right=lambda _spec, _field, _patterns: "[A-Za-z]+",
        ),
    ),
)
