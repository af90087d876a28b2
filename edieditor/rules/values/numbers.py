"""Numbers as ISO 9735 and BDEW spell them."""

import re
from functools import lru_cache

from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fix, Rule, Stage, ValueCheck, set_to
from edieditor.rules.patterns import Patterns
from edieditor.rules.values import codes

_KINDS = {"number", "natural-number"}
_BARE_FRACTION = re.compile("-?[.,][0-9]+")


@lru_cache(maxsize=2)
def _number(decimal: str) -> re.Pattern[str]:
    return re.compile(rf"-?[0-9]+(?:{re.escape(decimal)}[0-9]+)?")


def _with_own_mark(subject: Subject, value: str) -> str | None:
    """The value mended, if its only fault is the other decimal mark."""
    decimal = subject.surroundings.notation.decimal
    other = "," if decimal == "." else "."
    is_mendable = other in value and _number(other).fullmatch(value)
    return value.replace(other, decimal) if is_mendable else None


def _not_a_number(subject: Subject, value: str) -> str | None:
    decimal = subject.surroundings.notation.decimal
    if _number(decimal).fullmatch(value):
        return None
    if _with_own_mark(subject, value):
        message = _("{value} is not a number here: this file's decimal mark is “{mark}”.")
    else:
        message = _("{value} is not a number. Allowed are digits, a leading minus and “{mark}”.")
    return message.format(value=quoted(value), mark=decimal)


def _against_format(subject: Subject, field: Field, value: str) -> str | None:
    problem = _not_a_number(subject, value)
    return problem and problem + codes.hint(codes.allowed(subject, field))


def _against_kind(subject: Subject, field: Field, value: str) -> str | None:
    kind = subject.kind(field)
    if kind == "natural-number" and not (value.isascii() and value.isdigit() and value.strip("0")):
        message = _("{value} is not allowed: a whole number from 1 up is expected.")
        return message.format(value=quoted(value))
    return _not_a_number(subject, value) if kind == "number" else None


def _right_for_kind(spec: SegmentSpec, field: Field, patterns: Patterns) -> str:
    is_natural = "natural-number" in directory().possible_kinds(spec, field)
    return "[1-9][0-9]*" if is_natural else patterns.number()


def _fix(subject: Subject, field: Field, value: str) -> Fix | None:
    mended = _with_own_mark(subject, value)
    # Not safe: 1,234 may mean a thousand.
    return set_to(*field.place, mended, is_safe=False) if mended else None


def _contrl_code(subject: Subject, value: str) -> str:
    if _with_own_mark(subject, value):
        return "19"  # Invalid decimal notation.
    if _BARE_FRACTION.fullmatch(value):
        return "38"  # No digit before the decimal mark.
    is_number = _number(subject.surroundings.notation.decimal).fullmatch(value)
    return "12" if is_number else "37"


INVALID_NUMBER = Rule(
    "invalid-number",
    ERROR,
    N_("A number has digits, perhaps a minus, and the decimal mark of the UNA between digits."),
    checks=(
        ValueCheck(
            looks_at=lambda spec, field: (
                (form := spec.binding_format(field)) and form.characters == "n"
            ),
            problem=_against_format,
            fix=_fix,
            stage=Stage.NOTATION,
            surely_right=lambda _spec, _field, patterns: patterns.number(),
            contrl_code=_contrl_code,
        ),
        ValueCheck(
            looks_at=lambda spec, field: directory().possible_kinds(spec, field) & _KINDS,
            problem=_against_kind,
            fix=_fix,
            surely_right=_right_for_kind,
            contrl_code=_contrl_code,
        ),
    ),
)
