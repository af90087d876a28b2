"""Two files side by side, segment against segment, with the differing fields marked."""

import html
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPalette, QTextDocument
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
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
from edieditor.ui.widgets.indices import Index
from edieditor.ui.widgets.labels import Label, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, vbox
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.ui.widgets.table_view import Role, RowsModel, table_view

NAME, LEFT, RIGHT = range(3)
_SIGNS = {"same": "  ", "changed": "≠", "added": "+", "removed": "−"}
_TONES = {"changed": "warning", "added": "info", "removed": "error"}
_SHOWN_CHARACTERS = 600


class CompareModel(RowsModel[int]):
    """Its rows are positions in the comparison."""

    def __init__(
        self, parent: QObject, documents: Sequence[Document], names: tuple[str, str]
    ) -> None:
        super().__init__(parent, [_("Structure"), *names])
        self.documents = documents
        self._comparison: Comparison | None = None

    def use(self, comparison: Comparison | None, *, only_different: bool) -> None:
        self._comparison = comparison
        if comparison:
            self.show(comparison.differing if only_different else range(len(comparison)))
        else:
            self.show(())

    def row(self, index: Index) -> DiffRow:
        return self._row_at(self.shown[index.row()])

    def _row_at(self, position: int) -> DiffRow:
        assert self._comparison is not None
        return self._comparison[position]

    def parts(self, row: DiffRow, column: int) -> list[tuple[str, bool]]:
        """A segment's text in pieces, each with whether it differs."""
        source = self.documents[column - LEFT].source
        at = row.left if column == LEFT else row.right
        if at is None:
            return []
        text = unwrapped(source.cut(at).body[:_SHOWN_CHARACTERS])
        known = spans(text, source.notation(at))
        parts, done = [(f"{source.number(at):>4}  ", False)], 0
        for start, stop in (known[place] for place in row.places if place in known):
            parts += [(text[done:start], False), (text[start:stop] or " ", True)]
            done = stop
        return [*parts, (text[done:], False)]

    def data_of(self, position: int, column: int, role: int) -> Any:
        row, (left, right) = self._row_at(position), self.documents
        if role == Role.BackgroundRole and row.kind in _TONES:
            return theme.colour(_TONES[row.kind], 34)
        if role == Role.ToolTipRole:
            found = diff.differences(left.analysis, right.analysis, [row])
            return tooltip(*(difference["text"] for difference in found))
        if role == Role.AccessibleTextRole and column != NAME:
            return "".join(text for text, _differs in self.parts(row, column))
        if role == Role.DisplayRole and column == NAME:
            document, at = (right, row.right or 0) if row.left is None else (left, row.left)
            name = printable(node_labels.name(document.analysis, at))
            return f"{_SIGNS[row.kind]} {'    ' * row.depth}{name}"
        return None


class _Marked(QStyledItemDelegate):
    def __init__(self, model: CompareModel) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        is_selected = QStyle.StateFlag.State_Selected in option.state
        colour = option.palette.color(
            QPalette.ColorRole.HighlightedText if is_selected else QPalette.ColorRole.Text
        )
        mark = "<b style='background:#f5bd4f;color:#1b1b1b'><u>{}</u></b>"
        parts = (
            (mark if differs else "{}").format(html.escape(text))
            for text, differs in self._model.parts(self._model.row(index), index.column())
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
        copies = [Document(d.source.copy(), d.encoding, d.analysis.library) for d in documents]
        self.model = CompareModel(self, copies, names)
        self._placer = Stepper(self)
        self.view = table_view(self.model, _("Comparison"), (32,))
        header = self.view.horizontalHeader()
        header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        for column in (LEFT, RIGHT):
            self.view.setItemDelegateForColumn(column, _Marked(self.model))
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.status, self.only_different = Label(bold=True), QCheckBox(_("Only differences"))
        self.references = QCheckBox(_("Ignore references"))
        self.dates = QCheckBox(_("Ignore dates"))
        self.only_different.toggled.connect(self._filter)
        self.references.toggled.connect(self.compare)
        self.dates.toggled.connect(self.compare)
        top = hbox(grow(self.status), self.only_different, self.references, self.dates)
        self.setLayout(vbox(top, grow(self.view)))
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
            first = self.model.index(found.differing[0], NAME)
            self.view.scrollTo(first, self.view.ScrollHint.PositionAtCenter)

    def _placing(self) -> Iterator[int]:
        for document in self.model.documents:
            for message in document.analysis.messages:
                yield from message.placing()
        self.view.viewport().update()

    def stop(self) -> None:
        self._placer.stop()

    def _filter(self) -> None:
        self.model.use(self._comparison, only_different=self.only_different.isChecked())

    def _open(self, index: QModelIndex) -> None:
        row = self.model.row(index)
        is_right = row.right is not None and (index.column() == RIGHT or row.left is None)
        left, right = self._documents
        document, at = (right, row.right) if is_right else (left, row.left)
        self.place_chosen.emit(document, at, row.places[0] if row.places else None)
