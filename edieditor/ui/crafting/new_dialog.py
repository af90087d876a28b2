"""Asks for the use case and the partners of a new message."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QListWidget, QWidget

from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library import versions
from edieditor.library.library import Library, Listed
from edieditor.settings import Settings
from edieditor.ui.widgets.dialogs import waiting
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.list_search import ListSearch
from edieditor.ui.widgets.party_box import PartyBox

SMALLEST, FULL, FRAME = range(3)


class _Choice(NamedTuple):
    listed: Listed
    use_case: str
    name: str
    is_in_force: bool


@waiting()
def _choices(library: Library) -> dict[str, _Choice]:
    """The choices by their text. Electricity comes before gas, and newer before older."""

    def order(listed: Listed) -> tuple[str, bool, int]:
        number = versions.number(listed.version) or 0
        return listed.type, versions.track(listed.version) == "G", -number

    choices = {}
    for listed in sorted((guide for guide in library.listing() if guide.has_guide), key=order):
        is_in_force = listed.version in library.in_force(listed.type)
        named = new.use_cases_of(library, listed.type, listed.version) or {"": listed.name}
        for key, name in named.items():
            text = f"{listed.title} – {name if key == name else f'{key} {name}'.strip()}"
            text += "" if is_in_force else " · " + _("not in force")
            choices[text] = _Choice(listed, key, name, is_in_force)
    return choices


class NewDialog(FormDialog[Document]):
    def __init__(self, parent: QWidget, library: Library, settings: Settings) -> None:
        super().__init__(parent, _("New message"))
        self._library, self._settings, self._choices = library, settings, _choices(library)
        self.list, self.extent = QListWidget(), QComboBox()
        hint = _("Type, version, Prüfidentifikator or name")
        self.search = ListSearch(hint, self.list, self._choices, self._rank)
        self.is_test = QCheckBox(_("Set the test flag"))
        self.is_test.setChecked(True)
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
        self.form.addRow("", self.is_test)
        self.search.filtered.connect(self.ok.setEnabled)
        self.list.itemDoubleClicked.connect(self.finish)
        self.search.apply()
        self.search.setFocus()
        self.resize(680, 500)

    def _rank(self, text: str, words: list[str]) -> tuple[bool, bool]:
        """Today's use cases first, and among them those whose name begins as typed."""
        choice = self._choices[text]
        return not choice.is_in_force, not choice.name.casefold().startswith(tuple(words))

    @waiting()
    def make(self) -> Document:
        listed, key, *_rest = self._choices[self.list.currentItem().text()]
        is_test = self.is_test.isChecked()
        guide = self._library.guide(listed.type, listed.version)
        if guide is None:
            raise EdiEditorError(" ".join(self._library.problems()))
        if self.extent.currentIndex() == FRAME:
            return Document.from_text(composing.blank_file(guide, is_test=is_test), self._library)
        parties = self.sending.identifier, self.receiving.identifier
        document = new.make(
            self._library,
            new.Request(guide, key, *parties, self.extent.currentIndex() == FULL, is_test),
        )
        self._settings.remember_partners(*parties)
        return document
