"""A table of facts below the page, such as a price list. It can be searched and sorted."""

from collections.abc import Generator
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from edieditor.document.views.sheet_values import number
from edieditor.i18n import _, counted
from edieditor.meaning.facts import Fact, joined, nested, row_of
from edieditor.tables.writing import Cell
from edieditor.ui.overview.list_model import fit_columns, in_order_of_time
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import ElidedLabel, Label, search_line, tooltip
from edieditor.ui.widgets.table_view import Role, TableModel, table_view

_PAUSE_EVERY, _FRAME = 200, 8


class Rows(NamedTuple):
    label: str
    titles: list[str]
    cells: list[list[Fact | None]]
    words: list[str]
    """Of each row, in small letters."""
    differing: set[int]


def rows_of(table: Fact) -> Generator[None, None, Rows]:
    """With a column for the rows' names and one for their details, unless it is empty."""
    titles = ["", *table.columns, _("Further details")]
    rows = Rows(table.label, titles, [], [], set())
    filled: set[int] = set()
    for count, fact in enumerate(table.facts):
        row = row_of(fact, table.columns)
        details = [_in_words(detail) for detail in nested(row.details)]
        name = _in_words(fact) if fact.label or fact.text else None
        cells = [name, *row.cells, joined(details) if details else None]
        filled.update(column for column, cell in enumerate(cells) if cell)
        rows.cells.append(cells)
        rows.words.append("\n".join(cell.text for cell in cells if cell).casefold())
        if fact.differs:
            rows.differing.add(count)
        if count % _PAUSE_EVERY == 0:
            yield None
    columns = sorted(filled)
    for count, cells in enumerate(rows.cells):
        cells[:] = [cells[column] for column in columns]
        if count % _PAUSE_EVERY == 0:
            yield None
    return rows._replace(titles=[titles[column] for column in columns])


def _in_words(fact: Fact) -> Fact:
    text = ": ".join(filter(None, (fact.label, fact.text)))
    return fact._replace(text=f"≠ {text}" if fact.differs else text, copied="", facts=())


class RowModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, [])
        self.rows = Rows("", [], [], [], set())
        self.shown: list[int] = []
        self._sorted: list[int] = []
        self._typed = ""
        self._order = -1, Qt.SortOrder.AscendingOrder

    def use(self, rows: Rows) -> None:
        self.beginResetModel()
        self.rows, self.titles, self.shown = rows, rows.titles, []
        self.endResetModel()
        self.sort(*self._order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order, self._sorted = (column, order), list(range(len(self.rows.cells)))
        if 0 <= column < len(self.titles):
            ranks = [_rank(cells[column]) for cells in self.rows.cells]
            self._sorted.sort(key=ranks.__getitem__, reverse=order == Qt.SortOrder.DescendingOrder)
        self.search(self._typed)

    def search(self, text: str) -> None:
        self._typed, shown, words = text, self._sorted, self.rows.words
        for word in text.casefold().split():
            shown = [row for row in shown if word in words[row]]
        self.beginResetModel()
        self.shown = shown
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def fact(self, row: int, column: int) -> Fact | None:
        return self.rows.cells[self.shown[row]][column]

    def cell(self, row: int, column: int) -> Cell:
        fact = self.fact(row, column)
        return (fact.copied or fact.text) if fact else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        fact = self.fact(index.row(), index.column()) if index.isValid() else None
        if fact is None:
            return None
        if role == Role.DisplayRole:
            return fact.text
        if role == Role.ToolTipRole:
            return tooltip(fact.text, fact.hint, fact.note, _("A double click leads to the field."))
        if role == Role.TextAlignmentRole and fact.is_figure:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and self.shown[index.row()] in self.rows.differing:
            return theme.colour("warning")
        return None


def _rank(fact: Fact | None) -> tuple[float, str]:
    if fact is None:
        return float("-inf"), ""
    if fact.is_figure or fact.text.isdecimal():
        return float(number(fact.value) or 0), ""
    return 0.0, in_order_of_time(fact.text.casefold())


class LongTable(QWidget):
    fact_chosen = Signal(object)
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.model = RowModel(self)
        self.view = table_view(self.model, _("Table"))
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.view.setSortingEnabled(True)
        self.view.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.title, self.count = ElidedLabel(bold=True), Label(tone="muted")
        self.search = search_line(_("Search the list…"))
        self.hide_button = QToolButton(autoRaise=True)
        self.hide_button.setText("✕")
        self.hide_button.setAccessibleName(_("Hide the table"))
        row = QHBoxLayout()
        row.setSpacing(8)
        for widget, stretch in (
            (self.title, 1),
            (self.count, 0),
            (self.search, 1),
            (self.hide_button, 0),
        ):
            row.addWidget(widget, stretch)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 0, 0)
        column.setSpacing(3)
        column.addLayout(row)
        column.addWidget(self.view, 1)
        self.search.textChanged.connect(self.model.search)
        self.model.modelReset.connect(self._show_count)
        self.view.activated.connect(self._choose)
        self.hide_button.clicked.connect(self.closed)

    def use(self, rows: Rows, *, keeps_place: bool) -> None:
        scrolled, titles = self.view.verticalScrollBar().value(), self.model.titles
        if not keeps_place:
            self.search.clear()
            self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.model.use(rows)
        self.title.setText(rows.label)
        self.view.verticalScrollBar().setValue(scrolled if keeps_place else 0)
        if not keeps_place or titles != rows.titles:
            self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _fit_columns(self) -> None:
        """So that the last, which is often the price, is in view."""
        beside = self.view.verticalScrollBar().sizeHint().width() + _FRAME
        fit_columns(self.view, self.width() - beside)

    def _show_count(self) -> None:
        shown, count = len(self.model.shown), len(self.model.rows.cells)
        text = _("{count} rows") if shown == count else _("{shown} of {count} rows")
        self.count.setText(text.format(shown=counted(shown), count=counted(count)))

    def _choose(self, index: QModelIndex) -> None:
        fact = self.model.fact(index.row(), index.column())
        if fact and fact.piece is not None:
            self.fact_chosen.emit(fact)
