"""Says what the lines and bands of a chart are."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from edieditor.ui.panes.chart import Band, Trace
from edieditor.ui.widgets import theme

_SAMPLE, _GAP = 22, 6


class ChartLegend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[tuple[Trace | Band, str]] = ()
        self.setFixedHeight(self.fontMetrics().height() + 4)

    def show_entries(self, entries: Sequence[tuple[Trace | Band, str]]) -> None:
        self.entries = entries
        self.setAccessibleName(", ".join(name for _drawn, name in entries))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        x = float(_GAP)
        with QPainter(self) as painter:
            for drawn, name in self.entries:
                sample = QRectF(x, 3, _SAMPLE, self.height() - 6)
                if isinstance(drawn, Band):
                    painter.fillRect(sample, self.palette().base())
                    drawn.paint(painter, sample)
                else:
                    middle = sample.center().y()
                    painter.setPen(QPen(theme.colour(drawn.tone), 2))
                    painter.drawLine(QLineF(x, middle, sample.right(), middle))
                width = self.fontMetrics().horizontalAdvance(name) + 3 * _GAP
                place = QRectF(sample.right() + _GAP, 0, width, self.height())
                painter.setPen(theme.colour("muted"))
                painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, name)
                x = place.right()
