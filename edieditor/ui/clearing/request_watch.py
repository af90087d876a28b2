"""Gives each open answer its request, from the other tabs and the folders that are searched."""

from collections.abc import Generator, Hashable, Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from edieditor.ahb.known_requests import KnownRequest, RequestKey, Requests
from edieditor.clearing import find_requests, folder_files
from edieditor.clearing.find_requests import WantedRequests
from edieditor.clearing.folder_files import FolderFile
from edieditor.document.checking import requests
from edieditor.errors import EdiEditorError
from edieditor.settings import Settings
from edieditor.storage import resolved, stamp_of
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.folder_page import FolderPage
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs

_PAUSE_MILLISECONDS = 150
"""It waits so long after a change, so that it does not run with each key."""


class RequestWatch(QObject):
    def __init__(self, tabs: Tabs, settings: Settings) -> None:
        super().__init__(tabs)
        self._tabs, self._settings = tabs, settings
        self._matching, self._searching = Stepper(self), Stepper(self)
        self._seen: object = None
        """The state of the tabs for which the requests were last matched."""
        self._searched: Hashable = None
        """What the last search of the folders was for."""
        self._on_disk: list[tuple[FolderFile, list[KnownRequest]]] = []
        self._later = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._later.timeout.connect(lambda: self._matching.start(self._match()))
        tabs.updated.connect(self._on_update)

    def _folders(self) -> tuple[Path, ...]:
        """Not the answer's own folder: it may be a whole home folder, and nobody has asked."""
        listed = (page.path for page in self._tabs.pages if isinstance(page, FolderPage))
        return tuple(dict.fromkeys([*map(Path, self._settings.search_folders), *listed]))

    def _on_update(self) -> None:
        presenters = (editor.presenter for editor in self._tabs.editors)
        texts = [(p.analysis, p.edits, p.analysis.is_pending, p.document.path) for p in presenters]
        state = texts, self._folders()
        if state != self._seen:
            self._seen = state
            self._match_again()

    def _match_again(self) -> None:
        self._matching.stop()  # It may be reading a text that is gone.
        self._later.start()

    def _match(self) -> Iterator[None]:
        editors, needs = self._tabs.editors, dict[Editor, list[RequestKey]]()
        for editor in editors:
            if not editor.document.analysis.is_pending:
                needs[editor] = yield from _needs(editor)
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
        purpose = frozenset(wanted.keys), self._folders(), frozenset(sources)
        if purpose != self._searched:
            self._searched = purpose
            self._searching.start(self._search(wanted))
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

    def _search(self, wanted: WantedRequests) -> Iterator[object]:
        """It goes through all files, since a second one may have the same number."""
        on_disk = []
        for folder in self._folders() if wanted.keys else ():
            with suppress(EdiEditorError):  # A share that is away must not end the search.
                for entry in folder_files.listing(folder):
                    steps = find_requests.in_file(entry, wanted, self._tabs.library, entry.name)
                    if found := (yield from steps):
                        on_disk.append((entry, found))
                    yield None
            folder_files.release_archive()
        if on_disk != self._on_disk:
            self._on_disk = on_disk
            self._match_again()


def _needs(editor: Editor) -> Generator[None, None, list[RequestKey]]:
    keys = []
    for message in editor.document.analysis.messages:
        for key in requests.needed(message):
            keys += [key] if key else []
            yield
    return keys
