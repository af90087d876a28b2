"""Period, sum, maximum and substitute values of a message's time series."""

import decimal
from collections import defaultdict
from collections.abc import Generator
from dataclasses import dataclass, field
from decimal import Decimal

from edieditor.document.checking import meter_values
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import Series
from edieditor.document.views import node_labels
from edieditor.meaning.content import periods
from edieditor.meaning.content.wording import Worded
from edieditor.values import obis
from edieditor.values.numbers import number

SUBSTITUTE = "67"
_PAUSE_EVERY = 100


@dataclass(eq=False, repr=False)
class Figures:
    """What the overview tells of one series."""

    location: str
    product: str
    product_name: str
    unit: str
    piece: int
    """Its position."""
    positions: list[Series]
    note: str
    """Says whose words `product_name` is, unless they are BDEW's."""
    adds_up: bool = False
    points: list[tuple[int | None, Decimal]] = field(default_factory=list)
    """The start and the amount of each value."""
    start: int | None = None
    end: int | None = None
    substitutes: int = 0
    unreadable: int = 0
    """How many values are no numbers, and so are not among the `points`."""
    unusable: set[int] = field(default_factory=set)
    """The places in `points` of the values that enter no sum."""
    peak_piece: int = 0
    peak: tuple[int | None, Decimal] | None = None

    @property
    def period(self) -> tuple[str, str]:
        """Its text and its hint. Readings have only their times."""
        if self.start and self.end:
            return periods.between(self.start, self.end)
        times = [start for start, _amount in self.points if start]
        edges = dict.fromkeys((min(times), max(times))) if times else ()
        return " – ".join(map(periods.time_of, edges)), ""

    @property
    def usable_points(self) -> list[tuple[int | None, Decimal]]:
        return [point for at, point in enumerate(self.points) if at not in self.unusable]

    @property
    def total(self) -> Decimal | None:
        """None for meter readings, powers and all else that is not known to add up."""
        if self.end is None or not self.adds_up:
            return None
        with decimal.localcontext(prec=100):
            return sum((amount for _start, amount in self.usable_points), Decimal(0))


def figures_of(message: Message) -> Generator[None, None, list[Figures]]:
    """For each location and OBIS code. Yields now and then."""
    positions: dict[tuple[str, str], list[Series]] = defaultdict(list)
    for series in meter_values.series(message):
        positions[series.location, series.product].append(series)
        yield None
    found = []
    for same in positions.values():
        found.append((yield from _figures(message, same)))
    return found


def _figures(message: Message, positions: list[Series]) -> Generator[None, None, Figures]:
    figures, units, spans = _begun(message, positions), set(), []
    values = (value for series in positions for value in series.values())
    for count, (indices, start, end) in enumerate(values):
        if count % _PAUSE_EVERY == 0:
            yield None
        segment = message.segment(indices.start)
        if (amount := number(segment.value(1, 2))) is None:
            figures.unreadable += 1
            continue
        if segment.value(1) == SUBSTITUTE:
            figures.substitutes += 1
        if segment.value(1) == meter_values.UNUSABLE:
            figures.unusable.add(len(figures.points))
        else:
            spans.append((start, end))
        figures.points.append((start, amount))
        units.add(segment.value(1, 3))
        figures.start = min(figures.start or start, start) if start else figures.start
        figures.end = max(figures.end or end, end) if end else figures.end
        if figures.peak is None or amount > figures.peak[1]:
            figures.peak, figures.peak_piece = (start, amount), message.start + indices.start
    figures.adds_up = obis.adds_up(figures.product, *units) and not meter_values.overlap(spans)
    return figures


def _begun(message: Message, positions: list[Series]) -> Figures:
    series = positions[0]
    first = next(series.values())[0].start
    products = (i for i in range(series.start, first) if message.tag(i) == "PIA")
    subject = next(map(message.named_subject, products), None)
    product = subject.spec.field_at(2, 1) if subject else None
    name = node_labels.meaning_of(subject, product) if subject and product else ""
    unit = Worded(message, first).unit() or obis.unit(series.product)
    listed = subject.listed(product) if subject and product else None
    piece = message.start + series.start
    note = listed.note if listed else ""
    return Figures(series.location, series.product, name, unit, piece, positions, note)
