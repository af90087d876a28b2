"""Two files side by side, segment against segment, with the differing fields marked."""

import html
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPalette, QTextDocument
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
)

from edieditor.clearing import comparing
from edieditor.clearing.comparing import Options, Row
from edieditor.document import summary
from edieditor.document.document import Document
from edieditor.i18n import _, counted, printable
from edieditor.syntax.segment import spans, unwrapped
from edieditor.ui import theme
from edieditor.ui.labels import Label, tooltip
from edieditor.ui.table_view import Page, Role, TableModel, table_view
from edieditor.ui.tree_model import TOP, Index

NAME, LEFT, RIGHT = range(3)
_SIGNS = {"same": "  ", "changed": "≠", "added": "+", "removed": "−"}
_SHOWN_CHARACTERS = 600


class CompareModel(TableModel):
    def __init__(self, parent: QObject, names: tuple[str, str]) -> None:
        super().__init__(parent, [_("Structure"), *names])
        self.documents: tuple[Document, ...] = ()
        self.rows: list[Row] = []

    def show(self, rows: list[Row]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def parts(self, index: Index) -> list[tuple[str, bool]]:
        """A segment's text in pieces, each with whether it differs."""
        row, source = self.rows[index.row()], self.documents[index.column() - LEFT].source
        at = row[index.column() - LEFT]
        if not isinstance(at, int):
            return []
        text = unwrapped(source.cut(at).body[:_SHOWN_CHARACTERS])
        known, parts, done = (
            spans(text, source.notation(at)),
            [(f"{source.number(at):>4}  ", False)],
            0,
        )
        for start, stop in (known[place] for place in row.places if place in known):
            parts += [(text[done:start], False), (text[start:stop] or " ", True)]
            done = stop
        return [*parts, (text[done:], False)]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row = self.rows[index.row()]
        if role == Role.BackgroundRole and row.kind != "same":
            return theme.colour(
                {"changed": "warning", "added": "info", "removed": "error"}[row.kind], 34
            )
        if role == Role.ToolTipRole:
            found = comparing.differences(
                self.documents[0].analysis, self.documents[1].analysis, [row]
            )
            return tooltip(*(difference["text"] for difference in found))
        if index.column() != NAME:
            return (
                "".join(text for text, _differs in self.parts(index))
                if role == Role.AccessibleTextRole
                else None
            )
        document, at = (
            (self.documents[1], row.right or 0)
            if row.left is None
            else (self.documents[0], row.left)
        )
        if role == Role.DisplayRole:
            name = printable(summary.name(document.analysis, at))
            return f"{_SIGNS[row.kind]} {'    ' * row.depth}{name}"
        return None


class _Marked(QStyledItemDelegate):
    def __init__(self, model: CompareModel) -> None:
        super().__init__(model)
        self._model = model

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        super().paint(painter, option, index)
        is_selected = QStyle.StateFlag.State_Selected in option.state
        colour = option.palette.color(
            QPalette.ColorRole.HighlightedText if is_selected else QPalette.ColorRole.Text
        )
        mark = "<b style='background:#f5bd4f;color:#1b1b1b'><u>{}</u></b>"
        parts = (
            (mark if differs else "{}").format(html.escape(text))
            for text, differs in self._model.parts(index)
        )
        text = QTextDocument()
        text.setDocumentMargin(3)
        text.setDefaultFont(theme.fixed_font())
        text.setHtml(f"<span style='white-space:pre;color:{colour.name()}'>{''.join(parts)}</span>")
        painter.save()
        painter.translate(option.rect.topLeft())
        text.drawContents(painter, QRectF(0, 0, option.rect.width() - 4, option.rect.height()))
        painter.restore()


class ComparePage(Page):
    """It compares copies, so that later edits cannot pull the rows from under it."""

    place_chosen = Signal(object, int, object)

    def __init__(self, documents: tuple[Document, Document], names: tuple[str, str]) -> None:
        super().__init__()
        self._documents = documents
        self._rows: list[Row] = []
        self.model = CompareModel(self, names)
        self.model.documents = tuple(
            Document.from_text(d.source.text(), d.analysis.library) for d in documents
        )
        self.view = table_view(self.model, _("Comparison"), (32,))
        for column in (LEFT, RIGHT):
            self.view.setItemDelegateForColumn(column, _Marked(self.model))
            self.view.horizontalHeader().setSectionResizeMode(
                column, QHeaderView.ResizeMode.Stretch
            )
        self.view.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.status, self.only_different = Label(bold=True), QCheckBox(_("Only differences"))
        self.references, self.dates = (
            QCheckBox(_("Ignore references")),
            QCheckBox(_("Ignore dates")),
        )
        top = QHBoxLayout()
        top.addWidget(self.status, 1)
        for box in (self.only_different, self.references, self.dates):
            top.addWidget(box)
            box.toggled.connect(self._filter if box is self.only_different else self._compare)
        column_layout = QVBoxLayout(self)
        column_layout.addLayout(top)
        column_layout.addWidget(self.view, 1)
        self.setFocusProxy(self.view)
        self.view.activated.connect(self._open)
        self._compare()

    def _compare(self) -> None:
        left, right = (document.analysis for document in self.model.documents)
        self._rows = comparing.compare(
            left, right, Options(self.references.isChecked(), self.dates.isChecked())
        )
        count = sum(len(row.places) or 1 for row in self._rows if row.kind != "same")
        self.status.setText(
            _("Differences: {count}").format(count=counted(count))
            if count
            else _("No differences.")
        )
        self._filter()

    def _filter(self) -> None:
        is_filtered = self.only_different.isChecked()
        self.model.show([row for row in self._rows if row.kind != "same" or not is_filtered])

    def _open(self, index: QModelIndex) -> None:
        row = self.model.rows[index.row()]
        is_right = row.right is not None and (index.column() == RIGHT or row.left is None)
        at = row.right if is_right else row.left
        self.place_chosen.emit(self._documents[is_right], at, row.places[0] if row.places else None)
