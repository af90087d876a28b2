"""What the steps are given: an invoice with the files around it, a position, or a tax rate."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, cast

from edieditor import limits
from edieditor.assessing.at_hand import Opened, OpenedRequest, without_copies
from edieditor.assessing.declaring import Plan, plans
from edieditor.assessing.evidence import CannotTell, DaySpan, Place, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices import (
    articles,
    billing_data,
    delivery_notes,
    price_lists,
    resultants,
)
from edieditor.assessing.invoices.billing_data import Terms
from edieditor.assessing.invoices.delivery_notes import DeliveryNote
from edieditor.assessing.invoices.invoice import Invoice, InvoicePosition, TaxSum
from edieditor.assessing.invoices.ledger import Ledger
from edieditor.assessing.invoices.price_lists import PriceList
from edieditor.assessing.invoices.resultants import Resultant
from edieditor.assessing.reading import Anything, Stated, Title, day_of, needed
from edieditor.assessing.trees import POSITION, TAX_RATE
from edieditor.clearing.archive.lookup import Filed
from edieditor.i18n import N_, figure
from edieditor.meaning.answer_trees import possible_trees
from edieditor.meaning.processes.description import CANCELLATION

Versioned = TypeVar("Versioned", PriceList, Terms)

NO_SINGLE_PERIOD = N_("The article's positions leave no single period.")
GRID, METERING, STORNO = "E_0406", "E_0210", "E_0459"
_FIRST_DAYS = {GRID: "2022-10-01", METERING: "2023-04-01", STORNO: "2022-10-01"}
"""Earlier invoices were answered with other codes (EBD 4.2, the introductions to the trees)."""


def _first_segment(opened: Opened) -> Place:
    return opened.place(opened.transaction.span.start)


class Bill:
    """Each property raises `CannotTell` if what it stands for is not at hand."""

    def __init__(self, request: OpenedRequest) -> None:
        self.request, self.files, self.record = request, request.files, request.record
        self.sent = request.record.sent or 0
        self.is_too_long = len(request.transaction.span) > limits.ASSESSED_SEGMENTS
        self._worked_out: dict[Hashable, Any] = {}

    @cached_property
    def invoice(self) -> Invoice:
        if self.is_too_long:
            raise CannotTell(N_("The invoice is too long to be assessed."))
        return Invoice(self.request)

    @property
    def kind(self) -> Stated[str]:
        return needed(self.invoice.kind)

    @property
    def period(self) -> DaySpan:
        return needed(self.invoice.period).value

    @property
    def billed_period(self) -> Value:
        return needed(self.invoice.period).called(N_("period billed"))

    @property
    def named_basis(self) -> Value:
        return needed(self.invoice.basis).called(N_("refers to"))

    @cached_property
    def ledger(self) -> Ledger:
        location = self.invoice.location
        return Ledger(self.request, location.value if location else "")

    def resultant(self, article: str) -> Resultant:
        positions = self.invoice.by_article.get(article, [])
        return self.once((Resultant, article), lambda: resultants.resultant(positions))

    def resultants_in(self, *groups: str) -> list[Resultant]:
        """Of the articles in these groups, without those that cancel out."""

        def find() -> list[Resultant]:
            named = (a for a in self.invoice.by_article if articles.is_in(a, *groups))
            return [found for found in map(self.resultant, named) if found.periods]

        return self.once(groups, find)

    def once(self, key: Hashable, work_out: Callable[[], Anything]) -> Anything:
        """For what many positions ask, and what takes a look at all of them."""
        if key not in self._worked_out:
            self._worked_out[key] = work_out()
        return cast("Anything", self._worked_out[key])

    def from_sender(self, found: list[Filed]) -> list[Filed]:
        """Those that went the same way as the invoice, and reached the recipient."""
        return [
            filed
            for filed in without_copies(found)
            if filed.record.sender == self.record.sender
            if filed.record.recipient == self.record.recipient
            if filed.record.role != CANCELLATION and not self.files.fate(filed).was_not_processed
        ]

    def sending(self, name: str, filed: Filed) -> Value:
        """The day on which another message was sent. It leads to that message."""
        place = self.files.read(filed, _first_segment)
        title = Title(N_("Message {number}"), f"{filed.record.type} {filed.record.document}")
        return Value(name, day_of(filed.sent), place, "", *title)

    def basis(self, *use_cases: str) -> Filed | None:
        """The Lieferschein or the offer that it names."""
        named = self.invoice.basis
        namesakes = self.files.archive.numbered(named.value) if named else []
        found = self.from_sender([f for f in namesakes if f.record.use_case in use_cases])
        in_time = [filed for filed in found if filed.sent <= self.sent]
        return (in_time or found)[-1] if found else None

    @cached_property
    def _delivery_note(self) -> tuple[Filed, DeliveryNote] | None:
        filed = self.basis(*delivery_notes.USE_CASES)
        note = self.files.read(filed, DeliveryNote) if filed else None
        return (filed, note) if filed and note else None

    def _found_note(self) -> tuple[Filed, DeliveryNote]:
        if self._delivery_note is None:
            named = [self.named_basis] if self.invoice.basis else []
            raise CannotTell(N_("The Lieferschein is not at hand."), *named)
        here, there = needed(self.invoice.location), needed(self._delivery_note[1].location)
        if here.value != there.value:
            shown = here.called(N_("billed")), there.called(N_("delivered"))
            raise CannotTell(N_("The Lieferschein is for another location."), *shown)
        return self._delivery_note

    @property
    def filed_note(self) -> Filed:
        return self._found_note()[0]

    @property
    def note(self) -> DeliveryNote:
        return self._found_note()[1]

    @cached_property
    def _price_lists(self) -> list[PriceList]:
        found = price_lists.between(self.files, self.record.sender, self.record.recipient)
        operator = self.invoice.prices_of or self.record.sender
        return [price_list for price_list in found if price_list.operator == operator]

    def by_price_lists(
        self, kind: str, judge: Callable[[Sequence[PriceList]], StepAnswer]
    ) -> StepAnswer:
        return self._then_and_now([one for one in self._price_lists if one.kind == kind], judge)

    @cached_property
    def _terms(self) -> list[Terms]:
        location = needed(self.invoice.location).value
        found = self.files.archive.at_location(location)
        sent = self.from_sender([f for f in found if f.record.use_case == billing_data.USE_CASE])
        counting = (filed for filed in sent if self.files.fate(filed).counts)
        return [one for f in counting for one in needed(self.files.read(f, billing_data.read))]

    def by_terms(
        self, period: DaySpan, judge: Callable[[list[Terms | None]], StepAnswer]
    ) -> StepAnswer:
        """`judge` is given the billing data for each stretch of the period."""
        return self._then_and_now(self._terms, lambda t: judge(billing_data.valid_in(t, period)))

    def _then_and_now(
        self, versions: Sequence[Versioned], judge: Callable[[Sequence[Versioned]], StepAnswer]
    ) -> StepAnswer:
        """An invoice may have been right, or wrong, until a version came after it."""
        now: StepAnswer = judge(versions)
        known_then = [one for one in versions if one.sent <= self.sent]
        if len(known_then) == len(versions):
            return now
        try:
            then: StepAnswer = judge(known_then)
        except CannotTell:
            return now
        if then.is_yes in (None, now.is_yes):
            return now
        reason = N_("A version that was sent after the invoice changes the answer.")
        return cannot_tell(reason, *dict.fromkeys((*then.evidence, *now.evidence)))


class BilledItem(NamedTuple):
    """A position of the invoice that is being assessed."""

    bill: Bill
    position: InvoicePosition

    @property
    def label(self) -> str:
        return self.position.number

    @property
    def place(self) -> Place:
        return self.position.place

    @property
    def article(self) -> str:
        return needed(self.position.article).value

    @property
    def named_article(self) -> Value:
        return needed(self.position.article).called(N_("article"))

    @property
    def resultant(self) -> Resultant:
        return self.bill.resultant(self.article)

    @property
    def resultant_period(self) -> DaySpan:
        if len(self.resultant.periods) != 1:
            raise CannotTell(NO_SINGLE_PERIOD)
        return self.resultant.periods[0]


class Rate(NamedTuple):
    bill: Bill
    sums: TaxSum

    @property
    def label(self) -> str:
        rate = self.sums.rate
        return f"{figure(rate.percent)} % ({rate.category})" if rate else "?"

    @property
    def place(self) -> Place:
        return self.sums.place


def _is_for_electricity(request: OpenedRequest) -> bool:
    """Gas has other codes. Where the MP-IDs do not tell the sector, some references do."""
    transaction = request.transaction
    if transaction.sector or transaction.use_case == "31009":
        return True
    return any(transaction.message.first("RFF", code) is not None for code in ("ACE", "Z56"))


@plans
def _invoice(request: OpenedRequest) -> Plan | None:
    if not request.transaction.family.is_invoice or not _is_for_electricity(request):
        return None
    possible = possible_trees(request.transaction)
    tree = next((tree for tree in _FIRST_DAYS if tree in possible), None)
    sent = request.record.sent
    if tree is None or (sent and day_of(sent).isoformat() < _FIRST_DAYS[tree]):
        return None
    # Only a metering invoice to a supplier names an offer (INVOIC AHB, 31009, RFF+ACE).
    may_be_for_operator = tree == METERING and len(possible) > 1
    if may_be_for_operator and request.transaction.message.first("RFF", "ACE") is None:
        return None
    bill = Bill(request)
    if bill.is_too_long:
        return Plan([tree], bill)
    items = [BilledItem(bill, position) for position in bill.invoice.positions]
    rates = [Rate(bill, sums) for sums in bill.invoice.tax_sums]
    return Plan([tree], bill, {POSITION: items, TAX_RATE: rates})
