"""Collects the quantities, prices and amounts of a message for the check of its sums."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides import known_placements, type_rules
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.guides.transitions import PLACED, decoded, mark_of
from edieditor.rules import sums
from edieditor.rules.structure import Breach
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import Segment, split

_NUMBER = re.compile(r"-?[0-9]{1,35}(?:[.,][0-9]{1,35})?")
_UNITS = ("6411", "5305")
_RATE = "TAX"
_APART = "\ud800"
"""Keeps segments apart. Decoded text never holds a lone surrogate."""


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


def _read(
    piece: str, notation: Notation, spec: SegmentSpec, field: Field
) -> tuple[_Label, Decimal | None]:
    segment = split(piece, notation)
    text, unit = segment.value(*field.place), _unit_field(spec)
    value = Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
    term, rate = f"{spec.tag}+{segment.value(1)}", value if spec.tag == _RATE else None
    return _Label(term, segment.value(*unit.place) if unit else "", rate), value


@lru_cache(maxsize=32)
def _usual_amount(notation: Notation) -> re.Pattern[str]:
    """The beginning of a segment, as in `MOA+203:`, and the amount that follows it."""
    plus, colon, end = map(re.escape, (notation.element, notation.component, notation.terminator))
    head = rf"{_APART}\w{{3}}{plus}\w+{colon}"
    return re.compile(rf"({head})({_NUMBER.pattern})(?=[{plus}{colon}{end}])")


class _Blank(NamedTuple):
    """What is the same in the messages that differ only in their usual amounts."""

    equations: list[sums.Equation]
    values: dict[int, Decimal]
    gaps: list[int]
    """The segments whose amounts were taken out."""


class _Layout:
    """Where the amounts stand in the messages of one placement."""

    def __init__(self, guide: Guide, marks: str, notation: Notation) -> None:
        self._guide, self._marks, self._notation = guide, marks, notation
        relevant = _relevant(guide)
        self.tags = {spec.tag for spec, _field, _groups in relevant.values()}
        self.unplaced = [at for at, mark in enumerate(marks) if decoded(guide, mark)[1] != PLACED]
        own = ((index, *relevant[mark]) for index, mark in enumerate(marks) if mark in relevant)
        self._amounts = {at: (spec, field) for at, spec, field, around in own if field and around}
        self._usual = [
            at
            for at, (spec, field) in self._amounts.items()
            if field.place == (1, 2) and spec.tag != _RATE
        ]
        self._others = sorted(self._amounts.keys() - self._usual)
        self._blank = lru_cache(maxsize=16)(self._read_blank)

    def read(self, pieces: list[str]) -> tuple[list[sums.Equation], sums.Values]:
        """With 0 for their amounts, most messages are like an earlier one, and are read once."""
        text = _APART + _APART.join([pieces[at] for at in self._usual])
        parts = _usual_amount(self._notation).split(text)
        numbers = parts[2::3]
        parts[2::3] = "0" * len(numbers)
        blank = self._blank("".join(parts), tuple([pieces[at] for at in self._others]))
        if not blank.equations:
            return [], {}
        amounts = [Decimal(number.replace(",", ".")) for number in numbers]
        return blank.equations, blank.values | dict(zip(blank.gaps, amounts, strict=True))

    def _read_blank(self, usual: str, others: tuple[str, ...]) -> _Blank:
        pieces = dict(zip(self._usual, usual.split(_APART)[1:], strict=False))
        is_gap = _usual_amount(self._notation).match
        gaps = [at for at, piece in pieces.items() if is_gap(_APART + piece)]
        pieces.update(zip(self._others, others, strict=True))
        labels, values, read = [], {}, lru_cache(maxsize=64)(_read)
        for at, (spec, field) in self._amounts.items():
            label, value = read(pieces[at], self._notation, spec, field)
            if value is None:
                return _Blank([], {}, [])
            labels.append(label)
            values[at] = value
        return _Blank(self._equations(labels), values, gaps)

    def _equations(self, labels: list[_Label]) -> list[sums.Equation]:
        """`labels` are those of the amounts, in order."""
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
    is_short = len(marks) <= known_placements.LONGEST
    layout = (_shared_layout if is_short else _Layout)(guide, marks, notation)
    troubled = {breach.entry.first.tag for breach in message.breaches.own}
    if (troubled | {pieces[index][:3] for index in layout.unplaced}) & layout.tags:
        return []
    return [
        Breach(index, fault.rule, _relevant(guide)[marks[index]][0], (0, len(marks)), 0, fault)
        for index, fault in sums.faults(*layout.read(pieces), notation.decimal)
    ]
