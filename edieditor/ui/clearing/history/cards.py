"""The few things that a clerk looks for first, side by side, and the choice of a day."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QToolTip, QWidget

from edieditor.clearing.series import days
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.date_picker import DatePicker
from edieditor.ui.widgets.labels import ElidedLabel, tooltip
from edieditor.values import dates, typed

_DAY_FORMAT = "102"


class KeyCard(NamedTuple):
    title: str
    text: str
    remark: str = ""
    tone: str = ""


class KeyCards(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cards: Sequence[KeyCard] = ()
        self._labels: list[ElidedLabel] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(28)
        self._grid.setVerticalSpacing(0)

    def show_cards(self, cards: Sequence[KeyCard]) -> None:
        for label in self._labels:
            label.hide()
            label.deleteLater()
        self._grid.setColumnStretch(len(self.cards), 0)
        self.cards, self._labels = cards, []
        has_remarks = any(card.remark for card in cards)
        for column, card in enumerate(cards):
            text = ElidedLabel(card.text, tone=card.tone, bold=True)
            text.setAccessibleName(f"{card.title}: {card.text}")
            labels = [ElidedLabel(card.title, tone="muted"), text]
            labels += [ElidedLabel(card.remark, tone="muted")] if has_remarks else []
            for row, label in enumerate(labels):
                self._grid.addWidget(label, row, column)
            self._labels += labels
        self._grid.setColumnStretch(len(cards), 1)


class DayEdit(QLineEdit):
    """It takes a day as the form does. Qt's own field garbles one that is typed with its dots."""

    changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.day = date.today()
        self.setAccessibleName(name)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("00.00.0000") + 44)
        at_the_end = QLineEdit.ActionPosition.TrailingPosition
        self.calendar = self.addAction(theme.icon("calendar"), at_the_end)
        self.calendar.setText(_("Pick a date"))
        self.calendar.triggered.connect(self._pick)
        self.editingFinished.connect(lambda: self._take(self.text()))
        self.set_day(self.day)

    def set_day(self, day: date) -> None:
        is_other, self.day = day != self.day, day
        self.setText(f"{day:%d.%m.%Y}")
        if is_other:
            self.changed.emit()

    def _pick(self) -> None:
        picker = DatePicker(self, f"{self.day:%Y%m%d}", _DAY_FORMAT)
        picker.picked.connect(self._take)
        picker.open_at(self)

    def _take(self, text: str) -> None:
        """What is no day is taken back, with the reason beside the field."""
        try:
            moment = dates.moment(typed.date(text, _DAY_FORMAT) or text, _DAY_FORMAT)
            if moment is None:
                message = _("{value} is no date such as 2026-10-01 or 01.10.2026.")
                raise EdiEditorError(message.format(value=quoted(text)))
            days.require_known_year(moment)
            self.set_day(moment.date())
        except EdiEditorError as error:
            self.set_day(self.day)
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), tooltip(str(error)), self)
