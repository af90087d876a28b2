"""A column of meter values as Excel has it: perhaps below a title, perhaps with times beside it."""

import re
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, quoted
from edieditor.tables import reading
from edieditor.tables.reading import Row
from edieditor.values import dates, typed

_NUMBER = re.compile(r"[-+−]?[0-9]{1,15}(?:[., '\xa0][0-9]{1,20}){0,4}")
_CLOCK = re.compile(r"([0-9]{1,2}:[0-9]{2})(?::00)?(?: *[-–] *[0-9:]+)?")
_VALUE_TITLE = re.compile(r"(?i)^(?:wert|value|menge|verbrauch|quantity)\b|\bkwh\b")
_POWER_TITLE = re.compile(r"\b[kM]W\b")
_TOTAL = re.compile(r"(?i)(?:summe|gesamt|total|sum)\b")
_SURELY_POINT = re.compile(r"-?(?:0\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,}))")


class ValueColumn(NamedTuple):
    values: list[Decimal]
    times: tuple[tuple[Row, datetime], ...] = ()
    """German time as on the clock, for each value. Empty unless each has its date."""
    is_power: bool = False
    """Whether its title says kW."""


def first_value_column(sheets: list[list[Row]]) -> ValueColumn:
    return value_column(next(filter(None, sheets), []))


def value_column(rows: list[Row]) -> ValueColumn:
    rows = [
        _with_decimal_comma(row) for row in rows if not _TOTAL.match(" ".join(row.cells).strip())
    ]
    if not (rows and _numbers_in(rows[-1]) | _numbers_in(rows[len(rows) // 2])):
        raise EdiEditorError(_("There is no column of numbers."))
    require_few(len(rows))
    numeric = _numbers_in(rows[len(rows) // 2]) or _numbers_in(rows[-1])
    first = next(at for at, row in enumerate(rows) if numeric <= _numbers_in(row))
    head, body = rows[:first], rows[first:]
    at = _chosen(sorted(numeric), head, body)
    is_point_decimal = any(_SURELY_POINT.fullmatch(row.cell(at)) for row in body)
    values = [_value(row, at, is_point_decimal=is_point_decimal) for row in body]
    times = [(row, moment) for row in body if (moment := _time(row))]
    is_power = any(_POWER_TITLE.search(row.cell(at)) for row in head)
    return ValueColumn(values, tuple(times) if len(times) == len(body) else (), is_power)


def require_few(count: int) -> None:
    if count > limits.PROFILE_VALUES:
        text = _("A load profile may have at most {count} values.")
        raise EdiEditorError(text.format(count=counted(limits.PROFILE_VALUES)))


def _with_decimal_comma(row: Row) -> Row:
    """A single column of German numbers looks like two columns that commas separate."""
    text = ",".join(row.cells)
    is_one_number = row.separator == "," and re.fullmatch(r"-?[0-9.]+,[0-9]+", text)
    return row._replace(cells=[text]) if is_one_number else row


def _numbers_in(row: Row) -> set[int]:
    """The columns in which it has a number. A date is none."""
    return {
        at for at, cell in enumerate(row.cells) if _NUMBER.fullmatch(cell) and not _moment(cell)
    }


def _chosen(columns: list[int], head: list[Row], body: list[Row]) -> int:
    def counts_rows(at: int) -> bool:
        return [row.cell(at) for row in body] == [str(n) for n in range(1, len(body) + 1)]

    titled = [at for at in columns if any(_VALUE_TITLE.search(row.cell(at)) for row in head)]
    for candidates in (columns, titled, [at for at in columns if not counts_rows(at)]):
        if len(candidates) == 1:
            return candidates[0]
    text = _("Columns {names} all have numbers. Please keep only the one with the values.")
    raise EdiEditorError(text.format(names=", ".join(map(reading.column_letters, columns[:20]))))


def _value(row: Row, at: int, *, is_point_decimal: bool) -> Decimal:
    cell, column = row.cell(at), reading.column_letters(at)
    if not _NUMBER.fullmatch(cell):
        reason = _("{value} is no number.") if cell else _("The value is missing.")
        raise row.refusal(reading.spoilt(cell) or reason.format(value=quoted(cell)), column)
    try:
        text = typed.in_field(cell, ".") if is_point_decimal else typed.number(cell, ".")
        return Decimal(text)
    except ArithmeticError:
        raise row.refusal(_("{value} is no number.").format(value=quoted(cell)), column) from None
    except EdiEditorError as error:
        raise row.refusal(error, column) from error


def _time(row: Row) -> datetime | None:
    """The first date of the row, with the time that the next cell may have."""
    for at, cell in enumerate(row.cells):
        if moment := _moment(cell):
            clock = _CLOCK.fullmatch(row.cell(at + 1))
            return (clock and _moment(f"{cell} {clock[1]}")) or moment
    return None


def _moment(text: str) -> datetime | None:
    """A time without a zone is read as UTC first, so that the doubled hour is not refused."""
    for attempt in (f"{text} UTC", f"{text} 00:00 UTC", text):
        with suppress(EdiEditorError):
            if moment := dates.moment(typed.date(attempt, "303") or "", "303"):
                on_clock = dates.in_german_time(moment) if attempt == text else moment
                return on_clock.replace(tzinfo=None) if on_clock else None
    return None
