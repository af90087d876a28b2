"""Who was assigned to a location and when, from the notices in the order in which they came."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from edieditor.clearing.archive.lookup import Filed, FiledField
from edieditor.clearing.history import rules
from edieditor.clearing.history.notices import AssignmentNotice, StatedDay
from edieditor.document.checking.meter_values import local

CONFIRMED, NAMED, PROVISIONAL, REQUESTED = "confirmed", "named", "provisional", "requested"
"""`NAMED` is one that other messages speak of, while its confirmation is not at hand."""

_ORDER_WITHIN_A_MINUTE = (
    *(rules.ASKS, rules.WILL_BEGIN, rules.BEGINS, rules.EXISTS, rules.UNSAYS, rules.FAILS),
    *(rules.ASKS_TO_END, rules.WILL_END, rules.ENDS),
)


@dataclass(eq=False, repr=False)
class Assignment:
    party: str
    state: str
    start: StatedDay | None
    """For one that is only `NAMED`, it has begun by then at the latest."""
    end: StatedDay | None
    """The first day on which it no longer holds."""
    notices: list[AssignmentNotice] = field(default_factory=list)
    """Those that have begun it."""
    ending: AssignmentNotice | None = None
    """The one that has ended it, or that has begun the next assignment."""
    announced_end: StatedDay | None = None
    """An end that is asked for, and is not yet final."""

    @property
    def is_in_force(self) -> bool:
        return self.state in (CONFIRMED, NAMED)

    @property
    def is_from_master_data(self) -> bool:
        return self.state == NAMED and not self.notices[0].source

    @property
    def is_ended_by_successor(self) -> bool:
        return self.ending is not None and self.ending.party != self.party

    @property
    def source(self) -> FiledField:
        edge = self.start or self.end
        if edge and edge.source.filed == self.notices[-1].filed:
            return edge.source
        return FiledField(self.notices[-1].filed, self.notices[-1].filed.record.piece)

    @property
    def basis(self) -> list[Filed]:
        """The messages whose master data hold for as long as it does."""
        beginning = (n for n in self.notices if n.effect not in (rules.EXISTS, rules.ENDS))
        return [filed for one in beginning for filed in (one.request, one.filed) if filed]

    def holds_on(self, day: date) -> bool:
        has_begun = self.start is None or self.start.day <= day
        return has_begun and (self.end is None or day < self.end.day)

    def starts_within(self, start: StatedDay | None, end: StatedDay | None) -> bool:
        if self.start is None or start is None:
            return False
        return start.day <= self.start.day and (end is None or self.start.day < end.day)

    def starts_on(self, start: StatedDay | None) -> bool:
        return self.start is not None and start is not None and self.start.day == start.day


class Lane(NamedTuple):
    """The assignments of one role at one location."""

    role: str
    location: str
    in_force: list[Assignment]
    """In their order."""
    pending: list[Assignment]

    def on(self, day: date) -> Assignment | None:
        """None if the files do not tell. One whose start is unknown tells only of its last day."""
        for assignment in self.in_force:
            is_last_day = assignment.end is not None and (assignment.end.day - day).days == 1
            if assignment.holds_on(day) and (assignment.start or is_last_day):
                return assignment
        return None


class _LaneBuilder:
    def __init__(self) -> None:
        self._in_force: list[Assignment] = []
        self._pending: list[Assignment] = []
        self._announced_ends: dict[str, list[StatedDay]] = defaultdict(list)
        """By party."""

    def take(self, notice: AssignmentNotice) -> None:
        match notice.effect:
            case rules.ASKS | rules.WILL_BEGIN:
                self._ask(notice)
            case rules.BEGINS if notice.start:
                self._begin(notice)
            case rules.EXISTS if notice.start:
                self._name(notice, notice.start)
            case rules.UNSAYS if notice.start:
                self._unsay(notice, notice.start)
            case rules.FAILS:
                self._pending = [one for one in self._pending if one.state != PROVISIONAL]
            case rules.ASKS_TO_END | rules.WILL_END if notice.end:
                self._announced_ends[notice.party].append(notice.end)
            case rules.ENDS if notice.end:
                self._end(notice, notice.end)
            case rules.ENDS:
                self._lift(notice.party, notice.start)

    def _ask(self, notice: AssignmentNotice) -> None:
        state = REQUESTED if notice.effect == rules.ASKS else PROVISIONAL
        same = [a for a in self._pending if a.party == notice.party and a.starts_on(notice.start)]
        earlier = [one for assignment in same for one in assignment.notices]
        self._pending = [one for one in self._pending if one not in same]
        made = Assignment(notice.party, state, notice.start, notice.end, [*earlier, notice])
        self._pending.append(made)

    def _settled(self, notice: AssignmentNotice) -> list[AssignmentNotice]:
        """Takes what was pending for it. A meter operator's day may move (WiM Teil 1, 2.3.2)."""
        settled = [
            one
            for one in self._pending
            if one.party == notice.party
            and (one.state == PROVISIONAL or one.starts_on(notice.start))
        ]
        self._pending = [one for one in self._pending if one not in settled]
        return [earlier for one in settled for earlier in one.notices]

    def _begin(self, notice: AssignmentNotice) -> None:
        self._drop(
            lambda one: one.is_from_master_data and one.starts_within(notice.start, notice.end)
        )
        for other in [one for one in self._in_force if one.starts_on(notice.start)]:
            if other.state == NAMED and other.party != notice.party:
                # It was said to stand in the way of this one, and now makes room for it.
                other.start, other.end, other.ending = None, notice.start, notice
            else:
                self._in_force.remove(other)
        notices = [*self._settled(notice), notice]
        made = Assignment(notice.party, CONFIRMED, notice.start, notice.end, notices)
        self._in_force.append(made)

    def _name(self, notice: AssignmentNotice, start: StatedDay) -> None:
        def is_corrected(one: Assignment) -> bool:
            if one.state != NAMED or one.ending:
                return False
            is_within = one.starts_within(start, notice.end)
            return one.starts_on(start) or (notice.is_correction and is_within)

        self._drop(is_corrected)
        if not notice.source:
            self._settled(notice)  # Master data follow only an assignment that has been made.
        current = self._current(notice.party, start.day)
        is_known = notice.source and current and current.holds_on(start.day)
        if not is_known and not any(one.starts_on(start) for one in self._in_force):
            self._in_force.append(Assignment(notice.party, NAMED, start, notice.end, [notice]))

    def _unsay(self, notice: AssignmentNotice, start: StatedDay) -> None:
        def is_meant(one: Assignment) -> bool:
            is_same_kind = one.notices[0].filed.record.use_case == notice.filed.record.use_case
            return one.is_from_master_data and one.party == notice.party and is_same_kind

        self._drop(lambda one: is_meant(one) and one.starts_within(start, notice.end))
        for one in filter(is_meant, self._in_force):
            if one.holds_on(start.day):
                one.end = start

    def _drop(self, is_void: Callable[[Assignment], bool]) -> None:
        self._in_force = [one for one in self._in_force if not is_void(one)]

    def _current(self, party: str, day: date) -> Assignment | None:
        """The party's latest that has begun before this day. A supplier may follow himself."""
        begun = [
            one
            for one in self._in_force
            if one.party == party and (one.start is None or one.start.day < day)
        ]
        return max(begun, key=_in_time, default=None)

    def _end(self, notice: AssignmentNotice, end: StatedDay) -> None:
        self._announced_ends.pop(notice.party, None)
        self._drop(
            lambda one: (
                one.state == NAMED and one.party == notice.party and one.starts_within(end, None)
            )
        )
        current = self._current(notice.party, end.day)
        if current and current.end and current.end.day < end.day and not _is_open(current, notice):
            current = None  # That one is over, and the start of this one is not at hand.
        if current is None:
            current = Assignment(notice.party, NAMED, None, None, [notice])
            self._in_force.append(current)
        current.end, current.ending = end, notice

    def _lift(self, party: str, start: StatedDay | None) -> None:
        for listed in (self._in_force, self._pending):
            listed[:] = [one for one in listed if not (one.party == party and one.starts_on(start))]

    def finished(self, role: str, location: str) -> Lane:
        """There is one partner at a time (GPKE Teil 2, 2.1.1; WiM Strom Teil 1, 2.1.1)."""
        in_force: list[Assignment] = []
        for assignment in sorted(self._in_force, key=_in_time):
            if not (in_force and _continues(in_force[-1], assignment)):
                in_force.append(assignment)
        for earlier, later in pairwise(in_force):
            if later.start and earlier.holds_on(later.start.day):
                earlier.end, earlier.ending = later.start, later.notices[-1]
        self._in_force = in_force
        for party, ends in self._announced_ends.items():
            for end in ends:
                if (current := self._current(party, end.day)) and current.holds_on(end.day):
                    current.announced_end = end
        return Lane(role, location, in_force, sorted(self._pending, key=_in_time))


def _is_open(assignment: Assignment, notice: AssignmentNotice) -> bool:
    """Whether it was still running when the notice was sent, so that its end could be moved."""
    return assignment.holds_on(local(notice.filed.sent).date())


def _continues(earlier: Assignment, later: Assignment) -> bool:
    """Whether `later` only names the same partner again. If so, `earlier` takes it in."""
    if later.state != NAMED or later.party != earlier.party or later.start is None:
        return False
    if earlier.end and (earlier.end.day < later.start.day or earlier.ending):
        return later.start.day < earlier.end.day
    if later.ending or (earlier.end and earlier.state == NAMED):
        earlier.end, earlier.ending = later.end, later.ending
    return True


def _in_time(assignment: Assignment) -> tuple[date, int]:
    """Sorts by start. One whose start is unknown stands just before its end."""
    if assignment.start:
        return assignment.start.day, 1
    return assignment.end.day if assignment.end else date.max, 0


def _order(notice: AssignmentNotice) -> tuple[int, int]:
    return notice.filed.sent, _ORDER_WITHIN_A_MINUTE.index(notice.effect)


def lanes_of(notices: Iterable[AssignmentNotice]) -> list[Lane]:
    """Suppliers first."""
    builders: dict[tuple[str, str], _LaneBuilder] = defaultdict(_LaneBuilder)
    for notice in sorted(notices, key=_order):
        builders[notice.role, notice.location].take(notice)
    lanes = (builder.finished(*key) for key, builder in sorted(builders.items()))
    return [lane for lane in lanes if lane.in_force or lane.pending]
