"""The entry point of `edieditor`."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from edieditor import __version__, partners
from edieditor.i18n import _, set_language
from edieditor.settings import Settings
from edieditor.ui import self_test
from edieditor.ui.error_dialog import ErrorDialog
from edieditor.ui.single_instance import Reception
from edieditor.ui.widgets import dialogs
from edieditor.ui.window import MainWindow, make_window

_LISTEN_AFTER_MILLISECONDS = 200


def make_application() -> QApplication:
    # Fusion follows the system's light or dark scheme on every desktop, Windows 10 included.
    application = QApplication([*sys.argv[:1], "-style", "fusion"])
    application.setApplicationName("edieditor")
    application.setDesktopFileName("edieditor")
    return application


class _FinderOpening(QObject):
    """macOS names the files to open in events, and not in the arguments."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.receive([Path(event.file())])
        return False


def _lacks_display() -> bool:
    """Qt would abort the process."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform == "linux" and not any(map(os.environ.get, names))


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="edieditor")
    parser.add_argument("--version", action="version", version=f"edieditor {__version__}")
    parser.add_argument("files", metavar="FILE", nargs="*", type=Path)
    parser.add_argument("--self-test", action="store_true", help="check the installation")
    arguments = parser.parse_args(argv)
    if _lacks_display():
        set_language("")
        print(
            _("There is no display to open the window on. edieditor-cli needs none."),
            file=sys.stderr,
        )
        return 2
    application = make_application()
    if arguments.self_test:
        return self_test.run()
    return _run(application, arguments.files)


def _run(application: QApplication, paths: list[Path]) -> int:

    reception = Reception(application)
    if not reception.claim() and reception.hand_over(paths):
        return 0

    sys.excepthook = ErrorDialog()
    settings = Settings.load()
    window = make_window(settings)
    reception.received.connect(window.receive, Qt.ConnectionType.QueuedConnection)
    if sys.platform == "darwin":
        application.installEventFilter(_FinderOpening(window))
    window.show()
    # A second start waits for this, so the first painting need not.
    QTimer.singleShot(_LISTEN_AFTER_MILLISECONDS, reception.listen)
    for text in filter(None, (settings.note(), partners.note())):
        dialogs.tell(window, text)
    window.autosave.restore()
    for path in paths:
        window.tabs.open(path)
    status = application.exec()
    reception.leave()
    return status
