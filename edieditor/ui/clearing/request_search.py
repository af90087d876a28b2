"""Gives each open answer its request, from the other tabs and the folders that are searched."""

from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject

from edieditor.ahb.known_requests import KnownRequest, Requests
from edieditor.clearing import find_requests, folder_files
from edieditor.clearing.find_requests import WantedRequests
from edieditor.clearing.folder_files import FolderFile
from edieditor.errors import EdiEditorError
from edieditor.storage import resolved, stamp_of
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.request_watch import Needs
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs


class RequestSearch(QObject):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        self._tabs, self._searching = tabs, Stepper(self)
        self._searched: Hashable = None
        """What the last search of the folders was for."""
        self._on_disk: list[tuple[FolderFile, list[KnownRequest]]] = []

    def match(
        self, needs: Needs, folders: tuple[Path, ...], on_news: Callable[[], None]
    ) -> Iterator[None]:
        editors = self._tabs.editors
        # A file that is being checked keeps the requests that it has.
        kept = (e.document.assumptions.requests.by_key for e in editors if e not in needs)
        wanted = WantedRequests(key for keys in (*needs.values(), *kept) for key in keys)
        found, sources = list[KnownRequest](), set[tuple[Path | None, str]]()
        for editor in editors:
            document = editor.document
            # Placing is left to the editor, whose views have to follow it.
            if all(message.is_placed for message in document.analysis.messages):
                for request in find_requests.in_analysis(document.analysis, wanted, editor.name):
                    if request:
                        found.append(request)
                        sources.add((document.path, document.stamp))
                    yield
        found += yield from self._from_disk(editors)
        # A request that was saved or closed may now be in a folder.
        purpose = frozenset(wanted.keys), folders, frozenset(sources)
        if purpose != self._searched:
            self._searched = purpose
            self._searching.start(self._search(wanted, folders, on_news))
        known = Requests(found)
        for editor, keys in needs.items():
            editor.document.use_requests(known.only(keys))

    def _from_disk(self, editors: list[Editor]) -> Generator[None, None, list[KnownRequest]]:
        """An open file counts as it is in its tab, and not as it was saved."""
        paths = (editor.document.path for editor in editors if self._on_disk)
        open_paths, found = {resolved(path) for path in paths if path}, []
        for entry, of_file in list(self._on_disk):
            if entry.path and stamp_of(entry.path) != entry.stamp:
                self._searched = None
            elif not (entry.path and resolved(entry.path) in open_paths):
                found += of_file
            yield
        return found

    def _search(
        self, wanted: WantedRequests, folders: tuple[Path, ...], on_news: Callable[[], None]
    ) -> Iterator[object]:
        """Goes through all files, since a second one may have the same number."""
        on_disk = []
        for folder in folders if wanted.keys else ():
            with suppress(EdiEditorError):  # A share that is away must not end the search.
                for entry in folder_files.listing(folder):
                    steps = find_requests.in_file(entry, wanted, self._tabs.library, entry.name)
                    if found := (yield from steps):
                        on_disk.append((entry, found))
                    yield None
            folder_files.release_archive()
        if on_disk != self._on_disk:
            self._on_disk = on_disk
            on_news()
