"""The open documents: opening, saving and closing them."""

import gc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton, QWidget

from edieditor import error_log, limits
from edieditor.containers import opening
from edieditor.document.document import Document
from edieditor.document.file_names import conventional_name, evidence_note, tab_title
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.settings import Settings
from edieditor.storage import read_bytes, resolved, stamp_of
from edieditor.syntax.encoding import UTF_8, Encoding, UnwritableCharacter, is_packed
from edieditor.ui.background.loading import Loading
from edieditor.ui.background.saving import save_patiently
from edieditor.ui.editor.editor import Editor
from edieditor.ui.panes.presenter import Place
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import menu_text, tooltip
from edieditor.ui.widgets.tab_bar import TabBar
from edieditor.ui.widgets.tab_page import TabPage

_READ_AT_ONCE = 50_000
_MOST_TABS = 5


class Tabs(QTabWidget):
    updated = Signal()
    """The set of documents, the current one, its text or its selection has changed."""
    editor_added = Signal(object)
    folder_wanted = Signal(object)
    said = Signal(str)

    def __init__(self, settings: Settings, library: Library) -> None:
        super().__init__()
        self.settings, self.library = settings, library
        self._told: set[str] = set()
        # Reference cycles would keep a closed file in memory.
        self._sweep = QTimer(self, singleShot=True, interval=500)
        self._sweep.timeout.connect(lambda: gc.collect())
        self.setTabBar(TabBar(_("Open files"), is_closable=True))
        self.setDocumentMode(True)
        self.setMovable(True)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setUsesScrollButtons(True)
        self.all_tabs = QToolButton(autoRaise=True, arrowType=Qt.ArrowType.DownArrow)
        self.all_tabs.setAccessibleName(_("Open files"))
        self.all_tabs.clicked.connect(self._list_tabs)
        self.setCornerWidget(self.all_tabs)
        self.tabBar().tabCloseRequested.connect(lambda at: self.close_tab(self.widget(at)))
        self.currentChanged.connect(self.updated)
        self.updated.connect(self._tell_problems, Qt.ConnectionType.QueuedConnection)

    @property
    def pages(self) -> list[QWidget]:
        return [page for at in range(self.count()) if (page := self.widget(at))]

    @property
    def editors(self) -> list[Editor]:
        return [page for page in self.pages if isinstance(page, Editor)]

    @property
    def editor(self) -> Editor | None:
        page = self.currentWidget()
        return page if isinstance(page, Editor) else None

    @property
    def work_lists(self) -> list[TabPage]:
        return [page for page in self.pages if isinstance(page, TabPage) and page.listed_folder]

    @property
    def listed_folders(self) -> list[Path]:
        return [page.listed_folder for page in self.work_lists if page.listed_folder]

    def show_field(self, editor: Editor, piece: int, place: Place | None) -> None:
        self.setCurrentWidget(editor)
        editor.presenter.select_piece(piece, place)
        editor.form.take_focus()

    def folder(self) -> Path:
        recent = self.settings.recent_files
        return Path(recent[0]).parent if recent else Path.home()

    def use_library(self, library: Library) -> None:
        self.library = library
        for editor in self.editors:
            editor.document.check_again(library)
        for page in self.pages:
            if isinstance(page, TabPage):
                page.use_library(library)

    def _tell_problems(self) -> None:
        new = [text for text in self.library.problems() if text not in self._told]
        self._told.update(new)
        if new:
            dialogs.tell(self, "\n\n".join(new))

    # Opening

    def add(self, document: Document, name: str, position: int = -1) -> Editor:
        document.keep_counters = self.settings.keep_counters
        if document.analysis.library is not self.library:
            document.check_again(self.library)
        editor = Editor(document, name)
        editor.restore_layout(self.editor.layout_state() if self.editor else self.settings.layout)
        editor.presenter.changed.connect(self._retitle)
        editor.presenter.selected.connect(self.updated)
        editor.said.connect(self.said)
        editor.partners_changed.connect(lambda: self.use_library(self.library))
        self.editor_added.emit(editor)
        self.setCurrentIndex(self.insertTab(position, editor, ""))
        self._retitle()
        editor.setFocus()
        self._tell_problems()
        return editor

    def add_page(
        self, page: TabPage, title: str, add_again: Callable[[], None] | None = None
    ) -> None:
        """`add_again` makes the page anew when the language changes."""
        page.add_again = add_again
        self.setCurrentIndex(self.addTab(page, menu_text(title)))
        page.setFocus()

    @error_log.step("open a file")
    def open(self, path: Path, then: Callable[[Editor], object] | None = None) -> None:
        """`then` gets the editor, which for a long file is there only later."""
        for page in self.pages:
            shown = page.document.path if isinstance(page, Editor) else getattr(page, "path", None)
            if shown and resolved(shown) == resolved(path):
                self.setCurrentWidget(page)
                if then and isinstance(page, Editor):
                    then(page)
                return
        if path.is_dir() or path.suffix.lower() == ".zip":
            self.settings.remember(path)
            self.folder_wanted.emit(path)
            return
        stamp = stamp_of(path)  # Before reading, so that a change meanwhile is noticed too.
        try:
            data = read_bytes(path, limits.FILE_BYTES)
        except EdiEditorError as error:
            dialogs.tell(self, str(error))
            return
        self.settings.remember(path)
        self.open_arrived(data, path.name, path.absolute(), then, stamp)

    def open_arrived(
        self,
        data: bytes,
        name: str,
        path: Path | None,
        then: Callable[[Editor], object] | None = None,
        stamp: str = "",
    ) -> None:
        """A mail or an archive gives a tab for each EDIFACT file in it, or a list if many."""
        try:
            with dialogs.waiting():
                parts = opening.contents(data, name)
        except EdiEditorError as error:
            dialogs.tell(self, f"{name}: {error}")
            return
        if parts is None:
            self.open_bytes(data, name, path, then, stamp)
        elif path and len(parts) > _MOST_TABS:
            self.folder_wanted.emit(path)
        else:
            for part in (part for part in parts if not part.problem):
                self.open_bytes(part.data, opening.short_name(name, part), None, then)
            if problems := [f"{opening.label(name, p)}: {p.problem}" for p in parts if p.problem]:
                dialogs.tell(self, "\n\n".join(problems[:_MOST_TABS]))

    def open_bytes(
        self,
        data: bytes,
        name: str,
        path: Path | None,
        then: Callable[[Editor], object] | None = None,
        stamp: str = "",
    ) -> None:
        def show(document: Document, page: QWidget | None = None) -> None:
            document.path, document.stamp = path, stamp
            editor = self._replace(page, document, name) if page else self.add(document, name)
            if then:
                then(editor)

        reading = Document.loading(data, self.library)
        if len(data) <= _READ_AT_ONCE and not is_packed(data):
            try:
                while next(reading) is not None:
                    pass
            except StopIteration as end:
                show(end.value)
                return
        loading = Loading(name, path, reading)
        loading.loaded.connect(lambda document: show(document, loading))
        loading.cancelled.connect(lambda: self._remove(loading))
        loading.failed.connect(lambda: self._remove(loading))
        loading.failed.connect(lambda text: dialogs.tell(self, text))
        self.add_page(loading, name)

    def open_unsaved(self, data: bytes, name: str) -> None:
        def mark(editor: Editor) -> None:
            editor.document.history.mark_unsaved()
            self._retitle()

        self.open_bytes(data, name, None, mark)

    def _replace(self, page: QWidget, document: Document, name: str) -> Editor:
        current = self.currentWidget()
        editor = self.add(document, name, self.indexOf(page))
        self._remove(page)
        if current is not page:
            self.setCurrentWidget(current)
        return editor

    def _list_tabs(self) -> None:
        menu = QMenu(self)
        for at, page in enumerate(self.pages):
            text = menu_text(page.name) if isinstance(page, Editor) else self.tabText(at)
            menu.addAction(text, partial(self.setCurrentWidget, page))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.all_tabs.mapToGlobal(self.all_tabs.rect().bottomLeft()))

    def _retitle(self) -> None:
        for editor in self.editors:
            at, document = self.indexOf(editor), editor.document
            text = menu_text(tab_title(editor.name, document.analysis)) + (
                " •" if document.history.is_modified else ""
            )
            if text != self.tabText(at):
                self.setTabText(at, text)
                self.setTabToolTip(at, tooltip(str(document.path or editor.name)))
        self.updated.emit()

    # Saving

    def save(self, editor: Editor, *, choose_name: bool = False) -> bool:
        document = editor.document
        path = document.path
        if path and not choose_name and self._is_evidence(path):
            choices = [_("Save corrected copy"), _("Save under another name…")]
            answer = dialogs.ask(self, evidence_note(path), choices)
            if answer == 0:
                editor.copy_wanted.emit()
            if answer != 1:
                return document.path != path
            choose_name = True
        if not choose_name and document.is_changed_on_disk():
            text = _("Another program has changed {name} since it was opened.").format(
                name=editor.name
            )
            answer = dialogs.ask(self, text, [_("Save under another name…"), _("Overwrite")])
            if answer is None:
                return False
            choose_name = answer == 0
        if path is None or choose_name:
            path = dialogs.choose_target(
                self, path or self.folder() / conventional_name(document.analysis)
            )
            if path is None:
                return False
        try:
            opening.require_no_container(path)
            if self._is_evidence(path):
                raise EdiEditorError(evidence_note(path))
            self._write(editor, path)
        except UnwritableCharacter:
            return False
        except EdiEditorError as error:
            dialogs.tell(self, f"{error} " + _("Your changes are still here."))
            return False
        self.saved(path)
        return True

    def _is_evidence(self, path: Path) -> bool:
        kept = filter(None, (editor.document.evidence for editor in self.editors))
        return any(resolved(evidence) == resolved(path) for evidence in kept)

    def saved(self, path: Path) -> None:
        self.settings.remember(path)
        self._retitle()
        self.said.emit(_("Saved: {path}").format(path=path))

    def _write(self, editor: Editor, path: Path) -> None:
        document = editor.document
        try:
            save_patiently(document, path)
        except UnwritableCharacter as error:
            text = _("You can replace it, or save the file as UTF-8, which a recipient may reject.")
            answer = dialogs.ask(self, f"{error} {text}", [_("Show it"), _("Save as UTF-8")])
            if answer == 0:
                unwritable = map(document.encoding.first_unwritable, document.source.pieces)
                editor.presenter.select_piece(next(i for i, c in enumerate(unwritable) if c))
                editor.form.take_focus()
            if answer != 1:
                raise
            document.set_encoding(Encoding(UTF_8))
            save_patiently(document, path)

    # Closing

    def may_lose(self, page: QWidget | None) -> bool:
        """Asks about unsaved work. False if the user would rather not go on."""
        if not isinstance(page, Editor):
            return True
        page.commit_input()
        if not page.document.history.is_modified:
            return True
        self.setCurrentWidget(page)
        text = _("{name} has unsaved changes. Save them?").format(name=page.name)
        answer = dialogs.ask(self, text, [_("Save"), _("Discard")])
        return self.save(page) if answer == 0 else answer == 1

    def close_tab(self, page: QWidget | None) -> None:
        if page and self.may_lose(page):
            self._remove(page)

    def _remove(self, page: QWidget) -> None:
        if isinstance(page, Editor):
            if page is self.currentWidget():
                self.settings.layout.update(page.layout_state())
            page.presenter.close()
        elif isinstance(page, TabPage):
            page.stop()
        self.removeTab(self.indexOf(page))
        page.deleteLater()
        if not isinstance(page, Loading):
            self._sweep.start()
        self.updated.emit()

    def rebuild(self) -> None:
        """Make the pages anew, in the current language. Editors keep document and history."""
        current = self.currentIndex()
        for at, page in enumerate(self.pages):
            if isinstance(page, TabPage) and page.add_again:
                self._remove(page)
                page.add_again()
                self.tabBar().moveTab(self.count() - 1, at)
        self.setCurrentIndex(current)
        for editor in self.editors:
            selection = editor.presenter.selection
            editor.document.check_again(self.library)
            pane = (
                editor.rejection if editor.rejection and not editor.rejection.isHidden() else None
            )
            made = self._replace(editor, editor.document, editor.name)
            if pane:
                made.show_rejection(pane.made_again(made.presenter))
            made.presenter.select(made.presenter.node_at(selection.node.start, selection.node))
