"""What a Rückmeldung expects, beside what its sender has in the system."""

from collections import defaultdict, deque
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple, TypeVar

from edieditor.i18n import _
from edieditor.meaning.facts import Display, Fact, joined, nested
from edieditor.meaning.master_data.periods import moment_of
from edieditor.meaning.master_data.reading import DataSet
from edieditor.meaning.transactions import Found
from edieditor.meaning.views.utilmd.sections import ObjectSection
from edieditor.values.numbers import number

_MOST_PERIODS = 40
"""A long period is repeated beside each short one, so that very many are only listed."""

Thing = TypeVar("Thing")


class TimeSlice(NamedTuple):
    """A time in which neither side changes."""

    start: Found
    end: Found | None
    expected: DataSet | None
    in_system: DataSet | None


def time_slices(expected: list[DataSet], in_system: list[DataSet]) -> list[TimeSlice]:
    """Each side numbers its periods itself, so only their dates tell which belong together.

    Empty if a date cannot be read, or if periods of one side overlap.
    """
    if not (expected and in_system) or len(expected) + len(in_system) > _MOST_PERIODS:
        return []
    edges: dict[datetime, Found] = {}
    ends: dict[datetime, Found] = {}
    spans: dict[DataSet, tuple[datetime, datetime | None]] = {}
    for data_set in (*expected, *in_system):
        assert data_set.period is not None
        first, last = data_set.period.start, data_set.period.end
        start, end = moment_of(first), moment_of(last)
        if not (first and start) or (last and not (end and start < end)):
            return []
        spans[data_set], edges[start] = (start, end), first
        if last and end:
            ends[end] = last

    def holding(side: list[DataSet], moment: datetime) -> list[DataSet]:
        begun = (data_set for data_set in side if spans[data_set][0] <= moment)
        return [s for s in begun if (end := spans[s][1]) is None or moment < end]

    slices = []
    for start, end in pairwise([*sorted({*edges, *ends}), None]):
        assert start is not None
        one, other = holding(expected, start), holding(in_system, start)
        if len(one) > 1 or len(other) > 1:
            return []
        if one or other:
            until = (ends.get(end) or edges[end]) if end else None
            since = edges.get(start) or ends[start]
            slices.append(TimeSlice(since, until, next(iter(one), None), next(iter(other), None)))
    return slices


def _paired(
    expected: Sequence[Thing],
    in_system: Sequence[Thing],
    label: Callable[[Thing], str],
    content: Callable[[Thing], Hashable],
) -> Iterator[tuple[Thing | None, Thing | None]]:
    """Equal ones first. Of the others, two belong together if no third has their label."""
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for at, thing in enumerate(in_system):
        waiting[label(thing), content(thing)].append(at)
    partners: dict[int, int] = {}
    unpaired: dict[str, list[int]] = defaultdict(list)
    for at, thing in enumerate(expected):
        if equal := waiting[label(thing), content(thing)]:
            partners[at] = equal.popleft()
        else:
            unpaired[label(thing)].append(at)
    left: dict[str, list[int]] = defaultdict(list)
    for at in sorted(at for rest in waiting.values() for at in rest):
        left[label(in_system[at])].append(at)
    for name, ones in unpaired.items():
        if len(ones) == len(left[name]) == 1:
            partners[ones[0]] = left[name].pop()
    for at, thing in enumerate(expected):
        yield thing, in_system[partners[at]] if at in partners else None
    yield from ((None, in_system[at]) for rest in left.values() for at in rest)


def _meaning(fact: Fact) -> Hashable:
    """Neither the order of repeated codes nor a number's trailing zeros make a difference."""
    amount = number(fact.value) if fact.is_figure else None
    if amount is not None and not fact.facts:
        return amount, fact.text.partition(" ")[2]
    return tuple(sorted(fact.text.split(" · "))), frozenset(map(_meaning, fact.facts))


def _cell(title: str, fact: Fact | None) -> Fact:
    if fact is None:
        return Fact(title, _("not given"))
    details = [inner._replace(text=inner.line, facts=()) for inner in nested(fact.facts)]
    cell = joined([fact._replace(facts=()), *details])
    return cell._replace(label=title, text=cell.text or _("given"), is_figure=False)


def _row(label: str, expected: Fact | None, in_system: Fact | None) -> Fact:
    is_same = expected and in_system and _meaning(expected) == _meaning(in_system)
    cells = (_cell(_("Expected"), expected), _cell(_("In the system"), in_system))
    return Fact(label, facts=cells, differs=not is_same)


def compared(
    expected: ObjectSection | None, in_system: ObjectSection | None
) -> Generator[None, None, Fact]:
    """One of the two may be missing. Yields now and then."""
    headings = [section.heading for section in (expected, in_system) if section]
    heading, rows = headings[0].covering(*headings[1:]), []
    if len(headings) == 1 or headings[0].text != headings[1].text:
        names = [section.heading if section else None for section in (expected, in_system)]
        rows.append(_row(heading.label, *names))
        heading = headings[0] if len(headings) == 1 else Fact(heading.label, piece=heading.piece)
    one, other = expected or ObjectSection(heading), in_system or ObjectSection(heading)
    for pair in _paired(one.leaves, other.leaves, lambda fact: fact.label, _meaning):
        rows.append(_row(next(fact.label for fact in pair if fact), *pair))
    inside = []
    for sections in _paired(
        one.inside, other.inside, lambda s: s.heading.label, lambda s: s.heading.text
    ):
        inside.append((yield from compared(*sections)))
        yield None
    if not rows:
        return heading.holding(inside)
    as_table = (Fact("") if inside else heading)._replace(
        facts=tuple(rows), display=Display.TABLE, columns=(_("Expected"), _("In the system"))
    )
    return heading.holding([as_table, *inside]) if inside else as_table
