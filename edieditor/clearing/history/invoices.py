"""The invoices of a location, and what has become of each."""

from collections.abc import Generator
from decimal import Decimal
from typing import NamedTuple

from edieditor.clearing.archive.fate import CANCELLED
from edieditor.clearing.archive.lookup import FiledField
from edieditor.clearing.history.notices import StatedDay, stated_day
from edieditor.clearing.history.papers import Paper, Papers
from edieditor.guides import families
from edieditor.guides.families import Selector
from edieditor.meaning.facts import currency_of
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.processes.description import CANCELLATION
from edieditor.meaning.transactions import Transaction
from edieditor.values.numbers import number

PAID, UNANSWERED = "paid", "unanswered"

_AMOUNT_DUE, _NUMBER = Selector.parse("MOA+9"), Selector.parse("BGM@2")
_DATE, _FROM, _UNTIL = (Selector("DTM", (qualifier,)) for qualifier in ("137", "155", "156"))


class InvoiceEntry(NamedTuple):
    paper: Paper
    source: FiledField
    date: StatedDay | None
    start: StatedDay | None
    end: StatedDay | None
    """The first day that is no longer billed."""
    amount: Decimal | None
    currency: str

    @property
    def state(self) -> str:
        fate = self.paper.fate
        if self.paper.record.role == CANCELLATION and fate.counts:
            return CANCELLATION
        return fate.left_out or (PAID if fate.acceptance else UNANSWERED)

    @property
    def counts(self) -> bool:
        """A Storno and its invoice take each other back."""
        return self.state not in (CANCELLATION, CANCELLED, REJECTED)


def invoices_in(papers: Papers) -> Generator[object, None, list[InvoiceEntry]]:
    found = []
    for paper in papers.in_order:
        is_invoice = families.of(paper.record.type).is_invoice
        if is_invoice and (invoice := (yield from papers.archive.opening(paper.filed))):
            found.append(_entry(paper, invoice))
    return found


def _entry(paper: Paper, invoice: Transaction) -> InvoiceEntry:
    filed = paper.filed
    index = next((found.at for found in invoice.find(_NUMBER)), 0)
    return InvoiceEntry(
        paper,
        FiledField(filed, invoice.message.start + index, _NUMBER.place if index else None),
        stated_day(filed, invoice, _DATE),
        stated_day(filed, invoice, _FROM),
        stated_day(filed, invoice, _UNTIL, is_end=True),
        number(invoice.value(_AMOUNT_DUE)),
        currency_of(invoice),
    )
