"""What a request about a supply says, and which trees it goes through."""

from datetime import date, datetime, time
from typing import NamedTuple

from edieditor.assessing.at_hand import Opened, OpenedRequest
from edieditor.assessing.declaring import Plan, plans
from edieditor.assessing.evidence import Place, Value
from edieditor.assessing.reading import day_of
from edieditor.document.checking.meter_values import local
from edieditor.guides.families import Selector, type_of_use_case
from edieditor.i18n import N_
from edieditor.values import dates

REGISTRATIONS = ("55001", "55077")
NEW_LOCATIONS = ("55600", "55601")
DEREGISTRATION, ANNOUNCED_END, REQUEST_TO_END = "55004", "55007", "55010"
DEFAULT_SUPPLY, TERMINATION = "55013", "55016"

_TREES = {
    **dict.fromkeys(REGISTRATIONS, ("E_0622", "E_0623")),
    **dict.fromkeys(NEW_LOCATIONS, ("E_0608",)),
    DEREGISTRATION: ("E_0607",),
    ANNOUNCED_END: ("E_0609",),
    REQUEST_TO_END: ("E_0624",),
    TERMINATION: ("E_0614",),
}
_TREES_BEGIN = date(2025, 6, 6)
"""A message that was written or sent before it had other trees and lead times."""
_FOR_WANT_OF_AN_ANSWER = Selector.parse("BGM@1=Z90")
"""Such a 55007 only informs (GPKE Teil 2, 2.5.2.2 Nr. 3)."""

_STATUS = Selector("STS", ("7",))
_DORMANT_LOCATION, _TRANCHE, _LOCATION = (Selector("LOC", (q,), 2) for q in ("Z22", "Z21", "Z16"))
TRANSACTION = N_("Transaction {number}")
NO_DATE = N_("The message lacks this date.")


class Day(NamedTuple):
    """A date in a message."""

    day: date
    is_midnight: bool
    format: str
    place: Place


class Supply:
    """A UTILMD about the start or the end of a supply. It keeps none of the segments."""

    def __init__(self, opened: Opened) -> None:
        transaction = opened.transaction
        self.record, self.number = opened.record, opened.record.id
        self.place = opened.place(transaction.span.start, 2)
        self._sending_place = _time_in_header(opened) or self.place
        self.start = _day(opened, "92")
        self.fixed_end, self.earliest_end = _day(opened, "93"), _day(opened, "471")
        self.registered = _day(opened, "154")
        """The day on which the registration came that has caused a request to end a supply."""
        self.reason = self.supplement = ""
        self.status_place = self.place
        for at, segment in transaction.body.find(_STATUS)[:1]:
            self.reason, self.supplement = segment.value(3), segment.value(4)
            self.status_place = opened.place(at, 3, 1)
        # Beside a dormant location or a tranche, LOC+Z16 only names what it belongs to.
        named = map(transaction.value, (_DORMANT_LOCATION, _TRANCHE, _LOCATION))
        self.location = next(filter(None, named), "")

    @property
    def end(self) -> Day | None:
        """To lift a future assignment, a deregistration names its start."""
        is_lifting = self.record.use_case == DEREGISTRATION
        return self.fixed_end or self.earliest_end or (self.start if is_lifting else None)

    @property
    def sent(self) -> int:
        return self.record.sent or 0

    @property
    def sent_day(self) -> date:
        """It stands in for the day of receipt (ÜT), which is in no message."""
        return day_of(self.sent)

    def value(self, name: str, day: Day) -> Value:
        return Value(name, day.day, day.place, "", TRANSACTION, self.number)

    def sending(self, name: str = N_("sent"), *, with_time: bool = False) -> Value:
        content = in_words(self.sent) if with_time else self.sent_day
        return Value(name, content, self._sending_place, "", TRANSACTION, self.number)

    def reason_value(self) -> Value:
        return Value(N_("reason"), self.reason, self.status_place, "", TRANSACTION, self.number)


class AssessedSupply(Supply):
    def __init__(self, request: OpenedRequest) -> None:
        super().__init__(request)
        self.request = request


def written_midnight(day: date, format_code: str) -> str:
    """The start of this day, as a DTM has it."""
    return dates.written_for_market(datetime.combine(day, time(), dates.german_zone()), format_code)


def in_words(seconds: int) -> str:
    return f"{local(seconds):%d.%m.%Y %H:%M}"


def _time_in_header(opened: Opened) -> Place | None:
    """A UTILMD is the only message of its file, so its UNB stands just before it."""
    start = opened.transaction.message.start
    return opened.place(-1, 4, 1) if start and opened.source.tag(start - 1) == "UNB" else None


def _day(opened: Opened, qualifier: str) -> Day | None:
    for at, segment in opened.transaction.body.find(Selector("DTM", (qualifier,)))[:1]:
        code = segment.value(1, 3)
        moment = dates.moment(segment.value(1, 2), code)
        if moment and 1970 < moment.year < 3000 and "day" in dates.parts_of(code):
            moment = moment.astimezone(dates.german_zone()) if moment.tzinfo else moment
            return Day(moment.date(), moment.time() == time(), code, opened.place(at, 1, 2))
    return None


@plans
def _plan(request: OpenedRequest) -> Plan | None:
    """Gas has lists of codes and no trees, and its lead times are in the GeLi Gas."""
    record = request.record
    if record.use_case not in _TREES or record.type != type_of_use_case(record.use_case):
        return None
    dated = request.transaction.message.day or _TREES_BEGIN
    if not record.sent or min(dated, day_of(record.sent)) < _TREES_BEGIN:
        return None
    if request.transaction.find(_FOR_WANT_OF_AN_ANSWER):
        return None
    return Plan(_TREES[record.use_case], AssessedSupply(request))
