"""By which words a transaction is found, and how they are compared with what is typed."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from edieditor.clearing.cases.records import Record
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import local, location_id
from edieditor.meaning.transactions import Transaction, transactions_of
from edieditor.syntax.segment import Segment

_TAGS = ("BGM", "IDE", "DOC", "EQD", "LOC", "NAD", "RFF", "CAV", "GIN")
_METER_NUMBER = "Z30"
_MOST_OF_HEAD = 50
"""Each transaction repeats the values of its message's head."""
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_SHORT_FOR_STREET = re.compile(r"str\b")
_HOUSE_NUMBER = re.compile("[0-9]{1,3}[a-z]?")

Value = tuple[int, str]
"""The number of a segment, as findings count it, and what it says."""


class Findable(NamedTuple):
    """A transaction as the search knows it."""

    piece: int
    segment: int
    message: str
    number: str
    process: str
    sender: str
    recipient: str
    values: list[Value]
    words: str
    locations: list[str]


def folded(text: str) -> str:
    """Müller, MUELLER and mueller are the same, and so are René and Rene."""
    text = text.casefold()
    if not text.isascii():
        spelled_out = unicodedata.normalize("NFC", text).translate(_UMLAUTS)
        letters = unicodedata.normalize("NFD", spelled_out)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text.replace(",", " ")


def searchable(text: str) -> str:
    """The form in which `wanted_words` are looked for."""
    return f" {_SHORT_FOR_STREET.sub('strasse', folded(text))} "


def wanted_words(typed: str) -> list[str]:
    """Any part of a word is found. Only a house number beside other words has to be whole."""
    words = list(dict.fromkeys(filter(None, (word.rstrip(".") for word in folded(typed).split()))))
    if len(words) == 1:
        return words
    return [f" {word} " if _HOUSE_NUMBER.fullmatch(word) else word for word in words]


def findables(analysis: Analysis, records: Sequence[Record]) -> Iterator[Findable]:
    by_piece = defaultdict(list)
    for record in records:
        by_piece[record.piece].append(record)
    for message in (message for message in analysis.messages if message.extent.has_header):
        waiting = list(_values(analysis, message))[::-1]
        head: list[Value] | None = None
        for transaction in transactions_of(message):
            if head is None:
                head = _taken(waiting, transaction.span.start)[:_MOST_OF_HEAD]
            values, piece = _taken(waiting, transaction.span.stop) + head, transaction.pieces.start
            if of_piece := by_piece[piece]:
                said = [text for _segment, text in values]
                said += (text for record in of_piece for text in _texts(record))
                first = of_piece[0]
                yield Findable(
                    piece,
                    analysis.source.number(piece),
                    message.reference,
                    transaction.id,
                    f"{first.use_case} {first.process}".strip(),
                    first.sender,
                    first.recipient,
                    values,
                    searchable(" ".join(dict.fromkeys(said))),
                    _locations(transaction),
                )


def _locations(transaction: Transaction) -> list[str]:
    message, span = transaction.message, transaction.span
    pieces = enumerate(message.pieces(span.start, span.stop), span.start)
    found = (message.segment(index) for index, piece in pieces if piece.startswith("LOC"))
    return list(filter(None, map(location_id, found)))


def _taken(waiting: list[tuple[int, Value]], stop: int) -> list[Value]:
    """Takes the values before the index `stop` from the end of the list, each text once."""
    found: dict[str, Value] = {}
    while waiting and waiting[-1][0] < stop:
        value = waiting.pop()[1]
        found.setdefault(value[1], value)
    return list(found.values())


def _values(analysis: Analysis, message: Message) -> Iterator[tuple[int, Value]]:
    for index in message.indices_of(*_TAGS):
        if text := _text(message.segment(index)):
            yield index, (analysis.source.number(message.start + index), text)


def _text(segment: Segment) -> str:
    match segment.tag:
        case "LOC":
            return location_id(segment)
        case "RFF":
            return segment.value(1, 2)
        case "CAV":
            return segment.value(1, 4) if segment.value(1) == _METER_NUMBER else ""
        case "NAD":
            name = [segment.value(2), *(segment.value(4, line) for line in range(1, 6))]
            street = [segment.value(5, line) for line in range(1, 5)]
            place = [segment.value(8), segment.value(6)]
            addition = [segment.value(3, line) for line in range(1, 6)]
            lines = (" ".join(filter(None, line)) for line in (name, street, place, addition))
            return ", ".join(filter(None, lines))
    return segment.value(2)


def _texts(record: Record) -> Iterator[str]:
    yield from (record.type, record.use_case, record.process, record.reason)
    yield from (record.id, record.document, record.reference, record.sender, record.recipient)
    yield record.interchange_reference
    yield f"{local(record.sent):%d.%m.%Y}" if record.sent else ""
