"""The objects of one period as sections, each with its data and the objects inside it."""

import re
from collections import defaultdict
from collections.abc import Generator, Iterable
from dataclasses import dataclass, field

from edieditor.guides.families import LOCATION, Selector
from edieditor.i18n import N_, _, printable
from edieditor.meaning.facts import Fact, joined, table
from edieditor.meaning.master_data.groups import DataGroup, Kind, Use
from edieditor.meaning.master_data.objects import REFERENCES, DataObject
from edieditor.meaning.master_data.reading import DataSet
from edieditor.meaning.views.utilmd.leaves import QUALIFIER, REFERENCE, Leaves, shortened

KIND_NAMES = {
    Kind.GRID_LOCATION: N_("Grid location"),
    Kind.MARKET_LOCATION: N_("Market location"),
    Kind.TRANCHE: N_("Tranche"),
    Kind.METERING_LOCATION: N_("Metering point"),
    Kind.TECHNICAL_RESOURCE: N_("Technical resource"),
    Kind.CONTROLLABLE_RESOURCE: N_("Controllable resource"),
    Kind.BALANCING_POINT: N_("MaBiS metering point"),
    Kind.METER: N_("Meter"),
    Kind.GATEWAY: N_("Smart meter gateway"),
    Kind.DATA_LOGGER: N_("Data logger"),
    Kind.VOLUME_CONVERTER: N_("Volume converter"),
    Kind.TRANSFORMER: N_("Instrument transformer"),
    Kind.MODEM: N_("Communication device"),
    Kind.CONTROL_DEVICE: N_("Control device"),
    Kind.CONTROL_BOX: N_("Control box"),
    Kind.DEVICE: N_("Device"),
    Kind.REGISTER: N_("Meter register"),
}

_ITEM_NAMES = {
    **dict.fromkeys(("Z02", "Z17", "Z57"), N_("OBIS code")),
    **dict.fromkeys(("Z40", "Z59", "Z60", "Z61"), N_("Product")),
    "Z45": N_("Article for grid use"),
    "Z76": N_("Article for metering"),
}
"""Other items have the guide's name for their group."""

_LONG_CODE = re.compile(r"^999[0-9]{10} (?=[^·])")
_PRODUCT, _PRODUCT_CODE = Selector("PIA"), (2, 1)
_PACKAGE_ID, _PERIOD_OF_LOCATION = (2, 1), (2, 4)
_DORMANT = "Z22"
_ADDRESSES = ("DP", "Z03")
_FEWEST_ROWS = 3


@dataclass(eq=False, repr=False)
class ObjectSection:
    heading: Fact
    leaves: list[Fact] = field(default_factory=list)
    inside: list["ObjectSection"] = field(default_factory=list)
    is_item: bool = False

    def as_fact(self) -> Fact:
        return self.heading.holding(self.facts())

    def facts(self) -> list[Fact]:
        """Many items of one kind, such as articles, make a table."""
        items: dict[str, list[ObjectSection]] = defaultdict(list)
        for section in self.inside:
            if section.is_item:
                items[section.heading.label].append(section)
        facts = [*self.leaves, *(s.as_fact() for s in self.inside if not s.is_item)]
        for label, same in items.items():
            is_table = len(same) >= _FEWEST_ROWS and all(s.heading.text for s in same)
            facts += [_table(label, same)] if is_table else [s.as_fact() for s in same]
        return facts


def _table(label: str, items: list[ObjectSection]) -> Fact:
    rows = [Fact("").holding([item.heading.named(_("Name")), *item.leaves]) for item in items]
    return table(label, dict.fromkeys(cell.label for row in rows for cell in row.facts), rows)


class Sections:
    def __init__(self, leaves: Leaves, data_set: DataSet, *, has_diagram: bool) -> None:
        """With a diagram, the sections say nothing of the Lokationsbündel."""
        self._leaves, self._data_set = leaves, data_set
        self._left_out = (Use.STRUCTURE, Use.PLACE) if has_diagram else ()

    def all(self) -> Generator[None, None, ObjectSection]:
        """Its heading is empty. Yields now and then."""
        whole = ObjectSection(Fact(""))
        for outer in self._data_set.objects:
            whole.inside += filter(None, [(yield from self._of_object(outer))])
        packages: dict[str, list[DataGroup]] = defaultdict(list)
        for data in self._data_set.loose:
            if data.topic.use is Use.PACKAGE:
                packages[data.group.opener.segment.value(*_PACKAGE_ID)].append(data)
            elif data.group.opener.segment.tag == "NAD":
                [party] = self._leaves.of_group(data)
                whole.leaves.append(party.showing(self._leaves.frame(data)))
            elif data.topic.use not in self._left_out:
                whole.inside.append(self._item(data, self._leaves.name(data), set()))
            yield None
        whole.inside += map(self._package, packages.values())
        return whole

    def _of_object(self, thing: DataObject) -> Generator[None, None, ObjectSection | None]:
        """None for a location of which the diagram says everything."""
        section = ObjectSection(self.heading(thing))
        omitted = {found.at for found in thing.joins}
        if thing.id and self._is_only_value(thing):
            omitted.add(thing.named_at.at)
        shown = [data for data in thing.groups if data.topic.use not in self._left_out]
        frames = [spot for data in shown for spot in self._leaves.frame(data)]
        frames += [s for f in thing.joins for s in self._leaves.spots(f, QUALIFIER, REFERENCE)]
        section.heading = section.heading.showing(frames)
        for data in sorted(shown, key=lambda data: data.topic.code not in _ADDRESSES):
            if data.topic.use is Use.ITEM:
                name = _ITEM_NAMES.get(data.topic.code)
                label = _(name) if name else shortened(self._leaves.name(data))
                section.inside.append(self._item(data, label, omitted))
            else:
                section.leaves += _shortened(self._leaves.of_group(data, omitted))
            yield None
        for inner in thing.inside:
            section.inside += filter(None, [(yield from self._of_object(inner))])
        is_only_drawn = thing.groups and not shown and not section.inside
        return None if is_only_drawn else section

    def _is_only_value(self, thing: DataObject) -> bool:
        """Whether the segment with its ID says no more. An unusual one stays among the data."""
        fact = self._leaves.part(thing.named_at).segment_fact
        return not fact.facts and {place for _piece, place in fact.spots} <= {thing.place}

    def heading(self, thing: DataObject) -> Fact:
        found, label = thing.named_at, _(KIND_NAMES[thing.kind])
        part = self._leaves.part(found)
        if found.segment.tag == "LOC" and found.segment.value(1) == _DORMANT:
            label = _("Dormant market location")
        heading = part.field(thing.place, label) if thing.id else None
        if heading is None:
            return Fact(label, piece=part.piece)
        places = [QUALIFIER]
        period = found.segment.value(*_PERIOD_OF_LOCATION)
        if found.segment.tag == "LOC" and period == self._data_set.period_id:
            places.append(_PERIOD_OF_LOCATION)
        role = LOCATION if thing.kind in REFERENCES else ""
        return heading._replace(role=role, covers=self._leaves.spots(found, *places))

    def _item(self, data: DataGroup, label: str, omitted: set[int]) -> ObjectSection:
        """It is named by its product, if it has one."""
        heading = Fact(label, piece=self._leaves.part(data.group.opener).piece)
        leaves = self._leaves.of_group(data, omitted)
        for found in data.group.find(_PRODUCT)[:1]:
            piece = self._leaves.part(found).piece
            for product in [f for f in leaves if (f.piece, f.place) == (piece, _PRODUCT_CODE)]:
                leaves.remove(product)
                leaves[:0] = product.facts
                heading = product._replace(label=label, facts=())
        heading = heading.showing(self._leaves.frame(data))
        return ObjectSection(heading, _shortened(leaves), is_item=True)

    def _package(self, members: list[DataGroup]) -> ObjectSection:
        """Each product is a line, with its property as the text."""
        opener, label = self._leaves.part(members[0].group.opener), _("Product package")
        section = ObjectSection(opener.field(_PACKAGE_ID, label) or Fact(label, piece=opener.piece))
        frames = [self._leaves.spots(d.group.opener, QUALIFIER, _PACKAGE_ID) for d in members]
        section.heading = section.heading._replace(covers=tuple(s for f in frames for s in f))
        for data in members:
            facts = self._leaves.of_group(data)
            product, *properties = facts or [Fact("")]
            if properties and product.place == _PRODUCT_CODE and data.group.find(_PRODUCT):
                said = joined([_without_code(fact) for fact in properties]).covering(product)
                name = printable(_without_code(product).text, 120)
                hint = " · ".join(fact.text for fact in facts)
                facts = [said._replace(label=name, hint=hint).holding(product.facts)]
            section.leaves += facts
        return section


def _without_code(fact: Fact) -> Fact:
    """A product's code of 13 digits says nothing beside its name."""
    return fact._replace(text=_LONG_CODE.sub("", fact.text))


def _shortened(facts: Iterable[Fact]) -> list[Fact]:
    made = []
    for fact in facts:
        # The name of a code may repeat the label, as in "Steuerkanal: Steuerkanal vorhanden".
        text = fact.text if fact.copied else fact.text.removeprefix(f"{fact.label} ")
        inside = tuple(_shortened(fact.facts))
        made.append(fact._replace(label=shortened(fact.label), text=text, facts=inside))
    return made
