"""The files at hand in the window, and the way from a value to its field."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from edieditor.assessing import nearby
from edieditor.assessing.errands import OpenText
from edieditor.assessing.evidence import Amendment, Place
from edieditor.assessing.fixes import apply_fixes
from edieditor.assessing.nearby import Nearby
from edieditor.clearing import folder_files
from edieditor.clearing.folder import Folder
from edieditor.clearing.folder_files import FolderFile
from edieditor.document.parallel import Result
from edieditor.document.snapshots import Snapshot
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.storage import write_atomically
from edieditor.ui.background.run import awaiting_child
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs

_COPY_OF_TAB = "edieditor-tab-"


def text_of(editor: Editor) -> OpenText:
    return OpenText(Snapshot.of(editor.document), editor.document.path)


class Desk:
    def __init__(self, tabs: Tabs) -> None:
        self.tabs = tabs

    # The files at hand

    def errand(
        self, work: Callable[[Any, Library], Result], beside: Path | None, *job: object
    ) -> Generator[bool, None, Result]:
        """Another process does the work. It gets the files at hand, and then the job."""
        with self.copies_of_tabs() as copies:
            found = yield from self.gathering(beside, copies)
            return (yield from awaiting_child(work, (found, *job)))

    @contextmanager
    def copies_of_tabs(self) -> Iterator[list[Path]]:
        """Temporary files for the tabs without one, such as attachments, but not for drafts."""
        editors = [e for e in self.tabs.editors if not e.document.path]
        arrived = [editor for editor in editors if not editor.document.history.is_modified]
        if not arrived:
            yield []
            return
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            paths = [Path(folder, _copy_name(editor)) for editor in arrived]
            for path, editor in zip(paths, arrived, strict=True):
                write_atomically(path, editor.document.to_bytes())
            yield paths

    def gathering(
        self, beside: Path | None, copies: Sequence[Path]
    ) -> Generator[bool, None, Nearby]:
        """Brings the indexes up to date here, so that the other process need not start more."""
        while any(page.is_reading for page in self.tabs.work_lists):
            yield True
        read = [page.listed_folder for page in self.tabs.work_lists if page.is_whole]
        searched = [beside.parent] if beside else []
        searched += map(Path, self.tabs.settings.search_folders)
        saved = [editor.document.path for editor in self.tabs.editors if editor.document.path]
        found = yield from nearby.finding(self.tabs.listed_folders, searched, [*saved, *copies])
        for folder in (folder for folder in found.folders if folder not in read):
            with suppress(EdiEditorError):  # The child will say why.
                yield from Folder(folder, self.tabs.library).update(0, all_rows=False)
        folder_files.release_archive()
        return found

    # From a value to its field

    def name_of(self, file: FolderFile) -> str:
        editor = self._copied_from(file)
        return editor.name if editor else file.short_name

    def _copied_from(self, file: FolderFile) -> Editor | None:
        return next((e for e in self.tabs.editors if _copy_name(e) == file.name), None)

    def open(self, file: FolderFile, then: Callable[[Editor], None]) -> None:
        if editor := self._copied_from(file):
            then(editor)
        elif file.name.startswith(_COPY_OF_TAB):
            dialogs.tell(self.tabs, _("Its tab has been closed."))
        elif file.path:
            self.tabs.open(file.path, then)
        else:
            self.open_copy(file, then)

    def open_copy(self, file: FolderFile, then: Callable[[Editor], None]) -> None:
        """In a tab without a path, as for a file inside a zip or a mail."""
        try:
            self.tabs.open_bytes(file.read(), file.short_name, None, then)
        except EdiEditorError as error:
            dialogs.tell(self.tabs, str(error))

    def show(self, place: Place, assessed: Editor | FolderFile) -> None:
        """A place that names no file is in `assessed`."""
        holder = place.file or assessed
        if isinstance(holder, FolderFile):
            self.open(holder, partial(self._go_to, place))
        elif holder in self.tabs.editors:
            self._go_to(place, holder)
        else:
            dialogs.tell(self.tabs, _("Its tab has been closed."))

    def _go_to(self, place: Place, editor: Editor) -> None:
        field = (place.element, place.component or 1) if place.element else None
        self.tabs.show_field(editor, place.piece, field)

    def apply(self, fix: Amendment, editor: Editor) -> None:
        editor.commit_input()
        dialogs.guarded(editor, partial(apply_fixes, editor.document, [fix]))
        self._go_to(fix.place, editor)


def _copy_name(editor: Editor) -> str:
    return f"{_COPY_OF_TAB}{id(editor)}.edi"
