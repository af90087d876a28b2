"""What a position's article is, and whether it may be billed."""

from collections.abc import Callable

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import articles
from edieditor.assessing.invoices.bill import BilledItem
from edieditor.assessing.invoices.invoice import ENERGY, PERIODIC, POWER
from edieditor.assessing.reading import needed
from edieditor.i18n import N_

_UNKNOWN = N_("The program's table of articles does not have it. BDEW's list may be newer.")


def _belongs_to(*groups: str) -> Callable[[BilledItem], StepAnswer]:
    return lambda item: StepAnswer(articles.is_in(item.article, *groups), (item.named_article,))


answers("is-flat-reduction")(_belongs_to(articles.FLAT_REDUCTION))
answers("takes-no-surcharge")(_belongs_to(*articles.OTHER_FLAT_REDUCTIONS))
answers("is-individual-fee")(_belongs_to(*articles.INDIVIDUAL_FEES))
answers("is-tiered")(_belongs_to(*articles.TIERED))
answers("is-concession")(_belongs_to(articles.CONCESSION))
answers("is-special-concession")(_belongs_to(articles.SPECIAL_CONCESSION))
answers("is-tariff-concession")(_belongs_to(*articles.TARIFF_CONCESSIONS))
answers("is-tiered-concession")(_belongs_to(*articles.TIERED_CONCESSIONS))
answers("article-fits-instalment")(_belongs_to(articles.INSTALMENT))


@answers("has-article-number")
def _has_article_number(item: BilledItem) -> StepAnswer:
    return StepAnswer(item.position.has_article_number, (item.named_article,))


@answers("is-levy")
def _is_levy(item: BilledItem) -> StepAnswer:
    article, shown = item.article, (item.named_article,)
    if articles.is_levy(article):
        return StepAnswer(True, shown)
    if articles.has_price_in_list(article) or articles.has_price_in_billing_data(article):
        return StepAnswer(False, shown)
    return cannot_tell(N_("No message has to announce this price."), *shown)


@answers("article-allowed")
def _article_allowed(item: BilledItem) -> StepAnswer:
    """By the code list's column for INVOIC, and GPKE Teil 2, 3.4.3 no. 10."""
    article, shown = item.article, (item.named_article,)
    if not articles.listed(article):
        return StepAnswer(False, shown) if article.isdigit() else cannot_tell(_UNKNOWN, *shown)
    if not articles.may_be_billed(article) or not articles.is_for_grid_use(article):
        return StepAnswer(False, shown)
    valid = articles.VALIDITY.get(article)
    if valid and not valid.contains(item.position.time):
        if valid.end < item.position.time.end:
            return StepAnswer(False, (*shown, Value(N_("ended on"), valid.end)))
        return StepAnswer(False, (*shown, Value(N_("valid from"), valid.begin)))
    is_periodic = item.bill.kind.value in PERIODIC
    other_tariff = articles.POWER_PRICE_TARIFF if is_periodic else articles.BASE_PRICE_TARIFF
    if articles.is_in(article, *other_tariff):
        reason = N_("The article is from another tariff than this kind of invoice is for.")
        return cannot_tell(reason, *shown)
    return StepAnswer(True, shown)


@answers("is-energy")
def _is_energy(item: BilledItem) -> StepAnswer:
    return StepAnswer(needed(item.position.unit or None) == ENERGY)


@answers("is-power")
def _is_power(item: BilledItem) -> StepAnswer:
    return StepAnswer(needed(item.position.unit or None) == POWER)


@answers("power-taken-back")
def _power_taken_back(item: BilledItem) -> StepAnswer:
    return StepAnswer(needed(item.position.quantity).value < 0)


@answers("power-is-zero")
def _power_is_zero(item: BilledItem) -> StepAnswer:
    return StepAnswer(needed(item.position.quantity).value == 0)


@answers("depends-on-hours")
def _depends_on_hours(item: BilledItem) -> StepAnswer:
    return StepAnswer(articles.is_for_many_hours(item.article) is not None)


@answers("article-for-many-hours")
def _article_for_many_hours(item: BilledItem) -> StepAnswer:
    return StepAnswer(articles.is_for_many_hours(item.article), (item.named_article,))


@answers("article-for-few-hours")
def _article_for_few_hours(item: BilledItem) -> StepAnswer:
    return StepAnswer(not articles.is_for_many_hours(item.article), (item.named_article,))
