"""The steps that other requests for the same location answer.

A folder never shows that there is no such request, so without one these steps stay open.
"""

from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer, Value, cannot_tell
from edieditor.assessing.reading import day_of, needed
from edieditor.assessing.supply import lead_times
from edieditor.assessing.supply.request import (
    ANNOUNCED_END,
    DEFAULT_SUPPLY,
    DEREGISTRATION,
    NEW_LOCATIONS,
    NO_DATE,
    REGISTRATIONS,
    REQUEST_TO_END,
    TERMINATION,
    AssessedSupply,
    Day,
    Supply,
)
from edieditor.assessing.supply.routing import MOVING_OUT, NEW_TRANCHE
from edieditor.clearing.archive.fate import Fate
from edieditor.clearing.archive.lookup import Filed
from edieditor.document.editing.renewing import mark_of
from edieditor.i18n import N_
from edieditor.meaning.processes.timing import TimeLimit, last_moment

START_UNDER_WAY = N_("its start")

_ANSWER_TO_REGISTRATION = TimeLimit.parse("11:00, event + 1 WT")  # GPKE Teil 2, 2.1.2 Nr. 5, 6
_THREE_MONTHS_BEFORE = TimeLimit.parse("event - 3 months")  # E_0607, step 80
_NO_END = N_("No confirmation of this end is among the files.")
_NO_TERMINATION = N_("No confirmed termination of this contract is among the files.")


class Other(NamedTuple):
    supply: Supply
    fate: Fate


class Confirmed(NamedTuple):
    request: Supply
    answer: Supply

    def day(self, which: Callable[[Supply], Day | None]) -> tuple[date, Value] | None:
        """The confirmation may name another day than the request."""
        for supply in (self.answer, self.request):
            if found := which(supply):
                return found.day, supply.value(N_("confirmed"), found)
        return None


def others(supply: AssessedSupply, *use_cases: str) -> Iterator[Other]:
    """Those for the same location that have reached their recipient, the earliest first."""
    if not supply.location:
        return
    request, files = supply.request, supply.request.files
    found = files.archive.at_location(supply.location, supply.record.type)
    for filed in request.others(f for f in found if f.record.use_case in use_cases):
        other, fate = files.read(filed, Supply), files.fate(filed)
        if other and other.location == supply.location and not fate.was_not_processed:
            yield Other(other, fate)


def _came_before(filed: Filed | None, supply: Supply) -> bool:
    return filed is not None and filed.sent <= supply.sent


def _confirmed(supply: AssessedSupply, *use_cases: str) -> Iterator[Confirmed]:
    """Before this request was sent, and not cancelled since."""
    for other, fate in others(supply, *use_cases):
        is_earlier = _came_before(fate.acceptance, supply) and other.sent < supply.sent
        if not fate.acceptance or not is_earlier or fate.cancellation:
            continue
        if answer := supply.request.files.read(fate.acceptance, Supply):
            yield Confirmed(other, answer)


def _partners(supply: Supply) -> set[str]:
    return {supply.record.sender, supply.record.recipient}


def _confirmed_days(
    supply: AssessedSupply, which: Callable[[Supply], Day | None], *use_cases: str
) -> dict[date, Value]:
    """Between the same two partners."""
    found = (c for c in _confirmed(supply, *use_cases) if _partners(c.request) == _partners(supply))
    return dict(filter(None, (confirmed.day(which) for confirmed in found)))


def _start(supply: Supply) -> Day | None:
    return supply.start


def _end(supply: Supply) -> Day | None:
    return supply.end


# A registration that is under way


def _is_waiting(other: Other, supply: Supply) -> bool:
    """Whether its answer was still to come, and not yet overdue (GPKE Teil 2, 2.1.2 Nr. 1)."""
    earlier, fate = other
    due = last_moment(_ANSWER_TO_REGISTRATION, earlier.sent_day)
    if due is None or not earlier.sent < supply.sent <= due:
        return False
    if any(_came_before(filed, supply) for filed in (*fate.answers, fate.cancellation)):
        return False
    if fate.answers:
        return True
    # Its rejection may only be missing here: it came too late, or this is its corrected copy.
    is_in_time = earlier.start and lead_times.START.is_kept(earlier.sent_day, earlier.start.day)
    return bool(is_in_time) and not supply.number.startswith(mark_of(earlier.number))


@answers("registration-under-way")
def _registration_under_way(supply: AssessedSupply) -> StepAnswer:
    for other in others(supply, *REGISTRATIONS):
        earlier = other.supply
        if earlier.record.recipient != supply.record.recipient or not _is_waiting(other, supply):
            continue
        evidence = [
            supply.sending(with_time=True),
            earlier.sending(N_("other registration"), with_time=True),
        ]
        if earlier.start:
            evidence.append(earlier.value(START_UNDER_WAY, earlier.start))
        for filed in other.fate.answers[:1]:
            if answer := supply.request.files.read(filed, Supply):
                evidence.append(answer.sending(N_("answered"), with_time=True))
        if supply.supplement == NEW_TRANCHE:
            reason = N_("For a new tranche, the GPKE allows what the decision tree rejects.")
            return cannot_tell(reason, *evidence)
        return StepAnswer(True, tuple(evidence))
    return cannot_tell(N_("No registration that was still unanswered is among the files."))


# Ends that are already confirmed


def _same_end(supply: AssessedSupply, *use_cases: str) -> StepAnswer:
    end = needed(supply.end, NO_DATE)
    confirmed = needed(_confirmed_days(supply, _end, *use_cases).get(end.day), _NO_END)
    return StepAnswer(True, (supply.value(N_("end"), end), confirmed))


@answers("assignment-already-ended")
def _assignment_already_ended(supply: AssessedSupply) -> StepAnswer:
    return _same_end(supply, DEREGISTRATION, ANNOUNCED_END, REQUEST_TO_END)


@answers("end-already-confirmed")
def _end_already_confirmed(supply: AssessedSupply) -> StepAnswer:
    return _same_end(supply, DEREGISTRATION, ANNOUNCED_END)


@answers("confirmed-end-was-no-move")
def _confirmed_end_was_no_move(supply: AssessedSupply) -> StepAnswer:
    ended = [
        confirmed.request
        for confirmed in _confirmed(supply, DEREGISTRATION, ANNOUNCED_END)
        if _partners(confirmed.request) == _partners(supply) and confirmed.request.reason
        if (end := confirmed.day(_end)) and supply.end and end[0] == supply.end.day
    ]
    if not ended:
        return cannot_tell(_NO_END)
    earlier = ended[-1].reason_value()._replace(name=N_("confirmed"))
    return StepAnswer(ended[-1].reason not in MOVING_OUT, (supply.reason_value(), earlier))


# Starts that are confirmed


@answers("lifts-at-confirmed-start")
def _lifts_at_confirmed_start(supply: AssessedSupply) -> StepAnswer:
    end = needed(supply.end, NO_DATE)
    named, use_cases = supply.value(N_("named"), end), (*REGISTRATIONS, *NEW_LOCATIONS)
    starts = _confirmed_days(supply, _start, *use_cases)
    if end.day in starts:
        return StepAnswer(True, (named, starts[end.day]))
    ahead = [value for day, value in starts.items() if day > supply.sent_day]
    may_be_confirmed = any(
        other.start and other.start.day == end.day and not fate.rejection
        for other, fate in others(supply, *use_cases)
    )
    if may_be_confirmed or not ahead:
        return cannot_tell(N_("The confirmation of this start is not among the files."))
    return StepAnswer(False, (named, ahead[-1]))


@answers("default-supply-began")
def _default_supply_began(supply: AssessedSupply) -> StepAnswer:
    end = needed(supply.end, NO_DATE)
    earliest = day_of(needed(last_moment(_THREE_MONTHS_BEFORE, end.day), NO_DATE))
    named, starts = supply.value(N_("end"), end), _confirmed_days(supply, _start, DEFAULT_SUPPLY)
    for day, value in starts.items():
        if earliest <= day <= end.day:
            return StepAnswer(True, (named, value))
    reason = N_("No confirmed default supply of these three months is among the files.")
    return cannot_tell(reason, named, *list(starts.values())[-1:])


# Terminations that are confirmed


def _contract_ends(supply: AssessedSupply, test: Callable[[date, date], bool]) -> StepAnswer:
    """`test` gets the end that is confirmed, and the one that is asked for.

    An end that has passed does not count, since there may be a new contract.
    """
    end = needed(supply.end, NO_DATE)
    ends = [
        agreed
        for confirmed in _confirmed(supply, TERMINATION)
        if confirmed.request.record.recipient == supply.record.recipient
        if (agreed := confirmed.day(_end)) and agreed[0] > supply.sent_day
    ]
    if not ends:
        return cannot_tell(_NO_TERMINATION)
    day, value = ends[-1]
    return StepAnswer(test(day, end.day), (supply.value(N_("end"), end), value))


@answers("terminated-for-same-day")
def _terminated_for_same_day(supply: AssessedSupply) -> StepAnswer:
    return _contract_ends(supply, date.__eq__)


@answers("terminated-for-earlier-day")
def _terminated_for_earlier_day(supply: AssessedSupply) -> StepAnswer:
    found = _contract_ends(supply, date.__lt__)
    # The customer may have terminated it for an earlier day, which no message shows.
    return found if found.is_yes is not False else cannot_tell("", *found.evidence)


@answers("terminated-for-later-day")
def _terminated_for_later_day(supply: AssessedSupply) -> StepAnswer:
    return _contract_ends(supply, date.__gt__)
