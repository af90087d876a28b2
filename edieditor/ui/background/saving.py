"""Writes a long file without freezing the window."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QWidget

from edieditor.document.document import Document
from edieditor.storage import write_atomically
from edieditor.tables import writing
from edieditor.tables.writing import Cell
from edieditor.ui.widgets import dialogs

_BYTES_AT_ONCE, _PIECES_AT_ONCE = 2_000_000, 20_000


def write_patiently(path: Path, data: bytes) -> None:
    _run(partial(write_atomically, path, data), is_long=len(data) > _BYTES_AT_ONCE)


def export_patiently(path: Path, content: Callable[[], bytes]) -> None:
    _run(lambda: write_atomically(path, content()), is_long=True)


def export_sheet(parent: QWidget, path: Path, rows: Callable[[], Sequence[Sequence[Cell]]]) -> None:
    """Asks where to save them for Excel. `path` is the suggestion, and names the sheet."""
    if target := dialogs.choose_target(parent, path, "XLSX (*.xlsx)"):
        with dialogs.waiting():
            sheet = path.stem, rows()
            export_patiently(target, lambda: writing.as_xlsx([sheet]))


def save_patiently(document: Document, path: Path) -> None:
    """Encoding and compressing can take longer than writing, so they go to the thread too."""
    _run(partial(document.save, path), is_long=len(document.source) > _PIECES_AT_ONCE)


def _run(work: Callable[[], None], *, is_long: bool) -> None:
    """Keys and clicks wait meanwhile, so the document is still the one that was written."""
    if not is_long:
        work()
        return

    paint = partial(QApplication.processEvents, QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    with ThreadPoolExecutor(1) as thread:
        working = thread.submit(work)
        while not wait([working], 0.01).done:
            paint()
    working.result()
