"""Prices against the price list."""

from collections.abc import Sequence
from functools import partial

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, CannotTell, DaySpan, StepAnswer, Value
from edieditor.assessing.invoices import articles, price_lists
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.invoices.invoice import ENERGY, EURO, PERIODIC, POWER, InvoicePosition
from edieditor.assessing.invoices.price_lists import GRID, METERING, MUNICIPAL, PriceList
from edieditor.assessing.reading import needed
from edieditor.i18n import N_

_DAY = "DAY"
_UNITS = {(ENERGY, ""): "€/kWh", (POWER, _DAY): N_("€/(kW·day)"), ("H87", _DAY): N_("€/day")}


def price_unit(position: InvoicePosition) -> str:
    return _UNITS.get((position.unit, position.price_basis), EURO)


def billed_price(position: InvoicePosition) -> Value:
    return needed(position.price).called(N_("billed"), price_unit(position))


def _covering(period: DaySpan, lists: Sequence[PriceList]) -> StepAnswer:
    """Never no: that a list is not at hand does not show that it was not sent."""
    valid = price_lists.valid_in(lists, period)
    return StepAnswer(True, tuple(dict.fromkeys(of_stretch[-1].since for of_stretch in valid)))


@answers("has-price-list")
@answers("has-operators-price-list")
def _has_price_list(bill: Bill) -> StepAnswer:
    return bill.by_price_lists(GRID, partial(_covering, bill.period))


@answers("has-metering-price-list")
def _has_metering_price_list(bill: Bill) -> StepAnswer:
    return bill.by_price_lists(METERING, partial(_covering, bill.period))


@answers("position-has-price-list")
def _position_has_price_list(item: BilledItem) -> StepAnswer:
    return item.bill.by_price_lists(METERING, partial(_covering, item.position.time))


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
            break
    return answer


@answers("price-as-listed")
def _price_as_listed(item: BilledItem) -> StepAnswer:
    judge = partial(_as_listed, item, _priced_time(item))
    return item.bill.by_price_lists(_kind_of_list(item), judge)


@answers("metering-price-as-listed")
def _metering_price_as_listed(item: BilledItem) -> StepAnswer:
    return item.bill.by_price_lists(METERING, partial(_as_listed, item, item.position.time))
