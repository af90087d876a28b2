"""What the actions that make and move messages for tests do."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu

from edieditor import limits
from edieditor.crafting import batches, mutants, templates
from edieditor.crafting.replies import offers, proposed
from edieditor.crafting.series import FileSeries
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.meaning.transactions import Transaction, transactions_in
from edieditor.storage import remove
from edieditor.syntax.encoding import UnwritableCharacter
from edieditor.ui.assessing.desk import Desk, text_of
from edieditor.ui.assessing.open_steps import OpenSteps
from edieditor.ui.background.waiting import in_child, is_long, on_documents
from edieditor.ui.crafting.anonymise_dialog import AnonymiseDialog
from edieditor.ui.crafting.copy_dialog import CopyDialog
from edieditor.ui.crafting.migrating import MigrationActions
from edieditor.ui.crafting.new_dialog import NewDialog
from edieditor.ui.crafting.reply_dialog import ReplyDialog
from edieditor.ui.crafting.scenario_dialog import ScenarioDialog
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.form_dialog import with_progress
from edieditor.ui.widgets.labels import at_most, menu_text


class CraftingTools(EditorActions):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        self.migration = MigrationActions(tabs)

    def _show(self, document: Document | None, name: str = "") -> None:
        if document is None:
            return
        message = document.analysis.messages[0] if document.analysis.messages else None
        title = f"{message.type} {message.use_case()[0] or message.version}" if message else ""
        document.history.mark_unsaved()
        document.keep_amounts = True
        self._tabs.add(document, name or _("New {name}").format(name=title))
        if document.invented:
            text = _("Made-up values: {count}. The form marks each until you change it.")
            self._tabs.said.emit(text.format(count=counted(len(document.invented))))

    def new(self) -> None:
        self._show(NewDialog(self._tabs, self._tabs.library, self._settings).ask())

    def scenario(self) -> None:
        writer = ScenarioDialog(self._tabs, self._settings, self._tabs.folder()).ask()
        if writer and writer.written:
            self._tabs.open(writer.folder)
        if writer:
            dialogs.tell(self._tabs, writer.summary(), is_problem=writer.has_errors)

    def reply(self) -> None:
        """Replies to the selected transaction, or to all in the selected message or file."""
        analysis, scope = self._editor.document.analysis, self._editor.overview.scope()
        found = list(transactions_in(analysis, scope)) or list(transactions_in(analysis))
        self._reply_to(found, self._editor)

    def object_to(self) -> None:
        """Replies to the rejection that stands beside the file, as far as it is about this file."""
        if pane := self._editor.rejection:
            rejection = Document.from_text(pane.source.text(), self._tabs.library).analysis
            places = {complaint.index for complaint in pane.answer.complaints}
            self._reply_to(
                [t for t in transactions_in(rejection) if not places.isdisjoint(t.pieces)]
            )

    def _reply_to(self, found: list[Transaction], editor: Editor | None = None) -> None:
        """If the requests stand in an editor, our check proposes the answer codes."""
        if len(found) > limits.REPLIES:
            text = _("At most {count} transactions can be answered at once.")
            raise EdiEditorError(text.format(count=counted(limits.REPLIES)))
        with dialogs.waiting():
            requests = [transaction for transaction in found if offers.offers(transaction)]
        if not requests:
            raise EdiEditorError(_("This message is no request that has a business reply."))
        steps = None
        if editor and any(map(proposed.has_steps, requests)):
            desk, pieces = Desk(self._tabs), [r.pieces.start for r in requests]
            steps = OpenSteps(desk, text_of(editor), pieces)
        for document in ReplyDialog(self._tabs, requests, steps).ask() or ():
            self._show(document)

    def test_copy(self) -> None:
        name = _("Test copy of {name}").format(name=self._editor.name)
        if made := CopyDialog(self._tabs, self._editor.document, self._settings).ask():
            data, gained = made
            self._tabs.open_unsaved(data, name)
            if gained:
                dialogs.tell(self._tabs, "\n".join(at_most(5, gained)))

    # Anonymising

    def list_anonymisable(self, menu: QMenu) -> None:
        current = [self._editor] if self._has_editor() else []
        choices = (_("This file…"), current), (_("All open files…"), self._tabs.editors)
        for text, editors in choices:
            menu.addAction(text, partial(self._anonymise, editors)).setEnabled(bool(editors))
        menu.addAction(_("A folder…"), self._anonymise_folder)

    def _is_agreed(self, run: batches.Anonymised) -> bool:
        return dialogs.show_modal(AnonymiseDialog(self._tabs, run))

    def _anonymise(self, editors: list[Editor]) -> None:
        work = partial(batches.anonymised, [editor.name for editor in editors])
        run = on_documents(self._tabs, _("Anonymising…"), work, [e.document for e in editors])
        for name, data in run.files if run and self._is_agreed(run) else ():
            self._tabs.open_unsaved(data, _("Anonymised {name}").format(name=name))

    def _anonymise_folder(self) -> None:
        if source := dialogs.choose_folder(self._tabs, self._tabs.folder()):
            run = in_child(self._tabs, _("Anonymising…"), batches.anonymised_paths, [source])
            if run and self._is_agreed(run) and (folder := self._target()):
                with_progress(self._tabs, batches.write_files(run.files, folder))
                self._tabs.open(folder)

    def _target(self) -> Path | None:
        return dialogs.choose_output_folder(self._tabs, self._tabs.folder())

    # Mutants

    def offer_breaks(self, menu: QMenu) -> None:
        if is_long([self._editor.document]):
            # Merely pointing at the menu must not start a long search.
            menu.addAction(_("Look for ways to break it…"), self._pop_up_breaks)
        else:
            self._list_breaks(menu)

    def _pop_up_breaks(self) -> None:
        menu, position = QMenu(self._editor), QCursor.pos()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._list_breaks(menu)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(position)

    def _list_breaks(self, menu: QMenu) -> None:
        document, selection = self._editor.document, self._editor.presenter.selection
        work = partial(mutants.breakages, selection.index, selection.place)
        try:
            found = on_documents(self._tabs, _("Looking for ways to break it…"), work, [document])
        except (mutants.FaultyAlready, UnwritableCharacter):
            menu.addAction(_("The file has an error already")).setEnabled(False)
            return
        for breakage in found or ():
            menu.addAction(menu_text(breakage.title), partial(self._break, document, breakage))
        if found == []:
            menu.addAction(_("Nothing here gives exactly one fault")).setEnabled(False)

    def _break(self, document: Document, breakage: mutants.Breakage) -> None:
        with document.edit(_("Break"), keep_counters=False):
            for splice in breakage.splices:
                document.splice(*splice)

    def mutate(self) -> None:
        document = self._editor.document
        if not self._is_checked():
            return
        mutants.require_valid(document.analysis)
        folder = self._target()
        count = self._write_mutants(document, folder) if folder else None
        if folder and count is not None:
            self._tabs.open(folder)
            self._tabs.said.emit(
                _("Files written to {path}: {count}").format(path=folder, count=counted(count))
            )

    def _write_mutants(self, document: Document, folder: Path) -> int | None:
        if not is_long([document]):
            steps = batches.write_mutants(document, folder, for_people=True)
            return max(with_progress(self._tabs, steps))
        before = set(folder.glob("*.txt"))

        def progress() -> str:
            count = len(set(folder.glob("*.txt")) - before)
            return _("Files written: {count}").format(count=counted(count))

        work = partial(batches.count_written_mutants, folder)
        return on_documents(self._tabs, progress, work, [document])

    # Templates

    def list_templates(self, menu: QMenu) -> None:
        for name, (path, text) in templates.stored().items():
            submenu = menu.addMenu(menu_text(name))
            submenu.addAction(_("New message"), partial(self._from_template, text))
            submenu.addAction(_("One for each row of a table…"), partial(self._series, text))
            submenu.addAction(_("Edit"), partial(self._edit_template, name, text))
            submenu.addAction(_("Remove"), partial(self._remove_template, name, path))
        for note in templates.newer():
            text = _("Template of a newer release…")
            menu.addAction(text, partial(dialogs.tell, self._tabs.window(), note))
        for path in templates.damaged():
            note = _("Damaged, and set aside: {path}").format(path=path)
            menu.addAction(_("Damaged template…"), partial(dialogs.tell, self._tabs.window(), note))
        menu.addSeparator()
        for text, run in (
            (_("Save this file as a template…"), self._store),
            (_("Fill this file from a table…"), self._series_of_this_file),
        ):
            menu.addAction(text, run).setEnabled(self._has_editor())

    def _store(self) -> None:
        editor = self._editor
        name = dialogs.ask_text(editor, _("Templates"), _("Name"), editor.name)
        if not (name and name.strip()):
            return
        question = _("Replace the template {name}?").format(name=name)
        is_new = name.strip() not in templates.stored()
        if is_new or dialogs.confirm(editor, question, _("Replace")):
            templates.store(name, templates.template_text(editor.document))
            self._tabs.said.emit(_("Saved: {path}").format(path=name))

    def _edit_template(self, name: str, text: str) -> None:
        document = Document.from_text(text, self._tabs.library)
        self._tabs.add(document, name)
        document.history.mark_saved()

    def _remove_template(self, name: str, path: Path) -> None:
        question = _("Remove the template {name}?").format(name=name)
        if dialogs.confirm(self._tabs, question, _("Remove")):
            remove(path)

    def _from_template(self, text: str) -> None:
        document = Document.from_text(text, self._tabs.library)
        templates.fill(document, {})
        self._show(document)

    def fill(self, editor: Editor) -> None:
        given = {}
        for name in templates.open_names(editor.document.analysis):
            label = _("Value for {name}").format(name=name).replace("<", "‹")
            value = dialogs.ask_text(editor, _("Fill placeholders"), menu_text(label))
            if value is None:
                return
            given[name] = value
        templates.fill(editor.document, given)

    def _series_of_this_file(self) -> None:
        self._series(self._editor.document.source.text())

    def _series(self, text: str) -> None:
        table = dialogs.choose_table(self._tabs, self._tabs.folder())
        series = table and FileSeries(text, table, self._tabs.library)
        if series and (folder := self._target()):
            with_progress(self._tabs, series.write(folder))
            dialogs.tell(self._tabs, series.summary(folder), is_problem=False)
