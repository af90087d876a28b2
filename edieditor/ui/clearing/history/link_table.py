"""A table whose rows are worded when they are shown, and whose cells can lead to a message."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale, QModelIndex, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QWidget

from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import Label, tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, vbox
from edieditor.ui.widgets.table_view import FLUSH_RIGHT, Role, RowsModel, table_view

_KEPT_ROWS = 200
_PADDING = "\N{EM SPACE}"
"""Keeps a figure off the text in the next column."""


class LinkCell(NamedTuple):
    text: str
    link: object = None
    """What a click on it chooses."""
    icon: str = ""
    tone: str = ""
    hint: str = ""


class TableColumn(NamedTuple):
    title: str
    width: int
    """In characters."""
    is_figure: bool = False


Cells = list[LinkCell | str]
Wording = Callable[[Any], Cells]


class _FigureDelegate(QStyledItemDelegate):
    def displayText(self, value: Any, locale: QLocale | QLocale.Language) -> str:
        return f"{value}{_PADDING}"


class _LinkModel(RowsModel[int]):
    """Its rows are positions in `items`."""

    def __init__(self, parent: QWidget, columns: Sequence[TableColumn]) -> None:
        super().__init__(parent, [c.title + _PADDING if c.is_figure else c.title for c in columns])
        self._columns = columns
        self.use((), lambda _item: [])

    def use(self, items: Sequence[Any], wording: Wording) -> None:
        @lru_cache(maxsize=_KEPT_ROWS)
        def entries(row: int) -> list[LinkCell]:
            cells = wording(items[row])
            return [LinkCell(cell) if isinstance(cell, str) else cell for cell in cells]

        self.items, self.entries = items, entries
        self.show(range(len(items)))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_column = orientation == Qt.Orientation.Horizontal and section < len(self._columns)
        if role == Role.TextAlignmentRole and is_column and self._columns[section].is_figure:
            return FLUSH_RIGHT
        return super().headerData(section, orientation, role)

    def data_of(self, row: int, column: int, role: int) -> Any:
        entry = self.entries(row)[column]
        match role:
            case Role.DisplayRole:
                return entry.text
            case Role.ToolTipRole:
                return tooltip(entry.text, entry.hint)
            case Role.DecorationRole if entry.icon:
                return theme.icon(entry.icon)
            case Role.ForegroundRole if entry.link is not None:
                return QApplication.palette().color(QPalette.ColorRole.Link)
            case Role.ForegroundRole if entry.tone:
                return theme.colour(entry.tone)
            case Role.TextAlignmentRole if self._columns[column].is_figure:
                return FLUSH_RIGHT
        return None


class LinkTable(QWidget):
    link_chosen = Signal(object)
    item_selected = Signal(object)

    def __init__(self, name: str, columns: Sequence[TableColumn], if_empty: str) -> None:
        super().__init__()
        self.model = _LinkModel(self, columns)
        self.view = table_view(self.model, name, tuple(column.width for column in columns))
        for at in (at for at, column in enumerate(columns) if column.is_figure):
            self.view.setItemDelegateForColumn(at, _FigureDelegate(self))
        self.empty = Label(if_empty, tone="muted", wrap=True)
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(vbox(self.view, self.empty, margins=NO_MARGINS))
        self.setFocusProxy(self.view)
        self.view.setMouseTracking(True)
        self.view.entered.connect(self._point_at)
        self.view.viewportEntered.connect(lambda: self.view.viewport().unsetCursor())
        self.view.clicked.connect(self._follow)
        self.view.activated.connect(self._follow_row)
        self.view.selectionModel().currentRowChanged.connect(self._select)
        self.show_items((), lambda _item: [])

    def show_items(self, items: Sequence[Any], wording: Wording) -> None:
        self.model.use(items, wording)
        self.view.setHidden(not items)
        self.empty.setHidden(bool(items))

    def _link_at(self, index: QModelIndex) -> object:
        return self.model.entries(index.row())[index.column()].link

    def _point_at(self, index: QModelIndex) -> None:
        is_link, shapes = self._link_at(index) is not None, Qt.CursorShape
        self.view.viewport().setCursor(shapes.PointingHandCursor if is_link else shapes.ArrowCursor)

    def _follow(self, index: QModelIndex) -> None:
        is_selecting = QApplication.keyboardModifiers() != Qt.KeyboardModifier.NoModifier
        if (link := self._link_at(index)) is not None and not is_selecting:
            self.link_chosen.emit(link)

    def _follow_row(self, index: QModelIndex) -> None:
        """Enter or a double click takes the cell's link, or else the row's first."""
        links = [self._link_at(index), *(entry.link for entry in self.model.entries(index.row()))]
        if (link := next((link for link in links if link is not None), None)) is not None:
            self.link_chosen.emit(link)

    def _select(self, index: QModelIndex) -> None:
        if index.isValid():
            self.item_selected.emit(self.model.items[index.row()])
