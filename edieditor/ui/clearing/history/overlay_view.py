"""Two versions of a series laid over each other, with their difference."""

from collections.abc import Generator, Iterable, Iterator
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from edieditor.clearing.archive.fate import fate_in_words
from edieditor.clearing.series import days
from edieditor.clearing.series.deliveries import Delivery
from edieditor.clearing.series.merging import MergedSeries, SeriesVersion
from edieditor.clearing.series.overlay import Deviation, Overlay, overlay
from edieditor.i18n import _, counted
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.history import series_rows
from edieditor.ui.clearing.history.legend import ChartLegend
from edieditor.ui.panes.chart import Chart, Trace
from edieditor.ui.widgets.controls import narrow_box
from edieditor.ui.widgets.labels import ElidedLabel, Label
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox, panel, split, vbox

_PAUSE_EVERY = 2000


def trace_of(tone: str, points: Iterable[tuple[int, int, Decimal]]) -> Generator[None, None, Trace]:
    trace = Trace(tone)
    for count, (start, end, amount) in enumerate(points, 1):
        trace.add(start, end, float(amount))
        if count % _PAUSE_EVERY == 0:
            yield None
    return trace


class OverlayView(QWidget):
    link_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.stepper = Stepper(self)
        self._series: MergedSeries | None = None
        self._candidates: list[Delivery] = []
        self._overlapping: list[Delivery] = []
        """The deliveries that overlap the one that is chosen as the earlier version."""
        self.earlier = narrow_box(_("Earlier version"), characters=26)
        self.later = narrow_box(_("Later version"), characters=26)
        self.result = ElidedLabel(bold=True)
        self.chart, self.difference, self.legend = Chart(), Chart(), ChartLegend()
        self.table = series_rows.deviations_table()
        self._lay_out()
        self.earlier.activated.connect(self._offer_later_versions)
        self.later.activated.connect(self._compare)
        self.chart.moved.connect(self.difference.show_span)
        self.difference.moved.connect(self.chart.show_span)
        self.table.link_chosen.connect(self.link_chosen)
        self.table.item_selected.connect(self._mark)

    def _lay_out(self) -> None:
        for chart in (self.chart, self.difference):
            chart.least_margin = self.fontMetrics().horizontalAdvance("-000.000,0")
            chart.setToolTip("")
            chart.setMinimumHeight(60)
        earlier, later = Label(_("Earlier version")), Label(_("Later version"))
        top = hbox(earlier, grow(self.earlier), later, grow(self.later))
        drawings = grow(self.chart, 3), grow(self.difference, 2), self.legend
        charts = panel(vbox(*drawings, margins=NO_MARGINS, spacing=2))
        halves = split(charts, self.table, 68, is_vertical=True)
        self.setLayout(vbox(top, self.result, grow(halves), margins=NO_MARGINS))

    def use(self, series: MergedSeries) -> bool:
        """False if no two of its versions share any time."""
        self._series = series
        deliveries = [version.delivery for version in series.versions if not version.is_repeat]
        shared, reaching = set[Delivery](), None
        for delivery in sorted(deliveries, key=lambda delivery: delivery.span):
            if reaching and reaching.span.overlaps(delivery.span):
                shared |= {reaching, delivery}
            if reaching is None or reaching.span.end < delivery.span.end:
                reaching = delivery
        self._candidates = [delivery for delivery in deliveries if delivery in shared]
        self.earlier.clear()
        self.earlier.addItems([self._name(delivery) for delivery in self._candidates])
        return bool(shared)

    def _name(self, delivery: Delivery) -> str:
        span = days.in_words(delivery.span, is_gas=delivery.key.is_gas)
        names = span, series_rows.version_name(delivery), fate_in_words(delivery.fate)
        return " · ".join(filter(None, names))

    def show_version(self, version: SeriesVersion | None) -> None:
        """Without a version, it shows the latest one whose values were changed."""
        versions = self._series.versions if self._series else []
        version = version or next((one for one in reversed(versions) if one.changed), None)
        is_offered = version is not None and version.delivery in self._candidates
        at = self._candidates.index(version.delivery) if version and is_offered else 0
        self.earlier.setCurrentIndex(at)
        self._offer_later_versions()

    def _offer_later_versions(self) -> None:
        chosen = self._candidates[self.earlier.currentIndex()]
        others = (one for one in self._candidates if one is not chosen)
        self._overlapping = [one for one in others if one.span.overlaps(chosen.span)]
        counting = [at for at, one in enumerate(self._overlapping) if one.fate.counts]
        self.later.clear()
        self.later.addItems([self._name(delivery) for delivery in self._overlapping])
        self.later.setCurrentIndex(counting[-1] if counting else 0)
        self._compare()

    def _compare(self) -> None:
        earlier = self._candidates[self.earlier.currentIndex()]
        self.stepper.start(self._show(earlier, self._overlapping[self.later.currentIndex()]))

    def _show(self, earlier: Delivery, later: Delivery) -> Iterator[None]:
        laid = yield from overlay(earlier, later)
        old = yield from trace_of("warning", (value[:3] for value in laid.earlier))
        new = yield from trace_of("tag", (value[:3] for value in laid.later))
        points = ((row.start, row.end, row.difference) for row in laid.rows)
        difference = yield from trace_of("separator", points)
        starts, ends = zip(earlier.span, later.span, strict=True)
        self.chart.show_traces([old, new], [], (min(starts), max(ends)))
        self.difference.show_traces([difference], [], (min(starts), max(ends)))
        for chart in (self.chart, self.difference):
            # A day that corrects a month would be a sliver of it.
            margin = (min(ends) - max(starts)) * 0.02
            chart.show_span(max(starts) - margin, min(ends) + margin)
        names = _("Earlier version"), _("Later version"), _("Difference")
        self.legend.show_entries(list(zip((old, new, difference), names, strict=True)))
        yield None
        self.result.setText(_in_words(laid))
        self.table.show_items(laid.changed, series_rows.deviation_cells)

    def _mark(self, row: Deviation) -> None:
        self.chart.mark(row.start)
        self.difference.mark(row.start)


def _in_words(laid: Overlay) -> str:
    if not laid.rows:
        return _("The versions have no usable values with the same intervals and unit to compare.")
    counts = {"changed": counted(len(laid.changed)), "count": counted(len(laid.rows))}
    text = _("Values that differ: {changed} of {count}").format(**counts)
    if laid.difference is None:
        return text
    amount = series_rows.signed(laid.difference, laid.later[0].unit)
    return f"{text} · " + _("Difference of the sums: {amount}").format(amount=amount)
