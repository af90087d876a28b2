"""The actions of the File menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QMenu

from edieditor.containers import opening
from edieditor.document.document import Document
from edieditor.i18n import _
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.welcome import examples
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.actions import Action, Keys
from edieditor.ui.widgets.labels import menu_text

DRAGGED_ATTACHMENT = 'application/x-qt-windows-mime;value="FileContents"'
"""Outlook hands over an attachment's bytes, since it has no file."""


class FileActions(EditorActions):
    def declare(self) -> list[Action]:
        tabs, has_editor = self._tabs, self._has_editor
        return [
            Action("open", _("&Open…"), self._open, (Keys.Open,)),
            Action(
                "open-clipboard", _("Open from clip&board"), self._from_clipboard, ("Ctrl+Shift+V",)
            ),
            Action(
                "recent",
                _("&Recent files"),
                fill=self._recent,
                is_enabled=lambda: self._settings.recent_files,
            ),
            Action("examples", _("&Examples"), fill=self._examples),
            Action("save", _("&Save"), partial(self._save, False), (Keys.Save,), has_editor),
            Action(
                "save-as", _("Save &as…"), partial(self._save, True), ("Ctrl+Shift+S",), has_editor
            ),
            Action(
                "close",
                _("&Close"),
                lambda: tabs.close_tab(tabs.currentWidget()),
                ("Ctrl+W", "Ctrl+F4"),
                tabs.count,
            ),
            Action("quit", _("&Quit"), lambda: tabs.window().close(), ("Ctrl+Q",)),
        ]

    def _open(self) -> None:
        for path in dialogs.choose_files(self._tabs, self._tabs.folder()):
            self._tabs.open(path)

    def _from_clipboard(self) -> None:
        if not self.open_data(QApplication.clipboard().mimeData()):
            dialogs.tell(self._tabs, _("The clipboard holds no text."))

    def open_data(self, data: QMimeData | None) -> bool:
        """Opens the files or the text that was dropped or copied. False if there is none."""
        if data is None:
            return False
        if paths := dialogs.local_files(data):
            for path in paths:
                self._tabs.open(path)
            return True
        if content := bytes(data.data(DRAGGED_ATTACHMENT).data()):
            self._tabs.open_arrived(content, _("Attachment"), None)
            return True
        text = data.text()
        if opening.is_container(content := text.encode("utf-8", "replace")):
            self._tabs.open_arrived(content, _("Pasted text"), None)
        elif text.strip():
            self._tabs.add(Document.from_text(text, self._tabs.library), _("Pasted text"))
        return bool(text.strip())

    def open_example(self, path: Path) -> None:
        """As a copy without a file, so that saving cannot change the example."""
        self._tabs.add(Document.from_bytes(path.read_bytes(), self._tabs.library), path.name)

    def _save(self, choose_name: bool) -> None:
        if editor := self._tabs.editor:
            self._tabs.save(editor, choose_name=choose_name)

    def _recent(self, menu: QMenu) -> None:
        for name in self._settings.recent_files:
            menu.addAction(menu_text(name), partial(self._tabs.open, Path(name)))
        menu.addSeparator()
        menu.addAction(_("Clear the list"), self._clear_recent)

    def _clear_recent(self) -> None:
        self._settings.recent_files.clear()
        self._tabs.updated.emit()

    def _examples(self, menu: QMenu) -> None:
        for text, path in examples().items():
            menu.addAction(text, partial(self.open_example, path))
