"""Which use cases answer or cancel a message."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from edieditor.guides import families
from edieditor.library.library import Library
from edieditor.meaning.processes import description, matching
from edieditor.meaning.processes.description import DELIVERY, INFORMATION, Step
from edieditor.meaning.transactions import Transaction

_ANSWER = re.compile("Bestätigung|Ablehnung|Antwort|Rückmeldung|Korrekturliste")
# These answer an order, wherever the AHB prints them.
_DELIVERY = re.compile("GDA|Geschäftsdatenanfrage")


def answers(request: Transaction) -> list[str]:
    """In the order of their process, which has the confirmation first."""
    steps = matching.steps_of(request)
    if not steps:
        return _likely_answers(request)
    found = (
        use_case
        for step in steps
        for reply in _sent_back(step, step)
        for use_case in matching.use_cases_for(reply, request.use_case)
        # Meter values and master data cannot be made from their request.
        if reply.kind != DELIVERY
        or families.type_of_use_case(use_case) == request.family.reply_type
    )
    return list(dict.fromkeys(found))


def _sent_back(request: Step, last: Step) -> Iterator[Step]:
    """What the recipient of `request` sends next, and after that with nothing in between."""
    way = request.recipient, request.sender
    replies = [s for s in last.later if (s.sender, s.recipient) == way and s.kind != INFORMATION]
    yield from replies
    for reply in replies:
        yield from _sent_back(request, reply)


def _likely_answers(request: Transaction) -> list[str]:
    """For a use case of an older or a newer format. These are only offered, and never owed."""
    message = request.message
    if request.family.reply_type == message.type:
        version = (message.lender or message).version
        if printed := _as_printed(message.library, message.type, version).get(request.use_case):
            return printed
    return message.library.code_lists.on(None).reactions(request.use_case)


@lru_cache(maxsize=64)
def _as_printed(library: Library, message_type: str, version: str) -> dict[str, list[str]]:
    """An AHB prints a request and then its answers."""
    found: dict[str, list[str]] = {}
    request = ""
    for identifier, book in library.use_case_editions(message_type, version).items():
        name = book.use_cases[identifier]
        if not _ANSWER.match(name):
            request = identifier
        elif not _DELIVERY.search(name):
            found.setdefault(request, []).append(identifier)
    return found


@cache
def _cancellations() -> dict[str, str]:
    steps = description.all_steps()
    return {cancelled: step.use_cases[0] for step in steps for cancelled in step.cancels}


def cancellation(transaction: Transaction) -> str:
    """The use case by which its sender takes it back. Empty if there is none."""
    known, identifier = _cancellations(), transaction.use_case
    cancelling = known.get(identifier) or known.get(identifier[:2], "")
    return "" if cancelling == identifier or transaction.answers else cancelling
