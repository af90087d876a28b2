"""Brings an answer and its original together in the window."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from edieditor.clearing import find_original, locating
from edieditor.clearing.correction import Correction
from edieditor.clearing.folder_files import FolderFile
from edieditor.i18n import _
from edieditor.locations import resource
from edieditor.meaning.answers import Answer
from edieditor.ui.assessing.desk import Desk
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.folder_page import FolderPage
from edieditor.ui.clearing.history.opening import LocationPages
from edieditor.ui.clearing.judging import Judging
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.panes.rejection_pane import RejectionPane
from edieditor.ui.widgets import dialogs


class Pairing(QObject):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        self._tabs, self._settings, self._stepper = tabs, tabs.settings, Stepper(self)
        self._desk = Desk(tabs)
        self.judging, self.locations = Judging(self._desk), LocationPages(self._desk)

    def search(self, editor: Editor) -> None:
        answer = editor.answer_bar.answer
        if answer is None:
            self._tabs.said.emit(_("This file answers no other."))
            return
        for other in self._tabs.editors:
            if other is not editor and locating.belongs(answer, other.document.analysis):
                self._join(editor, other)
                return
        editor.answer_bar.status.show_text(_("Looking for the original…"))
        self._stepper.start(self._search_folders(editor, answer))

    def _search_folders(self, editor: Editor, answer: Answer) -> Iterator[None]:
        path = editor.document.path
        folders = [*map(Path, self._settings.search_folders), *self._tabs.listed_folders]
        # The folder of the answer comes last: it may be a whole home folder.
        folders.append(path.parent if path else resource("tour"))
        entry = yield from find_original.search(answer, folders, self._tabs.library)
        if editor not in self._tabs.editors:
            return
        lacking = _(
            "The original is not among the open files, nor in the folders that are searched."
        )
        editor.answer_bar.status.show_text("" if entry else lacking)
        if entry:
            self._open(entry, partial(self._join, editor))

    def choose_file(self, editor: Editor) -> None:
        for path in dialogs.choose_files(editor, self._tabs.folder())[:1]:
            self._tabs.open(path, partial(self._join, editor))

    def choose_folder(self, editor: Editor) -> None:
        if folder := dialogs.choose_folder(editor, self._tabs.folder()):
            others = [name for name in self._settings.search_folders if name != str(folder)]
            self._settings.search_folders = [str(folder), *others]
            self.search(editor)

    def _join(self, editor: Editor, original: Editor) -> None:
        answer = editor.answer_bar.answer if editor in self._tabs.editors else None
        if answer is None:
            return
        if not locating.belongs(answer, original.document.analysis):
            dialogs.tell(self._tabs, _("The two files do not belong together."))
            return
        editor.answer_bar.status.show_text("")
        self._tabs.setCurrentWidget(original)
        answer = locating.for_file(answer, original.document.analysis)
        if answer.complaints:
            correction = Correction(original.document, answer, editor.document.source)
            pane = RejectionPane(original.presenter, correction, self.judging.equip_rejection)
            original.show_rejection(pane)

    def _open(self, entry: FolderFile, then: Callable[[Editor], None]) -> None:
        if entry.root == resource("tour"):  # Saving must not change the example.
            self._desk.open_copy(entry, then)
        else:
            self._desk.open(entry, then)

    def open_folder(self, path: Path) -> None:
        page = FolderPage(path, self._tabs.library)
        page.pair_chosen.connect(self._open_pair)
        page.cases.details.history_wanted.connect(self.locations.open)
        self.judging.equip_work_list(page)
        title = path.absolute().name or str(path)
        self._tabs.add_page(page, title, partial(self.open_folder, path))

    def _open_pair(
        self, answer: FolderFile | None, original: FolderFile | None, piece: int
    ) -> None:
        if answer and original:
            self._open(answer, lambda editor: self._open(original, partial(self._join, editor)))
        elif only := answer or original:
            self._open(only, lambda editor: editor.presenter.select_unit(piece) if piece else None)
