"""What the guide allows to be added at a place, and adding it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from edieditor.ahb.verdict import Need
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing import blanks
from edieditor.document.editing.numbering import renumber
from edieditor.document.views.tree import Node, NodeKind
from edieditor.document.views.use_case_hints import Guidance, UseCaseLine
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Entry, GroupSpec, Guide
from edieditor.guides.remark_rules import Demands
from edieditor.i18n import _
from edieditor.rules import trailers
from edieditor.syntax.layout import usual_gap
from edieditor.syntax.segment import Segment, written


@dataclass(frozen=True, slots=True)
class Insertion:
    """A segment or group that could be added."""

    entry: Entry
    index: int
    """The piece before which it would be inserted."""
    has_room: bool
    """Whether the guide allows one more of it."""
    need: Need | None = None
    """What the use case says, if one applies. Only the first of its kind counts as required."""


def places(document: Document, node: Node) -> Iterator[Insertion]:
    """For each entry of the groups around `node`, where it would go. The innermost come first."""
    message = document.analysis.message_at(min(node.start, max(node.stop - 1, 0)))
    if node.kind in (NodeKind.FILE, NodeKind.INTERCHANGE) or not (message and message.guide):
        return
    message.finish_guide_check()
    at = max(min(node.start, node.stop - 1) - message.start, 0)
    anchor = next(s for i in range(at, -1, -1) if (s := message.placement.anchored(i)))
    innermost = len(anchor.path) - 1 if node.kind is NodeKind.SEGMENT else node.depth
    for depth in range(min(innermost, len(anchor.path) - 1), -1, -1):
        group = anchor.path[depth - 1] if depth else message.guide.root
        assert isinstance(group, GroupSpec)
        yield from _in_group(message, group, at, depth)


def offers(document: Document, node: Node) -> list[Insertion]:
    return [offer for offer in places(document, node) if offer.has_room]


def _in_group(message: Message, group: GroupSpec, at: int, depth: int) -> Iterator[Insertion]:
    placement = message.placement
    start, stop = placement.group_range(at, depth)
    counts: Counter[Entry] = Counter()
    ends: dict[Entry, int] = {}
    current, current_end = group.children[0], start
    for first, end in placement.child_spans(start, stop, depth):
        if spec := placement.anchored(first):
            child = spec.path[depth]
            counts[child] += 1
            ends[child] = end
            if first <= at:
                current, current_end = child, end
    guidance = Guidance.at(message, message.start + at)
    for entry in group.children[1 : None if depth else -1]:
        earlier = (end for child, end in ends.items() if child.order <= entry.order)
        index = current_end if entry is current else max(earlier, default=start)
        has_room = counts[entry] < entry.max and message.breaches.demands.status(entry)[0] != "N"
        need = guidance.need(UseCaseLine(entry)) if guidance else None
        need = Need.ALLOWED if need is Need.REQUIRED and counts[entry] else need
        yield Insertion(entry, message.start + index, has_room, need)


def insert_segments(document: Document, index: int, segments: Iterable[Segment]) -> None:
    notation = document.source.notation(max(index - 1, 0))
    insert_texts(document, index, [written(segment, notation) for segment in segments])


def insert_texts(document: Document, index: int, texts: list[str]) -> None:
    """Insert terminated segments, laid out like their neighbours."""
    source = document.source
    gap = usual_gap(source, index)
    text = "".join(text + gap for text in texts)
    with document.edit(_("Insert")):
        if index and source.is_segment(index - 1):
            before = source.cut(index - 1)
            if not before.terminator or (index == len(source) and not before.gap):
                end = source.notation(index - 1).terminator
                document.splice(index - 1, index, before.body + end + (before.gap or gap))
        document.splice(index, index, text)
        renumber(document, index, index + len(texts))


def insert(document: Document, entry: Entry, index: int) -> None:
    """Add an entry of the guide or of the envelope, with its fixed values, before a piece."""
    with document.edit(_("Insert {name}").format(name=entry.first.tag)):
        if entry.tag in ("UNB", "UNG", "UNH", "UNT", "UNE", "UNZ"):
            _insert_service_segment(document, entry, index)
            return
        message = document.analysis.message_at(index - 1)
        assert message is not None
        segments = blanks.blank(
            entry,
            message.guide,
            message.breaches.demands,
            message.surroundings,
            message.verdict.use_case_at(index - 1 - message.start),
        )
        insert_segments(document, index, segments)


def _insert_service_segment(document: Document, entry: Entry, index: int) -> None:
    analysis, source = document.analysis, document.source
    if entry.tag == "UNB":
        insert_segments(document, index, [_header_for(document, index)])
        interchange = analysis.interchange_at(index)
        if interchange and interchange.trailer is None:
            _insert_trailer(document, "UNZ", interchange.stop)
    elif entry.tag in ("UNT", "UNE", "UNZ"):
        _insert_trailer(document, entry.tag, index)
    else:
        message = analysis.message_at(index)
        is_closed = entry.tag == "UNH" and message and message.extent.has_trailer
        reference = (
            source.segment(message.extent.stop - 1).value(2) if message and is_closed else ""
        )
        header = next(blanks.blank(entry, None, Demands()))
        insert_segments(document, index, [header.with_value(1, None, reference)])


def _insert_trailer(document: Document, tag: str, index: int) -> None:
    insert_segments(document, index, [Segment(tag, [["0"]])])
    due = document.analysis.expectation(index)
    if due:
        document.set_value(index, trailers.COUNT, None, str(due.count or 0))
        document.set_value(index, trailers.REFERENCE, None, due.reference or "")


def _header_for(document: Document, index: int) -> Segment:
    """A UNB with the parties that the first message names."""
    analysis, source = document.analysis, document.source
    interchange, message = analysis.interchange_at(index), analysis.message_at(index)
    trailer = interchange.trailer if interchange else None
    reference = "" if trailer is None else source.segment(trailer).value(trailers.REFERENCE)
    header = blanks.blank_header(
        message.guide if message else None, reference or blanks.new_reference()
    )
    for segment in map(source.segment, range(index, min(index + 100, len(source)))):
        element = {"MS": 2, "MR": 3}.get(segment.value(1)) if segment.tag == "NAD" else None
        if element and not header.value(element):
            agency = {"9": "14", "293": "500", "332": "502"}.get(segment.value(2, 3), "")
            header = header.with_value(element, 1, segment.value(2)).with_value(element, 2, agency)
    return header


def unused_reference(document: Document) -> str:
    used = {message.reference for message in document.analysis.messages}
    return next(str(n) for n in range(len(used) + 1, 2 * len(used) + 2) if str(n) not in used)


def message_place(document: Document, near: int) -> int:
    """Where a further message goes: after the one at `near`, or else after the last one."""
    if message := document.analysis.message_at(near):
        return message.extent.stop
    interchange = document.analysis.interchange_at(near)
    if interchange is None:
        raise EdiEditorError(_("This file has no interchange to add a message to."))
    if interchange.extents:
        return interchange.extents[-1].stop
    return interchange.stop if interchange.trailer is None else interchange.trailer


def add_message(document: Document, guide: Guide, near: int) -> int:
    """Add an empty message, and return where it begins."""
    index = message_place(document, near)
    surroundings = document.analysis.subject(index - 1).surroundings if index else None
    with document.edit(_("Add message")):
        segments = blanks.blank_message(guide, unused_reference(document), surroundings)
        insert_segments(document, index, segments)
    return index
