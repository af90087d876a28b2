"""The forks by the kind of invoice, and by the year in which the rules changed."""

from collections.abc import Callable
from datetime import date

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer
from edieditor.assessing.invoices.bill import Bill, BilledItem, Rate
from edieditor.assessing.invoices.invoice import (
    CLOSING,
    INSTALMENT,
    MONTHLY,
    PERIODIC,
    SPECIAL,
    THIRTEENTH,
)
from edieditor.assessing.reading import needed
from edieditor.i18n import N_

START_OF_ARTICLE_IDS, START_OF_OPERATOR_IN_LISTS = date(2023, 1, 1), date(2026, 1, 1)


def _is_one_of(*kinds: str) -> Callable[[Bill | BilledItem], StepAnswer]:
    def answer(subject: Bill | BilledItem) -> StepAnswer:
        kind = (subject.bill if isinstance(subject, BilledItem) else subject).kind
        return StepAnswer(kind.value in kinds, (kind.called(N_("kind of invoice")),))

    return answer


answers("is-instalment")(_is_one_of(INSTALMENT))
answers("is-special")(_is_one_of(SPECIAL))
answers("is-thirteenth")(_is_one_of(THIRTEENTH))
answers("kind-is-allowed")(_is_one_of(*PERIODIC, INSTALMENT, MONTHLY, CLOSING))
answers("position-of-settlement")(_is_one_of(*PERIODIC, MONTHLY, CLOSING))
answers("position-of-instalment")(_is_one_of(INSTALMENT))
answers("position-of-periodic")(_is_one_of(*PERIODIC))
answers("position-of-monthly")(_is_one_of(MONTHLY))
answers("settles-no-instalments")(_is_one_of(INSTALMENT, MONTHLY, CLOSING, THIRTEENTH))


@answers("begins-from-2023")
def _begins_from_2023(subject: Bill | Rate) -> StepAnswer:
    bill = subject.bill if isinstance(subject, Rate) else subject
    return StepAnswer(bill.period.begin >= START_OF_ARTICLE_IDS)


@answers("ends-from-2023")
def _ends_from_2023(bill: Bill) -> StepAnswer:
    return StepAnswer(bill.period.end >= START_OF_ARTICLE_IDS)


@answers("begins-from-2026")
def _begins_from_2026(bill: Bill) -> StepAnswer:
    return StepAnswer(bill.period.begin >= START_OF_OPERATOR_IN_LISTS)


@answers("special-before-2023")
def _special_before_2023(bill: Bill) -> StepAnswer:
    day = needed(bill.invoice.date)
    return StepAnswer(day.value < START_OF_ARTICLE_IDS, (day.called(N_("invoice date")),))


@answers("position-ends-before-2023")
def _position_ends_before_2023(item: BilledItem) -> StepAnswer:
    return StepAnswer(item.position.time.end <= START_OF_ARTICLE_IDS)


@answers("position-begins-before-2023")
def _position_begins_before_2023(item: BilledItem) -> StepAnswer:
    period = needed(item.position.period)
    return StepAnswer(period.value.begin < START_OF_ARTICLE_IDS, (period.called(N_("position")),))


@answers("resultant-before-2023")
def _resultant_before_2023(item: BilledItem) -> StepAnswer:
    period = item.resultant_period
    shown = item.resultant.period_called(N_("Resultierende"), period)
    return StepAnswer(period.begin < START_OF_ARTICLE_IDS, (shown,))
