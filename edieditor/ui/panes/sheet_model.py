"""Meter values or a repeated group as a Qt table, which edits the message."""

from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from edieditor.document.checking.findings import SEVERITY_OF_RANK
from edieditor.document.document import Document
from edieditor.document.views.group_sheet import GroupSheet
from edieditor.document.views.sheet_values import SheetValue
from edieditor.document.views.sheets import Sheet
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, language, printable
from edieditor.tables.writing import Cell
from edieditor.ui.widgets import dialogs, theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, TableModel
from edieditor.values import typed

_KEPT_ROWS = 500
_WIDEST = 22


def shown(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", "," if language() == "de" else ".")
    if isinstance(cell, datetime):
        return f"{cell:%d.%m.%Y %H:%M}"
    return f"{cell:%d.%m.%Y}" if isinstance(cell, date) else printable(cell or "", 200)


class SheetModel(TableModel):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, [])
        self._pane, self._document = parent, document
        self.sheet: Sheet | None = None
        self._rows: dict[int, list[SheetValue]] = {}
        self.widths: list[int] = []
        """Of the columns, in characters."""

    def show(self, sheet: Sheet | None) -> None:
        self.beginResetModel()
        self.sheet, self.titles, self._rows = sheet, sheet.columns if sheet else [], {}
        self.widths = self._fitting_widths()
        self.endResetModel()

    def forget(self) -> None:
        self._rows = {}
        if self.rowCount() and self.titles:
            self.dataChanged.emit(
                self.index(0, 0), self.index(self.rowCount() - 1, len(self.titles) - 1)
            )

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() or self.sheet is None else len(self.sheet.rows)

    def value(self, index: Index) -> SheetValue:
        assert self.sheet is not None
        if index.row() not in self._rows:
            self._rows = self._rows if len(self._rows) < _KEPT_ROWS else {}
            self._rows[index.row()] = self.sheet.row(index.row())
        return self._rows[index.row()][index.column()]

    def cell(self, row: int, column: int) -> Cell:
        return self.value(self.index(row, column)).shown

    def _fitting_widths(self) -> list[int]:
        """Positions have short values under long titles, and should be seen from end to end."""
        if not (isinstance(self.sheet, GroupSheet) and self.sheet.group.first.tag == "LIN"):
            return [_WIDEST] * len(self.titles)
        rows = range(min(self.rowCount(), 30))
        longest = (
            max((len(shown(self.cell(row, column))) for row in rows), default=0)
            for column in range(len(self.titles))
        )
        return [min(max(length, 6), _WIDEST) for length in longest]

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.ToolTipRole and orientation == Qt.Orientation.Horizontal:
            return tooltip(self.titles[section])
        title = super().headerData(section, orientation, role)
        room = self.widths[section] + 2 if title else 0
        lines = title.split(": ", 1) if title else ()
        return title and "\n".join(s if len(s) <= room else f"{s[: room - 1]}…" for s in lines)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.isValid() and self.value(index).place:
            return super().flags(index) | Qt.ItemFlag.ItemIsEditable
        return super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or self.sheet is None:
            return None
        value, analysis = self.value(index), self._document.analysis
        pieces = self.sheet.rows[index.row()]
        if role == Role.DisplayRole:
            return shown(value.shown)
        if role == Role.EditRole:
            return value.shown if isinstance(value.shown, str) else shown(value.shown)
        if role == Role.TextAlignmentRole and isinstance(value.shown, Decimal):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.DecorationRole and index.column() == 0:
            return theme.icon(
                SEVERITY_OF_RANK.get(analysis.worst(pieces.start, pieces.stop, None), "blank")
            )
        if role == Role.ToolTipRole:
            return tooltip(*(f.fault.text for at in pieces[:50] for f in analysis.findings_at(at)))
        return None

    def setData(self, index: Index, text: Any, role: int = Role.EditRole) -> bool:
        value, document = self.value(index), self._document
        if role != Role.EditRole or value.place is None or text == self.data(index, role):
            return False
        subject = document.analysis.subject(value.piece)
        field, text = subject.spec.field_at(*value.place), str(text)
        kind, _colon, date_code = (subject.kind(field) if field else "").partition(":")
        try:
            if kind in ("number", "natural-number"):
                text = typed.number(text, subject.surroundings.notation.decimal)
            elif kind == "date":
                text = typed.date(text, date_code) or text
        except EdiEditorError as error:
            # Once the cell's editor is closed, which would else commit again as it loses focus.
            QTimer.singleShot(0, self, partial(dialogs.tell, self._pane, str(error)))
            return False
        with document.edit(_("Change {label}").format(label=self.titles[index.column()])):
            document.set_value(value.piece, *value.place, text)
        return True
