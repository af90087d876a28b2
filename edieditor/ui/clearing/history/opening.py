"""Opens a location's page from wherever its ID stands, and a message from that page."""

from collections.abc import Generator
from functools import partial
from pathlib import Path

from edieditor.assessing import nearby
from edieditor.clearing.archive.lookup import Archive, FiledField
from edieditor.clearing.history.choosing import location_at
from edieditor.clearing.history.location import location_id
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable
from edieditor.storage import reachable, resolved
from edieditor.ui.assessing.desk import Desk
from edieditor.ui.clearing.folder_page import FolderPage
from edieditor.ui.clearing.history.page import LocationPage
from edieditor.ui.editor.editor import Editor
from edieditor.ui.widgets.labels import menu_text

_PATIENCE_SECONDS = 0.005
_READ_AT_ONCE = 30_000
"""In bytes. With a longer file, a folder is left to other processes."""


class LocationPages:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._tabs = desk, desk.tabs

    def open_selected(self) -> None:
        """Without a location at the selection, the page asks for one."""
        page, location = self._tabs.currentWidget(), ""
        if isinstance(page, LocationPage):
            page.setFocus()
            return
        if isinstance(page, Editor):
            page.commit_input()
            selection = page.presenter.selection
            location = location_at(page.document.analysis, selection.index, selection.place)
        elif isinstance(page, FolderPage) and (case := page.cases.current):
            location = next(iter(case.locations), "")
        self.open(location)

    def open(self, location: str) -> None:
        """It looks in the open folders, in those of the settings, and beside the current file."""
        searched = map(Path, self._tabs.settings.search_folders)
        folders = list(dict.fromkeys([*self._tabs.listed_folders, *searched]))
        path = self._tabs.editor.document.path if self._tabs.editor else None
        is_covered = path and any(resolved(path).is_relative_to(resolved(f)) for f in folders)
        beside = path.parent if path and not is_covered else None
        wanted = location_id(location) if location.strip() else ""
        for page in self._tabs.pages:
            if isinstance(page, LocationPage) and page.location == wanted:
                self._tabs.setCurrentWidget(page)
                page.look_in(folders, beside)
                return
        self._add(wanted, folders, beside)

    def _add(self, location: str, folders: list[Path], beside: Path | None) -> None:
        page = LocationPage(self._archive)
        page.link_chosen.connect(self._show)
        page.renamed.connect(partial(self._retitle, page))
        page.look_in(folders, beside)
        self._tabs.add_page(
            page, _("Location history"), lambda: self._add(page.location, page.folders, page.beside)
        )
        page.show_location(location)

    def _retitle(self, page: LocationPage) -> None:
        title = _("History of {location}").format(location=printable(page.location, 33))
        self._tabs.setTabText(self._tabs.indexOf(page), menu_text(title))
        self._tabs.updated.emit()

    def _archive(
        self, folders: list[Path], beside: Path | None
    ) -> Generator[object, None, Archive]:
        """A folder that a work list has read is not read again."""
        found = yield from nearby.finding(folders, filter(None, [beside]), ())
        while any(page.is_reading for page in self._work_lists(found.folders)):
            yield None
        read = {page.path: page.whole_folder for page in self._work_lists(found.folders)}
        archive = Archive(self._tabs.library, filter(None, read.values()))
        archive.problems += found.notes
        unread = [folder for folder in found.folders if not read.get(folder)]
        for path in (*unread, *([beside] if beside and _has_long(found.files) else found.files)):
            try:
                yield from archive.add(path, _PATIENCE_SECONDS)
            except EdiEditorError as error:  # A share that is away must not hide the others.
                archive.problems.append(str(error))
            yield None
        return archive

    def _work_lists(self, folders: list[Path]) -> list[FolderPage]:
        pages = (page for page in self._tabs.pages if isinstance(page, FolderPage))
        return [page for page in pages if page.path in folders]

    def _show(self, link: FiledField) -> None:
        def select(editor: Editor) -> None:
            if link.piece >= len(editor.document.source):
                return  # It has been edited since.
            if link.place is None:
                editor.presenter.select_unit(link.piece)
            else:
                self._tabs.show_field(editor, link.piece, link.place)

        self._desk.open(link.filed.file, select)


def _has_long(files: list[Path]) -> bool:
    try:
        return any(reachable(file).stat().st_size > _READ_AT_ONCE for file in files)
    except OSError:
        return True
