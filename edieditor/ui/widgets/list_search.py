"""The line that searches a list of names."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QListWidget


class ListSearch(QLineEdit):
    """Fills the list with the names that have every word typed. Up and Down move in the list."""

    filtered = Signal(bool)
    """Carries whether any name is left."""

    def __init__(
        self,
        hint: str,
        listing: QListWidget,
        names: Iterable[str],
        rank: Callable[[str, list[str]], tuple[bool, ...]] = lambda _name, _words: (),
    ) -> None:
        """`rank` gets a name and the typed words. Names of equal rank keep their order."""
        super().__init__(placeholderText=hint)
        self._list, self._names = listing, list(names)
        self._rank = rank
        self.textChanged.connect(self.apply)

    def apply(self) -> None:
        words = self.text().casefold().split()
        self._list.clear()
        found = [name for name in self._names if all(word in name.casefold() for word in words)]
        self._list.addItems(sorted(found, key=lambda name: self._rank(name, words)))
        self._list.setCurrentRow(0)
        self.filtered.emit(bool(self._list.count()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
