"""A request with all that follows it, and where it stands."""

from collections.abc import Iterator

from edieditor.clearing.cases.events import Event, locations_of
from edieditor.clearing.cases.progress import AFTER_SILENCE, CLOSED, OPEN, OVERDUE, Progress
from edieditor.clearing.cases.records import RECEIPT, Record
from edieditor.guides import families
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes.description import ANSWER, CANCELLATION, REQUEST


class Case:
    """If the request is not at hand, its answer opens the case.

    It keeps only what a list needs of its `Progress`, whose attributes are explained there.
    """

    __slots__ = (
        *("due", "earliest", "events", "has_next_step", "is_unclear", "last_word", "remarks"),
        *("silence", "standing", "turn", "waiting"),
    )

    def __init__(self, first: Event) -> None:
        self.events = [first]
        self.standing = CLOSED
        """The state, for as long as no deadline has passed."""
        self.waiting: Event | None = None
        self.last_word: Event | None = None
        self.due: int | None = None
        self.earliest: int | None = None
        self.has_next_step = self.is_unclear = False
        self.silence = self.turn = ""
        self.remarks: tuple[str, ...] = ()

    def settle(self) -> None:
        """Puts the events in their order, and so comes to the present state."""
        self.events.sort(key=_order)
        made = Progress(self.events)
        self.standing, self.waiting, self.last_word = made.standing, made.waiting, made.last_word
        self.due, self.earliest = made.deadline.due, made.deadline.earliest
        self.has_next_step, self.is_unclear = bool(made.waiting or made.awaited), made.is_unclear
        self.silence, self.turn, self.remarks = made.silence, made.turn, tuple(made.remarks)

    @property
    def first(self) -> Record:
        return self.events[0].record

    @property
    def id(self) -> str:
        """That of the request, even if only its answer is at hand."""
        first = self.first
        if first.role == ANSWER:
            return first.reference or first.id
        if first.role == RECEIPT:
            return first.id or first.reference
        return first.id

    @property
    def key(self) -> str:
        """Number, MP-IDs and type of the request. It stays the same when files are added."""
        return _key(self.first)

    @property
    def keys(self) -> list[str]:
        """Its key, and those that its messages had while they were cases by themselves."""
        return list(dict.fromkeys(_key(event.record) for event in self.events))

    @property
    def reason(self) -> str:
        if self.last_word is None or self.last_word.record.outcome == ACCEPTED:
            return ""
        return self.last_word.record.reason

    @property
    def rejection(self) -> Event | None:
        """The answer that a corrected copy would mend, even if a cancellation has come since."""
        if self.standing == REJECTED or (self.standing == CLOSED and self._is_cancelled):
            return next(self.rejections, None)
        return None

    @property
    def rejections(self) -> Iterator[Event]:
        """The latest first."""
        answers = (e for e in reversed(self.events[1:]) if e.record.role in (ANSWER, RECEIPT))
        return (event for event in answers if event.record.outcome == REJECTED)

    @property
    def _is_cancelled(self) -> bool:
        return any(event.record.role == CANCELLATION for event in self.events)

    @property
    def locations(self) -> list[str]:
        return locations_of(self.events)

    def is_past_due(self, now: float) -> bool:
        return self.standing == OPEN and self.due is not None and self.due < now

    def state(self, now: float) -> str:
        return AFTER_SILENCE.get(self.silence, OVERDUE) if self.is_past_due(now) else self.standing

    def waits_for(self, now: float) -> str:
        """The MP-ID of the partner whose turn it is. Empty if it is nobody's."""
        return self.turn if self.state(now) in (OPEN, OVERDUE, REJECTED) else ""

    def next_due(self, now: float) -> int | None:
        """The deadline of the partner whose turn it is, if one is known."""
        is_over = self.silence and self.is_past_due(now)
        return self.due if self.has_next_step and not is_over else None


def _order(event: Event) -> tuple[int, int]:
    """An answer never comes before what it answers, whatever the partners' clocks say."""
    if event.about is None:
        return event.sent, 0
    sent, depth = _order(event.about)
    # Within one minute: the receipt, then the answer, then the cancellation.
    return max(event.sent, sent), depth + {RECEIPT: 1, CANCELLATION: 3}.get(event.record.role, 2)


def _key(record: Record) -> str:
    targets = record.targets.splitlines()
    if record.role == RECEIPT:
        return "\t".join((*targets[:1], record.message, record.document, record.id))
    if record.role == ANSWER and targets:
        openings = [step.opening for step in record.steps() if step.opening.kind == REQUEST]
        kind = families.type_of_use_case(openings[0].use_cases[0]) if openings else ""
        return next((key for key in targets if key.endswith(f"\t{kind}")), targets[0])
    name = record.names.partition("\n")[0] or record.interchange
    # Some transactions are only counted within their document.
    return name if name.startswith(f"{record.id}\t") else f"{name}\t{record.id}"
