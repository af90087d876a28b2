"""The entry point of `edieditor`. A second start only hands its files to the running window."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import PySide6

from edieditor import __version__, error_log, garbage
from edieditor.i18n import _, set_language
from edieditor.storage import matching
from edieditor.ui import system_libraries


def _give_up(reason: str) -> NoReturn:
    """Qt cannot start. A library that is missing explains that better than its own words do."""
    set_language("")
    platform = os.environ.get("QT_QPA_PLATFORM", "").partition(":")[0] or "xcb"
    libraries = system_libraries.missing(Path(PySide6.__file__).parent, platform)
    text = _("The window cannot be opened: {reason}").format(reason=reason)
    print(system_libraries.advice(libraries, _) if libraries else text, file=sys.stderr, flush=True)
    os._exit(2)  # Qt would abort the process before an exception gets out.


try:
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from edieditor.ui.single_instance import Reception
except ImportError as error:
    _give_up(str(error))


def make_application() -> QApplication:
    garbage.suit_window()
    warnings: list[str] = []

    def listen(kind: QtMsgType, _context: object, text: str) -> None:
        warnings.append(text)
        if kind == QtMsgType.QtFatalMsg:
            _give_up(warnings[0])

    qInstallMessageHandler(listen)
    # Fusion follows the system's light or dark scheme on every desktop, Windows 10 included.
    application = QApplication([*sys.argv[:1], "-style", "fusion"])
    qInstallMessageHandler(None)
    for text in warnings:
        print(text, file=sys.stderr)
    application.setApplicationName("edieditor")
    application.setDesktopFileName("edieditor")
    return application


def _lacks_display() -> bool:
    """Qt would blame a library."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform == "linux" and not any(map(os.environ.get, names))


def main(argv: Sequence[str] | None = None) -> int:
    set_language("")
    parser = argparse.ArgumentParser(prog="edieditor")
    parser.add_argument("--version", action="version", version=f"edieditor {__version__}")
    parser.add_argument("files", metavar="FILE", nargs="*", type=Path, help=_("files or folders"))
    parser.add_argument("--self-test", action="store_true", help=_("check the installation"))
    arguments = parser.parse_args(argv)
    arguments.files = [found for path in arguments.files for found in matching(path)]
    if _lacks_display():
        text = _("There is no display to open the window on. edieditor-cli needs none.")
        print(text, file=sys.stderr)
        return 2
    application = make_application()
    reception = Reception(application)
    if not (arguments.self_test or reception.claim()) and reception.hand_over(arguments.files):
        return 0
    if arguments.self_test:
        # It loads the window's modules and the importers, which would slow every other start.
        from edieditor.ui import self_test

        return self_test.run()
    garbage.wait_for_window()
    # The window's modules are most of a start, which a double click on a further file is spared.
    from edieditor.ui import first_start

    error_log.note_start()
    return first_start.run(application, reception, arguments.files)
