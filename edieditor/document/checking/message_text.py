"""A message's segments and values, read from the source without a guide."""

from collections.abc import Iterator

from edieditor.guides import families
from edieditor.rules.context import Surroundings
from edieditor.syntax.envelope import Extent
from edieditor.syntax.segment import Segment, split_cached
from edieditor.syntax.source import Source


class MessageText:
    """Indices count from the message's first segment, which is piece `start` of the source."""

    def __init__(self, source: Source, extent: Extent, surroundings: Surroundings) -> None:
        self._source, self.extent, self.surroundings = source, extent, surroundings
        self._read_header()

    def _read_header(self) -> None:
        self.header = self.segment(0) if self.extent.has_header else Segment("", [])
        self.version: str = self.header.value(2, 5)
        document = self.segment(1) if len(self) > 1 else Segment("", [])
        self.type: str = families.type_of_message(self.header, document)
        """As in UNH, except for a message that only borrows that type, as those of the DVGW do."""

    def __len__(self) -> int:
        return self.extent.stop - self.extent.start

    @property
    def start(self) -> int:
        return self.extent.start

    @property
    def reference(self) -> str:
        return self.header.value(1)

    def segment(self, index: int) -> Segment:
        piece = self._source.pieces[self.extent.start + index]
        return split_cached(piece, self.surroundings.notation)

    def ends_as_it_should(self) -> bool:
        """Whether its last segment gives the count and the reference that UNT has to give."""
        return self.segment(len(self) - 1).elements == [[str(len(self))], [self.reference]]

    def piece(self, index: int) -> str:
        return self._source.pieces[self.extent.start + index]

    def pieces(self, start: int, stop: int) -> list[str]:
        first = self.extent.start
        return self._source.pieces[first + start : first + stop]

    def tag(self, index: int) -> str:
        return self._source.tag(self.start + index)

    def indices_of(self, *tags: str, stop: int | None = None) -> Iterator[int]:
        pieces, start = self._source.pieces, self.start
        end = self.extent.stop if stop is None else min(start + stop, self.extent.stop)
        found = (i for i in range(start, end) if pieces[i].startswith(tags))
        return (index - start for index in found if self._source.tag(index) in tags)

    def first(self, tag: str, qualifier: str | None = None) -> int | None:
        found = (i for i in self.indices_of(tag) if qualifier in (None, self.segment(i).value(1)))
        return next(found, None)

    def value(self, tag: str, qualifier: str | None, element: int, component: int = 1) -> str:
        """From the first such segment."""
        index = self.first(tag, qualifier)
        return "" if index is None else self.segment(index).value(element, component)
