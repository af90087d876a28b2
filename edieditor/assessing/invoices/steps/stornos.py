"""A Storno against the invoice that it cancels (E_0459)."""

from collections.abc import Iterator
from decimal import Decimal

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices.bill import Bill
from edieditor.assessing.invoices.invoice import EURO, Amount, Invoice
from edieditor.assessing.invoices.ledger import UNANSWERED, Earlier
from edieditor.assessing.invoices.steps.prepayments import setting_off
from edieditor.assessing.reading import needed
from edieditor.i18n import N_
from edieditor.meaning.processes.description import CANCELLATION

_STORNO, _ORIGINAL = N_("Storno"), N_("original invoice")


def _named(bill: Bill) -> Value:
    return needed(bill.invoice.original).called(N_("cancels"))


def _original(bill: Bill) -> Earlier:
    found = bill.ledger.numbered(needed(bill.invoice.original).value)
    return needed(found, N_("The invoice that it cancels is not at hand."), _named(bill))


@answers("original-known")
def _original_known(bill: Bill) -> StepAnswer:
    """Never no: that it is not at hand does not show that it never arrived."""
    return StepAnswer(True, (_named(bill), _original(bill).mention))


@answers("cancelled-before")
def _cancelled_before(bill: Bill) -> StepAnswer:
    number = needed(bill.invoice.original).value
    for filed in bill.ledger.before(bill.files.archive.referring_to(number, bill.record.type)):
        earlier = bill.ledger.open(filed)
        if filed.record.role == CANCELLATION and earlier.fate.counts:
            shown = _named(bill), needed(earlier.invoice.number).called(N_("earlier Storno"))
            # The same Storno may come again after a CONTRL that is not at hand.
            may_be_resent = bill.ledger.is_paid or filed.record.id == bill.record.id
            if may_be_resent and not earlier.fate.acceptance:
                return cannot_tell(UNANSWERED, *shown)
            return StepAnswer(True, shown)
    return StepAnswer(False, (_original(bill).mention,))


@answers("same-kind")
def _same_kind(bill: Bill) -> StepAnswer:
    theirs = needed(_original(bill).invoice.kind)
    shown = bill.kind.called(_STORNO), theirs.called(_ORIGINAL)
    return StepAnswer(bill.kind.value == theirs.value, shown)


@answers("same-period")
def _same_period(bill: Bill) -> StepAnswer:
    ours, theirs = (
        needed(invoice.period or invoice.day_of_service)
        for invoice in (bill.invoice, _original(bill).invoice)
    )
    return StepAnswer(ours.value == theirs.value, (ours.called(_STORNO), theirs.called(_ORIGINAL)))


def _amounts(invoice: Invoice) -> Iterator[tuple[object, Amount | None]]:
    """Each with a key that is the same in both. A Storno has no positions."""
    yield "total", needed(invoice.total)
    yield "due", needed(invoice.due)
    yield "discount", invoice.municipal_discount
    for one in invoice.prepayments[:1]:
        yield "prepaid", needed(one.amount)._replace(value=invoice.prepaid)
    for sums in invoice.tax_sums:
        amounts = needed(sums.net), needed(sums.tax), sums.prepaid, sums.prepaid_tax
        yield from (((sums.rate, kind), amount) for kind, amount in enumerate(amounts))


@answers("amounts-reversed")
def _amounts_reversed(bill: Bill) -> StepAnswer:
    ours, theirs = dict(_amounts(bill.invoice)), dict(_amounts(_original(bill).invoice))

    def shown(key: object) -> tuple[Value, ...]:
        return tuple(
            amount.called(name) if amount else Value(name, Decimal(0), unit=EURO)
            for name, amount in ((_STORNO, ours.get(key)), (_ORIGINAL, theirs.get(key)))
        )

    for key in ours | theirs:
        stated, original = ours.get(key), theirs.get(key)
        expected = -original.value if original else Decimal(0)
        if (stated.value if stated else 0) != expected:
            return StepAnswer(False, (*shown(key), Value(N_("should be"), expected, unit=EURO)))
    return StepAnswer(True, shown("total"))


@answers("cancelled-instalment-set-off")
def _cancelled_instalment_set_off(bill: Bill) -> StepAnswer:
    found = setting_off(bill, [needed(bill.invoice.original).value])
    return bill.ledger.conflict(found, _named(bill))


@answers("original-accepted")
def _original_accepted(bill: Bill) -> StepAnswer:
    fate = _original(bill).fate
    if fate.acceptance:
        return StepAnswer(True, (bill.sending(N_("accepted on"), fate.acceptance),))
    return StepAnswer(False) if fate.rejection else cannot_tell(UNANSWERED)


@answers("original-rejected")
def _original_rejected(bill: Bill) -> StepAnswer:
    rejection = needed(_original(bill).fate.rejection, UNANSWERED)
    return StepAnswer(True, (bill.sending(N_("rejected on"), rejection),))
