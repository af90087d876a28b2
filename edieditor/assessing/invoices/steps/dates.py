"""The invoice's date, its due date, and the periods of its positions."""

from datetime import date

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.reading import day_of, needed
from edieditor.i18n import N_
from edieditor.values import working_days

_DAYS_TO_PAY = 10


def working_day_after(day: date, count: int) -> date:
    reason = N_("The calendar of working days does not reach that far.")
    return needed(working_days.after(day, count), reason)


def _arrival(bill: Bill) -> tuple[date, Value]:
    """No file says when it arrived. The time in UNB is the nearest, as in `cases`."""
    day = day_of(needed(bill.record.sent))
    return day, Value(N_("sent on"), day)


def _invoice_date(bill: Bill) -> tuple[date, Value]:
    day = needed(bill.invoice.date)
    return day.value, day.called(N_("invoice date"))


def _due_date(bill: Bill) -> tuple[date, Value]:
    day = needed(bill.invoice.due_date)
    return day.value, day.called(N_("due on"))


@answers("dated-by-receipt")
def _dated_by_receipt(bill: Bill) -> StepAnswer:
    (dated, shown_date), (arrived, shown_arrival) = _invoice_date(bill), _arrival(bill)
    return StepAnswer(dated <= arrived, (shown_date, shown_arrival))


@answers("dated-before-period-ends")
def _dated_before_period_ends(bill: Bill) -> StepAnswer:
    dated, shown = _invoice_date(bill)
    return StepAnswer(dated < bill.period.end, (shown, bill.billed_period))


@answers("instalment-gives-ten-days")
def _instalment_gives_ten_days(bill: Bill) -> StepAnswer:
    (dated, shown_date), (due, shown_due) = _invoice_date(bill), _due_date(bill)
    earliest = working_day_after(dated, _DAYS_TO_PAY)
    return StepAnswer(due >= earliest, (shown_due, Value(N_("earliest"), earliest), shown_date))


@answers("due-after-period")
def _due_after_period(bill: Bill) -> StepAnswer:
    due, shown = _due_date(bill)
    if due == bill.period.end:
        reason = N_("It is due at the very moment at which its period ends.")
        return cannot_tell(reason, shown, bill.billed_period)
    return StepAnswer(due > bill.period.end, (shown, bill.billed_period))


@answers("due-too-soon")
def _due_too_soon(bill: Bill) -> StepAnswer:
    """GPKE Teil 2, 3.3.2 no. 1 allows just 10 working days. The hint to the step does not."""
    (arrived, shown_arrival), (due, shown_due) = _arrival(bill), _due_date(bill)
    earliest = working_day_after(arrived, _DAYS_TO_PAY)
    shown = shown_due, Value(N_("earliest"), earliest), shown_arrival
    if earliest <= due < working_day_after(earliest, 1):
        reason = N_(
            "It leaves just 10 working days. The ruling allows that; the tree's hint does not."
        )
        return cannot_tell(reason, *shown)
    return StepAnswer(due < earliest, shown)


@answers("refund-due-too-late")
def _refund_due_too_late(bill: Bill) -> StepAnswer:
    (dated, shown_date), (due, shown_due) = _invoice_date(bill), _due_date(bill)
    latest = working_day_after(dated, _DAYS_TO_PAY)
    shown = shown_due, Value(N_("latest"), latest), shown_date
    return StepAnswer(due >= working_day_after(latest, 1), shown)


@answers("position-ends-late")
def _position_ends_late(item: BilledItem) -> StepAnswer:
    period = needed(item.position.period)
    shown = period.called(N_("position")), item.bill.billed_period
    return StepAnswer(period.value.end > item.bill.period.end, shown)


@answers("position-begins-early")
def _position_begins_early(item: BilledItem) -> StepAnswer:
    period = needed(item.position.period)
    shown = period.called(N_("position")), item.bill.billed_period
    return StepAnswer(period.value.begin < item.bill.period.begin, shown)
