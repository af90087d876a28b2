"""Finds the pairs of DTM segments in a message that give the begin and the end of a period."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides import type_rules
from edieditor.guides.model import Guide
from edieditor.guides.transitions import decoded, mark_of
from edieditor.rules import periods
from edieditor.rules.fault import Fault
from edieditor.rules.structure import Breach
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import split

_PAUSE_EVERY = 500


@lru_cache(maxsize=64)
def _runs(guide: Guide) -> re.Pattern[str]:
    """Two or more DTM segments in a row, of a group that can have a period."""
    ends = set(type_rules.period_ends().values())
    dtms = guide.by_tag.get("DTM", ())
    parents = {spec.parent for spec in dtms if spec.fields and ends & spec.fields[0].codes.keys()}
    marks = ("".join(re.escape(mark_of(s)) for s in dtms if s.parent is own) for own in parents)
    return re.compile("|".join(f"[{own}]{{2,}}" for own in marks) or "(?!)")


@lru_cache(maxsize=4096)
def _faults(
    pieces: tuple[str, ...], notation: Notation, guide: Guide, first_mark: str
) -> list[tuple[int, Fault]]:
    segments = {(s := split(piece, notation)).value(1): (at, s) for at, piece in enumerate(pieces)}
    spec = decoded(guide, first_mark)[0]
    field, found = spec and spec.find("2380"), []
    for begin, end in type_rules.period_ends().items():
        if field and begin in segments and end in segments:
            fault = periods.fault(segments[begin][1], segments[end][1], field)
            found += [(segments[end][0], fault)] if fault else []
    return found


def breaches(message: PlacedMessage, sound: Collection[range]) -> Iterator[Breach | None]:
    """`sound` are the series that surely run forward, in order. None marks a chance to pause."""
    guide = message.guide
    if not (guide and message.has_guide):
        return
    edges = [0, *(edge for own in sound for edge in (own.start, own.stop)), len(message)]
    placement, notation = message.placement, message.surroundings.notation
    has_errors = message.has_faulty_values
    for start, stop in list(pairwise(edges))[::2]:
        for number, run in enumerate(_runs(guide).finditer(placement.entry_marks, start, stop), 1):
            if number % _PAUSE_EVERY == 0:
                yield None
            span = run.span()
            # A time that cannot be read has its own finding.
            if has_errors and all(map(message.has_faulty_value, range(*span))):
                continue
            for at, fault in _faults(tuple(message.pieces(*span)), notation, guide, run[0][0]):
                entry = placement.anchored(span[0] + at)
                assert entry is not None
                yield Breach(span[0] + at, fault.rule, entry, span, len(entry.path) - 1, fault)
