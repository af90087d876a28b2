"""The instalments that an invoice sets off, against their invoices and payments."""

from collections.abc import Callable, Collection
from decimal import Decimal

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, YES, CannotTell, StepAnswer, cannot_tell
from edieditor.assessing.invoices.bill import Bill, Rate
from edieditor.assessing.invoices.invoice import (
    EURO,
    INSTALMENT,
    PERIODIC,
    Amount,
    TaxSum,
    sum_of,
    worked_out,
)
from edieditor.assessing.invoices.ledger import UNANSWERED, Earlier
from edieditor.assessing.reading import day_of, needed
from edieditor.i18n import N_
from edieditor.rules.sums import cents

_MOST_COMBINED = 13
"""A year's instalments, and one to spare."""


def _instalments(bill: Bill) -> list[Earlier]:
    """All that it names."""
    invoice = bill.invoice
    unnamed = [one for one in invoice.prepayments if not one.invoice and needed(one.amount).value]
    if unnamed or (invoice.prepaid and not invoice.set_off):
        raise CannotTell(N_("The invoice does not name the instalments that it deducts."))
    reason = N_("An instalment that the invoice names is not at hand.")
    return [
        needed(bill.ledger.numbered(number), reason, named.called(N_("refers to")))
        for number, named in invoice.set_off.items()
    ]


def _compared(stated: Amount | None, paid: list[Amount], *also_right: Decimal) -> StepAnswer:
    if not (stated or paid):
        return YES
    value = stated.value if stated else Decimal(0)
    total = value if value in also_right else sum_of(paid)
    shown = (
        worked_out(N_("deducted"), value, stated, EURO),
        worked_out(N_("paid"), total, paid[0] if paid else None, EURO),
    )
    return StepAnswer(value == total, shown)


def _paid_at(rate: Rate, share: Callable[[TaxSum], Decimal]) -> list[Amount]:
    """For each instalment, its `share` at this rate."""
    found = []
    for instalment in _instalments(rate.bill):
        paid = rate.bill.ledger.paid(instalment)
        if paid.value not in (0, needed(instalment.invoice.total).value):
            raise CannotTell(N_("An instalment was paid only in part."), instalment.mention)
        at_rate = [sums for sums in instalment.invoice.tax_sums if sums.rate == rate.sums.rate]
        found += [paid._replace(value=share(sums)) for sums in at_rate if paid.value]
    return found


def _gross(sums: TaxSum) -> Decimal:
    return needed(sums.net).value + needed(sums.tax).value


def _lacks_payments(bill: Bill) -> bool:
    """Whether the payment of some instalment is not at hand, and none was paid only in part."""
    instalments = _instalments(bill)
    answered = [one for one in instalments if one.fate.acceptance]
    return len(answered) < len(instalments) and all(
        bill.ledger.paid(one).value in (0, needed(one.invoice.total).value) for one in answered
    )


def _never_paid(bill: Bill, stated: Amount | None, claimed: list[Amount]) -> StepAnswer | None:
    """No, if no choice of the instalments has that sum. It needs no payment advice.

    An invoice is paid wholly or not at all (GPKE Teil 2, 3.3.1).
    """
    if stated is None or not 0 < len(claimed) <= _MOST_COMBINED or not _lacks_payments(bill):
        return None
    possible = {Decimal(0)}
    for amount in claimed:
        possible |= {so_far + amount.value for so_far in possible}
    if stated.value in possible:
        return None
    shown = worked_out(N_("instalments billed"), sum_of(claimed), claimed[0])
    return StepAnswer(False, (stated.called(N_("deducted")), shown))


@answers("prepaid-at-rate-right")
def _prepaid_at_rate_right(rate: Rate) -> StepAnswer:
    stated = rate.sums.prepaid
    claimed = [
        needed(instalment.invoice.total)._replace(value=_gross(sums))
        for instalment in _instalments(rate.bill)
        for sums in instalment.invoice.tax_sums
        if sums.rate == rate.sums.rate
    ]
    return _never_paid(rate.bill, stated, claimed) or _compared(stated, _paid_at(rate, _gross))


@answers("prepaid-tax-right")
def _prepaid_tax_right(rate: Rate) -> StepAnswer:
    """The tax may be added up from the instalments, or be taken out of their sum."""
    percent = needed(rate.sums.rate).percent
    gross = sum_of(_paid_at(rate, _gross))
    taxes = _paid_at(rate, lambda sums: needed(sums.tax).value)
    return _compared(rate.sums.prepaid_tax, taxes, cents(gross * percent / (100 + abs(percent))))


@answers("prepaid-right")
def _prepaid_right(bill: Bill) -> StepAnswer:
    instalments = _instalments(bill)
    first = next((one.amount for one in bill.invoice.prepayments), None)
    stated = first and first._replace(value=bill.invoice.prepaid)
    claimed = [needed(instalment.invoice.total) for instalment in instalments]
    if wrong := _never_paid(bill, stated, claimed):
        return wrong
    return _compared(stated, [bill.ledger.paid(instalment) for instalment in instalments])


@answers("instalments-confirmed")
def _instalments_confirmed(bill: Bill) -> StepAnswer:
    answer = YES
    for number, named in bill.invoice.set_off.items():
        instalment = bill.ledger.numbered(number)
        if instalment and instalment.fate.rejection and bill.ledger.is_surely_rejected(instalment):
            rejection = bill.sending(N_("rejected on"), instalment.fate.rejection)
            return StepAnswer(False, (named.called(N_("refers to")), rejection))
        if not (instalment and instalment.fate.acceptance):
            answer = cannot_tell(UNANSWERED, named.called(N_("refers to")))
    return answer


def setting_off(bill: Bill, numbers: Collection[str]) -> list[Earlier]:
    """The earlier invoices that deduct any of these instalments."""
    return [one for one in bill.ledger.counting(PERIODIC) if one.invoice.set_off.keys() & numbers]


@answers("instalment-set-off-before")
def _instalment_set_off_before(bill: Bill) -> StepAnswer:
    named = bill.invoice.set_off
    if not named:
        return NO
    found = setting_off(bill, named)
    twice = [
        named[n].called(N_("refers to")) for one in found for n in one.invoice.set_off if n in named
    ]
    return bill.ledger.conflict(found, *twice[:1])


@answers("names-all-instalments")
def _names_all_instalments(bill: Bill) -> StepAnswer:
    found = bill.ledger.overlapping([INSTALMENT], bill.period)
    if not found:
        return cannot_tell(N_("No instalment for this period is at hand."))
    answer, missing = YES, []
    for instalment in found:
        number, payment = instalment.filed.record.id, instalment.fate.acceptance
        if number in bill.invoice.set_off or setting_off(bill, [number]):
            continue
        shown = instalment.mention._replace(name=N_("missing"))
        # One that reaches beyond the period may be set off in an invoice that is not at hand.
        is_within = bill.period.contains(needed(instalment.invoice.period).value)
        if is_within and payment and day_of(payment.sent) < needed(bill.invoice.date).value:
            bill.ledger.require_no_storno_missing(instalment, shown)
            missing.append(shown)
        else:
            answer = cannot_tell(N_("It may have been unpaid then, or set off elsewhere."), shown)
    return StepAnswer(False, tuple(missing)) if missing else answer
