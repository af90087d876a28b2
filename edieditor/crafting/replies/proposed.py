"""Writes replies that give all the codes which an assessment has found."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from edieditor.assessing import trees
from edieditor.assessing.proposals import ProposedCode
from edieditor.crafting.replies import offers, writing
from edieditor.crafting.replies.writing import Decision
from edieditor.document.document import Document
from edieditor.document.editing.counting import set_counters
from edieditor.meaning import answer_trees
from edieditor.meaning.transactions import Transaction


class Reply(NamedTuple):
    decision: Decision
    proposed: Sequence[ProposedCode] = ()
    """The first is the decision's. Empty if the user has chosen the code."""


def has_steps(request: Transaction) -> bool:
    """Whether one of its replies takes its code from a tree that our check can walk."""
    due = (answer_trees.trees(request, offer.use_case) for offer in offers.offers(request))
    return any(name in trees.names() for names in due for name in names)


def of_proposal(decision: Decision, codes: Sequence[ProposedCode], version: str = "") -> Reply:
    """Without a code it is the plain confirmation."""
    first = codes[0] if codes else ProposedCode("")
    offer = offers.chosen(decision.request, "", first.answer, version)
    decision = decision._replace(offer=offer, answer=first.answer, position=first.position)
    return Reply(decision._replace(remark=first.remark), codes)


def one_by_one(replies: Sequence[Reply]) -> Iterator[Document | None]:
    """Yields None after each further code, since an invoice may have hundreds."""
    written = writing.one_by_one([reply.decision for reply in replies])
    for (decision, proposed), made in zip(replies, written, strict=True):
        position = decision.position
        if proposed:
            _set_details(made, proposed[0])
        for code in proposed[1:]:
            further = decision._replace(answer=code.answer, position=code.position)
            other = writing.write_one(further._replace(remark=code.remark))
            _set_details(other, code)
            _append(made, other, "AJT" if code.position == position else "DLI")
            position = code.position
            yield None
        if proposed:
            set_counters(made)
            made.history.forget()
        yield made


def write(replies: Sequence[Reply]) -> list[Document]:
    return writing.gathered([made for made in one_by_one(replies) if made])


def _set_details(reply: Document, code: ProposedCode) -> None:
    """Fills in what the code refers to, where the reply has a segment for it."""
    message = reply.analysis.messages[0]
    for tag, qualifier, value in code.details:
        if (index := message.first(tag, qualifier)) is not None:
            reply.set_value(message.start + index, 1, 2, value)
            reply.invented.discard(message.start + index, (1, 2))


def _append(remittance: Document, other: Document, first_tag: str) -> None:
    """The reasons of a REMADV stand last before its UNS, each position's under its DLI."""
    ours, theirs = remittance.analysis.messages[0], other.analysis.messages[0]
    end, start, stop = ours.first("UNS"), theirs.first(first_tag), theirs.first("UNS")
    if end is None or start is None or stop is None:
        return  # Other replies give one code.
    pieces = range(theirs.start + start, theirs.start + stop)
    writing.insert(remittance, ours.start + end, [(other, pieces)])
