"""Asks once which MP-IDs are the user's own, and by which name their colleagues know them."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from edieditor import partners
from edieditor.clearing.work_list import clerk
from edieditor.clearing.work_list.clerk import Clerk
from edieditor.i18n import _, counted
from edieditor.ui.widgets.controls import named, outline_check_boxes
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.labels import Label

_MOST_PARTIES = 200
_ID = Qt.ItemDataRole.UserRole


class ClerkDialog(FormDialog[Clerk]):
    def __init__(
        self, parent: QWidget, known: Clerk, files: Counter[str], proposed: Sequence[str]
    ) -> None:
        """`files` counts the folder's files by MP-ID."""
        super().__init__(parent, _("Our MP-IDs"))
        self.parties = named(QListWidget(), _("Our MP-IDs"))
        outline_check_boxes(self.parties)
        self.name = QLineEdit(known.name, maxLength=60)
        ticked = [*sorted(known.own_ids), *proposed]
        frequent = [party for party, _count in files.most_common(_MOST_PARTIES)]
        for party in dict.fromkeys([*ticked, *frequent]):
            count = _("Files: {count}").format(count=counted(files[party]))
            item = QListWidgetItem(f"{partners.label(party)} · {count}", self.parties)
            item.setData(_ID, party)
            state = Qt.CheckState.Checked if party in ticked else Qt.CheckState.Unchecked
            item.setCheckState(state)
        hint = _("Tick the MP-IDs for which you work. The list then shows whose turn it is.")
        self.form.addRow(Label(hint, wrap=True))
        self.form.addRow(self.parties)
        self.form.addRow(_("Your name on notes"), self.name)
        self.resize(520, 360)

    def make(self) -> Clerk:
        items = map(self.parties.item, range(self.parties.count()))
        own_ids = [item.data(_ID) for item in items if item.checkState() == Qt.CheckState.Checked]
        clerk.save(self.name.text().strip(), own_ids)
        return clerk.load()
