"""Many transactions as a Qt table, sorted and searched."""

import re
from collections.abc import Sequence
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
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import FLUSH_RIGHT, Role, SiftedModel

_DAY = re.compile(r"(\d\d)\.(\d\d)\.(\d{4})")
_SAMPLED_ROWS, _WIDEST_COLUMN = 50, 260
_NARROWEST_CUT = "0" * 20


class ListModel(SiftedModel[ListRow]):
    def __init__(self, parent: QObject, presenter: Presenter) -> None:
        super().__init__(parent, [])
        self._presenter = presenter
        self.keys: list[str] = []

    def use(self, rows: Sequence[ListRow]) -> None:
        self.keys = listing.filled_columns(rows)
        self.titles = [listing.columns()[key] for key in self.keys]
        super().use(rows)

    def rank(self, row: ListRow, column: int) -> tuple[Decimal, str]:
        key = self.keys[column]
        text = row.cells.get(key, "").casefold()
        number = Decimal(text if text.isdecimal() else 0)
        return row.amounts[key][0] if key in row.amounts else number, in_order_of_time(text)

    def searched_text(self, row: ListRow) -> str:
        return "\n".join(row.cells.values()).casefold()

    def cell(self, row: int, column: int) -> Cell:
        amount = self.shown[row].amounts.get(self.keys[column])
        return amount[0] if amount else super().cell(row, column)

    def data_of(self, row: ListRow, column: int, role: int) -> Any:
        key = self.keys[column]
        if role == Role.DisplayRole:
            return row.cells.get(key, "")
        if role == Role.ToolTipRole:
            return tooltip(row.cells.get(key, ""), row.note if key == "outcome" else "")
        if role == Role.TextAlignmentRole and key in row.amounts:
            return FLUSH_RIGHT
        if role == Role.ForegroundRole and key == "outcome" and row.outcome:
            return theme.colour({ACCEPTED: "ok", REJECTED: "error"}[row.outcome])
        if role == Role.DecorationRole and column == 0:
            rank = self._presenter.analysis.worst(row.pieces.start, row.pieces.stop, None)
            return theme.icon(SEVERITY_OF_RANK.get(rank, "blank"))
        return None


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
