"""The entry point of `edieditor`. A second start only hands its files to the running window."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QApplication

from edieditor import __version__, garbage
from edieditor.i18n import _, set_language
from edieditor.storage import matching
from edieditor.ui.single_instance import Reception


def make_application() -> QApplication:
    garbage.suit_window()
    # Fusion follows the system's light or dark scheme on every desktop, Windows 10 included.
    application = QApplication([*sys.argv[:1], "-style", "fusion"])
    application.setApplicationName("edieditor")
    application.setDesktopFileName("edieditor")
    return application


def _lacks_display() -> bool:
    """Qt would abort the process."""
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
        print(
            _("There is no display to open the window on. edieditor-cli needs none."),
            file=sys.stderr,
        )
        return 2
    application = make_application()
    reception = Reception(application)
    if not (arguments.self_test or reception.claim()) and reception.hand_over(arguments.files):
        return 0
    if arguments.self_test:
        from edieditor.ui import self_test

        return self_test.run()
    # The window's modules are most of a start, which a double click on a further file is spared.
    from edieditor.ui import first_start

    return first_start.run(application, reception, arguments.files)
