"""What a reply takes over from its request."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import islice

from edieditor.crafting.drafting import Carried
from edieditor.crafting.world import names, usual
from edieditor.document.checking.message import Message
from edieditor.document.editing.composing import segment
from edieditor.guides import families
from edieditor.guides.families import Family, Ordering, Selector
from edieditor.meaning.transactions import Transaction
from edieditor.syntax.segment import Segment
from edieditor.values import dates
from edieditor.values.numbers import number

_NOT_CARRIED = ("UNT", "CTA", "COM", "FTX", "AJT")
_NEW_IN_EACH = (("RFF", "Z13"), ("RFF", "TN"), ("RFF", "ACW"), ("RFF", "AAV"), ("STS", "E01"))
_ESSENTIAL = ("IDE", "DOC", "LOC", "DTM", "STS", "LIN", "NAD", "RFF", "MOA", "CUX", "BGM", "IMD")
_DUE, _DATE, _KIND, _CURRENCY = map(Selector.parse, ("MOA+9", "DTM+137", "BGM@1", "CUX"))
_LAST_YEAR = 9000
"""A later date is a fault, and leaves no room to count days from."""
_MOST_SEGMENTS_READ = 500
_NAMED_KIND = Selector("DOC", element=1)


def not_before(request: Transaction, now: datetime) -> datetime:
    """The time of a reply: `now`, unless its request is dated later."""
    dated = (found.segment for found in request.find(_DATE))
    moments = filter(None, (dates.moment(part.value(1, 2), part.value(1, 3)) for part in dated))
    sent = (moment.replace(tzinfo=moment.tzinfo or dates.german_zone()) for moment in moments)
    return max([now, *(moment for moment in sent if 1 < moment.year < _LAST_YEAR)])


def taken_over(request: Transaction) -> dict[str, names.Value]:
    """What the request says of the household and its days. The first mention counts."""
    # With its number, the replies to two like transactions differ even if a seed is given.
    message, found = request.message, dict[str, names.Value](answered=request.id)
    message.finish_placing()
    if message.stated_day and message.stated_day.year in names.YEARS:
        found["request_date"] = message.stated_day
    for index in islice(request.span, _MOST_SEGMENTS_READ):
        if spec := message.placement.anchored(index):
            found = usual.said_in(spec, message.segment(index), request.use_case) | found
    return found


def _nested(message: Message, indices: Iterable[int], *, is_lean: bool) -> list[Carried]:
    top = Carried(message.header)
    open_groups = [top]
    for index in indices:
        item, spec = Carried(message.segment(index)), message.placement.anchored(index)
        del open_groups[message.placement.shared_depth[index] + 1 :]
        tag = item.segment.tag
        is_left = tag in _NOT_CARRIED or (tag, item.segment.value(1)) in _NEW_IN_EACH
        if not is_left and (tag in _ESSENTIAL or not is_lean):
            open_groups[-1].members.append(item)
        if spec and len(spec.path) > len(open_groups):
            open_groups.append(item)
    return top.members


def carried(
    request: Transaction,
    reply_type: str,
    *,
    is_accepted: bool,
    is_cancellation: bool,
    is_lean: bool,
) -> list[Carried]:
    """`is_lean` leaves out the master data, which a reply may not have in the same form."""
    message, family = request.message, request.family
    message.finish_placing()
    if family.is_invoice and reply_type == family.reply_type:
        dated = [found.segment for found in request.find(_DATE)]
        return _remittance(request, family, request.value(_KIND), dated, is_paid=is_accepted)
    invoices = next((f for f in families.known().values() if f.is_invoice), None)
    if invoices and reply_type == invoices.reply_type:
        # An objection repeats kind, number and amount of its invoice, but not the date.
        return _remittance(request, invoices, request.value(_NAMED_KIND), [], is_paid=is_accepted)
    first = next(message.indices_of(*(start.tag for start in family.transactions)), 1)
    whole = range(1, len(message))
    indices = whole if request.is_whole_message else [*range(1, first), *request.span]
    found = _nested(message, indices, is_lean=is_lean)
    ordering = family.ordering if reply_type == family.reply_type else None
    made = list(_turned(found, ordering, is_cancellation))
    if not (is_cancellation and family.is_invoice):
        return made
    for item in made:
        if item.segment.tag == _KIND.tag:
            kind = item.segment.value(1)
            item.segment = item.segment.with_value(1, None, family.cancelled_as.get(kind, kind))
    _negate(made)
    return made


def _turned(
    found: list[Carried], ordering: Ordering | None, is_cancellation: bool
) -> Iterator[Carried]:
    """Swaps the parties, and turns the request's own number and date into a reference to it."""
    dated = (item.segment for item in found if item.segment.tag == _DATE.tag)
    stamp = [Carried(dtm.with_value(1, 1, "171")) for dtm in dated if _DATE.fits(dtm)]
    for item in found:
        tag, qualifier = item.segment.tag, item.segment.value(1)
        if tag == "BGM":
            document, item.segment = item.segment.value(2), segment(tag, qualifier)
            if ordering or is_cancellation:
                naming = ordering.document if ordering else "OI"
                yield Carried(segment("RFF", (naming, document)), stamp)
        elif tag == "NAD" and qualifier in ("MS", "MR") and not is_cancellation:
            item.segment = item.segment.with_value(1, None, "MS" if qualifier == "MR" else "MR")
        elif tag == "LIN" and ordering:
            item.members.append(Carried(segment("RFF", (ordering.position, qualifier))))
        elif tag in ("IDE", "DOC"):
            item.segment = segment(tag, qualifier)
        if tag != "RFF" and (tag, qualifier) != ("DTM", "137"):
            yield item


def _opposite(amount: str) -> str:
    if not number(amount):
        return amount
    return amount[1:] if amount.startswith("-") else f"-{amount}"


def _negate(found: list[Carried]) -> None:
    for item in found:
        if item.segment.tag == "MOA":
            item.segment = item.segment.with_value(1, 2, _opposite(item.segment.value(1, 2)))
        _negate(item.members)


def _remittance(
    request: Transaction, invoices: Family, kind: str, dated: list[Segment], *, is_paid: bool
) -> list[Carried]:
    """If the invoice is self-billed, its amount is paid in the other direction."""
    due = request.value(_DUE).replace(",", ".")
    paid = (_opposite(due) if kind in invoices.self_billed else due) if is_paid else "0"
    members = [segment("MOA", ("9", due)), segment("MOA", ("12", paid)), *dated]
    return [
        Carried(segment("CUX", ("2", request.value(_CURRENCY)))),
        Carried(segment("DOC", kind, request.id), list(map(Carried, members))),
    ]
