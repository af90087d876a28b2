"""Puts a column of values into a load profile, for its own period or for another."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise

from edieditor.document.checking import meter_values
from edieditor.document.checking.meter_values import END, START, Series
from edieditor.document.document import Document
from edieditor.document.editing.blanks import dated_now
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.rules import sums
from edieditor.syntax.segment import Segment, written
from edieditor.tables.value_column import ValueColumn, require_few
from edieditor.values import dates, obis

_QUARTER_HOUR, _HOUR = 900, 3600
_PRECISION = Decimal("0.001")
"""MSCONS AHB, condition [906] at the quantity: three decimals at most."""


def next_month(day: date) -> date:
    return (day.replace(day=1) + timedelta(days=32)).replace(day=1)


def edges(series: Series, first: date, stop: date) -> list[int]:
    """The times between the values of these days, in seconds. `stop` is the day after the last.

    Electricity has quarter hours from midnight, and gas has hours from 06:00 (MSCONS AHB 3.1f,
    4.1). So the days of the clock change get 92 and 100 quarter hours.
    """
    is_gas = obis.is_gas(series.product)
    begin = dates.GAS_DAY_START if is_gas else time()
    start, end = (
        int(datetime.combine(day, begin, dates.german_zone()).timestamp()) for day in (first, stop)
    )
    require_few((end - start) // _QUARTER_HOUR)
    return list(range(start, end + 1, _HOUR if is_gas else _QUARTER_HOUR))


def present_edges(series: Series) -> list[int]:
    """Empty unless each value has its start and end."""
    spans = [(start, end) for _pieces, start, end in series.values()]
    known = [(start, end) for start, end in spans if start and end]
    is_unbroken = all(before[1] == after[0] for before, after in pairwise(known))
    is_profile = known and len(known) == len(spans) and is_unbroken
    return [known[0][0], *(end for _start, end in known)] if is_profile else []


def edges_for(series: Series, column: ValueColumn, month: date | None = None) -> list[int]:
    """The period is the `month`, or what the times say, or else the series' own or its month."""
    present = present_edges(series)
    if month:
        periods = [edges(series, month, next_month(month))]
    elif column.times:
        periods = [edges(series, *_days_of(series, column))]
    elif present:
        first = meter_values.local(present[0]).date().replace(day=1)
        periods = [present, edges(series, first, next_month(first))]
    else:
        raise EdiEditorError(_("The series has no unbroken period. Please choose a month."))
    found = next((times for times in periods if len(times) - 1 == len(column.values)), None)
    if found is None:
        nearest = min(periods, key=lambda times: abs(len(times) - len(column.values)))
        raise _wrong_count(nearest, len(column.values))
    if column.is_power and obis.adds_up(series.product):
        raise EdiEditorError(_("The column's title says kW, but this series holds energy in kWh."))
    _require_same_times(column, found)
    return found


def _days_of(series: Series, column: ValueColumn) -> tuple[date, date]:
    """The times may be those at which the values begin, or those at which they end."""
    first, last = column.times[0][1], column.times[-1][1]
    if first.time() != last.time():  # Else the rows have only their dates.
        day_start = timedelta(hours=dates.GAS_DAY_START.hour if obis.is_gas(series.product) else 0)
        first, last = first - day_start, last - day_start - timedelta(minutes=1)
    return first.date(), max(first.date(), last.date()) + timedelta(days=1)


def _shown(moment: datetime) -> str:
    return f"{moment:%d.%m.%Y %H:%M}"


def _wrong_count(times: list[int], given: int) -> EdiEditorError:
    start, end = meter_values.local(times[0]), meter_values.local(times[-1])
    text = _("From {start} to {end}, {due} values are needed, but the column has {given}.").format(
        start=_shown(start), end=_shown(end), due=counted(len(times) - 1), given=counted(given)
    )
    if start.utcoffset() != end.utcoffset():
        is_spring = bool(end.dst())
        hint = _("The day on which the clocks change has {hours} hours.")
        text = f"{text} {hint.format(hours=23 if is_spring else 25)}"
    return EdiEditorError(text)


def _require_same_times(column: ValueColumn, times: list[int]) -> None:
    """Each row has to name its value's day, its start or its end."""
    for (row, said), (start, end) in zip(column.times, pairwise(times), strict=False):
        begins, ends = (meter_values.local(t).replace(tzinfo=None) for t in (start, end))
        # Where the clocks change, people count the end from the start.
        fitting = begins, ends, begins + timedelta(seconds=end - start)
        is_its_day = said.time() == time() and 0 <= (begins - said).days <= 1
        if said not in fitting and not (is_its_day and column.times[1:] and _has_no_clock(column)):
            text = _("It says {said}, but its value is that from {start} to {end}.")
            raise row.refusal(
                text.format(said=_shown(said), start=_shown(begins), end=_shown(ends))
            )


def _has_no_clock(column: ValueColumn) -> bool:
    return column.times[0][1].time() == column.times[1][1].time() == time()


def set_values(document: Document, starts: Sequence[int], values: Sequence[Decimal]) -> None:
    """`starts` are the pieces of the QTY segments. Their times and statuses stay."""
    source = document.source
    with document.edit(_("Paste values")):
        document.set_segments(
            {
                index: _with_value(source.segment(index), value, source.notation(index).decimal)
                for index, value in zip(starts, values, strict=True)
            }
        )


def put(document: Document, series: Series, times: list[int], values: Sequence[Decimal]) -> None:
    """Gives a series these values, and the period of `times`."""
    message, groups = series.message, [pieces for pieces, _start, _end in series.values()]
    if present_edges(series) == times:
        set_values(document, [message.start + pieces.start for pieces in groups], values)
        return
    notation, offset = message.surroundings.notation, message.start
    # The shortest is an ordinary value, without the remarks of a substitute.
    shortest = min(groups, key=len)
    quantity, *others = map(message.segment, shortest)
    gap = document.source.cut(offset + groups[0].start).gap
    segments = [
        segment
        for value, (start, end) in zip(values, pairwise(times), strict=True)
        for segment in (
            _with_value(quantity, value, notation.decimal),
            *(_in_period(other, start, end) for other in others),
        )
    ]
    around = (*series.head, *range(series.start, groups[0].start))
    periods = {offset + i: _in_period(message.segment(i), times[0], times[-1]) for i in around}
    periods |= _dated_after(document, series, times[-1])
    with document.edit(_("Paste values")):
        document.set_segments({i: s for i, s in periods.items() if s != document.source.segment(i)})
        text = "".join(written(segment, notation) + gap for segment in segments)
        document.splice(offset + groups[0].start, offset + groups[-1].stop, text)


def _dated_after(document: Document, series: Series, end: int) -> dict[int, Segment]:
    """No value may be later than its message (MSCONS AHB, condition [495])."""
    message, at = series.message, series.message.first("DTM", "137")
    if at is None:
        return {}
    dated, sent = message.segment(at), datetime.fromtimestamp(end + 6 * _HOUR, UTC)
    moment = dates.moment(dated.value(1, 2), dated.value(1, 3))
    if moment is None or moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() >= end:
        return {}
    later = dates.written_for_market(sent, dated.value(1, 3))
    changed = {message.start + at: dated.with_value(1, 2, later)}
    interchange = document.analysis.interchange_at(message.start)
    if interchange and interchange.header is not None:
        changed[interchange.header] = dated_now(document.source.segment(interchange.header), sent)
    return changed


def _with_value(quantity: Segment, value: Decimal, decimal_mark: str) -> Segment:
    rounded = value.quantize(_PRECISION, ROUND_HALF_UP)
    return quantity.with_value(1, 2, sums.written(rounded, decimal_mark))


def _in_period(segment: Segment, start: int, end: int) -> Segment:
    seconds = {START: start, END: end, meter_values.MONTH: start}.get(segment.value(1))
    if segment.tag != "DTM" or seconds is None:
        return segment
    moment = datetime.fromtimestamp(seconds, UTC)
    return segment.with_value(1, 2, dates.written_for_market(moment, segment.value(1, 3)))
