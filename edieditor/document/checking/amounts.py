"""Collects the quantities, prices and amounts of a message for the check of its sums."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides import type_rules
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.guides.transitions import PLACED, decoded, mark_of
from edieditor.rules import sums
from edieditor.rules.patterns import NOTHING
from edieditor.rules.structure import Breach
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import Segment, split

_NUMBER = re.compile(r"-?[0-9]{1,35}(?:[.,][0-9]{1,35})?")
_UNITS = ("6411", "5305")
_RATE = "TAX"
_SHORT = 500
"""Messages of up to so many segments are apt to have the placement of an earlier one."""


@lru_cache(maxsize=64)
def _relevant(guide: Guide) -> dict[str, tuple[SegmentSpec, Field | None, list[str]]]:
    """By mark: each entry that has an amount or opens a group, and the groups around it."""
    rules = type_rules.of(guide.type).sums
    terms = [term.rpartition(" ") for rule in rules for term in rule.terms]
    tags = {key[:3] for _group, _space, key in terms}
    groups = {group for group, _space, _key in terms} | {rule.each for rule in rules}
    found = {}
    for spec in guide.segments:
        amounts = (
            f
            for f in spec.fields
            if directory().has_nature(Nature.AMOUNT, spec, f, Segment("", []))
        )
        field = next(amounts, None) if spec.tag in tags else None
        if field or (spec.is_trigger and spec.unit.tag in groups):
            around = [entry.tag for entry in spec.path[:-1]] or [""]
            found[mark_of(spec)] = spec, field, [tag for tag in around if tag in groups]
    return found


@lru_cache(maxsize=256)
def _unit_field(spec: SegmentSpec) -> Field | None:
    return next(filter(None, map(spec.find, _UNITS)), None)


class _Label(NamedTuple):
    """All that an equation needs to know of an amount but its value."""

    term: str
    unit: str
    rate: Decimal | None


class _AmountReader:
    """Of the segments of one entry. Most differ only in their amount, and are not split again."""

    def __init__(self, spec: SegmentSpec, field: Field, notation: Notation) -> None:
        self._spec, self._field, self._notation = spec, field, notation
        plus, colon, end = map(
            re.escape, (notation.element, notation.component, notation.terminator)
        )
        around = rf"(?s)(\w{{3}}{plus}\w+{colon})({_NUMBER.pattern})([{plus}{colon}{end}].*)"
        is_usual = field.place == (1, 2) and spec.tag != _RATE
        self._parts = re.compile(around if is_usual else NOTHING).fullmatch
        self._split = lru_cache(maxsize=64)(self._read_whole)

    def read(self, piece: str) -> tuple[_Label, Decimal | None]:
        parts = self._parts(piece)
        if parts is None:
            return self._split(piece)
        head, number, rest = parts.groups()
        return self._split(f"{head}0{rest}")[0], Decimal(number.replace(",", "."))

    def _read_whole(self, piece: str) -> tuple[_Label, Decimal | None]:
        spec, segment = self._spec, split(piece, self._notation)
        text, unit = segment.value(*self._field.place), _unit_field(spec)
        value = Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
        term, rate = f"{spec.tag}+{segment.value(1)}", value if spec.tag == _RATE else None
        return _Label(term, segment.value(*unit.place) if unit else "", rate), value


_reader = lru_cache(maxsize=256)(_AmountReader)


class _Layout:
    """Where the amounts stand in the messages of one placement."""

    def __init__(self, guide: Guide, marks: str, notation: Notation) -> None:
        self._guide, self._marks, relevant = guide, marks, _relevant(guide)
        self.tags = {spec.tag for spec, _field, _groups in relevant.values()}
        self.unplaced = [at for at, mark in enumerate(marks) if decoded(guide, mark)[1] != PLACED]
        own = ((index, *relevant[mark]) for index, mark in enumerate(marks) if mark in relevant)
        self.amounts = [
            (at, _reader(spec, field, notation).read)
            for at, spec, field, around in own
            if field and around
        ]
        self.equations = lru_cache(maxsize=16)(self._equations)

    def _equations(self, labels: tuple[_Label, ...]) -> list[sums.Equation]:
        """`labels` are those of `amounts`."""
        relevant, following = _relevant(self._guide), iter(labels)
        groups: dict[str, list[dict[str, list[sums.Amount]]]] = defaultdict(list, {"": [{}]})
        for index, mark in enumerate(self._marks):
            spec, field, around = relevant.get(mark, (None, None, []))
            if spec and spec.is_trigger and spec.unit.tag in around:
                groups[spec.unit.tag].append({})
            if not (field and around):
                continue
            term, unit, rate = next(following)
            for tag in around:
                if not groups[tag]:
                    return []
                groups[tag][-1].setdefault(term, []).append(sums.Amount(index, field, unit, rate))
        return sums.equations(type_rules.of(self._guide.type).sums, groups)


_shared_layout = lru_cache(maxsize=64)(_Layout)


def breaches(message: PlacedMessage) -> list[Breach]:
    """None while an amount is missing, misplaced or unreadable, which has a finding of its own."""
    guide, marks = message.guide, message.placement.entry_marks
    if not (guide and type_rules.of(guide.type).sums):
        return []
    pieces, notation = message.pieces(0, len(marks)), message.surroundings.notation
    layout = (_shared_layout if len(marks) <= _SHORT else _Layout)(guide, marks, notation)
    troubled = {breach.entry.first.tag for breach in message.breaches.own}
    if (troubled | {pieces[index][:3] for index in layout.unplaced}) & layout.tags:
        return []
    labels, values = [], {}
    for index, read in layout.amounts:
        label, value = read(pieces[index])
        if value is None:
            return []
        labels.append(label)
        values[index] = value
    return [
        Breach(index, fault.rule, _relevant(guide)[marks[index]][0], (0, len(marks)), 0, fault)
        for index, fault in sums.faults(layout.equations(tuple(labels)), values, notation.decimal)
    ]
