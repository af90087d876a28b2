"""A sent file, and the references by which an answer can name it or its parts."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from edieditor import limits
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import Message
from edieditor.document.editing.counting import NUMBERED_HEADS
from edieditor.guides import families
from edieditor.meaning.answers import OriginalKey
from edieditor.meaning.transactions import Transaction, transactions_in
from edieditor.syntax.envelope import Interchange

REFERENCE_LENGTH, PARTY_LENGTH = 14, 35
"""What a CONTRL can repeat of them."""

TRANSACTION_HEADS = {"IDE": 2, "CNI": 1, "EQD": 2, "DOC": 2}
"""The segments that open a transaction, and the element that has its number."""


def sendable(text: str, length: int) -> str:
    """As much of a faulty value as an answer can repeat without being faulty itself."""
    return re.sub("[^ -~\xa0-\xff]", "_", text[:length])


def keys_of(target: OriginalKey) -> list[OriginalKey]:
    """Its values as an answer can repeat them: one key for each type that the target may have."""
    length = PARTY_LENGTH if target.is_document else REFERENCE_LENGTH
    key = OriginalKey(
        sendable(target.reference.strip(), length),
        sendable(target.sender.strip(), PARTY_LENGTH),
        sendable(target.recipient.strip(), PARTY_LENGTH),
        target.is_document,
    )
    return [key._replace(types=(name,)) for name in target.types] or [key]


def names_of(transaction: Transaction) -> list[OriginalKey]:
    """By which a business answer can name it. The first is its own number."""
    numbers = [transaction.document, *map(transaction.value, transaction.family.known_by)]
    if transaction.numbering.tag not in NUMBERED_HEADS:
        numbers.insert(0, transaction.id)
    parties, types = (transaction.party("MS"), transaction.party("MR")), (transaction.message.type,)
    return [
        keys_of(OriginalKey(number, *parties, True, types))[0]
        for number in dict.fromkeys(filter(None, numbers))
    ]


def transactions(message: Message) -> Iterator[tuple[str, range]]:
    """The number and the pieces of each."""
    message.finish_placing()
    placement = message.placement
    for index in message.indices_of(*TRANSACTION_HEADS):
        spec = placement.anchored(index)
        if spec and spec.is_trigger and len(spec.path) == 2:
            start, stop = placement.group_range(index, 1)
            number = message.segment(index).value(TRANSACTION_HEADS[spec.tag])
            yield number, range(message.start + start, message.start + stop)


def is_list(message: Message, first: range) -> bool:
    """Whether the first transaction makes all the others entries of one list."""
    head = message.segment(first.start - message.start)
    sign = families.of(message.type).list_head
    return sign is not None and sign.tag == head.tag and sign.fits(head)


class Original:
    """Valid until the next edit. Each table is made once, since thousands of errors may ask it.

    The keys are the file's own messages and transactions, so no table outgrows the file.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._transactions: dict[Message, dict[str, list[range]]] = {}
        self._depths: dict[Message, str] = {}
        self._kinds: dict[range, list[Finding]] = {}

    def has(self, target: OriginalKey) -> bool:
        known = self.documents if target.is_document else self.interchanges
        return any(key in known for key in keys_of(target))

    @cached_property
    def interchanges(self) -> dict[OriginalKey, Interchange]:
        found: dict[OriginalKey, Interchange] = {}
        for interchange in self.analysis.interchanges:
            if interchange.header is not None:
                header = self.analysis.source.segment(interchange.header)
                [key] = keys_of(OriginalKey(header.value(5), header.value(2), header.value(3)))
                found.setdefault(key, interchange)
        return found

    @cached_property
    def documents(self) -> dict[OriginalKey, Transaction]:
        """A transaction's own number has precedence over that of a document."""
        named = [(names_of(part), part) for part in transactions_in(self.analysis)]
        found = {name: part for names, part in reversed(named) for name in names}
        return found | {names[0]: part for names, part in reversed(named) if names}

    def messages_in(self, interchange: Interchange) -> list[Message]:
        return list(filter(None, (self.analysis.message_at(e.start) for e in interchange.extents)))

    @cached_property
    def _messages(self) -> dict[tuple[int, str | None, str | None], list[Message]]:
        """By interchange, reference and document number. None stands for any."""
        found = defaultdict(list)
        for interchange in self.analysis.interchanges:
            for message in self.messages_in(interchange):
                if message.extent.has_header:
                    for reference in (sendable(message.reference, REFERENCE_LENGTH) or "0", None):
                        for document in (message.value("BGM", None, 2), None):
                            found[interchange.start, reference, document].append(message)
        return dict(found)

    def messages(
        self, interchange: Interchange, reference: str | None, document: str
    ) -> list[Message]:
        """Where reference and document number disagree, the document number decides."""
        if reference is None and not document:
            every = self._messages.get((interchange.start, None, None), [])
            return every if len(every) == 1 else []
        reference = sendable(reference or "", REFERENCE_LENGTH)
        keys = [(reference, document), (None, document)] if document else []
        found = (self._messages.get((interchange.start, *k)) for k in (*keys, (reference, None)))
        return next(filter(None, found), [])

    def transactions(self, message: Message) -> dict[str, list[range]]:
        """The pieces of each, by its number."""
        if message not in self._transactions:
            found = self._transactions[message] = {}
            for number, pieces in transactions(message):
                found.setdefault(number, []).append(pieces)
        return self._transactions[message]

    def checked(self, message: Message) -> str:
        """How deep it was checked. Asking the message goes through all its transactions."""
        if message not in self._depths:
            self._depths[message] = message.checked
        return self._depths[message]

    @cached_property
    def _faulty(self) -> list[int]:
        return list(self.analysis.faulty())

    def findings_in(self, pieces: range) -> list[Finding]:
        low, high = (bisect_left(self._faulty, index) for index in (pieces.start, pieces.stop))
        found = (f for index in self._faulty[low:high] for f in self.analysis.findings_at(index))
        return list(islice(found, limits.FINDINGS))

    def first_of_each_kind(self, pieces: range) -> list[Finding]:
        """Those on the file as a whole come first."""
        if pieces not in self._kinds:
            kinds: dict[tuple[str, str | None], Finding] = {}
            for finding in (*map(Finding, self.analysis.file_faults()), *self.findings_in(pieces)):
                kinds.setdefault((finding.fault.rule.name, finding.fault.aperak_code), finding)
            self._kinds[pieces] = list(kinds.values())
        return self._kinds[pieces]
