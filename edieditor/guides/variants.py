"""Tells apart the entries of a guide that share a tag, by their codes."""

from functools import lru_cache
from typing import NamedTuple

from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.syntax.segment import Segment

Shape = tuple[str, tuple[tuple[int, int, str], ...]]
"""A segment reduced to what placing looks at: its tag, its codes, and where it has values."""

_ANY_VALUE = "\0"


class Key(NamedTuple):
    """A field whose codes identify an entry."""

    field: Field
    may_be_empty: bool


class Fit(NamedTuple):
    matches_keys: bool
    misfits: int
    """How many other fields would be faulty if the segment were this entry."""


class Variants:
    def __init__(self, guide: Guide) -> None:
        self._guide = guide
        self._codes: dict[str, frozenset[str]] = {}
        self._keys: dict[SegmentSpec, tuple[Key, ...]] = {}
        self.fits = lru_cache(maxsize=5000)(self._fits)
        self._peers: dict[tuple[tuple[str, str], ...], list[SegmentSpec]] = {}
        for spec in guide.segments:
            self._peers.setdefault(_place(spec), []).append(spec)

    def keys(self, spec: SegmentSpec) -> tuple[Key, ...]:
        """The first coded field, and as many more as its neighbours make necessary."""
        if spec not in self._keys:
            coded = spec.coded_fields
            chosen = coded[:1] if len(self._guide.by_tag[spec.tag]) > 1 else []
            for other in self._peers[_place(spec)]:
                if other is not spec and not any(_excludes(f, other) for f in chosen):
                    chosen += [f for f in coded if _excludes(f, other)][:1]
            self._keys[spec] = tuple(Key(f, not spec.is_required(f)) for f in chosen)
        return self._keys[spec]

    def neighbour_codes(self, spec: SegmentSpec, field: Field) -> dict[str, str]:
        """The codes in this key field that select the other variants in the same group."""
        assert spec.unit.parent is not None
        if not any(key.field.place == field.place for key in self.keys(spec)):
            return {}
        return {
            code: name
            for other in spec.unit.parent.children
            if other.slot == spec.unit.slot and other is not spec.unit
            for key in self.keys(other.first)
            if key.field.place == field.place
            for code, name in key.field.codes.items()
            if code not in field.codes
        }

    def last_key(self, shape: Shape, near: SegmentSpec) -> tuple[int, int]:
        """The last place that decides which entry a segment is. (0, 0) if its tag is enough."""
        if len(self._guide.by_tag[shape[0]]) == 1:
            return 0, 0
        values = {(e, c): value for e, c, value in shape[1]}
        places = [(0, 0)]
        for spec in self.candidates((shape[0], ()), near):
            for field, may_be_empty in self.keys(spec):
                places.append(field.place)
                value = values.get(field.place)
                if not (value in field.codes if value else may_be_empty):
                    break  # This entry is ruled out, whatever its other keys hold.
        return max(places)

    def shape(self, segment: Segment) -> Shape:
        specs = self._guide.by_tag.get(segment.tag)
        if not specs:
            return "", ()
        if len(specs) == 1:
            return segment.tag, ()
        if segment.tag not in self._codes:
            lists = (field.codes for spec in specs for field in spec.fields)
            self._codes[segment.tag] = frozenset[str]().union(*lists)
        codes = self._codes[segment.tag]
        return segment.tag, tuple(
            (e, c, value if value in codes else _ANY_VALUE)
            for e, components in enumerate(segment.elements[:20], 1)
            for c, value in enumerate(components[:20], 1)
            if value
        )

    def candidates(self, shape: Shape, near: SegmentSpec) -> list[SegmentSpec]:
        """Those in a group that is open at `near`, or that open one there, if their first key fits.

        That rules out most of a UTILMD's hundreds of CCI and CAV.
        """
        specs, values = self._guide.by_tag.get(shape[0], []), {(e, c): v for e, c, v in shape[1]}

        def may_match(spec: SegmentSpec) -> bool:
            key = spec.coded_fields[0] if spec.coded_fields else None
            value = key and values.get(key.place)
            return not (key and value) or value in key.codes or spec.is_open

        open_groups = {entry.parent for entry in near.path}
        return [spec for spec in specs if spec.unit.parent in open_groups and may_match(spec)]

    def _fits(self, shape: Shape) -> dict[SegmentSpec, Fit]:
        return {spec: self.fit(spec, shape) for spec in self._guide.by_tag.get(shape[0], [])}

    def fit(self, spec: SegmentSpec, shape: Shape) -> Fit:
        if spec.is_open or len(self._guide.by_tag[spec.tag]) == 1:
            return Fit(True, 0)
        values = {(e, c): value for e, c, value in shape[1]}
        faulty = {place for place in values if spec.field_at(*place) is None}
        for field in spec.fields:
            value = values.get(field.place)
            if value is None:
                if spec.is_required(field):
                    faulty.add(field.place)
            elif field.status == "N" or (field.codes and value not in field.codes):
                faulty.add(field.place)
        wrong = [field for field in spec.coded_fields if field.place in faulty]
        # The first coded field is always a key. Finding the other keys is slow, so it comes last.
        if wrong and (
            wrong[0] is spec.coded_fields[0] or any(k.field in wrong for k in self.keys(spec))
        ):
            return Fit(False, len(faulty) - 1)
        return Fit(True, len(faulty))


def _place(spec: SegmentSpec) -> tuple[tuple[str, str], ...]:
    """Its place in the UN structure, which all its variants share."""
    return tuple((entry.counter, entry.tag) for entry in spec.path)


def _excludes(field: Field, other: SegmentSpec) -> bool:
    theirs = other.field_at(*field.place)
    return bool(theirs and theirs.codes and theirs.codes.keys().isdisjoint(field.codes))
