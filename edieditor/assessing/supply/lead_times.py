"""Whether a request has come early enough, and from which day on it would have.

The documents count from the day of receipt (ÜT). No message has it, so the time in UNB stands in.
"""

from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import Amendment, StepAnswer, Value, cannot_tell, shown
from edieditor.assessing.reading import day_of, needed
from edieditor.assessing.supply.request import NO_DATE, Day, Supply, in_words, written_midnight
from edieditor.assessing.supply.routing import (
    EXISTING_TRANCHE,
    SERIES_TYPE_CHANGED,
    SHUTDOWN,
    WHOLE_LOCATION,
    is_consuming,
)
from edieditor.i18n import N_, _
from edieditor.meaning.processes.timing import TimeLimit, last_moment
from edieditor.values import working_days

_NO_CALENDAR = N_("The calendar of working days does not reach this date.")

_GPKE = N_("GPKE Teil 2, {number}")
_START, _END = N_("start"), N_("end")
_FARTHEST_DAYS = 70
"""A month's notice to the first of a month is the longest."""


class LeadTime(NamedTuple):
    limit: TimeLimit
    """The last day for sending, counted back from the day that is asked for."""
    section: str
    """Of GPKE Teil 2."""
    needs_first_of_month: bool = False

    def is_kept(self, sent: date, wanted: date) -> bool | None:
        last = last_moment(self.limit, wanted)
        return None if last is None else sent <= day_of(last)


_DAY_BEFORE_LAST_WORKING_DAY = TimeLimit.parse("event - 1 WT - 1 day")
_A_MONTH = TimeLimit.parse("event - 1 month")

START = LeadTime(_DAY_BEFORE_LAST_WORKING_DAY, "2.1.2 Nr. 1")
_PLANT_START = LeadTime(_A_MONTH, "2.1.1", needs_first_of_month=True)
_SHORTENED_START = LeadTime(TimeLimit.parse("event - 5 WT"), "2.1.1", needs_first_of_month=True)
_NEW_LOCATION = LeadTime(_DAY_BEFORE_LAST_WORKING_DAY, "2.2.2 Nr. 1")
_NEW_PLANT = LeadTime(_A_MONTH, "2.2.2 Nr. 1")
_SUPPLY_END = LeadTime(_DAY_BEFORE_LAST_WORKING_DAY, "2.5.1.2 Nr. 1")
_PLANT_END = LeadTime(_A_MONTH, "2.5.1.2 Nr. 1", needs_first_of_month=True)
_ANNOUNCED_END = LeadTime(_DAY_BEFORE_LAST_WORKING_DAY, "2.5.2.2 Nr. 1")
_ANNOUNCED_PLANT_END = LeadTime(_A_MONTH, "2.5.2.2 Nr. 1")
_TERMINATION = LeadTime(TimeLimit.parse("event - 1 day"), "1.2.2 Nr. 1")
_REQUEST_TO_END = TimeLimit.parse("07:00, event + 1 WT")


@lru_cache(maxsize=1024)
def _earliest(rule: LeadTime, sent: date, not_before: date) -> date | None:
    days = (max(sent, not_before) + timedelta(count) for count in range(_FARTHEST_DAYS))
    allowed = (day for day in days if day.day == 1 or not rule.needs_first_of_month)
    return next((day for day in allowed if rule.is_kept(sent, day)), None)


def _fix(supply: Supply, wanted: Day, day: date) -> Amendment | None:
    if wanted is not supply.start:
        label = _("Set the end to {day}")
    elif supply.end is wanted or (supply.end and supply.end.day <= day):
        return None  # A start that is being lifted must stay, and none may pass its own end.
    else:
        label = _("Set the start to {day}")
    value = written_midnight(day, wanted.format)
    return Amendment(label.format(day=shown(day)), wanted.place, value)


def _judged(supply: Supply, wanted: Day, rule: LeadTime, is_met: bool) -> StepAnswer:
    """With the earliest day that meets the rule. A fix never sets a day before the one wanted."""
    earliest = _earliest(rule, supply.sent_day, supply.sent_day)
    possible = earliest if is_met else _earliest(rule, supply.sent_day, wanted.day)
    if possible is None:
        return cannot_tell(_NO_CALENDAR)
    name = N_("earliest") if possible == earliest else N_("next possible")
    evidence = (
        supply.value(_START if wanted is supply.start else _END, wanted),
        Value(name, possible, None, "", _GPKE, rule.section),
        supply.sending(),
    )
    return StepAnswer(is_met, evidence, fix=None if is_met else _fix(supply, wanted, possible))


def _in_time(supply: Supply, wanted: Day | None, rule: LeadTime) -> StepAnswer:
    wanted = needed(wanted, NO_DATE)
    is_kept = rule.is_kept(supply.sent_day, wanted.day)
    return cannot_tell(_NO_CALENDAR) if is_kept is None else _judged(supply, wanted, rule, is_kept)


def _in_time_for_any_plant(
    supply: Supply, wanted: Day | None, short: LeadTime, long: LeadTime
) -> StepAnswer:
    """Some plants need the long notice, and only the grid operator knows which."""
    by_short, by_long = _in_time(supply, wanted, short), _in_time(supply, wanted, long)
    if by_long.is_yes:
        return by_long
    if not by_short.is_yes:
        return by_short
    reason = N_("Some plants need a month's notice, and the message does not tell if this does.")
    return by_long._replace(is_yes=None, reason=reason)


def _on_first(supply: Supply, wanted: Day | None, rule: LeadTime) -> StepAnswer:
    wanted = needed(wanted, NO_DATE)
    return _judged(supply, wanted, rule, wanted.day.day == 1 and wanted.is_midnight)


answers("start-in-time")(lambda supply: _in_time(supply, supply.start, START))
answers("start-a-month-ahead")(lambda supply: _in_time(supply, supply.start, _PLANT_START))
answers("start-five-days-ahead")(lambda supply: _in_time(supply, supply.start, _SHORTENED_START))
answers("end-in-time")(lambda supply: _in_time(supply, supply.end, _SUPPLY_END))
answers("ends-on-first")(lambda supply: _on_first(supply, supply.end, _PLANT_END))
answers("end-a-month-ahead")(lambda supply: _in_time(supply, supply.end, _PLANT_END))


@answers("starts-on-first")
def _starts_on_first(supply: Supply) -> StepAnswer:
    found = _on_first(supply, supply.start, _PLANT_START)
    # For a new tranche this step only routes, so there is nothing to fix.
    may_object = supply.supplement in (WHOLE_LOCATION, EXISTING_TRANCHE)
    return found if may_object else found._replace(fix=None)


@answers("new-location-in-time")
def _new_location_in_time(supply: Supply) -> StepAnswer:
    if is_consuming(supply):
        return _in_time(supply, supply.start, _NEW_LOCATION)
    return _in_time_for_any_plant(supply, supply.start, _NEW_LOCATION, _NEW_PLANT)


@answers("announced-in-time")
def _announced_in_time(supply: Supply) -> StepAnswer:
    if supply.reason not in (SHUTDOWN, SERIES_TYPE_CHANGED):
        return cannot_tell(N_("The time limit counts from the deactivation, which is not here."))
    if is_consuming(supply) or supply.reason == SERIES_TYPE_CHANGED:
        return _in_time(supply, supply.end, _ANNOUNCED_END)
    return _in_time_for_any_plant(supply, supply.end, _ANNOUNCED_END, _ANNOUNCED_PLANT_END)


@answers("ends-on-next-first")
def _ends_on_next_first(supply: Supply) -> StepAnswer:
    end = needed(supply.end, NO_DATE)
    next_first = (supply.sent_day.replace(day=28) + timedelta(4)).replace(day=1)
    evidence = supply.value(_END, end), Value(N_("next first"), next_first), supply.sending()
    if end.day.day != 1 or not end.is_midnight:
        return StepAnswer(False, evidence, fix=_fix(supply, end, next_first))
    if end.day == next_first:
        return StepAnswer(True, evidence)
    return cannot_tell(N_("The end is on the first of a month, but not on the next."), *evidence)


@answers("after-fifth-working-day")
def _after_fifth_working_day(supply: Supply) -> StepAnswer:
    end = needed(supply.end, NO_DATE)
    last_month_begins = (end.day - timedelta(1)).replace(day=1)
    fifth = needed(working_days.after(last_month_begins - timedelta(1), 5), _NO_CALENDAR)
    latest = Value(N_("latest"), fifth, None, "", _GPKE, _ANNOUNCED_END.section)
    evidence = supply.sending(), latest, supply.value(_END, end)
    return StepAnswer(supply.sent_day > fifth, evidence)


@answers("termination-is-past")
def _termination_is_past(supply: Supply) -> StepAnswer:
    in_time = _in_time(supply, supply.end, _TERMINATION)
    if supply.end and supply.end.day == supply.sent_day:
        reason = N_("The day of sending is allowed only with a special right of termination.")
        return in_time._replace(is_yes=None, reason=reason)
    return in_time if in_time.is_yes is None else in_time._replace(is_yes=not in_time.is_yes)


@answers("asked-by-seven")
def _asked_by_seven(supply: Supply) -> StepAnswer:
    registered = needed(supply.registered, NO_DATE)
    last = needed(last_moment(_REQUEST_TO_END, registered.day), _NO_CALENDAR)
    evidence = (
        supply.sending(with_time=True),
        Value(N_("latest"), in_words(last), None, "", _GPKE, "2.1.2 Nr. 2, 3"),
        supply.value(N_("registered"), registered),
    )
    return StepAnswer(supply.sent <= last, evidence)
