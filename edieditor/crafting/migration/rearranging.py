"""The first step of a move: each segment gets its place in the new guide, or has none."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from edieditor.crafting.drafting import in_format
from edieditor.document.checking.message import Message
from edieditor.guides.changes.matching import counterparts
from edieditor.guides.model import Entry, Field, GroupSpec, Guide, SegmentSpec, letters
from edieditor.guides.transitions import transitions
from edieditor.guides.use_cases import naming_segments
from edieditor.syntax.segment import Segment


@dataclass
class OldPart:
    """A segment of the old message, with the rest of the group that it opens."""

    index: int
    segment: Segment
    entry: Entry | None
    """In the old guide. For a group, the group."""
    members: list["OldPart"] = field(default_factory=list)

    def walk(self) -> Iterator["OldPart"]:
        yield self
        for member in self.members:
            yield from member.walk()


def rearranged(message: Message, new: Guide, use_cases: Mapping[str, str]) -> list[OldPart]:
    """The segments that have a place, in the new order. `use_cases` are those to renumber."""
    old = message.guide if message.has_guide else None
    arranger = _Arranger(old, new, use_cases)
    head = _nested(message)
    head.segment = _header(head.segment, new)
    arranger.arrange(head, new.root)
    return list(head.walk())


def _nested(message: Message) -> OldPart:
    top = OldPart(0, message.header, None)
    around = [top]
    for index in range(1, len(message)):
        spec = message.placement.anchored(index)
        part = OldPart(index, message.segment(index), spec.unit if spec else None)
        if spec:
            del around[min(message.placement.shared_depth[index], len(spec.unit.path) - 1) + 1 :]
        around[-1].members.append(part)
        if spec and spec.is_trigger:
            around.append(part)
    return top


def _header(header: Segment, new: Guide) -> Segment:
    for target in new.segments[0].fields:
        if target.element == 2 and len(target.codes) == 1:
            header = header.with_value(*target.place, next(iter(target.codes)))
    return header.with_value(2, 5, new.version)


class _Arranger:
    def __init__(self, old: Guide | None, new: Guide, use_cases: Mapping[str, str]) -> None:
        self._pairs = counterparts(old, new) if old else {}
        self._variants, self._naming = transitions(new).variants, naming_segments(new)
        self._use_cases = use_cases

    def arrange(self, parent: OldPart, group: GroupSpec) -> list[OldPart]:
        """Sorts the members of a group. Returns those that have no place in it."""
        placed: list[tuple[int, OldPart]] = []
        waiting, homeless = parent.members[::-1], []
        while waiting:
            part = waiting.pop()
            entry = self._place_for(part, group)
            if entry is None:
                homeless.append(part)
                continue
            part.segment = self._translated(part, entry.first)
            placed.append((entry.slot, part))
            if isinstance(entry, GroupSpec):
                strays = self.arrange(part, entry)
            else:
                strays, part.members = part.members, []
            # Without the old guide, the nesting was a guess, so each stray is tried further out.
            # With it, a stray is tried there only if the new guide still has its entry.
            waiting += [s for s in reversed(strays) if not self._pairs or s.entry in self._pairs]
        parent.members = [part for _slot, part in sorted(placed, key=lambda pair: pair[0])]
        return homeless

    def _place_for(self, part: OldPart, group: GroupSpec) -> Entry | None:
        known = self._pairs.get(part.entry) if part.entry else None
        if known and known.parent is group:
            return known
        fits = self._variants.fits(self._variants.shape(part.segment))
        same_tag = [child for child in group.children[1:] if child.first.tag == part.segment.tag]
        fitting = [
            c for c in same_tag if fits[c.first].matches_keys or self._names_use_case(part, c)
        ]
        return min(
            fitting,
            key=lambda child: (self._strangers(part, child), fits[child.first].misfits),
            default=None,
        )

    def _names_use_case(self, part: OldPart, entry: Entry) -> bool:
        spec = entry.first
        return spec in self._naming and part.segment.value(1) in spec.fields[0].codes

    def _strangers(self, part: OldPart, entry: Entry) -> int:
        """How many of its members would have no place there."""
        if not isinstance(entry, GroupSpec):
            return len(part.members)
        return sum(self._place_for(member, entry) is None for member in part.members)

    def _translated(self, part: OldPart, spec: SegmentSpec) -> Segment:
        segment = _without_unused(part.segment, spec)
        old = part.entry.first if part.entry and self._pairs else None
        for target in spec.fields:
            value = segment.value(*target.place)
            if spec in self._naming and value in self._use_cases:
                segment = segment.with_value(*target.place, self._use_cases[value])
            elif value and target.codes and value not in target.codes:
                before = old.field_at(*target.place) if old else None
                segment = segment.with_value(*target.place, _same_meaning(value, before, target))
        form = spec.find("2379")
        return in_format(segment, list(form.codes)) if form else segment


def _without_unused(segment: Segment, spec: SegmentSpec) -> Segment:
    for element, values in enumerate(segment.elements, 1):
        for component, value in enumerate(values, 1):
            target = spec.field_at(element, component)
            if value and (target is None or target.status == "N"):
                segment = segment.with_value(element, component, "")
    return segment


def _same_meaning(code: str, before: Field | None, after: Field) -> str:
    """The new code of the same name, if there is one."""
    name = letters(before.codes.get(code, "")) if before else ""
    return next((new for new, text in after.codes.items() if name and letters(text) == name), code)
