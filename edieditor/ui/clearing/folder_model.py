"""A folder's files as a Qt table, sorted and filtered."""

from collections.abc import Callable
from functools import cache
from typing import Any

from PySide6.QtCore import QObject, Qt

from edieditor import partners
from edieditor.clearing.cases.progress import OPEN
from edieditor.clearing.folder import UNANSWERED, Folder
from edieditor.clearing.folder_files import Facts
from edieditor.i18n import _, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, TableModel
from edieditor.values import dates

STATE, ERRORS, TYPE, VERSION, USE_CASE, SENDER, RECIPIENT, DATE, REFERENCES, LOCATIONS, FILE = (
    range(11)
)


class FolderModel(TableModel):
    def __init__(self, parent: QObject, folder: Folder) -> None:
        titles = [
            _("Answer"),
            _("Errors"),
            _("Type"),
            _("Version"),
            _("Process"),
            _("Sender"),
            _("Recipient"),
        ]
        super().__init__(parent, [*titles, _("Date"), _("References"), _("Locations"), _("File")])
        self.folder = folder
        self.shown: list[int] = []
        self._haystacks: list[str] = []
        self._words: list[str] = []
        self._found_in_index: set[int] = set()
        self._order = FILE, False
        self._states = {
            ACCEPTED: _("accepted"),
            REJECTED: _("rejected"),
            OPEN: _("open"),
            UNANSWERED: _("unanswered"),
            "": "",
        }

    def use(self, folder: Folder) -> None:
        self.beginResetModel()
        self.folder, self.shown, self._haystacks = folder, [], []
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def _text(self, row: int, column: int) -> str:
        entry, facts = self.folder.rows[row]
        if column == STATE:
            return _("unreadable") if facts.problem else self._states[self.folder.state(row)]
        if column in (SENDER, RECIPIENT):
            return partners.label(facts.sender if column == SENDER else facts.recipient)
        if column == DATE:
            return dates.readable(f"20{facts.stamp}+00", "303") or facts.stamp
        lists = {
            USE_CASE: _processes(facts),
            REFERENCES: facts.references,
            LOCATIONS: facts.locations,
        }
        texts = {
            ERRORS: str(facts.errors or ""),
            TYPE: facts.type,
            VERSION: facts.version,
            FILE: entry.label,
        }
        return ", ".join(lists[column]) if column in lists else texts[column]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = self.shown[index.row()], index.column()
        facts = self.folder.rows[row][1]
        if role == Role.DisplayRole:
            return printable(self._text(row, column), 200)
        if role == Role.ToolTipRole:
            return tooltip(facts.problem or self._text(row, column)[:1000])
        if role == Role.DecorationRole and column == STATE:
            icons = {ACCEPTED: "ok", REJECTED: "error"}
            return theme.icon(
                "warning" if facts.problem else icons.get(self.folder.state(row), "blank")
            )
        return theme.colour("error") if (role, column) == (Role.ForegroundRole, ERRORS) else None

    def index_some(self, most: int) -> None:
        """Prepares new rows for the search, in portions."""
        done = len(self._haystacks)
        for entry, facts in self.folder.rows[done : done + most]:
            stamp = facts.stamp
            day = f"{stamp[4:6]}.{stamp[2:4]}.20{stamp[:2]}"
            words = (
                entry.label,
                facts.type,
                facts.version,
                day,
                *_processes(facts),
                *facts.references,
                *facts.locations,
            )
            self._haystacks.append("\n".join(words).casefold())

    def _matches(self, row: int, word: str, states: set[str], named: set[str]) -> bool:
        facts = self.folder.rows[row][1]
        if row in self._found_in_index:
            return True
        if word in self._haystacks[row] or word in facts.sender or word in facts.recipient:
            return True
        return (
            facts.sender in named
            or facts.recipient in named
            or (bool(states) and self.folder.state(row) in states)
        )

    def _key(self, column: int) -> Callable[[int], Any]:
        rows = self.folder.rows
        quick: dict[int, Callable[[int], Any]] = {
            ERRORS: lambda row: rows[row][1].errors,
            DATE: lambda row: rows[row][1].stamp,
            FILE: lambda row: rows[row][0].name,
        }
        if column in (SENDER, RECIPIENT):
            label = cache(lambda party: partners.label(party).casefold())
            return lambda row: label(
                rows[row][1].sender if column == SENDER else rows[row][1].recipient
            )
        return quick.get(column, lambda row: self._text(row, column).casefold())

    def search(self, text: str, found_in_index: set[int]) -> None:
        """The index knows the customers and meters, which this table does not show."""
        self._words, self._found_in_index = text.casefold().split(), found_in_index
        self.refresh()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self.refresh()

    def refresh(self) -> None:
        self.index_some(len(self.folder.rows))
        rows = list(range(len(self._haystacks)))
        for word in self._words:
            states = {state for state, text in self._states.items() if text.startswith(word)}
            named = {key for key, name in partners.names().items() if word in name.casefold()}
            rows = [row for row in rows if self._matches(row, word, states, named)]
        rows.sort(key=self._key(self._order[0]), reverse=self._order[1])
        self.beginResetModel()
        self.shown = rows
        self.endResetModel()


def _processes(facts: Facts) -> list[str]:
    return list(
        dict.fromkeys(f"{record.use_case} {record.process}".strip() for record in facts.records)
    )
