"""What the faults of a segment's values come to, kept for segments that come again.

The same sender, or the same wrong time, stands in many messages of a file.
"""

from collections import defaultdict
from collections.abc import Hashable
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
    def place(fault: Fault) -> tuple[int | None, int | None]:
        is_of_segment = fault.element is None or fault.rule.name.startswith("too-many")
        return (None, None) if is_of_segment else (fault.element, fault.component)

    return _shared(tally(faults), frozenset(place(f) for f in faults if f.severity == ERROR))


class ValueSummaries:
    """Those of one file."""

    def __init__(self) -> None:
        self._known: dict[Hashable, dict[str, ValueSummary]] = defaultdict(dict)

    def of(self, message: PlacedMessage, index: int) -> ValueSummary:
        spec, how = message.placement.entry(index)
        if (
            spec is None
            or how != PLACED
            or spec.tag in ("UNH", "UNT")
            or (sequences.is_ruled(spec) and message.predecessors(index, 1))
        ):
            # More than its text and its entry decides what is wrong with it.
            return summary(message.value_faults(index))
        depth = message.placement.shared_depth[index]
        known = self._known[spec, message.breaches.demands, message.surroundings, depth]
        piece = message.piece(index)
        found = known.get(piece)
        if found is None:
            if len(known) >= _MOST_PER_CONTEXT:
                known.clear()
            found = known[piece] = summary(message.value_faults(index))
        return found
