"""A folder's cases as a Qt table, and the count of their reasons."""

from collections import Counter
from collections.abc import Callable, Generator, Sequence
from decimal import Decimal
from time import time
from typing import Any, NamedTuple

from PySide6.QtCore import QObject

from edieditor import partners
from edieditor.clearing.cases import telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.progress import OPEN, OVERDUE
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import choosing, clerk, work_in_words
from edieditor.clearing.work_list.marks import Marks
from edieditor.i18n import _, counted, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.tables.writing import Cell
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, RowsModel, SiftedModel

WORK = telling.SENDER + 1
"""The column for the clerks' marks."""

_ICONS = {ACCEPTED: "ok", REJECTED: "error", OVERDUE: "warning", OPEN: "info"}
_PAUSE_EVERY = 500
_NEVER = 2**40
"""In seconds, and later than any date in a message."""


class Chosen(NamedTuple):
    cases: list[Case]
    counts: Counter[str]
    now: float


class CaseModel(RowsModel[Case]):
    def __init__(self, parent: QObject, marks: Marks) -> None:
        super().__init__(parent, [*telling.titles(), _("Handling")])
        self.titles[telling.PARTNER] = _("Market partner")
        self.marks, self.clerk = marks, clerk.load()
        self.counts: Counter[str] = Counter()
        """How many cases of each view match the search."""
        self.typed, self.view = "", choosing.ALL
        self.cause: tuple[str, str] | None = None
        """A partner and a reason."""
        self.order = telling.SENT, True
        self.now = time()
        self.found = choosing.FoundWords({}, {})
        self._searched: tuple[Folder, str] | None = None

    def choosing(self, folder: Folder) -> Generator[None, None, Chosen]:
        """Filters and sorts step by step."""
        if self._searched != (folder, self.typed):
            self.found = yield from choosing.finding(folder, self.typed)
            self._searched = folder, self.typed
        now, counts, chosen, key = time(), Counter[str](), [], self._key()
        for count, case in enumerate(folder.joined.cases):
            work = self.marks.work_on(case)
            if self._has_cause(case) and self.found.has(case, work, now):
                for view in choosing.views_of(case, work, self.clerk, now):
                    counts[view] += 1
                    if view == self.view:
                        chosen.append((key(case), case))
            if count % _PAUSE_EVERY == 0:
                yield None
        chosen.sort(key=lambda pair: pair[0], reverse=self.order[1])
        yield None
        return Chosen([case for _key, case in chosen], counts, now)

    def use(self, chosen: Chosen) -> None:
        self.counts, self.now = chosen.counts, chosen.now
        self.show(chosen.cases)

    def _has_cause(self, case: Case) -> bool:
        return not self.cause or any(
            (event.record.sender, event.record.reason) == self.cause for event in case.events
        )

    def _key(self) -> Callable[[Case], Any]:
        column, now = self.order[0], time()
        if column == telling.DUE:  # Those without a deadline follow, the oldest first.
            return lambda case: case.next_due(now) or _NEVER + (case.first.sent or 0)
        if column == telling.SENT:
            return lambda case: case.first.sent or 0
        return lambda case: self._text(case, column, now).casefold()

    def _text(self, case: Case, column: int, now: float) -> str:
        if column == WORK:
            return work_in_words.summary(self.marks.work_on(case))
        if column == telling.PARTNER:
            sender, recipient = telling.parties(case)
            if recipient in self.clerk.own_ids and sender not in self.clerk.own_ids:
                return _("from {partner}").format(partner=partners.label(sender))
            return _("to {partner}").format(partner=partners.label(recipient))
        return telling.text_of(case, column, now)

    def cell(self, row: int, column: int) -> Cell:
        if column in (WORK, telling.PARTNER):
            return self._text(self.shown[row], column, self.now)
        return telling.cell_of(self.shown[row], column, self.now)

    def data_of(self, case: Case, column: int, role: int) -> Any:
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = self._text(case, column, self.now)
            if role == Role.DisplayRole:
                return text
            answer = case.last_word if column == telling.REASON and case.reason else None
            return tooltip(text, answer.record.reason_note if answer else "")
        if role == Role.DecorationRole and column == telling.STATE:
            icon = "question" if case.is_unclear else _ICONS.get(case.state(self.now), "blank")
            return theme.icon(icon)
        if role != Role.ForegroundRole:
            return None
        if self.marks.work_on(case).done:
            return theme.colour("muted")
        is_late = column == telling.DUE and (case.next_due(self.now) or _NEVER) < self.now
        return theme.colour("error") if is_late else None


_CountedCause = tuple[tuple[str, str], int]
"""A partner and a reason, and how often that has rejected."""


class ReasonModel(SiftedModel[_CountedCause]):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, [_("Rejections"), _("Rejected by"), _("Reason")])
        self._notes: dict[str, str] = {}
        """By reason."""

    def count_in(self, cases: Sequence[Case]) -> None:
        records = (event.record for case in cases for event in case.events)
        self._notes = {record.reason: record.reason_note for record in records}
        self.use(telling.frequent_reasons(cases))

    def rank(self, row: _CountedCause, column: int) -> object:
        (partner, reason), count = row
        return (count, partners.label(partner).casefold(), reason)[column]

    def cell(self, row: int, column: int) -> Cell:
        return super().cell(row, column) if column else Decimal(self.shown[row][1])

    def data_of(self, row: _CountedCause, column: int, role: int) -> Any:
        (partner, reason), count = row
        if role == Role.ToolTipRole:
            return tooltip(printable(reason, 300), self._notes.get(reason, ""))
        if role != Role.DisplayRole:
            return None
        reason = printable(reason, 300) or _("No reason given")
        return (counted(count), partners.label(partner), reason)[column]
