"""A time series as a zoomable chart, in German local time."""

from bisect import bisect_left, bisect_right
from itertools import accumulate, pairwise, starmap

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.i18n import _
from edieditor.ui.panes.chart_scales import Marks, amount_marks, time_marks
from edieditor.ui.widgets import theme

_SHORTEST_SECONDS = 900
_MOST_DOTS = 30
_ZOOM_PER_NOTCH = 0.8
_GAP = 6

Stroke = tuple[float, float, float, float]
"""From one time and amount to another."""


class Chart(QWidget):
    row_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Chart"))
        self.setToolTip(_("The wheel zooms, dragging pans, and a click selects a value."))
        self.setMinimumHeight(90)
        self._starts: list[int] = []
        self._ends: list[int] = []
        self._values: list[float] = []
        self._rows: list[int] = []
        self._limits = self.span = (0.0, 1.0)
        self._marked: int | None = None
        self._area = QRectF(self.rect())
        self._pressed: tuple[float, tuple[float, float]] | None = None
        self._is_dragged = False

    def show_sheet(self, sheet: MeterSheet, *, keeps_zoom: bool) -> None:
        pairs = enumerate(zip(sheet.spans, sheet.numbers, strict=True))
        known = sorted(
            (start, max(end or start, start), float(value), at)
            for at, ((start, end), value) in pairs
            if start and value is not None
        )
        self._starts, self._values = [point[0] for point in known], [point[2] for point in known]
        # Intervals may overlap in a faulty series, and searching needs an order.
        self._ends = list(accumulate((point[1] for point in known), max))
        self._rows = [point[3] for point in known]
        if known:
            margin = max((self._ends[-1] - self._starts[0]) * 0.02, _SHORTEST_SECONDS)
            self._limits = self._starts[0] - margin, self._ends[-1] + margin
        self.show_span(*(self.span if keeps_zoom else self._limits))

    def mark(self, start: int | None) -> None:
        self._marked = start
        self.update()

    def show_span(self, low: float, high: float) -> None:
        """Shows a span of time, cut to that of the series."""
        first, last = self._limits
        length = min(max(high - low, _SHORTEST_SECONDS), last - first)
        low = min(max(low, first), last - length)
        self.span = low, low + length
        self.update()

    # Painting

    def _strokes(self, first: int, stop: int) -> list[Stroke]:
        """Each value is a step over its interval, and a gap breaks the line."""
        starts, ends, values = self._starts, self._ends, self._values
        if stop - first > self.width():
            return self._columns(first, stop)
        steps: list[Stroke] = []
        for at in range(first, stop):
            end, value = ends[at], values[at]
            steps.append((starts[at], value, end, value))
            if at + 1 < len(starts) and (starts[at] == end or starts[at + 1] <= end):
                steps.append((end, value, max(starts[at + 1], end), values[at + 1]))
        return steps

    def _columns(self, first: int, stop: int) -> list[Stroke]:
        """With more values than pixels, each column spans its values, so that no peak is lost."""
        (low, high), count = self.span, max(self.width(), 1)
        columns: list[Stroke] = []
        for left, right in pairwise(low + (high - low) * at / count for at in range(count + 1)):
            first = bisect_left(self._ends, left, first, stop)
            if inside := self._values[first : bisect_right(self._starts, right, first, stop)]:
                columns.append((left, min(inside), left, max(inside)))
        return columns

    def paintEvent(self, event: QPaintEvent) -> None:
        low, high = self.span
        first, stop = max(bisect_left(self._ends, low) - 1, 0), bisect_right(self._starts, high)
        strokes = self._strokes(first, stop)
        shown = [stroke[1] for stroke in strokes] + [stroke[3] for stroke in strokes] or [0.0]
        least, most = min(shown), max(shown)
        room = (most - least or abs(most) or 1) * 0.06
        bottom, top = least - room, most + room
        metrics = self.fontMetrics()
        amounts = amount_marks(bottom, top, self.height() / (2.5 * metrics.height()))
        left = max((metrics.horizontalAdvance(text) for _at, text in amounts), default=0) + 2 * _GAP
        area = self._area = QRectF(self.rect()).adjusted(
            left, _GAP, -_GAP, -metrics.height() - _GAP
        )
        times = time_marks(low, high, area.width() / metrics.horizontalAdvance("00.00. 00:00    "))
        across, up = area.width() / (high - low), area.height() / (top - bottom)

        def x(moment: float) -> float:
            # Qt's coordinates overflow far outside the widget.
            return area.left() + min(max((moment - low) * across, -1e5), 1e5)

        def y(amount: float) -> float:
            return area.bottom() - (amount - bottom) * up

        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().color(QPalette.ColorRole.Base))
            if not self._values:
                return
            self._paint_grid(
                painter, [(x(at), t) for at, t in times], [(y(at), t) for at, t in amounts]
            )
            painter.setClipRect(area)
            # Qt converts to pixels. In Python that would take most of the time of a frame.
            painter.setTransform(QTransform(across, 0, 0, -up, area.left() - low * across, y(0)))
            painter.setPen(QPen(theme.colour("tag"), 0))
            painter.drawLines(list(starmap(QLineF, strokes)))
            painter.resetTransform()
            painter.setBrush(theme.colour("tag"))
            for at in range(first, stop) if len(self._values) < _MOST_DOTS else ():
                painter.drawEllipse(QPointF(x(self._starts[at]), y(self._values[at])), 3, 3)
            if self._marked is not None:
                painter.setPen(QPen(theme.colour("warning"), 1, Qt.PenStyle.DashLine))
                painter.drawLine(
                    QLineF(x(self._marked), area.top(), x(self._marked), area.bottom())
                )

    def _paint_grid(self, painter: QPainter, times: Marks, amounts: Marks) -> None:
        """The marks are in pixels."""
        area, metrics = self._area, self.fontMetrics()
        painter.setPen(theme.colour("muted", 60))
        painter.drawLines([QLineF(at, area.top(), at, area.bottom()) for at, _text in times])
        painter.drawLines([QLineF(area.left(), at, area.right(), at) for at, _text in amounts])
        painter.setPen(self.palette().color(QPalette.ColorRole.Text))
        for at, text in times:
            half = metrics.horizontalAdvance(text) / 2
            if half <= at <= self.width() - half:
                painter.drawText(QPointF(at - half, area.bottom() + metrics.height()), text)
        for at, text in amounts:
            left = area.left() - _GAP - metrics.horizontalAdvance(text)
            painter.drawText(QPointF(left, at + metrics.capHeight() / 2), text)

    # The mouse

    def _time_at(self, x: float) -> float:
        low, high = self.span
        return low + (x - self._area.left()) / max(self._area.width(), 1) * (high - low)

    def wheelEvent(self, event: QWheelEvent) -> None:
        pivot, (low, high) = self._time_at(event.position().x()), self.span
        factor = max(
            _ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), _SHORTEST_SECONDS / (high - low)
        )
        self.show_span(pivot - (pivot - low) * factor, pivot + (high - pivot) * factor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._is_dragged = (event.position().x(), self.span), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed:
            (start, (low, high)), now = self._pressed, event.position().x()
            self._is_dragged |= abs(now - start) >= QApplication.startDragDistance()
            shift = (self._time_at(start) - self._time_at(now)) * self._is_dragged
            self.show_span(low + shift, high + shift)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and self._rows and not self._is_dragged:
            at = bisect_right(self._starts, self._time_at(event.position().x())) - 1
            self.row_chosen.emit(self._rows[max(at, 0)])
        self._pressed = None
