"""What the window's tables have in common."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QMimeData, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from edieditor.tables import writing
from edieditor.tables.writing import Cell
from edieditor.ui.widgets.indices import TOP, Index

Role = Qt.ItemDataRole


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


class TableView(QTableView):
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
            rows = sorted({row for part in parts for row in range(part.top(), part.bottom() + 1)})
            columns = sorted({c for part in parts for c in range(part.left(), part.right() + 1)})
            cells = [[model.cell(row, column) for column in columns] for row in rows]
            data = QMimeData()
            data.setText(writing.as_tabbed(cells))
            data.setHtml(writing.as_html(cells))
            QApplication.clipboard().setMimeData(data)


def table_view(model: TableModel, name: str, widths: tuple[int, ...] = ()) -> TableView:
    """`widths` are counted in characters. Rows have one height, so that a million cost nothing."""
    view = TableView()
    view.setModel(model)
    view.setAccessibleName(name)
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
    columns.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    for column, width in enumerate(widths):
        view.setColumnWidth(column, width * view.fontMetrics().horizontalAdvance("0") + 10)
    return view
