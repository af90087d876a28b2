"""Long work that the user waits for. The window stays alive, and the work can be cancelled."""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from edieditor import error_log
from edieditor.document.document import Document
from edieditor.document.parallel import Workers
from edieditor.document.snapshots import Snapshot, worked_on
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import Label

Item = TypeVar("Item")
Result = TypeVar("Result")
Text = str | Callable[[], str]
"""The text of a progress dialog. A function is called repeatedly, to keep it current."""

AT_ONCE = 3000
"""Up to this many segments, the work takes no longer than starting a process for it."""

_POLL_MILLISECONDS = 30
_MARKS = 50


def is_long(documents: Sequence[Document]) -> bool:
    return sum(len(document.source) for document in documents) > AT_ONCE


def _dialog(parent: QWidget, text: str, marks: int) -> QProgressDialog:
    dialog = QProgressDialog("", _("Cancel"), 0, marks, parent, autoClose=False, autoReset=False)
    dialog.setWindowTitle("edieditor")
    dialog.setLabel(Label(text))
    dialog.setMinimumWidth(360)
    return dialog


def wait_until(parent: QWidget, text: Text, is_done: Callable[[], bool]) -> bool:
    """False if the user cancels."""
    dialog = _dialog(parent, text if isinstance(text, str) else text(), 0)
    errors: list[Exception] = []

    def look() -> None:
        try:
            has_ended = is_done()
        except Exception as error:
            errors.append(error)
            has_ended = True
        if has_ended:
            dialog.accept()
        elif not isinstance(text, str):
            dialog.setLabelText(text())

    timer = QTimer(dialog, interval=_POLL_MILLISECONDS)
    timer.timeout.connect(look)
    timer.start()
    is_accepted = bool(dialog.exec())
    timer.stop()
    dialog.deleteLater()
    if errors:
        raise errors[0]
    return is_accepted


def in_steps(parent: QWidget, text: str, steps: Generator[float, None, Result]) -> Result | None:
    """`steps` yields the share that is done. None if the user cancels."""
    dialog, results = _dialog(parent, text, _MARKS), []
    bar = QProgressBar(maximum=_MARKS)  # The dialog's own setValue would run the event loop.
    dialog.setBar(bar)

    def run() -> Iterator[None]:
        try:
            while True:
                bar.setValue(int(next(steps) * _MARKS))
                yield None
        except StopIteration as end:
            results.append(end.value)
        finally:
            dialog.accept()

    stepper = Stepper(dialog)
    stepper.start(run())
    dialog.exec()
    stepper.stop()
    dialog.deleteLater()
    return next(iter(results), None)


@error_log.step("work in another process")
def in_child(
    parent: QWidget, text: Text, work: Callable[[Item, Library], Result], item: Item
) -> Result | None:
    """None if the user cancels. The work and its result must be fit for `pickle`."""
    with Workers(work, [item]) as workers:
        if not wait_until(parent, text, workers.is_done):
            return None
        [[(_item, result)]] = workers.results()
    return result


@error_log.step("work on documents")
def on_documents(
    parent: QWidget, text: Text, work: Callable[..., Result], documents: Sequence[Document]
) -> Result | None:
    """`work` gets the checked documents, or for long ones their copies in another process."""
    if is_long(documents):
        return in_child(parent, text, worked_on, (work, [Snapshot.of(d) for d in documents]))
    with dialogs.waiting():
        for document in documents:
            document.analysis.finish()
        return work(*documents)
