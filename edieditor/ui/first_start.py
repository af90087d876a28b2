"""Opens the window, and runs until it is closed."""

import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from edieditor import partners
from edieditor.settings import Settings
from edieditor.ui.background.loading import Loading
from edieditor.ui.error_dialog import ErrorDialog
from edieditor.ui.single_instance import Reception
from edieditor.ui.widgets import dialogs
from edieditor.ui.window import MainWindow, make_window

_LISTEN_MILLISECONDS = 400
"""By then the first file is shown. A second start waits meanwhile."""
_HURRY_SECONDS = 0.15
"""A file that is read within this time is in the window's first picture, with no progress bar."""
_PAINTING_MILLISECONDS = 120
"""The first picture takes about so long. The check of use cases would hold it up."""


class _FinderOpening(QObject):
    """macOS names the files to open in events, and not in the arguments."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.receive([Path(event.file())])
        return False


def run(application: QApplication, reception: Reception, paths: list[Path]) -> int:
    sys.excepthook = ErrorDialog()
    settings = Settings.load()
    window = make_window(settings)
    reception.received.connect(window.receive, Qt.ConnectionType.QueuedConnection)
    if sys.platform == "darwin":
        application.installEventFilter(_FinderOpening(window))
    window.show()
    QTimer.singleShot(_LISTEN_MILLISECONDS, reception, reception.listen)
    for text in filter(None, (settings.note(), partners.note())):
        dialogs.tell(window, text)
    window.autosave.restore()
    for path in paths:
        window.tabs.open(path)
    if isinstance(page := window.tabs.currentWidget(), Loading):
        page.hurry(_HURRY_SECONDS)
    for editor in window.tabs.editors:
        editor.presenter.check_later(_PAINTING_MILLISECONDS)
    status = application.exec()
    reception.leave()
    return status
