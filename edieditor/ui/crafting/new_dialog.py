"""Asks for the use case and the partners of a new message."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListWidget, QWidget

from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.errors import EdiEditorError
from edieditor.guides.library import Library, Listed
from edieditor.i18n import _
from edieditor.settings import Settings
from edieditor.ui.widgets.dialogs import waiting
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.list_search import ListSearch
from edieditor.ui.widgets.party_box import PartyBox

SMALLEST, FULL, FRAME = range(3)


def _choices(library: Library) -> dict[str, tuple[Listed, str]]:
    choices = {}
    for listed in (listed for listed in library.listing() if listed.has_guide):
        guide = library.guide(listed.type, listed.version)
        for key, name in (new.use_cases(library, guide) if guide else {}).items() or [
            ("", listed.name)
        ]:
            choices[f"{listed.title} – {name if key == name else f'{key} {name}'.strip()}"] = (
                listed,
                key,
            )
    return choices


class NewDialog(FormDialog[Document]):
    def __init__(self, parent: QWidget, library: Library, settings: Settings) -> None:
        super().__init__(parent, _("New message"))
        self._library, self._settings, self._choices = library, settings, _choices(library)
        self.list, self.extent = QListWidget(), QComboBox()
        hint = _("Type, version, Prüfidentifikator or name")
        self.search = ListSearch(hint, self.list, self._choices)
        self.list.setAccessibleName(_("Use case"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.extent.addItems(
            [
                _("The smallest valid message"),
                _("Fill the optional parts too"),
                _("Only the frame, without values"),
            ]
        )
        self.sending, self.receiving = (PartyBox(settings, _("made up")) for _role in range(2))
        self.form.addRow(_("Use case"), self.search)
        self.form.addRow(self.list)
        self.form.addRow(_("Sender"), self.sending)
        self.form.addRow(_("Recipient"), self.receiving)
        self.form.addRow(_("Content"), self.extent)
        self.search.filtered.connect(self.ok.setEnabled)
        self.list.itemDoubleClicked.connect(self.finish)
        self.search.apply()
        self.search.setFocus()
        self.resize(680, 500)

    @waiting()
    def make(self) -> Document:
        listed, key = self._choices[self.list.currentItem().text()]
        guide = self._library.guide(listed.type, listed.version)
        if guide is None:
            raise EdiEditorError(" ".join(self._library.problems()))
        if self.extent.currentIndex() == FRAME:
            return Document.from_text(composing.blank_file(guide), self._library)
        parties = self.sending.identifier, self.receiving.identifier
        document = new.make(
            self._library, new.Request(guide, key, *parties, self.extent.currentIndex() == FULL)
        )
        self._settings.remember_partners(*parties)
        return document
