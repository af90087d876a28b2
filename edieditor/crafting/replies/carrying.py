"""What a reply takes over from its request."""

from collections.abc import Iterable, Iterator

from edieditor.crafting.drafting import Carried
from edieditor.document.checking.message import Message
from edieditor.document.editing.composing import segment
from edieditor.document.views.sheet_values import number
from edieditor.meaning.declared import Selector
from edieditor.meaning.transactions import Transaction

# For each step from a request to its order: the reference to the document, and to a position.
_ORDERING = {
    ("REQOTE", "QUOTES"): ("AAV", ""),
    ("QUOTES", "ORDERS"): ("AAG", "Z03"),
    ("ORDERS", "ORDRSP"): ("ON", "Z06"),
}
_NOT_CARRIED = ("UNT", "CTA", "COM", "FTX", "AJT")
_OWN_OF_EACH = (("RFF", "Z13"), ("RFF", "TN"), ("RFF", "ACW"), ("RFF", "AAV"), ("STS", "E01"))
_ESSENTIAL = ("IDE", "DOC", "LOC", "DTM", "STS", "LIN", "NAD", "RFF", "MOA", "CUX", "BGM", "IMD")
_DUE, _DATE, _KIND, _CURRENCY = map(Selector.parse, ("MOA+9", "DTM+137", "BGM@1", "CUX"))
_SELF_BILLED = ("389", "Z25")


def _nested(message: Message, indices: Iterable[int], *, is_lean: bool) -> list[Carried]:
    top = Carried(message.header)
    open_groups = [top]
    for index in indices:
        own, spec = Carried(message.segment(index)), message.placement.anchored(index)
        del open_groups[message.placement.shared_depth[index] + 1 :]
        tag = own.segment.tag
        is_left = tag in _NOT_CARRIED or (tag, own.segment.value(1)) in _OWN_OF_EACH
        if not is_left and (tag in _ESSENTIAL or not is_lean):
            open_groups[-1].members.append(own)
        if spec and len(spec.path) > len(open_groups):
            open_groups.append(own)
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
    message = request.message
    message.finish_placing()
    if (message.type, reply_type) == ("INVOIC", "REMADV"):
        return _remittance(request, is_paid=is_accepted)
    first = next(message.indices_of(*(own.tag for own in request.declared.transactions)), 1)
    indices = (
        range(1, len(message)) if request.is_whole_message else [*range(1, first), *request.span]
    )
    found = _nested(message, indices, is_lean=is_lean)
    made = list(_turned(found, _ORDERING.get((message.type, reply_type)), is_cancellation))
    return _negated(made) if is_cancellation and message.type == "INVOIC" else made


def _turned(
    found: list[Carried], ordering: tuple[str, str] | None, is_cancellation: bool
) -> Iterator[Carried]:
    dated = [
        own.segment for own in found if _DATE.tag == own.segment.tag and _DATE.fits(own.segment)
    ]
    stamp = [Carried(own.with_value(1, 1, "171")) for own in dated]
    for own in found:
        tag, qualifier = own.segment.tag, own.segment.value(1)
        if tag == "BGM":
            document, own.segment = own.segment.value(2), segment(tag, qualifier)
            if ordering or is_cancellation:
                yield Carried(segment("RFF", (ordering[0] if ordering else "OI", document)), stamp)
        elif tag == "NAD" and qualifier in ("MS", "MR") and not is_cancellation:
            own.segment = own.segment.with_value(1, None, "MS" if qualifier == "MR" else "MR")
        elif tag == "LIN" and ordering:
            own.members.append(Carried(segment("RFF", (ordering[1], qualifier))))
        elif tag in ("IDE", "DOC"):
            own.segment = segment(tag, qualifier)
        if tag != "RFF" and (tag, qualifier) != ("DTM", "137"):
            yield own


def _opposite(amount: str) -> str:
    return amount if not number(amount) else amount[1:] if amount[0] == "-" else f"-{amount}"


def _negated(found: list[Carried]) -> list[Carried]:
    for own in found:
        if own.segment.tag == "MOA":
            own.segment = own.segment.with_value(1, 2, _opposite(own.segment.value(1, 2)))
        _negated(own.members)
    return found


def _remittance(invoice: Transaction, *, is_paid: bool) -> list[Carried]:
    """Of an invoice that its recipient has made out, the amount is paid the other way."""
    kind, due = invoice.value(_KIND), invoice.value(_DUE).replace(",", ".")
    paid = (_opposite(due) if kind in _SELF_BILLED else due) if is_paid else "0"
    members = [segment("MOA", ("9", due)), segment("MOA", ("12", paid))]
    members += [found.segment for found in invoice.find(_DATE)]
    return [
        Carried(segment("CUX", ("2", invoice.value(_CURRENCY)))),
        Carried(segment("DOC", kind, invoice.id), list(map(Carried, members))),
    ]
