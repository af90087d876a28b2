"""Collects the quantities, prices and amounts of a message for the checks of sums and taxes."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides import families
from edieditor.guides.directory import Nature, directory
from edieditor.guides.families import Family
from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.guides.transitions import PLACED, mark_of
from edieditor.rules import invoices, sums
from edieditor.rules.fault import Fault
from edieditor.rules.structure import Breach
from edieditor.syntax.segment import Segment, split
from edieditor.values.numbers import number

_UNITS = ("6411", "5305")


class _SumEntry(NamedTuple):
    """A segment of the guide that has an amount, or opens a group that the sums speak of."""

    spec: SegmentSpec
    amount: Field | None
    unit: Field | None
    groups: list[str]
    """The tags of those groups around it. "" stands for the message."""
    opens_group: bool


@lru_cache(maxsize=64)
def _entries(guide: Guide) -> dict[str, _SumEntry]:
    """By the mark that a placement has for each."""
    rules = families.of(guide.type).sums
    terms = [term.rpartition(" ") for rule in rules for term in rule.terms]
    tags = {key[:3] for _group, _space, key in terms}
    groups = {group for group, _space, _key in terms} | {rule.each for rule in rules}
    found, empty = {}, Segment("", [])
    for spec in guide.segments:
        amounts = (f for f in spec.fields if directory().has_nature(Nature.AMOUNT, spec, f, empty))
        amount = next(amounts, None) if spec.tag in tags else None
        opens_group = spec.is_trigger and spec.unit.tag in groups
        if amount or opens_group:
            unit = next(filter(None, map(spec.find, _UNITS)), None)
            around = [entry.tag for entry in spec.path[:-1]] or [""]
            around = [tag for tag in around if tag in groups]
            found[mark_of(spec)] = _SumEntry(spec, amount, unit, around, opens_group)
    return found


def groups_of(message: PlacedMessage, *, is_empty_zero: bool = False) -> sums.Groups | None:
    """None while an amount is missing, misplaced or unreadable, which has a finding of its own.

    With `is_empty_zero`, a sum of money that is still to be filled in counts as 0.
    """
    entries = _entries(message.guide) if message.guide else {}
    tags = {entry.spec.tag for entry in entries.values()}
    if any(breach.entry.first.tag in tags for breach in message.breaches.of_guide):
        return None
    groups: dict[str, list[dict[str, list[sums.Amount]]]] = defaultdict(list, {"": [{}]})
    marks, notation = message.placement.entry_marks, message.surroundings.notation
    for index, piece in enumerate(message.pieces(0, len(marks))):
        if marks[index] not in entries:
            if piece[:3] in tags and message.placement.entry(index)[1] != PLACED:
                return None
            continue
        spec, field, unit_field, around, opens_group = entries[marks[index]]
        if opens_group:
            groups[spec.unit.tag].append({})
        if not (field and around):
            continue
        segment = split(piece, notation)
        text = segment.value(*field.place) or ("0" if is_empty_zero and spec.tag == "MOA" else "")
        if (value := number(text)) is None:
            return None
        unit = segment.value(*unit_field.place) if unit_field else ""
        amount = sums.Amount(index, field, unit, value)
        for tag in around:
            if not groups[tag]:
                return None
            groups[tag][-1].setdefault(f"{spec.tag}+{segment.value(1)}", []).append(amount)
    return groups


def _duration_faults(
    message: PlacedMessage, family: Family, groups: sums.Groups
) -> Iterator[tuple[int, Fault]]:
    for rule in (rule for rule in family.sums if rule.time_share):
        for group in groups.get(rule.each, ()):
            for duration in group.get(rule.time_share[0], ()):
                following = range(duration.at + 1, len(message))
                nearby = takewhile(lambda index: message.tag(index) in ("QTY", "DTM"), following)
                times = {s.value(1): s for s in map(message.segment, nearby) if s.tag == "DTM"}
                for begin, end in family.periods.items():
                    if begin in times and end in times:
                        fault = invoices.duration_fault(duration, times[begin], times[end])
                        yield from [(duration.at, fault)] if fault else []


def _faults(message: PlacedMessage, family: Family, groups: sums.Groups) -> dict[int, Fault]:
    rules, unsummed, not_due = family.sums, {}, {}
    if taxes := family.taxes:
        remarks = map(message.segment, message.indices_of(taxes.reverse_charge.tag))
        is_said = any(map(taxes.reverse_charge.fits, remarks))
        not_due = dict(invoices.taxes_not_due(taxes, groups, says_reverse_charge=is_said))
        if unsummed := dict(invoices.rates_without_sum(taxes, groups)):
            # Which sum such a position belongs to is not known.
            rules = [rule for rule in rules if not rule.same]
    wrong = sums.faults(rules, groups, message.surroundings.notation.decimal, not_due)
    return dict([*wrong, *_duration_faults(message, family, groups)]) | unsummed | not_due


def breaches(message: PlacedMessage) -> list[Breach]:
    guide, family, marks = message.guide, families.of(message.type), message.placement.entry_marks
    if not (guide and family.sums):
        return []
    entries = _entries(guide)
    return [
        Breach(index, fault.rule, entries[marks[index]].spec, (0, len(marks)), 0, fault)
        for index, fault in _faults(message, family, groups_of(message) or {}).items()
    ]
