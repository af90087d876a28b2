"""The entry point of `edieditor`."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from edieditor import __version__, error_log, partners
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, set_language
from edieditor.settings import Settings
from edieditor.ui import dialogs, language, single_instance, theme
from edieditor.ui.window import MainWindow


def make_window(settings: Settings) -> MainWindow:
    # Fusion follows the system's light or dark scheme on every desktop, Windows 10 included.
    QApplication.setStyle("Fusion")
    language.apply(settings.language)
    theme.apply(settings.theme)
    # A full collection walks through every piece of every open file, and would be felt as a stall.
    gc.set_threshold(20_000, 20, 100)
    return MainWindow(settings)


class ErrorDialog:
    """Stands in for the traceback. One at a time, since a fault in painting would repeat."""

    def __init__(self) -> None:
        self._is_showing = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, _trace: TracebackType | None
    ) -> None:
        is_known = isinstance(error, EdiEditorError)
        log = None if is_known else error_log.record(error)
        if self._is_showing:
            return
        text = _(
            "An internal error occurred ({kind}). Your files are still open; please save them."
        )
        hint = _("{path} says where it happened, without any content of your messages.")
        self._is_showing = True
        try:
            unknown = f"{text.format(kind=kind.__name__)}\n\n{hint.format(path=log)}"
            dialogs.tell(QApplication.activeWindow(), str(error) if is_known else unknown)
        finally:
            self._is_showing = False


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
    application = QApplication(sys.argv[:1])
    application.setApplicationName("edieditor")
    application.setDesktopFileName("edieditor")
    if arguments.self_test:
        from edieditor.ui import self_test

        return self_test.run()
    if single_instance.hand_over(arguments.files):
        return 0
    sys.excepthook = ErrorDialog()
    settings = Settings.load()
    window = make_window(settings)
    single_instance.Reception(window).received.connect(
        window.receive, Qt.ConnectionType.QueuedConnection
    )
    if sys.platform == "darwin":
        application.installEventFilter(_FinderOpening(window))
    window.show()
    for text in filter(None, (settings.note(), partners.note())):
        dialogs.tell(window, text)
    window.rescue.restore()
    for path in arguments.files:
        window.tabs.open(path)
    return application.exec()
