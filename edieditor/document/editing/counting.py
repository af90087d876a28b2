"""Sets the counters after transactions or messages have been put together or left out."""

from edieditor.document.document import Document
from edieditor.rules import trailers

NUMBERED_HEADS = {"CNI": 1, "EQD": 2}
"""The segments that open transactions numbered from 1 to n, and the element with the number."""


def set_counters(document: Document) -> None:
    analysis, due = document.analysis, []
    for index in analysis.source.frame:
        expected = analysis.expectation(index)
        if expected and expected.count is not None:
            due.append((index, trailers.COUNT, expected.count))
    for message in analysis.messages:
        for number, index in enumerate(message.indices_of(*NUMBERED_HEADS), 1):
            due.append((message.start + index, NUMBERED_HEADS[message.tag(index)], number))
    changed = {
        index: segment.with_value(element, None, str(value))
        for index, element, value in due
        if (segment := analysis.source.segment(index)).value(element) != str(value)
    }
    document.set_segments(changed)
