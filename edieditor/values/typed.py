"""Dates and numbers as people type them, and as German Excel saves them."""

import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.values import dates

_TIME = (
    r"(?:(?:T|,? +)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]0+)?)?"
    r" *(?:Uhr)? *(?P<zone>Z|UTC|MES?Z|CES?T|[+-]\d\d(?::?00)?)?)?"
)
_MONTH_NAMES = (
    *("jan|januar|january", "feb|februar|february", "m[aä]r|mrz|märz|march", "apr|april"),
    *("mai|may", "jun|juni|june", "jul|juli|july", "aug|august", "sept?|september"),
    *("o[ck]t|o[ck]tober", "nov|november", "de[cz]|de[cz]ember"),
)
_NAME = rf"(?P<month>(?i:{'|'.join(_MONTH_NAMES)}))\.?"
_DATES = [
    re.compile(day + _TIME, re.ASCII)
    for day in (
        r"(?P<day>\d{1,2})\. ?(?P<month>\d{1,2})\. ?(?P<year>\d{4}|\d\d)",
        r"(?P<year>\d{4})[-/.](?P<month>\d{1,2})[-/.](?P<day>\d{1,2})",
        rf"(?:[A-Za-z]+\.?, )?(?P<day>\d{{1,2}})(?:\.? |[.-]){_NAME}[ -](?P<year>\d{{4}})",
        rf"(?:[A-Za-z]+, )?{_NAME} (?P<day>\d{{1,2}}),? (?P<year>\d{{4}})",
    )
]
_MONTHS = [
    re.compile(month, re.ASCII)
    for month in (r"(?P<month>\d{1,2})[./](?P<year>\d{4})", r"(?P<year>\d{4})-(?P<month>\d\d)")
]
_ZONES = {"Z": 0, "UTC": 0, "MEZ": 1, "CET": 1, "MESZ": 2, "CEST": 2}
_FIRST_YEAR = 1970
"""Of those that a year of two digits can mean."""

_GROUPED = re.compile(
    r"-?[1-9][0-9]{0,2}(?P<mark>[.,'’ \xa0\u202f])[0-9]{3}(?:(?P=mark)[0-9]{3})*"
    r"(?:(?!(?P=mark))[.,][0-9]+)?"
)
_AMBIGUOUS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


def date(text: str, code: str) -> str | None:
    """The value in the format `code`. None if `text` is not written as people write a date.

    A time is German time, unless it names its zone.
    """
    shapes = _DATES if "day" in dates.parts_of(code) else _DATES + _MONTHS
    match = next(filter(None, (shape.fullmatch(text.strip()) for shape in shapes)), None)
    if match is None or not dates.parts_of(code):
        return None
    try:
        return dates.written_for_market(_moment(match.groupdict(), text), code)
    except (ValueError, OverflowError) as error:
        raise EdiEditorError(_("There is no date {value}.").format(value=quoted(text))) from error


def _moment(parts: dict[str, str | None], text: str) -> datetime:
    year, hour, minute, second = (
        int(parts.get(name) or 0) for name in ("year", "hour", "minute", "second")
    )
    said = (parts["month"] or "").lower()
    named = (number for number, names in enumerate(_MONTH_NAMES, 1) if re.fullmatch(names, said))
    month = next(named, 0) or int(said)
    if len(parts["year"] or "") == 2:
        year = _FIRST_YEAR + (year - _FIRST_YEAR) % 100
    is_day_end = (hour, minute, second) == (24, 0, 0)
    plain = datetime(
        year, month, int(parts.get("day") or 1), 0 if is_day_end else hour, minute, second
    )
    if is_day_end:
        plain += timedelta(days=1)
    if zone := parts.get("zone"):
        offset = _ZONES[zone] if zone in _ZONES else int(zone[:3])
        return (plain - timedelta(hours=offset)).replace(tzinfo=UTC)
    early, late = (plain.replace(tzinfo=dates.german_zone(), fold=fold) for fold in (0, 1))
    if early.utcoffset() != late.utcoffset():
        message = (
            _("{value} occurs twice, as the clocks go back. Add MESZ or MEZ.")
            if early.dst()
            else _("{value} does not occur, as the clocks go forward.")
        )
        raise EdiEditorError(message.format(value=quoted(text)))
    return early


def number(text: str, decimal_mark: str) -> str:
    """Without thousands separators. What is no number stays, since a test may want it so."""
    plain = re.sub(r"\s*(?:€|EUR|%)$|^€\s*|^\+", "", text.strip()).replace("\N{MINUS SIGN}", "-")
    plain = re.sub(r"^(.+)-$|^\((.+)\)$", r"-\1\2", plain)  # As accounting programs write it.
    if _AMBIGUOUS.fullmatch(plain):
        message = _("{value} may mean {whole} or {fraction}. Please write one of the two.")
        whole, fraction = plain.replace(".", ""), plain.replace(".", ",")
        raise EdiEditorError(message.format(value=quoted(text), whole=whole, fraction=fraction))
    # A single comma is a decimal comma.
    if (grouped := _GROUPED.fullmatch(plain)) and not re.fullmatch("[-0-9]+,[0-9]+", plain):
        plain = plain.replace(grouped["mark"], "")
    is_number = re.fullmatch("-?[0-9]+(?:[.,][0-9]+)?", plain)
    return re.sub("[.,]", decimal_mark, plain) if is_number else text


def quantity(text: str) -> Decimal:
    """Such as a consumption, which is never below zero."""
    plain = number(text, ".")
    if not re.fullmatch(r"[0-9]{1,12}(?:\.[0-9]+)?", plain):
        raise EdiEditorError(_("{value} is no quantity such as 3500.").format(value=quoted(text)))
    return Decimal(plain)


def in_field(text: str, decimal_mark: str) -> str:
    """As `number`, except that `1.234` is no riddle where the file's own mark is the point."""
    is_as_in_file = re.fullmatch(rf"-?[0-9]+(?:{re.escape(decimal_mark)}[0-9]+)?", text)
    return text if is_as_in_file else number(text, decimal_mark)


def whole_number(text: str) -> str | None:
    """The digits of an ID that Excel has formatted as a number, as in `51.238.696.781,00`."""
    match = re.fullmatch(r"([0-9]+|[0-9]{1,3}(?:[., \xa0][0-9]{3})+)(?:[.,]00?)?", text)
    return re.sub("[^0-9]", "", match[1]) if match else None
