"""A Lokationsbündel as a diagram: its locations, each with its place in the structure."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from edieditor.guides import location_bundles
from edieditor.guides.families import Selector
from edieditor.i18n import N_, _, printable
from edieditor.meaning.facts import Display, Fact
from edieditor.meaning.master_data.groups import DataGroup, Kind, Use, target
from edieditor.meaning.master_data.objects import OBJECT_CODE, DataObject, placed_location
from edieditor.meaning.master_data.reading import DataSet
from edieditor.meaning.transactions import Found
from edieditor.meaning.views.utilmd.leaves import QUALIFIER, REFERENCE, Leaves
from edieditor.meaning.views.utilmd.sections import Sections

_STRUCTURE = Selector.parse("RFF+Z31/Z39")
_BUNDLE_NUMBER = (1, 3)
_KINDS = {
    "NeLo": Kind.GRID_LOCATION,
    "MeLo": Kind.METERING_LOCATION,
    "MaLo": Kind.MARKET_LOCATION,
    "TR": Kind.TECHNICAL_RESOURCE,
}
_DIRECTIONS = {
    "consumption": N_("consumption"),
    "generation": N_("generation"),
    "both": N_("consumption and generation"),
}
_FUNCTIONS = {
    "grid": N_("at the grid"),
    "series": N_("downstream"),
    "difference": N_("for a difference"),
    "storage": N_("storage"),
}


class _Box(NamedTuple):
    level: int | None
    """1 is next to the grid. None if the object code does not tell."""
    kind: Kind
    fact: Fact


def diagrams(data_set: DataSet, leaves: Leaves, sections: Sections) -> Iterator[Fact | None]:
    """One for each number of a bundle. Yields None now and then."""
    headings: dict[str, list[Fact]] = defaultdict(list)
    for data in data_set.loose:
        for found in data.group.find(_STRUCTURE) if data.topic.use is Use.STRUCTURE else ():
            headings[found.segment.value(*_BUNDLE_NUMBER)].append(_heading(data, found, leaves))
    boxes: dict[str, list[_Box]] = defaultdict(list)
    for location in data_set.walk():
        for data in (data for data in location.groups if data.topic.use is Use.PLACE):
            for code in data.group.find(OBJECT_CODE) or (None,):
                number = code.segment.value(*_BUNDLE_NUMBER) if code else ""
                boxes[number].append(_box(location, data, code, leaves, sections))
            yield None
    for number in dict.fromkeys([*headings, *boxes]):
        label = " ".join(filter(None, (_("Location bundle"), printable(number))))
        structures = [heading.named(label) for heading in headings[number]]
        # Of two structures with one number, neither can claim the locations.
        heading = structures.pop() if len(structures) == 1 else Fact(label)
        yield from structures
        if boxes[number]:
            yield heading._replace(facts=tuple(_bands(boxes[number])), display=Display.DIAGRAM)
        elif heading.piece is not None:
            yield heading


def _bands(boxes: list[_Box]) -> Iterator[Fact]:
    """One for each level, with its locations in the order in which the energy passes them."""
    order = list(_KINDS.values())
    boxes = sorted(
        boxes, key=lambda box: order.index(box.kind) if box.kind in order else len(order)
    )
    for level in sorted({box.level for box in boxes}, key=lambda level: (level is None, level)):
        label = _("Level {number}").format(number=level) if level else _("Level not known")
        yield Fact(label, facts=tuple(box.fact for box in boxes if box.level == level))


def _heading(data: DataGroup, found: Found, leaves: Leaves) -> Fact:
    part = leaves.part(found)
    structure = part.field(REFERENCE) or part.field(QUALIFIER) or part.segment_fact
    spots = (*leaves.frame(data), *leaves.spots(found, QUALIFIER, _BUNDLE_NUMBER))
    return structure._replace(covers=spots)


def _box(
    location: DataObject, data: DataGroup, code: Found | None, leaves: Leaves, sections: Sections
) -> _Box:
    placed = placed_location(data.group)
    assert placed is not None
    omitted = {placed[1].at, *(found.at for found in data.group.find(OBJECT_CODE))}
    spots = (*leaves.frame(data), *leaves.spots(placed[1], QUALIFIER, REFERENCE))
    box, lines, level = sections.heading(location), leaves.of_group(data, omitted), None
    if code and (place := leaves.part(code).field(REFERENCE, _("Place in the structure"))):
        known = location_bundles.bundle_object(target(code))
        # The code of another kind of location tells nothing of this one's level.
        if known and _KINDS[known.kind] is location.kind:
            words = filter(None, (_DIRECTIONS.get(known.direction), _FUNCTIONS.get(known.function)))
            text = ", ".join(map(_, words)) or _("grid connection")
            level, place = known.level, place._replace(text=text, hint=place.text)
        lines.insert(0, place._replace(covers=leaves.spots(code, QUALIFIER, _BUNDLE_NUMBER)))
    box = box.showing(spots)._replace(facts=tuple(lines), display=Display.DIAGRAM)
    return _Box(level, location.kind, box)
