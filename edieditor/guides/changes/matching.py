"""Finds, for each entry of one guide, the entry of another that means the same.

Nr and the numbers of groups shift with every version. So entries are matched by their tag, their
codes, their name and what they contain.
"""

from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from edieditor.guides.model import Entry, GroupSpec, Guide, SegmentSpec, letters

_ALIKE = 0.6
_SAME_TEXT = 0.92


def is_same_name(one: str, other: str) -> bool:
    """One of them may be cut short, run on into a remark, or have a slip in it."""
    one, other = letters(one), letters(other)
    return one.startswith(other) or other.startswith(one) or _likeness(one, other) >= _SAME_TEXT


@lru_cache(maxsize=32)
def counterparts(old: Guide, new: Guide) -> Mapping[Entry, Entry]:
    """An entry that the new guide no longer has is left out."""
    found: dict[Entry, Entry] = {}
    _pair_groups(old.root, new.root, found)
    # What has moved to another group is known by being the only one of its name on both sides.
    taken = set(found.values())
    gone = [e for e in old.root.walk() if e not in found and e.parent in found]
    come = [e for e in new.root.walk() if e not in taken and e.parent in taken]
    for entry in gone:
        mine, theirs = ([e for e in side if _label(e) == _label(entry)] for side in (gone, come))
        if len(mine) == len(theirs) == 1 and not _contradict(entry.first, theirs[0].first):
            _pair(entry, theirs[0], found)
    return found


def _label(entry: Entry) -> tuple[type, str, str]:
    return type(entry), entry.first.tag, letters(entry.name)


def _pair(old: Entry, new: Entry, found: dict[Entry, Entry]) -> None:
    found[old] = new
    if isinstance(old, GroupSpec) and isinstance(new, GroupSpec):
        _pair_groups(old, new, found)


def _pair_groups(old: GroupSpec, new: GroupSpec, found: dict[Entry, Entry]) -> None:
    found[old] = new
    _pair(old.children[0], new.children[0], found)
    for tag in dict.fromkeys(child.first.tag for child in old.children[1:]):
        mine, theirs = ([c for c in g.children[1:] if c.first.tag == tag] for g in (old, new))
        for one, other in _best_pairs(mine, theirs):
            _pair(one, other, found)


def _best_pairs(mine: Sequence[Entry], theirs: Sequence[Entry]) -> list[tuple[Entry, Entry]]:
    is_sole = len(mine) == len(theirs) == 1
    scored = [
        (-score, abs(at - their_at), at, their_at)
        for at, one in enumerate(mine)
        for their_at, other in enumerate(theirs)
        if type(one) is type(other) and (score := _score(one, other, is_sole=is_sole))
    ]
    pairs: dict[int, int] = {}
    for _rank, _distance, at, their_at in sorted(scored):
        if at not in pairs and their_at not in pairs.values():
            pairs[at] = their_at
    return [(mine[at], theirs[their_at]) for at, their_at in pairs.items()]


def _score(one: Entry, other: Entry, *, is_sole: bool) -> float:
    """0 if they are different things."""
    names = [
        (letters(a.name), letters(b.name)) for a, b in ((one, other), (one.first, other.first))
    ]
    if _contradict(one.first, other.first):
        return 0.1 if any(a == b for a, b in names) else 0
    name = sum(_likeness(a, b) for a, b in names) / 2
    codes = _overlap(_codes(one.first), _codes(other.first))
    if not (is_sole or name >= _ALIKE or codes >= _ALIKE):
        return 0
    return 1 + 2 * name + codes + _overlap(_contents(one), _contents(other))


def _contradict(one: SegmentSpec, other: SegmentSpec) -> bool:
    """Whether their qualifiers have no code in common."""
    for field in [f for f in one.fields if f.codes and f.status != "N"][:1]:
        theirs = other.field_at(*field.place)
        if theirs and theirs.codes:
            return field.codes.keys().isdisjoint(theirs.codes)
    return False


def _codes(spec: SegmentSpec) -> set[object]:
    return {(spec.tag, field.place, code) for field in spec.fields for code in field.codes}


@lru_cache(maxsize=4096)
def _contents(entry: Entry) -> set[object]:
    inside = entry.walk() if isinstance(entry, GroupSpec) else ()
    return {code for member in inside if isinstance(member, SegmentSpec) for code in _codes(member)}


def _overlap(one: set[object], other: set[object]) -> float:
    return len(one & other) / (len(one | other) or 1)


def _likeness(one: str, other: str) -> float:
    return 1.0 if one == other else SequenceMatcher(None, one, other, autojunk=False).ratio()
