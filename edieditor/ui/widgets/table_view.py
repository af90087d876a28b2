"""What the window's tables have in common."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QEvent, QMimeData, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from edieditor.tables import writing
from edieditor.tables.writing import Cell
from edieditor.ui.widgets.controls import digits_wide, named
from edieditor.ui.widgets.indices import TOP, Index

Role = Qt.ItemDataRole
Row = TypeVar("Row")

FLUSH_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
FLUSH_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QObject, titles: list[str]) -> None:
        super().__init__(parent)
        self.titles = titles

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def cell(self, row: int, column: int) -> Cell:
        """For copying and exporting."""
        return str(self.index(row, column).data() or "")

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_title = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.titles[section] if is_title else None


class RowsModel(TableModel, Generic[Row]):
    """It has one object for each row. A subclass says in `data_of` what its cells show."""

    shown: Sequence[Row] = ()

    def show(self, rows: Sequence[Row]) -> None:
        self.beginResetModel()
        self.shown = rows
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        return self.data_of(self.shown[index.row()], index.column(), role)

    def data_of(self, row: Row, column: int, role: int) -> Any:
        raise NotImplementedError

    def cell(self, row: int, column: int) -> Cell:
        return str(self.data_of(self.shown[row], column, Role.DisplayRole) or "")

    def sheet(self) -> list[list[Cell]]:
        """The titles and all cells, for an export."""
        columns = range(len(self.titles))
        rows = ([self.cell(row, column) for column in columns] for row in range(len(self.shown)))
        return [list(self.titles), *rows]


class SiftedModel(RowsModel[Row]):
    """New rows are sorted and searched as the user has last asked."""

    def __init__(self, parent: QObject, titles: list[str]) -> None:
        super().__init__(parent, titles)
        self.rows: Sequence[Row] = ()
        self._sorted: Sequence[Row] = ()
        self._order = -1, Qt.SortOrder.AscendingOrder
        self._typed = ""

    def rank(self, row: Row, column: int) -> Any:
        """What the row is sorted by."""
        raise NotImplementedError

    def searched_text(self, row: Row) -> str:
        """In small letters."""
        raise NotImplementedError

    def use(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.sort(*self._order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order, rows = (column, order), self.rows
        if 0 <= column < len(self.titles):
            is_descending = order == Qt.SortOrder.DescendingOrder
            rows = sorted(rows, key=lambda row: self.rank(row, column), reverse=is_descending)
        self._sorted = rows
        self.search(self._typed)

    def search(self, text: str) -> None:
        self._typed, rows = text, self._sorted
        for word in text.casefold().split():
            rows = [row for row in rows if word in self.searched_text(row)]
        self.show(rows)


class TableView(QTableView):
    def allow_sorting(self, descending_by: int | None = None) -> None:
        """Without a column to begin with, the rows keep their order until a title is clicked."""
        if descending_by is None:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        else:
            self.horizontalHeader().setSortIndicator(descending_by, Qt.SortOrder.DescendingOrder)
        self.setSortingEnabled(True)

    def selected_rows(self) -> list[int]:
        parts = self.selectionModel().selection().toList()
        return sorted({row for part in parts for row in range(part.top(), part.bottom() + 1)})

    def event(self, event: QEvent) -> bool:
        is_key = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)
        if is_key and event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.copy()
            return True
        return super().event(event)

    def copy(self) -> None:
        """The selection, so that Excel pastes it as cells."""
        model, parts = self.model(), list(self.selectionModel().selection().toList())
        if isinstance(model, TableModel) and parts:
            columns = sorted({c for part in parts for c in range(part.left(), part.right() + 1)})
            rows = self.selected_rows()
            cells = [[model.cell(row, column) for column in columns] for row in rows]
            data = QMimeData()
            data.setText(writing.as_tabbed(cells))
            data.setHtml(writing.as_html(cells))
            QApplication.clipboard().setMimeData(data)


def table_view(model: TableModel, name: str, widths: tuple[int, ...] = ()) -> TableView:
    """`widths` are counted in characters. Rows have one height, so that a million cost nothing."""
    view = named(TableView(), name)
    view.setModel(model)
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
    view.setAlternatingRowColors(True)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    rows, columns = view.verticalHeader(), view.horizontalHeader()
    rows.hide()
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    rows.setDefaultSectionSize(view.fontMetrics().lineSpacing() + 7)
    columns.setStretchLastSection(True)
    columns.setHighlightSections(False)
    columns.setDefaultAlignment(FLUSH_LEFT)
    for column, width in enumerate(widths):
        view.setColumnWidth(column, digits_wide(view, width) + 10)
    return view
