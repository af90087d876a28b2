"""Order, presence and repeats of the segments and groups of a message."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from edieditor.guides.model import Entry, GroupSpec, Guide
from edieditor.guides.placing import Placement
from edieditor.guides.remark_rules import Demands
from edieditor.guides.transitions import GUESSED, PLACED, STRAY, UNPLACED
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
    """Set by the check of a use case. A fault against the guide is worded when it is shown."""
    is_borrowed: bool = False
    """Whether `fault` was found in another, like segment, so that it may quote the wrong value."""

    def shifted(self, by: int, *, borrowed: bool = False) -> "Breach":
        owner = (self.owner[0] + by, self.owner[1] + by)
        rest = self.depth, self.fault, self.is_borrowed or borrowed
        return Breach(self.index + by, self.rule, self.entry, owner, *rest)

    def stretched(self, end: int, by: int) -> "Breach":
        """After something in its owner, which ended at `end`, has grown."""
        is_behind = self.index >= (end - 1 if self.is_missing else end)
        index = self.index + by if is_behind else self.index
        return replace(self, index=index, owner=(self.owner[0], self.owner[1] + by))

    @property
    def is_missing(self) -> bool:
        return self.rule.name.endswith(MISSING_SEGMENT.name)


class StructureCheck:
    """Checks the groups that touch a range of a message."""

    def __init__(self, placement: Placement, demands: Demands, within: tuple[int, int]) -> None:
        self.placement, self.demands, self.within = placement, demands, within
        self.breaches: list[Breach] = []

    def group(self, group: GroupSpec, start: int, stop: int) -> Iterator[int]:
        """With the groups inside it. It yields where the caller may pause."""
        if stop - start == 1 and self._is_trigger_enough(group, start):
            return
        low, high = self.within
        groups = self._check_children(group, start, stop)
        for number, (child, first, end) in enumerate(groups, 1):
            if low <= end and first <= high:
                yield from self.group(child, first, end)
            if number % _PAUSE_EVERY == 0:
                yield 0

    def _is_trigger_enough(self, group: GroupSpec, index: int) -> bool:
        """Many groups have only their first segment, and need no other."""
        required, unused = self.demands.required_and_unused(group)
        is_there = self.placement.entry(index) == (group.children[0], PLACED)
        return is_there and len(required) == 1 and not unused

    def _check_children(
        self, group: GroupSpec, start: int, stop: int
    ) -> list[tuple[GroupSpec, int, int]]:
        """Returns those that are groups, each with its start and its end."""
        entries, marks = self.placement.entries, self.placement.entry_marks
        owner, depth, slot = (start, stop), len(group.path), 0
        counts: dict[Entry, int] = {}
        guesses: dict[Entry, int] = {}
        ends: dict[Entry, int] = {}
        unused_tags, groups = [], []
        required, unused = self.demands.required_and_unused(group)
        for index, end in self.placement.child_spans(start, stop, depth):
            spec, how = entries[marks[index]]
            if spec is None:
                continue
            if how == STRAY:
                self.breaches.append(Breach(index, WRONG_ORDER, spec, owner, depth))
                continue
            child, count = spec.path[depth], 0
            ends[child] = end
            if isinstance(child, GroupSpec):
                groups.append((child, index, end))
            if how == GUESSED:
                guesses[child] = guesses.get(child, 0) + 1
            else:
                count = counts[child] = counts.get(child, 0) + 1
            if count == 1 and child in unused:
                unused_tags.append(child.tag)
                self.breaches.append(Breach(index, UNUSED_SEGMENT, child, owner, depth))
            elif child.slot < slot:
                self.breaches.append(Breach(index, WRONG_ORDER, child, owner, depth))
            elif count == child.max + 1:
                self.breaches.append(Breach(index, TOO_MANY_REPEATS, child, owner, depth))
            slot = child.slot
        if required.keys() <= ends.keys():
            return groups
        # A faulty segment with the tag of a missing one was probably meant to be that one.
        stand_ins = Counter(unused_tags)
        for guess, count in guesses.items():
            stand_ins[guess.tag] += (
                count - 1 if guess in required and guess not in counts else count
            )
        for entry in (entry for entry in required if entry not in ends):
            if stand_ins[entry.tag] and entry.order:
                stand_ins[entry.tag] -= 1
                continue
            end = max((ends[c] for c in ends if c.order < entry.order), default=start)
            self.breaches.append(Breach(end - 1, MISSING_SEGMENT, entry, owner, depth))
        return groups


def in_order(breaches: list[Breach]) -> list[Breach]:
    return sorted(breaches, key=lambda b: (b.index, b.is_missing, -b.depth, b.entry.order))


def reportable(breaches: list[Breach], placement: Placement) -> list[Breach]:
    """In file order, and without the gap that a misplaced or misspelled segment leaves behind."""
    if not breaches:
        return []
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
            fault = fault._replace(special_contrl_code="36")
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
