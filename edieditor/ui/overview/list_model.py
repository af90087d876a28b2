"""Many transactions as a Qt table, sorted and searched."""

import re
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QTableView

from edieditor.document.checking.findings import SEVERITY_OF_RANK
from edieditor.meaning import listing
from edieditor.meaning.listing import ListRow
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.tables.writing import Cell
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, TableModel

_DAY = re.compile(r"(\d\d)\.(\d\d)\.(\d{4})")
_SAMPLED_ROWS, _WIDEST_COLUMN = 50, 260
_NARROWEST_CUT = "0" * 20


class ListModel(TableModel):
    def __init__(self, parent: QObject, presenter: Presenter) -> None:
        super().__init__(parent, [])
        self._presenter = presenter
        self.rows: list[ListRow] = []
        self.shown: list[ListRow] = []
        self.keys: list[str] = []
        self._words: list[str] = []
        self._order: tuple[str, bool] | None = None

    def use(self, rows: list[ListRow]) -> None:
        self.rows = rows
        self._refresh(listing.filled_columns(rows))

    def search(self, text: str) -> None:
        self._words = text.casefold().split()
        self._refresh(self.keys)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        is_known = 0 <= column < len(self.keys)
        self._order = (
            (self.keys[column], order == Qt.SortOrder.DescendingOrder) if is_known else None
        )
        self._refresh(self.keys)

    def _refresh(self, keys: list[str]) -> None:
        shown = [row for row in self.rows if not self._words or self._matches(row)]
        if self._order:
            key, is_descending = self._order
            shown.sort(key=lambda row: _rank(row, key), reverse=is_descending)
        self.beginResetModel()
        self.shown, self.keys = shown, keys
        self.titles = [listing.columns()[key] for key in keys]
        self.endResetModel()

    def _matches(self, row: ListRow) -> bool:
        text = "\n".join(row.cells.values()).casefold()
        return all(word in text for word in self._words)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def cell(self, row: int, column: int) -> Cell:
        amount = self.shown[row].amounts.get(self.keys[column])
        return amount[0] if amount else super().cell(row, column)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, key = self.shown[index.row()], self.keys[index.column()]
        if role == Role.DisplayRole:
            return row.cells.get(key, "")
        if role == Role.ToolTipRole:
            return tooltip(row.cells.get(key, ""), row.note if key == "outcome" else "")
        if role == Role.TextAlignmentRole and key in row.amounts:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and key == "outcome" and row.outcome:
            return theme.colour({ACCEPTED: "ok", REJECTED: "error"}[row.outcome])
        if role == Role.DecorationRole and index.column() == 0:
            rank = self._presenter.analysis.worst(row.pieces.start, row.pieces.stop, None)
            return theme.icon(SEVERITY_OF_RANK.get(rank, "blank"))
        return None


def _rank(row: ListRow, key: str) -> tuple[Decimal, str]:
    text = row.cells.get(key, "").casefold()
    amount = row.amounts[key][0] if key in row.amounts else Decimal(text if text.isdecimal() else 0)
    return amount, in_order_of_time(text)


def in_order_of_time(text: str) -> str:
    """For sorting: each day in it has its year first."""
    return _DAY.sub(r"\3\2\1", text) if "." in text else text


def fit_columns(view: QTableView, room: int | None = None) -> None:
    """To the titles and the first rows. The widest give way until all fit into `room`."""
    model, measure = view.model(), view.fontMetrics().horizontalAdvance
    rows, widths = range(min(model.rowCount(), _SAMPLED_ROWS)), []
    for column in range(model.columnCount()):
        title = model.headerData(column, Qt.Orientation.Horizontal)
        texts = (model.index(row, column).data() or "" for row in rows)
        has_icon = model.index(0, column).data(Role.DecorationRole) is not None
        widths.append(max(map(measure, (title, *texts))) + (56 if has_icon else 14))
    widest = _WIDEST_COLUMN
    if room is not None:
        limits = range(room, measure(_NARROWEST_CUT), -4)
        fitting = (limit for limit in limits if sum(min(w, limit) for w in widths) <= room)
        widest = next(fitting, limits.stop)
    for column, width in enumerate(widths):
        view.setColumnWidth(column, min(width, widest))
