"""Long work that the user waits for. The window stays alive, and the work can be cancelled."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from edieditor.document.document import Document
from edieditor.document.parallel import Workers
from edieditor.document.snapshots import Snapshot, worked_on
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import Label

Item = TypeVar("Item")
Result = TypeVar("Result")

AT_ONCE = 3000
"""Up to this many segments, the work takes no longer than starting a process for it."""

_POLL_MILLISECONDS = 30


def is_long(documents: Sequence[Document]) -> bool:
    return sum(len(document.source) for document in documents) > AT_ONCE


def wait_until(parent: QWidget, text: str, is_done: Callable[[], bool]) -> bool:
    """False if the user cancels."""
    dialog = QProgressDialog("", _("Cancel"), 0, 0, parent)
    dialog.setWindowTitle("edieditor")
    dialog.setLabel(Label(text))
    dialog.setMinimumWidth(360)
    timer = QTimer(dialog, interval=_POLL_MILLISECONDS)
    timer.timeout.connect(lambda: dialog.accept() if is_done() else None)
    timer.start()
    is_accepted = bool(dialog.exec())
    timer.stop()
    dialog.deleteLater()
    return is_accepted


def in_child(
    parent: QWidget, text: str, work: Callable[[Item, Library], Result], item: Item
) -> Result | None:
    """None if the user cancels. The work and its result must be fit for `pickle`."""
    with Workers(work, [item]) as workers:
        if not wait_until(parent, text, workers.is_done):
            return None
        [[(_item, result)]] = workers.results()
    return result


def on_documents(
    parent: QWidget, text: str, work: Callable[..., Result], documents: Sequence[Document]
) -> Result | None:
    """`work` gets the checked documents, or for long ones their copies in another process."""
    if is_long(documents):
        return in_child(parent, text, worked_on, (work, [Snapshot.of(d) for d in documents]))
    with dialogs.waiting():
        for document in documents:
            document.analysis.finish()
        return work(*documents)
