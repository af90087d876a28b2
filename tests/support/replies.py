"""Replies, as the command line makes them."""

from edieditor.crafting.replies import offers, writing
from edieditor.meaning.transactions import transactions_in


def replied(document, use_case="", answer="", version=""):
    request = next(transactions_in(document.analysis))
    offer = offers.chosen(request, use_case, answer, version)
    [reply] = writing.write([writing.Decision(request, offer, answer)])
    return reply
