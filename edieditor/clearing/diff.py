"""Compares two files by their structure, down to the field."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby, zip_longest
from typing import Any, NamedTuple

from edieditor.document.checking.analysis import Analysis
from edieditor.guides.directory import Nature
from edieditor.guides.model import Field
from edieditor.i18n import _, printable, quoted
from edieditor.rules.context import Subject

Place = tuple[int, int]

_MOST_PAIRS = 4_000_000
"""Past this the search for the best alignment would take minutes, and order decides."""


class DiffOptions(NamedTuple):
    ignore_references: bool = False
    ignore_dates: bool = False


class DiffRow(NamedTuple):
    """A segment of the left file, of the right one, or of both."""

    left: int | None
    right: int | None
    depth: int
    places: tuple[Place, ...] = ()

    @property
    def kind(self) -> str:
        if self.left is None or self.right is None:
            return "added" if self.left is None else "removed"
        return "changed" if self.places else "same"


@dataclass
class _Unit:
    """A segment, with the rest of the group or message that it opens."""

    index: int
    tag: str
    key: Hashable
    values: dict[Place, str]
    members: list["_Unit"]
    content: int = 0


def _is_ignored(subject: Subject, field: Field, options: DiffOptions) -> bool:
    if options.ignore_dates and subject.kind(field).startswith("date"):
        return True
    if not options.ignore_references or subject.has(Nature.USE_CASE, field):
        return False
    return subject.has(Nature.OWN_REFERENCE, field) or subject.has(Nature.REFERENCE, field)


def _variant(subject: Subject) -> str:
    """The qualifier of a segment whose variants may come in any order."""
    first = subject.spec.field_at(1, 1)
    is_qualifier = first and subject.has(Nature.QUALIFIER, first)
    keeps_order = subject.fields_with(Nature.KEEPS_ORDER)
    return subject.segment.value(1) if is_qualifier and not keeps_order else ""


def _unit(analysis: Analysis, index: int, options: DiffOptions) -> _Unit:
    subject = analysis.subject(index)
    segment, decimal = subject.segment, subject.surroundings.notation.decimal
    values: dict[Place, str] = {}
    for e, components in enumerate(segment.elements, 1):
        for c, value in enumerate(components, 1):
            field = subject.spec.field_at(e, c)
            if value and not (field and _is_ignored(subject, field, options)):
                is_number = field and subject.has(Nature.AMOUNT, field)
                values[e, c] = value.replace(decimal, ".") if is_number else value
    # A counter that is right only follows from the other differences.
    due = analysis.expectation(index)
    if due and values.get((1, 1)) == str(due.count):
        del values[1, 1]
    entry = analysis.entry(index)
    variant = _variant(subject) or (entry.name if entry else "")
    return _Unit(index, segment.tag, (segment.tag, variant), values, [])


def _units(analysis: Analysis, options: DiffOptions, ranks: dict[Hashable, int]) -> list[_Unit]:
    analysis.finish()
    top = _Unit(-1, "", "", {}, [])
    open_units = [top]
    for index in filter(analysis.source.is_segment, range(len(analysis.source))):
        message, unit = analysis.message_at(index), _unit(analysis, index, options)
        at = index - message.start if message else 0
        # The groups that this segment is not in have ended.
        del open_units[message.placement.shared_depth[at] + 2 if message and at else 1 :]
        open_units[-1].members.append(unit)
        open_units.append(unit)
    _settle(top, ranks)
    return top.members


def _settle(unit: _Unit, ranks: dict[Hashable, int]) -> None:
    """Variants of one segment may come in any order, so both files get that of the left one."""
    for member in unit.members:
        ranks.setdefault((unit.tag, member.key), len(ranks))
        _settle(member, ranks)
    runs = groupby(unit.members, lambda member: member.tag)
    unit.members = [
        m for _tag, run in runs for m in sorted(run, key=lambda member: ranks[unit.tag, member.key])
    ]
    contents = (member.content for member in unit.members)
    unit.content = hash((unit.tag, *unit.values.items(), *contents))


_Pair = tuple[_Unit | None, _Unit | None]


def _aligned(left: Sequence[_Unit], right: Sequence[_Unit], by: tuple[str, ...]) -> Iterator[_Pair]:
    """By equal content first; what is left, by variant; then by tag."""
    if not (by and left and right):
        yield from ((unit, None) for unit in left)
        yield from ((None, unit) for unit in right)
        return
    ours, theirs = ([getattr(unit, by[0]) for unit in side] for side in (left, right))
    shared = min(len(ours), len(theirs))
    # What both begin and end with is paired at once, which leaves little to search.
    head = next((at for at in range(shared) if ours[at] != theirs[at]), shared)
    rest = shared - head
    tail = next((at for at in range(rest) if ours[-1 - at] != theirs[-1 - at]), rest)
    yield from zip(left[:head], right[:head], strict=True)
    a, b = left[head : len(left) - tail], right[head : len(right) - tail]
    if len(a) * len(b) > _MOST_PAIRS:
        for one, other in zip_longest(a, b):
            if one and other and one.tag != other.tag:
                yield from ((one, None), (None, other))
            else:
                yield one, other
    else:
        ours, theirs = ours[head : head + len(a)], theirs[head : head + len(b)]
        for how, a0, a1, b0, b1 in SequenceMatcher(None, ours, theirs, False).get_opcodes():
            if how == "equal":
                yield from zip(a[a0:a1], b[b0:b1], strict=True)
            else:
                yield from _aligned(a[a0:a1], b[b0:b1], by[1:])
    yield from zip(left[len(left) - tail :], right[len(right) - tail :], strict=True)


def _rows(left: Sequence[_Unit], right: Sequence[_Unit], depth: int) -> Iterator[DiffRow]:
    for a, b in _aligned(left, right, ("content", "key", "tag")):
        places = _differing(a.values, b.values) if a and b else ()
        yield DiffRow(a.index if a else None, b.index if b else None, depth, places)
        if (a and a.members) or (b and b.members):
            yield from _rows(a.members if a else (), b.members if b else (), depth + 1)


def _differing(left: dict[Place, str], right: dict[Place, str]) -> tuple[Place, ...]:
    return tuple(sorted({place for place, _value in left.items() ^ right.items()}))


def compare(left: Analysis, right: Analysis, options: DiffOptions) -> list[DiffRow]:
    ranks: dict[Hashable, int] = {}
    return list(_rows(_units(left, options, ranks), _units(right, options, ranks), 0))


def differences(left: Analysis, right: Analysis, rows: list[DiffRow]) -> Iterator[dict[str, Any]]:
    """One for each changed field, and for each segment that only one file has."""
    for row in (row for row in rows if row.kind != "same"):
        subject = right.subject(row.right or 0) if row.left is None else left.subject(row.left)
        for place in row.places or (None,):
            element, component = place or (None, None)
            field = subject.spec.field_at(*place) if place else None
            found = {
                "kind": row.kind,
                "tag": subject.segment.tag,
                "element": element,
                "component": field.component if field else component,
                "data_element": field.id if field else None,
                "a": _side(left, row.left, place),
                "b": _side(right, row.right, place),
            }
            yield {**found, "text": _worded(found, subject.label(field) if field else "")}


def _side(analysis: Analysis, index: int | None, place: Place | None) -> dict[str, Any] | None:
    if index is None:
        return None
    source = analysis.source
    value = source.segment(index).value(*place) if place else source.cut(index).body
    return {"segment": source.number(index), "value": value}


def _worded(found: dict[str, Any], label: str) -> str:
    a, b = found["a"], found["b"]
    if a and b:
        numbers = a["segment"] if a["segment"] == b["segment"] else f"{a['segment']}/{b['segment']}"
        place = _("Segment {number} {tag}").format(number=numbers, tag=printable(found["tag"], 8))
        return f"{place}, {label or found['element']}: {quoted(a['value'])} → {quoted(b['value'])}"
    if a:
        text = _("Only in the first file, segment {number}: {text}")
    else:
        text = _("Only in the second file, segment {number}: {text}")
    return text.format(number=(a or b)["segment"], text=printable((a or b)["value"], 200))
