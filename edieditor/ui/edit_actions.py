"""The actions of the Edit menu."""

from functools import partial

from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QPlainTextEdit

from edieditor.document.editing import arranging
from edieditor.document.views import node_labels, tree
from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.document.views.tree import NodeKind
from edieditor.i18n import _
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.search_bar import SearchBar
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.actions import Action, Keys
from edieditor.ui.widgets.table_view import TableView


class EditActions(EditorActions):
    def __init__(self, tabs: Tabs, search: SearchBar) -> None:
        super().__init__(tabs)
        self._search = search

    def declare(self) -> list[Action]:
        is_open, has_node, search = self._has_editor, self._has_node, self._search
        return [
            Action(
                "undo",
                _("&Undo"),
                lambda: self._editor.presenter.undo(),
                (Keys.Undo,),
                lambda: is_open() and self._editor.document.history.done,
            ),
            Action(
                "redo",
                _("&Redo"),
                lambda: self._editor.presenter.redo(),
                (Keys.Redo, "Ctrl+Y"),
                lambda: is_open() and self._editor.document.history.undone,
            ),
            Action("cut", _("Cu&t"), self._cut, (Keys.Cut,), has_node),
            Action("copy", _("&Copy"), self._copy, (Keys.Copy,), has_node),
            Action("copy-value", _("Copy v&alue"), self._copy_value, ("Ctrl+Shift+C",), has_node),
            Action("paste", _("&Paste"), self._paste, (Keys.Paste,), is_open),
            Action("duplicate", _("&Duplicate"), self._duplicate, ("Ctrl+D",), has_node),
            # Not Qt's standard key, which on some desktops is Ctrl+D too.
            Action("delete", _("De&lete"), self._delete, ("Del",), has_node),
            Action("move-up", _("Move up"), partial(self._move, -1), ("Ctrl+Shift+Up",), has_node),
            Action(
                "move-down", _("Move down"), partial(self._move, 1), ("Ctrl+Shift+Down",), has_node
            ),
            Action("find", _("&Find…"), search.begin, (Keys.Find,), is_open),
            Action("find-next", _("Find &next"), search.find_next, ("F3",), is_open),
            Action(
                "find-previous",
                _("Find pre&vious"),
                partial(search.find_next, backward=True),
                ("Shift+F3",),
                is_open,
            ),
            Action(
                "replace",
                _("R&eplace…"),
                partial(search.begin, replacing=True),
                ("Ctrl+H",),
                is_open,
            ),
            Action("go-to", _("&Go to segment…"), self._go_to, ("Ctrl+G",), is_open),
        ]

    def _has_node(self) -> bool:
        no_segments = NodeKind.GHOST, NodeKind.FILE
        return self._has_editor() and self._editor.presenter.selection.node.kind not in no_segments

    def _text_widget(self) -> QLineEdit | QPlainTextEdit | None:
        """Where the user is typing. There, the clipboard works on text, not on segments."""
        focus = QApplication.focusWidget()
        focus = focus.lineEdit() if isinstance(focus, QComboBox) else focus
        return focus if isinstance(focus, QLineEdit | QPlainTextEdit) else None

    def _copy(self) -> None:
        if widget := self._text_widget():
            widget.copy()
        elif isinstance(table := QApplication.focusWidget(), TableView):
            table.copy()
        else:
            text = arranging.copied(self._editor.document, self._editor.tree.span())
            QApplication.clipboard().setText(text)

    def _copy_value(self) -> None:
        selection, analysis = self._editor.presenter.selection, self._editor.document.analysis
        if analysis.source.is_segment(selection.index):
            value = node_labels.main_value(analysis.subject(selection.index), selection.place)
            self._editor.copy_text(value)

    def _cut(self) -> None:
        if widget := self._text_widget():
            widget.cut()
        else:
            self._copy()
            self._delete()

    def _paste(self) -> None:
        editor = self._editor
        if widget := self._text_widget():
            widget.paste()
        elif editor.sheet.view.hasFocus() and isinstance(editor.sheet.model.sheet, MeterSheet):
            editor.sheet.tools.paste()
        else:
            node, text = editor.presenter.selection.node, QApplication.clipboard().text()
            editor.presenter.select_unit(arranging.paste(editor.document, node, text))

    def _duplicate(self) -> None:
        editor = self._editor
        if self._is_in_row():
            editor.sheet.tools.duplicate()
        else:
            editor.presenter.select_unit(arranging.duplicate(editor.document, editor.tree.span()))

    def _is_in_row(self) -> bool:
        """In a table of positions, an action means the whole row."""
        sheet = self._editor.sheet
        return sheet.view.hasFocus() and sheet.tools.current_row() is not None

    def _delete(self) -> None:
        editor, node = self._editor, self._editor.tree.span()
        arranging.delete(editor.document, node)
        editor.presenter.select_unit(node.start)

    def _move(self, direction: int) -> None:
        editor, node = self._editor, self._editor.presenter.selection.node
        if self._is_in_row():
            editor.sheet.tools.move_row(direction)
            return
        moved = tree.with_own_group(editor.document.analysis, node)
        start = arranging.move(editor.document, moved, direction)
        if start == node.start:
            editor.said.emit(_("It cannot move further within its group."))
        editor.presenter.select(editor.presenter.node_at(start, node))

    def _go_to(self) -> None:
        editor, source = self._editor, self._editor.document.source
        now = source.number(editor.presenter.selection.index)
        title, label = _("Go to segment"), _("Number, counted through the file:")
        if number := dialogs.ask_number(editor, title, label, now, max(source.segment_count, 1)):
            editor.presenter.select_piece(source.index(number))
