"""Shows what anonymising will change, and what it leaves, before it does."""

from collections.abc import Iterable
from itertools import islice

from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QWidget

from edieditor import limits
from edieditor.crafting.batches import Anonymised
from edieditor.i18n import _, counted, printable
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import tree_list
from edieditor.ui.widgets.labels import Label, Notice
from edieditor.ui.widgets.layouts import grow, vbox


class AnonymiseDialog(QDialog):
    def __init__(self, parent: QWidget, run: Anonymised) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Anonymise"))
        self.changes = _listing([_("Field"), _("Value"), _("Becomes")], list(run.changes))
        self.left = _listing([_("Field"), _("Value")], run.left_with_names)
        text = _("These values are replaced in a copy: {count}")
        heading = Label(text.format(count=counted(len(run.changes))))
        warning, self.notes = Notice(), Notice()
        self.buttons = dialogs.ok_and_cancel(self, self.accept)
        parts = heading, grow(self.changes, 2), warning, grow(self.left), self.notes, self.buttons
        self.setLayout(vbox(*parts))
        self.notes.show_text("error" if run.refusals else "info", "\n".join(run.notes[:5]))
        text = _("Values that stay: {count}. Please check that they name nobody.")
        count = len(run.left_with_names)
        warning.show_text("warning", text.format(count=counted(count)) if count else "")
        self.left.setHidden(not count)
        self.resize(860, 580)


def _listing(titles: list[str], rows: Iterable[tuple[str, ...]]) -> QTreeWidget:
    listing = tree_list(", ".join(titles), titles)
    listing.setRootIsDecorated(False)
    listing.setUniformRowHeights(True)
    for column, width in enumerate((220, 300)):
        listing.setColumnWidth(column, width)
    listing.addTopLevelItems(
        [QTreeWidgetItem([printable(t, 200) for t in row]) for row in islice(rows, limits.FINDINGS)]
    )
    return listing
