"""The Lieferschein: whether it stands, and has the quantities billed (GPKE Teil 2, 3.2)."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import product

from edieditor.assessing import periods
from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import YES, CannotTell, DaySpan, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import articles
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.invoices.delivery_notes import NO_SUCH_VALUES
from edieditor.assessing.invoices.invoice import ENERGY, Amount, InvoicePosition, worked_out
from edieditor.assessing.invoices.resultants import quantity_of
from edieditor.assessing.invoices.steps.dates import working_day_after
from edieditor.assessing.reading import day_of, needed
from edieditor.i18n import N_

_FIRST_DAY_OF_NOTES = date(2019, 12, 1)
"""INVOIC AHB, 31002, RFF+ACE."""
_DAYS_TO_ANSWER = 2
_MANY_HOURS, _DAYS_OF_YEAR = 2500, 365
_ROUNDED = N_("The two differ by less than 1, which may be rounding.")
_TAKES_BACK = N_("Quantities are taken back, which this Lieferschein need not show.")


def _mention(bill: Bill) -> Value:
    return needed(bill.note.number).called(N_("Lieferschein"))


def _last_day_to_answer(bill: Bill) -> date:
    return working_day_after(day_of(bill.filed_note.sent), _DAYS_TO_ANSWER)


@answers("delivery-note-received")
def _received(bill: Bill) -> StepAnswer:
    if bill.invoice.basis is None and bill.period.end > _FIRST_DAY_OF_NOTES:
        return StepAnswer(False, (Value(N_("named in RFF+ACE"), "–"),))
    named = bill.named_basis
    if bill.filed_note.sent > bill.sent:
        reason = N_("The Lieferschein was sent only after the invoice.")
        return cannot_tell(reason, named, bill.sending(N_("sent on"), bill.filed_note))
    return StepAnswer(True, (named, _mention(bill)))


@answers("delivery-note-stands")
def _stands(bill: Bill) -> StepAnswer:
    """It is cancelled along with its invoice, which says nothing against that as it was sent."""
    storno = bill.files.fate(bill.filed_note).cancellation
    if storno is None or storno.sent >= bill.sent:
        return StepAnswer(True, (_mention(bill),))
    shown = bill.named_basis, _mention(bill), bill.sending(N_("cancelled on"), storno)
    return StepAnswer(False, shown)


@answers("delivery-note-rejected")
def _rejected(bill: Bill) -> StepAnswer:
    fate = bill.files.fate(bill.filed_note)
    if fate.rejection:
        is_in_time = day_of(fate.rejection.sent) <= _last_day_to_answer(bill)
        return StepAnswer(is_in_time, (bill.sending(N_("rejected on"), fate.rejection),))
    if fate.acceptance:
        return StepAnswer(False, (bill.sending(N_("accepted on"), fate.acceptance),))
    return cannot_tell(N_("No answer to the Lieferschein is at hand."))


@answers("delivery-note-time-over")
def _time_over(bill: Bill) -> StepAnswer:
    """An approval ends the time early (GPKE Teil 2, 3.3.2 no. 1)."""
    note, last_day = bill.filed_note, _last_day_to_answer(bill)
    approval = bill.files.fate(note).acceptance
    shown = (
        Value(N_("invoice sent on"), day_of(bill.sent)),
        _mention(bill)._replace(name=N_("to be answered by"), content=last_day),
    )
    if day_of(bill.sent) > last_day or (approval and approval.sent <= bill.sent):
        return StepAnswer(True, shown)
    if approval or day_of(note.sent) > day_of(bill.sent):
        return StepAnswer(False, shown)
    return cannot_tell(N_("No answer to the Lieferschein is at hand."), *shown)


@answers("delivery-note-covers-period")
def _covers_period(bill: Bill) -> StepAnswer:
    delivered = bill.note.periods
    first = needed(bill.note.energies[0].period).called(N_("delivered"))
    shown = bill.billed_period, first._replace(content=periods.hull(delivered))
    if gap := periods.first_gap(bill.period, delivered):
        return StepAnswer(False, (*shown, Value(N_("missing"), gap)))
    return StepAnswer(True, shown)


def _compared(billed: Value, quantity: Decimal, delivered: Sequence[Amount]) -> StepAnswer:
    """`delivered` has the quantities that would be right, the likeliest first."""
    nearest = min(delivered, key=lambda one: abs(one.value - quantity))
    difference = abs(nearest.value - quantity)
    last_digit = Decimal(1).scaleb(min(0, int(quantity.normalize().as_tuple().exponent)))
    if 0 < difference < last_digit:
        return cannot_tell(_ROUNDED, billed, nearest.called(N_("delivered")))
    right = delivered[0] if difference else nearest
    return StepAnswer(not difference, (billed, right.called(N_("delivered"))))


def _together(bill: Bill, positions: Sequence[InvoicePosition]) -> StepAnswer:
    """Whether they add up to what was delivered in their time."""
    quantity, time = quantity_of(positions), periods.hull(p.time for p in positions)
    billed = worked_out(N_("billed together"), quantity, positions[-1].quantity)
    return _compared(billed, quantity, bill.note.sums(time))


def _is_share(item: BilledItem, period: DaySpan) -> bool:
    """Whether other positions of its article, or of its group, bill the rest of the energy.

    All concession fees are one group here, since that for low load has a group of its own.
    """
    bill = item.bill

    def positions_add_up(group: str) -> bool:
        charged = [
            position
            for position in bill.invoice.positions
            if articles.is_in(position.article_id, group) and position.unit == ENERGY
            if period.contains(position.time) and needed(position.quantity).value >= 0
        ]
        return len(charged) > 1 and bool(_together(bill, charged).is_yes)

    def resultants_add_up(group: str) -> bool:
        """Positions for the year to date are longer than the month that is left of them."""
        left = [
            resultant.quantity
            for resultant in bill.resultants_in(group)
            if resultant.positions[0].unit == ENERGY and resultant.periods == [period]
        ]
        return len(left) > 1 and min(left) >= 0 and sum(left) == bill.note.sums(period)[0].value

    groups = [item.article, articles.group_of(item.article)]
    if articles.is_in(item.article, articles.CONCESSION):
        groups.append(articles.CONCESSION)
    for group, adds_up in product(groups, (positions_add_up, resultants_add_up)):
        with suppress(CannotTell):
            if bill.once((adds_up.__name__, group, period), partial(adds_up, group)):
                return True
    return False


def _wrong_in_sum(item: BilledItem) -> StepAnswer | None:
    """Positions may be cut, as at a change of prices, where the Lieferschein is not."""
    resultant = item.resultant
    if resultant.has_take_back or len(resultant.periods) != 1:
        return None
    together = partial(_together, item.bill, resultant.positions)
    answer = item.bill.once((_together, item.article), together)
    is_wrong = answer.is_yes is False and not _is_share(item, item.resultant_period)
    return answer if is_wrong else None


@answers("quantity-as-delivered")
def _quantity_as_delivered(item: BilledItem) -> StepAnswer:
    position = item.position
    if position.unit != ENERGY:
        return YES
    quantity, note = needed(position.quantity), item.bill.note
    billed = quantity.called(N_("billed"))
    try:
        delivered = note.sums(position.time)
    except CannotTell as gap:
        return _wrong_in_sum(item) or gap.answer
    answer = _compared(billed, quantity.value, delivered)
    if answer.is_yes:
        return answer
    if item.resultant.has_take_back:
        return cannot_tell(_TAKES_BACK, *answer.evidence)
    return StepAnswer(True, (billed,)) if _is_share(item, position.time) else answer


@answers("resultant-as-delivered")
def _resultant_as_delivered(item: BilledItem) -> StepAnswer:
    resultant, period = item.resultant, item.resultant_period
    billed = resultant.quantity_called(N_("billed"))
    answer = _compared(billed, abs(resultant.quantity), item.bill.note.sums(period))
    if answer.is_yes is not False:
        return answer
    # Earlier months may be taken back and billed anew with corrected quantities.
    charged = [p for p in resultant.positions if needed(p.quantity).value > 0]
    if 0 < len(charged) < len(resultant.positions):
        with suppress(CannotTell):
            anew = _together(item.bill, charged)
            answer = anew if anew.is_yes else answer
    if not answer.is_yes and resultant.quantity < 0:
        return cannot_tell(_TAKES_BACK, *answer.evidence)
    return StepAnswer(True, (billed,)) if not answer.is_yes and _is_share(item, period) else answer


def _net_as_delivered(item: BilledItem, *groups: str) -> StepAnswer:
    """Whether the resultants of these groups come to what was delivered in their time."""
    bill, left = item.bill, item.bill.resultants_in(*groups)
    quantity = sum((resultant.quantity for resultant in left), Decimal(0))
    billed = item.resultant.quantity_called(N_("billed together"))._replace(content=quantity)
    if any(resultant.quantity < 0 for resultant in left):
        # What is billed anew for earlier months then cancels out, and the invoice's own are left.
        answer = _compared(billed, quantity, bill.note.sums(bill.period))
        return answer if answer.is_yes else cannot_tell(_TAKES_BACK, *answer.evidence)
    time = periods.hull(period for one in needed(left or None) for period in one.periods)
    return _compared(billed, quantity, bill.note.sums(time))


@answers("tiers-as-delivered")
def _tiers_as_delivered(item: BilledItem) -> StepAnswer:
    answer = _net_as_delivered(item, articles.group_of(item.article))
    if answer.is_yes is False and articles.is_in(item.article, articles.CONCESSION):
        # The fee for low load may have the rest of the energy.
        with suppress(CannotTell):
            all_fees = _net_as_delivered(item, articles.CONCESSION)
            answer = all_fees if all_fees.is_yes else answer
    return answer


@answers("concession-net-as-delivered")
def _concession_net_as_delivered(item: BilledItem) -> StepAnswer:
    return _net_as_delivered(item, articles.CONCESSION)


@answers("resultant-within-delivered")
def _resultant_within_delivered(item: BilledItem) -> StepAnswer:
    """Several concession fees share the energy, so each has at most all of it."""
    delivered = item.bill.note.sums(item.resultant_period)[0]
    shown = item.resultant.quantity_called(N_("billed")), delivered.called(N_("delivered"))
    return StepAnswer(item.resultant.quantity < delivered.value + 1, shown)


@answers("power-as-delivered")
def _power_as_delivered(item: BilledItem) -> StepAnswer:
    position, peaks = item.position, item.bill.note.peaks
    if not peaks:
        raise CannotTell(NO_SUCH_VALUES)
    quantity = needed(position.quantity)
    highest_first = sorted(peaks, key=lambda peak: -peak.value)
    answer = _compared(quantity.called(N_("billed")), quantity.value, highest_first)
    if answer.is_yes is False and not _bills_the_peak(item):
        return cannot_tell(N_("This power may be derived from the peak."), *answer.evidence)
    return answer


def _bills_the_peak(item: BilledItem) -> bool:
    """Power need only follow from the Lieferschein (GPKE Teil 2, 3.2.2).

    A rise of the peak may be billed by itself, and reserve capacity or storage is a part of it.
    """
    invoice, position = item.bill.invoice, item.position
    current = [
        other
        for other in invoice.by_article[item.article]
        if other.time.shared_days(item.bill.period) and needed(other.quantity).value > 0
        if other.time.shared_days(position.time)
    ]
    return (
        current == [position]
        and articles.is_in(item.article, "1-01", "1-03", *articles.INDIVIDUAL_FEES)
        and not any(articles.is_in(article, "1-05") for article in invoice.by_article)
    )


@answers("reaches-2500-hours")
def _reaches_2500_hours(item: BilledItem) -> StepAnswer:
    note = item.bill.note
    year = periods.hull(note.periods)
    peak = max(note.peaks, key=lambda one: one.value, default=None)
    if year.days not in (_DAYS_OF_YEAR, _DAYS_OF_YEAR + 1) or not (peak and peak.value):
        reason = N_("The Lieferschein does not have the energy and peak of a whole year.")
        return cannot_tell(reason)
    energy = note.sums(year)[0]
    hours = energy.value / peak.value
    shown = energy.called(N_("hours of use"), "h")._replace(content=round(hours, 1))
    if _MANY_HOURS - 1 < hours < _MANY_HOURS:
        return cannot_tell(_ROUNDED, shown)
    return StepAnswer(hours >= _MANY_HOURS, (shown,))
