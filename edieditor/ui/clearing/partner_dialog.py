"""Names for MP-IDs, and the folders in which originals are looked for."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from edieditor import partners, tables
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.settings import Settings
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.labels import Label


class PartnerDialog(QDialog):
    def __init__(self, parent: QWidget, settings: Settings, seen: Iterable[str]) -> None:
        super().__init__(parent)
        self._settings = settings
        self.setWindowTitle(_("Market partners and folders"))
        self.table, self.folders = QTableWidget(0, 2), QListWidget()
        self.table.setAccessibleName(_("Market partners"))
        self.table.setHorizontalHeaderLabels(["MP-ID", _("Name")])
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.verticalHeader().hide()
        self.table.setColumnWidth(0, self.fontMetrics().horizontalAdvance("0" * 17))
        self.folders.setAccessibleName(_("Folders"))
        self.folders.addItems(settings.search_folders)
        self.import_table = QPushButton(_("Import CSV or Excel…"))
        add, remove = QPushButton(_("Add folder…")), QPushButton(_("Remove"))
        self.buttons = dialogs.ok_and_cancel(self, self._save)
        column = QVBoxLayout(self)
        for text, buttons, view, stretch in (
            (_("Names are shown wherever their MP-ID is."), (self.import_table,), self.table, 3),
            (_("The originals of rejections are looked for here."), (add, remove), self.folders, 1),
        ):
            row = QHBoxLayout()
            row.addWidget(Label(text, wrap=True), 1)
            for button in buttons:
                button.setAutoDefault(False)
                row.addWidget(button)
            column.addLayout(row)
            column.addWidget(view, stretch)
        column.addWidget(self.buttons)
        self._fill(
            {**dict.fromkeys(filter(partners.MP_ID.fullmatch, seen), ""), **partners.names()}
        )
        self.table.itemChanged.connect(self._keep_a_free_row)
        self.import_table.clicked.connect(self._import)
        add.clicked.connect(self._add_folder)
        remove.clicked.connect(lambda: self.folders.takeItem(self.folders.currentRow()))
        self.resize(640, 520)

    def _fill(self, names: dict[str, str]) -> None:
        self.table.setRowCount(0)
        self.table.setRowCount(len(names) + 1)
        for row, pair in enumerate(names.items()):
            for column, text in enumerate(pair):
                self.table.setItem(row, column, QTableWidgetItem(text))

    def _keep_a_free_row(self, item: QTableWidgetItem) -> None:
        if item.row() == self.table.rowCount() - 1:
            self.table.insertRow(item.row() + 1)

    def _names(self) -> dict[str, str]:
        def text(row: int, column: int) -> str:
            item = self.table.item(row, column)
            return item.text().strip() if item else ""

        return {text(row, 0): text(row, 1) for row in range(self.table.rowCount()) if text(row, 0)}

    def _import(self) -> None:
        if path := dialogs.choose_table(self, Path.home()):
            try:
                self._fill({**self._names(), **partners.from_table(tables.read(path))})
            except EdiEditorError as error:
                dialogs.tell(self, str(error))

    def _add_folder(self) -> None:
        if folder := dialogs.choose_folder(self, Path.home()):
            self.folders.addItem(str(folder))

    def _save(self) -> None:
        try:
            partners.save(
                {partners.checked(key): name for key, name in self._names().items() if name}
            )
        except EdiEditorError as error:
            dialogs.tell(self, str(error))
            return
        self._settings.search_folders = [
            self.folders.item(row).text() for row in range(self.folders.count())
        ]
        self.accept()
