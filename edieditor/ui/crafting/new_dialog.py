"""Asks for the use case, the partners and the values of a new message."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QListWidget, QWidget

from edieditor.crafting import new
from edieditor.crafting.world import names
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library import versions
from edieditor.library.library import Library, Listed
from edieditor.settings import Settings
from edieditor.ui.crafting.values_form import ValuesForm
from edieditor.ui.widgets.controls import named
from edieditor.ui.widgets.dialogs import waiting
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.layouts import grow, hbox
from edieditor.ui.widgets.list_search import ListSearch
from edieditor.ui.widgets.party_box import PartyBox

SMALLEST, FULL, FRAME = range(3)
_PAUSE_MILLISECONDS = 300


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
        self.list, self.extent = named(QListWidget(), _("Use case")), QComboBox()
        hint = _("Type, version, Prüfidentifikator or name")
        self.search = ListSearch(hint, self.list, self._choices, self._rank)
        self.is_test = QCheckBox(_("Set the test flag"))
        self.is_test.setChecked(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.extent.addItem(_("The ordinary case"))
        self.extent.addItem(_("Fill the optional parts too"))
        self.extent.addItem(_("Only the frame, without values"))
        self.sending, self.receiving = (PartyBox(settings, _("made up")) for _role in range(2))
        self.values, left = ValuesForm(), QFormLayout()
        left.addRow(_("Use case"), self.search)
        left.addRow(self.list)
        left.addRow(_("Sender"), self.sending)
        left.addRow(_("Recipient"), self.receiving)
        left.addRow(_("Content"), self.extent)
        left.addRow("", self.is_test)
        self.form.addRow(hbox(grow(left), self.values))
        self.setTabOrder(self.is_test, next(iter(self.values.fields.values())))
        # Which values a use case has shows only once it is made, so that waits for a pause.
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._show_values)
        self.list.currentItemChanged.connect(lambda: self._pause.start())
        self.values.edited.connect(self._pause.start)
        self.extent.currentIndexChanged.connect(
            lambda index: self.values.setEnabled(index != FRAME)
        )
        self.finished.connect(lambda: self._pause.stop())
        self.search.filtered.connect(self.ok.setEnabled)
        self.list.itemDoubleClicked.connect(self.finish)
        self.search.apply()
        self.search.setFocus()
        self.resize(1100, 580)

    def _rank(self, text: str, words: list[str]) -> tuple[bool, bool]:
        """Today's use cases first, and among them those whose name begins as typed."""
        choice = self._choices[text]
        return not choice.is_in_force, not choice.name.casefold().startswith(tuple(words))

    def _request(self) -> new.Request:
        listed, key, *_rest = self._choices[self.list.currentItem().text()]
        guide = self._library.guide(listed.type, listed.version)
        if guide is None:
            raise EdiEditorError(" ".join(self._library.problems()))
        return new.Request(guide, key, is_test=self.is_test.isChecked())

    @waiting()
    def _show_values(self) -> None:
        """A value that cannot be used is reported later, when the message is made."""
        self._pause.stop()
        if not (self.list.currentItem() and self.ok.isEnabled()):
            self.values.show_values({})
            return
        with suppress(EdiEditorError):
            request = self._request()
            self.values.show_values(new.made_up_values(self._library, request))
            if typed := self.values.values():
                # Another location is another household, and another start another end.
                following = new.made_up_values(self._library, replace(request, values=typed))
                self.values.show_made_up(following)

    @waiting()
    def make(self) -> Document:
        request = self._request()
        if self.extent.currentIndex() == FRAME:
            frame = composing.blank_file(request.guide, is_test=request.is_test)
            return Document.from_text(frame, self._library)
        if self.values.has_text:
            self._show_values()
        request.sender, request.recipient = self.sending.identifier, self.receiving.identifier
        request.is_full, request.values = self.extent.currentIndex() == FULL, self.values.values()
        try:
            document = new.make(self._library, request)
        except names.UnfitBusinessValue as error:
            self.values.fields[error.name].setFocus()
            raise EdiEditorError(f"{_(names.NAMES[error.name].label)}: {error.reason}") from error
        self._settings.remember_partners(request.sender, request.recipient)
        return document
