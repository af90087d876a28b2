"""Reads texts, numbers and days from a transaction, each with its place. It needs no guide."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from edieditor.assessing.at_hand import Opened
from edieditor.assessing.evidence import CannotTell, Content, DaySpan, Place, Value
from edieditor.i18n import N_
from edieditor.syntax.segment import Segment
from edieditor.values import dates, numbers

Kind = TypeVar("Kind", bound=Content, covariant=True)
Anything = TypeVar("Anything")

_MISSING = N_("A value that this needs is missing from a message, or unreadable.")
_YEARS = range(1900, 9000)


class Title(NamedTuple):
    """What a message, or a part of it, is called beside a value."""

    name: str
    """Marked with `N_`, such as "Price list {number}"."""
    number: str


class Stated(NamedTuple, Generic[Kind]):
    """A value as a message states it."""

    value: Kind
    place: Place
    title: Title
    unit: str = ""

    def called(self, name: str, unit: str = "") -> Value:
        return Value(name, self.value, self.place, unit or self.unit, *self.title)


def needed(found: Anything | None, reason: str = _MISSING, *evidence: Value) -> Anything:
    """Without it the step stays open, for this reason."""
    if found is None:
        raise CannotTell(reason, *evidence)
    return found


def _german_time(value: str, code: str) -> datetime | None:
    moment = dates.moment(value, code)
    if moment is None or moment.year not in _YEARS:
        return None
    return dates.in_german_time(moment) if moment.tzinfo else moment


@lru_cache(maxsize=1024)
def boundary(value: str, code: str = "303", *, is_end: bool = False) -> date | None:
    """The day at whose start a period begins or ends."""
    moment = _german_time(value, code)
    if moment is None:
        return None
    if "hour" not in dates.parts_of(code):
        return moment.date() + timedelta(1 if is_end else 0)
    # A midnight that is an hour off for summer time has a finding of its own in `check`.
    return (moment + timedelta(hours=12)).date()


def day_of(seconds: int) -> date:
    return datetime.fromtimestamp(seconds, dates.german_zone()).date()


class Segments:
    """A run of segments. Where several fit what is asked for, the first counts."""

    def __init__(self, opened: Opened, title: Title, run: list[tuple[int, Segment]]) -> None:
        self._opened, self.title, self._run = opened, title, run
        self._first: dict[tuple[str, str | None], tuple[int, Segment]] = {}
        for found in reversed(run):
            segment = found[1]
            self._first[segment.tag, None] = self._first[segment.tag, segment.value(1)] = found

    @classmethod
    def of(cls, opened: Opened, name: str) -> "Segments":
        """All of a transaction. `name` is that of its `Title`."""
        message, span = opened.transaction.message, opened.transaction.span
        run = [(at, message.segment(at)) for at in span]
        return cls(opened, Title(name, opened.record.id), run)

    def __len__(self) -> int:
        return len(self._run)

    @property
    def opener(self) -> Segment:
        return self._run[0][1]

    @property
    def place(self) -> Place:
        return self._opened.place(self._run[0][0])

    def _starts(self, tags: tuple[str, ...]) -> list[int]:
        return [index for index, (_at, segment) in enumerate(self._run) if segment.tag in tags]

    def _part(self, start: int, stop: int | None) -> "Segments":
        return Segments(self._opened, self.title, self._run[start:stop])

    def before(self, *tags: str) -> "Segments":
        return self._part(0, next(iter(self._starts(tags)), None))

    def starting_at(self, tag: str) -> "Segments":
        return self._part(next(iter(self._starts((tag,))), len(self)), None)

    def groups(self, tag: str) -> Iterator["Segments"]:
        """Each reaches from one such segment to the next."""
        bounds = pairwise([*self._starts((tag,)), len(self)])
        return (self._part(start, stop) for start, stop in bounds)

    def segment(self, tag: str, qualifier: str | None = None) -> Segment:
        """An empty one if there is none."""
        found = self._first.get((tag, qualifier))
        return found[1] if found else Segment("", [])

    def text(
        self, tag: str, qualifier: str | None, element: int = 1, component: int = 2
    ) -> Stated[str] | None:
        found = self._first.get((tag, qualifier))
        value = found[1].value(element, component) if found else ""
        if not (found and value):
            return None
        return Stated(value, self._opened.place(found[0], element, component), self.title)

    def number(
        self, tag: str, qualifier: str, element: int = 1, component: int = 2, unit: str = ""
    ) -> Stated[Decimal] | None:
        text = self.text(tag, qualifier, element, component)
        if text is None or (value := numbers.number(text.value)) is None:
            return None
        return Stated(value, text.place, self.title, unit)

    def day(self, qualifier: str) -> Stated[date] | None:
        text = self.text("DTM", qualifier)
        moment = text and _german_time(text.value, self.segment("DTM", qualifier).value(1, 3))
        return Stated(moment.date(), text.place, self.title) if text and moment else None

    def boundary(self, qualifier: str, *, is_end: bool = False) -> Stated[date] | None:
        text, code = self.text("DTM", qualifier), self.segment("DTM", qualifier).value(1, 3)
        day = text and boundary(text.value, code, is_end=is_end)
        return Stated(day, text.place, self.title) if text and day else None

    def period(self, begin: str, end: str) -> Stated[DaySpan] | None:
        """None also for one that runs backwards."""
        first, last = self.boundary(begin), self.boundary(end, is_end=True)
        if first is None or last is None or last.value <= first.value:
            return None
        return Stated(DaySpan(first.value, last.value), first.place, self.title)
