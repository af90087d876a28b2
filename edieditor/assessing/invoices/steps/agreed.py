"""The invoice against the billing data of its location."""

from collections.abc import Iterator
from decimal import Decimal

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, CannotTell, DaySpan, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import articles
from edieditor.assessing.invoices.bill import Bill, BilledItem
from edieditor.assessing.invoices.billing_data import Agreed, Terms, complete
from edieditor.assessing.invoices.invoice import (
    CAPPED,
    INSTALMENT,
    PERCENT,
    PERIODIC,
    InvoicePosition,
    sum_of,
)
from edieditor.assessing.invoices.steps.kinds import START_OF_ARTICLE_IDS
from edieditor.assessing.invoices.steps.prices import billed_price, price_unit
from edieditor.assessing.reading import needed
from edieditor.i18n import N_

_SUPPLIER = "Z11"
_MUNICIPAL = "Z01"
_BILLED_ONLY_IF_USED = ("1-05", "1-06-0-038", *articles.INDIVIDUAL_FEES)
"""Reserve capacity, a reading on site, and fees whose conditions may not be met."""
_CHANGING = N_("The billing data change within that time.")
_TAKES_BACK = N_("The position takes back what earlier billing data may have allowed.")


@answers("recipient-pays")
def _recipient_pays(bill: Bill) -> StepAnswer:
    def judge(found: list[Terms | None]) -> StepAnswer:
        payers = [needed(terms.payer) for terms in complete(found)]
        if len({payer.value for payer in payers}) > 1:
            return cannot_tell(_CHANGING)
        is_supplier = payers[0].value == _SUPPLIER
        name = N_("the supplier pays") if is_supplier else N_("the customer pays")
        return StepAnswer(is_supplier, (payers[0].called(name),))

    return bill.by_terms(bill.period, judge)


@answers("kind-fits-tariff")
def _kind_fits_tariff(bill: Bill) -> StepAnswer:
    def judge(found: list[Terms | None]) -> StepAnswer:
        named = [one.article for terms in complete(found) for one in terms.agreed]
        by_base = [a for a in named if articles.is_in(a.value, *articles.BASE_PRICE_TARIFF)]
        by_power = [a for a in named if articles.is_in(a.value, *articles.POWER_PRICE_TARIFF)]
        if bool(by_base) == bool(by_power):
            return cannot_tell(N_("The billing data do not name a single tariff for that time."))
        agreed = (by_base or by_power)[0].called(N_("agreed"))
        shown = bill.kind.called(N_("kind of invoice")), agreed
        return StepAnswer(bool(by_base) == (bill.kind.value in (*PERIODIC, INSTALMENT)), shown)

    return bill.by_terms(bill.period, judge)


def _objects_unless_taken_back(item: BilledItem, *evidence: Value) -> StepAnswer:
    if needed(item.position.quantity).value < 0:
        return cannot_tell(_TAKES_BACK, *evidence)
    return StepAnswer(False, evidence)


def _silent(item: BilledItem, terms: Terms) -> Value:
    """The days of the position for which these terms do not name its article."""
    billed, valid = item.position.time, terms.period.value
    days = DaySpan(max(billed.begin, valid.begin), min(billed.end, valid.end))
    return terms.period.called(N_("not named for"))._replace(content=days)


@answers("article-agreed")
def _article_agreed(item: BilledItem) -> StepAnswer:
    def judge(found: list[Terms | None]) -> StepAnswer:
        for terms in filter(None, found):
            if not terms.of(item.article):
                return _objects_unless_taken_back(item, item.named_article, _silent(item, terms))
        agreed = complete(found)[0].of(item.article)[0]
        return StepAnswer(True, (item.named_article, agreed.article.called(N_("agreed"))))

    return item.bill.by_terms(item.position.time, judge)


@answers("tariff-concession-agreed")
def _tariff_concession_agreed(item: BilledItem) -> StepAnswer:
    def judge(found: list[Terms | None]) -> StepAnswer:
        for terms in filter(None, found):
            for one in terms.agreed:
                if articles.is_in(one.article.value, *articles.TARIFF_CONCESSIONS):
                    return StepAnswer(True, (one.article.called(N_("agreed")),))
        return StepAnswer(False, (item.named_article, _silent(item, complete(found)[0])))

    return item.bill.by_terms(item.position.time, judge)


def _terms_of_article(item: BilledItem, found: list[Terms | None]) -> Iterator[list[Agreed]]:
    """For each stretch. An article has several entries if it has several time registers."""
    for terms in complete(found):
        if not terms.of(item.article):
            raise CannotTell(N_("The billing data do not name this article."))
        yield terms.of(item.article)


def _differences(position: InvoicePosition, agreed: Agreed) -> Iterator[tuple[Value, Value]]:
    listed = [one for one in position.adjustments if one.code != CAPPED]
    surcharges = [one for one in listed if one.is_surcharge]
    municipal = [one for one in listed if not one.is_surcharge and one.code == _MUNICIPAL]
    discounts = [one for one in listed if not one.is_surcharge and one.code != _MUNICIPAL]
    for name, billed, wanted in (
        (N_("municipal discount"), municipal, agreed.municipal_discount),
        (N_("surcharge"), surcharges, agreed.surcharge),
        (N_("discount"), discounts, agreed.discount),
    ):
        percents = [needed(one.percent) for one in billed]
        in_invoice = sum_of(percents)
        in_data = wanted.value if wanted else Decimal(0)
        if in_invoice != in_data:
            here = percents[0] if percents else needed(position.article)
            yield (
                here.called(name, PERCENT)._replace(content=in_invoice),
                (wanted or agreed.article).called(N_("agreed"), PERCENT)._replace(content=in_data),
            )


@answers("surcharges-as-agreed")
def _surcharges_as_agreed(item: BilledItem) -> StepAnswer:
    def judge(found: list[Terms | None]) -> StepAnswer:
        for entries in _terms_of_article(item, found):
            differences = [next(_differences(item.position, one), None) for one in entries]
            if differences[0] and all(differences):
                return _objects_unless_taken_back(item, *differences[0])
        return StepAnswer(True, (entries[0].article.called(N_("agreed")),))

    return item.bill.by_terms(item.position.time, judge)


@answers("price-in-billing-data")
def _price_in_billing_data(item: BilledItem) -> StepAnswer:
    if articles.has_price_in_billing_data(item.article) is False:
        return NO

    def judge(found: list[Terms | None]) -> StepAnswer:
        return StepAnswer(any(one.price for some in _terms_of_article(item, found) for one in some))

    return item.bill.by_terms(item.position.time, judge)


@answers("price-as-in-billing-data")
def _price_as_in_billing_data(item: BilledItem) -> StepAnswer:
    billed = billed_price(item.position)

    def judge(found: list[Terms | None]) -> StepAnswer:
        for entries in _terms_of_article(item, found):
            prices = [needed(one.price) for one in entries]
            equal = [price for price in prices if price.value == billed.content]
            shown = billed, (equal or prices)[0].called(N_("agreed"), price_unit(item.position))
            if not equal:
                return StepAnswer(False, shown)
        return StepAnswer(True, shown)

    return item.bill.by_terms(item.position.time, judge)


def _is_missing(bill: Bill, agreed: Agreed) -> bool:
    """By the hint to the step, any concession fee stands in for the one that was announced."""
    article = agreed.article.value
    wanted = articles.CONCESSION if articles.is_in(article, articles.CONCESSION) else article
    is_expected = articles.is_for_grid_use(article) and not agreed.is_of_former_supplier
    valid = articles.VALIDITY.get(article)
    if valid and not valid.shared_days(bill.period):
        return False
    return is_expected and not any(articles.is_in(a, wanted) for a in bill.invoice.by_article)


@answers("agreed-article-missing")
def _agreed_article_missing(bill: Bill) -> StepAnswer:
    if bill.kind.value == INSTALMENT or bill.period.end <= START_OF_ARTICLE_IDS:
        return NO

    def judge(found: list[Terms | None]) -> StepAnswer:
        missing = [
            one for terms in filter(None, found) for one in terms.agreed if _is_missing(bill, one)
        ]
        shown = {one.article.value: one.article.called(N_("missing")) for one in missing}
        for one in missing:
            may_be_unused = articles.is_in(one.article.value, *_BILLED_ONLY_IF_USED)
            if not one.has_time_register and not may_be_unused:
                return StepAnswer(True, tuple(shown.values()))
        if missing:
            reason = N_("There may have been nothing to bill under this article.")
            return cannot_tell(reason, *shown.values())
        return StepAnswer(False, (complete(found)[0].period.called(N_("agreed")),))

    period = DaySpan(max(bill.period.begin, START_OF_ARTICLE_IDS), bill.period.end)
    return bill.by_terms(period, judge)
