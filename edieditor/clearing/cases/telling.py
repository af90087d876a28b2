"""Cases in words: for the work list, for its export and for the command line."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from edieditor import partners
from edieditor.clearing.cases import deadlines
from edieditor.clearing.cases.deadlines import Deadline
from edieditor.clearing.cases.joining import CLOSED, OPEN, OVERDUE, Case, Event
from edieditor.clearing.cases.records import ANSWER, RECEIPT, REQUEST
from edieditor.document.checking.meter_values import local
from edieditor.i18n import _, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.tables.writing import Cell
from edieditor.values import dates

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


def parties(case: Case) -> tuple[str, str]:
    """Who has asked, and who was asked."""
    first = case.first
    is_answer = first.role in (ANSWER, RECEIPT)
    return (first.recipient, first.sender) if is_answer else (first.sender, first.recipient)


def hints(case: Case) -> list[str]:
    return list(dict.fromkeys(event.hint for event in case.events if event.hint))


def text_of(case: Case, column: int, now: float) -> str:
    first = case.first
    if column == DUE:
        return (time_in_words(case.due) or _("unknown")) if case.waiting else ""
    texts: dict[int, Callable[[], str]] = {
        STATE: lambda: state_name(case.state(now)),
        PROCESS: lambda: f"{first.use_case} {first.process}".strip(),
        NUMBER: lambda: case.id,
        LOCATION: lambda: ", ".join(case.locations),
        PARTNER: lambda: partners.label(parties(case)[1]),
        REASON: lambda: " · ".join(filter(None, (case.reason, *hints(case)))),
        SENT: lambda: time_in_words(first.sent),
        SENDER: lambda: partners.label(parties(case)[0]),
    }
    return printable(texts[column](), 300)


def cell_of(case: Case, column: int, now: float) -> Cell:
    """Times are dates, in German time."""
    seconds = {DUE: case.due if case.standing == OPEN else None, SENT: case.first.sent}.get(column)
    return local(seconds).replace(tzinfo=None) if seconds else text_of(case, column, now)


def event_in_words(event: Event) -> str:
    record = event.record
    is_copy = record.role == REQUEST and event.about is not None
    outcome = state_name(record.outcome) if record.outcome else is_copy and _("corrected copy")
    process = record.process.removeprefix(f"{record.type} ")
    what = " ".join(filter(None, (record.type, record.use_case, process)))
    text = ": ".join(filter(None, (what, outcome or "", record.reason)))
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
    if record.is_owed_answer:
        found.append((_("Reply"), Deadline(record.due, record.due_source)))
    return found


def deadline_in_words(deadline: Deadline) -> str:
    return f"{time_in_words(deadline.due)} ({deadline.source})" if deadline.due else _("unknown")


def counting_note() -> str:
    return _("Deadlines count from the file's own time, since the time of receipt is not in it.")


def frequent_reasons(cases: Iterable[Case]) -> list[tuple[tuple[str, str], int]]:
    """How often each partner has rejected for each reason, the most frequent first."""
    rejections = (e.record for case in cases for e in case.events if e.record.outcome == REJECTED)
    return Counter((record.sender, record.reason) for record in rejections).most_common()


def _iso(seconds: int | None) -> str | None:
    return local(seconds).isoformat() if seconds else None


def as_json(case: Case, now: datetime, files: Sequence[str]) -> dict[str, Any]:
    sender, recipient = parties(case)
    return {
        "id": case.id,
        "use_case": case.first.use_case or None,
        "process": case.first.process,
        "state": case.state(now.timestamp()),
        "reason": case.reason or None,
        "hints": hints(case),
        "due": _iso(case.due),
        "sender": sender,
        "recipient": recipient,
        "locations": case.locations,
        "deadlines": [
            {
                "answer": name if name.isupper() else "reply",
                "due": _iso(deadline.due),
                "source": deadline.source or None,
            }
            for name, deadline in deadlines_of(case)
        ],
        "files": list(dict.fromkeys(files[event.row] for event in case.events)),
    }
