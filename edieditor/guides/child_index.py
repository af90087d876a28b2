"""Where the children of a long group begin, without a list of them all."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress
from typing import overload

_BLOCK = 256


class ChildIndex(Sequence[int]):
    """The positions, counted from `first`, at which `marks` holds a 1."""

    def __init__(self, marks: bytes, first: int) -> None:
        self._marks, self._first = marks, first
        counts = (marks.count(1, at, at + _BLOCK) for at in range(0, len(marks), _BLOCK))
        self._before = [0, *accumulate(counts)]

    def __len__(self) -> int:
        return self._before[-1]

    def __iter__(self) -> Iterator[int]:
        return compress(range(self._first, self._first + len(self._marks)), self._marks)

    @overload
    def __getitem__(self, at: int) -> int: ...
    @overload
    def __getitem__(self, at: slice) -> list[int]: ...
    def __getitem__(self, at: int | slice) -> int | list[int]:
        if isinstance(at, slice):
            return list(self)[at]
        at = range(len(self))[at]
        block = bisect_right(self._before, at) - 1
        marks = self._marks[block * _BLOCK : (block + 1) * _BLOCK]
        rest = marks.split(b"\1", at - self._before[block] + 1)[-1]
        return self._first + block * _BLOCK + len(marks) - len(rest) - 1
