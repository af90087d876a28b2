"""The days that a new message speaks of: ahead by its lead time, or a period that is over."""

from datetime import date, datetime, time, timedelta

from edieditor.i18n import N_
from edieditor.meaning.processes import description, timing
from edieditor.partners import GAS
from edieditor.values import dates, working_days

DAY, MONTH, YEAR = "day", "month", "year"
NO_PERIOD = N_("The end has to be after the start, by 3 years at most.")

_PAST_PERIODS = {
    YEAR: ("13009", "13015", "13019", "13028", "21045", "29", "31002", "31004", "31005", "31006"),
    MONTH: (
        *("13003", "13013", "13014", "13016", "13020", "13022", "13023"),
        *("17102", "17103", "17113", "27001", "31001", "31007", "31008", "31009", "31010", "55070"),
    ),
    DAY: ("13", "23", "31", "17004", "17209", "21028"),
}
"""By use case, or by its first digits. The first entry that fits counts."""

_VISITS = ("17009", "17115", "17116", "17117")
"""Somebody comes to the meter, so it has to be a working day."""
_NOTICE = 10
"""Working days. No rule, but a margin, so that the message is still in time a week later."""
_TIME_TO_PAY = 10
"""Working days (INVOIC AHB, condition [24]; E_0406, step 31)."""


def in_german_time(now: datetime | None) -> datetime:
    """A time without a zone is German time already. Without a time, it is the present."""
    zone = dates.german_zone()
    if now is None:
        return datetime.now(zone)
    return now.astimezone(zone) if now.tzinfo else now.replace(tzinfo=zone)


def morning_of(day: date) -> datetime:
    return datetime.combine(day, time(8), dates.german_zone())


def beginning(day: date, sector: str) -> datetime:
    """A gas day begins at six."""
    return datetime.combine(day, time(6 if sector == GAS else 0), dates.german_zone())


def working_days_later(day: date, count: int) -> date:
    """Beyond the calendar of working days, twice as many days are surely enough."""
    return working_days.after(day, count) or day + timedelta(2 * count)


def due_date(today: date, *, is_refund: bool = False) -> date:
    """A payment is due after more than the time to pay, and a refund after less.

    On exactly that time, E_0406 (step 31) and the GPKE (Teil 2, 3.3.2) disagree.
    """
    return working_days_later(today, _TIME_TO_PAY + (-1 if is_refund else 1))


def is_period(start: date, end: date) -> bool:
    return start < end <= start + timedelta(days=3 * 366)


def past_period(use_case: str) -> str:
    """Whether a use case looks back on a day, a month or a year. Empty if it looks ahead."""
    return next((kind for kind, ids in _PAST_PERIODS.items() if use_case.startswith(ids)), "")


def shifted(day: date, period: str, count: int) -> date:
    if period == DAY:
        return day + timedelta(count)
    return dates.months_later(day, count * (12 if period == YEAR else 1))


def last_end(period: str, now: datetime, sector: str) -> date:
    """The day with whose beginning the last whole period has ended."""
    today = now.date() if now >= beginning(now.date(), sector) else now.date() - timedelta(1)
    return today if period == DAY else today.replace(day=1)


def first_in_time(use_case: str, now: datetime) -> date:
    """The next first of a month that keeps the lead times of the use case and of its request."""
    steps = description.by_use_case().get(use_case, ())
    lead_times = [
        limit
        for step in (*steps, *(step.opening for step in steps))
        for limit in step.due
        if not limit.step_number and limit.shifts and limit.shifts[0][0] < 0
    ]

    def is_too_soon(day: date) -> bool:
        last_moments = filter(None, (timing.last_moment(limit, day) for limit in lead_times))
        return any(last < now.timestamp() for last in last_moments)

    day = dates.months_later(working_days_later(now.date(), _NOTICE).replace(day=1), 1)
    while is_too_soon(day):
        day = dates.months_later(day, 1)
    return working_days_later(day - timedelta(1), 1) if use_case in _VISITS else day
