"""A table of facts below the page, such as a price list. It can be searched and sorted."""

from collections.abc import Generator
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QWidget

from edieditor.i18n import _, counted
from edieditor.meaning.facts import Fact, joined, nested, row_of
from edieditor.tables.writing import Cell
from edieditor.ui.overview.list_model import fit_columns, in_order_of_time
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import close_button
from edieditor.ui.widgets.labels import ElidedLabel, Label, search_line, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, vbox
from edieditor.ui.widgets.table_view import FLUSH_RIGHT, Role, SiftedModel, table_view
from edieditor.values.numbers import number

_PAUSE_EVERY, _FRAME = 200, 8


class _FactRow(NamedTuple):
    cells: list[Fact | None]
    searched_text: str
    differs: bool


class Rows(NamedTuple):
    label: str
    titles: list[str]
    rows: list[_FactRow]


def rows_of(table: Fact) -> Generator[None, None, Rows]:
    """With a column for the rows' names and one for their details, unless it is empty."""
    titles = ["", *table.columns, _("Further details")]
    rows: list[_FactRow] = []
    filled: set[int] = set()
    for count, fact in enumerate(table.facts):
        row = row_of(fact, table.columns)
        details = [_in_words(detail) for detail in nested(row.details)]
        name = _in_words(fact) if fact.label or fact.text else None
        cells = [name, *row.cells, joined(details) if details else None]
        filled.update(column for column, cell in enumerate(cells) if cell)
        text = "\n".join(cell.text for cell in cells if cell).casefold()
        rows.append(_FactRow(cells, text, fact.differs))
        if count % _PAUSE_EVERY == 0:
            yield None
    columns = sorted(filled)
    for count, (cells, _text, _differs) in enumerate(rows):
        cells[:] = [cells[column] for column in columns]
        if count % _PAUSE_EVERY == 0:
            yield None
    return Rows(table.label, [titles[column] for column in columns], rows)


def _in_words(fact: Fact) -> Fact:
    text = ": ".join(filter(None, (fact.label, fact.text)))
    return fact._replace(text=f"≠ {text}" if fact.differs else text, copied="", facts=())


class _FactModel(SiftedModel[_FactRow]):
    def rank(self, row: _FactRow, column: int) -> tuple[float, str]:
        fact = row.cells[column]
        if fact is None:
            return float("-inf"), ""
        if fact.is_figure or fact.text.isdecimal():
            return float(number(fact.value) or 0), ""
        return 0.0, in_order_of_time(fact.text.casefold())

    def searched_text(self, row: _FactRow) -> str:
        return row.searched_text

    def cell(self, row: int, column: int) -> Cell:
        fact = self.shown[row].cells[column]
        return (fact.copied or fact.text) if fact else ""

    def data_of(self, row: _FactRow, column: int, role: int) -> Any:
        fact = row.cells[column]
        if fact is None:
            return None
        if role == Role.DisplayRole:
            return fact.text
        if role == Role.ToolTipRole:
            return tooltip(fact.text, fact.hint, fact.note, _("A double click leads to the field."))
        if role == Role.TextAlignmentRole and fact.is_figure:
            return FLUSH_RIGHT
        if role == Role.ForegroundRole and row.differs:
            return theme.colour("warning")
        return None


class LongTable(QWidget):
    fact_chosen = Signal(object)
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.model = _FactModel(self, [])
        self.view = table_view(self.model, _("Table"))
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.view.allow_sorting()
        self.view.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.title, self.count = ElidedLabel(bold=True), Label(tone="muted")
        self.search = search_line(_("Search the list…"))
        self.hide_button = close_button(_("Hide the table"))
        top = hbox(grow(self.title), self.count, grow(self.search), self.hide_button, spacing=8)
        self.setLayout(vbox(top, grow(self.view), margins=(4, 0, 0, 0), spacing=3))
        self.search.textChanged.connect(self.model.search)
        self.model.modelReset.connect(self._show_count)
        self.view.activated.connect(self._choose)
        self.hide_button.clicked.connect(self.closed)

    def use(self, rows: Rows, *, keeps_place: bool) -> None:
        scrolled, titles = self.view.verticalScrollBar().value(), self.model.titles
        if not keeps_place:
            self.search.clear()
            self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.model.titles = rows.titles
        self.model.use(rows.rows)
        self.title.setText(rows.label)
        self.view.verticalScrollBar().setValue(scrolled if keeps_place else 0)
        if not keeps_place or titles != rows.titles:
            self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _fit_columns(self) -> None:
        """The last column, which is often the price, must be in view."""
        beside = self.view.verticalScrollBar().sizeHint().width() + _FRAME
        fit_columns(self.view, self.width() - beside)

    def _show_count(self) -> None:
        shown, count = len(self.model.shown), len(self.model.rows)
        text = _("{count} rows") if shown == count else _("{shown} of {count} rows")
        self.count.setText(text.format(shown=counted(shown), count=counted(count)))

    def _choose(self, index: QModelIndex) -> None:
        fact = self.model.shown[index.row()].cells[index.column()]
        if fact and fact.piece is not None:
            self.fact_chosen.emit(fact)
