"""Spreads the one value of a new series over the quarter hours, or hours, of its period."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise

from edieditor.crafting.world.situation import Situation
from edieditor.crafting.world.usual import number_text
from edieditor.document.checking import meter_values
from edieditor.document.document import Document
from edieditor.guides import families
from edieditor.partners import GAS
from edieditor.syntax.segment import Segment, written
from edieditor.values import dates

_BY_HOUR = (5, 4, 4, 4, 4, 5, 8, 11, 11, 10, 10, 11, 13, 12, 10, 10, 11, 14, 17, 18, 16, 14, 11, 7)
"""How much a household uses in each hour of the day, compared with the others."""
_WATT_HOUR = Decimal("0.001")
_NO_ENERGY = ("13007", "13021")
"""A calorific value and the weather are the same in each step, and do not add up."""


def edges(start: datetime, end: datetime, sector: str) -> list[datetime]:
    """In UTC, so that the days of the clock change get their 92 and 100 quarter hours."""
    step = timedelta(minutes=60 if sector == GAS else 15)
    start, end = start.astimezone(UTC), end.astimezone(UTC)
    return [start + number * step for number in range((end - start) // step + 1)]


def curve(total: Decimal, starts: Sequence[datetime]) -> list[Decimal]:
    """Values with three decimals that add up to `total` exactly."""
    weights = (_BY_HOUR[start.astimezone(dates.german_zone()).hour] for start in starts)
    sums = list(accumulate(weights, initial=0))
    reached = ((total * part / sums[-1]).quantize(_WATT_HOUR) for part in sums)
    return [after - before for before, after in pairwise(reached)]


def spread(document: Document, situation: Situation) -> None:
    """Does nothing unless the use case is a series without gaps, and the message has one value."""
    message = document.analysis.messages[0]
    if situation.use_case not in families.of(message.type).complete_series:
        return
    found = [value for series in meter_values.series(message) for value in series.values()]
    if len(found) != 1:
        return
    indices, values = found[0][0], situation.values
    group = [message.segment(index) for index in indices]
    if not any(part.tag == "DTM" and part.value(1) == meter_values.END for part in group):
        return
    start, end = situation.beginning(values["start"]), situation.beginning(values["end"])
    times = edges(start, end, situation.sector)
    if situation.use_case in _NO_ENERGY:
        quantities = [Decimal(group[0].value(1, 2))] * (len(times) - 1)
    else:
        quantities = curve(values["quantity"], times[:-1])
        situation.used |= {"quantity", "consumption"}
    first = message.start + indices[0]
    notation, gap = document.source.notation(first), document.source.cut(first).gap
    text = "".join(
        written(_for_step(part, quantity, *step), notation) + gap
        for quantity, step in zip(quantities, pairwise(times), strict=True)
        for part in group
    )
    document.splice(first, first + len(group), text)


def _for_step(part: Segment, quantity: Decimal, start: datetime, end: datetime) -> Segment:
    if part.tag == "QTY":
        return part.with_value(1, 2, number_text(quantity))
    edge = {meter_values.START: start, meter_values.END: end}.get(part.value(1))
    if part.tag == "DTM" and edge:
        return part.with_value(1, 2, dates.written_for_market(edge, part.value(1, 3)))
    return part
