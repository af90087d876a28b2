"""Conditions on a point in time: UB1 to UB3, summer time, and comparisons with other dates."""

import re
from datetime import UTC, datetime, timedelta

from edieditor.ahb.formats import Test
from edieditor.ahb.forms.table import Reach
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.queries import COMPARISONS, decide
from edieditor.ahb.sentences import understood
from edieditor.i18n import N_
from edieditor.syntax.envelope import time_in
from edieditor.values import dates

DAY_STARTS = {
    "UB1": N_("The start of a day: 00:00 German time, written in UTC."),
    "UB2": N_("The start of a gas day: 06:00 German time, written in UTC."),
    "UB3": N_("The start of a day, in UTC: 00:00 German time for electricity, 06:00 for gas."),
}
BY_SECTOR = "UB3"
_MESSAGE_DATE = "137"
_SEASON = re.compile(
    r"[Ww]enn (?:der )?Wert in diesem DE,? an der Stelle CCYYMMDD(?:HHMM)? ein (?:Datum|Zeitpunkt) "
    r"aus dem angegeben(?:en)? Zeitraum der Tabelle [^,]*\b(MESZ|MEZ)\b[^,]* ist"
)
_NOT_LATER = re.compile(
    r"Das hier genannte Datum muss der Zeitpunkt sein, zu dem das Dokument erstellt wurde,? "
    "oder ein Zeitpunkt,? der davor liegt"
)
_COMPARED = re.compile(r"Der Zeitpunkt muss ([<>≤≥]) dem Wert im DE2380 des DTM\+(\w+) sein")


def _moment(view: MessageView, site: Site) -> datetime | None:
    return view.moment(site.entry.first, site.segment) if site.segment else None


def day_start(key: str) -> Test:
    def test(view: MessageView, site: Site) -> Truth:
        moment = _moment(view, site)
        local = moment and dates.in_german_time(moment)
        if not (moment and local):
            return None
        if moment.utcoffset() or local.minute or local.hour not in (0, 6):
            return False
        if key != BY_SECTOR:
            return local.hour == (0 if key == "UB1" else 6)
        sentence = understood(f"Wenn NAD+MR aus Sparte {'Gas' if local.hour else 'Strom'}")
        return decide(sentence, view, site) if sentence else None

    return test


def season_test(text: str) -> Test | None:
    """A prerequisite: whether the value lies in summer time, or in winter time."""
    match = _SEASON.fullmatch(text)
    if not match:
        return None

    def test(view: MessageView, site: Site) -> Truth:
        moment = _moment(view, site)
        local = moment and dates.in_german_time(moment)
        return bool(local.dst()) == (match[1] == "MESZ") if local else None

    return test


def _is_not_after_creation(view: MessageView, site: Site) -> Truth:
    moment, header = _moment(view, site), view.envelope
    if moment is None:
        return None
    # UNB is written after the document. An earlier time there proves nothing against it.
    packed = header and dates.moment(time_in(header), "303")
    if packed and moment <= packed.replace(second=59):
        return True
    return False if moment > datetime.now(UTC) + timedelta(minutes=5) else None


def _compared_by_day(site: Site, sign: str, other: datetime) -> Truth:
    """For a date without a time. On the same day it is neither surely earlier nor surely later."""
    segment, local = site.segment, dates.in_german_time(other)
    day = dates.moment(segment.value(1, 2), "102") if segment else None
    if not (day and local) or (day.date() == local.date() and sign in "<>"):
        return None
    return bool(COMPARISONS[sign](day.date(), local.date()))


def time_test(text: str) -> tuple[Test, Reach] | None:
    if _NOT_LATER.fullmatch(text):
        return _is_not_after_creation, Reach.TIME_ORDER
    match = _COMPARED.fullmatch(text)
    if not match:
        return None

    sign, qualifier = match.groups()

    def test(view: MessageView, site: Site) -> Truth:
        moment, other = _moment(view, site), view.time_around(site.group, qualifier)
        if moment and other:
            return bool(COMPARISONS[sign](moment, other))
        return _compared_by_day(site, sign, other) if other else None

    # Any other date than that of the message can differ from group to group.
    return test, Reach.TIME_ORDER if qualifier == _MESSAGE_DATE else Reach.MESSAGE
