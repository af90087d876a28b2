"""Keeps UNT, UNE and UNZ right while an edit changes what they count or repeat.

A trailer that is wrong already, or that the edit itself rewrites, is left alone unless what it
should say changes: a tester may want it wrong.
"""

from collections.abc import Iterator

from edieditor.document.checking.analysis import Analysis
from edieditor.rules.trailers import COUNT, REFERENCE, Expectation
from edieditor.syntax.source import Change


class CounterWatch:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._before: dict[int, Expectation] = {}

    def before(self, start: int, stop: int) -> None:
        """Note the trailers that a change to this range can affect."""
        analysis = self._analysis
        for index in (start - 1, start, stop - 1, stop):
            message = analysis.message_at(index)
            if message and message.extent.has_trailer:
                self._before.setdefault(message.extent.stop - 1, message.expectation())
            if interchange := analysis.interchange_at(index):
                for trailer in (interchange.trailer, *(g.trailer for g in interchange.groups)):
                    if trailer is not None:
                        self._before.setdefault(trailer, analysis.expectations[trailer])

    def after(self, change: Change) -> None:
        rewritten = range(change.start, change.start + len(change.old))
        self._before = {
            change.moved(index): due
            for index, due in self._before.items()
            if index not in rewritten
        }

    def corrections(self) -> Iterator[tuple[int, int, str]]:
        """Piece, element and value of each counter or reference that has to follow."""
        for index, before in list(self._before.items()):
            now = self._analysis.expectation(index)
            if now is None or before.count is None or now.count is None:
                continue
            if now.count != before.count:
                yield index, COUNT, str(now.count)
            if now.reference is not None and now.reference != before.reference:
                yield index, REFERENCE, now.reference
