"""Conditions that compare a point in time with a fixed one, or with another in the message."""

from contextlib import suppress
from datetime import date, datetime, time, timedelta

from edieditor.ahb.forms.articles import has_shape
from edieditor.ahb.forms.table import PREREQUISITE, SEGMENT, TIME, form
from edieditor.ahb.lookup import MOOT, Lookup, Outcome, Undecidable, given, the
from edieditor.ahb.message_view import Truth
from edieditor.ahb.queries import COMPARISONS, agreed
from edieditor.values import dates, working_days

_DAY = r"(?P<day>\d\d?\.\d\d?\.\d{4})"


def _local(moment: datetime) -> datetime:
    if not 1 < moment.year < 9999:
        raise Undecidable
    return moment.astimezone(dates.german_zone())


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time(), dates.german_zone())


def next_midnight(moment: datetime) -> datetime:
    return _midnight(_local(moment).date() + timedelta(days=1))


def _stated(day: str) -> date:
    moment = dates.moment("".join(part.zfill(2) for part in reversed(day.split("."))), "102")
    return given(moment).date()


def _written_day(look: Lookup, index: int) -> date:
    """The digits CCYYMMDD as they stand, whatever follows."""
    return given(dates.moment(look.value(index, "2380")[:8], "102")).date()


def _nearest(look: Lookup, path: str) -> datetime:
    for group in look.site.group.outwards():
        with suppress(Undecidable):
            return look.time(path, group)
    raise Undecidable


@form(PREREQUISITE, rf"Wenn (?P<path>{SEGMENT}) (?P<sign>nicht größer|[<>≤≥]) {_DAY}")
def _day_compares(look: Lookup, path: str, sign: str, day: str) -> Truth:
    compare = COMPARISONS.get(sign, COMPARISONS["≤"])
    return bool(compare(_local(_nearest(look, path)).date(), _stated(day)))


@form(
    TIME,
    r"Wenn BGM DE1001 = (?P<code>\w+)(?: und LIN DE7140 im Format (?P<shape>n[\dn-]+))?, dann muss "
    rf"der hier genannte Zeitpunkt (?P<sign>[<>≤≥]) {_DAY} 00:00 Uhr gesetzlicher deutscher "
    r"Zeit sein",
)
def _compares_if(look: Lookup, code: str, sign: str, day: str, shape: str = "") -> Outcome:
    if code not in look.values("BGM", "1001"):
        return MOOT
    if shape:
        fits = look.view.remembered(
            shape, lambda: any(has_shape(value, shape) for value in look.values("LIN", "7140"))
        )
        if not fits:
            return MOOT
    return bool(COMPARISONS[sign](look.this_moment, _midnight(_stated(day))))


@form(TIME, rf"Der Wert muss (?P<sign>[<>≤≥]) {_DAY} 00:00 Uhr gesetzlicher deutscher Zeit sein")
def _compares_with_day(look: Lookup, sign: str, day: str) -> bool:
    return bool(COMPARISONS[sign](look.this_moment, _midnight(_stated(day))))


@form(
    TIME,
    r"Sich ergebendes Datum/bzw\. Endedatum des Turnuszeitraums aus DTM\+Z21 und DTM\+Z09 "
    r"muss >= DTM\+92 sein",
)
def _next_billing_is_after_start(look: Lookup) -> Truth:
    """DTM+Z09 gives the year, and DTM+Z21 a day (MMDD) or a range of weeks (MMWWMMWW)."""
    start = _local(look.time("DTM+92"))
    year, due = look.value(look.index, "2380"), the(look.values("DTM+Z21", "2380"))
    if len(due) == 4:
        return year + due >= f"{start:%Y%m%d}"
    first_month, last_month = due[:2], due[4:6]
    if year + last_month > f"{start:%Y%m}":
        return True
    # A range over New Year may end in the year after. Nor is it said when a week of a month ends.
    return False if year + last_month < f"{start:%Y%m}" and first_month <= last_month else None


@form(
    TIME,
    rf"Wert muss identisch mit DE2380 aus dem (?P<path>{SEGMENT}) sein",
    rf"Es ist derselbe Wert wie im DE2380 von (?P<path>{SEGMENT}) einzutragen",
    r"Der Zeitpunkt in diesem DE muss (?P<sign>[<>≤≥]) dem Zeitpunkt aus dem DE2380 des [\w ]+ "
    rf"\((?P<path>{SEGMENT})\) sein",
)
def _compares_with(look: Lookup, path: str, sign: str = "=") -> Outcome:
    moment = look.this_moment
    return bool(COMPARISONS[sign](moment, look.time(path))) if look.has(path) else MOOT


@form(
    TIME,
    r"Das Bilanzierungs(?P<edge>beginn|ende)[ -]Datum muss (?:kleiner|größer) sein,? als das "
    r"Bilanzierungs\w+ Datum in der SG8 [^,]+, (?P<group>SG\d+) [\w ]+",
)
def _balancing_runs_forward(look: Lookup, edge: str, group: str) -> Outcome:
    """One fault is one finding, so only the end is objected to."""
    if edge == "beginn":
        return MOOT
    return look.time("DTM+158", look.group(group)) < look.this_moment


@form(TIME, r"Es ist ein Monatserster 0 Uhr \(gem\. deutscher Zeit\) anzugeben")
def _is_first_of_month(look: Lookup) -> bool:
    return look.this_moment == _midnight(_local(look.this_moment).date().replace(day=1))


@form(
    TIME,
    r"Der Wert von CCYY in diesem DE muss genau um eins höher sein, als der Wert CCYY des "
    rf"(?P<path>{SEGMENT}) DE2380",
)
def _is_a_year_later(look: Lookup, path: str) -> bool:
    return look.this_moment.year == look.time(path).year + 1


@form(
    TIME,
    r"Der Wert an der Stelle CCYYMMDD muss ≤ dem Wert an der Stelle CCYYMMDD im DE2380 des "
    rf"(?P<path>{SEGMENT}) sein",
)
def _is_no_later_day(look: Lookup, path: str) -> Truth:
    """Shortly after midnight, the other date is still the day before in UTC."""
    day, other = _written_day(look, look.index), look.time(path)
    return agreed((day <= other.date(), day <= _local(other).date()))


@form(
    TIME,
    r"Wert (?:muss (?P<least>mindestens)|darf maximal) (?P<count>\d+) WT nach Wert aus "
    rf"(?P<path>{SEGMENT}) DE2380 liegen",
)
def _is_working_days_after(look: Lookup, count: str, path: str, least: str = "") -> Truth:
    """Midnight ends one day and begins the next. Either reading will do."""
    due = given(working_days.after(_local(look.time(path)).date(), int(count)))
    days = (_local(look.this_moment + timedelta(seconds=-back)).date() for back in (0, 1))
    truths = [day >= due if least else day <= due for day in days]
    return any(truths)


@form(
    TIME,
    r"Wenn innerhalb desselben LIN-Segments neben diesem Segment \([^)]*\) noch das SG10 "
    r"DTM\+60 oder "
    r"das SG10 DTM\+9 vorhanden, darf der Wert der Differenz .* ausschließlich < 24 Stunden "
    r"sein\. .*",
)
def _is_within_a_day(look: Lookup) -> Outcome:
    """On the clock, which allows for the days of 23 and 25 hours."""
    others = [
        i for i in look.find("DTM+60/9", look.group("SG10")) if look.value(i, "2379") != "102"
    ]
    if not others:
        return MOOT
    this, *clocks = (_local(look.moment(i)).replace(tzinfo=None) for i in (look.index, *others))
    return all(abs(this - clock) < timedelta(days=1) for clock in clocks)


@form(
    TIME,
    r"Wenn innerhalb desselben LIN-Segments neben diesem Segment \([^)]*\) noch das SG10 "
    r"DTM\+9 mit "
    r"dem Code 102 im DE2379 vorhanden ist, darf .* ausschließlich 0 oder 1 Tag sein",
)
def _is_within_a_date(look: Lookup) -> Outcome:
    others = [i for i in look.find("DTM+9", look.group("SG10")) if look.value(i, "2379") == "102"]
    if not others:
        return MOOT
    return abs((_written_day(look, look.index) - _written_day(look, others[0])).days) <= 1


@form(
    PREREQUISITE,
    r"Wenn das Zeitintervall zwischen ersten (?P<begin>SG10 DTM\+\w+) und letzten "
    r"(?P<end>SG10 DTM\+\w+) mindestens einen Monat umfasst",
)
def _spans_a_month(look: Lookup, begin: str, end: str) -> bool:
    within = look.group("SG9") if look.is_in("SG9") else look.site.group
    first = _local(look.time(begin, within))
    last = _local(look.moment(the(reversed(look.find(end, within)))))
    months = (last.year - first.year) * 12 + last.month - first.month
    return (months, last.day, last.time()) >= (1, first.day, first.time())


@form(
    PREREQUISITE,
    r"Wenn der Wert in (?P<path>DTM\+\w+) DE2380 derselben SG6 LOC\+172 mit demselben Wert in "
    r"SG9 PIA\+5 DE7140 der (?P<edge>früheste|späteste) angegebene Zeitpunkt ist",
)
def _is_at_the_edge(look: Lookup, path: str, edge: str) -> bool:
    location, product = look.group("SG6"), the(look.values("PIA+5", "7140", look.group("SG9")))

    def outermost() -> datetime:
        alike = (
            g for g in look.groups("PIA+5", location) if product in look.values("PIA", "7140", g)
        )
        moments = sorted(look.moment(index) for group in alike for index in look.find(path, group))
        return moments[0 if edge == "früheste" else -1]

    moment = look.time(path, look.group("SG10"))
    return moment == look.view.remembered((path, edge, location.start, product), outermost)
