"""A transaction's master data, as one set of objects for each period and each quality."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field

from edieditor.meaning.master_data import groups, periods
from edieditor.meaning.master_data.groups import DataGroup, Kind, PlacedGroup, Quality, Use
from edieditor.meaning.master_data.objects import REFERENCES, Assembly, DataObject, NamedLocation
from edieditor.meaning.master_data.periods import Period
from edieditor.meaning.transactions import Found, Transaction
from edieditor.values import identifiers

_LOCATION_KINDS = {
    "Z18": Kind.GRID_LOCATION,
    "Z16": Kind.MARKET_LOCATION,
    "Z22": Kind.MARKET_LOCATION,
    "Z21": Kind.TRANCHE,
    "Z17": Kind.METERING_LOCATION,
    "Z20": Kind.TECHNICAL_RESOURCE,
    "Z19": Kind.CONTROLLABLE_RESOURCE,
    "Z15": Kind.BALANCING_POINT,
}
_ANY_LOCATION = "172"
_SUM_SERIES = ("Z22", "Z23", "Z24", "Z25")


@dataclass(eq=False, repr=False)
class DataSet:
    quality: Quality
    period_id: str
    period: Period | None
    """None if the data name no period, or one that the transaction does not have exactly once."""
    groups: list[DataGroup] = field(default_factory=list)
    objects: list[DataObject] = field(default_factory=list)
    """The outermost ones."""
    loose: list[DataGroup] = field(default_factory=list)
    """The groups that belong to no one object."""

    def walk(self) -> Iterator[DataObject]:
        return (inner for outer in self.objects for inner in outer.walk())


def data_sets(transaction: Transaction) -> Generator[None, None, list[DataSet]]:
    """Yields now and then. The periods come first, in the message's order."""
    message, cut = transaction.message, []
    segments = (Found(index, message.segment(index)) for index in transaction.span)
    for group in groups.cut(segments, groups.OPENERS):
        cut.append(group)
        yield None
    known = list(filter(None, map(groups.understood, cut)))
    locations = list(_locations(cut))
    sets = _sorted_into_sets(known, list(filter(None, map(periods.period_of, cut))), locations)
    has_bundle = any(data.topic.use in (Use.STRUCTURE, Use.PLACE) for data in known)
    for data_set in sets:
        present = [
            location
            for location in locations
            if not data_set.period_id or location.period in ("", data_set.period_id)
        ]
        assembly = Assembly(present, has_bundle=has_bundle)
        for data in data_set.groups:
            assembly.add(data)
            yield None
        for location in present:
            if location.kind and _is_listed(location, data_set):
                assembly.location(location.kind, location.id, location.found)
        data_set.objects, data_set.loose = assembly.nested(), assembly.loose
        yield None
    return sets


def _is_listed(location: NamedLocation, data_set: DataSet) -> bool:
    """Whether the set has this location even if none of its groups is about it."""
    if data_set.quality in (Quality.EXPECTED, Quality.IN_SYSTEM):
        return False  # A LOC does not say for which of the two it holds.
    return bool(location.period) and location.period == data_set.period_id


def _sorted_into_sets(
    known: list[DataGroup], declared: list[Period], locations: list[NamedLocation]
) -> list[DataSet]:
    sets = [DataSet(period.quality, period.id, period) for period in declared]
    unique = periods.by_id(declared)
    by_key = {(s.quality, s.period_id): s for s in sets if (s.quality, s.period_id) in unique}
    for data in known:
        key = (data.quality, data.period)
        if key not in by_key:
            is_informative = data.quality is Quality.INFORMATIVE
            period = unique.get((Quality.VALID, data.period)) if is_informative else None
            by_key[key] = DataSet(*key, period)
            sets.append(by_key[key])
        by_key[key].groups.append(data)
    return sets


def _locations(cut: list[PlacedGroup]) -> Iterator[NamedLocation]:
    kinds = {qualifier: kind for kind, qualifier in REFERENCES.items()}
    referred_as: dict[str, set[Kind]] = defaultdict(set)
    for reference in (found for group in cut for found in group.references(*kinds)):
        referred_as[groups.target(reference)].add(kinds[reference.segment.value(1)])
    openers = [group.opener for group in cut]
    has_sums = any(o.segment.tag == "SEQ" and o.segment.value(1) in _SUM_SERIES for o in openers)
    for found in openers:
        qualifier, identifier = found.segment.value(1), found.segment.value(2)
        if found.segment.tag != "LOC" or not identifier:
            continue
        if qualifier in _LOCATION_KINDS:
            yield NamedLocation(_LOCATION_KINDS[qualifier], found)
        elif qualifier != _ANY_LOCATION:
            continue
        elif len(referred_as[identifier]) == 1:
            yield NamedLocation(next(iter(referred_as[identifier])), found)
        elif identifiers.MARKET_LOCATION.shape.fullmatch(identifier):
            yield NamedLocation(Kind.MARKET_LOCATION, found)
        elif identifiers.METERING_POINT.shape.fullmatch(identifier) and not has_sums:
            yield NamedLocation(Kind.METERING_LOCATION, found)
        else:
            yield NamedLocation(None, found)
