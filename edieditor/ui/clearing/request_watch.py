"""Notices when the open answers need their requests looked for."""

from collections.abc import Callable, Generator, Iterator
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from edieditor.ahb.known_requests import RequestKey
from edieditor.document.checking import requests
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs

_PAUSE_MILLISECONDS = 150
"""It waits so long after a change, so that it does not run with each key."""

Needs = dict[Editor, list[RequestKey]]
Match = Callable[[Needs, tuple[Path, ...], Callable[[], None]], Iterator[None]]
"""Takes the needs, the folders to search, and what to call when that search has news."""


class RequestWatch(QObject):
    def __init__(self, tabs: Tabs, match: Match) -> None:
        super().__init__(tabs)
        self._tabs, self._match = tabs, match
        self._matching = Stepper(self)
        self._has_seen_answer = False
        self._seen: object = None
        """The state of the tabs for which the requests were last matched."""
        self._later = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._later.timeout.connect(lambda: self._matching.start(self._look()))
        tabs.updated.connect(self._on_update)

    def _folders(self) -> tuple[Path, ...]:
        """Not the answer's own folder: it may be a whole home folder, and nobody has asked."""
        chosen = map(Path, self._tabs.settings.search_folders)
        return tuple(dict.fromkeys([*chosen, *self._tabs.listed_folders]))

    def _on_update(self) -> None:
        presenters = (editor.presenter for editor in self._tabs.editors)
        texts = [(p.analysis, p.edits, p.analysis.is_pending, p.document.path) for p in presenters]
        state = texts, self._folders()
        if state != self._seen:
            self._seen = state
            self._look_again()

    def _look_again(self) -> None:
        self._matching.stop()  # It may be reading a text that is gone.
        self._later.start()

    def _look(self) -> Iterator[None]:
        needs: Needs = {}
        for editor in self._tabs.editors:
            if not editor.document.analysis.is_pending:
                needs[editor] = yield from _needs(editor)
        self._has_seen_answer |= any(needs.values())
        if self._has_seen_answer:
            yield from self._match(needs, self._folders(), self._look_again)


def _needs(editor: Editor) -> Generator[None, None, list[RequestKey]]:
    keys = []
    for message in editor.document.analysis.messages:
        for key in requests.needed(message):
            if key:
                keys.append(key)
            yield
    return keys
