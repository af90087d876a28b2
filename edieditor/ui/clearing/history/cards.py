"""The few things that a clerk looks for first, side by side, and the choice of a day."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QDateEdit, QGridLayout, QWidget

from edieditor.ui.widgets.labels import ElidedLabel

_FIRST_DAY, _LAST_DAY = QDate(1972, 1, 1), QDate(2998, 12, 31)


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


class DayEdit(QDateEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setKeyboardTracking(False)
        self.setAccessibleName(name)
        self.setDisplayFormat("dd.MM.yyyy")
        self.setDateRange(_FIRST_DAY, _LAST_DAY)
        self.calendarWidget().setFirstDayOfWeek(Qt.DayOfWeek.Monday)

    @property
    def day(self) -> date:
        return date(self.date().year(), self.date().month(), self.date().day())

    def set_day(self, day: date) -> None:
        self.setDate(QDate(day.year, day.month, day.day))
