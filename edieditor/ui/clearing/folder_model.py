"""A folder's files as a Qt table, sorted and filtered."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt

from edieditor import partners
from edieditor.clearing.cases.progress import OPEN
from edieditor.clearing.folder import UNANSWERED, Folder
from edieditor.clearing.folder_files import Facts
from edieditor.i18n import _, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, RowsModel
from edieditor.values import dates

STATE, ERRORS, TYPE, VERSION, USE_CASE, SENDER, RECIPIENT, DATE, REFERENCES, LOCATIONS, FILE = (
    range(11)
)
_ICONS = {ACCEPTED: "ok", REJECTED: "error"}


class FolderModel(RowsModel[int]):
    """Its rows are positions in the folder."""

    def __init__(self, parent: QObject, folder: Folder) -> None:
        kind = _("Answer"), _("Errors"), _("Type"), _("Version"), _("Process")
        about = _("Sender"), _("Recipient"), _("Date"), _("References"), _("Locations"), _("File")
        super().__init__(parent, [*kind, *about])
        self.folder = folder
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
        self.folder, self._haystacks = folder, []
        self.show([])

    def _text(self, row: int, column: int) -> str:
        entry, facts = self.folder.rows[row]
        if column == STATE:
            return _("unreadable") if facts.problem else self._states[self.folder.state(row)]
        if column in (SENDER, RECIPIENT):
            return partners.label(facts.sender if column == SENDER else facts.recipient)
        if column == DATE:
            return dates.readable(f"20{facts.stamp}+00", "303") or facts.stamp
        if column == USE_CASE:
            return ", ".join(_processes(facts))
        if column in (REFERENCES, LOCATIONS):
            return ", ".join(facts.references if column == REFERENCES else facts.locations)
        if column == ERRORS:
            return str(facts.errors or "")
        return {TYPE: facts.type, VERSION: facts.version, FILE: entry.label}[column]

    def data_of(self, row: int, column: int, role: int) -> Any:
        facts = self.folder.rows[row][1]
        if role == Role.DisplayRole:
            return printable(self._text(row, column), 200)
        if role == Role.ToolTipRole:
            return tooltip(facts.problem or self._text(row, column)[:1000])
        if role == Role.DecorationRole and column == STATE:
            icon = "warning" if facts.problem else _ICONS.get(self.folder.state(row), "blank")
            return theme.icon(icon)
        return theme.colour("error") if (role, column) == (Role.ForegroundRole, ERRORS) else None

    def _index_new_rows(self) -> None:
        for entry, facts in self.folder.rows[len(self._haystacks) :]:
            day = f"{facts.stamp[4:6]}.{facts.stamp[2:4]}.20{facts.stamp[:2]}"
            words = [entry.label, facts.type, facts.version, day]
            words += [*_processes(facts), *facts.references, *facts.locations]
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
        raw_values: dict[int, Callable[[int], Any]] = {
            ERRORS: lambda row: rows[row][1].errors,
            DATE: lambda row: rows[row][1].stamp,
            FILE: lambda row: rows[row][0].name,
        }
        if column in (SENDER, RECIPIENT):
            is_sender = column == SENDER
            parties = [facts.sender if is_sender else facts.recipient for _entry, facts in rows]
            labels = {party: partners.label(party).casefold() for party in set(parties)}
            return lambda row: labels[parties[row]]
        return raw_values.get(column, lambda row: self._text(row, column).casefold())

    def search(self, text: str, found_in_index: set[int]) -> None:
        """The index knows the customers and meters, which this table does not show."""
        self._words, self._found_in_index = text.casefold().split(), found_in_index
        self.refresh()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self.refresh()

    def refresh(self) -> None:
        self._index_new_rows()
        rows = list(range(len(self._haystacks)))
        for word in self._words:
            states = {state for state, text in self._states.items() if text.startswith(word)}
            named = {key for key, name in partners.names().items() if word in name.casefold()}
            rows = [row for row in rows if self._matches(row, word, states, named)]
        rows.sort(key=self._key(self._order[0]), reverse=self._order[1])
        self.show(rows)


def _processes(facts: Facts) -> list[str]:
    return list(
        dict.fromkeys(f"{record.use_case} {record.process}".strip() for record in facts.records)
    )
