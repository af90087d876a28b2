"""Whether an answer belongs to a file, and where in it each complaint points."""

import re
from collections.abc import Container, Iterator
from functools import cached_property

from edieditor.clearing.aperak_locating import Scope
from edieditor.clearing.places import Certainty, Location, Spot
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.editing.counting import NUMBERED_HEADS
from edieditor.guides import type_rules
from edieditor.i18n import _, quoted
from edieditor.meaning.answers import APERAK, CONTRL, Answer, Complaint, OriginalKey
from edieditor.meaning.transactions import Transaction, transactions_in
from edieditor.syntax.envelope import Interchange

REFERENCE_LENGTH, PARTY_LENGTH = 14, 35
"""What a CONTRL can repeat of them."""

TRANSACTION_HEADS = {"IDE": 2, "CNI": 1, "EQD": 2, "DOC": 2}
"""The segments that open a transaction, and the element that has its number."""


def sendable(text: str, length: int) -> str:
    """As much of a faulty value as an answer can repeat without being faulty itself."""
    return re.sub("[^ -~\xa0-\xff]", "_", text[:length])


def key(reference: str, sender: str, recipient: str, *, is_document: bool = False) -> OriginalKey:
    reference = sendable(reference.strip(), PARTY_LENGTH if is_document else REFERENCE_LENGTH)
    parties = [sendable(party.strip(), PARTY_LENGTH) for party in (sender, recipient)]
    return OriginalKey(reference, parties[0], parties[1], is_document)


def key_of(target: OriginalKey) -> OriginalKey:
    return key(target.reference, target.sender, target.recipient, is_document=target.is_document)


def identities(analysis: Analysis) -> dict[OriginalKey, tuple[Interchange, list[Message]]]:
    """All by which a CONTRL or an APERAK can name this file."""
    found: dict[OriginalKey, tuple[Interchange, list[Message]]] = {}
    for interchange in analysis.interchanges:
        messages = [
            m
            for m in analysis.messages
            if interchange.start <= m.start < interchange.stop and m.extent.has_header
        ]
        if interchange.header is not None:
            header = analysis.source.segment(interchange.header)
            found.setdefault(
                key(header.value(5), header.value(2), header.value(3)), (interchange, messages)
            )
    return found


def names_of(transaction: Transaction) -> list[OriginalKey]:
    """By which a business answer can name it. The first is its own."""
    known = (transaction.value(selector) for selector in transaction.declared.known_by)
    is_numbered = transaction.numbering.tag in NUMBERED_HEADS
    numbers = (*[transaction.id] * (not is_numbered), transaction.document, *known)
    parties = transaction.party("MS"), transaction.party("MR")
    return [
        key(number, *parties, is_document=True)._replace(types=(transaction.message.type,))
        for number in dict.fromkeys(filter(None, numbers))
    ]


def sought(target: OriginalKey) -> list[OriginalKey]:
    """The keys under which what it names may be known."""
    return [key_of(target)._replace(types=(own,)) for own in target.types] or [key_of(target)]


def _documents(analysis: Analysis) -> dict[OriginalKey, Transaction]:
    """A transaction's own number has precedence over that of a document."""
    named = [(names_of(own), own) for own in transactions_in(analysis)]
    found = {name: own for names, own in reversed(named) for name in names}
    return found | {names[0]: own for names, own in reversed(named) if names}


def _known(answer: Answer, original: Analysis) -> Container[OriginalKey]:
    return _documents(original) if answer.targets[0].is_document else identities(original)


def belongs(answer: Answer, original: Analysis) -> bool:
    known = _known(answer, original)
    return any(own in known for target in answer.targets for own in sought(target))


def for_file(answer: Answer, original: Analysis | None) -> Answer:
    """Without what it says of other files."""
    known = _known(answer, original) if original else ()
    return answer.concerning(lambda target: any(own in known for own in sought(target)))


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
    return (head.tag, head.value(1)) == type_rules.of(message.type).list_head


class Locator:
    def __init__(self, original: Analysis) -> None:
        self._original, self._identities = original, identities(original)
        self._scopes: dict[tuple[int, str], tuple[int, Scope]] = {}

    def locate(self, complaint: Complaint) -> Location:
        if complaint.is_business:
            return self._in_request(complaint)
        found = self._identities.get(key_of(complaint.target))
        if found is None:
            return Location(complaint, note=_("This error concerns another file."))
        interchange, messages = found
        if complaint.kind == CONTRL and complaint.message is None and complaint.position is None:
            return self._in_envelope(complaint, interchange)
        named = _named(complaint, messages)
        if not named:
            text = _("The file has no message {reference}.")
            return Location(
                complaint,
                note=text.format(reference=quoted(complaint.message or complaint.document)),
            )
        if complaint.kind == APERAK:
            return self._by_evidence(complaint, named[0])
        # Of two messages with one reference, the later is the duplicate.
        named = named[1:] if complaint.code == "26" and len(named) > 1 else named
        spots = tuple(spot for message in named if (spot := self._in_message(complaint, message)))
        if not spots:
            text = _("The message has no segment {number}.").format(number=complaint.position)
            return Location(
                complaint, within=named[0].start, note="" if complaint.position is None else text
            )
        return Location(
            complaint,
            Certainty.EXACT if len(spots) == 1 else Certainty.AMBIGUOUS,
            spots,
            named[0].start,
        )

    @cached_property
    def _documents(self) -> dict[OriginalKey, Transaction]:
        return _documents(self._original)

    def _in_request(self, complaint: Complaint) -> Location:
        names = sought(complaint.target)
        found = next(filter(None, map(self._documents.get, names)), None)
        if found is None:
            return Location(complaint, note=_("This error concerns another file."))
        message = found.message
        is_whole = complaint.target.reference == found.document != found.id
        within = message.start if is_whole else found.pieces.start
        if not complaint.line:
            text = _("The answer is about the request as a whole.")
            return Location(complaint, within=within, note=text)
        for index in message.indices_of(found.declared.positions or "LIN"):
            if message.segment(index).value(1).lstrip("0") == complaint.line.lstrip("0"):
                return Location(complaint, Certainty.EXACT, (Spot(message.start + index),), within)
        text = _("The message has no position {number}.").format(number=quoted(complaint.line))
        return Location(complaint, within=within, note=text)

    def _spot(self, complaint: Complaint, index: int) -> Spot:
        element, component = complaint.element, complaint.component
        field = self._original.subject(index).spec.field_at(element, 1) if element else None
        is_simple = field is not None and field.component is None and component == 1
        return Spot(index, element, None if is_simple else component)

    def _gap(self, index: int, tag: str = "") -> Spot:
        missing = (
            f.missing for f in self._original.findings_at(index) if f.missing and tag in ("", f.tag)
        )
        entries = list(missing)
        return Spot(index, is_gap=True, missing=entries[0] if len(entries) == 1 else None)

    def _in_envelope(self, complaint: Complaint, interchange: Interchange) -> Location:
        tag = complaint.service_tag
        index = {
            "UNA": interchange.advice,
            "UNB": interchange.header,
            "UNZ": interchange.trailer,
        }.get(tag)
        if index is not None:
            spot = (
                self._gap(index, "UNH")
                if complaint.code == "32" and tag == "UNB"
                else self._spot(complaint, index)
            )
        elif tag == "UNZ":
            spot = self._gap(interchange.stop - 1, tag)
        else:
            return Location(complaint, within=interchange.header)
        return Location(complaint, Certainty.EXACT, (spot,), interchange.header)

    def _in_message(self, complaint: Complaint, message: Message) -> Spot | None:
        position = {"UNH": 1, "UNT": len(message)}.get(complaint.service_tag, complaint.position)
        if position is None or not 1 <= position <= len(message):
            return None
        index = message.start + position - 1
        if complaint.service_tag == "UNT" and not message.extent.has_trailer:
            return self._gap(index, "UNT")
        is_gap = complaint.code == "13" and complaint.element is None and not complaint.service_tag
        return self._gap(index) if is_gap else self._spot(complaint, index)

    def _by_evidence(self, complaint: Complaint, message: Message) -> Location:
        number, note = complaint.transaction, ""
        if (message.start, number) not in self._scopes:
            spans = [span for own, span in transactions(message) if own == number] if number else []
            if spans and is_list(message, spans[0]):
                spans = [range(spans[0].start, message.extent.stop)]
            whole = [range(message.start, message.extent.stop)]
            self._scopes[message.start, number] = (
                (spans or whole)[0].start,
                Scope(self._original, message, spans or whole),
            )
        start, scope = self._scopes[message.start, number]
        if number and start == message.start:
            note = _("The message has no transaction {reference}.").format(reference=quoted(number))
        certainty, spots = scope.locate(complaint)
        if not spots and start != message.start:
            # Some partners name the transaction although the fault is in the message's head.
            head = range(message.start, next(transactions(message))[1].start)
            certainty, spots = Scope(self._original, message, [head]).locate(complaint)
        is_doubtful = note and certainty is Certainty.EXACT
        return Location(
            complaint,
            Certainty.LIKELY if is_doubtful else certainty,
            spots,
            start,
            note,
            bool(note) and next(transactions(message), None) is not None,
        )


def _named(complaint: Complaint, messages: list[Message]) -> list[Message]:
    if complaint.message is None and not complaint.document:
        return messages if len(messages) == 1 else []
    wanted = sendable(complaint.message or "", REFERENCE_LENGTH)
    by_reference = [
        m for m in messages if (sendable(m.reference, REFERENCE_LENGTH) or "0") == wanted
    ]
    if not complaint.document:
        return by_reference
    by_number = [
        m for m in by_reference or messages if m.value("BGM", None, 2) == complaint.document
    ]
    return (
        by_number
        or [m for m in messages if m.value("BGM", None, 2) == complaint.document]
        or by_reference
    )


def locate(answer: Answer, original: Analysis | None) -> list[Location]:
    """Without an original, the complaints have no places."""
    if original is None:
        return [Location(complaint) for complaint in answer.complaints]
    locator = Locator(original)
    return [locator.locate(complaint) for complaint in answer.complaints]
