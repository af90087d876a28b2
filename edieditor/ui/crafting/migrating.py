"""Moves a file or a folder to another version."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QMenu, QWidget

from edieditor.crafting import batches
from edieditor.crafting.migration import files
from edieditor.crafting.migration.moving import Moved, moved
from edieditor.crafting.migration.successors import CURRENT
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.syntax.source import Change
from edieditor.ui.background.saving import export_sheet
from edieditor.ui.background.waiting import in_child, on_documents
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.form_dialog import FormDialog, with_progress
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import grow, vbox
from edieditor.ui.widgets.row_table import RowTable


class VersionDialog(FormDialog[str]):
    def __init__(self, parent: QWidget, library: Library, types: list[str]) -> None:
        super().__init__(parent, _("Move to another version"))
        self.version = QComboBox()
        self.version.addItem(_("The one in force today"), CURRENT)
        for kind in types:
            for version in reversed(library.versions(kind)):
                self.version.addItem(f"{kind} {version}", version)
        self.form.addRow(_("Version"), self.version)
        hint = _("The original stays as it is. Each change is listed.")
        self.form.addRow(Label(hint, tone="muted"))

    def make(self) -> str:
        return str(self.version.currentData())


class MoveReport(QDialog):
    """It stays open beside the window, while the user works through it."""

    def __init__(
        self, parent: QWidget, text: str, titles: list[str], rows: list[list[str]]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Move to another version"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._sheet = [titles, *rows]
        self.summary = Label(text, wrap=True)
        self.table = RowTable(_("Changes"), titles, (24, 14, 9, 32)[-len(titles) + 1 :])
        self.table.show_rows(rows)
        buttons = dialogs.only_close(self)
        self.save = buttons.addButton(_("Save the list…"), QDialogButtonBox.ButtonRole.ActionRole)
        self.save.clicked.connect(lambda: dialogs.guarded(self, self._save))
        self.setLayout(vbox(self.summary, grow(self.table), buttons))
        room = parent.window().geometry()
        self.resize(int(room.width() * 0.75), int(room.height() * 0.36))
        self.move(room.right() - self.width() - 20, room.bottom() - self.height() - 50)

    def _save(self) -> None:
        name = _("Changes")
        export_sheet(self, Path.home() / f"{name}.xlsx", lambda: self._sheet)


class MigrationActions(EditorActions):
    def list_movable(self, menu: QMenu) -> None:
        for text, run in ((_("This file…"), self.move_file), (_("A folder…"), self._move_folder)):
            action = menu.addAction(text, partial(dialogs.guarded, self._tabs, run))
            action.setEnabled(run == self._move_folder or self._has_editor())

    def move_file(self) -> None:
        editor, library = self._editor, self._tabs.library
        types = list(dict.fromkeys(message.type for message in editor.document.analysis.messages))
        version = VersionDialog(self._tabs, library, types).ask()
        work = partial(moved, version or "")
        result = version and on_documents(self._tabs, _("Moving…"), work, [editor.document])
        if result and not result.titles:
            dialogs.tell(self._tabs, files.headline(result), is_problem=False)
        elif result:
            name = _("{name}, moved").format(name=editor.name)
            self._tabs.open_bytes(result.data, name, None, partial(self._show, result))

    def _show(self, result: Moved, editor: Editor) -> None:
        for index, place in result.invented:
            editor.document.invented.add(index, place)
        editor.document.history.mark_unsaved()
        editor.document.check_again(self._tabs.library)
        report = MoveReport(
            editor, files.headline(result), files.titles(), list(files.rows(result))
        )
        indices = [note.piece for note in (*result.decisions, *result.changes)]

        def follow(changes: list[Change]) -> None:
            for change in changes:
                indices[:] = [None if at is None else change.moved(at) for at in indices]

        def reveal(row: int) -> None:
            if (index := indices[row]) is not None:
                editor.presenter.select_piece(index)

        editor.document.listeners.append(follow)
        report.table.row_chosen.connect(reveal)
        report.show()

    def _move_folder(self) -> None:
        tabs = self._tabs
        source = dialogs.choose_folder(tabs, tabs.folder())
        types = sorted({listed.type for listed in tabs.library.listing()})
        version = source and VersionDialog(tabs, tabs.library, types).ask()
        if not (source and version):
            return
        target = dialogs.choose_output_folder(tabs, source.parent)
        done = target and in_child(tabs, _("Moving…"), files.moved_paths, ([source], version))
        if not (target and done):
            return
        named = ((name, result.data) for name, result in done.results.items())
        written = with_progress(tabs, batches.write_files(named, target))
        rows = [["", _("not moved"), "", "", problem] for problem in done.problems]
        for path, result in zip(written, done.results.values(), strict=False):
            name = str(path.relative_to(target))
            rows.append([name, "", "", "", files.headline(result)])
            rows += [[name, *row] for row in files.rows(result)]
        text = _("Files written to {path}: {count}").format(
            path=target, count=counted(len(written))
        )
        if written:
            tabs.open(target)
        MoveReport(tabs, text, [_("File"), *files.titles()], rows).show()
