"""A cache that is bounded by the size of what it holds."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Recent(Generic[Key, Value]):
    """The value that was used last is kept even if it is too large by itself."""

    def __init__(self, most_size: int) -> None:
        self._room = most_size
        self._kept: OrderedDict[Key, tuple[Value, int]] = OrderedDict()

    def kept(self, key: Key) -> Value | None:
        if key not in self._kept:
            return None
        self._kept.move_to_end(key)
        return self._kept[key][0]

    def get(self, key: Key, make: Callable[[Key], tuple[Value, int]]) -> Value:
        """`make` gives the value and its size."""
        if (value := self.kept(key)) is not None:
            return value
        value, size = self._kept[key] = make(key)
        self._room -= size
        while self._room < 0 and len(self._kept) > 1:
            _key, (_value, freed) = self._kept.popitem(last=False)
            self._room += freed
        return value
