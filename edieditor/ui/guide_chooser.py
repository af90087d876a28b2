"""Asks which guide a new message is to follow."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QListWidget,
    QVBoxLayout,
    QWidget,
)

from edieditor.guides.library import Library, Listed
from edieditor.guides.model import Guide
from edieditor.i18n import _


class GuideChooser(QDialog):
    def __init__(self, parent: QWidget, library: Library, preferred: Guide | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New message"))
        self._all = self._shown = [listed for listed in library.listing() if listed.has_guide]
        self.search = QLineEdit(placeholderText=_("Type, version or name"))
        self.search.setAccessibleName(_("Type, version or name"))
        self.list = QListWidget()
        self.list.setAccessibleName(_("Guides"))
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        column = QVBoxLayout(self)
        for widget in (self.search, self.list, self.buttons):
            column.addWidget(widget)
        self.search.textChanged.connect(self._filter)
        self.list.itemDoubleClicked.connect(self.accept)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._filter("")
        titles = [listed.title for listed in self._all]
        if preferred and preferred.title in titles:
            self.list.setCurrentRow(titles.index(preferred.title))
        self.resize(420, 340)

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        self._shown = [g for g in self._all if all(w in _name(g).casefold() for w in words)]
        self.list.clear()
        self.list.addItems([_name(guide) for guide in self._shown])
        self.list.setCurrentRow(0)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self._shown))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.search.hasFocus():
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    @classmethod
    def ask(cls, parent: QWidget, library: Library, preferred: Guide | None = None) -> Guide | None:
        chooser = cls(parent, library, preferred)
        chosen = chooser._shown[chooser.list.currentRow()] if chooser.exec() else None
        chooser.deleteLater()
        return library.guide(chosen.type, chosen.version) if chosen else None


def _name(listed: Listed) -> str:
    return f"{listed.title} – {listed.name}"
