"""The entry point of `edieditor`."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from edieditor import __version__
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, set_language
from edieditor.settings import Settings
from edieditor.ui import dialogs, language, theme
from edieditor.ui.window import MainWindow


def make_window(settings: Settings) -> MainWindow:
    # Fusion follows the system's light or dark scheme on every desktop, Windows 10 included.
    QApplication.setStyle("Fusion")
    language.apply(settings.language)
    theme.apply(settings.theme)
    return MainWindow(settings)


class ErrorDialog:
    """Stands in for the traceback. One at a time, since a fault in painting would repeat."""

    def __init__(self) -> None:
        self._is_showing = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, _trace: TracebackType | None
    ) -> None:
        if self._is_showing:
            return
        text = _(
            "An internal error occurred ({kind}). Your files are still open; please save them."
        )
        self._is_showing = True
        try:
            known = isinstance(error, EdiEditorError)
            dialogs.tell(
                QApplication.activeWindow(),
                str(error) if known else text.format(kind=kind.__name__),
            )
        finally:
            self._is_showing = False


def _lacks_display() -> bool:
    """Qt would abort the process."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform == "linux" and not any(map(os.environ.get, names))


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="edieditor")
    parser.add_argument("--version", action="version", version=f"edieditor {__version__}")
    parser.add_argument("files", metavar="FILE", nargs="*", type=Path)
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
    sys.excepthook = ErrorDialog()
    settings = Settings.load()
    window = make_window(settings)
    window.show()
    if settings.note():
        dialogs.tell(window, settings.note())
    for path in arguments.files:
        window.tabs.open(path)
    return application.exec()
