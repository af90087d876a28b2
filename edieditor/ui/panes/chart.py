"""A time series as a zoomable chart, in German local time."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

import numpy
import pyqtgraph
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from edieditor.document.checking.meter_values import local
from edieditor.document.views.meter_sheet import MeterSheet
from edieditor.i18n import _, figure
from edieditor.ui.widgets import theme

_DAY = 86_400
_STEPS = (900, 3600, 3 * 3600, 6 * 3600, 12 * 3600, _DAY, 2 * _DAY, 7 * _DAY, 14 * _DAY)
_MONTHS = (1, 2, 3, 6, 12, 60)
_LABEL_PIXELS = 85


class _LocalAxis(pyqtgraph.AxisItem):  # type: ignore[misc]
    """pyqtgraph's own date axis follows the computer's zone."""

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = (min(max(edge, _DAY), 3e10) for edge in (low, high))
        least = (high - low) * _LABEL_PIXELS / max(size, 1)
        moment = local(int(low)).replace(hour=0, minute=0, second=0)
        step = next((step for step in _STEPS if step >= least), 0)
        months = next((count for count in _MONTHS if count * 30 * _DAY >= least), 1200)
        if not step:
            moment = moment.replace(day=1, month=(moment.month - 1) // months * months + 1)
        ticks: list[float] = []
        while moment.timestamp() <= high and len(ticks) < 200:
            ticks.append(moment.timestamp())
            moment = moment + timedelta(seconds=step) if step else _months_later(moment, months)
        return [(step or months * 30 * _DAY, [tick for tick in ticks if tick >= low])]

    def tickStrings(self, values: Sequence[float], _scale: float, spacing: float) -> list[str]:
        picture = (
            "%d.%m. %H:%M" if spacing < _DAY else "%d.%m.%Y" if spacing < 28 * _DAY else "%m.%Y"
        )
        return [local(int(value)).strftime(picture) for value in values]


class _AmountAxis(pyqtgraph.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: Sequence[float], scale: float, _spacing: float) -> list[str]:
        return [figure(Decimal(f"{value * scale:.10g}")) for value in values]


def _months_later(moment: datetime, months: int) -> datetime:
    years, month = divmod(moment.month - 1 + months, 12)
    return moment.replace(year=moment.year + years, month=month + 1)


class Chart(QWidget):
    row_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.plot = pyqtgraph.PlotWidget(
            axisItems={"bottom": _LocalAxis("bottom"), "left": _AmountAxis("left")},
            enableMenu=False,
        )
        self.plot.setAccessibleName(_("Chart"))
        self.plot.setToolTip(_("The wheel zooms, dragging pans, and a click selects a value."))
        self.plot.setMouseEnabled(x=True, y=False)
        self.plot.showGrid(x=True, y=True, alpha=0.15)
        self.plot.getViewBox().setAutoVisible(y=True)
        self._curve = self.plot.plot(connect="finite")
        # Never more points than pixels, with each peak kept.
        self._curve.setClipToView(True)
        self._curve.setDownsampling(auto=True, method="peak")
        self._marker = pyqtgraph.InfiniteLine()
        self.plot.addItem(self._marker, ignoreBounds=True)
        self._starts, self._rows = numpy.empty(0), numpy.empty(0, dtype=int)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.plot)

    def show_sheet(self, sheet: MeterSheet, *, keeps_zoom: bool) -> None:
        self.plot.setBackground(self.palette().color(QPalette.ColorRole.Base))
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setTextPen(self.palette().color(QPalette.ColorRole.Text))
        self._marker.setPen(pyqtgraph.mkPen(theme.colour("warning"), style=Qt.PenStyle.DashLine))
        pairs = enumerate(zip(sheet.spans, sheet.numbers, strict=True))
        known = [
            (start, end or start, float(value), at)
            for at, ((start, end), value) in pairs
            if start and value is not None
        ]
        starts, ends, values, rows = numpy.array(sorted(known), dtype=float).reshape(-1, 4).T
        self._starts, self._rows = starts, rows.astype(int)
        # Each value is a step over its interval, and a gap breaks the line.
        x, y = numpy.column_stack((starts, ends)).ravel(), numpy.repeat(values, 2)
        gaps = 2 * (numpy.flatnonzero((starts[1:] > ends[:-1]) & (ends[:-1] > starts[:-1])) + 1)
        x, y = (
            numpy.maximum.accumulate(numpy.insert(x, gaps, x[gaps - 1])),
            numpy.insert(y, gaps, numpy.nan),
        )
        colour = theme.colour("tag")
        self._curve.setData(
            x,
            y,
            pen=colour,
            symbol="o" if len(starts) < 30 else None,
            symbolSize=6,
            symbolBrush=colour,
        )
        if len(x) and not keeps_zoom:
            margin = max((x[-1] - x[0]) * 0.02, 900)
            self.plot.setLimits(
                xMin=x[0] - margin, xMax=x[-1] + margin, minXRange=min(3600, margin)
            )
            self.plot.setXRange(x[0] - margin, x[-1] + margin, padding=0)

    def mark(self, start: int | None) -> None:
        self._marker.setVisible(start is not None)
        self._marker.setPos(start or 0)

    def _clicked(self, event: Any) -> None:
        if len(self._starts):
            moment = self.plot.getViewBox().mapSceneToView(event.scenePos()).x()
            self.row_chosen.emit(
                int(self._rows[max(int(numpy.searchsorted(self._starts, moment, "right")) - 1, 0)])
            )
