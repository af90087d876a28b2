"""The steps of a case's process, each with how far it has come and its deadline in words."""

from typing import NamedTuple

from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.deadlines import Deadline
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.progress import OVERDUE, Progress
from edieditor.guides.model import in_language
from edieditor.i18n import _, ngettext
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.processes import description, timing
from edieditor.meaning.processes.description import ANSWER, Process, Step
from edieditor.meaning.processes.timing import TimeLimit

DONE, AWAITED, POSSIBLE, LAPSED, OTHER = "done", "awaited", "possible", "lapsed", "other"
"""A step may also be `OVERDUE`. `OTHER` is one that is neither at hand nor due."""


class Milestone(NamedTuple):
    step: Step
    status: str
    event: Event | None
    deadline: Deadline
    rule: str
    """How the deadline is counted, in words."""


class Course(NamedTuple):
    process: Process | None = None
    milestones: tuple[Milestone, ...] = ()
    alternatives: tuple[Process, ...] = ()
    """The files would fit these processes too."""


def of(case: Case, now: float) -> Course:
    progress = Progress(case.events)
    latest = next((steps for _event, steps in reversed(progress.done) if steps), ())
    # The process whose deadline is the case's comes first.
    by_deadline = sorted(
        progress.awaited, key=lambda s: -max(progress.calendar.moments(s), default=0)
    )
    possible = list(dict.fromkeys(step.process for step in (*by_deadline, *latest)))
    if not possible:
        return Course()
    process = possible[0]
    events: dict[Step, Event] = {}
    for event, steps in progress.done:
        # A message that could be several steps is shown as the first of them.
        if fitting := [step for step in steps if step.process is process]:
            events[fitting[0]] = event
    awaited = [step for step in progress.awaited if set(step.earlier) & events.keys()]
    if case.standing == REJECTED and case.last_word and case.last_word.record.role == ANSWER:
        # What was rejected can be taken back.
        use_case = case.first.use_case
        awaited += [s for s in process.steps if use_case in s.cancels and s not in events]
    milestones = []
    for step in process.steps:
        deadline = progress.calendar.deadline([step])
        if step in awaited and progress.deadline.is_payment_day and not deadline.due:
            deadline = progress.deadline
        if step in awaited:
            status = _status_of_awaited(case, now)
        else:
            status = DONE if step in events else OTHER
        deadline = _with_source(deadline, [step])
        rule = rules_in_words(step, progress.calendar.rules_of(step))
        milestones.append(Milestone(step, status, events.get(step), deadline, rule))
    return Course(process, tuple(milestones), tuple(possible[1:]))


def _status_of_awaited(case: Case, now: float) -> str:
    if case.standing == REJECTED:
        return POSSIBLE
    if case.is_past_due(now):
        return LAPSED if case.silence else OVERDUE
    return AWAITED


def _with_source(deadline: Deadline, steps: list[Step]) -> Deadline:
    if deadline.is_payment_day:
        source = _("the invoice's due date; a ruling may set an earlier day")
        return deadline._replace(source=source)
    return deadline._replace(source=description.cited(steps, for_deadline=True))


def deadline_of_reply(case: Case) -> Deadline | None:
    """Of what is awaited, or else of the answer to the request. None if none is owed."""
    progress = Progress(case.events)
    if not progress.waiting and not progress.awaited:
        progress = Progress(case.events[:1])
    if not progress.waiting and not progress.awaited:
        return None
    deadline, steps = progress.deadline, list(progress.awaited)
    if deadline.due or deadline.earliest:
        return _with_source(deadline, [step for step in steps if progress.calendar.moments(step)])
    bases = {rule.base for step in steps for rule in progress.calendar.rules_of(step)}
    if bases == {timing.AT_ONCE} and all(step.due for step in steps):
        return deadline._replace(source=f"{_('without delay')}; {description.cited(steps)}")
    return deadline


def rules_in_words(step: Step, rules: list[TimeLimit]) -> str:
    said = [_rule_in_words(rule) for rule in rules if not rule.is_fallback]
    return ". ".join(filter(None, (_(" or ").join(said), in_language(step.note))))


def _rule_in_words(rule: TimeLimit) -> str:
    """As in `the day of step 1 + 1 working day, 11:00`."""
    if rule.base == timing.AT_ONCE:
        return _("without delay")
    words = [_base_name(rule)]
    for shift, unit in rule.shifts:
        count = abs(shift)
        amount = {
            timing.WORKING_DAYS: ngettext("{count} working day", "{count} working days", count),
            timing.DAYS: ngettext("{count} day", "{count} days", count),
            timing.MONTHS: ngettext("{count} month", "{count} months", count),
        }[unit]
        words += ["+" if shift > 0 else "−", amount.format(count=count)]
    return " ".join(words) + (f", {rule.clock:%H:%M}" if rule.clock else "")


def _base_name(rule: TimeLimit) -> str:
    if rule.step_number:
        return _("the day of step {number}").format(number=rule.step_number)
    return {
        timing.EVENT: _("the occasion"),
        "DTM+76": _("the planned start"),
        "DTM+92": _("the start of the assignment"),
        "DTM+93": _("the end of the assignment"),
        "DTM+154": _("the day of the registration"),
        "DTM+203": _("the day of execution"),
        "DTM+265": _("the due date"),
        "DTM+293": _("the day of completion"),
        "DTM+469": _("the earliest day"),
    }.get(rule.base, rule.base)
