"""Finds the pairs of DTM segments in a message that give the begin and the end of a period."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides import families
from edieditor.guides.model import Guide
from edieditor.guides.transitions import mark_of
from edieditor.rules import periods
from edieditor.rules.structure import Breach

_PAUSE_EVERY = 500


@lru_cache(maxsize=64)
def _runs(guide: Guide) -> re.Pattern[str]:
    """Two or more DTM segments in a row, of a group that can have a period."""
    ends = set(families.of(guide.type).periods.values())
    dtms = guide.by_tag.get("DTM", ())
    parents = {spec.parent for spec in dtms if spec.fields and ends & spec.fields[0].codes.keys()}
    sets = ("".join(re.escape(mark_of(s)) for s in dtms if s.parent is p) for p in parents)
    return re.compile("|".join(f"[{marks}]{{2,}}" for marks in sets) or "(?!)")


def breaches(message: PlacedMessage, sound: Collection[range]) -> Iterator[Breach | None]:
    """`sound` are the series that surely run forward, in order. None marks a chance to pause."""
    guide = message.guide
    if not (guide and message.has_guide):
        return
    edges = [0, *(edge for series in sound for edge in (series.start, series.stop)), len(message)]
    placement, pairs = message.placement, families.of(guide.type).periods
    for start, stop in list(pairwise(edges))[::2]:
        for number, run in enumerate(_runs(guide).finditer(placement.entry_marks, start, stop), 1):
            if number % _PAUSE_EVERY == 0:
                yield None
            span = run.span()
            by_qualifier = {message.segment(index).value(1): index for index in range(*span)}
            for begin in by_qualifier.keys() & pairs.keys():
                end = by_qualifier.get(pairs[begin])
                entry = None if end is None else placement.anchored(end)
                if end is None or entry is None or (field := entry.find("2380")) is None:
                    continue
                first, last = message.segment(by_qualifier[begin]), message.segment(end)
                if fault := periods.fault(first, last, field):
                    yield Breach(end, fault.rule, entry, span, len(entry.path) - 1, fault)
