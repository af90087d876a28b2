"""A folder's cases as a Qt table, and the count of their reasons."""

from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from time import time
from typing import Any

from PySide6.QtCore import QObject, Qt

from edieditor import partners
from edieditor.clearing.cases import telling
from edieditor.clearing.cases.joining import OPEN, OVERDUE, Case
from edieditor.clearing.folder import Folder
from edieditor.i18n import _, counted, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.tables.writing import Cell
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, TableModel

_ICONS = {ACCEPTED: "ok", REJECTED: "error", OVERDUE: "warning", OPEN: "info"}
_PAUSE_EVERY = 500
_NEVER = 2**62


class CaseModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, telling.titles())
        self.shown: list[Case] = []
        self.counts: Counter[str] = Counter()
        """How many cases of each state match the search."""
        self.words: list[str] = []
        self.state = ""
        self.cause: tuple[str, str] | None = None
        """A partner and a reason."""
        self.order = telling.SENT, True
        self.now = time()
        self._haystacks: dict[Case, str] = {}

    def choosing(self, folder: Folder) -> Iterator[None]:
        """Filters and sorts step by step, and then shows the result."""
        now, counts, found, key = time(), Counter[str](), [], self._key()
        haystacks = {}
        for count, case in enumerate(folder.joined.cases):
            state = case.state(now)
            if self.words:
                haystacks[case] = self._haystacks.get(case) or _haystack(case, folder)
            if self._matches(case, haystacks.get(case, ""), state):
                counts[state] += 1
                if self.state in ("", state, case.standing):
                    found.append((key(case), case))
            if count % _PAUSE_EVERY == 0:
                yield None
        found.sort(key=lambda pair: pair[0], reverse=self.order[1])
        yield None
        self.beginResetModel()
        self.shown, self.counts, self.now = [case for _key, case in found], counts, now
        self._haystacks = haystacks or self._haystacks
        self.endResetModel()

    def _matches(self, case: Case, haystack: str, state: str) -> bool:
        if self.cause and all(
            (e.record.sender, e.record.reason) != self.cause for e in case.events
        ):
            return False
        return all(word in haystack or word in telling.state_name(state) for word in self.words)

    def _key(self) -> Callable[[Case], Any]:
        column, now = self.order[0], time()
        if column == telling.DUE:
            return lambda case: (case.standing == OPEN and case.due) or _NEVER
        if column == telling.SENT:
            return lambda case: case.first.sent or 0
        return lambda case: telling.text_of(case, column, now).casefold()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def cell(self, row: int, column: int) -> Cell:
        return telling.cell_of(self.shown[row], column, self.now)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        case, column = self.shown[index.row()], index.column()
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = telling.text_of(case, column, self.now)
            return text if role == Role.DisplayRole else tooltip(text)
        if role == Role.DecorationRole and column == telling.STATE:
            return theme.icon(_ICONS.get(case.state(self.now), "blank"))
        is_late = column == telling.DUE and case.state(self.now) == OVERDUE
        return theme.colour("error") if role == Role.ForegroundRole and is_late else None


def _haystack(case: Case, folder: Folder) -> str:
    words = [partners.label(party) for party in telling.parties(case)]
    for event in case.events:
        record = event.record
        words += (
            record.type,
            record.id,
            record.document,
            record.reference,
            record.use_case,
            record.process,
        )
        words += (record.reason, record.locations, folder.rows[event.row][0].label)
        words += (telling.time_in_words(record.sent), record.interchange.partition("\t")[0])
    return "\n".join(words).casefold()


class ReasonModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, [_("Rejections"), _("Rejected by"), _("Reason")])
        self.rows: list[tuple[tuple[str, str], int]] = []

    def use(self, cases: list[Case]) -> None:
        self.beginResetModel()
        self.rows = telling.frequent_reasons(cases)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        is_descending = order == Qt.SortOrder.DescendingOrder
        self.rows.sort(
            key=lambda row: row[0][column - 1] if column else row[1], reverse=is_descending
        )
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def cell(self, row: int, column: int) -> Cell:
        return super().cell(row, column) if column else Decimal(self.rows[row][1])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or role != Role.DisplayRole:
            return None
        (partner, reason), count = self.rows[index.row()]
        reason = printable(reason, 300) or _("No reason given")
        return (counted(count), partners.label(partner), reason)[index.column()]
