"""Cases in words: for the work list, for its export and for the command line."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from edieditor import partners
from edieditor.clearing.cases import course, deadlines
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.deadlines import Deadline
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.progress import CLOSED, OPEN, OVERDUE
from edieditor.clearing.cases.records import RECEIPT
from edieditor.document.checking.meter_values import local
from edieditor.guides.model import in_language
from edieditor.i18n import N_, _, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes import description
from edieditor.meaning.processes.description import REQUEST
from edieditor.tables.writing import Cell
from edieditor.values import dates

_SILENCES = {
    description.CONSENT: N_("No answer came in time, which counts as consent."),
    description.CLOSES: N_("No answer came in time, and none is owed any more."),
    description.GOES_ON: N_("No rejection came in time. The values are still to come."),
}

STATE, PROCESS, NUMBER, LOCATION, PARTNER, REASON, DUE, SENT, SENDER = range(9)


def titles() -> list[str]:
    return [
        *(_("State"), _("Process"), _("Number"), _("Location"), _("Sent to"), _("Reason")),
        *(_("Deadline"), _("Date"), _("Sender")),
    ]


def state_name(state: str) -> str:
    names = {OPEN: _("open"), OVERDUE: _("overdue"), CLOSED: _("closed")}
    return {**names, ACCEPTED: _("accepted"), REJECTED: _("rejected")}[state]


def time_in_words(seconds: int | None) -> str:
    moment = local(seconds) if seconds else None
    return f"{moment:%d.%m.%Y %H:%M} {dates.zone_name(moment)}" if moment else ""


def deadline_in_words(deadline: Deadline) -> str:
    has_no_day = deadline.source and not deadline.earliest
    text = time_in_words(deadline.due) or (_("no day") if has_no_day else _("unknown"))
    if deadline.earliest:
        earliest = time_in_words(deadline.earliest)
        text = _("{due}, but perhaps {earliest}").format(due=text, earliest=earliest)
    return f"{text} ({deadline.source})" if deadline.source else text


def parties(case: Case) -> tuple[str, str]:
    """Sender and recipient of the first message at hand, after which the case is named."""
    return case.first.sender, case.first.recipient


def hints(case: Case, now: float) -> list[str]:
    found = [event.hint for event in case.events if event.hint] + [_(text) for text in case.remarks]
    if case.silence and case.is_past_due(now):
        found.append(_(_SILENCES[case.silence]))
    return list(dict.fromkeys(found))


def _due_in_words(case: Case, now: float) -> str:
    if due := case.next_due(now):
        earliest = f"{local(case.earliest):%d.%m.} / " if case.earliest else ""
        return earliest + time_in_words(due)
    return _("unknown") if case.waiting and not case.due else ""


def text_of(case: Case, column: int, now: float) -> str:
    first = case.first
    if column == DUE:
        return _due_in_words(case, now)
    texts: dict[int, Callable[[], str]] = {
        STATE: lambda: _("open, unclear") if case.is_unclear else state_name(case.state(now)),
        PROCESS: lambda: f"{first.use_case} {first.process}".strip(),
        NUMBER: lambda: case.id,
        LOCATION: lambda: ", ".join(case.locations),
        PARTNER: lambda: partners.label(parties(case)[1]),
        REASON: lambda: " · ".join(filter(None, (case.reason, *hints(case, now)))),
        SENT: lambda: time_in_words(first.sent),
        SENDER: lambda: partners.label(parties(case)[0]),
    }
    return printable(texts[column](), 300)


def cell_of(case: Case, column: int, now: float) -> Cell:
    """Times are dates, in German time."""
    seconds = {DUE: case.next_due(now), SENT: case.first.sent}.get(column)
    return local(seconds).replace(tzinfo=None) if seconds else text_of(case, column, now)


def event_in_words(event: Event) -> str:
    record = event.record
    outcome = state_name(record.outcome) if record.outcome else ""
    if not outcome and record.role == REQUEST and event.about:
        outcome = _("corrected copy")
    process = record.process.removeprefix(f"{record.type} ")
    what = " ".join(filter(None, (record.type, record.use_case, process)))
    text = ": ".join(filter(None, (what, outcome, record.reason)))
    return printable(f"{text} · {event.hint}" if event.hint else text, 400)


def deadlines_of(case: Case) -> list[tuple[str, Deadline]]:
    """Of the answers to what is waiting, or else to the request."""
    record = (case.waiting or case.events[0]).record
    if record.role == RECEIPT:
        return []
    basis = record.type, record.sector, record.sent
    found = [
        ("CONTRL", deadlines.of_contrl(*basis)),
        ("APERAK", deadlines.of_aperak(*basis, is_answer=record.role != REQUEST)),
    ]
    if reply := course.deadline_of_reply(case):
        found.append((_("Reply"), reply))
    return found


def counting_note() -> str:
    return _("Deadlines count from the file's own time, since the time of receipt is not in it.")


def frequent_reasons(cases: Iterable[Case]) -> list[tuple[tuple[str, str], int]]:
    """How often each partner has rejected for each reason, the most frequent first."""
    rejections = (e.record for case in cases for e in case.events if e.record.outcome == REJECTED)
    return Counter((record.sender, record.reason) for record in rejections).most_common()


def _iso(seconds: int | None) -> str | None:
    return local(seconds).isoformat() if seconds else None


def _step_as_json(milestone: course.Milestone) -> dict[str, Any]:
    step = milestone.step
    return {
        "process": step.process.key,
        "number": step.number or None,
        "name": in_language(step.name),
        "from": step.sender,
        "to": step.recipient,
        "status": milestone.status,
        "due": _iso(milestone.deadline.due),
        "source": milestone.deadline.source,
    }


def as_json(case: Case, now: datetime, files: Sequence[str]) -> dict[str, Any]:
    sender, recipient = parties(case)
    return {
        "id": case.id,
        "use_case": case.first.use_case or None,
        "process": case.first.process,
        "state": case.state(now.timestamp()),
        "reason": case.reason or None,
        "unclear": case.is_unclear,
        "waits_for": case.waits_for(now.timestamp()) or None,
        "hints": hints(case, now.timestamp()),
        "due": _iso(case.due),
        "sender": sender,
        "recipient": recipient,
        "locations": case.locations,
        "deadlines": [
            {
                "answer": name if name.isupper() else "reply",
                "due": _iso(deadline.due),
                "earliest": _iso(deadline.earliest),
                "source": deadline.source or None,
            }
            for name, deadline in deadlines_of(case)
        ],
        "steps": [
            _step_as_json(milestone) for milestone in course.of(case, now.timestamp()).milestones
        ],
        "files": list(dict.fromkeys(files[event.row] for event in case.events)),
    }
