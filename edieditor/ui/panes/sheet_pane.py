"""In place of the tree: meter values with their chart, or the rows of a repeated group."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QComboBox,
    QMenu,
    QPushButton,
    QSplitter,
    QWidget,
)

from edieditor.document.views import sheets
from edieditor.document.views.meter_sheet import MeterSheet, SumSheet
from edieditor.document.views.sheets import Sheet
from edieditor.i18n import _, counted, figure
from edieditor.meaning import exporting
from edieditor.syntax.source import Change
from edieditor.ui.background.saving import write_patiently
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.background.waiting import on_documents
from edieditor.ui.panes.chart import Chart
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.sheet_model import SheetModel, shown
from edieditor.ui.panes.sheet_tools import SheetTools
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import digits_wide, named, narrow_box
from edieditor.ui.widgets.labels import ElidedLabel
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox, vbox
from edieditor.ui.widgets.table_view import table_view
from edieditor.values.numbers import number


class SheetPane(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self.stepper = Stepper(self)
        self._sheets: list[Sheet] = []
        self._shape: object = None
        self._charted = ""
        self._is_following = False
        self.chart: Chart | None = None
        self.choice, self.figures = narrow_box(_("Table")), ElidedLabel()
        self.export = QPushButton(_("Export"))
        menu = QMenu(self.export)
        menu.addAction(_("As CSV…"), lambda: self._export("csv"))
        menu.addAction(_("As Excel…"), lambda: self._export("xlsx"))
        self.export.setMenu(menu)
        self.step = named(QComboBox(), _("Values or sums"))
        self.step.addItem(_("Values"), None)
        self.step.addItem(_("Daily sums"), False)
        self.step.addItem(_("Monthly sums"), True)
        self.step.activated.connect(self._reload)
        self.model = SheetModel(self, presenter.document)
        self.view = table_view(self.model, _("Table"))
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.view.setEditTriggers(
            self.view.editTriggers() | QAbstractItemView.EditTrigger.AnyKeyPressed
        )
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(self.view)
        self.tools = SheetTools(presenter, self.view, self.model)
        top = hbox(grow(self.choice), self.step, self.export)
        parts = top, self.figures, grow(self._splitter), self.tools
        self.setLayout(vbox(*parts, margins=NO_MARGINS, spacing=3))
        self.setFocusProxy(self.view)
        self.choice.activated.connect(self._reload)
        self.view.selectionModel().currentChanged.connect(self._select)
        presenter.changed.connect(self._on_change)
        presenter.selected.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._on_change([])

    def _on_change(self, changes: list[Change]) -> None:
        sheet, source = self.model.sheet, self._presenter.document.source
        shape = self._presenter.revision, len(source)
        # A changed value leaves the rows as they are. A changed time or location may not.
        is_local = all(len(c.old) == len(c.new) == 1 for c in changes) and not any(
            piece.startswith(("DTM", "LOC", "PIA")) for c in changes for piece in (*c.old, *c.new)
        )
        is_local = is_local and not (changes and isinstance(sheet, SumSheet))
        if sheet and self.isVisible() and shape == self._shape and is_local:
            if isinstance(sheet, MeterSheet) and changes:
                for change in changes:
                    if (row := self._row_of(change.start)) is not None:
                        quantity = source.segment(sheet.rows[row].start)
                        sheet.numbers[row] = number(quantity.value(1, 2))
                self._summarise(sheet)
            # Reloading would put the old value back into a cell that is being typed in.
            if changes or not self._cell_editor():
                self.model.forget()
        elif changes or shape != self._shape or not self.stepper.is_running:
            self._shape = shape
            self._reload()

    def _cell_editor(self) -> QWidget | None:
        is_editing = self.view.state() == QAbstractItemView.State.EditingState
        return self.view.indexWidget(self.view.currentIndex()) if is_editing else None

    def commit_input(self) -> None:
        if editor := self._cell_editor():
            self.view.commitData(editor)
            self.view.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _reload(self) -> None:
        self.model.show(None)
        self.stepper.stop()
        if self.isVisible():
            self.stepper.start(self._read())

    def _read(self) -> Iterator[None]:
        before = self.choice.currentText()
        self._sheets = sheets.sheets(self._presenter.analysis)
        self.choice.clear()
        self.choice.addItems([sheet.title for sheet in self._sheets])
        self.choice.setCurrentIndex(max(self.choice.findText(before), 0))
        self.export.setEnabled(bool(self._sheets))
        if not self._sheets:
            self.figures.setText(_("This file has no meter values, positions or transactions."))
            return
        sheet = self._sheets[self.choice.currentIndex()]
        yield from sheet.read()
        values = sheet if isinstance(sheet, MeterSheet) else None
        self.step.setVisible(bool(values and values.adds_up))
        if values and self._is_monthly is not None:
            sheet = SumSheet(values, is_monthly=self._is_monthly)
            yield from sheet.read()
        self.model.show(sheet)
        widths = (19, 16, 5, 12, 7) if isinstance(sheet, MeterSheet) else self.model.widths
        for column, width in enumerate(widths):
            self.view.setColumnWidth(column, digits_wide(self, width) + 10)
        self.figures.setText(_("Rows: {count}").format(count=counted(len(sheet.rows))))
        if self.chart:
            self.chart.setVisible(values is not None)
        if values:
            yield None
            self._summarise(values)
        self._follow(None)

    @property
    def _is_monthly(self) -> bool | None:
        """Whether monthly or daily sums are chosen. None if the single values are."""
        chosen: bool | None = None if self.step.isHidden() else self.step.currentData()
        return chosen

    def _select_value(self, row: int) -> None:
        sheet = self.model.sheet
        if isinstance(sheet, SumSheet):
            self._presenter.select_piece(sheet.values.rows[row].start)
        else:
            self.view.setCurrentIndex(self.model.index(row, MeterSheet.VALUE))

    def _summarise(self, sheet: MeterSheet) -> None:
        if self.chart is None:
            self.chart = Chart()
            self.chart.row_chosen.connect(self._select_value)
            self._splitter.insertWidget(0, self.chart)
            self._splitter.setSizes([2000, 2400])
        self.chart.show_sheet(sheet, keeps_zoom=self._charted == sheet.title)
        self._charted, peak = sheet.title, sheet.peak()
        parts = [
            _("Values: {count}").format(count=counted(len(sheet.rows))),
            _("Sum: {sum}").format(sum=figure(sheet.total())) if sheet.adds_up else "",
        ]
        if peak is not None:
            when = shown(sheet.row(peak)[0].shown)
            parts.append(
                _("Maximum: {value}").format(value=shown(sheet.numbers[peak]))
                + (f" ({when})" if when else "")
            )
        self.figures.setText(" · ".join(filter(None, parts)))

    def _row_of(self, piece: int) -> int | None:
        rows = self.model.sheet.rows if self.model.sheet else []
        at = bisect_right(rows, piece, key=lambda pieces: pieces.start) - 1
        return at if at >= 0 and piece in rows[at] else None

    def _select(self, index: QModelIndex) -> None:
        sheet = self.model.sheet
        if not index.isValid():
            return
        if self.chart and isinstance(sheet, MeterSheet):
            self.chart.mark(sheet.spans[index.row()][0])
        if not self._is_following:
            value = self.model.value(index)
            self._presenter.select_piece(value.piece, value.place, self)

    def _follow(self, origin: object) -> None:
        row = self._row_of(self._presenter.selection.index)
        if origin is not self and row is not None:
            self._is_following = True
            column = max(self.view.currentIndex().column(), 0)
            self.view.setCurrentIndex(self.model.index(row, column))
            self._is_following = False

    def _export(self, form: str) -> None:
        self.commit_input()
        path = self._presenter.document.path
        suggestion = path.with_suffix(f".{form}") if path else Path.home() / f"export.{form}"
        if target := dialogs.choose_target(self, suggestion, f"{form.upper()} (*.{form})"):
            work = partial(
                exporting.exported_from, self.choice.currentIndex(), self._is_monthly, form
            )
            data = on_documents(self, _("Exporting…"), work, [self._presenter.document])
            if data is not None:
                write_patiently(target, data)
