"""Whether a transaction accepts or rejects another, and with which answer codes."""

from bisect import bisect_left
from typing import NamedTuple

from edieditor.document.views.node_labels import meaning_of
from edieditor.guides.decision_trees import (
    OWN_ANSWER,
    THIRD_PARTYS_ANSWER,
    TREE_NAME,
    AnswerCode,
    consents,
    consents_by_name,
)
from edieditor.guides.families import Selector
from edieditor.meaning.transactions import Transaction
from edieditor.syntax.segment import Segment

ACCEPTED, REJECTED = "accepted", "rejected"

_EXPLAINING = Selector("FTX", ("ABO", "ACB", "ACD", "AAP", "AAO", "Z14", "Z16"))
_PASSED_ON = Selector("STS", (THIRD_PARTYS_ANSWER,))


class GivenCode(NamedTuple):
    """An answer code as a message gives it."""

    at: int
    place: tuple[int, int]
    code: str
    tree: str
    known: AnswerCode | None
    position: str = ""
    """Of an invoice, if the code is about one."""
    position_at: int = 0
    remarks: tuple[str, ...] = ()
    remarks_at: tuple[int, ...] = ()

    @property
    def consents(self) -> bool | None:
        return consents(self.known.cluster) if self.known else None


def reasons(transaction: Transaction) -> list[GivenCode]:
    """The sender's codes, each with the texts that explain it."""
    body, found = transaction.body, []
    for index, segment in body.tagged("STS"):
        is_answer = segment.value(1) == OWN_ANSWER or TREE_NAME.fullmatch(segment.value(3, 2))
        if is_answer and segment.value(3) and segment.value(1) != THIRD_PARTYS_ANSWER:
            found.append(_reason(transaction, index, (3, 1), segment.value(3, 2)))
    for index, segment in body.tagged("AJT"):
        lines, reason = body.tagged("DLI"), _reason(transaction, index, (1, 1), segment.value(2))
        if before := bisect_left(lines, index, key=lambda line: line.at):
            line = lines[before - 1]
            reason = reason._replace(position=line.segment.value(2), position_at=line.at)
        found.append(reason)
    # A text belongs to the nearest code before it.
    for index, segment in body.find(_EXPLAINING) if found else ():
        at = max(bisect_left(found, index, key=lambda reason: reason.at) - 1, 0)
        if text := " ".join(texts_of(segment)):
            found[at] = found[at]._replace(
                remarks=(*found[at].remarks, text), remarks_at=(*found[at].remarks_at, index)
            )
    return found


def texts_of(segment: Segment) -> list[str]:
    """Of an FTX. Partners forget release characters, so all after the text's start counts."""
    return [value for element in segment.elements[3:] for value in element if value]


def third_party_reasons(transaction: Transaction) -> list[GivenCode]:
    """Those that the sender passes on, such as the previous supplier's."""
    return [
        _reason(transaction, index, (3, 1), segment.value(3, 2))
        for index, segment in transaction.body.find(_PASSED_ON)
        if segment.value(3)
    ]


def _reason(transaction: Transaction, index: int, place: tuple[int, int], tree: str) -> GivenCode:
    message = transaction.message
    code = message.segment(index).value(*place)
    if tree:
        known = message.library.answer_codes.code(tree, code, message.day)
    else:
        # Before the decision trees, the guide itself listed the codes.
        subject = message.named_subject(index)
        field = subject.spec.field_at(*place)
        words = meaning_of(subject, field) if field else ""
        known = AnswerCode(code, words, words) if words else None
    return GivenCode(index, place, code, tree, known)


def deciding(given: list[GivenCode]) -> GivenCode | None:
    """The code to name if there is room for one: the first that does not accept."""
    return next((reason for reason in given if not reason.consents), next(iter(given), None))


def outcome(transaction: Transaction, given: list[GivenCode]) -> str | None:
    """None for what is no answer, neither accepts nor rejects, or is not understood."""
    is_accepted = _is_accepted(transaction, given)
    if is_accepted is False:
        return REJECTED
    if is_accepted and not any(_is_in_doubt(transaction, reason) for reason in given):
        return ACCEPTED
    return None


def _is_in_doubt(transaction: Transaction, reason: GivenCode) -> bool:
    """Whether a code speaks against taking its transaction for a confirmation."""
    message = transaction.message
    if reason.known:
        return reason.consents is False
    return bool(message.library.answer_codes.absence(reason.tree, reason.code, message.day))


def _is_accepted(transaction: Transaction, given: list[GivenCode]) -> bool | None:
    for sign, is_accepted, needs_code in transaction.family.outcomes:
        if (given or not needs_code) and transaction.find(sign):
            return is_accepted
    if (named := consents_by_name(transaction.use_case_name)) is not None:
        return named
    said = {reason.consents for reason in given}
    if False in said:
        return False
    return True if said == {True} else None
