"""Locations, devices and registers inside each other, as the references of their groups join them.

An object stands inside another only if the message leaves no doubt. Otherwise it stands alone, and
its references remain among its data.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from edieditor.guides.families import Selector
from edieditor.meaning.master_data.groups import DataGroup, Kind, PlacedGroup, Use, target
from edieditor.meaning.transactions import Found

REFERENCES = {
    Kind.GRID_LOCATION: "Z32",
    Kind.MARKET_LOCATION: "Z18",
    Kind.TRANCHE: "Z20",
    Kind.METERING_LOCATION: "Z19",
    Kind.TECHNICAL_RESOURCE: "Z37",
    Kind.CONTROLLABLE_RESOURCE: "Z38",
    Kind.BALANCING_POINT: "AVE",
}
"""The kinds of locations, with the qualifier of the RFF by which a group names its own."""

OBJECT_CODE = Selector.parse("RFF+Z33")
_ITS_MARKET_LOCATION = "Z16"
_IN_MARKET_LOCATION = (Kind.TRANCHE, Kind.METERING_LOCATION, Kind.TECHNICAL_RESOURCE)
_DEVICE_NUMBER, _OBIS_CODE = Selector("CAV", ("Z30",)), Selector("PIA", ("5",))

_MEASURING: dict[str, tuple[Kind, ...]] = {"MG": (Kind.METER, Kind.DATA_LOGGER)}
_HOLDERS: dict[Kind, dict[str, tuple[Kind, ...]]] = {
    Kind.VOLUME_CONVERTER: _MEASURING,
    Kind.TRANSFORMER: _MEASURING,
    Kind.CONTROL_DEVICE: _MEASURING,
    Kind.MODEM: {"MG": (Kind.METER, Kind.DATA_LOGGER, Kind.GATEWAY, Kind.VOLUME_CONVERTER)},
    Kind.CONTROL_BOX: {"Z14": (Kind.GATEWAY,)},
    Kind.REGISTER: _MEASURING | {"Z14": (Kind.GATEWAY,), "Z11": (Kind.VOLUME_CONVERTER,)},
}
"""The devices that a device can be inside of, by the qualifier that refers to them.

No kind can come back to itself through this table, so references cannot make a circle.
"""


class NamedLocation(NamedTuple):
    """As a LOC names it."""

    kind: Kind | None
    """None for a Meldepunkt whose kind neither a reference nor the shape of its ID tells."""
    found: Found

    @property
    def id(self) -> str:
        return self.found.segment.value(2)

    @property
    def period(self) -> str:
        return self.found.segment.value(2, 4)


@dataclass(eq=False, repr=False)
class DataObject:
    kind: Kind
    id: str
    """A location's ID, a device's number or a register's OBIS code. It may be empty."""
    named_at: Found
    place: tuple[int, int]
    """Of the ID in `named_at`."""
    groups: list[DataGroup] = field(default_factory=list)
    parent: "DataObject | None" = None
    inside: list["DataObject"] = field(default_factory=list)
    joins: list[Found] = field(default_factory=list)
    """The references that say no more than that data are about this object, or where it stands."""

    def walk(self) -> Iterator["DataObject"]:
        yield self
        for inner in self.inside:
            yield from inner.walk()

    def around(self, kind: Kind) -> "DataObject | None":
        if self.parent is None or self.parent.kind is kind:
            return self.parent
        return self.parent.around(kind)

    def references(self, *qualifiers: str) -> list[Found]:
        """Those of the groups that describe the object itself."""
        describing = (data for data in self.groups if data.topic.use in (Use.ITSELF, Use.PLACE))
        return [found for data in describing for found in data.group.references(*qualifiers)]


def _only_target(references: Iterable[Found]) -> str:
    targets = {target(found) for found in references}
    return targets.pop() if len(targets) == 1 else ""


def placed_location(group: PlacedGroup) -> tuple[Kind, Found] | None:
    """The location to which a group gives its place in a Lokationsbündel."""
    named = [(kind, found) for kind, code in REFERENCES.items() for found in group.references(code)]
    return named[0] if len(named) == 1 else None


class Assembly:
    """Joins the groups of one period and one quality."""

    def __init__(self, locations: Sequence[NamedLocation], *, has_bundle: bool) -> None:
        self.loose: list[DataGroup] = []
        """The groups that belong to no one object."""
        self._has_bundle = has_bundle
        self._objects: list[DataObject] = []
        self._named: dict[Kind | None, dict[str, Found]] = defaultdict(dict)
        self._locations: dict[tuple[Kind, str], DataObject] = {}
        self._devices: dict[str, list[DataObject]] = defaultdict(list)
        for location in locations:
            self._named[location.kind].setdefault(location.id, location.found)

    def _new(self, kind: Kind, found: Found, place: tuple[int, int] | None) -> DataObject:
        identifier = found.segment.value(*place) if place else ""
        made = DataObject(kind, identifier, found, place or (1, 1))
        self._objects.append(made)
        return made

    def location(self, kind: Kind, identifier: str, named_at: Found) -> DataObject:
        """`named_at` counts if no LOC has this ID."""
        if (kind, identifier) not in self._locations:
            found = self._named[kind].get(identifier, named_at)
            place = (2, 1) if found.segment.tag == "LOC" else (1, 2)
            self._locations[kind, identifier] = self._new(kind, found, place)
        return self._locations[kind, identifier]

    def _meant(self, kind: Kind, references: list[Found]) -> DataObject | None:
        """The location that they all name. Without any, the only one that the transaction has."""
        if references:
            identifier = _only_target(references)
            return self.location(kind, identifier, references[0]) if identifier else None
        named = self._named[kind]
        is_only_one = len(named) == 1 and not self._named[None]
        return self.location(kind, *next(iter(named.items()))) if is_only_one else None

    def add(self, data: DataGroup) -> None:
        group, kind = data.group, data.topic.kind
        owner, references = None, list[Found]()
        if data.topic.use is Use.PLACE and (placed := placed_location(group)):
            references = [placed[1]]
            owner = self._meant(placed[0], references)
        elif kind in REFERENCES:
            references = group.references(REFERENCES[kind])
            if group.opener.segment.tag == "RFF":
                references = [] if data.period_reference else group.references()
            owner = self._meant(kind, references)
            if owner is None and data.topic.use is Use.ITSELF:
                owner, references = self._new(kind, group.opener, None), []
        elif kind:
            owner = self._device(kind, group)
        if owner:
            owner.groups.append(data)
            owner.joins += references
        else:
            self.loose.append(data)

    def _device(self, kind: Kind, group: PlacedGroup) -> DataObject:
        naming, place = (_OBIS_CODE, (2, 1)) if kind is Kind.REGISTER else (_DEVICE_NUMBER, (1, 4))
        numbers = [found for found in group.find(naming) if found.segment.value(*place)]
        if not numbers:
            return self._new(kind, group.opener, None)
        made = self._new(kind, numbers[0], place)
        if kind is not Kind.REGISTER:
            self._devices[made.id].append(made)
        return made

    def nested(self) -> list[DataObject]:
        """The outermost objects. Call it once, after the last `add`."""
        devices = [made for made in self._objects if made.kind not in REFERENCES]
        # Holders come first, since their Messlokation can tell two with the same number apart.
        for device in sorted(devices, key=lambda made: made.kind.value):
            self._place_device(device)
        for location in list(self._locations.values()):
            if location.kind in _IN_MARKET_LOCATION:
                self._place_in_market_location(location)
        for made in self._objects:
            if not made.id and made.kind in _IN_MARKET_LOCATION:
                self._place_in_market_location(made)
        self._place_behind_grid_locations()
        in_order = sorted(self._objects, key=lambda made: (made.kind.value, made.named_at.at))
        for made in in_order:
            if made.parent:
                made.parent.inside.append(made)
        return [made for made in in_order if made.parent is None]

    def _place_in_market_location(self, location: DataObject) -> None:
        # The AHBs ask for those Messlokationen, Tranchen and resources that belong to the
        # transaction's Marktlokation (hints on SG5), except where they ask for a whole bundle.
        references = location.references(_ITS_MARKET_LOCATION)
        if references or not self._has_bundle:
            location.parent = self._meant(Kind.MARKET_LOCATION, references)
            location.joins += references if location.parent else []

    def _place_device(self, device: DataObject) -> None:
        at_location = device.references(REFERENCES[Kind.METERING_LOCATION])
        holders = _HOLDERS.get(device.kind, {})
        references = device.references(*holders) if holders else []
        if _only_target(references):
            kinds = holders[references[0].segment.value(1)]
            device.parent = self._holder(references[0], kinds, at_location)
            device.joins += references if device.parent else []
        device.parent = device.parent or self._meant(Kind.METERING_LOCATION, at_location)
        if around := device.around(Kind.METERING_LOCATION):
            device.joins += [found for found in at_location if target(found) == around.id]

    def _holder(
        self, reference: Found, kinds: tuple[Kind, ...], at_location: list[Found]
    ) -> DataObject | None:
        """None if several devices fit. If none does, one is made that has only its number."""
        numbered = self._devices[target(reference)]
        fitting = [made for made in numbered if made.kind in (*kinds, Kind.DEVICE)]
        if location := _only_target(at_location):
            fitting = [made for made in fitting if _location_id(made) in ("", location)]
        if fitting:
            return fitting[0] if len(fitting) == 1 else None
        made = self._new(kinds[0] if len(kinds) == 1 else Kind.DEVICE, reference, (1, 2))
        made.parent = self._meant(Kind.METERING_LOCATION, at_location) if at_location else None
        numbered.append(made)
        return made

    def _place_behind_grid_locations(self) -> None:
        """A bundle lies behind its Netzlokation (remark on SG8 SEQ+Z78)."""
        bundles = {location: bundle_numbers(location) for location in self._locations.values()}
        grid_locations: dict[str, set[DataObject]] = defaultdict(set)
        for location, numbers in bundles.items():
            for number in numbers if location.kind is Kind.GRID_LOCATION else ():
                grid_locations[number].add(location)
        for location, numbers in bundles.items():
            in_front = {grid for number in numbers for grid in grid_locations[number]}
            if len(in_front) == 1 and location.kind is not Kind.GRID_LOCATION:
                location.parent = location.parent or in_front.pop()


def _location_id(device: DataObject) -> str:
    location = device.around(Kind.METERING_LOCATION)
    return location.id if location else ""


def bundle_numbers(location: DataObject) -> set[str]:
    """Of the bundles in which it has a place. A transaction's only bundle needs no number."""
    return {found.segment.value(1, 3) for found in location.references(*OBJECT_CODE.qualifiers)}
