"""The transactions of a message, found by their tags alone, so that no guide is needed."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from edieditor import partners
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.guides import families
from edieditor.guides.families import Link, Selector
from edieditor.syntax.segment import Segment

USE_CASE = Selector.parse("RFF+Z13")
_DOCUMENT = Selector.parse("BGM@2")
_STATUS_TAG = "STS"
_SUMMARY_TAGS, _SUMMARY_REACH = ("UNS", "UNT"), 200


class Found(NamedTuple):
    at: int
    """Counted from the message's first segment."""
    segment: Segment


class Stretch:
    """Some segments of a message. Each is split only when its tag is asked for."""

    def __init__(self, message: Message, spans: Iterable[range]) -> None:
        self._message, self.spans = message, list(spans)
        self._found: dict[str, list[Found]] = {}

    @cached_property
    def _by_tag(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for span in self.spans:
            for index, piece in enumerate(self._message.pieces(span.start, span.stop), span.start):
                tag = piece[:3] if piece[:3].isalnum() else self._message.tag(index)
                found.setdefault(tag, []).append(index)
        return found

    def tagged(self, tag: str) -> list[Found]:
        if tag not in self._found:
            found = (Found(i, self._message.segment(i)) for i in self._by_tag.get(tag, ()))
            self._found[tag] = [one for one in found if one.segment.tag == tag]
        return self._found[tag]

    def find(self, selector: Selector) -> list[Found]:
        return [found for found in self.tagged(selector.tag) if selector.fits(found.segment)]


class Reference(NamedTuple):
    value: str
    types: tuple[str, ...]
    at: int
    place: tuple[int, int]


class Transaction:
    """A Vorgang, or a whole message that has none. It is valid until the next edit."""

    def __init__(self, message: Message, span: range, head: Stretch | None = None) -> None:
        """`head` is what all transactions of the message share. None for a whole message."""
        self.message, self.span, self._head = message, span, head
        self.family = families.of(message.type)

    @property
    def is_whole_message(self) -> bool:
        return self._head is None

    @property
    def head_span(self) -> range:
        """The message's segments before its transactions, with the head of its list if it has one.

        Empty for a whole message.
        """
        if self.list_head and self.list_head != self.span:
            return range(self.list_head.stop)
        return self._head.spans[0] if self._head else range(0)

    @cached_property
    def list_head(self) -> range | None:
        """The message's first group, if that only introduces the others as a list.

        One that has no entries, or that answers for the whole list, is a transaction after all.
        """
        sign, message = self.family.list_head, self.message
        if sign is None or self._head is None:
            return None
        first = self._head.spans[0].stop
        if not sign.fits(message.segment(first)):
            return None
        second = next((index for index in message.indices_of(sign.tag) if index > first), None)
        if second is None or Stretch(message, [range(first, second)]).tagged(_STATUS_TAG):
            return None
        return range(first, second)

    @property
    def tail_span(self) -> range:
        """The message's summary section after its transactions. Empty for a whole message."""
        message, tags = self.message, self.family.transaction_tags
        start = len(message)
        for index in reversed(range(self.span.start, len(message)) if self._head else ()):
            if message.tag(index) in tags:
                break
            if message.tag(index) in _SUMMARY_TAGS:
                start = index
        return range(start, len(message))

    @property
    def pieces(self) -> range:
        return range(self.message.start + self.span.start, self.message.start + self.span.stop)

    @cached_property
    def positions(self) -> range:
        """From the first position to the summary section."""
        message, tag = self.message, self.family.positions
        first = next(message.indices_of(tag), None) if tag and self.is_whole_message else None
        if first is None or first >= self.span.stop:
            return range(self.span.stop, self.span.stop)
        tail = range(max(self.span.stop - _SUMMARY_REACH, first), self.span.stop)
        ends = [index for index in tail if message.tag(index) in _SUMMARY_TAGS]
        return range(first, min(ends, default=self.span.stop))

    @cached_property
    def body(self) -> Stretch:
        """Its segments, without its positions."""
        before = range(self.span.start, self.positions.start)
        return Stretch(self.message, (before, range(self.positions.stop, self.span.stop)))

    def find(self, selector: Selector) -> list[Found]:
        """Looks in the transaction, and failing that in the message's head."""
        return self.body.find(selector) or (self._head.find(selector) if self._head else [])

    def value(self, selector: Selector) -> str:
        return next((found.segment.value(*selector.place) for found in self.find(selector)), "")

    @cached_property
    def numbering(self) -> Selector:
        """Where its number stands."""
        tag = "" if self.is_whole_message else self.message.tag(self.span.start)
        return next((start for start in self.family.transactions if start.tag == tag), _DOCUMENT)

    @property
    def id(self) -> str:
        fallback = self.message.reference if self.is_whole_message else ""
        return self.value(self.numbering) or fallback

    @property
    def document(self) -> str:
        return self.value(_DOCUMENT)

    @cached_property
    def use_case(self) -> str:
        """The entries of a list have that of its first transaction."""
        return self.value(USE_CASE) or self.message.use_case_id()

    @property
    def use_case_name(self) -> str:
        if self.message.guide and self.message.guide.use_case_field:
            return self.message.use_case()[1]
        return self.use_case and self.message.use_case_name(self.use_case)

    def party(self, qualifier: str) -> str:
        """The MP-ID of the sender (MS) or the recipient (MR)."""
        around = self.message.surroundings
        named = (self._head or self.body).find(Selector("NAD", (qualifier,)))
        identifier = named[0].segment.value(2) if named else ""
        return identifier or (around.sender if qualifier == "MS" else around.recipient)

    @property
    def sector(self) -> str:
        """Of the recipient, or else of the sender. Empty if neither MP-ID tells."""
        header = self.message.envelope or Segment("UNB", [])
        found = (partners.sector(header.value(at), header.value(at, 2)) for at in (3, 2))
        return next(filter(None, found), "")

    def references(self, links: Iterable[Link]) -> Iterator[Reference]:
        for select, types, only_in in links:
            for index, segment in self.find(select)[:1]:
                value = segment.value(*select.place)
                if value and (not only_in or self.use_case in only_in):
                    yield Reference(value, types, index, select.place)

    @cached_property
    def answers(self) -> Reference | None:
        return next(self.references(self.family.answers), None)

    @cached_property
    def follows(self) -> Reference | None:
        return next(self.references(self.family.follows), None)

    @cached_property
    def cancels(self) -> Reference | None:
        """An answer to a cancellation repeats its reference, and cancels nothing itself."""
        return None if self.answers else next(self.references(self.family.cancels), None)


def transactions_of(message: Message) -> Iterator[Transaction]:
    """A message without transactions counts as one."""
    tags = families.of(message.type).transaction_tags
    starts = list(message.indices_of(*tags)) if tags else []
    if not starts:
        yield Transaction(message, range(len(message)))
        return
    ends = (i for i in range(starts[-1], len(message)) if message.tag(i) in _SUMMARY_TAGS)
    head = Stretch(message, [range(starts[0])])
    for start, stop in pairwise([*starts, next(ends, len(message))]):
        yield Transaction(message, range(start, stop), head)


def transactions_in(analysis: Analysis, pieces: range | None = None) -> Iterator[Transaction]:
    """Those that reach into `pieces`, or all."""
    pieces = range(len(analysis.source)) if pieces is None else pieces
    for message in analysis.messages:
        extent = range(message.start, message.extent.stop)
        if message.extent.has_header and _overlap(pieces, extent):
            yield from (t for t in transactions_of(message) if _overlap(pieces, t.pieces))


def transactions_to_show(analysis: Analysis, pieces: range | None = None) -> Iterator[Transaction]:
    """Without the head of a list, which each entry shows, unless only that head is asked for."""
    for transaction in transactions_in(analysis, pieces):
        has_entries = pieces is None or pieces.stop > transaction.pieces.stop
        if not (has_entries and transaction.list_head == transaction.span):
            yield transaction


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def transaction_at(message: Message, pieces: range) -> Transaction | None:
    """The one that has just these pieces. Quicker than a search through a long message."""
    tags = families.of(message.type).transaction_tags
    span = range(pieces.start - message.start, pieces.stop - message.start)
    if message.tag(span.start) not in tags:
        return None
    return Transaction(message, span, Stretch(message, [range(next(message.indices_of(*tags)))]))
