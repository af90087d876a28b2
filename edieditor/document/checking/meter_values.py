"""The time series of a message: groups that a QTY opens, in a position of a location."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from itertools import chain, pairwise

from edieditor.document.checking import periods
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.document.checking.plain_way import PlainWay
from edieditor.guides import families
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.guides.transitions import mark_of
from edieditor.rules import time_series
from edieditor.rules.structure import Breach
from edieditor.rules.time_series import Interval
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import Segment, split
from edieditor.values import dates

START, END, STEP, MONTH = "163", "164", "672", "492"
UNUSABLE = "20"
"""The qualifier of a value that its sender says is not to be used. It enters no sum."""

_STEP_SECONDS = {"804": 86_400, "805": 3600, "806": 60, "807": 1}
_READ, _PERIOD = "9", "306"
_POINTS = ("7", _READ, _PERIOD)
_METER = ("RFF", "MG")
_PAUSE_EVERY = 500
Times = dict[str, int | None]
"""By the qualifier of their DTM, in seconds. None where it cannot be read."""


@lru_cache(maxsize=64)
def quantities(guide: Guide | None) -> tuple[SegmentSpec, ...]:
    specs = guide.by_tag.get("QTY", ()) if guide else ()
    return tuple(
        s for s in specs if s.is_trigger and [e.first.tag for e in s.path[-4:-2]] == ["LOC", "LIN"]
    )


@lru_cache(maxsize=100_000)
def qualified_time(piece: str, notation: Notation) -> tuple[str, int | None]:
    """A DTM's qualifier, and its time or its duration in seconds."""
    segment = split(piece, notation)
    qualifier, value, code = (segment.value(1, c) for c in (1, 2, 3))
    if code in _STEP_SECONDS:
        is_number = value.isascii() and value.isdigit() and len(value) < 7
        return qualifier, int(value) * _STEP_SECONDS[code] if is_number else None
    if moment := dates.moment(value, code):
        moment = moment.replace(tzinfo=moment.tzinfo or dates.german_zone())
    return qualifier, int(moment.timestamp()) if moment and 1970 < moment.year < 3000 else None


@dataclass(eq=False, repr=False)
class Series:
    """One position. Indices count from the message's first segment."""

    message: PlacedMessage
    spec: SegmentSpec
    start: int
    stop: int
    location: str
    product: str
    times: Times
    """Those that the position or its location gives for all values."""
    head: range
    """The segments of the location itself."""

    @property
    def meter(self) -> str:
        found = (self.message.segment(index) for index in self.head)
        return next((s.value(1, 2) for s in found if (s.tag, s.value(1)) == _METER), "")

    @property
    def position(self) -> str:
        return self.message.segment(self.start).value(1)

    def reading_time(self, value: range) -> int | None:
        return (self.times | _times(self.message, value)).get(_READ)

    def month_end(self, value: range) -> int | None:
        """Where a value holds for a whole month, as a monthly maximum does."""
        for segment in map(self.message.segment, value):
            if (segment.tag, segment.value(1), segment.value(1, 3)) == ("DTM", _PERIOD, "610"):
                start = _times(self.message, value).get(_PERIOD)
                return start and _next_month(start)
        return None

    def values(self) -> Iterator[tuple[range, int | None, int | None]]:
        """Each with its segments, its start and its end. A meter reading has no end."""
        marks, mark = self.message.placement.entry_marks, mark_of(self.spec)
        first, step = self.times.get(START), self.times.get(STEP)
        index = marks.find(mark, self.start, self.stop)
        is_alone = marks.count(mark, self.start, self.stop) == 1
        number = 0
        while index >= 0:
            following = marks.find(mark, index + 1, self.stop)
            value = range(index, self.stop if following < 0 else following)
            times = _times(self.message, value)
            if START in times or END in times:
                yield value, times.get(START), times.get(END)
            elif step and first is not None and first + number * step < 10**11:
                yield value, first + number * step, first + (number + 1) * step
            elif point := next((q for q in _POINTS if q in times or q in self.times), None):
                yield value, times.get(point, self.times.get(point)), None
            else:
                yield (value, first, self.times.get(END)) if is_alone else (value, None, None)
            index, number = following, number + 1

    @property
    def period(self) -> tuple[int | None, int | None]:
        """That of the transmission, or else the Bilanzierungsmonat."""
        month = self.times.get(MONTH)
        if START in self.times or month is None:
            return self.times.get(START), self.times.get(END)
        return month, _next_month(month)


def _next_month(seconds: int) -> int:
    return int((local(seconds).replace(day=1) + timedelta(days=32)).replace(day=1).timestamp())


def _times(message: PlacedMessage, indices: range) -> Times:
    notation, pieces = message.surroundings.notation, message.pieces(indices.start, indices.stop)
    return dict(qualified_time(piece, notation) for piece in pieces if piece.startswith("DTM"))


def overlap(spans: Iterable[tuple[int | None, int | None]]) -> bool:
    """Whether some time has two values, so that their sum would count it twice."""
    known = sorted((start, end) for start, end in spans if start and end)
    return any(later[0] < earlier[1] for earlier, later in pairwise(known))


def location_id(segment: Segment) -> str:
    """Of a LOC. Early versions have it in the fourth component."""
    return segment.value(2) or segment.value(2, 4)


def series(message: PlacedMessage) -> Iterator[Series]:
    placement, marks = message.placement, message.placement.entry_marks
    for spec in quantities(message.guide) if message.is_placed else ():
        depth, index = len(spec.path) - 2, 0
        while (index := marks.find(mark_of(spec), index)) >= 0:
            start, stop = placement.group_range(index, depth)
            place = placement.group_range(index, depth - 1)[0] if start else 0
            first_position = marks.find(mark_of(spec.path[-3].first), place, start + 1)
            head = range(place, min(start if first_position < 0 else first_position, place + 200))
            position = range(start, min(index, start + 200))
            products = (message.segment(i).value(2) for i in position if message.tag(i) == "PIA")
            location = location_id(message.segment(place)) if message.tag(place) == "LOC" else ""
            times = _times(message, head) | _times(message, position)
            yield Series(message, spec, start, stop, location, next(products, ""), times, head)
            index = max(stop, index + 1)


def breaches(message: PlacedMessage, way: PlainWay) -> Iterator[Breach | None]:
    """Those of the series and of all periods. None marks a chance to pause."""
    by_name: dict[tuple[str, str], list[Series]] = {}
    for one in series(message):
        by_name.setdefault((one.location, one.product), []).append(one)
        yield None
    sound = []
    for namesakes in by_name.values():
        for one in namesakes:
            yield None
            if (yield from way.is_surely_sound(one)):
                sound.append(range(one.start, one.stop))
            else:
                # A long series may go on in another position.
                yield from _series_breaches(
                    one, one.period if len(namesakes) == 1 else (None, None)
                )
    yield from periods.breaches(message, sorted(sound, key=lambda span: span.start))


def _series_breaches(one: Series, period: tuple[int | None, int | None]) -> Iterator[Breach | None]:
    message, intervals = one.message, []
    for at, (indices, start, end) in enumerate(one.values(), 1):
        if start is None or end is None:
            return  # Readings have no intervals, and a faulty date has its own finding.
        intervals.append(Interval(start, end, indices.start))
        if at % _PAUSE_EVERY == 0:
            yield None
    complete = families.of(message.type).complete_series
    must_be_complete = message.has_guide and message.use_case_id() in complete
    for index, fault in chain(
        () if message.has_guide else time_series.backwards(intervals),
        time_series.faults(intervals, period, must_be_complete=must_be_complete),
    ):
        owner, depth = (one.start, one.stop), len(one.spec.path) - 2
        yield Breach(index, fault.rule, one.spec, owner, depth, fault)


def day_at(seconds: int, *, is_gas: bool) -> date:
    moment = local(seconds)
    is_day_before = is_gas and moment.time() < dates.GAS_DAY_START
    return moment.date() - timedelta(days=1) if is_day_before else moment.date()


def local(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC).astimezone(dates.german_zone())
