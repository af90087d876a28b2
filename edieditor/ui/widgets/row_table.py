"""A searchable table of texts that do not change."""

from typing import Any

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QWidget

from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, vbox
from edieditor.ui.widgets.table_view import Role, SiftedModel, table_view

_NumberedRow = tuple[int, list[str]]


class _TextModel(SiftedModel[_NumberedRow]):
    def searched_text(self, row: _NumberedRow) -> str:
        return " ".join(row[1]).casefold()

    def data_of(self, row: _NumberedRow, column: int, role: int) -> Any:
        text = row[1][column]
        if role == Role.DisplayRole:
            return text.replace("\n", " · ")
        return tooltip(text) if role == Role.ToolTipRole else None


class RowTable(QWidget):
    row_chosen = Signal(int)
    """Carries its position in `rows`."""

    def __init__(self, name: str, titles: list[str], widths: tuple[int, ...]) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.model = _TextModel(self, titles)
        self.view = table_view(self.model, name, widths)
        self.setLayout(vbox(self.view, margins=NO_MARGINS))
        self.view.selectionModel().currentRowChanged.connect(self._on_current)

    def show_rows(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.model.use(list(enumerate(rows)))

    def _on_current(self, index: QModelIndex) -> None:
        if index.isValid():
            self.row_chosen.emit(self.model.shown[index.row()][0])
