"""Paints the cards, the rules and the lines of a diagram behind a page's text."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPalette, QPen
from PySide6.QtWidgets import QApplication

from edieditor.ui.overview.writer import CELL, MARGIN, RULE, Backdrop, Page
from edieditor.ui.widgets import theme

CELL_PADDING = 7
"""By so much a box reaches beyond the text of a table's cell."""
_RADIUS = 6


def paint(painter: QPainter, page: Page, last_position: int) -> None:
    """Only the boxes that begin up to `last_position`, so that the rest need not be laid out."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for box in page.boxes:
        if box.start <= last_position:
            _paint_box(painter, box, _rectangle(page, box))
    painter.setPen(QPen(theme.colour("muted"), 1.2))
    for upper, lower in page.lines:
        if min(upper.start, lower.start) <= last_position:
            _paint_line(painter, _rectangle(page, upper), _rectangle(page, lower))


def _rectangle(page: Page, box: Backdrop) -> QRectF:
    document = page.document
    first, *ends = (
        document.documentLayout().blockBoundingRect(document.findBlock(position))
        for position in (box.start, *box.ends)
    )
    if box.shape == CELL:
        first.setBottom(max(end.bottom() for end in ends))
        found = first.adjusted(-CELL_PADDING, -CELL_PADDING + 2, CELL_PADDING, CELL_PADDING - 2)
    else:
        right = document.textWidth() - (2 * MARGIN if box.indent else MARGIN)
        bottom = ends[0].bottom() + (0 if box.shape == RULE else 3)
        found = QRectF(QPointF(MARGIN + box.indent, first.top()), QPointF(right, bottom))
    # Half a pixel puts a thin line on one row of pixels.
    return QRectF(found.toRect()).adjusted(0.5, 0.5, -0.5, -0.5)


def _paint_box(painter: QPainter, box: Backdrop, rectangle: QRectF) -> None:
    painter.setPen(theme.colour(box.tone, 130) if box.tone else theme.colour("line"))
    if box.shape == RULE:
        rule = rectangle.translated(3, 0)
        painter.drawLine(rule.topLeft(), rule.bottomLeft())
        return
    plain = QApplication.palette().color(QPalette.ColorRole.AlternateBase)
    painter.setBrush(theme.colour(box.tone, 22) if box.tone else plain)
    painter.drawRoundedRect(rectangle, _RADIUS, _RADIUS)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _paint_line(painter: QPainter, upper: QRectF, lower: QRectF) -> None:
    start = QPointF(upper.center().x(), upper.bottom())
    end = QPointF(lower.center().x(), lower.top())
    bend = start.y() + CELL_PADDING
    painter.drawPolyline([start, QPointF(start.x(), bend), QPointF(end.x(), bend), end])
