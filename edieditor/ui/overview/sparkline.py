"""A small picture of a time series."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPolygonF

from edieditor.meaning.series_figures import Figures
from edieditor.ui.widgets import theme

_HEIGHT = 72


def picture(figures: Figures, width: int, ratio: float) -> QImage:
    """Each column shows the highest of its values, so that no peak is lost."""
    amounts = [float(amount) for _start, amount in figures.points]
    count = min(len(amounts), width)
    edges = [at * len(amounts) // count for at in range(count + 1)]
    peaks = [max(amounts[start:stop]) for start, stop in pairwise(edges)]
    low, high = min(0.0, *peaks), max(*peaks, 1e-9)

    def height(amount: float) -> float:
        return _HEIGHT - 1 - (amount - low) / (high - low) * (_HEIGHT - 4)

    steps = [
        QPointF((at + side) * width / count, height(peak))
        for at, peak in enumerate(peaks)
        for side in (0, 1)
    ]
    image = QImage(round(width * ratio), round(_HEIGHT * ratio), QImage.Format.Format_ARGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.fillRect(QRectF(0, 0, width, _HEIGHT), theme.colour("muted", 18))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("tag", 60))
        painter.drawPolygon(QPolygonF([QPointF(0, height(0)), *steps, QPointF(width, height(0))]))
        painter.setPen(theme.colour("tag"))
        painter.drawPolyline(QPolygonF(steps))
    return image
