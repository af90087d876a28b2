"""Amounts, taxes and totals (INVOIC MIG 2.8e, the remarks on PRI and on SG50)."""

from datetime import date
from decimal import Decimal

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import YES, CannotTell, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import articles
from edieditor.assessing.invoices.bill import Bill, BilledItem, Rate
from edieditor.assessing.invoices.invoice import (
    CAPPED,
    EURO,
    PERCENT,
    PERIODIC,
    Amount,
    InvoicePosition,
    sum_of,
    worked_out,
)
from edieditor.assessing.reading import needed
from edieditor.i18n import N_
from edieditor.rules.sums import UNITS_IN, cents

_STANDARD, _STANDARD_RATE = "S", Decimal(19)
_START_OF_RATE = date(2021, 1, 1)
"""§ 12 (1) UStG. It was lowered for the half year before (§ 28 (1))."""
_GRID_FEES = ("1-01", "1-02", "1-03", *articles.INDIVIDUAL_FEES)


def _compared(stated: Amount, calculated: Decimal) -> tuple[Value, Value]:
    return stated.called(N_("stated")), Value(N_("calculated"), calculated, unit=EURO)


def _is_one_of(stated: Amount, calculated: Decimal, *also_right: Decimal) -> StepAnswer:
    right = stated.value if stated.value in also_right else calculated
    return StepAnswer(stated.value == right, _compared(stated, right))


def _possible_amounts(position: InvoicePosition) -> list[Decimal]:
    """The usual one comes first. A year has 365 days or 366, and a part of a month is rounded."""
    product = needed(position.quantity).value * needed(position.price).value
    product *= position.factor.value if position.factor else 1
    added = position.added.value if position.added else 0
    if not position.duration_unit:
        return [cents(product) + added]
    share, units = needed(position.duration).value, (position.duration_unit, position.price_basis)
    reason = N_("The price and the time are given in units that do not fit.")
    divisors = (1,) if units[0] == units[1] else needed(UNITS_IN.get(units), reason)
    rounding = Decimal(5).scaleb(int(share.as_tuple().exponent) - 1) if share % 1 else 0
    shares = share, share - rounding, share + rounding
    return [cents(product * part / divisor) + added for part in shares for divisor in divisors]


@answers("miscalculated")
def _miscalculated(item: BilledItem) -> StepAnswer:
    stated, possible = needed(item.position.amount), _possible_amounts(item.position)
    is_right = min(possible) <= stated.value <= max(possible)
    return StepAnswer(not is_right, _compared(stated, stated.value if is_right else possible[0]))


@answers("vat-rate-right")
def _vat_rate_right(item: BilledItem) -> StepAnswer:
    position, percent = item.position, needed(item.position.tax_percent)
    shown = percent.called(N_("billed"))
    is_usual = position.tax_category == _STANDARD and not item.bill.invoice.says_reverse_charge
    if not is_usual or position.time.begin < _START_OF_RATE:
        return cannot_tell(N_("Only the standard rate of VAT since 2021 is known here."), shown)
    by_law = Value(N_("standard rate"), _STANDARD_RATE, unit=PERCENT)
    return StepAnswer(percent.value == _STANDARD_RATE, (shown, by_law))


@answers("is-no-refund")
def _is_no_refund(bill: Bill) -> StepAnswer:
    due = needed(bill.invoice.due)
    return StepAnswer(due.value >= 0, (due.called(N_("amount due")),))


def _net_of_positions(rate: Rate) -> Decimal:
    wanted, positions = needed(rate.sums.rate), rate.bill.invoice.positions
    if [sums.rate for sums in rate.bill.invoice.tax_sums].count(wanted) > 1:
        raise CannotTell(N_("The invoice has several sums for this tax rate."))
    return sum_of(position.amount for position in positions if position.tax_rate == wanted)


@answers("tax-base-right")
def _tax_base_right(rate: Rate) -> StepAnswer:
    return _is_one_of(needed(rate.sums.net), _net_of_positions(rate))


@answers("tax-right")
def _tax_right(rate: Rate) -> StepAnswer:
    percent, category = needed(rate.sums.rate)
    stated, tax = needed(rate.sums.tax), cents(_net_of_positions(rate) * percent / 100)
    # Where the recipient owes the tax, or nobody does, the rate may be named and none billed.
    if category != _STANDARD or rate.bill.invoice.says_reverse_charge:
        return _is_one_of(stated, Decimal(0), tax)
    return _is_one_of(stated, tax)


@answers("total-right")
def _total_right(bill: Bill) -> StepAnswer:
    invoice = bill.invoice
    tax = sum_of(sums.tax for sums in needed(invoice.tax_sums or None))
    by_positions = sum_of(position.amount for position in invoice.positions) + tax
    rates = {sums.rate for sums in invoice.tax_sums}
    if any(position.tax_rate not in rates for position in invoice.positions):
        return _is_one_of(needed(invoice.total), by_positions)
    # A wrong net sum has its own code, and is not held against the total that follows from it.
    by_sums = sum_of(sums.net for sums in invoice.tax_sums) + tax
    return _is_one_of(needed(invoice.total), by_positions, by_sums)


@answers("due-amount-right")
def _due_amount_right(bill: Bill) -> StepAnswer:
    invoice = bill.invoice
    discount = invoice.municipal_discount.value if invoice.municipal_discount else 0
    left = needed(invoice.total).value - invoice.prepaid - discount
    return _is_one_of(needed(invoice.due), left)


@answers("discount-sum-right")
def _discount_sum_right(bill: Bill) -> StepAnswer:
    stated = bill.invoice.municipal_discount
    in_positions = sum_of(filter(None, (p.municipal_discount for p in bill.invoice.positions)))
    if stated:
        return _is_one_of(stated, in_positions)
    absent = Value(N_("stated"), Decimal(0), unit=EURO)
    return StepAnswer(not in_positions, (absent, Value(N_("calculated"), in_positions, unit=EURO)))


@answers("flat-reduction-right")
def _flat_reduction_right(bill: Bill) -> StepAnswer:
    """The reduction is at most the grid fees (INVOIC MIG 2.8e, remark on ALC+C with Z05)."""
    flat = articles.FLAT_REDUCTION, *articles.OTHER_FLAT_REDUCTIONS
    reductions = [p for p in bill.invoice.positions if articles.is_in(p.article_id, *flat)]
    if not reductions:
        return YES
    fees = sum_of(
        position.amount
        for position in bill.invoice.positions
        if articles.is_in(position.article_id, *_GRID_FEES) and position not in reductions
    )
    reduction = -sum_of(position.amount for position in reductions)
    shown = (
        worked_out(N_("reduction"), reduction, reductions[0].amount),
        Value(N_("grid fees"), fees, unit=EURO),
    )
    is_capped = any(one.code == CAPPED for p in reductions for one in p.adjustments)
    if reduction == fees or (reduction < fees and not is_capped):
        return StepAnswer(True, shown)
    if reduction > fees and bill.kind.value in PERIODIC:
        return StepAnswer(False, shown)
    return cannot_tell(N_("The fees of the whole year would have to be known."), *shown)
