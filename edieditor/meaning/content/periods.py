"""Dates and periods as people say them."""

from datetime import datetime, time, timedelta
from itertools import takewhile

from edieditor.i18n import _
from edieditor.meaning.facts import Fact, joined
from edieditor.rules.context import Subject
from edieditor.values import dates

ENDS = {
    "92": "93",
    "155": "156",
    "158": "159",
    "163": "164",
    "194": "206",
    "Z25": "Z26",
    "Z34": "Z35",
    "Z42": "Z43",
}
"""For the qualifier of a DTM that begins a period, that of the one that ends it."""
_ALL_ENDS = {*ENDS.values(), "471"}
_LINKING_WORDS = (" zum", " bis", ",", " ab", " von")


def last_day(end: datetime) -> str:
    """Of a period that ends at this time. Empty unless that is midnight."""
    is_midnight = end.time() == time.min and end.date() > datetime.min.date()
    return f"{end - timedelta(days=1):%d.%m.%Y}" if is_midnight else ""


def dated(fact: Fact, subject: Subject, format_code: str) -> Fact:
    """With the date in German time. What ends at 00:00 lasts until the day before."""
    exact = dates.readable(fact.value, format_code, is_utc=subject.is_utc)
    if not exact:
        return fact
    text = dates.without_midnight(exact)
    if subject.segment.tag == "DTM" and subject.segment.value(1) in _ALL_ENDS:
        end = dates.in_calendar(fact.value, format_code, is_utc=subject.is_utc)
        if isinstance(end, datetime) and (day := last_day(end)):
            until = _("until {day}").format(day=day)
            return fact._replace(label=_without_link(fact.label), text=until, hint=exact, copied="")
    return fact._replace(text=text, hint=exact if exact != text else "", copied="")


def period(start: Fact, end: Fact) -> Fact:
    """One fact for two dates. It is named by what their labels share."""
    day = end.text.removeprefix(_("until {day}").format(day=""))
    words = zip(*(_without_link(fact.label).split() for fact in (start, end)), strict=False)
    shared = [word for word, _same in takewhile(lambda pair: pair[0] == pair[1], words)]
    label = _without_link(" ".join(shared))
    return joined([start, end])._replace(
        label=label if len(label) > len("Datum vom") else _("Period"),
        text=_("{start} until {end}").format(start=start.text, end=day),
        hint=" – ".join(fact.hint or fact.text for fact in (start, end)),
    )


def _without_link(label: str) -> str:
    for word in _LINKING_WORDS:
        label = label.removesuffix(word)
    return label
