"""Dates and times that do not exist, or do not match their format code."""

import re

from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Rule, ValueCheck
from edieditor.rules.patterns import Patterns
from edieditor.values import dates


def _may_be_date(spec: SegmentSpec, field: Field) -> bool:
    return any(kind.startswith("date") for kind in directory().possible_kinds(spec, field))


def _problem(subject: Subject, field: Field, value: str) -> str | None:
    kind, _colon, code = subject.kind(field).partition(":")
    if kind != "date":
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
    return f"{message} {reason}"


def _surely_right(spec: SegmentSpec, field: Field, patterns: Patterns) -> str | None:
    kind, *other_kinds = directory().possible_kinds(spec, field)
    if other_kinds:
        return None
    if fixed_code := kind.partition(":")[2]:
        return dates.surely_right(fixed_code, patterns.literal("+"))
    code_field = spec.field_at(field.element, field.place[1] + 1)
    if code_field is None or code_field.id != "2379":
        return None
    # Each format looks ahead for its own code, which stands in the next component.
    colon = re.escape(patterns.notation.component)
    return patterns.any_of(
        f"{pattern}(?={colon}{code}{patterns.end})"
        for code in code_field.codes or ("303", "102", "203")
        if (pattern := dates.surely_right(code, patterns.literal("+")))
    )


INVALID_DATE = Rule(
    "invalid-date",
    ERROR,
    N_("A date, time or period has to match its format code, and has to exist."),
    contrl_code="12",
    checks=(ValueCheck(looks_at=_may_be_date, problem=_problem, surely_right=_surely_right),),
)
