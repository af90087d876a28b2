"""Opens the window, and runs until it is closed."""

import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from edieditor import garbage, partners
from edieditor.settings import Settings
from edieditor.ui.error_dialog import ErrorDialog
from edieditor.ui.single_instance import Reception
from edieditor.ui.widgets import dialogs
from edieditor.ui.window import MainWindow, make_window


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
    garbage.suit_window()
    sys.excepthook = ErrorDialog()
    settings = Settings.load()
    window = make_window(settings)
    reception.received.connect(window.receive, Qt.ConnectionType.QueuedConnection)
    if sys.platform == "darwin":
        application.installEventFilter(_FinderOpening(window))
    window.show()
    reception.listen()
    for text in filter(None, (settings.note(), partners.note())):
        dialogs.tell(window, text)
    window.autosave.restore()
    for path in paths:
        window.tabs.open(path)
    status = application.exec()
    reception.leave()
    return status
