"""Sorts segments by all that a use case can tell from the segment alone.

Two segments are of one sort if they have the same entry, codes and filled fields, and the same
outcome of each test that reads only them. A sort is one character, so a group's shape is a string.
"""

import re
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from itertools import starmap

from edieditor.ahb.compiled import CompiledUseCase, OnDemand
from edieditor.ahb.conditions import Condition, Reach
from edieditor.ahb.message_view import MessageView, Site
from edieditor.guides.directory import directory
from edieditor.guides.model import SegmentSpec
from edieditor.guides.transitions import entries_by_mark
from edieditor.guides.use_cases import FieldRule
from edieditor.rules import general
from edieditor.syntax.segment import split, tag_of

OF_SEGMENT = (Reach.NUMBER_SHAPE, Reach.SEGMENT)

_MOST_REMEMBERED = 40_000
_ONES = "".join("1" if "1" < chr(code) <= "9" else chr(code) for code in range(256))
"""For `str.translate`. Leaves the shape of a number: its sign, and which of its digits are 0."""


def _segment_tests(use_case: CompiledUseCase, rule: FieldRule) -> list[Condition]:
    expressions = filter(None, [rule.expression, *rule.codes.values()])
    keys = {key for expression in expressions for key in use_case.expression(expression).keys}
    conditions = (use_case.conditions[key] for key in sorted(keys))
    return [found for found in conditions if found.test and found.reach in OF_SEGMENT]


class _SortsOfEntry(dict[str, str]):
    """By the text of a segment."""

    def __init__(self, sorts: "Sorts", mark: str) -> None:
        self._sorts, self._mark, self._view = sorts, mark, sorts.view
        self._spec = spec = entries_by_mark(sorts.view.guide)[mark][0] or SegmentSpec("", "")
        row = sorts.use_case.entries[spec]
        listed = list(row.fields.values()) if row else []
        self._coded = [field.place for field in spec.fields if field.codes]
        self._coded += [f.field.place for f in listed if f.rule.codes and not f.field.codes]
        self._tests = [
            (f.field, found) for f in listed for found in _segment_tests(sorts.use_case, f.rule)
        ]
        self._general = [f.field for f in listed if f.has_general_rules]
        self._number = self._number_pattern()

    def _number_pattern(self) -> re.Pattern[str] | None:
        """Finds a quantity or an amount whose digits matter only as far as they are 0."""
        field = self._spec.field_at(1, 2)
        if field is None or "number" not in directory().possible_kinds(self._spec, field):
            return None
        if any(f is field and found.reach is not Reach.NUMBER_SHAPE for f, found in self._tests):
            return None
        colon = re.escape(self._view.notation.component)
        return re.compile(rf"(?s)(\w{{3}}\W\w+{colon}[-\w]?)([0-9.,]*)(.*)")

    def __missing__(self, piece: str) -> str:
        if self._number and (parts := self._number.match(piece)):
            head, digits, rest = parts.groups()
            alike = f"{head}{digits.translate(_ONES)}{rest}"
            if alike != piece:
                return self[alike]
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        sort = self[piece] = self._sorts.character(self._traits(piece))
        return sort

    def _traits(self, piece: str) -> Hashable:
        view, spec = self._view, self._spec
        if not spec.tag:
            return self._mark, tag_of(piece, view.notation)
        segment = split(piece, view.notation)
        traits: list[Hashable] = [self._mark]
        for components in segment.elements:
            traits.append(tuple(map(bool, components)))
        traits += starmap(segment.value, self._coded)
        for field, found in self._tests:
            if found.test and segment.value(*field.place):
                traits.append(
                    found.test(view, Site(view.root, spec, None, segment).at_field(field))
                )
        for field in self._general:
            traits.append(general.fault(spec, field, segment) is None)
        if spec.tag == "DTM":
            # Times of one sort are in the same order as their texts.
            moment = view.moment(spec, segment)
            traits += [segment.value(1), segment.value(1, 3)]
            traits.append(moment and (moment.utcoffset(), len(piece), piece.isprintable()))
        return tuple(traits)


class Sorts:
    """For one use case in one file."""

    def __init__(self, use_case: CompiledUseCase, view: MessageView) -> None:
        self.use_case, self.view = use_case, replace(view)
        """Only its guide and its notation matter. A copy does not keep all that was looked up."""
        self._by_mark = OnDemand(partial(_SortsOfEntry, self))
        self._characters: dict[Hashable, str] = {}

    def character(self, traits: Hashable) -> str:
        return self._characters.setdefault(traits, chr(len(self._characters)))

    @property
    def is_exhausted(self) -> bool:
        return len(self._characters) > _MOST_REMEMBERED

    def shape(self, view: MessageView, start: int, stop: int) -> str:
        tables = map(self._by_mark.__getitem__, view.placement.entry_marks[start:stop])
        return "".join(map(dict.__getitem__, tables, view.pieces(start, stop)))
