"""The invoices that came before the one being assessed, and what has become of them."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from edieditor.assessing import periods
from edieditor.assessing.at_hand import Opened, OpenedRequest
from edieditor.assessing.evidence import NO, CannotTell, DaySpan, StepAnswer, Value, cannot_tell
from edieditor.assessing.invoices.invoice import EURO, MONTHLY, Amount, Invoice
from edieditor.assessing.reading import Segments, Stated, boundary, needed
from edieditor.clearing.archive.fate import Fate
from edieditor.clearing.archive.lookup import Filed
from edieditor.clearing.cases.records import Record
from edieditor.i18n import N_
from edieditor.meaning.processes.description import CANCELLATION

_NONE_AT_HAND = N_("No earlier invoice for this location is at hand.")
UNANSWERED = N_("The answer to the earlier invoice is not at hand.")
_STORNO_MISSING = N_("A Storno of the earlier invoice may be missing from the files.")
_STORNO_DOCUMENTS = ("457", "Z25")


class Earlier(NamedTuple):
    filed: Filed
    invoice: Invoice
    fate: Fate

    @property
    def mention(self) -> Value:
        return needed(self.invoice.number).called(N_("earlier invoice"))


class Remittance(NamedTuple):
    """What a REMADV says of one invoice."""

    number: Stated[str] | None
    is_for_storno: bool
    claimed: Amount | None
    paid: Amount | None


def read_remittance(opened: Opened) -> Remittance:
    segments = Segments.of(opened, N_("Answer to {number}"))
    return Remittance(
        segments.text("DOC", None, 2, 1),
        segments.opener.value(1) in _STORNO_DOCUMENTS,
        segments.number("MOA", "9", unit=EURO),
        segments.number("MOA", "12", unit=EURO),
    )


def _order(record: Record) -> tuple[int, str, str, str, int]:
    """Those of one minute are put in some order, so that only one of two is the earlier."""
    return record.sent or 0, record.period_end, record.id, record.interchange, record.piece


class Ledger:
    def __init__(self, request: OpenedRequest, location: str) -> None:
        self._request, self._files, self._record = request, request.files, request.record
        self._location = location

    # Finding

    def before(self, found: Iterable[Filed]) -> list[Filed]:
        """Those of the same sender that came earlier."""
        return [
            filed
            for filed in self._request.others(found)
            if filed.record.sender == self._record.sender
            if _order(filed.record) < _order(self._record)
        ]

    @cached_property
    def at_location(self) -> list[Filed]:
        """The earlier invoices to the same recipient, without the Stornos."""
        found = self._files.archive.at_location(self._location, self._record.type)
        return [
            filed
            for filed in self.before(found)
            if filed.record.recipient == self._record.recipient
            if filed.record.role != CANCELLATION
        ]

    def open(self, filed: Filed) -> Earlier:
        return Earlier(filed, needed(self._files.read(filed, Invoice)), self._files.fate(filed))

    def counting(self, kinds: Collection[str], since: DaySpan | None = None) -> Iterator[Earlier]:
        """Neither rejected nor cancelled. With `since`, those that end after that begins."""
        for filed in self.at_location:
            end = boundary(filed.record.period_end, is_end=True)
            if since and end and end <= since.begin:
                continue  # The index knows the end, which saves opening most files.
            earlier = self.open(filed)
            if earlier.invoice.kind_code in kinds and earlier.fate.counts:
                yield earlier

    def overlapping(self, kinds: Collection[str], period: DaySpan) -> list[Earlier]:
        found = self.counting(kinds, period)
        return [one for one in found if needed(one.invoice.period).value.shared_days(period)]

    def numbered(self, number: str) -> Earlier | None:
        """The last of that number which reached the recipient."""
        namesakes = self._files.archive.numbered(number, self._record.type)
        found = [
            filed
            for filed in self._request.others(namesakes)
            if filed.record.sender == self._record.sender
            if filed.record.recipient == self._record.recipient
            if not self._files.fate(filed).was_not_processed
        ]
        earlier = [filed for filed in found if filed.sent <= (self._record.sent or 0)]
        return self.open((earlier or found)[-1]) if found else None

    def monthly_invoices(self, period: DaySpan) -> list[Earlier]:
        """Accepted ones for every day of the period, since a sum of fewer would mislead."""
        found = self.overlapping([MONTHLY], period)
        accepted = [needed(one.invoice.period).value for one in found if one.fate.acceptance]
        if gap := periods.first_gap(period, accepted):
            missing = Value(N_("no accepted invoice for"), gap)
            raise CannotTell(N_("A monthly invoice, or its payment, is not at hand."), missing)
        if len(accepted) < len(found):
            raise CannotTell(UNANSWERED)
        if sum(one.shared_days(period) for one in accepted) > period.days:
            raise CannotTell(_STORNO_MISSING)
        return found

    # Judging

    @cached_property
    def is_paid(self) -> bool:
        """Whether the recipient has accepted the invoice that is being assessed."""
        namesakes = self._files.archive.numbered(self._record.id, self._record.type)
        copies = filter(self._request.is_itself, namesakes)
        return any(self._files.fate(filed).acceptance for filed in copies)

    def conflict(self, found: Iterable[Earlier], *evidence: Value) -> StepAnswer:
        """Yes if one of these is accepted and not cancelled. Without any, no."""
        answer = self.nothing_found()
        for earlier in found:
            shown = (*evidence, earlier.mention)
            if earlier.invoice.period:
                shown += (earlier.invoice.period.called(N_("its period")),)
            answer = cannot_tell(UNANSWERED, *shown)
            if earlier.fate.acceptance:
                self.require_no_storno_missing(earlier, *shown)
                return StepAnswer(True, shown)
        return answer

    def nothing_found(self) -> StepAnswer:
        """That nothing speaks against an invoice means little if it is the only one at hand."""
        if not self.at_location:
            return cannot_tell(_NONE_AT_HAND)
        count = Value(N_("earlier invoices at hand"), Decimal(len(self.at_location)))
        return NO._replace(evidence=(count,))

    def require_no_storno_missing(self, earlier: Earlier, *evidence: Value) -> None:
        """A missing Storno would make a replacement look like a second invoice.

        It leaves traces: the recipient has paid the replacement, the old Lieferschein is
        cancelled, or the recipient has confirmed a Storno of that amount.
        """
        due = earlier.invoice.due
        if (
            self.is_paid
            or self._is_basis_cancelled(earlier.invoice)
            or (due and abs(due.value) in self._unknown_stornos())
        ):
            raise CannotTell(_STORNO_MISSING, *evidence)

    def _is_basis_cancelled(self, invoice: Invoice) -> bool:
        found = self._files.archive.referring_to(invoice.basis.value) if invoice.basis else []
        stornos = (filed.record for filed in found if filed.record.role == CANCELLATION)
        return any(storno.sender == self._record.sender for storno in stornos)

    def _unknown_stornos(self) -> set[Decimal]:
        """The amounts of those that the recipient has answered, and that are not at hand."""
        files, sender, recipient = self._files, self._record.sender, self._record.recipient

        def find() -> tuple[set[Decimal], int]:
            amounts, reply_type = set(), self._request.transaction.family.reply_type
            for filed in files.archive.from_sender(recipient, reply_type):
                if filed.record.recipient == sender and not files.fates.meant_by(filed):
                    answer = files.read(filed, read_remittance)
                    claimed = answer and answer.claimed
                    if answer and claimed and (answer.is_for_storno or claimed.value < 0):
                        amounts.add(abs(claimed.value))
            return amounts, 1 + len(amounts)

        return files.kept((Remittance, sender, recipient), find)

    def is_surely_rejected(self, earlier: Earlier) -> bool:
        """After an objection (COMDIS), a second answer follows, which may be missing."""
        rejection = earlier.fate.rejection
        return rejection is not None and not self._files.fate(rejection).answers

    def paid(self, earlier: Earlier) -> Amount:
        """What the recipient has paid on it, and not got back, by the time of this invoice."""
        fate, due = earlier.fate, needed(earlier.invoice.due)
        is_cancelled = fate.cancellation and fate.cancellation.sent < (self._record.sent or 0)
        if is_cancelled or self.is_surely_rejected(earlier):
            return due._replace(value=Decimal(0))
        if fate.acceptance is None:
            raise CannotTell(UNANSWERED, earlier.mention)
        return needed(needed(self._files.read(fate.acceptance, read_remittance)).paid)
