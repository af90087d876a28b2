"""Messages, questions and file choosers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from edieditor.document.files import require_no_message
from edieditor.errors import EdiEditorError
from edieditor.i18n import _

_MESSAGES, _CONTAINERS = "*.txt *.edi *.edifact *.gz", "*.zip *.eml *.msg"


@contextmanager
def waiting() -> Iterator[None]:
    """The hourglass, for work that holds the window up on a large file."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "edieditor", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget | None, text: str, *, is_problem: bool = True) -> None:
    icon = QMessageBox.Icon.Warning if is_problem else QMessageBox.Icon.Information
    box = _box(parent, icon, text)
    box.exec()
    box.deleteLater()


def guarded(parent: QWidget, work: Callable[[], object]) -> None:
    """Tells the user why it could not be done."""
    try:
        work()
    except EdiEditorError as error:
        tell(parent, str(error))


def ask(parent: QWidget, text: str, answers: Sequence[str]) -> int | None:
    """The position of the chosen answer, or None for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    roles = (QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.DestructiveRole)
    buttons = [box.addButton(answer, roles[min(at, 1)]) for at, answer in enumerate(answers)]
    box.addButton(_("Cancel"), QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((at for at, button in enumerate(buttons) if button is box.clickedButton()), None)


def confirm(parent: QWidget, text: str, answer: str) -> bool:
    return ask(parent, text, [answer]) == 0


def show_modal(dialog: QDialog) -> bool:
    """True if the user accepts it. Its fields can be read until the event loop goes on."""
    result = dialog.exec()
    dialog.deleteLater()
    return bool(result)


def only_close(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    return buttons


def ok_and_cancel(dialog: QDialog, accept: Callable[[], object]) -> QDialogButtonBox:
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def ask_text(parent: QWidget, title: str, label: str, text: str = "") -> str | None:
    answer, is_given = QInputDialog.getText(parent, title, label, text=text)
    return answer if is_given else None


def ask_number(parent: QWidget, title: str, label: str, value: int, most: int) -> int | None:
    number, is_given = QInputDialog.getInt(parent, title, label, value, 1, most)
    return number if is_given else None


def _or_all_files(kinds: str) -> str:
    return f"{kinds};;" + _("All files") + " (*)"


def choose_files(parent: QWidget, folder: Path, title: str = "", kinds: str = "") -> list[Path]:
    offered = _or_all_files(kinds or f"EDIFACT ({_MESSAGES} {_CONTAINERS})")
    names = QFileDialog.getOpenFileNames(parent, title or _("Open"), str(folder), offered)[0]
    return [Path(name) for name in names]


def local_files(data: QMimeData) -> list[Path]:
    """Those that were dropped or copied."""
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def choose_target(parent: QWidget, suggestion: Path, kinds: str = "") -> Path | None:
    """With `kinds` it is for an export, which must not replace a message."""
    offered = kinds or _or_all_files(f"EDIFACT ({_MESSAGES})")
    name = QFileDialog.getSaveFileName(parent, _("Save as"), str(suggestion), offered)[0]
    try:
        if name and kinds:
            require_no_message(Path(name))
    except EdiEditorError as error:
        tell(parent, str(error))
        return None
    return Path(name) if name else None


def choose_folder(parent: QWidget, folder: Path, title: str = "") -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title or _("Choose a folder"), str(folder))
    return Path(name) if name else None


def choose_output_folder(parent: QWidget, folder: Path) -> Path | None:
    return choose_folder(parent, folder, _("Choose the folder to write to"))


def choose_table(parent: QWidget, folder: Path) -> Path | None:
    kinds = _or_all_files("CSV, Excel (*.csv *.txt *.xlsx)")
    name = QFileDialog.getOpenFileName(parent, _("Open"), str(folder), kinds)[0]
    return Path(name) if name else None
