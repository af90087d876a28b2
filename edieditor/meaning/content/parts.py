"""The groups and segments of a message as a tree, each with the fact that its guide gives it."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain, pairwise

from edieditor.document.checking.message import Message
from edieditor.guides.families import Selector
from edieditor.meaning.content import names, periods
from edieditor.meaning.content.wording import Worded
from edieditor.meaning.facts import Fact, Place
from edieditor.syntax.segment import Segment

_ONLY_TECHNICAL = ("UNH", "UNS", "UNT")

_selector = lru_cache(maxsize=1024)(Selector.parse)


class Holder:
    """Something with parts in it. A selector is written as in a family's file: `DTM+92/93`."""

    parts: list["MessagePart"]

    def find(self, selector: str) -> list["MessagePart"]:
        """Its own parts that begin with such a segment."""
        wanted = _selector(selector)
        return [p for p in self.parts if p.tag == wanted.tag and wanted.fits(p.segment)]

    def first(self, selector: str) -> "MessagePart | None":
        return next(iter(self.find(selector)), None)

    def search(self, selector: str) -> list["MessagePart"]:
        """Like `find`, at any depth."""
        wanted = _selector(selector)
        return [p for p in self.descendants() if p.tag == wanted.tag and wanted.fits(p.segment)]

    def descendants(self) -> Iterator["MessagePart"]:
        for part in self.parts:
            yield part
            yield from part.descendants()

    def value(self, selector: str) -> str:
        """Of the first such segment, at any depth."""
        place = _selector(selector).place
        return next((part.segment.value(*place) for part in self.search(selector)), "")


class MessagePart(Holder):
    """A segment, with the rest of the group that it opens, if any."""

    def __init__(self, message: Message, span: range, depth: int, currency: str) -> None:
        self.message, self.span, self._depth, self._currency = message, span, depth, currency
        self.tag = message.tag(span.start)

    @property
    def piece(self) -> int:
        return self.message.start + self.span.start

    @property
    def pieces(self) -> range:
        return range(self.piece, self.piece + len(self.span))

    @cached_property
    def segment(self) -> Segment:
        return self.message.segment(self.span.start)

    @cached_property
    def parts(self) -> list["MessagePart"]:  # type: ignore[override]
        return list(self.each_part())

    def each_part(self) -> Iterator["MessagePart"]:
        """Like `parts`, without keeping them."""
        rest = range(self.span.start + 1, self.span.stop)
        return parts_in(self.message, rest, self._depth + 1, self._currency)

    @cached_property
    def worded(self) -> Worded:
        return Worded(self.message, self.span.start, self._currency)

    @property
    def group_name(self) -> str:
        """The guide's name for the group that it opens. Empty for a plain segment."""
        subject = self.worded.subject
        if subject.spec.is_open:
            return subject.borrowed.group_name if subject.borrowed else ""
        spec = self.message.placement.anchored(self.span.start)
        return spec.unit.name if spec and spec.is_trigger else ""

    def field(self, place: Place, label: str = "") -> Fact | None:
        """One value of its segment. None if that is empty."""
        return self.worded.field(place, label) if self.segment.value(*place) else None

    @cached_property
    def segment_fact(self) -> Fact:
        """Of its segment alone."""
        return self.worded.fact()

    @cached_property
    def fact(self) -> Fact:
        """With the rest of its group."""
        opener = self.segment_fact
        if len(self.span) == 1:
            return opener
        inside = list(each_fact(self.parts))
        is_mere_place = self.tag == "NAD" and self.segment.elements == [["DP"]]
        if len(inside) == 1 and (is_mere_place or _says_no_more(opener, inside[0])):
            return inside[0].covering(opener)
        return opener.holding(f.named(f.label.removeprefix(f"{opener.label}/")) for f in inside)

    def without_its_number(self, technical: list[Fact]) -> Iterator[Fact]:
        """The facts of a position that is the only one. Its number is added to `technical`."""
        technical += filter(None, [self.field((1, 1), self.worded.label)])
        rest = self.worded.fact(without={(1, 1)})
        if rest.text or rest.facts or not self.segment.value(1):
            yield rest
        yield from each_fact(self.parts)


def _says_no_more(opener: Fact, only: Fact) -> bool:
    return not opener.text and names.adds_nothing(opener.label, only.label)


def parts_in(message: Message, span: range, depth: int, currency: str) -> Iterator[MessagePart]:
    """`depth` is the number of groups around them."""
    starts = message.placement.children(span.start, span.stop, depth) if span else ()
    for start, stop in pairwise(chain(starts, [span.stop])):
        if stop - start > 1 or message.tag(start) not in _ONLY_TECHNICAL:
            yield MessagePart(message, range(start, stop), depth, currency)


def each_fact(parts: Iterable[MessagePart]) -> Iterator[Fact]:
    """The fact of each part. A start that is followed by its end gives one period."""
    waiting = None
    for part in parts:
        if waiting and _is_period(waiting, part):
            yield periods.period(waiting.fact, part.fact)
            waiting = None
            continue
        if waiting:
            yield waiting.fact
        waiting = part
    if waiting:
        yield waiting.fact


def _is_period(start: MessagePart, end: MessagePart) -> bool:
    if not (start.tag == end.tag == "DTM" and start.segment.value(1, 2) and end.fact.text):
        return False
    return periods.belong_together(start.message, start.segment, end.segment)
