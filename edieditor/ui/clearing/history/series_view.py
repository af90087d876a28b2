"""The meter values of a location: one series at a time, with its chart and its tables."""

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from edieditor.clearing.series import telling
from edieditor.clearing.series.billed import BilledPeriod
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.series.days import TimeSpan
from edieditor.clearing.series.deliveries import SUBSTITUTE, UNUSABLE, MeterValue, SeriesKey
from edieditor.clearing.series.merging import CoveredTime, MergedSeries, SeriesVersion
from edieditor.clearing.series.telling import CalendarSum
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.ui.background.saving import export_patiently
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.history import series_rows
from edieditor.ui.clearing.history.cards import DayEdit, KeyCard, KeyCards
from edieditor.ui.clearing.history.legend import ChartLegend
from edieditor.ui.clearing.history.link_table import Cells
from edieditor.ui.clearing.history.overlay_view import OverlayView, trace_of
from edieditor.ui.panes.chart import Band, Chart, Shading
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import narrow_box, push_button
from edieditor.ui.widgets.labels import Label, Notice
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox, panel, split, vbox
from edieditor.ui.widgets.tab_bar import TabBar
from edieditor.values import obis

BILLING, MONTHS, DAYS, GAPS, VERSIONS, VALUES = range(6)

_PAUSE_EVERY = 2000


class SeriesView(QWidget):
    link_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.stepper = Stepper(self)
        self.series: MergedSeries | None = None
        self.folder = Path.home()
        """Where an export is proposed."""
        self._collection = SeriesCollection()
        self._keys: list[SeriesKey] = []
        self._charted: list[MeterValue] = []
        self.choice = narrow_box(_("Series"), characters=20)
        self.figures, self.notice = KeyCards(), Notice()
        self.first, self.last = DayEdit(_("First day")), DayEdit(_("Last day"))
        self.compare = QPushButton(_("Compare versions"))
        self.compare.setCheckable(True)
        self.export = push_button(_("Export to Excel…"), self._export)
        self.chart, self.legend, self.overlay = Chart(), ChartLegend(), OverlayView()
        self.bar = TabBar(_("Tables"))
        self._tables, self._views = QStackedWidget(), QStackedWidget()
        self.tables = [
            series_rows.billed_table(),
            *(series_rows.sums_table(_("Month")), series_rows.sums_table(_("Day"))),
            *(series_rows.gaps_table(), series_rows.versions_table(), series_rows.values_table()),
        ]
        self._lay_out()
        self._connect()
        self.setFocusProxy(self.choice)

    def _lay_out(self) -> None:
        top = hbox(grow(self.choice))
        top.addSpacing(12)
        for widget in (Label(_("Period")), self.first, Label("–"), self.last):
            top.addWidget(widget)
        top.addSpacing(12)
        top.addWidget(self.compare)
        top.addWidget(self.export)
        for table in self.tables:
            self.bar.addTab("")
            self._tables.addWidget(table)
        chart = panel(vbox(self.chart, self.legend, margins=NO_MARGINS, spacing=2))
        tables = panel(vbox(self.bar, self._tables, margins=NO_MARGINS, spacing=2))
        self._views.addWidget(split(chart, tables, 50, is_vertical=True))
        self._views.addWidget(self.overlay)
        parts = top, self.figures, self.notice, grow(self._views)
        self.setLayout(vbox(*parts, margins=(0, 4, 0, 0)))

    def _connect(self) -> None:
        self.choice.activated.connect(self._merge)
        self.bar.currentChanged.connect(self._tables.setCurrentIndex)
        self.compare.clicked.connect(lambda is_wanted: self._show_overlay(None, is_shown=is_wanted))
        self.chart.row_chosen.connect(self._select_value)
        self.overlay.link_chosen.connect(self.link_chosen)
        for edit in (self.first, self.last):
            edit.changed.connect(self._follow_period)
        for table in self.tables:
            table.link_chosen.connect(self._follow_link)
            table.item_selected.connect(self._follow_row)

    @property
    def is_working(self) -> bool:
        return self.stepper.is_running or self.overlay.stepper.is_running

    def use(self, collection: SeriesCollection, location: str) -> None:
        """The series that is on show stays chosen. The location's own energy comes first."""
        shown = self.series.key if self.series else None
        self._collection, self.series = collection, None
        self._keys = sorted(
            collection.keys,
            key=lambda key: (key.location != location, bool(key.kind), not obis.adds_up(key.obis)),
        )
        self.choice.clear()
        for key in self._keys:
            other = "" if key.location == location else f" · {printable(key.location)}"
            self.choice.addItem(key.name + other)
        self.stepper.stop()
        if self._keys:
            self.choice.setCurrentIndex(self._keys.index(shown) if shown in self._keys else 0)
            self._merge()

    def _merge(self) -> None:
        self.stepper.start(self._show(self._keys[self.choice.currentIndex()]))

    def _show(self, key: SeriesKey) -> Iterator[None]:
        self.series = None
        self._show_overlay(None, is_shown=False)
        self.figures.show_cards([KeyCard(_("Meter values"), _("Merging…"), tone="muted")])
        self._views.setEnabled(False)
        try:
            series = yield from self._collection.merging(key)
        except EdiEditorError as error:
            self.figures.show_cards([])
            self.notice.show_text("error", str(error))
            self._views.hide()
            return
        yield from self._show_chart(series)
        yield from self._show_tables(series)
        yield None
        self.compare.setEnabled(self.overlay.use(series))
        yield None
        self.series = series
        self.notice.show_text("warning", " ".join(series.notes()))
        self._views.setEnabled(True)
        self._views.show()
        self._set_period(series.span)

    def _show_chart(self, series: MergedSeries) -> Iterator[None]:
        self._charted, substitutes = [], CoveredTime()
        for count, value in enumerate(series.values, 1):
            if value.status != UNUSABLE:
                self._charted.append(value)
            if value.status == SUBSTITUTE:
                substitutes.add(value.start, value.end)
            if count % _PAUSE_EVERY == 0:
                yield None
        trace = yield from trace_of("tag", (value[:3] for value in self._charted))
        bands = {
            _("Gap"): Band("error", Shading.HATCHED, series.gaps),
            _("Substitute values"): Band("warning", Shading.TINTED, substitutes.spans),
            _("Replaced by a later version"): Band(
                "separator", Shading.STRIP, series.replaced.spans
            ),
        }
        self.chart.show_traces([trace], list(bands.values()), series.span)
        named = [(band, name) for name, band in bands.items() if band.spans]
        self.legend.show_entries([(trace, printable(series.unit) or _("Value")), *named])

    def _show_tables(self, series: MergedSeries) -> Iterator[None]:
        billed = self._collection.billed_periods(series)
        versions = sorted(series.versions, key=_is_remarkable)[::-1]
        months = yield from _listed(telling.calendar_sums(series, telling.MONTH, series.span))
        by_day = yield from _listed(telling.calendar_sums(series, telling.DAY, series.span))
        contents: tuple[tuple[str, Sequence[Any], Callable[..., Cells]], ...] = (
            (_("Billing"), billed[::-1], series_rows.billed_cells),
            (_("Months"), months, series_rows.sum_cells),
            (_("Gas days") if series.key.is_gas else _("Days"), by_day, series_rows.sum_cells),
            (_("Gaps"), series.gaps, series_rows.gap_cells),
            (_("Versions"), versions, series_rows.version_cells),
            (_("Values"), series.values, series_rows.value_cells),
        )
        for at, (title, items, wording) in enumerate(contents):
            self.bar.setTabText(at, f"{title} ({counted(len(items))})")
            self.tables[at].show_items(items, partial(wording, series))
        if not self.tables[self.bar.currentIndex()].model.items:
            self.bar.setCurrentIndex(BILLING if billed else VERSIONS)

    # The period

    def _period(self, series: MergedSeries) -> TimeSpan:
        """If the chosen days are all of the series, it is the series' exact span."""
        chosen = self.first.day, self.last.day
        is_whole = chosen == telling.days_of(series, series.span)
        return series.span if is_whole else telling.period_of(series, *chosen)

    def _set_period(self, span: TimeSpan) -> None:
        if self.series:
            first, last = telling.days_of(self.series, span)
            with QSignalBlocker(self.first), QSignalBlocker(self.last):
                self.first.set_day(first)
                self.last.set_day(last)
            self._follow_period()

    def _follow_period(self) -> None:
        if self.series:
            period = self._period(self.series)
            self.figures.show_cards(
                [KeyCard(*pair) for pair in telling.key_figures(self.series, period)]
            )
            self._zoom_to(period, 0.02)

    def _zoom_to(self, span: TimeSpan, margin_share: float) -> None:
        margin = (span.end - span.start) * margin_share
        self.chart.show_span(span.start - margin, span.end + margin)

    # Choosing

    def _follow_row(self, item: object) -> None:
        match item:
            case BilledPeriod() | CalendarSum():
                self._set_period(item.period)
            case TimeSpan():
                self._zoom_to(item, 2)
            case SeriesVersion():
                self._zoom_to(item.delivery.span, 0.3)
            case MeterValue():
                self.chart.mark(item.start)

    def _select_value(self, at: int) -> None:
        if self.series:
            self.bar.setCurrentIndex(VALUES)
            self.tables[VALUES].view.selectRow(self.series.place_of(self._charted[at]))

    def _follow_link(self, link: object) -> None:
        if not isinstance(link, SeriesVersion):
            self.link_chosen.emit(link)
        elif self.compare.isEnabled():
            self._show_overlay(link, is_shown=True)

    def _show_overlay(self, version: SeriesVersion | None, *, is_shown: bool) -> None:
        self.compare.setChecked(is_shown)
        self._views.setCurrentIndex(1 if is_shown else 0)
        self.figures.setHidden(is_shown)
        for widget in (self.first, self.last, self.export):
            widget.setEnabled(not is_shown)
        if is_shown and self.series:
            self.overlay.show_version(version)
        else:
            self.overlay.stepper.stop()

    def _export(self) -> None:
        """The values of the period, or their sums if those are on show."""
        if (series := self.series) is None:
            return
        by = {MONTHS: telling.MONTH, DAYS: telling.DAY}.get(self.bar.currentIndex())
        name = "".join(filter(str.isalnum, series.key.location))[:40]
        suggestion = self.folder / f"{_('Meter values')} {name}.xlsx"
        if target := dialogs.choose_target(self, suggestion, "XLSX (*.xlsx)"):
            chosen = [(series, self._period(series))]
            with dialogs.waiting():
                export_patiently(target, lambda: telling.exported(chosen, by, "xlsx"))


def _is_remarkable(version: SeriesVersion) -> bool:
    """What was replaced or left out comes first, or daily messages would bury it."""
    return not version.delivery.fate.counts or version.replaced > 0


def _listed(sums: Iterator[CalendarSum]) -> Generator[None, None, list[CalendarSum]]:
    found = []
    for one in sums:
        found.append(one)
        yield None
    return found
