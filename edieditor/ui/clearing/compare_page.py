"""Two files side by side, segment against segment, with the differing fields marked."""

import html
from collections.abc import Iterator, Sequence
from functools import partial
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

from edieditor.clearing import diff
from edieditor.clearing.diff import DiffOptions, DiffRow
from edieditor.clearing.diff_rows import Comparison
from edieditor.document.document import Document
from edieditor.document.views import node_labels
from edieditor.i18n import _, counted, printable
from edieditor.syntax.segment import spans, unwrapped
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.background.waiting import on_documents
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import Label, tooltip
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.ui.widgets.table_view import Role, TableModel, table_view

NAME, LEFT, RIGHT = range(3)
_SIGNS = {"same": "  ", "changed": "≠", "added": "+", "removed": "−"}
_SHOWN_CHARACTERS = 600


class CompareModel(TableModel):
    def __init__(self, parent: QObject, names: tuple[str, str]) -> None:
        super().__init__(parent, [_("Structure"), *names])
        self.documents: tuple[Document, ...] = ()
        self._comparison: Comparison | None = None
        self._shown: Sequence[int] = ()

    def show(self, comparison: Comparison | None, *, only_different: bool) -> None:
        self.beginResetModel()
        self._comparison, self._shown = comparison, ()
        if comparison:
            self._shown = comparison.differing if only_different else range(len(comparison))
        self.endResetModel()

    def row(self, index: Index) -> DiffRow:
        assert self._comparison is not None
        return self._comparison[self._shown[index.row()]]

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._shown)

    def parts(self, index: Index) -> list[tuple[str, bool]]:
        """A segment's text in pieces, each with whether it differs."""
        row, source = self.row(index), self.documents[index.column() - LEFT].source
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
        row = self.row(index)
        if role == Role.BackgroundRole and row.kind != "same":
            return theme.colour(
                {"changed": "warning", "added": "info", "removed": "error"}[row.kind], 34
            )
        if role == Role.ToolTipRole:
            found = diff.differences(self.documents[0].analysis, self.documents[1].analysis, [row])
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
            name = printable(node_labels.name(document.analysis, at))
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


class ComparePage(TabPage):
    """Compares copies of the documents, so that later edits leave its rows valid."""

    place_chosen = Signal(object, int, object)

    def __init__(self, documents: tuple[Document, Document], names: tuple[str, str]) -> None:
        super().__init__()
        self._documents = documents
        self._comparison: Comparison | None = None
        self.model = CompareModel(self, names)
        self.model.documents = tuple(
            Document(d.source.copy(), d.encoding, d.analysis.library) for d in documents
        )
        self._placer = Stepper(self)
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
            box.toggled.connect(self._filter if box is self.only_different else self.compare)
        column_layout = QVBoxLayout(self)
        column_layout.addLayout(top)
        column_layout.addWidget(self.view, 1)
        self.setFocusProxy(self.view)
        self.view.activated.connect(self._open)

    def compare(self) -> None:
        documents = self.model.documents
        self._comparison = None
        self._filter()
        self.status.setText("")
        # The rows get their names once the copies are placed.
        self._placer.start(self._placing())
        work = partial(Comparison, DiffOptions(self.references.isChecked(), self.dates.isChecked()))
        found = self._comparison = on_documents(self, _("Comparing…"), work, documents)
        if found is None:
            self.status.setText(_("The comparison was cancelled."))
        elif found.differences:
            self.status.setText(_("Differences: {count}").format(count=counted(found.differences)))
        else:
            self.status.setText(_("No differences."))
        self._filter()
        if found and found.differing and not self.only_different.isChecked():
            self.view.doItemsLayout()  # Until then the scroll bar has no range.
            self.view.scrollTo(
                self.model.index(found.differing[0], NAME), self.view.ScrollHint.PositionAtCenter
            )

    def _placing(self) -> Iterator[int]:
        for document in self.model.documents:
            for message in document.analysis.messages:
                yield from message.placing()
        self.view.viewport().update()

    def stop(self) -> None:
        self._placer.stop()

    def _filter(self) -> None:
        self.model.show(self._comparison, only_different=self.only_different.isChecked())

    def _open(self, index: QModelIndex) -> None:
        row = self.model.row(index)
        is_right = row.right is not None and (index.column() == RIGHT or row.left is None)
        at = row.right if is_right else row.left
        self.place_chosen.emit(self._documents[is_right], at, row.places[0] if row.places else None)
