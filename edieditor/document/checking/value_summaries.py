"""What the faults of a segment's values come to, kept for segments that come again.

The same sender, or the same wrong time, stands in many messages of a file.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from edieditor.document.checking.findings import Tally, tally
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides.transitions import PLACED
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.values import sequences

_MOST_PER_CONTEXT = 40_000


class ValueSummary(NamedTuple):
    tally: Tally
    errors: frozenset[tuple[int | None, int | None]]
    """Their elements and components. Without an element, the error is of the whole segment."""

    def has_error_at(self, fault: Fault) -> bool:
        places = (None, None), (fault.element, None), (fault.element, fault.component)
        return not self.errors.isdisjoint(places)


_shared = lru_cache(maxsize=1024)(ValueSummary)


def summary(faults: list[Fault]) -> ValueSummary:
    places = []
    for fault in faults:
        if fault.severity == ERROR:
            is_of_segment = fault.element is None or fault.rule.name.startswith("too-many")
            places.append((None, None) if is_of_segment else (fault.element, fault.component))
    return _shared(tally(faults), frozenset(places))


class _SummaryTable(NamedTuple):
    by_text: dict[str, ValueSummary]
    looks_back: bool
    """A rule compares the segment with those before it, so the table holds only for a first one."""


class ValueSummaries:
    """Those of one file."""

    def __init__(self) -> None:
        self._known: dict[Hashable, dict[str, ValueSummary]] = defaultdict(dict)

    def of(self, message: PlacedMessage, index: int) -> ValueSummary:
        return _looked_up(self._table(message, index), message, index)

    def of_each(
        self, message: PlacedMessage, indices: Iterable[int]
    ) -> Iterator[tuple[int, ValueSummary]]:
        """Like `of`, but finds the table once for all segments of one entry."""
        marks, depths = message.placement.entry_marks, message.placement.shared_depth
        tables: dict[tuple[str, int], _SummaryTable | None] = {}
        for index in indices:
            sort = marks[index], depths[index]
            if sort not in tables:
                tables[sort] = self._table(message, index)
            yield index, _looked_up(tables[sort], message, index)

    def _table(self, message: PlacedMessage, index: int) -> _SummaryTable | None:
        """None if more than its text and its entry decides what is wrong with the segment."""
        spec, how = message.placement.entry(index)
        if spec is None or how != PLACED or spec.tag in ("UNH", "UNT"):
            return None
        depth = message.placement.shared_depth[index]
        known = self._known[spec, message.breaches.demands, message.surroundings, depth]
        return _SummaryTable(known, sequences.is_ruled(spec))


def _looked_up(table: _SummaryTable | None, message: PlacedMessage, index: int) -> ValueSummary:
    if table is None or (table.looks_back and message.predecessors(index, 1)):
        return summary(message.value_faults(index))
    piece, known = message.piece(index), table.by_text
    found = known.get(piece)
    if found is None:
        if len(known) >= _MOST_PER_CONTEXT:
            known.clear()
        found = known[piece] = summary(message.value_faults(index))
    return found
