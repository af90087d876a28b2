"""The buttons below a table: they add, remove and move positions, or fill a load profile."""

from functools import partial

from PySide6.QtWidgets import QApplication, QWidget

from edieditor.document.checking import meter_values
from edieditor.document.checking.meter_values import Series
from edieditor.document.editing import arranging, load_profile
from edieditor.document.views import tree
from edieditor.document.views.group_sheet import GroupSheet
from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.document.views.tree import Node, NodeKind
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.tables import reading
from edieditor.tables.value_column import value_column
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.profile_dialog import ProfileDialog
from edieditor.ui.panes.sheet_model import SheetModel
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import push_button
from edieditor.ui.widgets.layouts import NO_MARGINS, STRETCH, hbox
from edieditor.ui.widgets.table_view import TableView


class SheetTools(QWidget):
    def __init__(self, presenter: Presenter, view: TableView, model: SheetModel) -> None:
        super().__init__()
        self._presenter, self._view, self._model = presenter, view, model
        self.for_groups = [
            push_button(_("Duplicate row"), self.duplicate),
            push_button(_("Delete row"), self.delete),
            push_button(_("Move up"), partial(self.move_row, -1)),
            push_button(_("Move down"), partial(self.move_row, 1)),
        ]
        self.for_values = [
            push_button(_("Paste values"), self.paste),
            push_button(_("Fill a month…"), self._fill_month),
        ]
        self.setLayout(hbox(*self.for_groups, *self.for_values, STRETCH, margins=NO_MARGINS))
        for button in (*self.for_groups, *self.for_values):
            button.hide()
        model.modelReset.connect(self._show_fitting)
        view.selectionModel().currentChanged.connect(self._show_fitting)

    def _show_fitting(self) -> None:
        sheet = self._model.sheet
        for button in self.for_groups if sheet else ():
            button.setVisible(isinstance(sheet, GroupSheet))
            button.setEnabled(self._view.currentIndex().isValid())
        for button in self.for_values if sheet else ():
            button.setVisible(isinstance(sheet, MeterSheet) and any(e for _s, e in sheet.spans))

    # Positions

    def current_row(self) -> Node | None:
        """The group that the current row shows."""
        sheet, index = self._model.sheet, self._view.currentIndex()
        if not (isinstance(sheet, GroupSheet) and index.isValid()):
            return None
        pieces = sheet.rows[index.row()]
        path = tree.path_to(self._presenter.analysis, pieces.start)
        return next((n for n in path if (n.kind, n.start) == (NodeKind.GROUP, pieces.start)), None)

    def duplicate(self) -> None:
        if node := self.current_row():
            self._go_to(arranging.duplicate(self._presenter.document, node))

    def delete(self) -> None:
        if node := self.current_row():
            arranging.delete(self._presenter.document, node)
            self._go_to(node.start)

    def move_row(self, direction: int) -> None:
        document, node = self._presenter.document, self.current_row()
        other = node and arranging.neighbour(document, node, direction)
        if node and other and other.entry is node.entry:
            self._go_to(arranging.move(document, node, direction))

    def _go_to(self, piece: int) -> None:
        self._presenter.select_unit(piece)
        self._view.setFocus()

    # Meter values

    def _current_series(self, sheet: MeterSheet) -> Series:
        """A table may join the series of several messages."""
        piece = sheet.rows[max(self._view.currentIndex().row(), 0)].start
        message = self._presenter.analysis.message_at(piece)
        assert message is not None
        found = meter_values.series(message)
        return next(one for one in found if one.start <= piece - message.start < one.stop)

    def paste(self) -> None:
        """Into as many rows as are selected, or else as the whole series."""
        sheet, document = self._model.sheet, self._presenter.document
        if not isinstance(sheet, MeterSheet):
            return
        column = value_column(reading.read_text(QApplication.clipboard().text()))
        parts = self._view.selectionModel().selection().toList()
        rows = sorted({row for part in parts for row in range(part.top(), part.bottom() + 1)})
        with dialogs.waiting():
            if len(rows) == len(column.values) and not (column.times or column.is_power):
                starts = [sheet.rows[row].start for row in rows]
                load_profile.set_values(document, starts, column.values)
            else:
                series = self._current_series(sheet)
                times = load_profile.edges_for(series, column)
                load_profile.put(document, series, times, column.values)

    def _fill_month(self) -> None:
        sheet = self._model.sheet
        if not isinstance(sheet, MeterSheet):
            raise EdiEditorError(_("The table is still being read."))
        series = self._current_series(sheet)
        if made := ProfileDialog(self, series).ask():
            with dialogs.waiting():
                load_profile.put(self._presenter.document, series, *made)
