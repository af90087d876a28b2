"""Cuts a transaction into its segment groups, and says what each is about."""

from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from edieditor.guides.families import Selector
from edieditor.meaning.transactions import Found


class Quality(Enum):
    VALID = auto()
    EXPECTED = auto()
    IN_SYSTEM = auto()
    INFORMATIVE = auto()


class Kind(Enum):
    """Of an object."""

    GRID_LOCATION = auto()
    MARKET_LOCATION = auto()
    TRANCHE = auto()
    METERING_LOCATION = auto()
    TECHNICAL_RESOURCE = auto()
    CONTROLLABLE_RESOURCE = auto()
    BALANCING_POINT = auto()
    METER = auto()
    GATEWAY = auto()
    DATA_LOGGER = auto()
    VOLUME_CONVERTER = auto()
    TRANSFORMER = auto()
    MODEM = auto()
    CONTROL_DEVICE = auto()
    CONTROL_BOX = auto()
    DEVICE = auto()
    """One that the message refers to by its number, and does not describe."""
    REGISTER = auto()


class Use(Enum):
    """What a group gives of its object."""

    ITSELF = auto()
    MORE = auto()
    """Further data, which read like the object's own."""
    ITEM = auto()
    """One of several like things, such as an OBIS code, a product or an article."""
    STRUCTURE = auto()
    PLACE = auto()
    """The place of a location in the structure of a Lokationsbündel."""
    PACKAGE = auto()
    """Of a Produktpaket."""


class Topic(NamedTuple):
    code: str
    """The qualifier for valid data. It stands for those of the other qualities."""
    use: Use
    kind: Kind | None


def _topics(*rows: tuple[Use, Kind | None, str]) -> dict[str, tuple[Topic, Quality]]:
    """Commas part the topics. Each has its qualifiers in the order of `Quality`, or `-`."""
    return {
        code: (Topic(codes.split()[0], use, kind), quality)
        for use, kind, topics in rows
        for codes in topics.split(",")
        for code, quality in zip(codes.split(), Quality, strict=False)
        if code != "-"
    }


_TOPICS = {
    "SEQ": _topics(
        (Use.STRUCTURE, None, "Z78 ZC7 ZC8 ZD5"),
        (Use.PLACE, None, "Z58 ZC9 ZD0 ZD6"),
        (Use.PACKAGE, None, "Z79, ZH0"),
        (Use.ITSELF, Kind.GRID_LOCATION, "Z51 ZA9 ZB0 ZD7"),
        (Use.ITEM, Kind.GRID_LOCATION, "Z71 ZH1 ZH2 ZD8, Z57 ZA7 ZA8 ZD9, Z60 ZG8 ZG9 ZE0"),
        (Use.ITSELF, Kind.MARKET_LOCATION, "Z01 Z80 Z81 Z98"),
        (Use.MORE, Kind.MARKET_LOCATION, "Z21 Z85 Z86 ZG1, Z35, Z12, Z75 Z92 Z93"),
        (Use.ITEM, Kind.MARKET_LOCATION, "Z45 Z82 Z83 ZE1, Z84 Z96 Z97, Z76 ZC5 ZC6, Z07"),
        (Use.ITEM, Kind.MARKET_LOCATION, "Z27 - - ZE2, Z02 ZA1 ZA2 ZE3, Z59 ZB5 ZB6 ZE4"),
        (Use.ITEM, Kind.MARKET_LOCATION, "Z44 ZD1 ZD2 ZE5, Z40 ZD3 ZD4 ZE6, ZH6 ZH7 ZH8 ZH9"),
        (Use.ITEM, Kind.MARKET_LOCATION, "Z08 Z87 Z88 ZG2, Z38 Z89 Z90 ZG3"),
        (Use.ITSELF, Kind.TRANCHE, "Z15 Z94 Z95 ZE7"),
        (Use.ITEM, Kind.TRANCHE, "Z16 - - ZE8, Z17 Z99 ZA0 ZE9"),
        (Use.ITSELF, Kind.TECHNICAL_RESOURCE, "Z52 ZG4 ZG5 ZF0"),
        (Use.ITSELF, Kind.CONTROLLABLE_RESOURCE, "Z62 ZB1 ZB2 ZF1"),
        (Use.ITEM, Kind.CONTROLLABLE_RESOURCE, "Z61 ZB3 ZB4 ZF2"),
        (Use.ITSELF, Kind.METERING_LOCATION, "Z18 ZG6 ZG7 ZF3"),
        (Use.ITEM, Kind.METERING_LOCATION, "Z19 - - ZF4"),
        (Use.ITSELF, Kind.METER, "Z03 ZA3 ZA4 ZF5"),
        (Use.ITSELF, Kind.REGISTER, "Z20 ZA5 ZA6 ZF6"),
        (Use.ITSELF, Kind.TRANSFORMER, "Z04 ZB9 ZC0 ZF7"),
        (Use.ITSELF, Kind.MODEM, "Z05 ZB7 ZB8 ZF8"),
        (Use.ITSELF, Kind.CONTROL_DEVICE, "Z06 ZC1 ZC2 ZF9"),
        (Use.ITSELF, Kind.GATEWAY, "Z13 ZC3 ZC4 ZG0"),
        (Use.ITSELF, Kind.CONTROL_BOX, "Z14 ZH3 ZH4"),
        (Use.ITSELF, Kind.VOLUME_CONVERTER, "Z09"),
        (Use.ITSELF, Kind.DATA_LOGGER, "Z50"),
    ),
    "NAD": _topics(
        (Use.MORE, Kind.MARKET_LOCATION, "Z09 Z47 Z48 Z65, Z04 Z49 Z50 Z66, DP Z59 Z60 Z63"),
        (Use.MORE, Kind.MARKET_LOCATION, "Z25 Z51 Z52 Z67, Z26 Z53 Z54 Z68"),
        (Use.MORE, Kind.MARKET_LOCATION, "EO Z55 Z56 Z69, DDO Z57 Z58 Z70"),
        (Use.MORE, Kind.METERING_LOCATION, "Z07 Z39 Z40, Z08 Z41 Z42, Z05 Z45 Z46"),
        (Use.MORE, Kind.METERING_LOCATION, "Z03 Z43 Z44 Z64"),
    ),
    "RFF": _topics(
        (Use.MORE, Kind.MARKET_LOCATION, "Z50 Z51 Z52, Z18"),
        (Use.MORE, Kind.METERING_LOCATION, "Z19"),
    ),
}

OPENERS = {
    "LOC": (),
    "RFF": ("DTM",),
    "CCI": ("CAV",),
    "SEQ": ("RFF", "PIA", "DTM", "QTY", "STS", "CCI", "CAV"),
    "NAD": ("RFF", "DTM", "FII", "CTA", "COM"),
}
"""The tags that open a group of a transaction, with those that may follow in it."""

_PERIOD_REFERENCE = Selector.parse("RFF+Z46")
_DATES_OF_LOCATION = "Z50"
_LONGEST_PERIOD_ID = 6


class PlacedGroup(NamedTuple):
    """Segments that stand together. The first one opens the group."""

    segments: list[Found]

    @property
    def opener(self) -> Found:
        return self.segments[0]

    @property
    def span(self) -> range:
        return range(self.opener.at, self.segments[-1].at + 1)

    def find(self, selector: Selector) -> list[Found]:
        return [
            found
            for found in self.segments
            if found.segment.tag == selector.tag and selector.fits(found.segment)
        ]

    def value(self, selector: Selector) -> str:
        return next((found.segment.value(*selector.place) for found in self.find(selector)), "")

    def references(self, *qualifiers: str) -> list[Found]:
        return [found for found in self.find(Selector("RFF", qualifiers)) if target(found)]


def target(reference: Found) -> str:
    return reference.segment.value(1, 2)


def cut(segments: Iterable[Found], openers: Mapping[str, tuple[str, ...]]) -> Iterator[PlacedGroup]:
    """A segment that belongs to no group is one by itself."""
    members: list[Found] = []
    for found in segments:
        if members and found.segment.tag not in openers.get(members[0].segment.tag, ()):
            yield PlacedGroup(members)
            members = []
        members.append(found)
    if members:
        yield PlacedGroup(members)


class DataGroup(NamedTuple):
    """A group whose meaning is known."""

    group: PlacedGroup
    topic: Topic
    quality: Quality
    period: str
    """The Zeitraum-ID, if it names one."""
    period_reference: Found | None


def understood(group: PlacedGroup) -> DataGroup | None:
    opener = group.opener.segment
    known = _TOPICS.get(opener.tag, {}).get(opener.value(1))
    if known is None:
        return None
    topic, quality = known
    period, reference = "", None
    if opener.tag == "SEQ" and topic.use is not Use.PACKAGE:
        period = opener.value(2)
    elif opener.tag == "NAD":
        reference = next(iter(group.find(_PERIOD_REFERENCE)), None)
        period = target(reference) if reference else ""
    # This reference holds a Zeitraum-ID or the ID of the Marktlokation (remark on SG6 RFF+Z50).
    elif topic.code == _DATES_OF_LOCATION and len(target(group.opener)) <= _LONGEST_PERIOD_ID:
        period, reference = target(group.opener), group.opener
    return DataGroup(group, topic, quality, period, reference)
