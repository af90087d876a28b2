"""The conditions that a precedent depends on, and a way to ask them less often."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from edieditor.ahb.judge import AnyOutcome, Judge
from edieditor.ahb.message_view import Site
from edieditor.syntax.segment import Segment

_MOST_TEXTS = 500


class Asking(NamedTuple):
    """A condition that was asked, and its outcome."""

    key: str
    site: Site
    outcome: AnyOutcome


def _watched(judge: Judge, question: Asking) -> tuple[bool, set[int]]:
    """Whether it has the same outcome in the judge's message, and which segments it read there."""
    key, site, outcome = question
    read: set[int] = set()

    def segment(index: int) -> Segment:
        read.add(index)
        return judge.view.segment(index)

    watched = Judge(replace(judge.view, segment=segment), judge.use_case, judge.answers)
    here = replace(site, segment=None if site.at is None else segment(site.at))
    return watched.outcome(key, here.at_field(site.field)) == outcome, read


class MessageQuestions:
    """Those of a whole message. One is not asked again if all that it reads has a known text."""

    def __init__(self, judge: Judge, questions: Iterable[Asking]) -> None:
        self._by_segments: dict[tuple[int, ...], list[Asking]] = {}
        for question in questions:
            indices = tuple(sorted(_watched(judge, question)[1]))
            self._by_segments.setdefault(indices, []).append(question)
        self._agreeing: dict[tuple[int, ...], set[str]] = {key: set() for key in self._by_segments}

    def agree(self, judge: Judge) -> bool:
        """For a message of the same shape."""
        pieces = judge.view.pieces(0, judge.view.root.stop)
        for indices, agreeing in self._agreeing.items():
            text = "".join([pieces[index] for index in indices])
            if text in agreeing:
                continue
            results = [_watched(judge, question) for question in self._by_segments[indices]]
            if not all(agrees for agrees, _read in results):
                return False
            if len(agreeing) < _MOST_TEXTS and all(
                read <= set(indices) for _agrees, read in results
            ):
                agreeing.add(text)
        return True
