"""Keeps a copy of each unsaved document, and brings back those of a process that was killed."""

import contextlib
import os
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from weakref import WeakSet, ref

from PySide6.QtCore import QLockFile, QObject, QTimer

from edieditor.document import unsaved_work
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.locations import home
from edieditor.storage import remove, write_atomically
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs

_PAUSE_MILLISECONDS, _LONGEST_SECONDS = 700, 10
_ENDING = ".unsaved"


def _lock(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # Only the end of its process frees it, however long that runs.
    return lock


class Autosave(QObject):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        self._tabs, self._folder = tabs, home() / "recovery" / os.urandom(6).hex()
        self._lock = _lock(self._folder)
        # Weak, so that the collection after a tab is closed can free its document.
        self._files: dict[ref[Document], Path] = {}
        self._changed: WeakSet[Document] = WeakSet()
        self._writer: ThreadPoolExecutor | None = None
        self._writing: list[Future[None]] = []
        self._due = 0.0
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._timer.timeout.connect(self.keep)
        tabs.editor_added.connect(self._adopt)
        tabs.updated.connect(self._later)

    def _adopt(self, editor: Editor) -> None:
        editor.presenter.changed.connect(partial(self._note, editor.document))
        editor.presenter.answered.connect(partial(self._changed.add, editor.document))

    def _note(self, document: Document, changes: list[object]) -> None:
        if changes:
            self._changed.add(document)

    def _later(self) -> None:
        """Waits for a pause in the typing, but not for ever."""
        if not self._timer.isActive():
            self._due = time.monotonic() + _LONGEST_SECONDS
        if time.monotonic() < self._due:
            self._timer.start()

    def _in_background(self, work: Callable[[], None]) -> None:
        """One thread, so that writing and removing keep their order."""
        self._writer = self._writer or ThreadPoolExecutor(1)
        self._writing.append(self._writer.submit(work))
        self._later()

    def keep(self) -> None:
        if not all(future.done() for future in self._writing):
            self._later()
            return
        if error := next(filter(None, (future.exception() for future in self._writing)), None):
            self._tabs.said.emit(
                _("Unsaved changes could not be backed up. {reason}").format(reason=error)
            )
        self._writing = []
        unsaved = {e.document: e.name for e in self._tabs.editors if e.document.history.is_modified}
        for done in self._files.keys() - map(ref, unsaved):
            self._in_background(partial(remove, self._files.pop(done)))
        for document, name in unsaved.items():
            if document in self._changed or ref(document) not in self._files:
                new = self._folder / f"{time.time_ns()}{_ENDING}"
                path = self._files.setdefault(ref(document), new)
                self._claim()
                self._in_background(partial(_write, path, unsaved_work.snapshot(document, name)))
        self._changed.clear()

    def _claim(self) -> None:
        if not self._lock.isLocked():
            with contextlib.suppress(OSError):  # The write that follows reports it.
                self._folder.mkdir(parents=True, exist_ok=True)
                self._lock.tryLock(0)

    def restore(self) -> None:
        names, problems = [], []
        for folder in sorted(self._folder.parent.glob("*")):
            lock = _lock(folder)
            if folder == self._folder or not lock.tryLock(0):
                continue
            for path in sorted(folder.glob(f"*{_ENDING}")):
                try:
                    document, name = unsaved_work.restore(path, self._tabs.library)
                    self._claim()
                    self._files[ref(document)] = path.replace(self._folder / path.name)
                    names.append(self._tabs.add(document, name).name)
                except (EdiEditorError, OSError) as error:
                    problems.append(str(error))
            lock.unlock()
            with contextlib.suppress(OSError):
                folder.rmdir()
        text = _("edieditor did not end properly. These unsaved changes are back: {names}")
        if notes := ([text.format(names=", ".join(names))] if names else []) + problems:
            dialogs.tell(self._tabs, "\n\n".join(notes), is_problem=bool(problems))

    def leave(self) -> None:
        """The user has saved or given up each document."""
        self._timer.stop()
        if self._writer:
            self._writer.shutdown()
        with contextlib.suppress(EdiEditorError, OSError):
            for path in self._files.values():
                remove(path)
            self._lock.unlock()
            self._folder.rmdir()
        self._files, self._writer, self._writing = {}, None, []


def _write(path: Path, content: Callable[[], bytes]) -> None:
    write_atomically(path, content())
