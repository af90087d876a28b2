"""Runs one function over many files on all cores."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from functools import cache
from typing import Generic, Self, TypeVar

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, language, set_language
from edieditor.library.library import Library

Item = TypeVar("Item")
Result = TypeVar("Result")

_LARGEST_BATCH = 50
_MOST_WORKERS = 16


def _prepare(code: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends its workers itself.
    set_language(code)
    if hasattr(os, "nice"):
        os.nice(5)  # The window comes first. Windows sees to that by itself.


@cache
def _library() -> Library:
    return Library()


def _run(work: Callable[[Item, Library], Result], batch: Sequence[Item]) -> list[Result]:
    return [work(item, _library()) for item in batch]


class Workers(Generic[Item, Result]):
    """Leaving the `with` block ends the processes at once."""

    def __init__(self, work: Callable[[Item, Library], Result], items: Sequence[Item]) -> None:
        count = min(os.cpu_count() or 1, _MOST_WORKERS, len(items))
        size = min(_LARGEST_BATCH, len(items) // (4 * count) + 1)
        self._work = work
        self._batches = [items[at : at + size] for at in range(0, len(items), size)]
        self._others = set(multiprocessing.active_children())
        self._processes: set[multiprocessing.process.BaseProcess] = set()
        self._pool = ProcessPoolExecutor(
            count, multiprocessing.get_context("spawn"), _prepare, (language(),)
        )

    def __enter__(self) -> Self:
        self._futures = deque(self._pool.submit(_run, self._work, b) for b in self._batches)
        self._processes = set(multiprocessing.active_children()) - self._others
        return self

    def __exit__(self, *_error: object) -> None:
        is_done = self.is_done()
        self._pool.shutdown(wait=False, cancel_futures=True)
        for process in () if is_done else self._processes:
            process.kill()

    def is_done(self) -> bool:
        return all(future.done() for future in self._futures)

    def results(self, patience: float | None = 0) -> Iterator[list[tuple[Item, Result]]]:
        """In order. An empty list means that nothing came within `patience` seconds."""
        for batch in self._batches:
            while not wait([self._futures[0]], patience).done:
                yield []
            future = self._futures.popleft()  # It would keep its results in memory.
            try:
                yield list(zip(batch, future.result(), strict=True))
            except (BrokenProcessPool, MemoryError) as error:
                raise EdiEditorError(
                    _("Reading stopped unexpectedly, probably for lack of memory.")
                ) from error
