"""Asks which guide a new message is to follow."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QWidget

from edieditor.guides.model import Guide
from edieditor.i18n import _
from edieditor.library.library import Library, Listed
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import named
from edieditor.ui.widgets.layouts import vbox
from edieditor.ui.widgets.list_search import ListSearch


class GuideChooser(QDialog):
    def __init__(self, parent: QWidget, library: Library, preferred: Guide | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New message"))
        listing = sorted(
            library.listing(), key=lambda guide: guide.version not in library.in_force(guide.type)
        )
        self._choices = {_name(listed): listed for listed in listing if listed.has_guide}
        self.list = named(QListWidget(), _("Guides"))
        self.search = ListSearch(_("Type, version or name"), self.list, self._choices)
        self.search.setAccessibleName(_("Type, version or name"))
        self.buttons = dialogs.ok_and_cancel(self, self.accept)
        self.setLayout(vbox(self.search, self.list, self.buttons))
        ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.search.filtered.connect(ok.setEnabled)
        self.list.itemDoubleClicked.connect(self.accept)
        self.search.apply()
        titles = [listed.title for listed in self._choices.values()]
        if preferred and preferred.title in titles:
            self.list.setCurrentRow(titles.index(preferred.title))
        self.resize(420, 340)

    @classmethod
    def ask(cls, parent: QWidget, library: Library, preferred: Guide | None) -> Guide | None:
        chooser = cls(parent, library, preferred)
        if not dialogs.show_modal(chooser):
            return None
        chosen = chooser._choices[chooser.list.currentItem().text()]
        return library.guide(chosen.type, chosen.version)


def _name(listed: Listed) -> str:
    return f"{listed.title} – {listed.name}"
