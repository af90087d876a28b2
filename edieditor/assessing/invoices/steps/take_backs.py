"""Positions that take each other back, or take back what monthly invoices have billed."""

from collections.abc import Collection
from datetime import timedelta

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, CannotTell, DaySpan, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import articles
from edieditor.assessing.invoices.bill import NO_SINGLE_PERIOD, Bill, BilledItem
from edieditor.assessing.invoices.invoice import worked_out
from edieditor.assessing.invoices.resultants import Resultant, quantity_of
from edieditor.assessing.invoices.steps.prices import billed_price
from edieditor.assessing.reading import needed
from edieditor.i18n import N_

_RESULTANT = N_("Resultierende")
_NOTHING_TO_TAKE_BACK = N_("There may be nothing to take back.")


@answers("article-repeats")
def _article_repeats(item: BilledItem) -> StepAnswer:
    return StepAnswer(len(item.bill.invoice.by_article[item.article]) > 1)


@answers("article-comes-again")
def _article_comes_again(item: BilledItem) -> StepAnswer:
    return StepAnswer(item.bill.invoice.by_article[item.article][-1] is not item.position)


@answers("resultant-is-whole")
def _resultant_is_whole(item: BilledItem) -> StepAnswer:
    resultant, price = item.resultant, needed(item.position.price).value
    for other in resultant.positions:
        if needed(other.price).value != price:
            return StepAnswer(False, (billed_price(item.position), billed_price(other)))
    if not resultant.periods:
        return cannot_tell(NO_SINGLE_PERIOD)
    shown = tuple(resultant.period_called(_RESULTANT, one) for one in resultant.periods[:2])
    return StepAnswer(len(resultant.periods) == 1, shown)


@answers("resultant-takes-back")
@answers("is-the-take-back")
def _resultant_takes_back(item: BilledItem) -> StepAnswer:
    if not item.resultant.periods:
        raise CannotTell(NO_SINGLE_PERIOD)
    shown = item.named_article, item.resultant.quantity_called(_RESULTANT)
    return StepAnswer(item.resultant.quantity < 0, shown)


@answers("is-the-new-charge")
def _is_the_new_charge(item: BilledItem) -> StepAnswer:
    return StepAnswer(item.resultant.quantity > 0, (item.resultant.quantity_called(_RESULTANT),))


def _last_month(period: DaySpan) -> DaySpan:
    return DaySpan((period.end - timedelta(1)).replace(day=1), period.end)


@answers("resultant-spans-months")
def _resultant_spans_months(item: BilledItem) -> StepAnswer:
    return StepAnswer(item.resultant_period.begin < _last_month(item.resultant_period).begin)


def _counterpart(item: BilledItem) -> Resultant:
    other = articles.counterpart(item.article)
    if not other:
        raise CannotTell(N_("The tree does not say which article corresponds to this one."))
    return item.bill.resultant(other)


@answers("counterpart-fits")
def _counterpart_fits(item: BilledItem) -> StepAnswer:
    period, counterpart = item.resultant_period, _counterpart(item)
    shown = item.resultant.period_called(_RESULTANT, period)
    if not counterpart.periods:
        if item.resultant.has_take_back or item.bill.period.contains(period):
            return cannot_tell(_NOTHING_TO_TAKE_BACK, shown)
        return StepAnswer(False, (shown, Value(N_("taken back"), "–")))
    taken = counterpart.periods[0]
    fits = taken.begin == period.begin and counterpart.periods[-1].end <= _last_month(period).begin
    return StepAnswer(fits, (shown, counterpart.period_called(N_("taken back"), taken)))


def _takes_all_back(bill: Bill, groups: Collection[str], time: DaySpan) -> StepAnswer:
    """Whether nothing is left of what was billed under these articles since `time` began."""
    if time.begin >= bill.period.begin:
        raise CannotTell(_NOTHING_TO_TAKE_BACK)
    earlier = bill.ledger.monthly_invoices(DaySpan(time.begin, bill.period.begin))
    billed = [
        p for one in earlier for p in one.invoice.positions if articles.is_in(p.article_id, *groups)
    ]
    here = [p for p in bill.invoice.positions if articles.is_in(p.article_id, *groups)]
    if any(position.time.begin < time.begin for position in billed):
        raise CannotTell(N_("The earlier invoices reach back further than this position."))
    before, taken = quantity_of(billed), -quantity_of(here)
    shown = (
        worked_out(N_("taken back"), taken, here[-1].quantity if here else None),
        worked_out(N_("billed before"), before, billed[-1].quantity if billed else None),
    )
    return StepAnswer(before == taken, shown)


@answers("counterpart-takes-all-back")
def _counterpart_takes_all_back(item: BilledItem) -> StepAnswer:
    if not _counterpart(item).periods:
        raise CannotTell(_NOTHING_TO_TAKE_BACK)
    return _takes_all_back(item.bill, [articles.counterpart(item.article)], item.resultant_period)


@answers("takes-all-back")
def _resultant_takes_all_back(item: BilledItem) -> StepAnswer:
    return _takes_all_back(item.bill, [item.article], item.resultant_period)


@answers("tariff-concession-taken-back")
def _tariff_concession_taken_back(item: BilledItem) -> StepAnswer:
    return _takes_all_back(item.bill, articles.TARIFF_CONCESSIONS, item.resultant_period)


def _others(item: BilledItem, *groups: str) -> list[Resultant]:
    """The resultants of the other articles in these groups."""
    this = item.resultant
    return [other for other in item.bill.resultants_in(*groups) if other is not this]


@answers("has-other-tier")
def _has_other_tier(item: BilledItem) -> StepAnswer:
    return StepAnswer(bool(_others(item, articles.group_of(item.article))))


@answers("has-other-concession")
def _has_other_concession(item: BilledItem) -> StepAnswer:
    return StepAnswer(bool(_others(item, articles.CONCESSION)))


def _concessions_taken_back(item: BilledItem) -> list[Resultant]:
    fees = item.resultant, *_others(item, articles.CONCESSION)
    return [one for one in fees if one.quantity < 0]


@answers("any-concession-taken-back")
def _any_concession_taken_back(item: BilledItem) -> StepAnswer:
    return StepAnswer(bool(_concessions_taken_back(item)))


@answers("concession-wholly-taken-back")
def _concession_wholly_taken_back(item: BilledItem) -> StepAnswer:
    found = [
        _takes_all_back(item.bill, [one.positions[0].article_id], needed(one.periods or None)[0])
        for one in _concessions_taken_back(item)
    ]
    return next((answer for answer in found if not answer.is_yes), needed(found or None)[0])


def _also_charges(item: BilledItem, *groups: str) -> StepAnswer:
    charged = [other for other in _others(item, *groups) if other.quantity > 0]
    for other in charged:
        if any(period.shared_days(item.resultant_period) for period in other.periods):
            also = needed(other.positions[-1].article).called(N_("also billed"))
            return StepAnswer(item.resultant.quantity > 0, (item.named_article, also))
    return cannot_tell(N_("The two fees are billed for different times.")) if charged else NO


@answers("bills-tariff-concession-too")
def _bills_tariff_concession_too(item: BilledItem) -> StepAnswer:
    return _also_charges(item, *articles.TARIFF_CONCESSIONS)


@answers("bills-special-concession-too")
def _bills_special_concession_too(item: BilledItem) -> StepAnswer:
    return _also_charges(item, articles.SPECIAL_CONCESSION)
