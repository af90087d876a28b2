"""Keeps position numbers running from 1 to n when positions come, go or move."""

from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.guides.model import SegmentSpec
from edieditor.rules.values import sequences
from edieditor.syntax.segment import Segment


def numbered_tags(message: Message) -> set[str]:
    return {spec.tag for spec in _numbered(message)}


def _numbered(message: Message) -> list[SegmentSpec]:
    ruled = sequences.ruled(message.guide) if message.guide else []
    return [spec for spec in ruled if any(field.rule == "sequence" for field in spec.fields)]


def renumber(
    document: Document, start: int, stop: int, removed: frozenset[str] = frozenset()
) -> None:
    """After an edit that wrote the pieces from `start` to `stop` and removed these tags."""
    message = document.analysis.message_at(start)
    if not (document.keep_counters and message and message.start < start):
        return
    tags = removed | {document.source.tag(index) for index in range(start, stop)}
    if numbered_tags(message).isdisjoint(tags):
        return
    message.finish_placing()
    numbered, placement = set(_numbered(message)), message.placement
    changed: dict[int, Segment] = {}
    counts: dict[int, int] = {}
    for index, depth in enumerate(placement.shared_depth):
        for inner in [d for d in counts if d > depth]:
            del counts[inner]
        spec = placement.anchored(index)
        if spec is None or spec.path[depth].first not in numbered:
            continue
        number = counts[depth] = counts.get(depth, 0) + 1
        if spec not in numbered:
            continue  # A position that lacks its first segment keeps its number free.
        field = next(field for field in spec.fields if field.rule == "sequence")
        segment = message.segment(index)
        if sequences.whole_number(segment.value(*field.place)) != number:
            changed[message.start + index] = segment.with_value(*field.place, str(number))
    document.set_segments(changed)
