"""Shows the log, to be copied or saved for a fault report."""

import platform
from pathlib import Path

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from edieditor import __version__, error_log
from edieditor.i18n import _, language
from edieditor.importers.mako import location
from edieditor.storage import write_atomically
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import vbox


def _versions() -> str:
    packages = [f"Python {platform.python_version()}", f"Qt {qVersion()}"]
    if file := location.installed_file():
        packages.append(f"{location.PACKAGE} {location.installed_version(file)}")
    system = f"{platform.system()} {platform.release()} {platform.machine()}"
    surroundings = f"{system}, {QGuiApplication.platformName()}, {language()}"
    return f"edieditor {__version__} on {surroundings}\n{', '.join(packages)}"


class LogDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Log for a fault report"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._text = f"{_versions()}\nTimes are UTC.\n\n{error_log.text()}"
        self.page = QPlainTextEdit(self._text, readOnly=True, tabChangesFocus=True)
        self.page.setAccessibleName(self.windowTitle())
        self.page.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        hint = _(
            "Please attach this log when you report a fault. It has versions, your last steps and "
            "their times, but no names of files and nothing from your messages."
        )
        self.said = Label(tone="muted")
        buttons = dialogs.only_close(self)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.save_button = buttons.addButton(_("Save as…"), role)
        self.save_button.clicked.connect(lambda: dialogs.guarded(self, self._save))
        self.copy_button = buttons.addButton(_("Copy"), role)
        self.copy_button.clicked.connect(self._copy)
        self.setLayout(vbox(Label(hint, wrap=True), self.page, self.said, buttons))
        self.resize(760, 520)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self._text)
        self.said.show_text(_("The log is on the clipboard."))

    def _save(self) -> None:
        if path := dialogs.choose_target(self, Path.home() / "edieditor-log.txt", "Text (*.txt)"):
            write_atomically(path, self._text.encode())
            self.said.show_text(_("Saved: {path}").format(path=path))
