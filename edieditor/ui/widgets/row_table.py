"""A searchable table of texts that do not change."""

from typing import Any

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, TableModel, table_view


class _RowModel(TableModel):
    shown: tuple[tuple[int, list[str]], ...] = ()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        text = self.shown[index.row()][1][index.column()]
        return text.replace("\n", " · ") if role == Role.DisplayRole else tooltip(text)


class RowTable(QWidget):
    row_chosen = Signal(int)
    """Carries its position in `rows`."""

    def __init__(self, name: str, titles: list[str], widths: tuple[int, ...]) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._words: list[str] = []
        self.model = _RowModel(self, titles)
        self.view = table_view(self.model, name, widths)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.view)
        self.view.selectionModel().currentRowChanged.connect(self._on_current)

    def show_rows(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.model.beginResetModel()
        self.model.shown = tuple(
            (at, row)
            for at, row in enumerate(rows)
            if all(word in " ".join(row).casefold() for word in self._words)
        )
        self.model.endResetModel()

    def search(self, text: str) -> None:
        self._words = text.casefold().split()
        self.show_rows(self.rows)

    def _on_current(self, index: QModelIndex) -> None:
        if index.isValid():
            self.row_chosen.emit(self.model.shown[index.row()][0])
