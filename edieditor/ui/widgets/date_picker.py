"""A calendar for a date field. Times with a zone are picked in German local time."""

from datetime import UTC, datetime, timedelta, timezone

from PySide6.QtCore import QDate, Qt, QTime, Signal
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QFrame, QTimeEdit, QWidget

from edieditor.i18n import _
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import named, push_button
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import grow, hbox, vbox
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

        self.calendar = named(QCalendarWidget(), _("Calendar"))
        self.calendar.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        weekend = QTextCharFormat()
        weekend.setForeground(theme.colour("muted"))
        for day in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            self.calendar.setWeekdayTextFormat(day, weekend)
        self.calendar.setSelectedDate(QDate(start.year, start.month, start.day))
        self.calendar.activated.connect(self._accept)
        self.time = named(QTimeEdit(QTime(start.hour, start.minute, start.second)), _("Time"))
        self.time.setDisplayFormat("HH:mm:ss" if "second" in parts else "HH:mm")
        self.now = push_button(_("Now") if has_time else _("Today"), self._take_now)
        self.apply = push_button(_("Apply"), self._accept)
        zone = Label(_("German time") if self._has_zone else "")
        self.setLayout(vbox(self.calendar, hbox(self.time, grow(zone), self.now, self.apply)))
        if not has_time:
            self.time.hide()
            self.apply.hide()
            self.calendar.clicked.connect(self._accept)

    def open_at(self, anchor: QWidget) -> None:
        self.adjustSize()
        screen = anchor.screen().availableGeometry()
        corner = anchor.mapToGlobal(anchor.rect().bottomRight())
        fits_below = corner.y() + self.height() < screen.bottom()
        top = corner.y() if fits_below else corner.y() - anchor.height() - self.height()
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
