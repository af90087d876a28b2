"""Reads what each MSCONS delivers for a location and an OBIS code."""

from array import array
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from edieditor.clearing.archive.fate import Fate, Fates
from edieditor.clearing.archive.lookup import Archive, Filed, FiledField, file_by_file
from edieditor.clearing.series import days
from edieditor.clearing.series.days import TimeSpan
from edieditor.document.checking import meter_values
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import Series
from edieditor.errors import EdiEditorError
from edieditor.guides.directory import directory
from edieditor.i18n import N_, _, counted, printable
from edieditor.values import obis
from edieditor.values.numbers import number

MOST_VALUES = 10_000_000
SUBSTITUTE, PROVISIONAL, UNUSABLE = "67", "Z18", meter_values.UNUSABLE
"""Codes in QTY."""

DELIVERY_NOTE = "delivery-note"
_KINDS = {
    "Z41": DELIVERY_NOTE,
    "Z42": DELIVERY_NOTE,
    "Z27": "before-supply",
    "Z83": "type-2",
    "Z85": "price-cap",
}
"""By the code in BGM. Such values do not replace the metered ones (MSCONS AHB 3.1f, 6.3, 11)."""
KIND_NAMES = {
    DELIVERY_NOTE: N_("Lieferschein"),
    "before-supply": N_("before the start of supply"),
    "type-2": N_("values of type 2"),
    "price-cap": N_("basis of the price cap"),
}

_VERSION, _MESSAGE_DATE = "293", "137"
_METERED_LOCATION = "172"
_CONFIGURATION = ("RFF", "AGK")
_AMOUNT = (1, 2)
_PAUSE_EVERY = 200


class SeriesKey(NamedTuple):
    location: str
    obis: str
    kind: str = ""
    detail: str = ""
    """What else tells it from other series, such as the sender of a standard profile."""

    @property
    def is_gas(self) -> bool:
        return obis.is_gas(self.obis)

    @property
    def name(self) -> str:
        """Without the location."""
        kind = _(KIND_NAMES[self.kind]) if self.kind else ""
        code = f"{self.obis} {obis.name(self.obis)}".strip()
        return printable(" · ".join(filter(None, (code, kind, self.detail))), 160)


class MeterValue(NamedTuple):
    start: int
    end: int
    """A meter reading or a maximum ends where it starts."""
    amount: Decimal
    status: str
    unit: str
    piece: int
    delivery: "Delivery"

    @property
    def is_usable(self) -> bool:
        """One that is not counts as missing, whatever its amount."""
        return self.status != UNUSABLE

    @property
    def source(self) -> FiledField:
        return FiledField(self.delivery.filed, self.piece, _AMOUNT)


@dataclass(eq=False, repr=False)
class Delivery:
    """The values of one series in one message. They are packed, since there may be millions."""

    filed: Filed
    fate: Fate
    key: SeriesKey
    meter: str
    version: int
    """In seconds, and 0 if the message has no date. The later one counts."""
    periods: list[TimeSpan] = field(default_factory=list)
    """Those that the message says it fills."""
    unreadable: int = 0
    """How many values lack a time or a number."""
    _numbers: "array[int]" = field(default_factory=lambda: array("q"))
    """For each value: its start, its end and its piece."""
    _texts: list[str] = field(default_factory=list)
    """Portions of lines, each with a value's amount, status and unit."""

    def __len__(self) -> int:
        return len(self._numbers) // 3

    @cached_property
    def span(self) -> TimeSpan:
        """Only to be asked for once it is read."""
        return TimeSpan(min(self._numbers[0::3]), max(self._numbers[1::3]))

    @property
    def source(self) -> FiledField:
        return FiledField(self.filed, self._numbers[2], _AMOUNT)

    def values(self) -> Iterator[MeterValue]:
        numbers, usual_unit = iter(self._numbers), obis.unit(self.key.obis)
        units = directory().suggestions("QTY", "6411")
        lines = (line for portion in self._texts for line in portion.split("\n"))
        for start, end, piece, line in zip(numbers, numbers, numbers, lines, strict=True):
            amount, status, code = line.split("\t")
            unit = units.get(code, code) if code else usual_unit
            yield MeterValue(start, end, Decimal(amount), status, unit, piece, self)

    def repeats(self, other: "Delivery") -> bool:
        """Such as a copy of the file, or the same values to another recipient."""
        is_for_another = self.filed.record.recipient != other.filed.record.recipient
        return (
            (is_for_another or self.version == other.version)
            and (self.meter, self._texts) == (other.meter, other._texts)
            and self._numbers[0::3] == other._numbers[0::3]
            and self._numbers[1::3] == other._numbers[1::3]
        )

    def read(self, position: Series) -> Iterator[None]:
        message, lines = position.message, []
        first, last = position.period
        is_in_days = _ends_with_a_day(position)
        if first and last and first < last and not is_in_days:
            self.periods.append(TimeSpan(first, last))
        for count, (indices, start, end) in enumerate(position.values(), 1):
            quantity = message.segment(indices.start)
            amount = number(quantity.value(*_AMOUNT))
            if is_in_days and start and end:
                start, end = days.counted_in(start, end, is_gas=self.key.is_gas)
            if amount is None or start is None or (end is not None and end < start):
                self.unreadable += 1
            else:
                self._numbers.extend((start, end or start, message.start + indices.start))
                status, unit = (printable(quantity.value(1, at), 8) for at in (1, 3))
                lines.append(f"{amount}\t{status}\t{unit}")
            if count % _PAUSE_EVERY == 0:
                self._keep(lines)
                yield None
        self._keep(lines)

    def _keep(self, lines: list[str]) -> None:
        if lines:
            self._texts.append("\n".join(lines))
            lines.clear()


def read(
    archive: Archive, fates: Fates, found: Iterable[Filed], locations: set[str] | None
) -> Generator[object, None, list[Delivery]]:
    """Of these locations, or of all. What cannot be read goes into the archive's problems."""
    deliveries: list[Delivery] = []
    count = 0
    for filed in file_by_file(found):
        if (opened := (yield from archive.opening(filed))) is None:
            continue
        yield from opened.message.placing()
        of_message = yield from _of_message(filed, fates.of(filed), opened.message, locations)
        deliveries += of_message
        count += sum(map(len, of_message))
        if count > MOST_VALUES:
            text = _("There are more than {count} meter values. Choose fewer files or locations.")
            raise EdiEditorError(text.format(count=counted(MOST_VALUES)))
    return deliveries


def _of_message(
    filed: Filed, fate: Fate, message: Message, locations: set[str] | None
) -> Generator[None, None, list[Delivery]]:
    found: dict[tuple[SeriesKey, str], Delivery] = {}
    kind, version = _KINDS.get(message.value("BGM", None, 1), ""), _version(message) or filed.sent
    for position in meter_values.series(message):
        yield None
        location = position.location.strip().upper()
        if locations is None or location in locations:
            key = SeriesKey(location, position.product, kind, _detail(position, filed))
            meter = position.meter or _configuration(position)
            if (key, meter) not in found:
                stated = position.times.get(_VERSION)
                found[key, meter] = Delivery(filed, fate, key, meter, stated or version)
            yield from found[key, meter].read(position)
    return list(found.values())


def _version(message: Message) -> int | None:
    """The Versionsangabe, and where there is none the message's date (MSCONS AHB 3.1f, 5).

    A list has its Versionsangabe in the head, and a single series beside its location.
    """
    body = next(message.indices_of("LOC", "LIN"), 0)
    stamps = (message.segment(index) for index in message.indices_of("DTM", stop=body))
    times = {segment.value(1): days.seconds_in(segment) for segment in stamps}
    return times.get(_VERSION) or times.get(_MESSAGE_DATE)


def _ends_with_a_day(position: Series) -> bool:
    """Earlier versions give the period of a quantity in days, without times."""
    first_value = next(position.values())[0]
    segments = map(position.message.segment, first_value)
    return any(s.value(1) == meter_values.END and days.is_day_only(s) for s in segments)


def _configuration(position: Series) -> str:
    """It stands for location and meter in a smart meter's readings (MSCONS AHB 3.1f, 6.3.1)."""
    head = map(position.message.segment, position.head)
    return next((s.value(1, 2) for s in head if (s.tag, s.value(1)) == _CONFIGURATION), "")


def _detail(position: Series, filed: Filed) -> str:
    """The rest of the Versions-Tupel, if the values are not metered at a location (AHB, 5.1)."""
    message = position.message
    if not position.location:
        return _configuration(position)
    if message.segment(position.head.start).value(1) == _METERED_LOCATION:
        return ""
    around = range(max(position.head.start - 2, 0), position.head.stop)
    segments = [message.segment(index) for index in around]
    places = [s.value(element) for s in segments if s.tag == "LOC" for element in (2, 3)]
    types = [s.value(3) for s in segments if s.tag == "CCI"]
    named = (name for name in (filed.record.sender, *places, *types) if name != position.location)
    return " ".join(filter(None, named))
