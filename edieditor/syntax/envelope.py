"""Where interchanges, functional groups and messages begin and end."""

from dataclasses import dataclass, field

from edieditor.syntax.segment import Segment
from edieditor.syntax.source import Source


@dataclass
class Extent:
    """The pieces of one message. A run of segments outside any message is one without a header."""

    start: int
    stop: int
    has_header: bool
    has_trailer: bool = False

    @property
    def is_message(self) -> bool:
        return self.has_header or self.has_trailer


@dataclass
class FunctionalGroup:
    """From UNG to UNE. Either may be missing."""

    header: int | None
    stop: int
    trailer: int | None = None
    message_count: int = 0


@dataclass
class Interchange:
    """From UNA or UNB to UNZ. Each of them may be missing."""

    start: int
    stop: int
    advice: int | None = None
    header: int | None = None
    trailer: int | None = None
    extents: list[Extent] = field(default_factory=list)
    groups: list[FunctionalGroup] = field(default_factory=list)

    @property
    def count(self) -> int:
        """What UNZ counts: the functional groups if there are any, otherwise the messages."""
        return len(self.groups) or sum(extent.is_message for extent in self.extents)


def time_in(header: Segment) -> str:
    """UNB's date and time, which are UTC, in the format 303."""
    return f"20{header.value(4, 1)}{header.value(4, 2)}+00"


def interchanges(source: Source) -> list[Interchange]:
    """Every piece but foreign text belongs to exactly one of them."""
    reader = _EnvelopeReader()
    position = 0
    for index in source.frame:
        if index > position:
            reader.content(position, index)
        reader.frame(index, source.tag(index))
        position = index + 1
    if position < len(source):
        reader.content(position, len(source))
    return reader.found


class _EnvelopeReader:
    def __init__(self) -> None:
        self.found: list[Interchange] = []
        self._interchange: Interchange | None = None
        self._group: FunctionalGroup | None = None
        self._extent: Extent | None = None

    def content(self, start: int, stop: int) -> Extent:
        interchange = self._reach(start, stop)
        if self._extent is None:
            self._extent = Extent(start, stop, has_header=False)
            interchange.extents.append(self._extent)
        self._extent.stop = stop
        if self._group:
            self._group.stop = stop
        return self._extent

    def frame(self, index: int, tag: str) -> None:
        if tag != "UNT":
            self._extent = None
        if tag in ("UNH", "UNT"):
            extent = self.content(index, index + 1)
            if self._group and not extent.is_message:
                self._group.message_count += 1
            if tag == "UNH":
                extent.has_header = True
            else:
                extent.has_trailer, self._extent = True, None
        elif tag in ("UNG", "UNE"):
            self._functional_group(index, tag)
        elif tag:
            self._envelope(index, tag)

    def _functional_group(self, index: int, tag: str) -> None:
        interchange = self._reach(index, index + 1)
        if tag == "UNG" or self._group is None:
            self._group = FunctionalGroup(index if tag == "UNG" else None, index + 1)
            interchange.groups.append(self._group)
        if tag == "UNE":
            self._group.trailer, self._group.stop = index, index + 1
            self._group = None

    def _envelope(self, index: int, tag: str) -> None:
        self._group = None
        current = self._interchange
        after_advice = current is not None and current.advice == current.stop - 1
        if tag == "UNA" or (tag == "UNB" and not after_advice):
            self._interchange = None
        interchange = self._reach(index, index + 1)
        if tag == "UNA":
            interchange.advice = index
        elif tag == "UNB":
            interchange.header = index
        else:
            interchange.trailer, self._interchange = index, None

    def _reach(self, start: int, stop: int) -> Interchange:
        if self._interchange is None:
            self._interchange = Interchange(start, stop)
            self.found.append(self._interchange)
        self._interchange.stop = stop
        return self._interchange
