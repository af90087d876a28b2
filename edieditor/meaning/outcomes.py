"""Whether a transaction accepts or rejects another, and with which answer codes."""

import re
from typing import NamedTuple

from edieditor.document.views.node_labels import meaning_of
from edieditor.guides.decision_trees import TREE_NAME, AnswerCode, consents
from edieditor.guides.families import Selector
from edieditor.meaning.transactions import Transaction

ACCEPTED, REJECTED = "accepted", "rejected"

_OWN_ANSWER, _THIRD_PARTYS = "E01", "Z35"
_NAMES = (
    (r"Ablehnung|Abl\.|(?:Strom )?Abweisung", False),
    (r"Bestätigung|Best\.|Zustimmung", True),
)
_EXPLAINING = ("ABO", "ACB", "ACD", "AAP", "AAO", "Z14", "Z16")


class GivenCode(NamedTuple):
    """An answer code as a message gives it."""

    at: int
    place: tuple[int, int]
    code: str
    tree: str
    known: AnswerCode | None
    position: str = ""
    """Of an invoice, if the code is about one."""
    remarks: tuple[str, ...] = ()


def reasons(transaction: Transaction) -> list[GivenCode]:
    own, found = transaction.body, []
    for index, segment in own.tagged("STS"):
        is_answer = segment.value(1) == _OWN_ANSWER or TREE_NAME.fullmatch(segment.value(3, 2))
        if is_answer and segment.value(3) and segment.value(1) != _THIRD_PARTYS:
            found.append(_reason(transaction, index, (3, 1), segment.value(3, 2)))
    for index, segment in own.tagged("AJT"):
        lines = [line.segment.value(2) for line in own.tagged("DLI") if line.at < index]
        reason = _reason(transaction, index, (1, 1), segment.value(2))
        found.append(reason._replace(position="".join(lines[-1:])))
    # A text belongs to the nearest code before it.
    for index, segment in own.find(Selector("FTX", _EXPLAINING)) if found else ():
        at = max(sum(reason.at < index for reason in found) - 1, 0)
        text = " ".join(value for element in segment.elements[3:] for value in element if value)
        found[at] = found[at]._replace(remarks=(*found[at].remarks, *[text] * bool(text)))
    return found


def _reason(transaction: Transaction, index: int, place: tuple[int, int], tree: str) -> GivenCode:
    message = transaction.message
    code = message.segment(index).value(*place)
    known = message.library.answer_codes.code(tree, code, message.day if tree else None)
    if known is None and not tree:
        # Before the decision trees, the guide itself listed the codes.
        subject = message.named_subject(index)
        field = subject.spec.field_at(*place)
        words = meaning_of(subject, field) if field else ""
        known = AnswerCode(code, words, words) if words else None
    return GivenCode(index, place, code, tree, known)


def outcome(transaction: Transaction, given: list[GivenCode]) -> str | None:
    """None for what is no answer, or neither accepts nor rejects."""
    is_accepted = _is_accepted(transaction, given)
    return None if is_accepted is None else ACCEPTED if is_accepted else REJECTED


def by_name(use_case_name: str) -> bool | None:
    """Whether the use case is one that accepts. None if its name does not tell."""
    return next((accepts for start, accepts in _NAMES if re.match(start, use_case_name)), None)


def _is_accepted(transaction: Transaction, given: list[GivenCode]) -> bool | None:
    for sign, is_accepted, needs_code in transaction.family.outcomes:
        if (given or not needs_code) and transaction.find(sign):
            return is_accepted
    if (named := by_name(transaction.use_case_name)) is not None:
        return named
    said = {consents(reason.known.cluster) if reason.known else None for reason in given}
    return False if False in said else True if said == {True} else None
