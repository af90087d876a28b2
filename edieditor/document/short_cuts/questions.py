"""The conditions that a precedent depends on, and a way to ask them less often."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple, cast

from edieditor.ahb.judge import AnyOutcome, Judge
from edieditor.ahb.message_view import Site
from edieditor.syntax.segment import Segment

_MOST_TEXTS = 500


class Asking(NamedTuple):
    """A condition that was asked, and its outcome."""

    key: str
    site: Site
    outcome: AnyOutcome


class _SegmentOnDemand:
    """Stands in for the segment at a site, which counts as read only if it is looked at."""

    def __init__(self, read: Callable[[], Segment]) -> None:
        self._read = read

    def __getattr__(self, name: str) -> object:
        return getattr(self._read(), name)


def _watched(judge: Judge, questions: list[Asking]) -> tuple[bool, set[int]]:
    """Whether they come out the same in the judge's message, and which segments they read there."""
    read: set[int] = set()

    def segment(index: int) -> Segment:
        read.add(index)
        return judge.view.segment(index)

    def here(site: Site) -> Site:
        if site.at is None:
            return site
        lazy = _SegmentOnDemand(partial(segment, site.at))
        return Site(site.group, site.entry, site.at, cast(Segment, lazy)).at_field(site.field)

    watched = Judge(replace(judge.view, segment=segment), judge.use_case, judge.answers)
    return all(watched.outcome(key, here(site)) == due for key, site, due in questions), read


class MessageQuestions:
    """A whole message's questions. Each is skipped if the segments it reads agreed before."""

    def __init__(self, judge: Judge, questions: Iterable[Asking]) -> None:
        self._by_segments: dict[tuple[int, ...], list[Asking]] = {}
        for question in questions:
            indices = tuple(sorted(_watched(judge, [question])[1]))
            self._by_segments.setdefault(indices, []).append(question)
        self._agreeing: dict[tuple[int, ...], set[str]] = {key: set() for key in self._by_segments}

    def agree(self, judge: Judge) -> bool:
        """For a message of the same shape."""
        pieces = judge.view.pieces(0, judge.view.root.stop)
        for indices, agreeing in self._agreeing.items():
            text = "".join([pieces[index] for index in indices])
            if text in agreeing:
                continue
            agrees, read = _watched(judge, self._by_segments[indices])
            if not agrees:
                return False
            if len(agreeing) < _MOST_TEXTS and read.issubset(indices):
                agreeing.add(text)
        return True
