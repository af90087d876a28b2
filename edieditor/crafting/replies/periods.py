"""A reply has its status once for each period of its request (UTILMD AHB Strom, [2011], [2016])."""

from edieditor.ahb.forms.requests import PERIOD_IN_REQUEST, PERIOD_IN_STATUS
from edieditor.document.document import Document
from edieditor.document.editing.counting import set_counters
from edieditor.guides.families import Selector
from edieditor.meaning.transactions import Transaction
from edieditor.syntax.segment import written

_PERIODS = Selector.parse("RFF+Z49/Z53")


def for_each_period(reply: Document, request: Transaction) -> Document:
    """A new reply has one status. Where that names a period, it is repeated for all of them."""
    named = (found.segment.value(*PERIOD_IN_REQUEST) for found in request.body.find(_PERIODS))
    periods = list(dict.fromkeys(filter(None, named)))
    message = reply.analysis.messages[0]
    index = message.first("STS", "E01") if periods else None
    field = None if index is None else message.spec(index).find(PERIOD_IN_STATUS)
    if index is None or field is None or not message.segment(index).value(*field.place):
        return reply
    status, at = message.segment(index), message.start + index
    notation, gap = reply.source.notation(at), reply.source.cut(at).gap
    reply.invented.discard(at, field.place)
    invented = [place for _at, place in reply.invented.within(range(at, at + 1))]
    statuses = (status.with_value(*field.place, period) for period in periods)
    reply.splice(at, at + 1, "".join(written(status, notation) + gap for status in statuses))
    for piece in range(at, at + len(periods)):
        for place in invented:
            reply.invented.add(piece, place)
    set_counters(reply)
    reply.history.forget()
    return reply
