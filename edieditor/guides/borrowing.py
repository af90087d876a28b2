"""Names for the segments and codes of a version that nobody has, from another version."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.guides.transitions import transitions
from edieditor.syntax.segment import Segment


class Borrowed(NamedTuple):
    guide: Guide
    name: str
    """Of the segment. Empty if the guide has several such segments, or none."""
    group_name: str
    specs: tuple[SegmentSpec, ...]
    """The entries that it may be."""

    def entry_codes(self, field: Field) -> Mapping[str, str]:
        return _codes(self.specs, field.place) if self.name else {}

    def codes(self, field: Field) -> Mapping[str, str]:
        """Those of its own entries win over those of other segments with its tag."""
        tags = self.guide.by_tag.get(self.specs[0].tag, []) if self.specs else []
        return {**_codes(tuple(tags), field.place), **_codes(self.specs, field.place)}


@lru_cache(maxsize=4096)
def _codes(specs: tuple[SegmentSpec, ...], place: tuple[int, int]) -> dict[str, str]:
    """Without a code that means different things in different entries."""
    names: dict[str, set[str]] = {}
    for field in filter(None, (spec.field_at(*place) for spec in specs)):
        for code, name in field.codes.items():
            names.setdefault(code, set()).add(name)
    return {code: min(meanings) for code, meanings in names.items() if len(meanings) == 1}


class Lender:
    def __init__(self, guide: Guide) -> None:
        self._guide, self._variants = guide, transitions(guide).variants

    def names(self, openers: list[Segment], segment: Segment) -> Borrowed:
        """`openers` are the first segments of the groups around it, the outermost first."""
        fitting = self._fitting(segment)
        # A qualifier can mean different things in different groups.
        placed = [spec for spec in fitting if self._tags_around(spec) == [s.tag for s in openers]]
        inside = placed
        for depth, opener in enumerate(openers):
            opening = self._fitting(opener)
            inside = [spec for spec in inside if spec.path[depth].first in opening] or inside
        names, group_names = {s.name for s in inside}, {s.unit.name for s in inside}
        return Borrowed(
            self._guide,
            names.pop() if len(names) == 1 else "",
            group_names.pop() if len(group_names) == 1 else "",
            tuple(inside or fitting),
        )

    def _tags_around(self, spec: SegmentSpec) -> list[str]:
        return [group.first.tag for group in spec.unit.path[:-1]]

    def _fitting(self, segment: Segment) -> list[SegmentSpec]:
        fits = self._variants.fits(self._variants.shape(segment))
        return [
            spec for spec, fit in fits.items() if fit.matches_keys and _has_qualifier(spec, segment)
        ]


def _has_qualifier(spec: SegmentSpec, segment: Segment) -> bool:
    """False if the entry requires one fixed qualifier and the segment has another."""
    first = spec.field_at(1, 1)
    is_qualified = first is not None and len(first.codes) == 1 and spec.is_required(first)
    return not is_qualified or (first is not None and segment.value(1) in first.codes)


@lru_cache(maxsize=64)
def lender_for(guide: Guide) -> Lender:
    return Lender(guide)
