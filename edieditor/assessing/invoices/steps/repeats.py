"""A number that was used before, or a period that was billed before."""

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, DaySpan, StepAnswer, cannot_tell
from edieditor.assessing.invoices import resultants
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.invoices.invoice import (
    CLOSING,
    INSTALMENT,
    METERING,
    MONTHLY,
    PERIODIC,
    SPECIAL,
    Invoice,
)
from edieditor.assessing.invoices.ledger import UNANSWERED
from edieditor.assessing.reading import day_of, needed
from edieditor.i18n import N_

_MOST_SHARED_DAYS = 10


def _gist(invoice: Invoice) -> list[object]:
    stated = invoice.date, invoice.period, invoice.location, invoice.total
    return [one and one.value for one in stated]


@answers("number-used-before")
def _number_used_before(bill: Bill) -> StepAnswer:
    """A number stays used if its invoice is refused by a REMADV, or cancelled."""
    number, ledger = needed(bill.invoice.number), bill.ledger
    for filed in ledger.before(bill.files.archive.numbered(number.value, bill.record.type)):
        earlier = ledger.open(filed)
        if earlier.fate.was_not_processed or filed.record.recipient != bill.record.recipient:
            continue
        sent = earlier.mention._replace(name=N_("first sent on"), content=day_of(filed.sent))
        shown = number.called(N_("invoice number")), sent
        if bill.invoice.is_marked_duplicate:
            return cannot_tell(N_("The invoice says itself that it is a duplicate."), *shown)
        may_be_resent = ledger.is_paid or _gist(earlier.invoice) == _gist(bill.invoice)
        came_along = (filed.record.interchange, filed.sent) == (bill.record.interchange, bill.sent)
        if may_be_resent and not earlier.fate.answers and not came_along:
            reason = N_("A CONTRL or an APERAK that rejects the earlier one may be missing.")
            return cannot_tell(reason, *shown)
        return StepAnswer(True, shown)
    return ledger.nothing_found()


def _billed_in(bill: Bill, *kinds: str) -> StepAnswer:
    """By the hints to these steps, a part of the period is enough."""
    return bill.ledger.conflict(bill.ledger.overlapping(kinds, bill.period), bill.billed_period)


@answers("period-billed-before")
def _period_billed_before(bill: Bill) -> StepAnswer:
    if bill.kind.value == METERING:
        return _billed_in(bill, METERING)
    return _billed_in(bill, *PERIODIC, MONTHLY, CLOSING)


@answers("period-in-closing-invoice")
def _period_in_closing_invoice(bill: Bill) -> StepAnswer:
    return _billed_in(bill, CLOSING)


@answers("instalment-period-settled")
def _instalment_period_settled(item: BilledItem) -> StepAnswer:
    return _billed_in(item.bill, "JVR", "ZVR", MONTHLY, CLOSING)


@answers("instalments-overlap")
def _instalments_overlap(item: BilledItem) -> StepAnswer:
    bill, answer = item.bill, item.bill.ledger.nothing_found()
    for earlier in bill.ledger.overlapping([INSTALMENT], bill.period):
        period = needed(earlier.invoice.period)
        if period.value.shared_days(bill.period) > _MOST_SHARED_DAYS:
            shown = bill.billed_period, earlier.mention, period.called(N_("its period"))
            # One for the very same days may replace one whose rejection is not at hand.
            if earlier.fate.acceptance or period.value != bill.period:
                bill.ledger.require_no_storno_missing(earlier, *shown)
                return StepAnswer(True, shown)
            answer = cannot_tell(UNANSWERED, *shown)
    return answer


@answers("corrected-before")
def _corrected_before(bill: Bill) -> StepAnswer:
    original = needed(bill.invoice.original)
    alike = (
        earlier
        for earlier in bill.ledger.counting([SPECIAL])
        if needed(earlier.invoice.original).value == original.value
        if earlier.invoice.corrections & bill.invoice.corrections
    )
    return bill.ledger.conflict(alike, original.called(N_("corrects")))


@answers("resultant-settled-before")
def _resultant_settled_before(item: BilledItem) -> StepAnswer:
    period, ledger = item.resultant_period, item.bill.ledger
    shown = item.resultant.period_called(N_("Resultierende"), period)
    return ledger.conflict(ledger.overlapping(PERIODIC, period), shown)


@answers("article-billed-before")
def _article_billed_before(item: BilledItem) -> StepAnswer:
    bill, period, article = item.bill, item.resultant_period, item.article
    if item.resultant.quantity <= 0:
        return NO
    billing = [
        earlier
        for earlier in bill.ledger.counting([MONTHLY], period)
        if any(p.time.shared_days(period) for p in earlier.invoice.by_article.get(article, ()))
    ]
    taken_back = [p for p in item.resultant.positions if needed(p.quantity).value < 0]
    positions = [p for earlier in billing for p in earlier.invoice.by_article[article]]
    counts = resultants.balance([*positions, *taken_back])
    # A position that corrects a month takes the old quantity back along with it.
    twice = [s for s, count in counts.items() if count > 0 and s.shared_days(period)]
    if not twice:
        return bill.ledger.nothing_found()
    # A monthly invoice that is not at hand might have taken it back.
    since = needed(billing[0].invoice.period).value.begin
    if since < bill.period.begin:
        bill.ledger.monthly_invoices(DaySpan(since, bill.period.begin))
    return bill.ledger.conflict(billing, item.resultant.period_called(N_("Resultierende"), period))
