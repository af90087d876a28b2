"""The values that the program has invented, until the user changes them."""

from edieditor.syntax.source import Change, Source

Place = tuple[int, int]


class InventedValues:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._values: dict[tuple[int, Place], str] = {}

    def __len__(self) -> int:
        return len(self._values)

    def __contains__(self, key: tuple[int, Place]) -> bool:
        return key in self._values

    def within(self, pieces: range) -> list[tuple[int, Place]]:
        return [key for key in self._values if key[0] in pieces]

    def add(self, index: int, place: Place) -> None:
        self._values[index, place] = self._source.segment(index).value(*place)

    def discard(self, index: int, place: Place) -> None:
        self._values.pop((index, place), None)

    def follow(self, change: Change) -> None:
        rewritten, kept = range(change.start, change.start + len(change.old)), {}
        for (index, place), value in self._values.items():
            at = change.moved(index)
            is_gone = index in rewritten and (
                not change.new or self._source.segment(at).value(*place) != value
            )
            if not is_gone:
                kept[at, place] = value
        self._values = kept
