"""A calendar for a date field. Times with a zone are picked in German local time."""

from datetime import UTC, datetime, timedelta, timezone

from PySide6.QtCore import QDate, Qt, QTime, Signal
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import (
    QCalendarWidget,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QTimeEdit,
    QVBoxLayout,
    QWidget,
)

from edieditor.i18n import _
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import Label
from edieditor.values import dates


class DatePicker(QFrame):
    picked = Signal(str)

    def __init__(self, parent: QWidget, value: str, code: str) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        parts = dates.parts_of(code)
        self._code, self._has_zone, has_time = code, "zone" in parts, "hour" in parts
        known = dates.moment(value, code)
        # Older messages give the German offset rather than UTC, and keep doing so.
        self._keeps_local_offset = bool(known and known.utcoffset())
        start = (
            (known and (dates.in_german_time(known) if self._has_zone else known))
            or ("year" in parts and dates.moment(value[:6], "610"))  # The month of a wrong day.
            or datetime.now(dates.german_zone()).replace(hour=0, minute=0, second=0)
        )

        self.calendar = QCalendarWidget()
        self.calendar.setAccessibleName(_("Calendar"))
        self.calendar.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        weekend = QTextCharFormat()
        weekend.setForeground(theme.colour("muted"))
        for day in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            self.calendar.setWeekdayTextFormat(day, weekend)
        self.calendar.setSelectedDate(QDate(start.year, start.month, start.day))
        self.calendar.activated.connect(self._accept)
        self.time = QTimeEdit(QTime(start.hour, start.minute, start.second))
        self.time.setDisplayFormat("HH:mm:ss" if "second" in parts else "HH:mm")
        self.time.setAccessibleName(_("Time"))
        self.now, self.apply = (
            QPushButton(_("Now") if has_time else _("Today")),
            QPushButton(_("Apply")),
        )
        self.now.clicked.connect(self._take_now)
        self.apply.clicked.connect(self._accept)

        row = QHBoxLayout()
        row.addWidget(self.time)
        row.addWidget(Label(_("German time") if self._has_zone else ""), 1)
        row.addWidget(self.now)
        row.addWidget(self.apply)
        column = QVBoxLayout(self)
        column.addWidget(self.calendar)
        column.addLayout(row)
        if not has_time:
            self.time.hide()
            self.apply.hide()
            self.calendar.clicked.connect(self._accept)

    def open_at(self, anchor: QWidget) -> None:
        self.adjustSize()
        screen, corner = (
            anchor.screen().availableGeometry(),
            anchor.mapToGlobal(anchor.rect().bottomRight()),
        )
        top = (
            corner.y()
            if corner.y() + self.height() < screen.bottom()
            else corner.y() - anchor.height() - self.height()
        )
        self.move(max(corner.x() - self.width(), screen.left()), max(top, screen.top()))
        self.show()
        self.calendar.setFocus()

    def _take_now(self) -> None:
        self._finish(datetime.now(dates.german_zone()))

    def _accept(self) -> None:
        day, time = self.calendar.selectedDate(), self.time.time()
        clock = (time.hour(), time.minute(), time.second())
        self._finish(
            datetime(day.year(), day.month(), day.day(), *clock, tzinfo=dates.german_zone())
        )

    def _finish(self, local: datetime) -> None:
        if self._has_zone:
            zone = timezone(local.utcoffset() or timedelta()) if self._keeps_local_offset else UTC
            local = local.astimezone(zone)
        self.picked.emit(dates.written(local, self._code))
        self.close()
