"""Order, presence and repeats of the segments and groups of a message."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

from edieditor.guides.model import REQUIRED, Entry, GroupSpec, Guide
from edieditor.guides.placing import Placement
from edieditor.guides.remark_rules import Demands
from edieditor.guides.transitions import GUESSED, STRAY, UNPLACED
from edieditor.i18n import N_, _, counted
from edieditor.rules.fault import ERROR, Fault, Rule

MISSING_SEGMENT = Rule(
    "missing-segment",
    ERROR,
    N_("A segment or group with status M or R, or one that a remark demands, is not there."),
    contrl_code="13",
)
UNUSED_SEGMENT = Rule(
    "unused-segment",
    ERROR,
    N_("The guide forbids this segment or group, here or altogether."),
    contrl_code="15",
)
UNKNOWN_SEGMENT = Rule(
    "unknown-segment",
    ERROR,
    N_("The guide has no such segment at this place."),
    contrl_code="15",
)
WRONG_ORDER = Rule(
    "wrong-order",
    ERROR,
    N_("Segments follow the guide's order. Only variants of one segment may change places."),
    contrl_code="15",
)
TOO_MANY_REPEATS = Rule(
    "too-many-repeats",
    ERROR,
    N_("The segment or group occurs more often than the guide allows."),
    contrl_code="35",
)

_MEMO_LENGTH = 48
_PAUSE_EVERY = 300


@dataclass(frozen=True, slots=True)
class Breach:
    """A fault of the structure. Indices count from the message's first segment."""

    index: int
    """The segment at fault, or the one after which a missing segment belongs."""
    rule: Rule
    entry: Entry
    owner: tuple[int, int]
    """The extent of the group whose check found it."""
    depth: int
    fault: Fault | None = None
    """Only that of a use case is worded at once, since it depends on the whole message."""
    is_borrowed: bool = False
    """Whether `fault` is that of a like segment, and so may quote another value."""

    def shifted(self, by: int, *, borrowed: bool = False) -> "Breach":
        owner = (self.owner[0] + by, self.owner[1] + by)
        rest = self.depth, self.fault, self.is_borrowed or borrowed
        return Breach(self.index + by, self.rule, self.entry, owner, *rest)

    @property
    def is_missing(self) -> bool:
        return self.rule.name.endswith(MISSING_SEGMENT.name)


class StructureCheck:
    def __init__(self, placement: Placement, demands: Demands) -> None:
        self._placement, self._demands = placement, demands
        self._memo: dict[tuple[int, str, bytes], list[Breach]] = {}

    def breaches(self, start: int, stop: int) -> Iterator[Breach | None]:
        """Those of every group that touches the range. None marks a chance to pause."""
        assert self._placement.guide is not None
        root = self._placement.guide.root
        return self._group(root, 0, len(self._placement.entry_marks), 0, (start, stop))

    def _group(
        self, group: GroupSpec, start: int, stop: int, depth: int, window: tuple[int, int]
    ) -> Iterator[Breach | None]:
        placement = self._placement
        starts = placement.children(start, stop, depth)
        yield from self._own(group, starts, stop, depth)
        codes, kept = placement.entry_marks, placement.shared_depth
        low = max(bisect_left(starts, window[0]) - 1, 0)
        firsts = (starts[at] for at in range(low, len(starts))) if low else starts
        for at, (first, end) in enumerate(pairwise(chain(firsts, [stop]))):
            if first > window[1]:
                break
            if at % _PAUSE_EVERY == _PAUSE_EVERY - 1:
                yield None
            is_whole = end - first <= _MEMO_LENGTH and window[0] <= first and end <= window[1]
            key = (depth, codes[first:end], bytes(kept[first:end])) if is_whole else None
            found = self._memo.get(key) if key else None
            if found is None:
                child = self._child(first, depth)
                if not isinstance(child, GroupSpec):
                    continue
                inner = self._group(child, first, end, depth + 1, window)
                if key is None:
                    yield from inner
                    continue
                # Repeated groups mostly have one shape, which is then checked once.
                found = self._memo[key] = [b.shifted(-first) for b in inner if b]
            for breach in found:
                yield breach.shifted(first)

    def _child(self, index: int, depth: int) -> Entry | None:
        spec = self._placement.anchored(index)
        return spec.path[depth] if spec else None

    def _own(
        self, group: GroupSpec, starts: Sequence[int], stop: int, depth: int
    ) -> Iterator[Breach | None]:
        owner, codes = (starts[0], stop), self._placement.entry_marks
        counts: Counter[Entry] = Counter()
        guessed: Counter[Entry] = Counter()
        stand_ins: Counter[str] = Counter()
        last_of: dict[Entry, int] = {}
        slot, previous, child, how = 0, "", None, 0
        at = -1
        for step, (index, run) in enumerate(self._placement.runs(starts, depth)):
            at += run
            if step % _PAUSE_EVERY == _PAUSE_EVERY - 1:
                yield None
            if codes[index] != previous:
                previous = codes[index]
                spec, how = self._placement.entry(index)
                child = spec and (spec if how == STRAY else spec.path[depth])
            if child is None:
                continue
            if how == STRAY:
                yield Breach(index, WRONG_ORDER, child, owner, depth)
                continue
            last_of[child] = at
            tally = guessed if how == GUESSED else counts
            count = tally[child] = tally[child] + 1
            if how != GUESSED and count == 1 and self._demands.status(child)[0] == "N":
                stand_ins[child.tag] += 1
                yield Breach(index, UNUSED_SEGMENT, child, owner, depth)
            elif child.slot < slot:
                yield Breach(index, WRONG_ORDER, child, owner, depth)
            elif how != GUESSED and count == child.max + 1:
                yield Breach(index, TOO_MANY_REPEATS, child, owner, depth)
            slot = child.slot
            tally[child] += run - 1
            if count <= child.max < tally[child]:
                surplus = starts[at + child.max + 1 - tally[child]]
                yield Breach(surplus, TOO_MANY_REPEATS, child, owner, depth)
        for guess, count in guessed.items():
            stand_ins[guess.tag] += count - (self._is_required(guess) and guess not in counts)
        for absent in group.children:
            if absent in last_of or not self._is_required(absent):
                continue
            if stand_ins[absent.tag] and absent.order:
                stand_ins[absent.tag] -= 1  # A faulty namesake was probably meant to be it.
                continue
            after = max((at for c, at in last_of.items() if c.order < absent.order), default=-1)
            end = starts[after + 1] if after + 1 < len(starts) else stop
            yield Breach(end - 1, MISSING_SEGMENT, absent, owner, depth)

    def _is_required(self, entry: Entry) -> bool:
        return entry.order == 0 or self._demands.status(entry)[0] in REQUIRED


def in_order(breaches: list[Breach]) -> list[Breach]:
    return sorted(breaches, key=lambda b: (b.index, b.is_missing, -b.depth, b.entry.order))


def reportable(breaches: list[Breach], placement: Placement) -> list[Breach]:
    """In file order, and without the gap that a misplaced or misspelled segment leaves behind."""
    ordered = in_order(breaches)
    strays = Counter(
        b.entry.first for b in ordered if not b.is_missing and not placement.anchored(b.index)
    )
    misspelled: set[int] = set()
    kept = []
    for breach in ordered:
        if breach.is_missing:
            if breach.entry.tag == "UNT":
                continue  # The envelope's check reports it, with or without a guide.
            if strays[breach.entry.first]:
                strays[breach.entry.first] -= 1
                continue
            unknown = placement.entry_marks.find(UNPLACED, breach.index, breach.index + 2)
            if unknown >= 0 and unknown not in misspelled:
                misspelled.add(unknown)
                continue
        kept.append(breach)
    return kept


def title(entry: Entry) -> str:
    """How a sentence names an entry: `DTM+137 (Nachrichtendatum)`."""
    spec = entry.first
    codes = next((field.codes for field in spec.fields[:1]), {})
    qualifier = f"+{next(iter(codes))}" if len(codes) == 1 else ""
    group = f"{entry.tag} " if entry is not spec else ""
    return f"{group}{spec.tag}{qualifier} ({entry.name})"


def missing(entry: Entry) -> Fault:
    return MISSING_SEGMENT.fault(_("{name} is missing.").format(name=title(entry)))


def unknown(guide: Guide, tag: str) -> Fault:
    message = (
        _("{guide} has no {tag} of this kind, and none at this place.")
        if tag in guide.by_tag
        else _("{guide} has no segment {tag}.")
    )
    fault = UNKNOWN_SEGMENT.fault(message.format(guide=guide.title, tag=tag))
    return fault.softened() if guide.root.doubtful else fault


def explain(breach: Breach, demands: Demands) -> Fault:
    entry = breach.entry
    if breach.is_missing:
        fault = missing(entry).because(demands.status(entry)[1])
    elif breach.rule is UNUSED_SEGMENT:
        message = _("{name} must not be used.").format(name=title(entry))
        fault = UNUSED_SEGMENT.fault(message).because(demands.status(entry)[1])
    elif breach.rule is TOO_MANY_REPEATS:
        message = (
            _("{name} is allowed only once here.")
            if entry.max == 1
            else _("{name} is allowed at most {count} times here.")
        )
        fault = TOO_MANY_REPEATS.fault(message.format(name=title(entry), count=counted(entry.max)))
        if isinstance(entry, GroupSpec):
            fault = fault._replace(own_contrl_code="36")
    else:
        fault = WRONG_ORDER.fault(_misplaced(entry.unit))
    return fault.softened() if entry.doubtful else fault


def _misplaced(entry: Entry) -> str:
    assert entry.parent is not None
    siblings = entry.parent.children
    before = next((s for s in reversed(siblings) if s.slot < entry.slot), entry)
    after = next((s for s in siblings if s.slot > entry.slot), None)
    if len(entry.path) > 1:
        message = _("{name} is in the wrong place. It belongs in {group}, after {before}.")
    else:
        message = _("{name} is in the wrong place. It belongs between {before} and {after}.")
    return message.format(
        name=title(entry),
        group=f"{entry.parent.tag} ({entry.parent.name})",
        before=before.first.tag,
        after=after.first.tag if after else "UNZ",
    )
