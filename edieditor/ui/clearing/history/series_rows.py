"""How the parts of a merged series stand in their tables."""

from decimal import Decimal

from edieditor import partners
from edieditor.clearing.archive.lookup import FiledField
from edieditor.clearing.series import days, telling
from edieditor.clearing.series.billed import BilledPeriod, StatedQuantity
from edieditor.clearing.series.days import TimeSpan
from edieditor.clearing.series.deliveries import SUBSTITUTE, UNUSABLE, Delivery, MeterValue
from edieditor.clearing.series.merging import MergedSeries, SeriesVersion
from edieditor.clearing.series.overlay import Deviation
from edieditor.clearing.series.telling import CalendarSum
from edieditor.i18n import _, counted, printable
from edieditor.ui.clearing.history.link_table import Cells, LinkCell, LinkTable, TableColumn

_STATUS_ICONS = {SUBSTITUTE: "warning", UNUSABLE: "error"}


def _period() -> TableColumn:
    return TableColumn(_("Period"), 24)


def _figure(title: str, width: int = 18) -> TableColumn:
    return TableColumn(title, width, is_figure=True)


def _span(series: MergedSeries, start: int, end: int) -> str:
    return days.in_words(TimeSpan(start, end), is_gas=series.key.is_gas)


def version_name(delivery: Delivery) -> str:
    number = printable(delivery.filed.record.document, 35)
    return f"{number} · {days.time_in_words(delivery.version)}" if delivery.version else number


def billed_table() -> LinkTable:
    figures = _figure(_("Measured"), 26), _figure(_("Lieferschein")), _figure(_("Invoice"))
    result = TableColumn(_("Result"), 40), TableColumn(_("Invoice number"), 15)
    nothing = _("These files have no Lieferschein and no grid invoice for this series.")
    return LinkTable(_("Billing"), [_period(), *figures, *result], nothing)


def billed_cells(series: MergedSeries, row: BilledPeriod) -> Cells:
    unit = telling.billed_unit(series)

    def stated(quantity: StatedQuantity | None) -> LinkCell:
        if quantity is None:
            return LinkCell("–")
        text = telling.amount_in_words(quantity.amount, unit)
        return LinkCell(text, quantity.source, hint=printable(quantity.number))

    is_confirmed = row.difference == 0 and row.measured.is_complete
    icon = "warning" if row.difference else "ok" if is_confirmed else "question"
    return [
        *(_span(series, *row.period), telling.sum_in_words(row.measured, unit)),
        *(stated(row.delivery_note), stated(row.invoice)),
        LinkCell(telling.verdict_in_words(row, unit), icon=icon),
        printable(row.invoice.number) if row.invoice else "",
    ]


def sums_table(title: str) -> LinkTable:
    columns = [TableColumn(title, 14), _figure(_("Sum"), 30), _figure(_("Values"), 10)]
    nothing = _("These values are not known to add up.")
    return LinkTable(_("Sum"), [*columns, TableColumn("", 1)], nothing)


def sum_cells(series: MergedSeries, row: CalendarSum) -> Cells:
    text = telling.sum_in_words(row.total, series.unit)
    tone = "" if row.total.is_complete else "warning"
    return [row.name, LinkCell(text, tone=tone), counted(row.total.values), ""]


def gaps_table() -> LinkTable:
    columns = [TableColumn(_("Period"), 40), TableColumn(_("Remark"), 20)]
    return LinkTable(_("Gaps"), columns, _("No value is missing between the first and the last."))


def gap_cells(series: MergedSeries, gap: TimeSpan) -> Cells:
    """The remark names a message that would have filled the gap, but does not count."""
    for version in reversed(series.versions):
        delivery = version.delivery
        if not delivery.fate.counts and delivery.span.overlaps(gap):
            text = f"{version_name(delivery)}: {telling.version_in_words(version)}"
            return [_span(series, *gap), LinkCell(text, delivery.source)]
    return [_span(series, *gap), ""]


def versions_table() -> LinkTable:
    columns = [TableColumn(_("Message"), 32), _period(), _figure(_("Values"), 8)]
    columns += TableColumn(_("State"), 28), TableColumn(_("Changed"), 24)
    return LinkTable(_("Versions"), [*columns, TableColumn(_("Sender"), 20)], "")


def version_cells(series: MergedSeries, version: SeriesVersion) -> Cells:
    delivery, fate = version.delivery, version.delivery.fate
    undoing = fate.cancellation or fate.rejection
    link = FiledField(undoing, undoing.record.piece) if undoing else None
    icon = "error" if undoing else "ok" if version.kept and not version.replaced else "info"
    changed = _("{count} · compare").format(count=counted(version.changed))
    return [
        LinkCell(version_name(delivery), delivery.source, hint=delivery.filed.path),
        *(_span(series, *delivery.span), counted(len(delivery))),
        LinkCell(telling.version_in_words(version), link, icon),
        LinkCell(changed, version) if version.replaced else "",
        partners.label(delivery.filed.record.sender),
    ]


def values_table() -> LinkTable:
    columns = [TableColumn(_("Period"), 36), _figure(_("Value")), TableColumn(_("Status"), 26)]
    return LinkTable(_("Values"), [*columns, TableColumn(_("From the message"), 20)], "")


def value_cells(series: MergedSeries, value: MeterValue) -> Cells:
    delivery = value.delivery
    origin = " · ".join(filter(None, (version_name(delivery), printable(delivery.meter))))
    return [
        *(_span(series, value.start, value.end), telling.amount_in_words(value.amount, value.unit)),
        LinkCell(telling.status_name(value.status), icon=_STATUS_ICONS.get(value.status, "blank")),
        LinkCell(origin, value.source, hint=delivery.filed.path),
    ]


def deviations_table() -> LinkTable:
    figures = map(_figure, (_("Earlier version"), _("Later version"), _("Difference")))
    columns = [TableColumn(_("Period"), 36), *figures, TableColumn("", 1)]
    return LinkTable(_("Differences"), columns, "")


def signed(amount: Decimal, unit: str) -> str:
    return ("+" if amount > 0 else "") + telling.amount_in_words(amount, unit)


def deviation_cells(row: Deviation) -> Cells:
    unit, is_gas = row.first_of_later.unit, row.first_of_later.delivery.key.is_gas
    return [
        days.in_words(TimeSpan(row.start, row.end), is_gas=is_gas),
        LinkCell(telling.amount_in_words(row.earlier, unit), row.first_of_earlier.source),
        LinkCell(telling.amount_in_words(row.later, unit), row.first_of_later.source),
        *(signed(row.difference, unit), ""),
    ]
