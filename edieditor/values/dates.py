"""Dates, times and periods by their format code (data element 2379)."""

import calendar
import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from edieditor.i18n import N_, _, language

# The pictures as BDEW and the UN print them, and what each letter group in them stands for.
_FORMATS = {
    "101": ("YYMMDD", "yy month day"),
    "102": ("CCYYMMDD", "year month day"),
    "104": ("MMWWMMWW", "month week month week"),
    "106": ("MMDD", "month day"),
    "201": ("YYMMDDHHMM", "yy month day hour minute"),
    "203": ("CCYYMMDDHHMM", "year month day hour minute"),
    "204": ("CCYYMMDDHHMMSS", "year month day hour minute second"),
    "303": ("CCYYMMDDHHMMZZZ", "year month day hour minute zone"),
    "304": ("CCYYMMDDHHMMSSZZZ", "year month day hour minute second zone"),
    "401": ("HHMM", "hour minute"),
    "402": ("HHMMSS", "hour minute second"),
    "501": ("HHMMHHMM", "hour minute hour minute"),
    "602": ("CCYY", "year"),
    "610": ("CCYYMM", "year month"),
    "718": ("CCYYMMDDCCYYMMDD", "year month day year month day"),
    "719": ("CCYYMMDDHHMMCCYYMMDDHHMM", "year month day hour minute year month day hour minute"),
}
_UNITS = {
    "801": N_("years"),
    "802": N_("months"),
    "803": N_("weeks"),
    "804": N_("days"),
    "805": N_("hours"),
    "806": N_("minutes"),
    "807": N_("seconds"),
}
_NOTICE_CODE, _NOTICE = "Z01", re.compile(r"([0-9]{2})([TWM])([MQHJTR])")
_NOTICE_UNITS = {"T": "804", "W": "803", "M": "802"}
_NOTICE_ENDS = {
    "M": N_("to the end of a month"),
    "Q": N_("to the end of a quarter"),
    "H": N_("to the end of a half-year"),
    "J": N_("to the end of a year"),
    "T": N_("to the stated date"),
    "R": N_("to any date"),
}
_MONTHS = (
    *(N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June")),
    *(N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December")),
)
_SHAPES = {"year": "([0-9]{4})", "zone": "([+-][0-9]{2})"}
# Values that are right in every year. 29 February and the like take the slow path.
_SURELY_RIGHT = {
    "year": "[12][0-9]{3}",
    "yy": "[0-9]{2}",
    "month day": "(?:(?:0[1-9]|1[0-2])(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])(?:29|30)"
    "|(?:0[13578]|1[02])31)",
    "month": "(?:0[1-9]|1[0-2])",
    "week": "0[1-4]",
    "hour": "(?:[01][0-9]|2[0-3])",
    "minute": "[0-5][0-9]",
    "second": "[0-5][0-9]",
}

_USUAL = re.compile(r"[0-9]{8}(?:[01][0-9]|2[0-3])[0-9]{2}\+0[0-2]")
"""What a load profile has by the thousand."""

GAS_DAY_START = time(6)
"""German time, also on the days when the clocks change (MSCONS AHB 3.1f, 4.1.2 and 4.2.2)."""

CODES = (*_FORMATS, *_UNITS, _NOTICE_CODE)

_Day = TypeVar("_Day", bound=date)


@cache
def german_zone() -> tzinfo:
    return ZoneInfo("Europe/Berlin")


class Point(NamedTuple):
    """The numbers of one date or time, by name. A period has two points."""

    parts: dict[str, int]

    def moment(self) -> datetime:
        """Aware if the value has a zone."""
        get = self.parts.get
        zone = timezone(timedelta(hours=self.parts["zone"])) if "zone" in self.parts else None
        day = date(get("year", 2000), get("month", 1), get("day", 1))
        midnight = datetime(day.year, day.month, day.day, tzinfo=zone)
        return midnight + timedelta(
            hours=get("hour", 0), minutes=get("minute", 0), seconds=get("second", 0)
        )


def picture(code: str) -> str:
    if code in _UNITS:
        return _(_UNITS[code])
    return "ZZRB" if code == _NOTICE_CODE else _FORMATS[code][0]


def parts_of(code: str) -> list[str]:
    return _FORMATS[code][1].split() if code in _FORMATS else []


@lru_cache(maxsize=64)
def is_single_date(code: str) -> bool:
    """Whether a calendar can pick a value of this format."""
    parts = parts_of(code)
    return parts.count("year") + parts.count("yy") == 1


def surely_right(code: str, plus: str) -> str | None:
    """A pattern that only right values match. `plus` is how a plus sign is spelled."""
    if code in _UNITS:
        return "[0-9]{1,9}"
    if code not in _FORMATS:
        return None
    patterns = {**_SURELY_RIGHT, "zone": f"{plus}0[0-2]"}
    names = re.findall(r"month day|\w+", _FORMATS[code][1])
    return "".join(patterns[name] for name in names)


@lru_cache(maxsize=len(_FORMATS))
def _usual(code: str) -> re.Pattern[str]:
    return re.compile(surely_right(code, r"\+") or "")


@lru_cache(maxsize=len(_FORMATS))
def _shape(code: str) -> re.Pattern[str]:
    return re.compile("".join(_SHAPES.get(part, "([0-9]{2})") for part in parts_of(code)))


def _points(value: str, code: str) -> list[Point] | None:
    match = _shape(code).fullmatch(value)
    if not match:
        return None
    points = [Point({})]
    for part, digits in zip(parts_of(code), match.groups(), strict=True):
        name, number = ("year", 2000 + int(digits)) if part == "yy" else (part, int(digits))
        if name in points[-1].parts:
            points.append(Point({}))
        points[-1].parts[name] = number
    return points


@lru_cache(maxsize=len(_FORMATS))
def _example(code: str) -> str:
    return written(datetime(2026, 12, 31, 23, 0, tzinfo=UTC), code)


def problem(value: str, code: str) -> str | None:
    """Why `value` is no date of this format, or None if it is one or the code is unknown."""
    if code in _UNITS:
        return None if value.isascii() and value.isdigit() else _("A whole number is expected.")
    if code == _NOTICE_CODE:
        hint = _("Two digits, then T, W or M, then M, Q, H, J, T or R are expected.")
        return None if _NOTICE.fullmatch(value) else hint
    if code not in _FORMATS:
        return None
    if _usual(code).fullmatch(value):
        return None
    points = _points(value, code)
    if points is None:
        return _("It should look like {example}.").format(example=_example(code))
    for number, point in enumerate(points):
        if reason := _out_of_range(point.parts, ends_period=number > 0):
            return reason
    return None


def _out_of_range(parts: dict[str, int], *, ends_period: bool) -> str | None:
    year, month, day = parts.get("year", 2000), parts.get("month", 1), parts.get("day", 1)
    hour, minute, second = parts.get("hour", 0), parts.get("minute", 0), parts.get("second", 0)
    if year < 1:
        return _("There is no year 0.")
    if not 1 <= month <= 12:
        return _("There is no month {month}.").format(month=month)
    if not 1 <= day <= calendar.monthrange(year, month)[1]:
        name = _(_MONTHS[month - 1]) + (f" {year}" if (month, day) == (2, 29) else "")
        return _("There is no {day} {month}.").format(day=day, month=name)
    if not 1 <= parts.get("week", 1) <= 4:
        return _("The weeks of a month are 01 to 04.")
    is_day_end = ends_period and (hour, minute) == (24, 0) and "day" not in parts
    # BDEW allows naming a leap second, which ends June or December in UTC.
    is_last_minute = (hour, minute, parts.get("zone")) == (23, 59, 0)
    last_second = 60 if is_last_minute and (month, day) in ((6, 30), (12, 31)) else 59
    if (hour > 23 and not is_day_end) or minute > 59 or second > last_second:
        clock = f"{hour:02}:{minute:02}" + (f":{second:02}" if "second" in parts else "")
        return _("There is no time {time}.").format(time=clock)
    if not -12 <= parts.get("zone", 0) <= 14:
        return _("There is no time zone {zone}.").format(zone=f"{parts['zone']:+03}")
    return None


def moment(value: str, code: str) -> datetime | None:
    """The start of a right value that names a year. Aware if the format has a zone."""
    if code == "303" and _USUAL.fullmatch(value):
        try:
            return datetime.fromisoformat(f"{value[:8]}T{value[8:]}")
        except ValueError:
            return None
    points = _points(value, code) if is_single_date(code) else None
    if not points or _out_of_range(points[0].parts, ends_period=False):
        return None
    return points[0].moment()


def written_for_market(when: datetime, code: str) -> str:
    """In UTC if the format has a zone, and else in German time."""
    return written(when.astimezone(UTC if "zone" in parts_of(code) else german_zone()), code)


def written(when: datetime, code: str) -> str:
    """`when` in a format with a picture, in its own zone."""
    numbers = {
        "year": f"{when.year:04}",
        "yy": f"{when.year % 100:02}",
        "week": f"{min((when.day + 6) // 7, 4):02}",
        "zone": f"{int((when.utcoffset() or timedelta()).total_seconds() // 3600):+03}",
    }
    return "".join(numbers.get(part) or f"{getattr(when, part):02}" for part in parts_of(code))


def in_german_time(when: datetime) -> datetime | None:
    try:
        return when.astimezone(german_zone())
    except OverflowError:  # The first and last hours of the calendar.
        return None


def months_later(day: _Day, count: int) -> _Day:
    """A day that the month lacks becomes its last."""
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return day.replace(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def zone_name(local: datetime) -> str:
    return _("CEST") if local.dst() else _("CET")


def in_calendar(value: str, code: str, *, is_utc: bool = False) -> date | None:
    """A day, or a time. One with a zone is in German time. None for a month or a period."""
    found = moment(value, code) if "day" in parts_of(code) else None
    if found is None or "hour" not in parts_of(code):
        return found and found.date()
    found = found.replace(tzinfo=found.tzinfo or (UTC if is_utc else None))
    return in_german_time(found) if found.tzinfo else found


def readable(value: str, code: str, *, with_utc: bool = False, is_utc: bool = False) -> str:
    """The value as a clerk reads it, in German local time. Empty if it is not right.

    `is_utc` is for a message that declares all its times without a zone to be in UTC.
    """
    if code not in CODES or problem(value, code):
        return ""
    if code in _UNITS:
        return f"{value} {_(_UNITS[code])}"
    if notice := _NOTICE.fullmatch(value):
        unit = _(_UNITS[_NOTICE_UNITS[notice[2]]])
        return f"{int(notice[1])} {unit} {_(_NOTICE_ENDS[notice[3]])}"
    points = _points(value, code) or []
    if is_utc and {"year", "hour"} <= set(parts_of(code)):
        points = [Point({"zone": 0, **point.parts}) for point in points]
    return " – ".join(_readable(point, with_utc) for point in points)


def without_midnight(text: str) -> str:
    """Of what `readable` gives. The day alone says it."""
    return re.sub(r" 00:00(?: [A-Z]+)?(?= –|$)", "", text)


def _readable(point: Point, with_utc: bool) -> str:
    if "zone" not in point.parts:
        return _spelled(point.parts)
    local = in_german_time(point.moment())
    if local is None:
        return f"{_spelled(point.parts)} UTC{point.parts['zone']:+03}"
    names = [name for name in point.parts if name != "zone"]
    zone = zone_name(local)
    text = f"{_spelled({name: getattr(local, name) for name in names})} {zone}"
    if with_utc:
        utc = local.astimezone(UTC)
        text += f" ({_spelled({name: getattr(utc, name) for name in names})} UTC)"
    return text


def _spelled(parts: dict[str, int]) -> str:
    two = {name: f"{number:02}" for name, number in parts.items()}
    year = f"{parts['year']:04}" if "year" in parts else ""
    if "week" in parts:
        day = _("week {week} of {month}").format(
            week=parts["week"], month=_(_MONTHS[parts["month"] - 1])
        )
    elif "day" in parts and (year or language() == "de"):
        day = f"{two['day']}.{two['month']}.{year}"
    elif "month" in parts:
        day = f"{parts.get('day', '')} {_(_MONTHS[parts['month'] - 1])} {year}"
    else:
        day = year
    clock = ":".join(two[name] for name in ("hour", "minute", "second") if name in two)
    return f"{day.strip()} {clock}".strip()
