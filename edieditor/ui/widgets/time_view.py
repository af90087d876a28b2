"""The base of what is drawn along a time axis: the wheel zooms it, and dragging pans it."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

_ZOOM_PER_NOTCH = 0.8


class TimeView(QWidget):
    """Times are in seconds."""

    moved = Signal(float, float)
    """The user has zoomed or panned it to this span."""

    shortest_span = 900

    def __init__(self) -> None:
        super().__init__()
        self.limits = self.span = (0.0, 1.0)
        self.area = QRectF(self.rect())
        """Where `span` is drawn."""
        self._pressed: tuple[float, tuple[float, float]] | None = None
        self._is_dragged = False

    def set_limits(self, first: float, last: float) -> None:
        margin = max((last - first) * 0.02, self.shortest_span)
        self.limits = first - margin, last + margin

    def show_span(self, low: float, high: float) -> None:
        """Shows a span of time, cut to the limits."""
        first, last = self.limits
        length = min(max(high - low, self.shortest_span), last - first)
        low = min(max(low, first), last - length)
        self.span = low, low + length
        self.update()

    def time_at(self, x: float) -> float:
        low, high = self.span
        return low + (x - self.area.left()) / max(self.area.width(), 1) * (high - low)

    def x_of(self, moment: float) -> float:
        """Qt's coordinates overflow far outside the widget, so they end before that."""
        low, high = self.span
        offset = (moment - low) * self.area.width() / (high - low)
        return self.area.left() + min(max(offset, -1e5), 1e5)

    def clicked_at(self, point: QPointF) -> None:
        """For a click that was no drag."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        pivot, (low, high) = self.time_at(event.position().x()), self.span
        factor = max(
            _ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), self.shortest_span / (high - low)
        )
        self.show_span(pivot - (pivot - low) * factor, pivot + (high - pivot) * factor)
        self.moved.emit(*self.span)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._is_dragged = (event.position().x(), self.span), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed:
            (start, (low, high)), now = self._pressed, event.position().x()
            self._is_dragged |= abs(now - start) >= QApplication.startDragDistance()
            if self._is_dragged:
                shift = self.time_at(start) - self.time_at(now)
                self.show_span(low + shift, high + shift)
                self.moved.emit(*self.span)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self._is_dragged:
            self.clicked_at(event.position())
        self._pressed = None
