"""Follows the events of one case through the steps of its process, and so comes to its state."""

from collections.abc import Sequence

from edieditor.clearing.cases.deadlines import Calendar, Deadline
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.records import OBJECTS, RECEIPT, UNCLEAR
from edieditor.i18n import N_
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes import description, matching
from edieditor.meaning.processes.description import (
    ANSWER,
    CANCELLATION,
    DELIVERY,
    INFORMATION,
    REQUEST,
    Process,
    Step,
)
from edieditor.meaning.processes.matching import Steps

OPEN, OVERDUE, CLOSED = "open", "overdue", "closed"

AFTER_SILENCE = {
    description.CONSENT: ACCEPTED,
    description.CLOSES: CLOSED,
    description.GOES_ON: OPEN,
}

_NOT_PROCESSED = N_("An answer was rejected by a CONTRL or an APERAK, and so does not count.")
_TOO_LATE = N_("The answer came after its deadline, and so has no effect.")
_NOT_UNDERSTOOD = N_("The answer is not understood. Please read it.")
_NOT_FORESEEN = N_("The process does not foresee this answer. Please read it.")
_NOT_DESCRIBED = N_("The process of this use case is not known. An answer may be owed.")
_BY_ROLE = N_("Whether an answer is owed depends on roles that the list of market partners lacks.")
_IF_PAID = N_("The cancellation is answered only if its invoice was paid, which is not at hand.")
_COPY_UNANSWERED = N_("The corrected copy has no CONTRL or APERAK yet.")


class Progress:
    def __init__(self, events: Sequence[Event]) -> None:
        """`events` are in their order, and the first opens the case."""
        self.standing = CLOSED
        self.waiting: Event | None = None
        """What has yet to be answered."""
        self.last_word: Event | None = None
        """The answer that decides the state."""
        self.is_unclear = False
        self.turn = ""
        """The MP-ID of the partner who has to act, if the case is open or rejected."""
        self.awaited: Steps = ()
        """Any one of these is owed next. After a rejection, they are those that may come."""
        self.deadline = Deadline()
        """Of what is awaited, or was awaited last."""
        self.remarks: list[str] = []
        """Not yet translated."""
        self.done: list[tuple[Event, Steps]] = []
        """Since the latest request or copy: each event, with the steps that it can be."""
        self.calendar = Calendar()
        self._request = events[0]
        self._cancellation: Event | None = None
        self._is_paid = False
        self._walk(events)

    @property
    def silence(self) -> str:
        """What it means if the deadline passes."""
        meanings = {step.silence for step in self.awaited}
        return meanings.pop() if self.waiting and len(meanings) == 1 else ""

    def _walk(self, events: Sequence[Event]) -> None:
        first = events[0]
        # What a recipient rejects counts as not processed (APERAK AHB 1.1, 1.2).
        void = {
            event.about.place
            for event in events
            if event.record.role == RECEIPT and event.record.outcome == REJECTED
            if event.about and event.about.record.role in (ANSWER, DELIVERY, INFORMATION, RECEIPT)
        } - {first.place}
        for event in events:
            role = event.record.role
            if role == REQUEST or (event is first and role in (DELIVERY, INFORMATION)):
                self._begin(event)
            elif self._is_outdated(event):
                continue
            elif event.place in void:
                self._remark(_NOT_PROCESSED)
            elif role == RECEIPT:
                if not (event.about and event.about.place in void):
                    self._take_receipt(event)
            elif role == CANCELLATION:
                self._cancel(event, is_alone=event is first)
            elif role == INFORMATION:
                self._inform(event)
            else:
                self._take_answer(event)

    def _is_outdated(self, event: Event) -> bool:
        """Whether it is about a request that a corrected copy has replaced."""
        if self._request.record.role != REQUEST or self._request.about is None:
            return False
        while event.about and event.record.role != REQUEST:
            event = event.about
        return event.place != self._request.place

    def _remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def _note(self, event: Event, steps: Steps) -> None:
        # A step that is repeated counts once, which keeps the work linear.
        self.done = [*(entry for entry in self.done if entry[1] != steps), (event, steps)]
        self.calendar.learn(event.record, steps)

    def _begin(self, event: Event) -> None:
        record, steps = event.record, event.record.steps()
        self.done, self.remarks, self.calendar = [], [], Calendar()
        self._request, self._cancellation, self._is_paid = event, None, False
        if record.role == DELIVERY and event.about:
            # An order has a case of its own, and continues the process of its quote.
            quote = event.about.record.steps()
            steps = matching.narrowed(steps, lambda step: set(quote) & set(step.earlier))
            self._note(event.about, quote)
        self._note(event, steps)
        if record.role == INFORMATION and record.outcome:
            self._settle(record.outcome, event)
            return
        self._settle(CLOSED, None)
        self._await_answer(event, steps)
        if self.standing == CLOSED and record.role == REQUEST and event.about:
            self.standing, self.waiting, self.turn = OPEN, event, record.recipient
            self.deadline = Deadline()
            self._remark(_COPY_UNANSWERED)

    def _settle(self, standing: str, last_word: Event | None) -> None:
        self.standing, self.last_word, self.waiting, self.awaited = standing, last_word, None, ()
        self.is_unclear = False
        # Whoever gets a rejection, or an answer that settles nothing, has to act.
        self.turn = last_word.record.recipient if last_word else ""

    def _await_answer(self, event: Event, steps: Steps) -> None:
        """Opens the case, if a step is owed after these."""
        record = event.record
        following = [s for s in matching.following(steps, record.use_case) if self._holds(s, event)]
        owed = tuple(step for step in following if not step.optional)
        if owed or (record.is_owed_answer and not steps):
            self.standing, self.waiting, self.awaited = OPEN, event, owed
            self.deadline = self.calendar.deadline(owed, record)
            is_senders_turn_again = owed and owed[0].sender == owed[0].earlier[0].sender
            self.turn = record.sender if is_senders_turn_again else record.recipient
            if not steps:
                self._remark(_NOT_DESCRIBED)
            elif not all(set(step.later) & set(owed) for step in steps):
                self._remark(_BY_ROLE)
        elif self.standing == REJECTED and following:
            self.awaited = tuple(following)
            self.deadline = self.calendar.deadline(self.awaited)

    def _holds(self, step: Step, event: Event) -> bool:
        record = event.record
        return {
            "": True,
            description.IF_ACCEPTED: record.outcome == ACCEPTED,
            description.IF_REJECTED: record.outcome == REJECTED,
            description.IF_NOT_REJECTED: record.outcome != REJECTED,
            description.IF_OBJECTED: record.doubt == OBJECTS,
            description.IF_PAID: self._is_paid,
        }.get(step.only_if, False)

    def _take_receipt(self, event: Event) -> None:
        if event.record.outcome != ACCEPTED:
            self._settle(REJECTED, event)
            return
        # A message that is owed no answer is accepted by its receipt.
        is_about_request = event.about is None or event.about.record.role == REQUEST
        has_moved_on = self.last_word or self._cancellation
        if _COPY_UNANSWERED in self.remarks and is_about_request and self.waiting is self._request:
            self._settle(ACCEPTED, None)
        elif self.standing == CLOSED and is_about_request and not has_moved_on:
            self.standing = ACCEPTED
        if _COPY_UNANSWERED in self.remarks:
            self.remarks.remove(_COPY_UNANSWERED)

    @property
    def _processes(self) -> set[Process]:
        return {step.process for _event, steps in self.done for step in steps}

    def _in_this_process(self, event: Event) -> Steps:
        known = self._processes
        return matching.narrowed(event.record.steps(), lambda step: step.process in known)

    def _cancel(self, event: Event, *, is_alone: bool) -> None:
        steps = self._in_this_process(event)
        self._is_paid = self._is_paid or is_alone or self.is_unclear
        self._cancellation = event
        self._note(event, steps)
        self._settle(CLOSED, None)
        self.deadline = Deadline()
        self._await_answer(event, steps)
        if is_alone and any(step.only_if == description.IF_PAID for step in self.awaited):
            self._remark(_IF_PAID)

    def _inform(self, event: Event) -> None:
        """It changes nothing, unless it takes the place of an answer that is missing."""
        steps = self._in_this_process(event)
        self._note(event, steps)
        if any(step.only_if == description.IF_SILENT for step in steps):
            self._settle(CLOSED, event)

    def _foreseen(self, event: Event) -> Steps:
        """The steps that it can be after what has happened. Those after the latest come first."""
        possible = event.record.steps()
        for earlier, steps in reversed(self.done):
            if earlier.record.role == CANCELLATION and not _answers(event, earlier):
                continue
            found = tuple(
                step
                for step in matching.following(steps, earlier.record.use_case)
                if step in possible
                if event.record.use_case in matching.use_cases_for(step, earlier.record.use_case)
                if step.only_if != description.IF_REJECTED or self._holds(step, earlier)
            )
            if found:
                return found
        # The step before it may be missing from the files.
        taken = {step for _event, steps in self.done for step in steps}
        return tuple(s for s in possible if s.opening in taken and taken.isdisjoint(s.earlier))

    def _take_answer(self, event: Event) -> None:
        record, cancellation = event.record, self._cancellation
        foreseen = self._foreseen(event)
        steps = foreseen or self._in_this_process(event)
        if self._is_too_late(event):
            self._settle(AFTER_SILENCE[self.silence], None)
            self._remark(_TOO_LATE)
        if _TOO_LATE in self.remarks and not cancellation:
            return
        is_stray = not foreseen and self._has_to_be_foreseen(event)
        is_rejection = record.outcome == REJECTED and not _is_objection(event)
        self._note(event, () if is_stray else steps)
        if cancellation and not _answers(event, cancellation):
            self._take_crossed_answer(event, cancellation)
        elif record.doubt == UNCLEAR or (is_stray and not is_rejection):
            self._settle(OPEN, event)
            self.is_unclear, self.deadline, self.remarks = True, Deadline(), []
            self._remark(_NOT_UNDERSTOOD if record.doubt == UNCLEAR else _NOT_FORESEEN)
        else:
            self._is_paid = record.outcome == ACCEPTED
            self.remarks = []
            self._settle(self._standing_after(event), event)
            if record.doubt == OBJECTS:
                self.deadline = Deadline()
            # A quote or an order that is owed an answer has a case of its own.
            if record.role == ANSWER and not is_stray:
                self._await_answer(event, steps)

    def _has_to_be_foreseen(self, event: Event) -> bool:
        """Whether the description has to have a step for this answer, since it knows the case."""
        record, about = event.record, event.about
        if record.role != ANSWER or about is None or not (record.steps() and about.record.steps()):
            return False
        is_of_other_process = self._processes.isdisjoint(step.process for step in record.steps())
        return is_of_other_process or not _is_objection(event)

    def _is_too_late(self, event: Event) -> bool:
        due, is_void = self.deadline.due, all(step.late_is_void for step in self.awaited)
        return bool(self.silence and is_void and due and due < event.sent)

    def _standing_after(self, event: Event) -> str:
        record = event.record
        if record.doubt == OBJECTS:
            return OPEN
        if self._cancellation and record.outcome == ACCEPTED:
            return CLOSED
        return record.outcome or (ACCEPTED if record.role == DELIVERY else CLOSED)

    def _take_crossed_answer(self, event: Event, cancellation: Event) -> None:
        """An answer to what has been cancelled. A payment makes the cancellation's answer owed."""
        if self.standing == REJECTED:
            self._settle(event.record.outcome or CLOSED, event)  # The cancellation was refused.
        elif event.record.outcome == ACCEPTED and self.standing == CLOSED and not self.last_word:
            self._is_paid = True
            self._await_answer(cancellation, self._in_this_process(cancellation))


def _is_objection(answer: Event) -> bool:
    """It names the rejection, or its sender's request if the rejection is not at hand."""
    if answer.about is None:
        return False
    named = answer.about.record
    return named.role == ANSWER or named.sender == answer.record.sender


def _answers(event: Event, earlier: Event) -> bool:
    return event.about is not None and event.about.place == earlier.place
