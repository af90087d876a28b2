"""The structure tree."""

from PySide6.QtCore import QModelIndex, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTreeView

from edieditor.document.views.tree import Node, NodeKind
from edieditor.i18n import _
from edieditor.syntax.source import Change
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.tree_model import CONTENT, LEVEL, STRUCTURE, Item, TreeModel
from edieditor.ui.widgets.indices import TOP, Index

_NAME_SHARE = 0.56
_ALL_OPEN = 400
"""A file of up to this many segments is shown fully unfolded."""
_MOST_UNFOLDED = 2000
"""The rows that unfolding opens in a long file. Qt lays out every one of them at once."""


class TreePane(QTreeView):
    ghost_chosen = Signal(object)
    entered_row = Signal()

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self.nodes = TreeModel(presenter, self)
        self._toggled: dict[tuple[NodeKind, int, int], bool] = {}
        self._is_following = self._is_fitting = False
        self._fit_later = QTimer(self, singleShot=True)
        self._fit_later.timeout.connect(self._fit_columns)
        self._share: float | None = None
        """The first column's share of the width, once the user has set it."""
        self.setModel(self.nodes)
        self.setAccessibleName(_("Structure"))
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setAlternatingRowColors(True)
        self.setIndentation(12)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(LEVEL, QHeaderView.ResizeMode.Fixed)
        self.header().resizeSection(LEVEL, self.fontMetrics().horizontalAdvance(_("Level")) + 14)
        self.header().sectionResized.connect(self._remember_share)
        self.expanded.connect(lambda index: self._on_toggled(index, True))
        self.collapsed.connect(lambda index: self._on_toggled(index, False))
        self.clicked.connect(self._choose_ghost)
        presenter.changed.connect(self._refresh)
        presenter.selected.connect(self._follow)
        presenter.searched.connect(lambda: self.nodes.announce_hits(self._visible()))
        for signal in (self.expanded, self.collapsed, self.verticalScrollBar().valueChanged):
            signal.connect(lambda: self._fit_later.start(150))
        self._unfold(self.nodes.item(TOP))

    def span(self) -> Node:
        """The selected node; or, if several rows are selected, a range that covers them."""
        nodes = [self.nodes.item(index).node for index in self.selectionModel().selectedRows()]
        if len(nodes) < 2:
            return self._presenter.selection.node
        return Node(NodeKind.RANGE, min(n.start for n in nodes), max(n.stop for n in nodes))

    def fold_all(self, *, is_open: bool) -> None:
        """In a long file, unfolding opens only the first rows inside the selected node."""
        is_small = len(self._presenter.document.source) <= 10 * _ALL_OPEN
        pending = [self.nodes.item(TOP if is_small or not is_open else self.currentIndex())]
        rows = 0
        for _count in range(3 * _ALL_OPEN if is_open else 1_000_000):
            if not pending or (is_open and not is_small and rows > _MOST_UNFOLDED):
                break
            item = pending.pop(0)
            is_outer = item.node.depth < 0 or item.node.kind is NodeKind.MESSAGE
            # Folding shows each message's top level, but must not open a long file's hundreds.
            if is_open or is_small or not is_outer:
                self._toggled[item.node.key] = is_open or is_outer
            inner = self.nodes.children_of(item) if is_open else item.children or []
            rows += len(inner)
            pending += [child for child in inner if child.node.has_children]
        self._lay_out_again()

    def _lay_out_again(self) -> None:
        self._is_following = True
        self.collapseAll()
        self._is_following = False
        self._unfold(self.nodes.item(TOP))

    def _is_open(self, item: Item) -> bool:
        node, parent = item.node, item.parent
        if node.key in self._toggled:
            return self._toggled[node.key]
        if len(self._presenter.document.source) <= _ALL_OPEN:
            return True
        assert parent is not None and parent.children is not None
        if node.kind is NodeKind.GROUP:
            return parent.node.kind is not NodeKind.RANGE and len(parent.children) <= 40
        if NodeKind.RANGE in (node.kind, parent.node.kind):
            return False
        return item is next(c for c in parent.children if c.node.kind is node.kind)

    def _unfold(self, parent: Item) -> None:
        was_following, self._is_following = self._is_following, True
        # With a layout pending, Qt notes each expansion instead of laying out after each.
        self.scheduleDelayedItemsLayout()
        for item in self.nodes.children_of(parent):
            if item.node.has_children and self._is_open(item):
                self.expand(self.nodes.index_of(item))
                self._unfold(item)
        self._is_following = was_following

    def _on_toggled(self, index: QModelIndex, is_open: bool) -> None:
        if not self._is_following:
            item = self.nodes.item(index)
            self._toggled[item.node.key] = is_open
            if is_open:
                self._unfold(item)

    def _refresh(self, changes: list[Change]) -> None:
        for change in (change for change in changes if change.growth):
            self._toggled = {(k, change.moved(s), d): v for (k, s, d), v in self._toggled.items()}
        scrolled = self.verticalScrollBar().value()
        self._is_following = True
        is_reset = self.nodes.refresh(self._visible(), changes)
        self._is_following = False
        if is_reset:
            self._unfold(self.nodes.item(TOP))
            self.executeDelayedItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
            self._show_selection(scroll=bool(changes))

    def _visible(self) -> list[Item]:
        index, items = self.indexAt(QPoint(0, 0)), list[Item]()
        most = self.viewport().height() // self.fontMetrics().height() + 2
        while index.isValid() and len(items) < most:
            items.append(self.nodes.item(index))
            index = self.indexBelow(index)
        return items

    def _follow(self, origin: object) -> None:
        if origin is not self:
            self._show_selection(scroll=True)

    def _show_selection(self, *, scroll: bool) -> None:
        index = self.nodes.find(self._presenter.selection.node)
        if not index.isValid() or index == self.currentIndex().siblingAtColumn(0):
            return
        parent = index.parent()
        while parent.isValid() and scroll:
            if not self.isExpanded(parent):
                self.expand(parent)
            parent = parent.parent()
        self._is_following = True
        self.setAutoScroll(False)
        flags = self.selectionModel().SelectionFlag
        self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)
        self.setAutoScroll(True)
        self._is_following = False
        if scroll and not self.viewport().rect().contains(self.visualRect(index)):
            self.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and not self._is_following:
            self._presenter.select(self.nodes.item(current).node, origin=self)

    def _choose_ghost(self, index: QModelIndex) -> bool:
        node = self.nodes.item(index).node
        if node.kind is NodeKind.GHOST:
            self.ghost_chosen.emit(node)
        return node.kind is NodeKind.GHOST

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not self._choose_ghost(self.currentIndex()):
            self.entered_row.emit()

    def _remember_share(self, column: int, _old: int, width: int) -> None:
        if column == STRUCTURE and self.header().underMouse() and not self._is_fitting:
            self._share = width / max(self.viewport().width(), 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            # Not at once: an edit may resize the tree before its rows have followed that edit.
            self._fit_later.start(0)

    def _fit_columns(self) -> None:
        """The names get what they need, as long as the content has room too."""
        room, metrics = self.viewport().width() - self.columnWidth(LEVEL), self.fontMetrics()
        if self._share is not None:
            self.header().resizeSection(STRUCTURE, round(self.viewport().width() * self._share))
            return
        names, contents = [0], [0]
        for item in self._visible():
            index = self.nodes.index_of(item)
            names.append(self.visualRect(index).left() + self.sizeHintForIndex(index).width() + 4)
            if not item.node.has_children:
                contents.append(
                    metrics.horizontalAdvance(index.siblingAtColumn(CONTENT).data()) + 12
                )
        most = max(room - max(contents), round(room * _NAME_SHARE))
        self._is_fitting = True
        self.header().resizeSection(STRUCTURE, max(min(max(names), most), room // 3))
        self._is_fitting = False
