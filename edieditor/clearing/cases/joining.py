"""Joins the records of many files into cases."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.progress import CLOSED
from edieditor.clearing.cases.records import RECEIPT, Record
from edieditor.document.editing.renewing import MARK_LENGTH, mark_of
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.processes.description import (
    ANSWER,
    CANCELLATION,
    DELIVERY,
    IF_REJECTED,
    INFORMATION,
    REQUEST,
)

Item = TypeVar("Item")

_PAUSE_EVERY = 500
_LONGEST_CHAIN = 20
_COPY_WITHIN_SECONDS = 60 * 86_400


def _each(items: Iterable[Item], work: Callable[[Item], object]) -> Iterator[None]:
    """Yields now and then, so that the window can stay alive."""
    for count, item in enumerate(items):
        work(item)
        if count % _PAUSE_EVERY == 0:
            yield None


class Joining:
    def __init__(self, files: Sequence[Sequence[Record]]) -> None:
        self._files = files
        self.cases: list[Case] = []
        self.answers: dict[int, list[Event]] = defaultdict(list)
        """By the number of a file: the answers to any of its transactions."""
        self.answered: dict[int, int] = {}
        """By the number of a file: that of the one which it answers."""
        self._named: dict[str, list[Event]] = {}
        """Only by the names that some record refers to. All names would double the memory."""
        self._placed: dict[int, tuple[Event, list[Case]]] = {}
        """By the identity of a record: its event, and the cases that it is in."""
        self._orphans: dict[tuple[str, str], Case] = {}
        self._chain: set[int] = set()
        self._events: list[Event] = []
        self._rejected: dict[tuple[str, ...], list[Case]] = defaultdict(list)
        self._moved: dict[Case, Case] = {}
        """The cases of corrected copies, and those that they have gone into."""

    def steps(self) -> Iterator[None]:
        """Yields often."""
        events = (Event(at, record) for at, file in enumerate(self._files) for record in file)
        yield from _each(events, self._learn_references)
        yield from _each(self._events, self._learn_names)
        yield from _each(self._events, self._place)
        yield from _each(self.cases, Case.settle)
        yield from _each(self.cases, self._learn_rejection)
        if self._rejected:
            by_time = sorted(self.cases, key=lambda case: case.events[0].sent)
            yield from _each(by_time, self._join_copy)
            yield from _each(set(self._moved.values()), Case.settle)
        yield None
        self.cases = [case for case in self.cases if case not in self._moved]
        # By file, and within a file by place. One sort for both would stall the window.
        for key in (lambda case: case.first.piece, lambda case: case.events[0].row):
            yield None
            self.cases.sort(key=key)
        for index in (self._named, self._placed, self._orphans, self._events, self._rejected):
            yield None
            index.clear()

    def _learn_references(self, event: Event) -> None:
        self._events.append(event)
        for name in references_of(event.record):
            self._named.setdefault(name, [])

    def _learn_names(self, event: Event) -> None:
        for name in names_given(event.record):
            if name in self._named:
                self._named[name].append(event)

    def _place(self, event: Event) -> tuple[Event, list[Case]]:
        key, record = id(event.record), event.record
        if key in self._placed:
            return self._placed[key]
        # Files that name each other in a circle, or in an endless chain, get cases of their own.
        is_followed = key not in self._chain and len(self._chain) < _LONGEST_CHAIN
        self._chain.add(key)
        found = [self._place(other) for other in self._meant(event)] if is_followed else []
        self._chain.discard(key)
        if key in self._placed:  # The circle has led back to it.
            return self._placed[key]
        cases = []
        for about, its_cases in found:
            event = event._replace(about=about)
            its_cases[-1].events.append(event)
            cases.append(its_cases[-1])
            if record.role not in (CANCELLATION, INFORMATION):
                self.answers[about.row].append(event)
                self.answered.setdefault(event.row, about.row)
        # An order that follows a quote awaits an answer of its own.
        if not cases or (record.role == DELIVERY and record.is_owed_answer):
            cases.append(self._new_case(event))
        self._placed[key] = event, cases
        return event, cases

    def _new_case(self, event: Event) -> Case:
        """Answers to one request that is not at hand share a case."""
        case, record = Case(event), event.record
        if record.role in (ANSWER, RECEIPT) and record.targets:
            key = (case.key, "") if record.role == ANSWER else (record.targets, record.id)
            if (known := self._orphans.setdefault(key, case)) is not case:
                known.events.append(event)
                return known
        self.cases.append(case)
        return case

    def _meant(self, event: Event) -> list[Event]:
        names = references_of(event.record)
        others = ([e for e in self._named.get(n, ()) if _may_mean(event, e)] for n in names)
        found = next(filter(None, others), [])
        if len(found) < 2:
            return found
        # A number may have been used twice. The latest before the answer is meant.
        earlier = [other for other in found if other.sent <= event.sent]
        latest = max(earlier, key=lambda other: other.sent) if earlier else found[0]
        return [other for other in found if other.row == latest.row]

    def _learn_rejection(self, case: Case) -> None:
        if case.rejection and case.first.role not in (ANSWER, RECEIPT):
            for key in _copy_keys(case.first, is_copy=False):
                self._rejected[key].append(case)

    def _join_copy(self, case: Case) -> None:
        """A request that repeats a rejected one goes on in its case."""
        original = _original_of(case, self._rejected)
        if original is None:
            return
        copy, about = case.events[0], original.rejection
        while original in self._moved:
            original = self._moved[original]
        if original is not case:
            renewed = copy._replace(record=copy.record._replace(role=REQUEST), about=about)
            later = (e._replace(about=renewed) if e.about is copy else e for e in case.events[1:])
            original.events += [renewed, *later]
            self._moved[case] = original


def _may_mean(event: Event, other: Event) -> bool:
    return other.row != event.row and may_react_to(event.record, other.record)


def is_objection(record: Record) -> bool:
    """Whether it upholds its sender's request against a rejection, as a COMDIS does."""
    return record.role == ANSWER and any(step.only_if == IF_REJECTED for step in record.steps())


def may_react_to(reaction: Record, other: Record) -> bool:
    """Answers may have the number of their request, so that a name fits several records."""
    if other.role != ANSWER or reaction.role != ANSWER:
        return True
    if is_objection(reaction):
        return other.outcome == REJECTED and (other.sent or 0) <= (reaction.sent or 0)
    return other.targets != reaction.targets  # Two answers to one request do not answer each other.


def _parts(record: Record) -> list[str]:
    parts = (("id", record.id), ("document", record.document), ("message", record.message))
    return [f"\n{kind}\n{value}" for kind, value in parts if value]


def _receipt_keys(record: Record) -> list[str]:
    """The narrowest part that a CONTRL or an APERAK names comes first, and the whole file last."""
    parts = *_parts(record), ""
    return [target + part for target in record.targets.splitlines() for part in parts]


def references_of(record: Record) -> list[str]:
    """The names by which it refers to another. The first that some record has is meant."""
    return _receipt_keys(record) if record.role == RECEIPT else record.targets.splitlines()


def names_given(record: Record) -> Iterator[str]:
    """All by which another can refer to it."""
    yield from record.names.splitlines()
    if record.interchange:
        parts = [] if record.role == RECEIPT else _parts(record)
        yield from (record.interchange + part for part in ("", *parts))


def _copy_keys(record: Record, *, is_copy: bool) -> Iterator[tuple[str, ...]]:
    """The surest first: our own mark in the number, the same number, and the same subject."""
    common = record.type, record.sender, record.recipient
    number = record.names.partition("\t")[0]
    yield ("marked", number[:MARK_LENGTH] if is_copy else mark_of(number), *common)
    yield ("same", number, *common)
    if record.locations:
        yield ("alike", record.use_case, record.locations, record.period, *common)


def _original_of(case: Case, rejected: dict[tuple[str, ...], list[Case]]) -> Case | None:
    copy = case.events[0]
    if copy.record.role in (ANSWER, RECEIPT):
        return None
    for key in _copy_keys(copy.record, is_copy=True):
        for other in reversed(rejected.get(key, [])[-_LONGEST_CHAIN:]):
            is_other = other is not case and other.events[0].row != copy.row
            if is_other and (key[0] == "marked" or _follows_a_rejection(copy, other)):
                return other
    return None


def _follows_a_rejection(copy: Event, case: Case) -> bool:
    """Any of them will do, since the partner may reject the original again after the copy."""
    # What has been cancelled may be replaced within the same minute.
    shortest_wait = 0 if case.standing == CLOSED else 1
    return any(
        shortest_wait <= copy.sent - event.sent < _COPY_WITHIN_SECONDS for event in case.rejections
    )
