"""A message as a tree that can be changed and written."""

import re
from dataclasses import dataclass, field

from tests.support.planting.rules import Rule


@dataclass(eq=False)
class Part:
    """A segment, with the other members of the group that it opens."""

    rule: Rule
    parent: "Part | None"
    values: dict[tuple[int, int], str] = field(default_factory=dict)
    members: list["Part"] = field(default_factory=list)
    demanded_codes: dict[tuple[int, int], str] = field(default_factory=dict)
    """Those that this repeat of the segment is there for."""

    @property
    def tag(self):
        return self.rule.spec.tag if self.rule.spec else ""

    @property
    def group(self):
        """The name of the group that it opens, such as SG4."""
        return self.rule.spec.parent.tag if self.rule.spec and self.rule.spec.is_trigger else ""

    @property
    def root(self):
        return self.parent.root if self.parent else self

    def walk(self):
        if self.parent:
            yield self
        for member in self.members:
            yield from member.walk()

    def outwards(self):
        yield self
        if self.parent:
            yield from self.parent.outwards()

    def values_of(self, element):
        fields = (f for f in self.rule.spec.fields if f.id == element)
        return [value for f in fields if (value := self.values.get(f.place))]

    def copy(self, parent):
        twin = Part(self.rule, parent, dict(self.values))
        twin.members = [member.copy(twin) for member in self.members]
        return twin

    def text(self):
        elements = (
            ":".join(_released(self.values.get(f.place, "")) for f in element.fields)
            for element in self.rule.spec.elements
        )
        trimmed = (re.sub(r"(?<!\?):+$", "", element) for element in elements)
        return re.sub(r"(?<!\?)\++$", "", "+".join((self.tag, *trimmed))) + "'"


def _released(value):
    return re.sub(r"[?+:']", r"?\g<0>", value)


def written(root):
    lines = [part.text() for part in root.walk() if part.tag != "UNT"]
    header = "UNB+UNOC:3+9900000000003:500+9900000000011:500+261130:0900+REF1'"
    return "\n".join((header, *lines, f"UNT+{len(lines) + 1}+1'", "UNZ+1+REF1'"))
