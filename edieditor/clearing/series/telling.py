"""A merged series in words, as JSON and as a table."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import chain, islice
from typing import Any, NamedTuple

from edieditor.clearing.archive.fate import fate_in_words
from edieditor.clearing.series import days
from edieditor.clearing.series.billed import BilledPeriod, StatedQuantity
from edieditor.clearing.series.days import TimeSpan
from edieditor.clearing.series.deliveries import PROVISIONAL, SUBSTITUTE, UNUSABLE, MeterValue
from edieditor.clearing.series.merging import MergedSeries, PeriodCounts, PeriodSum, SeriesVersion
from edieditor.document.checking.meter_values import day_at, local
from edieditor.errors import EdiEditorError
from edieditor.i18n import N_, _, counted, figure, ngettext, printable
from edieditor.tables import writing
from edieditor.tables.writing import Cell
from edieditor.values import dates, obis

DAY, MONTH = "day", "month"
MOST_ROWS = 1_000_000

_STATUSES = {
    "220": N_("true value"),
    SUBSTITUTE: N_("substitute value"),
    PROVISIONAL: N_("provisional value"),
    UNUSABLE: N_("unusable value"),
    "201": N_("proposed value"),
    "187": N_("forecast value"),
}


class CalendarSum(NamedTuple):
    name: str
    period: TimeSpan
    total: PeriodSum


def calendar_sums(series: MergedSeries, by: str | None, whole: TimeSpan) -> Iterator[CalendarSum]:
    """For each day or month in which a value begins. Those of gas are gas days."""
    if not by or not series.adds_up:
        return
    is_gas, reached = series.key.is_gas, 0
    for value in series.within(whole):
        if value.start >= reached:
            first = last = day_at(value.start, is_gas=is_gas)
            if by == MONTH:
                first = first.replace(day=1)
                last = (first + timedelta(days=32)).replace(day=1) - timedelta(days=1)
            period = days.of_days(first, last, is_gas=is_gas)
            reached = period.end
            name = f"{first:%m.%Y}" if by == MONTH else f"{first:%d.%m.%Y}"
            yield CalendarSum(name, period, series.sum_of(period))


def period_of(series: MergedSeries, first: date | None, last: date | None) -> TimeSpan:
    """A day that is not given is that of the series."""
    is_gas, (start, end) = series.key.is_gas, series.span
    start = days.start_of(first, is_gas=is_gas) if first else start
    end = days.of_days(last, last, is_gas=is_gas).end if last else end
    return TimeSpan(start, max(start, end))


def days_of(series: MergedSeries, span: TimeSpan) -> tuple[date, date]:
    """The first and the last. A reading at the end of the span has a day of its own."""
    last = max(span.end - 1, span.start) if series.has_intervals else span.end
    is_gas = series.key.is_gas
    return day_at(span.start, is_gas=is_gas), day_at(last, is_gas=is_gas)


# Words


def period_in_words(series: MergedSeries, period: TimeSpan) -> str:
    if series.has_intervals or period != series.span:
        return days.in_words(period, is_gas=series.key.is_gas)
    return " – ".join(dict.fromkeys(map(days.time_in_words, period)))


def status_name(code: str) -> str:
    return _(_STATUSES[code]) if code in _STATUSES else code


def amount_in_words(amount: Decimal, unit: str) -> str:
    return f"{figure(_plain(amount))} {printable(unit)}".strip()


def _plain(amount: Decimal) -> Decimal:
    """Without zeros at the end of its decimals."""
    text = f"{amount:f}"
    return Decimal(text.rstrip("0") if "." in text else text)


def sum_in_words(total: PeriodSum, unit: str) -> str:
    if total.amount is None:
        return _("cannot be split") if total.is_split else "–"
    text = amount_in_words(total.amount, unit)
    return text if total.is_complete else f"{text} ({_('incomplete')})"


def share_in_words(count: int, whole: int) -> str:
    """A few are never rounded to 0 %, nor nearly all to 100 %."""
    if not count:
        return _("none")
    share = round(Decimal(100 * count) / whole, 1)
    share = min(max(share, Decimal("0.1")), Decimal("99.9")) if count < whole else share
    return f"{counted(count)} ({figure(_plain(share))} %)"


def _replaced_in_words(counts: PeriodCounts) -> str:
    text = _("{count}, {changed} of them changed")
    words = text.format(count=counted(counts.replaced), changed=counted(counts.changed))
    return words if counts.replaced else _("none")


def key_figures(series: MergedSeries, period: TimeSpan) -> list[tuple[str, str]]:
    counts = series.counts_in(period)
    found = [(_("Sum"), sum_in_words(series.sum_of(period), series.unit))] if series.adds_up else []
    found += [
        (_("Values"), counted(counts.values)),
        (_("Gaps"), counted(len(counts.gaps)) if counts.gaps else _("none")),
        (_("Substitute values"), share_in_words(counts.substitutes, counts.values)),
    ]
    if counts.provisional:
        found.append((_("Provisional values"), share_in_words(counts.provisional, counts.values)))
    return [*found, (_("Replaced"), _replaced_in_words(counts))]


def version_in_words(version: SeriesVersion) -> str:
    if not version.delivery.fate.counts:
        return fate_in_words(version.delivery.fate)
    if version.is_repeat:
        return _("repeats another message")
    if not version.replaced:
        return _("counts")
    if not version.kept:
        return _("replaced")
    text = ngettext("{count} value replaced", "{count} values replaced", version.replaced)
    return text.format(count=counted(version.replaced))


def verdict_in_words(row: BilledPeriod, unit: str) -> str:
    if row.difference is None:
        return _("nothing to compare")
    if row.difference:
        return _("differs by {amount}").format(amount=amount_in_words(row.difference, unit))
    if row.measured.amount is None and row.measured.values:
        return _("invoice as Lieferschein")
    if row.measured.is_complete:
        return _("the same")
    return _("invoice as Lieferschein; values are missing")


def billed_unit(series: MergedSeries) -> str:
    return obis.unit(series.key.obis)


# JSON


def _decimal(amount: Decimal | None) -> str | None:
    return None if amount is None else f"{_plain(amount):f}"


def _span_as_json(span: TimeSpan) -> dict[str, Any]:
    return {"from": days.iso(span.start), "to": days.iso(span.end)}


def _sum_as_json(period: TimeSpan, total: PeriodSum) -> dict[str, Any]:
    return _span_as_json(period) | {"sum": _decimal(total.amount), "complete": total.is_complete}


def _stated_as_json(quantity: StatedQuantity | None) -> dict[str, Any] | None:
    if quantity is None:
        return None
    path = quantity.source.filed.path
    return {"number": quantity.number, "quantity": _decimal(quantity.amount), "path": path}


def _version_as_json(version: SeriesVersion) -> dict[str, Any]:
    delivery = version.delivery
    return _span_as_json(delivery.span) | {
        "path": delivery.filed.path,
        "number": delivery.filed.record.document,
        "version": days.iso(delivery.version),
        "left_out": delivery.fate.left_out or None,
        "values": len(delivery),
        "kept": version.kept,
        "replaced": version.replaced,
        "changed": version.changed,
    }


def as_json(
    series: MergedSeries, period: TimeSpan, rows: Sequence[BilledPeriod], by: str | None = None
) -> dict[str, Any]:
    key, counts = series.key, series.counts_in(period)
    found = {
        "location": key.location,
        "obis": key.obis,
        "name": obis.name(key.obis) or None,
        "kind": key.kind or None,
        "detail": key.detail or None,
        "unit": series.unit or None,
        **_sum_as_json(period, series.sum_of(period)),
        "values": counts.values,
        "substitutes": counts.substitutes,
        "substitute_share": round(counts.substitutes / max(counts.values, 1), 6),
        "provisional": counts.provisional,
        "files": list(dict.fromkeys(version.delivery.filed.path for version in series.counting)),
        "gaps": [_span_as_json(gap) for gap in counts.gaps],
        "replaced": counts.replaced,
        "changed": counts.changed,
        "versions": [_version_as_json(version) for version in series.versions],
        "billed": [
            _sum_as_json(row.period, row.measured)
            | {
                "delivery_note": _stated_as_json(row.delivery_note),
                "invoice": _stated_as_json(row.invoice),
                "difference": _decimal(row.difference),
            }
            for row in rows
        ],
        "notes": series.notes(),
    }
    if by:
        sums = calendar_sums(series, by, period)
        found["sums"] = [_sum_as_json(one.period, one.total) for one in sums]
    return found


# Tables


def _value_titles() -> list[Cell]:
    """The first eleven are those of a single file's export."""
    return [
        *(_("Location"), "OBIS", _("From"), _("To"), _("Zone"), _("Value"), _("Unit"), _("Status")),
        *(_("Zone of the end"), _("From (UTC)"), _("To (UTC)"), _("Document"), _("Meter")),
        *(_("Version"), _("File")),
    ]


def _clock(seconds: int) -> datetime:
    return local(seconds).replace(tzinfo=None)


def _utc(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None)


def _value_row(value: MeterValue) -> list[Cell]:
    delivery, start, end = value.delivery, value.start, value.end
    has_end, key, filed = start < end, delivery.key, delivery.filed
    status = " ".join(dict.fromkeys((value.status, status_name(value.status))))
    return [
        *(key.location, key.obis, _clock(start), _clock(end) if has_end else None),
        *(dates.zone_name(local(start)), value.amount, value.unit, status),
        *(dates.zone_name(local(end)) if has_end else "", _utc(start)),
        *(_utc(end) if has_end else None, filed.record.document, delivery.meter),
        _clock(delivery.version) if delivery.version else None,
        printable(filed.file.label, 260),
    ]


def _sum_titles(by: str) -> list[Cell]:
    name = _("Month") if by == MONTH else _("Day")
    return [_("Location"), "OBIS", name, _("Sum"), _("Unit"), _("Values"), _("Remark")]


def _sum_rows(series: MergedSeries, by: str, whole: TimeSpan) -> Iterator[list[Cell]]:
    key = series.key
    for name, period, total in calendar_sums(series, by, whole):
        remark = _("cannot be split") if total.is_split else _("incomplete")
        when = name if by == MONTH else local(period.start).date()
        yield [
            *(key.location, key.obis, when, total.amount, series.unit, Decimal(total.values)),
            "" if total.is_complete else remark,
        ]


def _limited(rows: Iterator[list[Cell]]) -> Iterator[list[Cell]]:
    yield from islice(rows, MOST_ROWS)
    if next(rows, None):
        text = _("The table would have more than {count} rows. Choose fewer locations or days.")
        raise EdiEditorError(text.format(count=counted(MOST_ROWS)))


def exported(found: Iterable[tuple[MergedSeries, TimeSpan]], by: str | None, form: str) -> bytes:
    """One table with the values of all, or with their sums."""
    parts = (
        _sum_rows(series, by, period) if by else map(_value_row, series.values_in(period))
        for series, period in found
    )
    rows = chain([_sum_titles(by) if by else _value_titles()], _limited(chain.from_iterable(parts)))
    return writing.as_csv(rows) if form == "csv" else writing.as_xlsx([(_("Meter values"), rows)])
