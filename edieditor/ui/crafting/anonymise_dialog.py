"""Shows what anonymising will change, and what it leaves, before it does."""

from collections.abc import Iterable
from itertools import islice

from PySide6.QtWidgets import (
    QDialog,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from edieditor import limits
from edieditor.crafting.batches import Anonymised
from edieditor.i18n import _, counted, printable
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import Label, Notice


class AnonymiseDialog(QDialog):
    def __init__(self, parent: QWidget, run: Anonymised) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Anonymise"))
        self.changes = _listing([_("Field"), _("Value"), _("Becomes")], list(run.changes))
        self.left = _listing([_("Field"), _("Value")], run.left_with_names)
        warning = Notice()
        text = _("Values that stay: {count}. Please check that they name nobody.")
        self.buttons = dialogs.ok_and_cancel(self, self.accept)
        column = QVBoxLayout(self)
        column.addWidget(
            Label(
                _("These values are replaced in a copy: {count}").format(
                    count=counted(len(run.changes))
                )
            )
        )
        column.addWidget(self.changes, 2)
        column.addWidget(warning)
        column.addWidget(self.left, 1)
        self.notes = Notice()
        column.addWidget(self.notes)
        column.addWidget(self.buttons)
        self.notes.show_text("error" if run.refusals else "info", "\n".join(run.notes[:5]))
        count = len(run.left_with_names)
        warning.show_text("warning", text.format(count=counted(count)) if count else "")
        self.left.setHidden(not count)
        self.resize(860, 580)


def _listing(titles: list[str], rows: Iterable[tuple[str, ...]]) -> QTreeWidget:
    listing = QTreeWidget()
    listing.setRootIsDecorated(False)
    listing.setUniformRowHeights(True)
    listing.setHeaderLabels(titles)
    listing.setAccessibleName(", ".join(titles))
    for column, width in enumerate((220, 300)):
        listing.setColumnWidth(column, width)
    listing.addTopLevelItems(
        [QTreeWidgetItem([printable(t, 200) for t in row]) for row in islice(rows, limits.FINDINGS)]
    )
    return listing
