"""What a step has found: its values one below the other, each with the way to its field."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from edieditor.assessing import verdicts
from edieditor.assessing.evidence import Amendment, Value
from edieditor.assessing.results import FAILED, StepResult
from edieditor.assessing.verdicts import CodeVerdict
from edieditor.clearing.folder_files import FolderFile
from edieditor.clearing.opinion import Stance
from edieditor.i18n import _, printable
from edieditor.ui.widgets.controls import bold_font, push_button
from edieditor.ui.widgets.labels import ElidedLabel, Label, Notice, menu_text, tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, vbox

_MOST_VALUES = 12
_SEVERITIES = {Stance.AGREE: "error", Stance.DISAGREE: "warning", Stance.CANNOT_TELL: "info"}


class Statement(NamedTuple):
    """All that the view shows."""

    severity: str = ""
    headline: str = ""
    result: StepResult | None = None
    remarks: Sequence[str] = ()
    fixes: Sequence[Amendment] = ()
    open_before: Sequence[StepResult] = ()

    @classmethod
    def of_verdict(cls, verdict: CodeVerdict, notes: Sequence[str]) -> "Statement":
        severity, remarks = _SEVERITIES[verdict.stance], (verdict.why, *notes)
        return cls(severity, verdict.headline, verdict.result, remarks, (), verdict.open_before)

    @classmethod
    def of_result(cls, result: StepResult, open_before: Sequence[StepResult] = ()) -> "Statement":
        if result.state == FAILED:
            return cls("error", objection_title(result), result, (), (), open_before)
        return cls("info", result.reason, result)


def objection_title(result: StepResult) -> str:
    title = f"{result.meaning} ({result.code})"
    position = _("Position {number}").format(number=printable(result.position))
    return f"{position}: {title}" if result.position else title


class EvidenceView(QWidget):
    place_chosen = Signal(object)
    fix_chosen = Signal(object)

    def __init__(self, name_of: Callable[[FolderFile], str], *, is_wide: bool = False) -> None:
        """`is_wide` gives each value one line in place of two."""
        super().__init__()
        self._name_of, self._is_wide = name_of, is_wide
        self._shown: Statement | None = None
        self.notice, self.question = Notice(), Label(wrap=True)
        self.remarks, self.earlier = Label(wrap=True), Label(tone="muted", wrap=True)
        self.notice.label.setFont(bold_font(self.font()))
        self.values, self.buttons = list[Label](), list[QPushButton]()
        self._table = QWidget()
        parts = self.notice, self.question, self._table, self.remarks, self.earlier
        self._column = vbox(*parts, margins=NO_MARGINS, spacing=4)
        self.setLayout(self._column)
        self.show_statement(Statement())

    def show_statement(self, statement: Statement) -> None:
        if statement == self._shown:
            return
        self._shown, result = statement, statement.result
        self.notice.show_text(statement.severity, statement.headline)
        self.question.show_text(verdicts.question_of(result) if result else "")
        self.remarks.show_text("\n".join(filter(None, statement.remarks)))
        self.earlier.show_text(verdicts.earlier_in_words(statement.open_before))
        self.earlier.setToolTip(tooltip(*map(verdicts.question_of, statement.open_before[:20])))
        table = self._new_table(result.evidence[:_MOST_VALUES] if result else (), statement.fixes)
        self._column.replaceWidget(self._table, table)
        self._table.hide()
        self._table.deleteLater()
        self._table = table
        table.setVisible(bool(self.values or self.buttons))

    def _new_table(self, values: Sequence[Value], fixes: Sequence[Amendment]) -> QWidget:
        table, self.values, self.buttons = QWidget(self), [], []
        grid = QGridLayout(table)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(4 if self._is_wide else 1, 1)
        for value in values:
            self._add_value(grid, value)
        for fix in fixes:
            button = self._button(fix.label, partial(self.fix_chosen.emit, fix))
            grid.addWidget(button, grid.rowCount(), 0, 1, -1, Qt.AlignmentFlag.AlignLeft)
        return table

    def _add_value(self, grid: QGridLayout, value: Value) -> None:
        row, place = grid.rowCount(), value.place
        file = printable(self._name_of(place.file), 200) if place and place.file else ""
        source = ElidedLabel(" · ".join(filter(None, (value.source, file))), tone="muted")
        self.values.append(Label(value.text, bold=True, wrap=not self._is_wide))
        grid.addWidget(Label(value.label), row, 0)
        grid.addWidget(self.values[-1], row, 1)
        if self._is_wide:
            grid.addWidget(source, row, 2)
        elif source.text():
            grid.addWidget(source, row + 1, 1, 1, -1)
        if place:
            text = _("Open") if place.file else _("Show")
            button = self._button(text, partial(self.place_chosen.emit, place))
            button.setAccessibleName(f"{text}: {value.label} {value.text}")
            grid.addWidget(button, row, 3 if self._is_wide else 2)

    def _button(self, text: str, act: Callable[[], None]) -> QPushButton:
        button = push_button(menu_text(text), act)
        self.buttons.append(button)
        return button
