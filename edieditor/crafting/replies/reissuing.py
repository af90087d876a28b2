"""Corrects a refused invoice by its cancellation and a new invoice (GPKE Teil 2, 3.3.2 Nr. 5).

Both go into one file, each cancellation before the invoice that replaces it.
"""

from collections.abc import Generator, Iterator, Sequence
from datetime import datetime, time
from typing import NamedTuple

from edieditor.clearing import resending
from edieditor.crafting.replies import offers, writing
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.counting import set_counters
from edieditor.document.editing.renewing import mark_of, now_as
from edieditor.errors import EdiEditorError
from edieditor.guides.families import Selector
from edieditor.i18n import _, quoted
from edieditor.meaning.answers import Answer
from edieditor.meaning.processes import replies
from edieditor.meaning.transactions import Transaction, transactions_in, transactions_of
from edieditor.syntax.segment import Segment, written
from edieditor.values import dates, working_days
from edieditor.values.numbers import number

_AMOUNT_DUE, _DATE, _PAYMENT_DAY = map(Selector.parse, ("MOA+9", "DTM+137", "DTM+265"))
_NUMBER = Selector.parse("BGM@2")
_LONGEST_NUMBER = 35
_DAYS_TO_PAY, _DAYS_TO_REFUND = 11, 10
"""In working days: more than ten to pay, and at most ten to refund (EBD E_0406, steps 31, 34)."""


class Reissue(NamedTuple):
    invoice: Transaction
    """As it was sent."""
    position: int
    """Of its message in the file."""
    cancellation_number: str
    """Empty for a refused cancellation, which is only sent again under a new number."""
    new_number: str


def is_needed(answer: Answer, analysis: Analysis) -> bool:
    """An invoice that a CONTRL or an APERAK rejected was never processed, and keeps its number."""
    first = next(transactions_in(analysis), None)
    is_refused = any(complaint.is_business for complaint in answer.complaints)
    return bool(first and first.family.is_invoice and is_refused)


def planned(sent: Analysis, corrected: Analysis, dropped: Sequence[range]) -> list[Reissue]:
    """`dropped` are pieces of `corrected`. A number that the user has changed there is kept."""
    if len(sent.messages) != len(corrected.messages):
        raise EdiEditorError(_("The corrected file must have as many messages as the one sent."))
    plan, is_dropped = [], resending.dropping(dropped)
    for position, (before, after) in enumerate(zip(sent.messages, corrected.messages, strict=True)):
        if not is_dropped(after.start):
            invoice, given = _whole(before), _whole(after).document
            cancellation = f"ST{new_reference()}" if replies.cancellation(invoice) else ""
            is_new = given != invoice.document
            new_number = given if is_new else mark_of(invoice.document) + new_reference()
            plan.append(Reissue(invoice, position, cancellation, new_number))
    return plan


def _whole(message: Message) -> Transaction:
    return next(transactions_of(message))


def check_numbers(plan: Sequence[Reissue]) -> None:
    """A number that was used before earns A09 (EBD E_0406, step 26)."""
    used = {item.invoice.document for item in plan}
    for item in plan:
        is_cancelled = replies.cancellation(item.invoice)
        for given in (item.new_number, *([item.cancellation_number] if is_cancelled else [])):
            if not 0 < len(given) <= _LONGEST_NUMBER or not given.isprintable():
                text = _("An invoice number has 1 to {count} printable characters.")
                raise EdiEditorError(text.format(count=_LONGEST_NUMBER))
            if given in used:
                text = _("Each invoice and cancellation needs a new number, and {value} is taken.")
                raise EdiEditorError(text.format(value=quoted(given)))
            used.add(given)


def altered(plan: Sequence[Reissue], rejection: Analysis) -> list[str]:
    """Says where a file cannot be the one that was sent, so that cancelling it would be wrong."""
    quoted_amounts = {entry.id: entry.value(_AMOUNT_DUE) for entry in transactions_in(rejection)}
    text = _("Invoice {number} is for {ours}, but the refusal names {theirs}.")
    return [
        text.format(number=quoted(item.invoice.id), ours=quoted(ours), theirs=quoted(theirs))
        for item in plan
        if (theirs := quoted_amounts.get(item.invoice.id))
        if number(theirs) != number(ours := item.invoice.value(_AMOUNT_DUE))
    ]


def cancelling(plan: Sequence[Reissue]) -> Generator[float, None, list[list[Segment]]]:
    """The segments of each cancellation. Yields the share that is done."""
    found: list[list[Segment]] = []
    for item in plan:
        yield len(found) / len(plan)
        found.append(list(_cancellation(item)) if item.cancellation_number else [])
    return found


def _cancellation(item: Reissue) -> Iterator[Segment]:
    offer = offers.chosen(item.invoice, replies.cancellation(item.invoice), "")
    [made] = writing.write([writing.Decision(item.invoice, offer)])
    message = made.analysis.messages[0]
    for segment in map(message.segment, range(len(message))):
        is_head = segment.tag == _NUMBER.tag
        yield segment.with_value(*_NUMBER.place, item.cancellation_number) if is_head else segment


def reissue(
    document: Document,
    dropped: Sequence[range],
    plan: Sequence[Reissue],
    cancellations: Sequence[Sequence[Segment]],
) -> None:
    """Turns the corrected file into the one to send, in one step that can be undone."""
    source, messages = document.source, document.analysis.messages
    changed = dict(change for item in plan for change in _renewed(messages[item.position], item))
    with document.edit(_("Cancel and reissue"), keep_counters=False):
        document.set_segments(changed)
        resending.make_copy(document, dropped)
        starts = [message.start for message in document.analysis.messages]
        for start, segments in reversed(list(zip(starts, cancellations, strict=True))):
            notation, gap = source.notation(start), source.cut(start).gap
            document.splice(start, start, "".join(written(s, notation) + gap for s in segments))
        set_counters(document)


def _renewed(message: Message, item: Reissue) -> Iterator[tuple[int, Segment]]:
    invoice = _whole(message)
    for index, segment in invoice.find(_NUMBER)[:1]:
        yield message.start + index, segment.with_value(*_NUMBER.place, item.new_number)
    for index, segment in invoice.find(_DATE)[:1]:
        if dates.is_single_date(code := segment.value(1, 3)):
            yield message.start + index, segment.with_value(1, 2, now_as(code))
    is_refund = invoice.value(_AMOUNT_DUE).startswith("-")
    for index, segment in invoice.find(_PAYMENT_DAY)[:1] if item.cancellation_number else ():
        if moved := _payment_day(segment, is_refund=is_refund):
            yield message.start + index, segment.with_value(1, 2, moved)


def _payment_day(segment: Segment, *, is_refund: bool) -> str:
    """Empty if the old one can stay: the time to pay begins anew with the new invoice."""
    code, zone = segment.value(1, 3), dates.german_zone()
    today, moment = datetime.now(zone).date(), dates.moment(segment.value(1, 2), code)
    if moment and moment.tzinfo:
        moment = dates.in_german_time(moment) or moment
    old = moment and moment.date()
    limit = working_days.after(today, _DAYS_TO_REFUND if is_refund else _DAYS_TO_PAY)
    if old is None or limit is None or (today <= old <= limit if is_refund else old >= limit):
        return ""
    return dates.written_for_market(datetime.combine(limit, time(), zone), code)
