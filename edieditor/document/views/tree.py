"""The document as a tree. Nodes are made on demand and are valid until the next change."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple
from weakref import WeakKeyDictionary

from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import SMALL, Message
from edieditor.guides.model import Entry, GroupSpec
from edieditor.syntax.scanner import Foreign

_MANY = 300
"""More children than this are gathered in ranges, so that no view has to lay them all out."""

_EDGE = 100


class NodeKind(Enum):
    FILE = auto()
    INTERCHANGE = auto()
    MESSAGE = auto()
    GROUP = auto()
    SEGMENT = auto()
    GHOST = auto()
    """A required segment or group that is not there."""
    RANGE = auto()
    TEXT = auto()


class Node(NamedTuple):
    """Covers the pieces from `start` up to `stop`. A ghost is empty, at the place it belongs."""

    kind: NodeKind
    start: int
    stop: int
    depth: int = -1
    """Of a group; 0 for a message, less outside. A ghost or range has that of its parent."""
    entry: Entry | None = None
    ordinals: tuple[int, int] = (0, 0)
    """A message's number in the file, or a range's first and last repeat, counted from 1."""

    @property
    def has_children(self) -> bool:
        return self.kind not in (NodeKind.SEGMENT, NodeKind.GHOST, NodeKind.TEXT)

    @property
    def key(self) -> tuple[NodeKind, int, int]:
        return self.kind, self.start, self.depth


_known: WeakKeyDictionary[Analysis, tuple[object, dict[Node, list[Node]]]] = WeakKeyDictionary()


def root(analysis: Analysis) -> Node:
    return Node(NodeKind.FILE, 0, len(analysis.source), -2)


def segment_node(analysis: Analysis, index: int) -> Node:
    kind = NodeKind.TEXT if isinstance(analysis.source.pieces[index], Foreign) else NodeKind.SEGMENT
    return Node(kind, index, index + 1, entry=analysis.entry(index))


def children(analysis: Analysis, node: Node) -> list[Node]:
    if not node.has_children:
        return []
    if node.stop - node.start <= SMALL:
        return _children(analysis, node)
    # The selection and the view each ask for the same long group.
    revision, known = _known.get(analysis, (None, {}))
    if revision != analysis.revision:
        known = {}
        _known[analysis] = analysis.revision, known
    if node not in known:
        known[node] = _children(analysis, node)
    return list(known[node])


def _children(analysis: Analysis, node: Node) -> list[Node]:
    if node.depth >= 0:
        message = analysis.message_at(node.start)
        assert message is not None
        analysis.unfolded.add(message)
        return _in_message(analysis, message, node)
    return _in_file(analysis, node) if node.depth == -2 else _in_interchange(analysis, node)


def only_segment(analysis: Analysis, node: Node) -> Node | None:
    """The segment of a group that has nothing else. A view shows the two as one row."""
    is_single = node.kind is NodeKind.GROUP and node.stop - node.start == 1
    inner = children(analysis, node) if is_single else []
    return inner[0] if len(inner) == 1 and inner[0].kind is NodeKind.SEGMENT else None


def rows(analysis: Analysis, node: Node) -> list[Node]:
    return [only_segment(analysis, child) or child for child in children(analysis, node)]


def with_own_group(analysis: Analysis, node: Node) -> Node:
    """The group of which this is the only segment, or else the node itself."""
    groups = path_to(analysis, node.start)[-2:-1] if node.kind is NodeKind.SEGMENT else []
    return next((group for group in groups if only_segment(analysis, group) == node), node)


def path_to(analysis: Analysis, index: int) -> list[Node]:
    """The nodes from the top down to the piece at `index`, without the root."""
    path = [root(analysis)]
    while inner := [n for n in children(analysis, path[-1]) if n.start <= index < n.stop]:
        path.append(inner[0])
    return path[1:]


def severity_rank(analysis: Analysis, node: Node) -> int:
    """The rank of the worst finding in the node or below it; 0 if there is none."""
    return analysis.worst(node.start, node.stop, node.depth if node.has_children else None)


def _in_file(analysis: Analysis, node: Node) -> list[Node]:
    nodes, position = [], node.start
    for interchange in analysis.interchanges:
        if node.start <= interchange.start < node.stop:
            nodes += _loose(analysis, position, interchange.start)
            nodes.append(Node(NodeKind.INTERCHANGE, interchange.start, interchange.stop))
            position = interchange.stop
    nodes += _loose(analysis, position, node.stop)
    return _gathered(node, [n.start for n in nodes], nodes.__getitem__, lambda _at: True, [])


def _loose(analysis: Analysis, start: int, stop: int) -> list[Node]:
    pieces = analysis.source.pieces
    return [
        segment_node(analysis, index)
        for index in range(start, stop)
        if not (isinstance(piece := pieces[index], Foreign) and piece.is_blank)
    ]


def _in_interchange(analysis: Analysis, node: Node) -> list[Node]:
    nodes, position = [], node.start
    first = bisect_left(analysis.messages, node.start, key=lambda message: message.start)
    for number, message in enumerate(analysis.messages[first:], first + 1):
        if message.start >= node.stop:
            break
        nodes += _loose(analysis, position, message.start)
        position = message.extent.stop
        nodes.append(Node(NodeKind.MESSAGE, message.start, position, 0, None, (number, number)))
    nodes += _loose(analysis, position, node.stop)
    ghosts = [
        Node(NodeKind.GHOST, located.index + 1, located.index + 1, -1, located.missing)
        for located in analysis.located_between(node.start - 1, node.stop)
        if located.missing
        and located.missing.tag in (("UNB", "UNH") if located.index < node.start else _OUTER)
        and (located.missing.tag != "UNB" or located.index <= node.start)
    ]
    starts = [n.start for n in nodes]
    return _gathered(node, starts, nodes.__getitem__, lambda at: nodes[at].depth == 0, ghosts)


_OUTER = ("UNB", "UNG", "UNH", "UNE", "UNZ")


def _in_message(analysis: Analysis, message: Message, node: Node) -> list[Node]:
    offset, depth, placement = message.start, node.depth, message.placement
    start, stop = node.start - offset, node.stop - offset
    starts = [offset + index for index in placement.children(start, stop, depth)]

    def entry(at: int) -> Entry | None:
        spec = placement.anchored(starts[at] - offset)
        return spec.path[depth] if spec else None

    def child(at: int) -> Node:
        found = entry(at)
        if not isinstance(found, GroupSpec):
            return segment_node(analysis, starts[at])
        end = starts[at + 1] if at + 1 < len(starts) else node.stop
        return Node(NodeKind.GROUP, starts[at], end, depth + 1, found)

    def repeats(at: int) -> bool:
        found = entry(at)
        return found.max >= _EDGE - 1 if found else placement.guide is None or not message.is_placed

    ghosts = [
        Node(NodeKind.GHOST, offset + b.index + 1, offset + b.index + 1, depth, b.entry)
        for b in message.breaches.between(start - 1 if node.kind is NodeKind.GROUP else start, stop)
        if b.is_missing and b.depth == depth and b.owner[0] <= start < b.owner[1]
    ]
    if node.kind is NodeKind.MESSAGE:
        ghosts += [
            Node(NodeKind.GHOST, node.stop, node.stop, 0, located.missing)
            for located in analysis.located_between(node.stop - 1, node.stop)
            if located.missing and located.missing.tag == "UNT"
        ]
    return _gathered(node, starts, child, repeats, ghosts, message.is_placed)


def _gathered(
    parent: Node,
    starts: Sequence[int],
    child: Callable[[int], Node],
    repeats: Callable[[int], bool],
    ghosts: list[Node],
    is_placed: bool = True,
) -> list[Node]:
    """The children with the ghosts between them; a long run of repeats as ranges."""
    count = len(starts)
    if count <= _MANY or parent.kind is NodeKind.RANGE:
        nodes = [child(at) for at in range(count)]
    else:
        head = next((at for at in range(_EDGE) if repeats(at)), _EDGE)
        tail = next((at for at in range(_EDGE) if repeats(count - 1 - at)), _EDGE)
        size = 100 if count <= 10_000 else 250 if count <= 50_000 else 500
        size = size if is_placed else max(size, count // 400_000 * 1000)  # Only until it is placed.
        nodes = [child(at) for at in range(head)]
        for first in range(head, count - tail, size):
            last = min(first + size, count - tail) - 1
            start, stop = starts[first], starts[last + 1] if last + 1 < count else child(last).stop
            ordinals = (first - head + 1, last - head + 1)
            entry = child(first).entry if is_placed else None
            nodes.append(Node(NodeKind.RANGE, start, stop, parent.depth, entry, ordinals))
        covered = range(starts[head] + 1, nodes[-1].stop + 1)
        ghosts = [ghost for ghost in ghosts if ghost.start not in covered]
        nodes += [child(at) for at in range(count - tail, count)]
    return sorted(ghosts + nodes, key=lambda node: node.start) if ghosts else nodes
