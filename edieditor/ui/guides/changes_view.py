"""Two versions or editions of a guide, with what has changed between them."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QTextBrowser, QWidget

from edieditor.crafting.migration.concerns import Concerns
from edieditor.document.checking.message import Message
from edieditor.errors import EdiEditorError
from edieditor.guides.changes.difference import ADDED, REMOVED, kind_name
from edieditor.i18n import _, counted
from edieditor.library import comparing, versions
from edieditor.library.comparing import Side
from edieditor.library.library import Library
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import named, narrow_box
from edieditor.ui.widgets.labels import Label, search_line
from edieditor.ui.widgets.layouts import grow, hbox, split, vbox
from edieditor.ui.widgets.row_table import RowTable


class ChangesView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sides: list[Side] = []
        self._concerns: Concerns | None = None
        self.old = named(QComboBox(), _("Old version"))
        self.new = named(QComboBox(), _("New version"))
        self.use_case = narrow_box(_("Use case"))
        self.use_case.setMaxVisibleItems(25)
        self.only_own = QCheckBox(_("Only what concerns the open message"))
        self.search, self.count = search_line(_("Search…")), Label(tone="muted", wrap=True)
        titles = [_("Kind"), _("Place"), _("Element"), _("Change")]
        self.table = RowTable(_("Changes"), titles, (9, 38, 11))
        self.details = named(QTextBrowser(), _("Description"))
        old, new, use_case = Label(_("Old version")), Label(_("New version")), Label(_("Use case"))
        choices = hbox(old, self.old, new, self.new, use_case, grow(self.use_case))
        filters = hbox(grow(self.search), self.only_own)
        halves = split(self.table, self.details, 75, is_vertical=True, can_hide=True)
        self.setLayout(vbox(choices, filters, grow(halves), self.count))
        for box in (self.old, self.new):
            box.activated.connect(lambda: self._list_use_cases(self.use_case.currentData()))
        self.use_case.activated.connect(self._compare)
        self.only_own.clicked.connect(self._compare)
        self.search.textChanged.connect(self.table.model.search)
        self.table.row_chosen.connect(self._show_details)

    def show_version(
        self, library: Library, message_type: str, version: str, message: Message | None = None
    ) -> None:
        """Compares with the next version, or else with the one before."""
        self._sides = comparing.sides(library, message_type)
        self._concerns = Concerns(message) if message else None
        self.only_own.setVisible(message is not None)
        self.only_own.setChecked(message is not None)
        track = versions.track(version)
        plain = [
            s.name for s in self._sides if not s.edition and versions.track(s.version) == track
        ]
        at = plain.index(version) if version in plain else len(plain) - 1
        due = [version for version in library.in_force(message_type) if version in plain[at + 1 :]]
        pair = [version, *due] if due and message else plain[max(min(at, len(plain) - 2), 0) :]
        for box, name in zip((self.old, self.new), (*pair, *pair, "", ""), strict=False):
            box.clear()
            box.addItems([side.name for side in self._sides])
            box.setCurrentText(name)
        self._list_use_cases(message.use_case_id() if message else "")

    def _chosen(self) -> tuple[Side, Side]:
        return self._sides[self.old.currentIndex()], self._sides[self.new.currentIndex()]

    def _list_use_cases(self, wanted: str) -> None:
        self.use_case.clear()
        self.use_case.addItem(_("None: the whole guide (MIG)"), "")
        if self._sides:
            old, new = (side.ahbs for side in self._chosen())
            for key in sorted(old.keys() & new.keys()):
                self.use_case.addItem(f"{key} {new[key].use_cases[key]}", key)
        self.use_case.setCurrentIndex(max(self.use_case.findData(wanted), 0))
        self._compare()

    def _compare(self) -> None:
        self.details.clear()
        try:
            with dialogs.waiting():
                rows = self._rows() if self._sides else []
            text = _("Differences: {count}").format(count=counted(len(rows)))
        except EdiEditorError as error:
            rows, text = [], str(error)
        self.table.show_rows(rows)
        alone = _("No other version or edition of this type is at hand.")
        self.count.setText(text if len(self._sides) > 1 else alone)

    def _rows(self) -> list[list[str]]:
        (old, new), use_case = self._chosen(), self.use_case.currentData()
        found = comparing.differences(old, new, use_case)
        concerns = self._concerns if self.only_own.isChecked() else None
        if concerns:
            found = concerns.among(found, old.guide, new.guide)
        rows = [
            [kind_name(change.kind), change.place, change.detail, change.text] for change in found
        ]
        if not (use_case or concerns):
            for kind, one, other in ((ADDED, new, old), (REMOVED, old, new)):
                names = comparing.only_in(one, other).items()
                rows += [[kind_name(kind), _("Use case"), key, name] for key, name in names]
        return rows

    def _show_details(self, row: int) -> None:
        kind, place, element, text = self.table.rows[row]
        self.details.setPlainText(" · ".join(filter(None, (place, element, kind))) + f"\n\n{text}")
