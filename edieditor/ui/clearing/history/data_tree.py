"""The master data of one day. Each value leads to the field that it came from."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QHeaderView, QTreeWidget, QTreeWidgetItem

from edieditor.clearing.history import telling
from edieditor.clearing.history.telling import DataRow
from edieditor.i18n import _, counted, printable
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import bold_font, digits_wide
from edieditor.ui.widgets.labels import tooltip

LABEL, VALUE, SINCE, MESSAGE = range(4)
MOST_ROWS = 2000

_PLACE_IN_LIST = Qt.ItemDataRole.UserRole


class MasterDataTree(QTreeWidget):
    link_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Master data"))
        self.setHeaderLabels([_("Item"), _("Value"), _("Valid from"), _("From the message")])
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setMouseTracking(True)
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(VALUE, QHeaderView.ResizeMode.Stretch)
        for column, width in ((LABEL, 38), (SINCE, 12), (MESSAGE, 44)):
            header.resizeSection(column, digits_wide(self, width))
        self._rows: list[DataRow] = []
        self._left_out = 0
        self.itemClicked.connect(self._on_click)
        self.itemActivated.connect(self._follow)
        self.itemEntered.connect(self._point_at)
        self.viewportEntered.connect(lambda: self.viewport().unsetCursor())

    def show_rows(self, rows: Sequence[DataRow], day: date) -> None:
        """It stays where it was scrolled to, so that two days can be compared."""
        scrolled = self.verticalScrollBar().value()
        self.clear()
        self._rows, self._left_out = [], 0
        self._add(self.invisibleRootItem(), rows, day)
        if self._left_out:
            self._add_note(_("Further rows: {count}").format(count=counted(self._left_out)))
        elif not rows:
            self._add_note(_("These files have no master data for this day."))
        self.expandAll()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _add_note(self, text: str) -> None:
        item = QTreeWidgetItem(self, [text])
        item.setFirstColumnSpanned(True)
        item.setForeground(LABEL, theme.colour("muted"))

    def _add(self, parent: QTreeWidgetItem, rows: Sequence[DataRow], day: date) -> None:
        for row in rows:
            if len(self._rows) >= MOST_ROWS:
                self._left_out += 1
                continue
            fact, statement = row.value
            item = QTreeWidgetItem(parent, [printable(fact.label, 200), printable(fact.text, 400)])
            item.setData(LABEL, _PLACE_IN_LIST, len(self._rows))
            item.setSizeHint(LABEL, QSize(0, self.fontMetrics().lineSpacing() + 6))
            self._rows.append(row)
            item.setToolTip(LABEL, tooltip(fact.label))
            item.setToolTip(VALUE, tooltip(fact.text, fact.hint, fact.note))
            bold = bold_font(self.font())
            if row.is_heading:
                item.setFont(LABEL, bold)
                item.setFont(VALUE, bold)
            if not (row.is_heading and row.rows):
                since = statement.start.day if statement.start else None
                item.setText(SINCE, telling.day_in_words(since))
                item.setFont(SINCE, bold if since == day else self.font())
                item.setText(MESSAGE, telling.message_in_words(statement.filed))
                item.setToolTip(MESSAGE, tooltip(item.text(MESSAGE), statement.filed.path))
                item.setForeground(MESSAGE, QApplication.palette().color(QPalette.ColorRole.Link))
            self._add(item, row.rows, day)

    def _point_at(self, item: QTreeWidgetItem, column: int) -> None:
        is_link, shapes = column == MESSAGE and item.text(MESSAGE), Qt.CursorShape
        self.viewport().setCursor(shapes.PointingHandCursor if is_link else shapes.ArrowCursor)

    def _on_click(self, item: QTreeWidgetItem, column: int) -> None:
        if column == MESSAGE:
            self._follow(item)

    def _follow(self, item: QTreeWidgetItem) -> None:
        if (at := item.data(LABEL, _PLACE_IN_LIST)) is not None:
            self.link_chosen.emit(self._rows[at].value.source)
