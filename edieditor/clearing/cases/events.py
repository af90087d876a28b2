"""A record in its place among the files."""

from collections.abc import Iterable
from typing import NamedTuple

from edieditor.clearing.cases.records import RECEIPT, Record
from edieditor.clearing.locating import swapped_hint


class Event(NamedTuple):
    row: int
    """The number of its file."""
    record: Record
    about: "Event | None" = None
    """What it answers, cancels or corrects, if that is among the files."""

    @property
    def sent(self) -> int:
        return self.record.sent or 0

    @property
    def place(self) -> tuple[int, int]:
        """What tells it from every other transaction."""
        return self.row, self.record.piece

    @property
    def hint(self) -> str:
        """For a CONTRL or an APERAK that was joined although it has the partners swapped."""
        record, about = self.record, self.about
        if record.role != RECEIPT or about is None:
            return ""
        is_as_written = record.targets.splitlines()[0] == about.record.interchange
        return "" if is_as_written else swapped_hint(record.type)


def locations_of(events: Iterable[Event]) -> list[str]:
    found = (line for event in events for line in event.record.locations.splitlines())
    return list(dict.fromkeys(found))
