"""Collects the quantities, prices and amounts of a message for the check of its sums."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import lru_cache

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides import type_rules
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.guides.transitions import PLACED, mark_of
from edieditor.rules.structure import Breach
from edieditor.rules.sums import Amount, SumCheck
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import Segment, split

_NUMBER = re.compile(r"-?[0-9]{1,35}(?:[.,][0-9]{1,35})?")
_UNITS = ("6411", "5305")


@lru_cache(maxsize=64)
def _relevant(guide: Guide) -> dict[str, tuple[SegmentSpec, Field | None, list[str]]]:
    """By mark: each entry that has an amount or opens a group, and the groups around it."""
    sums = type_rules.of(guide.type).sums
    terms = [term.rpartition(" ") for rule in sums for term in rule.terms]
    tags = {key[:3] for _group, _space, key in terms}
    groups = {group for group, _space, _key in terms} | {rule.each for rule in sums}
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


@lru_cache(maxsize=4096)
def _read(
    piece: str, notation: Notation, spec: SegmentSpec, field: Field
) -> tuple[str, Decimal | None, str]:
    segment = split(piece, notation)
    text, unit = segment.value(*field.place), _unit_field(spec)
    value = Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
    return f"{spec.tag}+{segment.value(1)}", value, segment.value(*unit.place) if unit else ""


def breaches(message: PlacedMessage) -> list[Breach]:
    """None while an amount is missing, misplaced or unreadable, which has a finding of its own."""
    sums = type_rules.of(message.type).sums
    if not (sums and message.guide):
        return []
    relevant = _relevant(message.guide)
    troubled = {breach.entry.first.tag for breach in message.breaches.own}
    tags = {spec.tag for spec, _field, _groups in relevant.values()}
    if troubled & tags:
        return []
    groups: dict[str, list[dict[str, list[Amount]]]] = defaultdict(list, {"": [{}]})
    notation, marks = message.surroundings.notation, message.placement.entry_marks
    for index, piece in enumerate(message.pieces(0, len(message))):
        if marks[index] not in relevant:
            if piece[:3] in tags and message.placement.entry(index)[1] != PLACED:
                return []
            continue
        spec, field, around = relevant[marks[index]]
        if spec.is_trigger and spec.unit.tag in around:
            groups[spec.unit.tag].append({})
        if field is None:
            continue
        key, value, unit = _read(piece, notation, spec, field)
        for tag in around:
            if value is None or not groups[tag]:
                return []
            groups[tag][-1].setdefault(key, []).append(Amount(index, field, value, unit))
    return [
        Breach(index, fault.rule, relevant[marks[index]][0], (0, len(message)), 0, fault)
        for index, fault in SumCheck(groups, notation.decimal).faults(sums)
    ]
