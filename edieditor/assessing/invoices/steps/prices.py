"""Prices against the price list."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, CannotTell, DaySpan, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import articles, price_lists
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.invoices.invoice import ENERGY, EURO, PERIODIC, POWER, InvoicePosition
from edieditor.assessing.invoices.price_lists import GRID, METERING, MUNICIPAL, Price, PriceList
from edieditor.assessing.reading import needed
from edieditor.i18n import N_

_DAY = "DAY"
_UNITS = {(ENERGY, ""): "€/kWh", (POWER, _DAY): N_("€/(kW·day)"), ("H87", _DAY): N_("€/day")}


def price_unit(position: InvoicePosition) -> str:
    return _UNITS.get((position.unit, position.price_basis), EURO)


def billed_price(position: InvoicePosition) -> Value:
    return needed(position.price).called(N_("billed"), price_unit(position))


def _covering(bill: Bill, period: DaySpan, lists: Sequence[PriceList]) -> StepAnswer:
    """Never no: that a list is not at hand does not show that it was not sent."""
    valid = price_lists.valid_in(lists, period)
    shown = tuple(dict.fromkeys(of_stretch[-1].since for of_stretch in valid))
    if not any(one.sent <= bill.sent and one.valid_from.value <= period.begin for one in lists):
        return cannot_tell(N_("The price list was sent only after the invoice."), *shown)
    return StepAnswer(True, shown)


@answers("has-price-list")
@answers("has-operators-price-list")
def _has_price_list(bill: Bill) -> StepAnswer:
    return bill.by_price_lists(GRID, partial(_covering, bill, bill.period))


@answers("has-metering-price-list")
def _has_metering_price_list(bill: Bill) -> StepAnswer:
    return bill.by_price_lists(METERING, partial(_covering, bill, bill.period))


@answers("position-has-price-list")
def _position_has_price_list(item: BilledItem) -> StepAnswer:
    return item.bill.by_price_lists(METERING, partial(_covering, item.bill, item.position.time))


def _kind_of_list(item: BilledItem) -> str:
    return MUNICIPAL if articles.is_of_municipality(item.article) else GRID


def _priced_time(item: BilledItem) -> DaySpan:
    """A monthly invoice is asked only at an article's last position, for all of them."""
    if item.bill.kind.value in PERIODIC or item.position.unit == POWER:
        return item.position.time
    return item.resultant_period


@answers("price-is-listed")
def _price_is_listed(item: BilledItem) -> StepAnswer:
    def judge(lists: Sequence[PriceList]) -> StepAnswer:
        valid = [one for some in price_lists.valid_in(lists, _priced_time(item)) for one in some]
        if any(item.article in one.prices for one in valid):
            return StepAnswer(True, (item.named_article,))
        for one in valid:
            price_lists.require_no_version_missing(lists, one)
        silent = valid[-1].valid_from.called(N_("no price in the list from"))
        return StepAnswer(False, (item.named_article, silent))

    try:
        return item.bill.by_price_lists(_kind_of_list(item), judge)
    except CannotTell:
        # Levies and individual fees have no price in any list (GPKE Teil 2, 3.4.3 no. 9).
        if articles.has_price_in_list(item.article) is False:
            return NO
        raise


def _changes_with_the_year(item: BilledItem, day: date, listed: Price) -> bool:
    """Whether the invoice has the listed price up to this day, a 1 January."""
    if (day.month, day.day) != (1, 1):
        return False

    def last_prices() -> set[tuple[str, Decimal]]:
        ending = (p for p in item.bill.invoice.positions if p.period and p.time.end == day)
        return {(p.article_id, p.price.value) for p in ending if p.price}

    return (item.article, listed.amount.value) in item.bill.once((Price, day), last_prices)


def _as_listed(item: BilledItem, period: DaySpan, lists: Sequence[PriceList]) -> StepAnswer:
    """It has to be right on each day."""
    position, billed = item.position, billed_price(item.position)
    answer = StepAnswer(None)
    for valid in price_lists.valid_in(lists, period):
        listed = [(one, price) for one in valid for price in one.prices.get(item.article, ())]
        if not listed:
            raise CannotTell(N_("The price list has no price for this article."), valid[-1].since)
        equal = [pair for pair in listed if pair[1].amount.value == billed.content]
        used, price = (equal or listed)[-1]
        shown = billed, price.amount.called(N_("agreed"), price_unit(position)), used.since
        answer = StepAnswer(bool(equal), shown)
        if not equal:
            if position.price_basis not in ("", price.basis or _DAY):
                raise CannotTell(N_("The two prices are for different units."), billed)
            price_lists.require_no_version_missing(lists, used)
            is_older = used.valid_from.value < period.begin
            if is_older and _changes_with_the_year(item, period.begin, price):
                reason = N_("The price changes with the year, whose price list may be missing.")
                raise CannotTell(reason, *shown)
            break
    return answer


@answers("price-as-listed")
def _price_as_listed(item: BilledItem) -> StepAnswer:
    judge = partial(_as_listed, item, _priced_time(item))
    return item.bill.by_price_lists(_kind_of_list(item), judge)


@answers("levy-as-in-law")
def _levy_as_in_law(item: BilledItem) -> StepAnswer:
    """Only the concession fee has rates that last. The law allows lower ones."""
    highest = articles.HIGHEST_CONCESSION_FEES.get(item.article)
    if highest is None or item.position.unit != ENERGY:
        return cannot_tell(N_("The rate of this levy is set yearly, and is in no message."))
    price = needed(item.position.price).value
    by_law = Value(N_("highest rate (§ 2 KAV)"), highest, unit=price_unit(item.position))
    shown = billed_price(item.position), by_law
    if price < highest:
        return cannot_tell(N_("A lower concession fee should have its own Artikel-ID."), *shown)
    return StepAnswer(price == highest, shown)


@answers("metering-price-as-listed")
def _metering_price_as_listed(item: BilledItem) -> StepAnswer:
    return item.bill.by_price_lists(METERING, partial(_as_listed, item, item.position.time))
