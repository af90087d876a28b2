"""The findings as a Qt table. A finding is worded only when its row is looked at.

The questions on open rules follow the findings.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from PySide6.QtCore import QObject, QSize
from PySide6.QtGui import QFont, QFontMetrics, QPalette
from PySide6.QtWidgets import QApplication

from edieditor import limits
from edieditor.document.checking.findings import Finding, Tally, count
from edieditor.document.editing.fixing import fix_label
from edieditor.document.views.questions import OpenQuestion
from edieditor.document.views.wording import severity_name
from edieditor.i18n import _, counted
from edieditor.rules.fault import INFO
from edieditor.rules.no_guide import NO_GUIDE
from edieditor.rules.use_case import MISSING_ELEMENT
from edieditor.rules.validity import NOT_IN_FORCE
from edieditor.rules.values.identifiers import CHECK_DIGIT, INVALID_ID
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import Role, TableModel

RowKey = tuple[int, str, int]
"""A piece, a severity, and which of the piece's findings of that severity."""

WHERE, MESSAGE, FIX = range(3)
FILE = -2

_BUTTON_PADDING = 8
_MOST_WORDED = 1000
_MOST_PIECES = 2 * limits.FINDINGS
_WITH_SHARED_VALUES = ("UNB", "UNH", "NAD", "UCI")
_SAID_ONCE = (CHECK_DIGIT, INVALID_ID, NOT_IN_FORCE, NO_GUIDE)


class FindingsModel(TableModel):
    def __init__(self, presenter: Presenter, parent: QObject) -> None:
        super().__init__(parent, [_("Place"), _("Finding"), _("Fix")])
        self._presenter = presenter
        self.keys: list[RowKey] = []
        self.questions: list[OpenQuestion] = []
        self.repeats: Counter[RowKey] = Counter()
        """For how many findings each row stands."""
        self._found: dict[int, list[Finding]] = {}

    def forget(self) -> None:
        self._found.clear()

    def refreshing(
        self, severities: list[str], text: str, questions: list[OpenQuestion]
    ) -> Iterator[None]:
        """In short steps. The rows change in the last one."""
        self.forget()
        analysis, text = self._presenter.analysis, text.casefold()
        faulty, wanted, repeats = [], [], Counter[RowKey]()
        for index in islice(analysis.faulty(), _MOST_PIECES):
            faulty.append((index, analysis.tally_at(index)))
            yield None
        for key in islice(self._keys(severities, faulty, repeats), limits.FINDINGS):
            if not text or text in self._searchable(key):
                wanted.append(key)
            yield None
        self.repeats = repeats
        questions = [question for question in questions if text in question.text.casefold()]
        if (wanted, questions) != (self.keys, self.questions):
            self.beginResetModel()
            self.keys, self.questions = wanted, questions
            self.endResetModel()
        elif wanted:
            self.dataChanged.emit(self.index(0, 0), self.index(len(wanted) - 1, FIX))

    def _keys(
        self, severities: list[str], faulty: list[tuple[int, Tally]], repeats: Counter[RowKey]
    ) -> Iterator[RowKey]:
        """Also counts into `repeats`."""
        firsts: dict[tuple[object, ...], RowKey] = {}
        for severity in severities:
            on_file = sum(finding.severity == severity for finding in self._at(FILE))
            yield from ((FILE, severity, nth) for nth in range(on_file))
            for index, total in faulty:
                for key in ((index, severity, nth) for nth in range(count(total, severity))):
                    subject = self._subject(key)
                    first = firsts.setdefault(subject, key) if subject else key
                    repeats[first] += 1
                    # The banner says that a guide is missing.
                    if first is key and NO_GUIDE not in subject:
                        yield key

    def _subject(self, key: RowKey) -> tuple[object, ...]:
        """Findings with the same subject, such as one wrong MP-ID, share a row."""
        is_shared = self._presenter.analysis.source.tag(key[0]) in _WITH_SHARED_VALUES
        finding = self._finding(key) if is_shared else None
        if finding is None or finding.fault.rule not in _SAID_ONCE:
            return ()
        return finding.fault.rule, finding.fault.value

    def count_of(self, severity: str) -> int:
        """The number of findings, without those that the banner shows."""
        total = count(self._presenter.analysis.total, severity)
        if severity != INFO:
            return total
        notes = [key for key in self.repeats if key[1] == INFO]
        return total - sum(self.repeats[key] for key in notes if NO_GUIDE in self._subject(key))

    def _at(self, index: int) -> list[Finding]:
        if index not in self._found:
            if len(self._found) > _MOST_WORDED:
                self.forget()
            analysis = self._presenter.analysis
            if index == FILE:
                self._found[index] = [Finding(fault) for fault in analysis.file_faults()]
            else:
                self._found[index] = (
                    analysis.findings_at(index) if index < len(analysis.source) else []
                )
        return self._found[index]

    def _finding(self, key: RowKey) -> Finding | None:
        """None if the text has changed since the rows were made."""
        index, severity, nth = key
        return next(islice((f for f in self._at(index) if f.severity == severity), nth, None), None)

    def _searchable(self, key: RowKey) -> str:
        finding = self._finding(key)
        return f"{finding} {finding.fault.rule.name}".casefold() if finding else ""

    def finding(self, row: int) -> Finding | None:
        return self._finding(self.keys[row]) if 0 <= row < len(self.keys) else None

    def question(self, row: int) -> OpenQuestion | None:
        return self.questions[row - len(self.keys)] if row >= len(self.keys) else None

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.keys) + len(self.questions)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.SizeHintRole and self.questions:
            return QSize(0, QFontMetrics(QFont()).height() + _BUTTON_PADDING)
        if question := self.question(index.row()):
            return _question_data(question, index.column(), role)
        finding = self.finding(index.row()) if role in _ROLES else None
        if finding is None:
            return None
        column = index.column()
        if role == Role.DisplayRole:
            times = self.repeats[self.keys[index.row()]]
            where = f"{finding.where} ({counted(times)}×)" if times > 1 else finding.where
            return (where, finding.fault.text, _remedy(finding))[column]
        if role == Role.ToolTipRole:
            rule = finding.fault.rule
            return tooltip(
                finding.fault.text, finding.fault.detail, f"{_(rule.explanation)} [{rule.name}]"
            )
        if role == Role.AccessibleTextRole:
            spoken = f"{severity_name(finding.severity)}: {finding}"
            return _remedy(finding) if column == FIX else spoken
        if role == Role.DecorationRole:
            return theme.icon(finding.severity) if column == WHERE else None
        if column != FIX:
            return None
        if role == Role.ForegroundRole:
            return QApplication.palette().color(QPalette.ColorRole.Link)
        font = QFont()
        font.setUnderline(True)
        return font


def _remedy(finding: Finding) -> str:
    """Only the user knows a missing value, so that offer leads to its field."""
    return fix_label(finding) or (_("Fill in…") if finding.fault.rule is MISSING_ELEMENT else "")


def _question_data(question: OpenQuestion, column: int, role: int) -> Any:
    if role in (Role.DisplayRole, Role.AccessibleTextRole):
        state = _("Question") if question.answer is None else _("Answered")
        return (state, question.text, "")[column]
    if role == Role.ToolTipRole:
        note = _("Your answer decides an open rule of the AHB, for this message only.")
        return tooltip(question.text, note, f"AHB: {question.condition}")
    if role == Role.DecorationRole and column == WHERE:
        return theme.icon("question")
    if role == Role.ForegroundRole and question.answer is not None:
        return theme.colour("muted")
    return None


_ROLES = {
    role.value
    for role in (
        *(Role.DisplayRole, Role.ToolTipRole, Role.AccessibleTextRole),
        *(Role.DecorationRole, Role.ForegroundRole, Role.FontRole),
    )
}
