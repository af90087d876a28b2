"""What the cells of a table hold."""

from datetime import date
from typing import NamedTuple

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.tables.writing import Cell

Place = tuple[int, int]


class SheetValue(NamedTuple):
    shown: Cell
    piece: int
    place: Place | None = None
    """Its field, if it is just one and can be edited."""
    moment: date | None = None
    """What it says, if it is a date. A time is German time."""


def message_cells(message: PlacedMessage) -> list[Cell]:
    return [message.header.value(1), message.value("BGM", None, 2)]
