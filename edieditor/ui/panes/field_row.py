"""One field of a form: its label, its editor, its format, and its finding beneath."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from edieditor.document.views.form import FieldState
from edieditor.document.views.wording import severity_name
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.code_box import CodeBox
from edieditor.ui.widgets.date_picker import DatePicker
from edieditor.ui.widgets.field_edit import FieldEdit
from edieditor.ui.widgets.labels import ElidedLabel, Label, Notice, menu_text, tooltip
from edieditor.values import dates, typed

_LOCATIONS = ("location", "market-location", "metering-point", "resource")
"""The kinds of ID that have a page."""


class FieldRow(QObject):
    """Changes in place, so that the cursor stays where it is while the user types."""

    typed = Signal(str)
    picked = Signal(str)
    asked_why = Signal()
    asked_sample = Signal()
    asked_history = Signal(str)

    def __init__(self, parent: QWidget, state: FieldState) -> None:
        super().__init__(parent)
        self.state = state
        self._shown: FieldState | None = None
        self._is_typed = False
        self.edit = FieldEdit()
        self.box = CodeBox(self.edit) if state.has_codes else None
        self.editor: QWidget = self.box or self.edit
        self.label, self.format = Label(), Label(tone="muted")
        self.reading, self.notice = ElidedLabel(tone="muted"), Notice()
        self.calendar: QToolButton | None = None
        self.generate: QToolButton | None = None
        self.history: QToolButton | None = None
        self.why: QToolButton | None = None
        self.label.setBuddy(self.editor)
        self.widgets: list[QWidget] = [self.label, self.editor, self.format]
        self.widgets += [self.reading, self.notice]
        for widget in self.widgets:
            widget.setParent(parent)
        self.edit.textEdited.connect(self._on_typed)
        self.edit.editingFinished.connect(self.commit_input)
        if self.box:
            self.box.chosen.connect(self.picked)

    def commit_input(self) -> None:
        """A date or a number that is typed as people write it gets the field's own format."""
        if not self._is_typed:
            return
        self._is_typed = False
        text, state = self.edit.text(), self.state
        try:
            if (state.date_code and (value := typed.date(text, state.date_code))) or (
                state.decimal_mark and (value := typed.in_field(text, state.decimal_mark)) != text
            ):
                self.picked.emit(value)
        except EdiEditorError as error:
            self.notice.show_text("error", str(error))

    def _on_typed(self, text: str) -> None:
        self._is_typed = True
        self.typed.emit(text)

    def add_to(self, grid: QGridLayout, line: int) -> None:
        self._make_buttons()
        for widget in self.widgets:
            grid.removeWidget(widget)
        grid.addWidget(self.label, 3 * line, 0)
        grid.addWidget(
            self.editor, 3 * line, 1, 1, 1 if self.state.date_code or self.state.id_kind else 2
        )
        for button, column in ((self.generate, 2), (self.calendar, 2), (self.why, 4)):
            if button:
                grid.addWidget(button, 3 * line, column)
        if self.history:
            grid.addWidget(self.history, 3 * line, 3, Qt.AlignmentFlag.AlignLeft)
        grid.addWidget(self.format, 3 * line, 3, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.reading, 3 * line + 1, 1, 1, 3)
        grid.addWidget(self.notice, 3 * line + 2, 1, 1, 3)

    def _make_buttons(self) -> None:
        """Makes the buttons that the field needs now. Most fields need none."""
        if self.state.date_code and not self.calendar:
            self.calendar = self._button(_("Pick a date"), "calendar")
            self.calendar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.calendar.clicked.connect(self._pick_date)
        if self.state.id_kind and not self.generate:
            self.generate = self._button(_("Generate a valid one"), "die")
            self.generate.clicked.connect(self.asked_sample)
        if self.state.id_kind in _LOCATIONS and not self.history:
            self.history = self._button(_("Location history"), "history")
            self.history.clicked.connect(lambda: self.asked_history.emit(self.state.value))
        if self.state.rule is not None and not self.why:
            self.why = self._button(_("Why?"))
            self.why.setText("?")
            self.why.clicked.connect(self.asked_why)

    def _button(self, name: str, icon: str = "") -> QToolButton:
        button = QToolButton(self.label.parentWidget(), autoRaise=True)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setToolTip(name)
        button.setAccessibleName(name)
        if icon:
            button.setIcon(theme.icon(icon))
        self.widgets.append(button)
        return button

    def discard(self) -> None:
        for widget in self.widgets:
            widget.hide()
            widget.deleteLater()
        self.deleteLater()

    def show(self, state: FieldState) -> None:
        if state == self._shown and self.edit.text() == state.value and not self.label.isHidden():
            return
        self.state = self._shown = state
        severity = state.faults[0].severity if state.faults else ""
        message = " ".join(fault.text for fault in state.faults)
        if self.box:
            self.box.offer(
                state.codes, state.other_codes, state.value, is_optional=not state.is_required
            )
        self.edit.show_value(state.value, state.meaning, severity)
        self.edit.setReadOnly(state.is_read_only)
        self.edit.setPlaceholderText(state.placeholder)
        self.label.setText(menu_text(state.label) + (" *" if state.is_required else ""))
        self.format.setText(state.format)
        self.reading.show_text(state.reading)
        self.notice.show_text(severity, message)
        self.label.setToolTip(tooltip(*state.description))
        if self.calendar:
            self.calendar.setHidden(not dates.is_single_date(state.date_code))
        if self.generate:
            self.generate.setHidden(not state.id_kind or state.is_read_only)
        if self.history:
            self.history.setHidden(state.id_kind not in _LOCATIONS or not state.value)
        if self.why:
            self.why.setHidden(state.rule is None)
            question = _("Why? Show the rule of the use case (F7)")
            self.why.setToolTip(tooltip(question, state.rule or ""))
        self.format.setToolTip(self.label.toolTip())
        required = _("required") if state.is_required else ""
        finding = f"{severity_name(severity)}: {message}" if severity else ""
        self.editor.setAccessibleName(state.label)
        self.editor.setAccessibleDescription(
            ", ".join(filter(None, (required, state.meaning, finding)))
        )
        for widget in (self.label, self.editor, self.format):
            widget.show()

    def _pick_date(self) -> None:
        assert self.calendar is not None
        picker = DatePicker(self.calendar, self.state.value, self.state.date_code)
        picker.picked.connect(self.picked)
        picker.open_at(self.calendar)
