"""Finds any action by its name."""

import re
from collections.abc import Iterator

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QListWidget, QMainWindow, QMenu

from edieditor.i18n import _
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import named
from edieditor.ui.widgets.layouts import vbox
from edieditor.ui.widgets.list_search import ListSearch


def _plain(action: QAction) -> str:
    return re.sub("&(.)", r"\1", action.text())


def _commands(menu: QMenu, path: str, unfilled: list[QAction]) -> Iterator[tuple[str, QAction]]:
    for action in (entry for entry in menu.actions() if entry.isEnabled() and entry.text()):
        inner, name = QMenu.menuInAction(action), f"{path} › {_plain(action)}"
        if inner and action not in unfilled:
            inner.aboutToShow.emit()
            yield from _commands(inner, name, unfilled)
        else:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            yield f"{name}   ({keys})" if keys else name, action


class Palette(QDialog):
    def __init__(self, window: QMainWindow, unfilled: list[QAction]) -> None:
        """The submenus of `unfilled` take long to fill, so they are offered as a whole."""
        super().__init__(window)
        self.setWindowTitle(_("Find an action"))
        menus = ((QMenu.menuInAction(title), _plain(title)) for title in window.menuBar().actions())
        self._commands = dict(c for menu, name in menus for c in _commands(menu, name, unfilled))
        self.list = named(QListWidget(), _("Actions"))
        self.search = ListSearch(_("Type a word of its name…"), self.list, self._commands, _rank)
        self.search.apply()
        self.search.returnPressed.connect(self.accept)
        self.list.itemActivated.connect(self.accept)
        self.setLayout(vbox(self.search, self.list))
        self.resize(620, 400)

    def run(self) -> None:
        window, is_chosen = self.parentWidget(), dialogs.show_modal(self)
        if not (window and is_chosen and self.list.count()):
            return
        action = self._commands[self.list.currentItem().text()]
        if menu := QMenu.menuInAction(action):
            menu.popup(window.mapToGlobal(QPoint(window.width() // 3, 100)))
        else:
            action.trigger()


def _rank(name: str, words: list[str]) -> tuple[bool, ...]:
    """An action whose name has the words comes before one where only the menu's name has them."""
    action_name = name.rpartition(" › ")[2].casefold()
    has_words = all(word in action_name for word in words)
    return not action_name.startswith(tuple(words[:1])), not has_words
