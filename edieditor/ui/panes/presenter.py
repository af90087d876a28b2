"""One document as its views share it: one selection, one history, one background check."""

from dataclasses import dataclass, replace
from time import perf_counter

from PySide6.QtCore import QObject, QTimer, Signal

from edieditor import error_log
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import SMALL, Message
from edieditor.document.document import Document
from edieditor.document.editing.searching import Hits
from edieditor.document.views import tree
from edieditor.document.views.tree import Node, NodeKind
from edieditor.syntax.source import Change
from edieditor.ui.background.stepper import Stepper

Place = tuple[int, int]

_REPORT_SECONDS = 0.25
_TYPING_PAUSE_MILLISECONDS = 300
"""A long check waits so long after an edit. Starting it over would add 25 ms to each key."""


@dataclass(frozen=True)
class Selection:
    """Where the user is. All views follow it."""

    node: Node
    index: int
    """The piece of the node that the user is at."""
    place: Place | None = None

    @property
    def finding_index(self) -> int:
        """The piece that has its findings. For a missing segment, that is the one before."""
        return self.node.start - 1 if self.node.kind is NodeKind.GHOST else self.index


class Presenter(QObject):
    changed = Signal(list)
    """The text or the findings have changed. Carries the changes to the text."""
    selected = Signal(object)
    """Carries the view that made the selection, which then need not follow it."""
    answered = Signal()
    """The user has answered a question on an open rule, or taken an answer back."""
    searched = Signal()
    """The `hits` have changed."""
    asked_why = Signal()
    """The user wants to see the use case's rule for the selection."""
    asked_history = Signal(str)
    """The user wants to see the page of this location."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.is_paused = False
        self.hits = Hits()
        self.edits = 0
        """Goes up with each change to the text."""
        self._revision = self._current_revision()
        self._unfolded_revision, self._next_report = self.analysis.unfolded_revision, 0.0
        self._first_check_began: float | None = perf_counter()
        self._checker = Stepper(self, self._after_slice)
        self._later = QTimer(self, singleShot=True)
        self._later.timeout.connect(self._check_on)
        self.selection = Selection(tree.root(self.analysis), 0)
        document.defers_checks = True
        document.listeners.append(self._on_change)
        document.check_some()
        self.resume()

    def close(self) -> None:
        self.is_paused = True
        self._checker.stop()
        self.document.listeners.remove(self._on_change)

    @property
    def analysis(self) -> Analysis:
        return self.document.analysis

    def _current_revision(self) -> tuple[object, ...]:
        return self.analysis, self.analysis.revision

    @property
    def revision(self) -> tuple[object, ...]:
        """While this stays the same, the tree keeps its shape."""
        return self._revision

    # The background check

    def resume(self) -> None:
        self.is_paused = False
        self._check_on()
        self._refresh([])

    def pause(self) -> None:
        self.is_paused = True
        self._checker.stop()
        self._refresh([])

    def progress(self) -> float:
        messages = self.analysis.messages
        return sum(m.progress * len(m) for m in messages) / max(sum(map(len, messages)), 1)

    def _after_slice(self) -> None:
        is_due = perf_counter() > self._next_report or not self._checker.is_running
        # A view must not keep nodes of a shape that is gone.
        if is_due or self._unfolded_revision != self.analysis.unfolded_revision:
            self._refresh([])

    # Following edits

    def _check_on(self) -> None:
        if self.analysis.is_pending and not self.is_paused:
            self._checker.start(self.analysis.steps())

    def _on_change(self, changes: list[Change]) -> None:
        if changes:
            self.edits += 1
        self._checker.stop()
        if sum(len(message) for message in self.analysis.messages if message.job) <= SMALL:
            # Most checks end within one slice, and then the header need not say "checking".
            self._check_on()
            self._checker.run_slice()
        else:
            self._later.start(_TYPING_PAUSE_MILLISECONDS if changes else 0)
        self._refresh(changes)

    def _refresh(self, changes: list[Change]) -> None:
        began, before = perf_counter(), self._revision
        self._revision = self._current_revision()
        if before != self._revision:
            self.selection = self._followed(changes)
        if self._first_check_began and not self.analysis.is_pending:
            error_log.note(
                "shown and checked",
                segments=self.document.source.segment_count,
                messages=len(self.analysis.messages),
                milliseconds=int((perf_counter() - self._first_check_began) * 1000),
            )
            self._first_check_began = None
        self.changed.emit(changes)
        self._unfolded_revision = self.analysis.unfolded_revision
        # The views take longer to follow the more messages there are, and so follow less often.
        now = perf_counter()
        self._next_report = now + max(_REPORT_SECONDS, 20 * (now - began))

    def _followed(self, changes: list[Change]) -> Selection:
        node, start, index = self.selection.node, self.selection.node.start, self.selection.index
        for change in changes:
            start, index = change.moved(start), change.moved(index)
        found = self.node_at(start, node)
        is_inside = found.start <= index < found.stop
        return Selection(found, index if is_inside else found.start, self.selection.place)

    # The selection

    def node_at(self, index: int, like: Node | None = None) -> Node:
        """The segment at `index`, or the node around it that is of the same sort as `like`."""
        analysis = self.analysis
        index = max(min(index, len(analysis.source) - 1), 0)
        if not len(analysis.source):
            return tree.root(analysis)
        if like and like.has_children:
            for node in tree.path_to(analysis, index):
                if (node.kind, node.depth) == (like.kind, like.depth):
                    return node
        return tree.segment_node(analysis, index)

    def select(self, node: Node, place: Place | None = None, origin: object = None) -> None:
        if node != self.selection.node:
            self.document.history.seal()
        index = min(node.start, max(len(self.document.source) - 1, 0))
        self._choose(Selection(node, index, place), origin)

    def _choose(self, selection: Selection, origin: object) -> None:
        self.selection = selection
        self.selected.emit(origin)

    def select_piece(self, index: int, place: Place | None = None, origin: object = None) -> None:
        node = self.node_at(index)
        if origin is not None and node == self.selection.node:
            self.point_at(index, place, origin)
        else:
            self._choose(Selection(node, node.start, place), origin)

    def select_unit(self, index: int) -> None:
        """The outermost group or message that begins at `index`, or else its segment."""
        path = tree.path_to(self.analysis, index)
        units = [
            n for n in path if n.start == index and n.kind in (NodeKind.MESSAGE, NodeKind.GROUP)
        ]
        self.select(units[0] if units else self.node_at(index))

    def select_whole(self) -> None:
        """The only message, or else all of them."""
        analysis = self.analysis
        outer = tree.path_to(analysis, analysis.messages[0].start)[:1] if analysis.messages else []
        if len(analysis.messages) > 1:
            self.select(outer[0] if len(analysis.interchanges) == 1 else tree.root(analysis))
        else:
            self.select_unit(analysis.messages[0].start if outer else 0)

    def point_at(self, index: int, place: Place | None, origin: object) -> None:
        """Move within the selected node."""
        if (index, place) != (self.selection.index, self.selection.place):
            self._choose(replace(self.selection, index=index, place=place), origin)

    def select_finding(self, finding: Finding, origin: object = None) -> None:
        if finding.index is None:
            return
        if finding.missing and (ghost := self._ghost(finding)):
            self.select(ghost, None, origin)
            return
        element, component = finding.fault.element, finding.fault.component
        self.select(
            self.node_at(finding.index), (element, component or 1) if element else None, origin
        )

    def _ghost(self, finding: Finding) -> Node | None:
        assert finding.index is not None
        start = finding.index + 1
        parents = (n for at in (finding.index, start) for n in tree.path_to(self.analysis, at))
        inner = (child for parent in parents for child in tree.children(self.analysis, parent))
        wanted = (NodeKind.GHOST, start, finding.missing)
        return next((n for n in inner if (n.kind, n.start, n.entry) == wanted), None)

    def show_hits(self, hits: Hits) -> None:
        if hits or self.hits:
            self.hits = hits
            self.searched.emit()

    def answer(self, message: Message, truths: dict[str, bool | None]) -> None:
        for key, truth in truths.items():
            self.document.answer(message, key, truth)
        self.answered.emit()

    # History

    def undo(self) -> None:
        self._reveal(self.document.undo()[-1:])

    def redo(self) -> None:
        self._reveal(self.document.redo()[:1])

    def _reveal(self, changes: list[Change]) -> None:
        node = self.selection.node
        for change in changes:
            if change.new is self.document.source.pieces:
                continue  # The whole text was replaced, so there is no one place to show.
            is_in_view = (
                node.kind in (NodeKind.GROUP, NodeKind.SEGMENT)
                and node.start <= change.start < node.stop
            )
            if not is_in_view:
                self.select_piece(change.start)
