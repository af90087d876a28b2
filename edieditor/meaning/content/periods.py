"""Dates and periods as people say them."""

import re
from datetime import datetime, time, timedelta

from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import local
from edieditor.guides import families
from edieditor.i18n import N_, _
from edieditor.meaning.facts import Fact, joined
from edieditor.rules.context import Subject
from edieditor.syntax.segment import Segment
from edieditor.values import dates

_UNCHECKED_PERIODS = {"194": "206", "469": "472", "Z42": "Z43"}
"""They are shown like the `periods` of a family's file, but their order is not checked."""
_LONE_END = "471"
_NAMES_AN_END = re.compile(r"^Ende|\b(?:Ende|bis)$")
_LINK = re.compile(r" (?:zum|bis)$")
_EDGE = re.compile(r",? ?\b(?:Beginn|Ende|ab|bis|von|zum)\b")
_ONE = {"801": N_("year"), "802": N_("month"), "803": N_("week"), "804": N_("day")}
_DAY = re.compile(r"[0-9]{2}\.[0-9]{2}\.[0-9]{4}")
_WITHIN_A_DAY = re.compile(
    r"(?P<start>(?P<day>\S+) [0-9:]+) (?P<zone>\w+) (?P=day) (?P<end>[0-9:]+ (?P=zone))"
)
"""Two times of one day in one zone. Day and zone need to be said only once."""


def _ends(message: Message) -> dict[str, str]:
    """For the qualifier of a DTM that begins a period, that of the one that ends it."""
    return {**_UNCHECKED_PERIODS, **families.of(message.type).periods}


def belong_together(message: Message, start: Segment, end: Segment) -> bool:
    return start.tag == "DTM" and _ends(message).get(start.value(1)) == end.value(1)


def is_an_end(message: Message, segment: Segment) -> bool:
    return segment.value(1) in (_LONE_END, *_ends(message).values())


def last_day(end: datetime) -> str:
    """Of a period that ends at this time. Empty unless that is midnight."""
    is_midnight = end.time() == time.min and end.date() > datetime.min.date()
    return f"{end - timedelta(days=1):%d.%m.%Y}" if is_midnight else ""


def dated(fact: Fact, subject: Subject, format_code: str, *, is_end: bool) -> Fact:
    """With the date in German time. What ends at 00:00 lasts until the day before."""
    exact = dates.readable(fact.value, format_code, is_utc=subject.is_utc)
    if not exact:
        return fact
    if fact.value == "1" and format_code in _ONE:
        return fact._replace(text=f"1 {_(_ONE[format_code])}", copied="")
    text = dates.without_midnight(exact)
    if is_end or _NAMES_AN_END.search(fact.label):
        end = dates.in_calendar(fact.value, format_code, is_utc=subject.is_utc)
        if isinstance(end, datetime) and (day := last_day(end)):
            until = _("until {day}").format(day=day)
            return fact._replace(label=_LINK.sub("", fact.label), text=until, hint=exact, copied="")
    return fact._replace(text=text, hint=exact if exact != text else "", copied="")


def period(start: Fact, end: Fact) -> Fact:
    """One fact for two dates. It is named by what their labels share."""
    names = {_EDGE.sub("", fact.label).strip() for fact in (start, end)}
    name = names.pop() if len(names) == 1 else ""
    days = start.text, end.text.removeprefix(_("until {day}").format(day=""))
    text, hint = _in_words(days, (start.hint or start.text, end.hint or end.text))
    return joined([start, end])._replace(
        label=name if name[:1].isupper() else _("Period"), text=text, hint=hint
    )


def between(start: int, end: int) -> tuple[str, str]:
    """The text and the hint for a period that is given in seconds."""
    days = time_of(start), last_day(local(end))
    return _in_words(days, (exact_time(start), exact_time(end)))


def exact_time(seconds: int) -> str:
    moment = local(seconds)
    return f"{moment:%d.%m.%Y %H:%M} {dates.zone_name(moment)}"


def time_of(seconds: int) -> str:
    return dates.without_midnight(exact_time(seconds))


def _in_words(days: tuple[str, str], exact: tuple[str, str]) -> tuple[str, str]:
    """Only whole days are said as days. Beside a time, a bare day would be in doubt."""
    are_whole_days = all(map(_DAY.fullmatch, days)) and exact[0] != exact[1]
    start, end = days if are_whole_days else exact
    hint = " – ".join(exact) if are_whole_days else ""
    if within_a_day := _WITHIN_A_DAY.fullmatch(f"{start} {end}"):
        start, end = within_a_day["start"], within_a_day["end"]
    return start if start == end else _("{start} until {end}").format(start=start, end=end), hint
