"""Sorts segments by all that a use case can tell from the segment alone.

Two segments are of one sort if they have the same entry, codes and filled fields, and the same
outcome of each test that reads only them. A sort is one character, so a group's shape is a string.
"""

import re
from collections.abc import Hashable
from itertools import starmap

from edieditor.ahb.conditions import Condition, Reach, condition
from edieditor.ahb.fields import general_rules_apply
from edieditor.ahb.judge import keys
from edieditor.ahb.message_view import MessageView, Site
from edieditor.guides.directory import directory
from edieditor.guides.model import SegmentSpec
from edieditor.guides.transitions import decoded
from edieditor.guides.use_cases import FieldRule, UseCase
from edieditor.rules import general
from edieditor.rules.patterns import Patterns
from edieditor.syntax.notation import BREAKS
from edieditor.syntax.segment import split, tag_of

OF_SEGMENT = (Reach.NUMBER_SHAPE, Reach.SEGMENT)

_MOST_REMEMBERED = 100_000
_WORTH_A_PATTERN = 30
ONES = "".join("1" if "1" < chr(code) <= "9" else chr(code) for code in range(256))
"""For `str.translate`. Leaves the shape of a number: its sign, and which of its digits are 0."""


def _segment_tests(use_case: UseCase, rule: FieldRule) -> list[Condition]:
    expressions = [*filter(None, [rule.expression]), *rule.codes.values()]
    named = {key for e in expressions for _word, tree in e.parts or () for key in keys(tree)}
    found = (condition(key, use_case.conditions.get(key, "")) for key in sorted(named))
    return [own for own in found if own.test and own.reach in OF_SEGMENT]


class _SortsOfEntry(dict[str, str]):
    """By the text of a segment."""

    def __init__(self, sorts: "Sorts", mark: str) -> None:
        self._sorts, self._mark, self._view = sorts, mark, sorts.view
        self._spec = spec = decoded(sorts.view.guide, mark)[0] or SegmentSpec("", "")
        rule = sorts.use_case.rules.get(spec)
        listed = [(f, rule.fields[f.place]) for f in spec.fields if rule and f.place in rule.fields]
        self._coded = [f.place for f in spec.fields if f.codes]
        self._coded += [f.place for f, own in listed if own.codes and not f.codes]
        self._tests = [
            (f, found) for f, own in listed for found in _segment_tests(sorts.use_case, own)
        ]
        self._general = [
            f for f, own in listed if general_rules_apply(sorts.use_case, own, spec, f)
        ]
        self._number = self._number_pattern()
        self._usual: tuple[re.Pattern[str], str] | None = None
        """A pattern for the segments of one sort, and that sort."""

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
            alike = f"{head}{digits.translate(ONES)}{rest}"
            if alike != piece:
                return self[alike]
        if self._usual and self._usual[0].fullmatch(piece):
            return self._usual[1]
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        sort = self[piece] = self._sorts.character(self._traits(piece))
        is_free = self._spec.tag not in ("", "DTM") and not (self._tests or self._general)
        if is_free and len(self) == _WORTH_A_PATTERN:
            self._usual = self._pattern_of(piece), sort
        return sort

    def _pattern_of(self, piece: str) -> re.Pattern[str]:
        """Matches the segments that have other references or names in the same places."""
        notation, spell = self._view.notation, Patterns(self._view.notation)
        text = f"[^{re.escape(notation.separators + notation.release + BREAKS)}]{{1,999}}"
        elements = (
            re.escape(notation.component).join(
                text if value and (e, c) not in self._coded else spell.literal(value)
                for c, value in enumerate(components, 1)
            )
            for e, components in enumerate(split(piece, notation).elements, 1)
        )
        body = re.escape(notation.element).join([self._spec.tag, *elements])
        return re.compile(f"{body}{re.escape(notation.terminator)}[{BREAKS}]*")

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
                traits.append(found.test(view, Site(view.root, spec, None, segment, field)))
        for field in self._general:
            traits.append(general.fault(spec, field, segment) is None)
        if spec.tag == "DTM":
            # Times of one sort are in the same order as their texts.
            moment = view.moment(spec, segment)
            traits += [segment.value(1), segment.value(1, 3)]
            traits.append(moment and (moment.utcoffset(), len(piece), piece.isprintable()))
        return tuple(traits)


class Sorts(dict[str, _SortsOfEntry]):
    """For one use case in one file, by the mark of an entry."""

    def __init__(self, use_case: UseCase, view: MessageView) -> None:
        """Of the view, only the guide and the notation matter."""
        self.use_case, self.view = use_case, view
        self._characters: dict[Hashable, str] = {}

    def __missing__(self, mark: str) -> _SortsOfEntry:
        sorts = self[mark] = _SortsOfEntry(self, mark)
        return sorts

    def character(self, traits: Hashable) -> str:
        return self._characters.setdefault(traits, chr(len(self._characters)))

    @property
    def is_exhausted(self) -> bool:
        return len(self._characters) > _MOST_REMEMBERED

    def shape(self, view: MessageView, start: int, stop: int) -> str:
        tables = map(self.__getitem__, view.placement.entry_marks[start:stop])
        return "".join(map(dict.__getitem__, tables, view.pieces(start, stop)))
