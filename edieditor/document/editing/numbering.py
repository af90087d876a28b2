"""Keeps position numbers running from 1 to n when positions come, go or move."""

import re

from edieditor.ahb.formats import demands_running_numbers
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.guides import families
from edieditor.guides.model import Field, SegmentSpec
from edieditor.rules.values import sequences
from edieditor.syntax.segment import Segment


def numbered_tags(message: Message) -> set[str]:
    return {spec.tag for spec in _numbered(message)}


def _numbered(message: Message) -> dict[SegmentSpec, Field]:
    """The fields in which the guide or the use case wants the positions counted."""
    if message.guide is None:
        return {}
    ruled = sequences.ruled(message.guide)
    found = {spec: field for spec in ruled for field in spec.fields if field.rule == "sequence"}
    # Other running numbers, such as those of periods, are referred to and have to stay.
    for spec in message.guide.by_tag.get(families.of(message.type).positions, ()):
        for use_case in message.verdict.use_cases:
            rules = use_case.rules[spec].fields if spec in use_case.rules else {}
            for place, rule in rules.items():
                keys = re.findall(r"\[(\w+)", rule.expression.text if rule.expression else "")
                texts = (use_case.conditions.get(key, "") for key in keys)
                if any(map(demands_running_numbers, texts)) and (field := spec.field_at(*place)):
                    found[spec] = field
    return found


def renumber(
    document: Document, start: int, stop: int, removed: frozenset[str] = frozenset()
) -> None:
    """After an edit that wrote the pieces from `start` to `stop` and removed these tags."""
    message = document.analysis.message_at(start)
    if not (document.keep_counters and message and message.start < start):
        return
    tags = removed | {document.source.tag(index) for index in range(start, stop)}
    if not numbered_tags(message).isdisjoint(tags):
        document.set_segments(renumbered(message))


def renumbered(message: Message) -> dict[int, Segment]:
    """The segments whose numbers are not the ones that are due, as they should be, by piece."""
    message.finish_placing()
    numbered, placement = _numbered(message), message.placement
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
        field, segment = numbered[spec], message.segment(index)
        if sequences.whole_number(segment.value(*field.place)) != number:
            changed[message.start + index] = segment.with_value(*field.place, str(number))
    return changed
