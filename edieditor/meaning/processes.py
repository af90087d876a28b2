"""Which use cases answer or cancel a request.

An AHB prints a request and then its answers, and `makotest` knows many pairs. The exceptions are in
`resources/processes.json`.
"""

import json
import re
from functools import cache, lru_cache
from typing import Any

from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.meaning.transactions import Transaction
from edieditor.values import makotest_api

_TYPES = {
    "13": "MSCONS",
    "15": "QUOTES",
    "17": "ORDERS",
    "19": "ORDRSP",
    "21": "IFTSTA",
    "23": "INSRPT",
    "25": "UTILTS",
    "29": "COMDIS",
    "31": "INVOIC",
    "33": "REMADV",
    "39": "ORDCHG",
    "44": "UTILMD",
    "55": "UTILMD",
}
_ANSWER = re.compile("Bestätigung|Ablehnung|Antwort|Rückmeldung|Korrekturliste")
# These answer an ORDERS, wherever the AHB prints them.
_DELIVERY = re.compile("GDA|Geschäftsdatenanfrage")


@cache
def _data() -> dict[str, Any]:
    data: dict[str, Any] = json.loads(resource("processes.json").read_bytes())
    return data


def type_of(use_case: str) -> str:
    """A Prüfidentifikator begins with the number of its message type."""
    return _TYPES.get(use_case[:2], "")


def answering_type(message_type: str) -> str:
    return str(_data()["answering_types"].get(message_type, ""))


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
    message, identifier, data = transaction.message, transaction.use_case, _data()
    if identifier in data["answers"]:
        return list(data["answers"][identifier])
    if answering_type(message.type) == message.type:
        version = (message.lender or message).version
        if printed := _as_printed(message.library, message.type, version).get(identifier):
            return printed
    if owed := obligation(identifier):
        known = filter(None, (owed.bestaetigung_pid, owed.ablehnung_pid))
        return list(dict.fromkeys(map(str, known)))
    return list(data["answers_by_type"].get(message.type, ()))


def is_answer_owed(transaction: Transaction) -> bool:
    if transaction.use_case in _data()["not_owed"]:
        return False
    return transaction.message.type in _data()["always_owed"] or bool(_owed_answers(transaction))


def cancellation(transaction: Transaction) -> str:
    """The use case by which its own sender takes it back. Empty if there is none."""
    known, identifier = _data()["cancellations"], transaction.use_case
    own = str(known.get(identifier) or known.get(identifier[:2], ""))
    return "" if own == identifier or transaction.answers else own
