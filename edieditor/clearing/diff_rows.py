"""The rows of a comparison, packed so that a million pass between processes in a moment."""

from array import array

from edieditor.clearing.diff import DiffOptions, DiffRow, compare
from edieditor.document.document import Document


class Comparison:
    def __init__(self, options: DiffOptions, left: Document, right: Document) -> None:
        rows = compare(left.analysis, right.analysis, options)
        self._sides = (
            array("i", (-1 if row.left is None else row.left for row in rows)),
            array("i", (-1 if row.right is None else row.right for row in rows)),
        )
        self._depths = bytes(row.depth for row in rows)
        self._variants = list(dict.fromkeys(row.places for row in rows))
        numbers = {places: number for number, places in enumerate(self._variants)}
        self._places = array("i", (numbers[row.places] for row in rows))
        self.differing = array("i", (at for at, row in enumerate(rows) if row.kind != "same"))
        self.differences = sum(len(rows[at].places) or 1 for at in self.differing)

    def __len__(self) -> int:
        return len(self._depths)

    def __getitem__(self, at: int) -> DiffRow:
        left, right = (None if side[at] < 0 else side[at] for side in self._sides)
        return DiffRow(left, right, self._depths[at], self._variants[self._places[at]])
