"""Edits a table's cell with a dropdown."""

from collections.abc import Sequence

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from edieditor.ui.widgets.indices import Index


class ChoiceDelegate(QStyledItemDelegate):
    def __init__(self, parent: QObject, choices: Sequence[str]) -> None:
        super().__init__(parent)
        self._choices = choices

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QComboBox(parent)
        box.addItems(list(dict.fromkeys(["", str(index.data() or ""), *self._choices])))
        box.activated.connect(lambda: self.commitData.emit(box))
        return box
