"""Writes a long file without freezing the window."""

from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from edieditor.storage import write_atomically

_AT_ONCE = 2_000_000


def write_patiently(path: Path, data: bytes) -> None:
    """Keys and clicks wait meanwhile, so the document is still the one that was written."""
    if len(data) <= _AT_ONCE:
        write_atomically(path, data)
        return
    from concurrent.futures import ThreadPoolExecutor, wait

    with ThreadPoolExecutor(1) as thread:
        writing = thread.submit(write_atomically, path, data)
        while not wait([writing], 0.01).done:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    writing.result()
