"""The structure tree as a Qt model. A node's children are made when Qt first asks for them."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont

from edieditor.document.checking.findings import SEVERITY_OF_RANK
from edieditor.document.views import form, node_labels, tree
from edieditor.document.views.tree import Node, NodeKind
from edieditor.document.views.wording import severity_name
from edieditor.i18n import _
from edieditor.meaning import listing
from edieditor.syntax.source import Change
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip

Role = Qt.ItemDataRole

STRUCTURE, LEVEL, CONTENT = range(3)
_MOST_ROWS = 2000
"""The texts of so many rows are kept, since Qt asks for each many times."""
_BACKGROUND = Role.BackgroundRole.value


class Item:
    __slots__ = ("children", "node", "parent", "row")

    def __init__(self, node: Node, parent: "Item | None", row: int) -> None:
        self.node, self.parent, self.row = node, parent, row
        self.children: list[Item] | None = None


class TreeModel(QAbstractItemModel):
    def __init__(self, presenter: Presenter, parent: QObject) -> None:
        super().__init__(parent)
        self._presenter = presenter
        self._revision = presenter.revision
        self._root = Item(tree.root(presenter.analysis), None, 0)
        self._rows: dict[Item, tuple[str, str, str, str]] = {}
        self._texts: dict[Node, tuple[str, str, str]] = {}
        """The three columns. They outlast an edit elsewhere, which a row's severity does not."""

    def refresh(self, visible: list[Item], changes: list[Change]) -> bool:
        """Follow the document. Returns whether the model was reset."""
        before, root = self._rows, tree.root(self._presenter.analysis)
        is_same_shape = self._revision == self._presenter.revision or (
            root == self._root.node and self._is_current(self._root)
        )
        self._rows, self._texts = {}, self._texts_that_stay(changes)
        self._revision = self._presenter.revision
        if is_same_shape:
            # Only changed rows are announced, since painting is the slowest part of a key.
            for item in visible:
                if before.get(item) != self._row(item):
                    index = self.index_of(item)
                    for column in range(CONTENT + 1):
                        cell = index.siblingAtColumn(column)
                        self.dataChanged.emit(cell, cell)
            return False
        self.beginResetModel()
        # Qt may look at the old indices until the reset has ended.
        old, self._root = self._root, Item(root, None, 0)
        self.endResetModel()
        del old
        return True

    def _texts_that_stay(self, changes: list[Change]) -> dict[Node, tuple[str, str, str]]:
        """While no piece comes or goes, only the nodes with an edited piece get other texts."""
        is_placed_anew = not changes and self._revision != self._presenter.revision
        if is_placed_anew or any(change.growth or change.reframed for change in changes):
            return {}
        return {
            node: texts
            for node, texts in self._texts.items()
            if not any(c.start < node.stop and node.start < c.start + len(c.new) for c in changes)
        }

    def _is_current(self, item: Item) -> bool:
        if item.children is None:
            return True
        now = tree.rows(self._presenter.analysis, item.node)
        return now == [c.node for c in item.children] and all(map(self._is_current, item.children))

    def item(self, index: Index) -> Item:
        return index.internalPointer() if index.isValid() else self._root

    def index_of(self, item: Item) -> QModelIndex:
        return self.createIndex(item.row, 0, item) if item.parent else TOP

    def children_of(self, item: Item) -> list[Item]:
        if item.children is None:
            nodes = tree.rows(self._presenter.analysis, item.node)
            item.children = [Item(node, item, row) for row, node in enumerate(nodes)]
        return item.children

    def find(self, node: Node) -> QModelIndex:
        node = tree.only_segment(self._presenter.analysis, node) or node
        return next((self.index_of(item) for item in self._search(self._root, node)), TOP)

    def _search(self, parent: Item, node: Node) -> Iterator[Item]:
        for item in self.children_of(parent):
            if item.node == node:
                yield item
            elif (
                item.node.has_children
                and item.node.start <= node.start <= node.stop <= item.node.stop
            ):
                yield from self._search(item, node)

    def index(self, row: int, column: int, parent: Index = TOP) -> QModelIndex:
        items = self.children_of(self.item(parent))
        if 0 <= row < len(items) and 0 <= column <= CONTENT and parent.column() <= 0:
            return self.createIndex(row, column, items[row])
        return TOP

    def parent(self, index: Index = TOP) -> QModelIndex:  # type: ignore[override]
        parent = self.item(index).parent
        return self.index_of(parent) if parent else TOP

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.children_of(self.item(parent))) if parent.column() <= 0 else 0

    def hasChildren(self, parent: Index = TOP) -> bool:
        if not parent.isValid():
            return bool(self.rowCount(parent))
        return parent.column() == 0 and self.item(parent).node.has_children

    def columnCount(self, parent: Index = TOP) -> int:
        return 3

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return (_("Structure"), _("Level"), _("Content"))[section]
        return None

    def _severity(self, node: Node) -> str:
        if node.kind is NodeKind.GHOST:
            return ""
        return SEVERITY_OF_RANK.get(tree.severity_rank(self._presenter.analysis, node), "")

    def _row(self, item: Item) -> tuple[str, str, str, str]:
        """The three columns, and the severity."""
        if item not in self._rows:
            if len(self._rows) > _MOST_ROWS:
                self._rows.clear()
            self._rows[item] = (*self._texts_of(item.node), self._severity(item.node))
        return self._rows[item]

    def _texts_of(self, node: Node) -> tuple[str, str, str]:
        if node not in self._texts:
            if len(self._texts) > _MOST_ROWS:
                self._texts.clear()
            analysis = self._presenter.analysis
            level = node_labels.level(analysis, node)
            title = node_labels.title(analysis, node)
            self._texts[node] = title, "" if level is None else str(level), self._content(node)
        return self._texts[node]

    def _content(self, node: Node) -> str:
        analysis = self._presenter.analysis
        text = listing.of_node(analysis, node) or node_labels.content(analysis, node)
        invented = self._presenter.document.invented
        is_made_up = node.kind is NodeKind.SEGMENT and invented.within(range(node.start, node.stop))
        return f"✎ {text}" if is_made_up else text

    def announce_hits(self, visible: list[Item]) -> None:
        for item in visible:
            index = self.index_of(item)
            self.dataChanged.emit(index, index.siblingAtColumn(CONTENT))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == _BACKGROUND and self._presenter.hits and index.isValid():
            node = self.item(index).node
            is_hit = node.depth >= 0 or not node.has_children or node.kind is NodeKind.RANGE
            strength = 40 if node.has_children else 110
            has_hit = is_hit and self._presenter.hits.any_within(node.start, node.stop)
            return theme.colour("hit", strength) if has_hit else None
        if role == Role.ToolTipRole and index.isValid():
            item = self.item(index)
            name, _level, content, _severity = self._row(item)
            return tooltip(name, content, *self._origins_of_names(item.node))
        answer = _ANSWERS.get(role)
        if answer is None or not index.isValid():
            return None
        item = self.item(index)
        return answer(self._row(item), item.node, index.column())

    def _origins_of_names(self, node: Node) -> list[str]:
        """Says whose words the meanings of a segment's codes are, unless they are BDEW's."""
        analysis = self._presenter.analysis
        if node.kind is not NodeKind.SEGMENT or not analysis.source.is_segment(node.start):
            return []
        subject = analysis.subject(node.start)
        return list(dict.fromkeys(form.origin_of_name(subject, f) for f in subject.spec.fields))


RowTexts = tuple[str, str, str, str]


def _icon(row: RowTexts, node: Node, column: int) -> Any:
    name = "add" if node.kind is NodeKind.GHOST else row[3]
    # Every row has room for an icon, so that a finding does not look like a deeper level.
    return theme.icon(name or "blank") if column == STRUCTURE else None


def _colour(row: RowTexts, node: Node, column: int) -> Any:
    if node.kind is NodeKind.GHOST:
        return theme.colour("error")
    if column == CONTENT and node.kind is NodeKind.SEGMENT and row[3] in ("error", "warning"):
        return theme.colour(row[3])
    is_muted = column == LEVEL or (column == CONTENT and node.kind is NodeKind.GROUP)
    return theme.colour("muted") if is_muted else None


def _font(_row: RowTexts, node: Node, column: int) -> Any:
    is_heading = column == STRUCTURE and node.kind in (NodeKind.MESSAGE, NodeKind.INTERCHANGE)
    if not (is_heading or node.kind is NodeKind.GHOST):
        return None
    font = QFont()
    font.setItalic(node.kind is NodeKind.GHOST)
    font.setBold(node.kind is not NodeKind.GHOST)
    return font


def _spoken(row: RowTexts, _node: Node, column: int) -> str:
    return f"{severity_name(row[3])}: {row[column]}" if row[3] and not column else row[column]


_ANSWERS: dict[int, Any] = {
    Role.DisplayRole.value: lambda row, _node, column: row[column],
    Role.DecorationRole.value: _icon,
    Role.ForegroundRole.value: _colour,
    Role.FontRole.value: _font,
    Role.AccessibleTextRole.value: _spoken,
    Role.TextAlignmentRole.value: (
        lambda _row, _node, column: Qt.AlignmentFlag.AlignCenter if column == LEVEL else None
    ),
}
