"""Deleting, duplicating, moving, copying and pasting segments, groups and messages."""

from edieditor.document.document import Document
from edieditor.document.editing import inserting
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.numbering import renumber
from edieditor.document.views import tree
from edieditor.document.views.tree import Node, NodeKind
from edieditor.errors import EdiEditorError
from edieditor.guides.transitions import transitions
from edieditor.i18n import _
from edieditor.syntax.notation import DEFAULT, Notation
from edieditor.syntax.segment import unwrapped, written
from edieditor.syntax.source import Source


def delete(document: Document, node: Node) -> None:
    tags = frozenset(map(document.source.tag, range(node.start, node.stop)))
    with document.edit(_("Delete")):
        document.splice(node.start, node.stop, "")
        if "UNH" not in tags:
            renumber(document, node.start, node.start, tags)


def duplicate(document: Document, node: Node) -> int:
    """Add a copy after the node, and return where it begins."""
    notation = document.source.notation(node.start)
    with document.edit(_("Duplicate")):
        texts = _texts(document.source, range(node.start, node.stop), notation)
        _insert_with_own_references(document, node.stop, texts)
    return node.stop


def neighbour(document: Document, node: Node, direction: int) -> Node | None:
    """The sibling that the node would change places with."""
    index = node.start - 1 if direction < 0 else node.stop
    if node.start == node.stop or not 0 <= index < len(document.source):
        return None
    ours, theirs = (
        [n for n in tree.path_to(document.analysis, at) if n.kind is not NodeKind.RANGE]
        for at in (node.start, index)
    )
    depth = ours.index(node) if node in ours else len(theirs)
    if depth >= len(theirs) or ours[:depth] != theirs[:depth] or node.kind is NodeKind.INTERCHANGE:
        return None
    frame = document.source.frame
    pair = (node, theirs[depth])
    return None if any(not n.has_children and n.start in frame for n in pair) else theirs[depth]


def move(document: Document, node: Node, direction: int) -> int:
    """Change places with the sibling before (-1) or after (1), and return the new start."""
    other = neighbour(document, node, direction)
    if other is None:
        return node.start
    first, second = (other, node) if direction < 0 else (node, other)
    source = document.source
    order = [*range(second.start, second.stop), *range(first.start, first.stop)]
    gaps = [source.cut(index).gap for index in range(first.start, second.stop)]
    end = source.notation(first.start).terminator
    text = "".join(
        source.cut(index).body + end + gap if source.is_segment(index) else source.pieces[index]
        for index, gap in zip(order, gaps, strict=True)
    )
    with document.edit(_("Move")):
        document.splice(first.start, second.stop, text)
        renumber(document, first.start, second.stop)
    return first.start if direction < 0 else first.start + second.stop - second.start


def copied(document: Document, node: Node) -> str:
    """One segment per line, with the default separators so that it pastes anywhere."""
    source = document.source
    if node.kind is NodeKind.TEXT:
        return str(source.pieces[node.start])
    return "".join(text + "\n" for text in _texts(source, range(node.start, node.stop), DEFAULT))


def paste(document: Document, node: Node, text: str) -> int:
    """Insert after the node, or at the nearest place that the guide has for it. Returns where."""
    pasted = Source(text)
    indices = [i for i in range(len(pasted)) if pasted.is_segment(i)]
    tags = [pasted.tag(index) for index in indices]
    if not indices:
        raise EdiEditorError(_("The clipboard holds no EDIFACT segments."))
    if "UNH" in tags:
        indices = [i for i, tag in zip(indices, tags, strict=True) if tag not in ("UNB", "UNZ")]
        index = inserting.message_place(document, node.start)
    else:
        index = _place_for(document, node, pasted, indices[0])
    with document.edit(_("Paste")):
        texts = _texts(pasted, indices, document.source.notation(max(index - 1, 0)))
        _insert_with_own_references(document, index, texts)
    return index


def _place_for(document: Document, node: Node, pasted: Source, first: int) -> int:
    message = document.analysis.message_at(node.start)
    if message and message.guide:
        variants = transitions(message.guide).variants
        fits = variants.fits(variants.shape(pasted.segment(first)))
        for offer in inserting.places(document, node):
            fit = fits.get(offer.entry.first)
            if fit and fit.matches_keys:
                return offer.index
    if message and message.extent.has_trailer:
        return min(node.stop, message.extent.stop - 1)
    return node.stop


def _insert_with_own_references(document: Document, index: int, texts: list[str]) -> None:
    used = {message.reference for message in document.analysis.messages}
    inserting.insert_texts(document, index, texts)
    if document.keep_counters:
        _renew_transaction_numbers(document, range(index, index + len(texts)))
    for message in list(document.analysis.messages) if document.keep_counters else ():
        is_new = index <= message.start < index + len(texts) and message.extent.has_header
        if is_new and message.reference in used:
            reference, extent = inserting.unused_reference(document), message.extent
            if extent.has_trailer:
                document.set_value(extent.stop - 1, 2, None, reference)
            document.set_value(extent.start, 1, None, reference)


def _renew_transaction_numbers(document: Document, added: range) -> None:
    """A copy of a transaction must not have the number of another in its message."""
    source, message = document.source, document.analysis.message_at(added.start)
    copies = [index for index in added if source.tag(index) == "IDE"]
    if not (copies and message and message.start < added.start):
        return
    others = (message.start + index for index in message.indices_of("IDE"))
    used = {source.segment(index).value(2) for index in others if index not in added} - {""}
    segments = {index: source.segment(index) for index in copies}
    document.set_segments(
        {i: s.with_value(2, 1, new_reference()) for i, s in segments.items() if s.value(2) in used}
    )


def _texts(source: Source, indices: range | list[int], notation: Notation) -> list[str]:
    """The segments in `notation`, spelled as they were if that is theirs."""
    texts = []
    for index in filter(source.is_segment, indices):
        spelled = source.notation(index)
        if (spelled.separators, spelled.release) == (notation.separators, notation.release):
            texts.append(unwrapped(source.cut(index).body) + spelled.terminator)
        else:
            texts.append(written(source.segment(index), notation))
    return texts
