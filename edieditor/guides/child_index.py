"""Where the children of a long group begin, without a list of them all."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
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

    def runs(self, is_run: Callable[[int, int, int], bool]) -> Iterator[tuple[int, int]]:
        """All starts, as the first and the number of each run.

        `is_run` gets the first start of a stretch, its end, and how many it holds. A stretch that
        is none is halved, down to a block, whose starts then come singly.
        """
        pending = [(0, len(self._before) - 1)]
        while pending:
            low, high = pending.pop()
            count = self._before[high] - self._before[low]
            if not count:
                continue
            first = self._marks.find(1, low * _BLOCK)
            start, stop = self._first + first, self._first + min(high * _BLOCK, len(self._marks))
            if is_run(start, stop, count):
                yield start, count
            elif high - low > 1:
                pending += [((low + high) // 2, high), (low, (low + high) // 2)]
            else:
                marks = self._marks[first : high * _BLOCK]
                yield from ((own, 1) for own in compress(range(start, stop), marks))
