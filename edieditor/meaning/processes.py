"""Which use cases answer or cancel a request.

An AHB prints a request and then its answers, and `makotest` knows many pairs. The exceptions are in
the request's family.
"""

import re
from functools import lru_cache
from typing import Any

from edieditor.library.library import Library
from edieditor.meaning.transactions import Transaction
from edieditor.values import makotest_api

_ANSWER = re.compile("Bestätigung|Ablehnung|Antwort|Rückmeldung|Korrekturliste")
# These answer an order, wherever the AHB prints them.
_DELIVERY = re.compile("GDA|Geschäftsdatenanfrage")


def obligation(use_case: str) -> Any:
    """makotest's record of the answer that is owed, with its deadline and its source. Or None."""
    api = re.fullmatch("[0-9]{5}", use_case) and makotest_api.functions()
    return api.antwort_obligation(int(use_case)) if api else None


@lru_cache(maxsize=64)
def _as_printed(library: Library, message_type: str, version: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    request = ""
    for identifier, book in library.use_case_editions(message_type, version).items():
        name = book.use_cases[identifier]
        if not _ANSWER.match(name):
            request = identifier
        elif not _DELIVERY.search(name):
            found.setdefault(request, []).append(identifier)
    return found


def answers(transaction: Transaction) -> list[str]:
    """The confirmation first. Failing all else, what BDEW's overview lists as reactions."""
    lists = transaction.message.library.code_lists
    return _owed_answers(transaction) or lists.on(None).reactions(transaction.use_case)


def _owed_answers(transaction: Transaction) -> list[str]:
    message, identifier, family = transaction.message, transaction.use_case, transaction.family
    if identifier in family.replies:
        return list(family.replies[identifier])
    if family.reply_type == message.type:
        version = (message.lender or message).version
        if printed := _as_printed(message.library, message.type, version).get(identifier):
            return printed
    if owed := obligation(identifier):
        known = filter(None, (owed.bestaetigung_pid, owed.ablehnung_pid))
        return list(dict.fromkeys(map(str, known)))
    return list(family.usual_replies)


def is_answer_owed(transaction: Transaction) -> bool:
    if transaction.use_case in transaction.family.not_owed:
        return False
    return transaction.family.is_always_answered or bool(_owed_answers(transaction))


def cancellation(transaction: Transaction) -> str:
    """The use case by which its sender takes it back. Empty if there is none."""
    known, identifier = transaction.family.cancelled_by, transaction.use_case
    cancelling = known.get(identifier) or known.get(identifier[:2], "")
    return "" if cancelling == identifier or transaction.answers else cancelling
