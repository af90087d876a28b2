"""Names, roles and sectors for MP-IDs, and the folders in which originals are looked for."""

from collections.abc import Iterable
from pathlib import Path
from time import time

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QListWidget,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from edieditor import partners
from edieditor.clearing.work_list import mail_draft
from edieditor.document.checking.meter_values import local
from edieditor.i18n import _
from edieditor.partners import ROLES, SECTORS, Partner
from edieditor.settings import Settings
from edieditor.tables import partner_list, reading
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.choice_delegate import ChoiceDelegate
from edieditor.ui.widgets.controls import digits_wide, named, push_button
from edieditor.ui.widgets.labels import Label, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, vbox

_ID, _NAME, _ROLE, _SECTOR, _MAIL, _SHEET = range(6)


def _sheet_item(identifier: str) -> QTableWidgetItem:
    """What the partner has said of itself. Its tooltip has the contacts."""
    item, sheet = QTableWidgetItem(), partners.sheet_of(identifier, time())
    item.setFlags(Qt.ItemFlag.ItemIsEnabled)
    if sheet:
        since = _("since {day}").format(day=f"{local(sheet.valid_from):%d.%m.%Y}")
        name = sheet.name or _("inactive")
        item.setText(" · ".join(filter(None, (name, sheet.role, since))))
        contacts = (
            f"{topic}: " + ", ".join(filter(None, contact))
            for code, contact in sheet.contacts.items()
            if (topic := mail_draft.topic_name(code))
        )
        item.setToolTip(tooltip(item.text(), *contacts))
    return item


class PartnerDialog(QDialog):
    def __init__(self, parent: QWidget, settings: Settings, seen: Iterable[str]) -> None:
        super().__init__(parent)
        self._settings = settings
        self.setWindowTitle(_("Market partners and folders"))
        self.table = named(QTableWidget(0, 6), _("Market partners"))
        self.folders = named(QListWidget(), _("Folders"))
        titles = [_("Name"), _("Role"), _("Sector"), _("E-mail"), _("Contact sheet")]
        self.table.setHorizontalHeaderLabels(["MP-ID", *titles])
        self.table.horizontalHeader().setSectionResizeMode(_SHEET, QHeaderView.ResizeMode.Stretch)
        self.table.setWordWrap(False)
        self.table.setItemDelegateForColumn(_ROLE, ChoiceDelegate(self, ROLES))
        self.table.setItemDelegateForColumn(_SECTOR, ChoiceDelegate(self, SECTORS))
        self.table.verticalHeader().hide()
        for at, characters in enumerate((17, 26, 8, 9, 26)):
            self.table.setColumnWidth(at, digits_wide(self, characters))
        self.take_roles = push_button(_("Take the sheets' roles"), self._take_roles)
        self.take_roles.setEnabled(bool(partners.with_sheets()))
        self.import_table = push_button(_("Import CSV or Excel…"), self._import)
        self.folders.addItems(settings.search_folders)
        add = push_button(_("Add folder…"), self._add_folder)
        remove = push_button(_("Remove"), lambda: self.folders.takeItem(self.folders.currentRow()))
        self.buttons = dialogs.ok_and_cancel(self, lambda: dialogs.guarded(self, self._save))
        hint = _(
            "Names are shown wherever their MP-ID is. Role and sector decide rules of the AHB."
        )
        hint += " " + _("What you type here wins over a partner's contact sheet.")
        above_table = hbox(grow(Label(hint, wrap=True)), self.take_roles, self.import_table)
        purpose = Label(_("The originals of rejections are looked for here."), wrap=True)
        above_folders = hbox(grow(purpose), add, remove)
        parts = above_table, grow(self.table, 3), above_folders, grow(self.folders), self.buttons
        self.setLayout(vbox(*parts))
        met = filter(partners.MP_ID.fullmatch, (*seen, *partners.with_sheets()))
        self._fill({**dict.fromkeys(met, Partner()), **partners.known()})
        self.table.itemChanged.connect(self._keep_a_free_row)
        self.resize(1040, 520)

    def _fill(self, listed: dict[str, Partner]) -> None:
        self.table.setRowCount(0)
        for identifier, partner in listed.items():
            self._add_row(identifier, partner)
        self._add_row("", Partner())

    def _add_row(self, identifier: str, partner: Partner) -> None:
        row = self.table.rowCount()
        # Answers in the use case's pane may have ruled out some roles, without naming one.
        roles = [partner.role] if partner.role else [r for r in ROLES if r in partner.roles]
        role = "/".join(roles) if len(roles) < len(ROLES) else ""
        texts = identifier, partner.name, role, partner.sector, partner.mail
        with QSignalBlocker(self.table):
            self.table.insertRow(row)
            for column, text in enumerate(texts):
                self.table.setItem(row, column, QTableWidgetItem(text))
            self.table.setItem(row, _SHEET, _sheet_item(identifier))

    def _take_roles(self) -> None:
        """Takes a contact sheet's role only where the user has named none."""
        listed = self._partners()
        for identifier, partner in listed.items():
            sheet = partners.sheet_of(identifier, time())
            if sheet and sheet.role in partner.roles:
                listed[identifier] = partner._replace(roles=frozenset([sheet.role]))
        self._fill(listed)

    def _keep_a_free_row(self, item: QTableWidgetItem) -> None:
        if item.row() == self.table.rowCount() - 1:
            self._add_row("", Partner())

    def _partners(self) -> dict[str, Partner]:
        def text(row: int, column: int) -> str:
            item = self.table.item(row, column)
            return item.text().strip() if item else ""

        return {
            text(row, _ID): Partner(
                text(row, _NAME),
                frozenset(filter(None, text(row, _ROLE).split("/"))) or frozenset(ROLES),
                text(row, _SECTOR),
                text(row, _MAIL),
            )
            for row in range(self.table.rowCount())
            if text(row, _ID)
        }

    def _import(self) -> None:
        if path := dialogs.choose_table(self, Path.home()):
            self._merge(partner_list.read(path))

    def _merge(self, imported: partner_list.PartnerList) -> None:
        listed = self._partners()
        for key, new in imported.items():
            old = listed.get(key, new)
            roles = new.roles if new.role else old.roles
            listed[key] = Partner(new.name or old.name, roles, new.sector or old.sector, old.mail)
        self._fill(listed)
        if imported.notes:
            dialogs.tell(self, reading.in_short(imported.notes))

    def _add_folder(self) -> None:
        if folder := dialogs.choose_folder(self, Path.home()):
            self.folders.addItem(str(folder))

    def _save(self) -> None:
        listed = self._partners().items()
        for _identifier, partner in listed:
            partners.checked_mail(partner.mail)
        partners.save({partners.checked(key): new for key, new in listed if new != Partner()})
        self._settings.search_folders = [
            self.folders.item(row).text() for row in range(self.folders.count())
        ]
        self.accept()
