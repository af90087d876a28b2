"""Time series as a zoomable chart, in German local time."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise, starmap
from operator import itemgetter
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPalette, QPen, QTransform

from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.i18n import _
from edieditor.ui.panes.chart_scales import Marks, amount_marks, time_marks
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.time_view import TimeView

_MOST_DOTS = 30
_GAP, _STRIP = 6, 5

Stroke = tuple[float, float, float, float]
"""From one time and amount to another."""


@dataclass(eq=False, repr=False)
class Trace:
    """One line. Its values are added in the order of their starts."""

    tone: str = "tag"
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def add(self, start: int, end: int, value: float) -> None:
        self.starts.append(start)
        # Intervals may overlap in a faulty series, and searching needs an order.
        self.ends.append(max(end, self.ends[-1]) if self.ends else end)
        self.values.append(value)

    def between(self, low: float, high: float) -> range:
        return range(max(bisect_left(self.ends, low) - 1, 0), bisect_right(self.starts, high))

    def strokes(self, low: float, high: float, pixels: int) -> list[Stroke]:
        """Each value is a step over its interval, and a gap breaks the line."""
        starts, ends, values, shown = self.starts, self.ends, self.values, self.between(low, high)
        if len(shown) > pixels:
            return self._columns(low, high, max(pixels, 1))
        steps: list[Stroke] = []
        for at in shown:
            end, value = ends[at], values[at]
            steps.append((starts[at], value, end, value))
            if at + 1 < len(starts) and (starts[at] == end or starts[at + 1] <= end):
                steps.append((end, value, max(starts[at + 1], end), values[at + 1]))
        return steps

    def _columns(self, low: float, high: float, count: int) -> list[Stroke]:
        """With more values than pixels, each column spans its values, so that no peak is lost."""
        columns: list[Stroke] = []
        for left, right in pairwise(low + (high - low) * at / count for at in range(count + 1)):
            first = bisect_left(self.ends, left)
            if inside := self.values[first : bisect_right(self.starts, right, first)]:
                columns.append((left, min(inside), left, max(inside)))
        return columns


class Shading(Enum):
    """Colour never stands alone, so each kind of band has a look of its own."""

    HATCHED = auto()
    TINTED = auto()
    STRIP = auto()


class Band(NamedTuple):
    """Stretches of time that are marked behind the lines."""

    tone: str
    shading: Shading
    spans: Sequence[tuple[int, int]] = ()
    """In order, and without overlaps."""

    def paint(self, painter: QPainter, area: QRectF) -> None:
        colour = theme.colour(self.tone)
        if self.shading is Shading.STRIP:
            painter.fillRect(QRectF(area.left(), area.top(), area.width(), _STRIP), colour)
            return
        painter.fillRect(area, theme.colour(self.tone, 45))
        if self.shading is Shading.HATCHED:
            painter.fillRect(area, QBrush(theme.colour(self.tone, 130), Qt.BrushStyle.BDiagPattern))
        else:
            painter.fillRect(
                QRectF(area.left(), area.bottom() - _STRIP, area.width(), _STRIP), colour
            )


class Chart(TimeView):
    row_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Chart"))
        self.setToolTip(_("The wheel zooms, dragging pans, and a click selects a value."))
        self.setMinimumHeight(90)
        self.least_margin = 0
        """For charts one above the other, whose times have to line up."""
        self._traces: Sequence[Trace] = ()
        self._bands: Sequence[Band] = ()
        self._rows: Sequence[int] = ()
        """For each value of the last trace."""
        self._marked: int | None = None

    def show_sheet(self, sheet: MeterSheet, *, keeps_zoom: bool) -> None:
        pairs = enumerate(zip(sheet.spans, sheet.numbers, strict=True))
        known = sorted(
            (start, max(end or start, start), float(value), at)
            for at, ((start, end), value) in pairs
            if start and value is not None
        )
        trace = Trace()
        for start, end, value, _row in known:
            trace.add(start, end, value)
        self._traces, self._rows = [trace], [point[3] for point in known]
        if known:
            self.set_limits(trace.starts[0], trace.ends[-1])
        self.show_span(*(self.span if keeps_zoom else self.limits))

    def show_traces(
        self, traces: Sequence[Trace], bands: Sequence[Band], whole: tuple[int, int]
    ) -> None:
        """A click chooses among the values of the last one."""
        self._traces, self._bands, self._marked = traces, bands, None
        self._rows = range(len(traces[-1].values) if traces else 0)
        self.set_limits(*whole)
        self.show_span(*self.limits)

    def mark(self, start: int | None) -> None:
        self._marked = start
        self.update()

    def clicked_at(self, point: QPointF) -> None:
        if self._rows:
            at = bisect_right(self._traces[-1].starts, self.time_at(point.x())) - 1
            self.row_chosen.emit(self._rows[max(at, 0)])

    def paintEvent(self, event: QPaintEvent) -> None:
        low, high = self.span
        lines = [trace.strokes(low, high, self.width()) for trace in self._traces]
        shown = [stroke[at] for strokes in lines for stroke in strokes for at in (1, 3)] or [0.0]
        least, most = min(shown), max(shown)
        room = (most - least or abs(most) or 1) * 0.06
        bottom, top = least - room, most + room
        metrics = self.fontMetrics()
        amounts = amount_marks(bottom, top, self.height() / (2.5 * metrics.height()))
        left = max((metrics.horizontalAdvance(text) for _at, text in amounts), default=0) + 2 * _GAP
        area = self.area = QRectF(self.rect()).adjusted(
            max(left, self.least_margin), _GAP, -_GAP, -metrics.height() - _GAP
        )
        times = time_marks(low, high, area.width() / metrics.horizontalAdvance("00.00. 00:00    "))
        across, up = area.width() / (high - low), area.height() / (top - bottom)

        def y(amount: float) -> float:
            return area.bottom() - (amount - bottom) * up

        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().color(QPalette.ColorRole.Base))
            if not any(trace.values for trace in self._traces):
                return
            self._paint_grid(
                painter, [(self.x_of(at), t) for at, t in times], [(y(at), t) for at, t in amounts]
            )
            painter.setClipRect(area)
            for band in self._bands:
                self._paint_band(painter, band)
            for trace, strokes in zip(self._traces, lines, strict=True):
                # Qt converts to pixels. In Python that would take most of the time of a frame.
                painter.setTransform(
                    QTransform(across, 0, 0, -up, area.left() - low * across, y(0))
                )
                painter.setPen(QPen(theme.colour(trace.tone), 0))
                painter.drawLines(list(starmap(QLineF, strokes)))
                painter.resetTransform()
                self._paint_dots(painter, trace, y)
            if self._marked is not None:
                painter.setPen(QPen(theme.colour("warning"), 1, Qt.PenStyle.DashLine))
                x = self.x_of(self._marked)
                painter.drawLine(QLineF(x, area.top(), x, area.bottom()))

    def _paint_dots(self, painter: QPainter, trace: Trace, y: Callable[[float], float]) -> None:
        painter.setBrush(theme.colour(trace.tone))
        for at in trace.between(*self.span) if len(trace.values) < _MOST_DOTS else ():
            painter.drawEllipse(QPointF(self.x_of(trace.starts[at]), y(trace.values[at])), 3, 3)

    def _paint_band(self, painter: QPainter, band: Band) -> None:
        """A single quarter of an hour stays visible in a whole year."""
        area, spans = self.area, band.spans
        at = bisect_left(spans, self.span[0], key=itemgetter(1))
        while at < len(spans) and spans[at][0] <= self.span[1]:
            left = max(self.x_of(spans[at][0]), area.left())
            right = max(min(self.x_of(spans[at][1]), area.right()), left + 2)
            band.paint(painter, QRectF(left, area.top(), right - left, area.height()))
            at = max(at + 1, bisect_right(spans, self.time_at(right), key=itemgetter(1)))

    def _paint_grid(self, painter: QPainter, times: Marks, amounts: Marks) -> None:
        """The marks are in pixels."""
        area, metrics = self.area, self.fontMetrics()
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
