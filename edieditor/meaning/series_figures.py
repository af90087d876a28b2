"""Period, sum, maximum and substitute values of a message's time series."""

import decimal
from collections.abc import Generator
from dataclasses import dataclass, field
from decimal import Decimal

from edieditor.document.checking import meter_values
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import Series
from edieditor.document.views import node_labels
from edieditor.document.views.sheet_values import number
from edieditor.meaning.facts import unit_of
from edieditor.values import obis

_SUBSTITUTE = "67"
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
    points: list[tuple[int | None, Decimal]] = field(default_factory=list)
    """The start and the amount of each value."""
    start: int | None = None
    end: int | None = None
    substitutes: int = 0
    peak_piece: int = 0
    peak: tuple[int | None, Decimal] | None = None

    @property
    def total(self) -> Decimal | None:
        """None for meter readings, maxima and the like, whose sum means nothing."""
        if self.end is None or not obis.adds_up(self.product):
            return None
        with decimal.localcontext(prec=100):
            return sum((amount for _start, amount in self.points), Decimal(0))


def figures_of(message: Message) -> Generator[None, None, list[Figures]]:
    """For each location and OBIS code. Yields now and then."""
    found: dict[tuple[str, str], Figures] = {}
    for series in meter_values.series(message):
        key = series.location, series.product
        own = found[key] = found.get(key) or _begun(message, series)
        for count, (indices, start, end) in enumerate(series.values()):
            segment = message.segment(indices.start)
            if (amount := number(segment.value(1, 2))) is not None:
                own.points.append((start, amount))
                own.substitutes += segment.value(1) == _SUBSTITUTE
                own.start = min(own.start or start, start) if start else own.start
                own.end = max(own.end or end, end) if end else own.end
                if own.peak is None or amount > own.peak[1]:
                    own.peak, own.peak_piece = (start, amount), message.start + indices.start
            if count % _PAUSE_EVERY == 0:
                yield None
    return list(found.values())


def _begun(message: Message, series: Series) -> Figures:
    first = next(series.values())[0].start
    products = (i for i in range(series.start, first) if message.tag(i) == "PIA")
    subject = next(map(message.named_subject, products), None)
    product = subject.spec.field_at(2, 1) if subject else None
    name = node_labels.meaning_of(subject, product) if subject and product else ""
    unit = unit_of(message.named_subject(first)) or obis.unit(series.product)
    return Figures(series.location, series.product, name, unit, message.start + series.start)
