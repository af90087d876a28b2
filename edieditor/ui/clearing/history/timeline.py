"""Assignments, invoices and cases along one time axis."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QBrush,
    QHelpEvent,
    QLinearGradient,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QToolTip

from edieditor.clearing.series import days
from edieditor.document.checking.meter_values import day_at
from edieditor.i18n import _
from edieditor.ui.panes.chart_scales import time_marks
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import tooltip
from edieditor.ui.widgets.table_view import FLUSH_LEFT
from edieditor.ui.widgets.time_view import TimeView

_DAY = 86_400
_GAP, _FADE, _DOT = 8, 36, 4.5


class TimelineBar(NamedTuple):
    """A bar that ends on its first day is drawn as a dot."""

    start: date | None
    end: date | None
    """The first day that is not part of it. None for an edge that is open or not known."""
    text: str
    tone: str
    hints: Sequence[str]
    link: object
    is_settled: bool = True
    """A bar that is not settled is drawn as an outline."""


class TimelineRow(NamedTuple):
    title: str
    bars: list[TimelineBar]


def _seconds(day: date) -> int:
    return days.start_of(day, is_gas=False)


class Timeline(TimeView):
    day_chosen = Signal(object)
    link_chosen = Signal(object)

    shortest_span = 14 * _DAY

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Timeline"))
        self.setAccessibleDescription(_("The tables below have all that it shows."))
        self.rows: Sequence[TimelineRow] = ()
        self._day = date.today()

    @property
    def _row_height(self) -> int:
        return self.fontMetrics().height() + 11

    def show_rows(self, rows: Sequence[TimelineRow], day: date) -> None:
        self.rows, self._day = rows, day
        edges = [edge for row in rows for bar in row.bars for edge in (bar.start, bar.end) if edge]
        first, last = _seconds(min([day, *edges])), _seconds(max([day, *edges]))
        # An open edge needs room to fade out, and the last bar for its name.
        room = max((last - first) // 14, 20 * _DAY)
        self.set_limits(first - room // 2, last + room)
        self.setFixedHeight((len(rows) + 1) * self._row_height + _GAP)
        self.show_span(*self.limits)

    def show_day(self, day: date) -> None:
        self._day = day
        self.update()

    def shape_of(self, row: int, bar: TimelineBar) -> QRectF:
        top, height = self.area.top() + row * self._row_height + 3, self._row_height - 6
        if bar.start and bar.start == bar.end:
            middle = self.x_of(_seconds(bar.start) + _DAY / 2)
            return QRectF(middle - _DOT, top + height / 2 - _DOT, 2 * _DOT, 2 * _DOT)
        right = self.x_of(_seconds(bar.end)) if bar.end else self.area.right()
        # Nothing is known of how far back it reaches, so it gets only room for its name.
        unknown = right - self.fontMetrics().horizontalAdvance(bar.text) - _FADE - _GAP
        left = self.x_of(_seconds(bar.start)) if bar.start else unknown
        return QRectF(left + 1, top, max(right - left - 2, 3), height)

    def _bar_at(self, point: QPointF) -> TimelineBar | None:
        """The one that is drawn last lies on top."""
        bars = [(at, bar) for at, row in enumerate(self.rows) for bar in row.bars]
        hit = (bar for at, bar in reversed(bars) if self.shape_of(at, bar).contains(point))
        return next(hit, None) if self.area.contains(point) else None

    # The mouse

    def clicked_at(self, point: QPointF) -> None:
        if self.area.left() <= point.x():
            self.day_chosen.emit(day_at(int(self.time_at(point.x())), is_gas=False))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (bar := self._bar_at(event.position())) and bar.link is not None:
            self.link_chosen.emit(bar.link)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            bar = self._bar_at(QPointF(event.pos()))
            use = _("A click chooses the day, a double click opens the message, the wheel zooms.")
            QToolTip.showText(event.globalPos(), tooltip(*(bar.hints if bar else [use])), self)
            return True
        return super().event(event)

    # Painting

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, height = self.fontMetrics(), self._row_height
        widths = (metrics.horizontalAdvance(row.title) for row in self.rows)
        left = min(max(widths, default=0), self.width() // 4) + 2 * _GAP
        self.area = area = QRectF(self.rect()).adjusted(left, height, -_GAP, -_GAP / 2)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("line"))
            painter.setBrush(self.palette().base())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            flag = self._flag()
            self._paint_scale(painter, flag)
            for at, row in enumerate(self.rows):
                painter.setClipping(False)
                painter.setPen(theme.colour("muted"))
                title = metrics.elidedText(row.title, Qt.TextElideMode.ElideMiddle, left - _GAP)
                place = QRectF(_GAP, area.top() + at * height, left, height)
                painter.drawText(place, FLUSH_LEFT, title)
                painter.setClipRect(area)
                for bar in row.bars:
                    self._paint_bar(painter, bar, self.shape_of(at, bar))
            painter.setClipping(False)
            self._paint_day(painter, flag)

    def _paint_scale(self, painter: QPainter, flag: QRectF) -> None:
        area, metrics = self.area, self.fontMetrics()
        most = area.width() / metrics.horizontalAdvance("00.00.0000   ")
        for moment, text in time_marks(*self.span, most):
            x = round(self.x_of(moment)) + 0.5
            painter.setPen(theme.colour("line"))
            painter.drawLine(QLineF(x, _GAP, x, area.bottom()))
            place = QRectF(x + 4, 0, metrics.horizontalAdvance(text) + 2, area.top())
            if place.right() < self.width() and not place.intersects(flag):
                painter.setPen(theme.colour("muted"))
                painter.drawText(place, FLUSH_LEFT, text)

    def _paint_bar(self, painter: QPainter, bar: TimelineBar, shape: QRectF) -> None:
        colour, base = theme.colour(bar.tone), self.palette().base()
        if bar.start and bar.start == bar.end:
            painter.setPen(QPen(colour, 1.5))
            painter.setBrush(colour if bar.is_settled else base)
            painter.drawEllipse(shape)
            return
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(base)
        painter.drawRoundedRect(shape, 3, 3)
        style = Qt.PenStyle.SolidLine if bar.is_settled else Qt.PenStyle.DashLine
        painter.setPen(QPen(_fading(bar, shape, 255), 1, style))
        painter.setBrush(_fading(bar, shape, 60 if bar.is_settled else 0))
        painter.drawRoundedRect(shape.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
        place = shape.adjusted(5 if bar.start else _FADE, 0, -3, 0).intersected(self.area)
        text = self.fontMetrics().elidedText(
            bar.text, Qt.TextElideMode.ElideRight, int(place.width())
        )
        if len(text) > 5 or text == bar.text:
            painter.setPen(self.palette().text().color())
            painter.drawText(place, FLUSH_LEFT, text)

    def _flag(self) -> QRectF:
        """Where the chosen day is named. Empty if that day is out of sight."""
        x, metrics = self.x_of(_seconds(self._day) + _DAY / 2), self.fontMetrics()
        if not self.area.left() <= x <= self.area.right():
            return QRectF()
        width = metrics.horizontalAdvance("00.00.0000") + 10
        return QRectF(min(x - width / 2, self.width() - width - 2), 3, width, metrics.height() + 4)

    def _paint_day(self, painter: QPainter, flag: QRectF) -> None:
        if not flag.isEmpty():
            x = self.x_of(_seconds(self._day) + _DAY / 2)
            colour = self.palette().highlight().color()
            painter.setPen(QPen(colour, 1.5))
            painter.setBrush(colour)
            painter.drawLine(QLineF(x, flag.bottom(), x, self.area.bottom()))
            painter.drawRoundedRect(flag, 3, 3)
            painter.setPen(self.palette().highlightedText().color())
            painter.drawText(flag, Qt.AlignmentFlag.AlignCenter, f"{self._day:%d.%m.%Y}")


def _fading(bar: TimelineBar, shape: QRectF, alpha: int) -> QBrush:
    """An edge that is open or not known fades out."""
    gradient = QLinearGradient(shape.topLeft(), shape.topRight())
    share = min(_FADE / shape.width(), 0.45)
    stops = (0, bool(bar.start)), (share, True), (1 - share, True), (1, bool(bar.end))
    for place, is_solid in stops:
        gradient.setColorAt(place, theme.colour(bar.tone, alpha if is_solid else 0))
    return QBrush(gradient)
