"""Asks how a test copy is to differ."""

from functools import partial
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QTreeWidget, QTreeWidgetItem, QWidget

from edieditor.crafting import copies
from edieditor.crafting.shifting import Span
from edieditor.document.document import Document
from edieditor.i18n import _, printable
from edieditor.settings import Settings
from edieditor.ui.background.waiting import on_documents
from edieditor.ui.widgets.controls import named, outline_check_boxes
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import hbox
from edieditor.ui.widgets.party_box import PartyBox

_MOST_PARTS = 20_000


class CopyDialog(FormDialog[tuple[bytes, list[str]]]):
    def __init__(self, parent: QWidget, document: Document, settings: Settings) -> None:
        super().__init__(parent, _("Test copy"))
        self._document, self._settings = document, settings
        self.sending, self.receiving = (PartyBox(settings, _("unchanged")) for _role in range(2))
        self.months = QSpinBox(minimum=-1200, maximum=1200, suffix=" " + _("months"))
        self.days = QSpinBox(minimum=-36_500, maximum=36_500, suffix=" " + _("days"))
        self.kept = QTreeWidget()
        self.kept.setHeaderHidden(True)
        outline_check_boxes(self.kept)
        self._items: list[tuple[QTreeWidgetItem, copies.Part]] = []
        above: QTreeWidget | QTreeWidgetItem = self.kept
        for part in islice(copies.parts(document.analysis), _MOST_PARTS):
            message = document.analysis.messages[part.message - 1]
            if part.transaction is None:
                number = _("Message {number}").format(number=part.message)
                text = f"{number}: {message.type} {message.value('BGM', None, 2)}"
                above = item = QTreeWidgetItem(self.kept, [printable(text)])
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsAutoTristate)
                item.setExpanded(True)
            else:
                text = _("Transaction {number}").format(number=part.transaction)
                item = QTreeWidgetItem(above, [printable(text)])
            item.setCheckState(0, Qt.CheckState.Checked)
            self._items.append((item, part))
        span = hbox(named(self.months, _("months")), named(self.days, _("days")))
        self.form.addRow(Label(_("The copy gets the test flag and new references."), tone="muted"))
        self.form.addRow(_("Sender"), self.sending)
        self.form.addRow(_("Recipient"), self.receiving)
        self.form.addRow(_("Move all dates by"), span)
        self.form.addRow(_("Keep"), self.kept)
        self.sending.setFocus()
        self.resize(560, 420)

    def make(self) -> tuple[bytes, list[str]] | None:
        parties = self.sending.identifier, self.receiving.identifier
        dropped = [
            part for item, part in self._items if item.checkState(0) == Qt.CheckState.Unchecked
        ]
        span = Span(self.months.value(), self.days.value())
        work = partial(copies.as_bytes, copies.CopyOptions(*parties, span, dropped))
        data = on_documents(self, _("Making the test copy…"), work, [self._document])
        self._settings.remember_partners(*parties)
        return data
