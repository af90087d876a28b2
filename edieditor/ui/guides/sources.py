"""Where guides come from: the download's address, and a team's folder."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from edieditor.i18n import _
from edieditor.locations import home
from edieditor.settings import Settings
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import named, push_button
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import hbox


class GuideSettings(QDialog):
    def __init__(self, parent: QWidget, settings: Settings) -> None:
        super().__init__(parent)
        self._settings = settings
        self.setWindowTitle(_("Sources of guides"))
        self.address = QLineEdit(
            settings.catalogue_address, placeholderText=Settings.catalogue_address
        )
        self.shared = named(QLineEdit(settings.shared_guides), _("Shared folder"))
        browse = push_button(_("Browse…"), self._browse)
        buttons = dialogs.ok_and_cancel(self, self.accept)
        hint = _("A shared folder is only read. To fill it, copy the content of {folder} into it.")
        form = QFormLayout(self)
        form.addRow(_("BDEW's address"), self.address)
        form.addRow(_("Shared folder"), hbox(self.shared, browse))
        form.addRow(Label(hint.format(folder=home() / "guides"), tone="muted", wrap=True))
        form.addRow(buttons)
        self.resize(620, 170)

    def _browse(self) -> None:
        if folder := dialogs.choose_folder(self, Path(self.shared.text()), _("Shared folder")):
            self.shared.setText(str(folder))

    def accept(self) -> None:
        self._settings.catalogue_address = self.address.text().strip() or Settings.catalogue_address
        self._settings.shared_guides = self.shared.text().strip()
        super().accept()
