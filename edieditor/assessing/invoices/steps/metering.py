"""A metering invoice against the offer that it names (E_0210)."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer, cannot_tell
from edieditor.assessing.invoices import articles, offers
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.invoices.offers import MeteringOffer
from edieditor.assessing.invoices.steps.prices import billed_price, price_unit
from edieditor.assessing.reading import Stated, needed
from edieditor.clearing.archive.lookup import Filed
from edieditor.i18n import N_

_BY_PRICE_LIST = "Z33"
_LAST_DECIMAL = Decimal("0.000001")
"""A price has six at most (INVOIC AHB, 31009, PRI)."""
_UNANSWERED = N_("The answer to the offer is not at hand.")


def _filed_offer(bill: Bill) -> Filed:
    named = [bill.named_basis] if bill.invoice.basis else []
    return needed(bill.basis(offers.OFFER), N_("The offer is not at hand."), *named)


def _read(bill: Bill, filed: Filed) -> MeteringOffer:
    return needed(bill.files.read(filed, MeteringOffer))


def _offer(bill: Bill) -> MeteringOffer:
    return _read(bill, _filed_offer(bill))


def _start(bill: Bill) -> Stated[date]:
    return needed(offers.start_of(bill.files, _filed_offer(bill)))


def _at_location(bill: Bill, use_case: str) -> list[Filed]:
    """Those between the same two partners, from before the invoice."""
    partners = {bill.record.sender, bill.record.recipient}
    return [
        filed
        for filed in bill.files.archive.at_location(needed(bill.invoice.location).value)
        if filed.record.use_case == use_case and filed.sent <= bill.sent
        if {filed.record.sender, filed.record.recipient} == partners
    ]


def _other_offers(bill: Bill) -> Iterator[tuple[MeteringOffer, Stated[date]]]:
    """Those that were accepted, each with its start."""
    named = _filed_offer(bill).record.id
    for filed in _at_location(bill, offers.OFFER):
        order = offers.order_of(bill.files, filed)
        if filed.record.id != named and order and order.sent <= bill.sent:
            yield _read(bill, filed), needed(offers.start_of(bill.files, filed))


@answers("offer-by-price-list")
def _offer_by_price_list(bill: Bill) -> StepAnswer:
    return StepAnswer(needed(_offer(bill).kind).value == _BY_PRICE_LIST)


@answers("position-by-price-list")
def _position_by_price_list(item: BilledItem) -> StepAnswer:
    return _offer_by_price_list(item.bill)


@answers("offer-accepted")
def _offer_accepted(bill: Bill) -> StepAnswer:
    filed, named = _filed_offer(bill), bill.named_basis
    if order := offers.order_of(bill.files, filed):
        return StepAnswer(True, (named, bill.sending(N_("accepted on"), order)))
    if rejection := bill.files.fate(filed).rejection:
        return StepAnswer(False, (named, bill.sending(N_("rejected on"), rejection)))
    return cannot_tell(_UNANSWERED, named)


@answers("offer-is-latest")
def _offer_is_latest(bill: Bill) -> StepAnswer:
    offer, named = _offer(bill), bill.named_basis
    for other, start in _other_offers(bill):
        if start.value == _start(bill).value and other.written > offer.written:
            return StepAnswer(False, (named, needed(other.number).called(N_("newer offer"))))
    return StepAnswer(True, (named,))


@answers("billing-agreed-for-period")
def _billing_agreed_for_period(bill: Bill) -> StepAnswer:
    named_start = _start(bill)
    starts = [named_start, *(start for _offer, start in _other_offers(bill))]
    first = min(starts, key=lambda start: start.value)
    if first.value > bill.period.begin:
        return StepAnswer(False, (bill.billed_period, first.called(N_("agreed from"))))
    for filed in _at_location(bill, offers.TERMINATION):
        end, fate = needed(bill.files.read(filed, offers.read_day)), bill.files.fate(filed)
        if fate.counts and named_start.value < end.value < bill.period.end:
            shown = bill.billed_period, end.called(N_("ended on"))
            if fate.acceptance is None:
                return cannot_tell(N_("The answer to the termination is not at hand."), *shown)
            return StepAnswer(False, shown)
    return StepAnswer(True, (bill.billed_period, first.called(N_("agreed from"))))


@answers("other-offer-begins")
def _other_offer_begins(bill: Bill) -> StepAnswer:
    others = [start for _offer, start in _other_offers(bill) if start.value != _start(bill).value]
    starts = [*others, _start(bill)] if others else []
    for start in starts:
        if bill.period.begin < start.value < bill.period.end:
            return StepAnswer(True, (bill.billed_period, start.called(N_("agreed from"))))
    return StepAnswer(False, (bill.billed_period,))


@answers("article-offered")
def _article_offered(item: BilledItem) -> StepAnswer:
    offer = _offer(item.bill)
    if offered := offer.articles.get(item.article):
        return StepAnswer(True, (item.named_article, offered.called(N_("agreed"))))
    # In 2024 the Artikel-IDs took the place of the Artikelnummern, also under older offers.
    if all(article.isdigit() != item.article.isdigit() for article in offer.articles):
        return cannot_tell(N_("Offer and invoice number their articles in different ways."))
    return StepAnswer(False, (item.named_article, needed(offer.number).called(N_("not in"))))


@answers("article-offered-throughout")
def _article_offered_throughout(item: BilledItem) -> StepAnswer:
    period, start = needed(item.position.period), _start(item.bill)
    shown = period.called(N_("position")), start.called(N_("agreed from"))
    return StepAnswer(start.value <= period.value.begin, shown)


@answers("price-as-offered")
def _price_as_offered(item: BilledItem) -> StepAnswer:
    position, billed = item.position, billed_price(item.position)
    unit = position.price_basis or position.unit
    prices = [one for one in _offer(item.bill).prices.get(item.article, ()) if one.unit == unit]
    if not prices:
        return cannot_tell(N_("The offer has no price for this article in this unit."), billed)
    price = needed(position.price).value
    nearest = min(prices, key=lambda one: abs(one.amount.value / one.per - price))
    each = nearest.amount.value / nearest.per
    agreed = nearest.amount.called(N_("agreed"), price_unit(position))
    if nearest.per != 1:
        agreed = agreed._replace(content=each.quantize(_LAST_DECIMAL))
    return StepAnswer(abs(each - price) < _LAST_DECIMAL, (billed, agreed))


@answers("offered-article-missing")
def _offered_article_missing(bill: Bill) -> StepAnswer:
    offered = _offer(bill).articles
    missing = [offered[article] for article in offered if article not in bill.invoice.by_article]
    shown = tuple(article.called(N_("missing")) for article in missing)
    if missing and all(articles.listed(a.value).get("unit") != "€/day" for a in missing):
        return cannot_tell(N_("There may have been nothing to bill under this article."), *shown)
    return StepAnswer(bool(missing), shown)
