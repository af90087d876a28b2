"""The billing data of a location: UTILMD 55218, "Abrechnungsdaten Netznutzungsabrechnung"."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from edieditor.assessing import periods
from edieditor.assessing.at_hand import Opened
from edieditor.assessing.evidence import CannotTell, DaySpan
from edieditor.assessing.invoices import articles
from edieditor.assessing.invoices.invoice import PERCENT, Amount
from edieditor.assessing.reading import Segments, Stated
from edieditor.i18n import N_

USE_CASE = "55218"
_VALID, _NO_DATA = "Z49", "Z53"
_ARTICLE, _ARTICLE_OF_FORMER_SUPPLIER = "Z45", "Z84"


class Agreed(NamedTuple):
    """An Artikel-ID or a group of them, with its terms."""

    article: Stated[str]
    is_of_former_supplier: bool
    has_time_register: bool
    municipal_discount: Amount | None
    surcharge: Amount | None
    discount: Amount | None
    price: Amount | None


class Terms(NamedTuple):
    """What holds for one period. Where there are "no data", it has no articles."""

    period: Stated[DaySpan]
    sent: int
    payer: Stated[str] | None
    agreed: list[Agreed]

    def of(self, article: str) -> list[Agreed]:
        return [one for one in self.agreed if articles.is_in(article, one.article.value)]


def _agreed(group: Segments, article: Stated[str]) -> Agreed:
    return Agreed(
        article,
        is_of_former_supplier=group.opener.value(1) == _ARTICLE_OF_FORMER_SUPPLIER,
        has_time_register=bool(group.segment("CCI", "Z38").tag),
        municipal_discount=group.number("QTY", "Z16", unit=PERCENT),
        surcharge=group.number("QTY", "Z34", unit=PERCENT),
        discount=group.number("QTY", "Z35", unit=PERCENT),
        price=group.number("CCI", "Z44", 3, 4),
    )


def read(opened: Opened) -> list[Terms]:
    segments = Segments.of(opened, N_("Billing data {number}"))
    groups, found = list(segments.groups("SEQ")), []
    for reference in segments.before("SEQ").groups("RFF"):
        begin, end = reference.boundary("Z25"), reference.boundary("Z26", is_end=True)
        if reference.opener.value(1) not in (_VALID, _NO_DATA) or begin is None:
            continue
        period = DaySpan(begin.value, end.value if end else date.max)
        its_groups = [g for g in groups if g.opener.value(2) == reference.opener.value(1, 3)]
        agreed = [
            _agreed(group, article)
            for group in its_groups
            if group.opener.value(1) in (_ARTICLE, _ARTICLE_OF_FORMER_SUPPLIER)
            if (article := group.text("PIA", "Z02", 2, 1))
        ]
        payer = next(filter(None, (group.text("CAV", "Z73", 1, 4) for group in its_groups)), None)
        stated = Stated(period, begin.place, begin.title)
        found.append(Terms(stated, opened.record.sent or 0, payer, agreed))
    return found


def valid_in(all_terms: Sequence[Terms], period: DaySpan) -> list[Terms | None]:
    """For each stretch of the period, the last that was sent. None where nothing is known."""
    found: list[Terms | None] = []
    for stretch in periods.cut(period, (day for one in all_terms for day in one.period.value)):
        covering = [terms for terms in all_terms if terms.period.value.contains(stretch)]
        found.append(covering[-1] if covering and covering[-1].agreed else None)
    return found


def complete(found: Sequence[Terms | None]) -> list[Terms]:
    if None in found:
        raise CannotTell(N_("The billing data for that time are not at hand."))
    return list(filter(None, found))
