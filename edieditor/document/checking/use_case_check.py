"""Runs the AHB check on a message, and keeps what the guide's check has not said already.

It is imported where it is first needed: with the conditions that it reads, it takes 50 ms to load,
and the window shows a file before its use cases are checked.
"""

from collections.abc import Generator
from dataclasses import replace
from datetime import date
from functools import partial

from edieditor import limits
from edieditor.ahb import checking
from edieditor.ahb.message_view import MessageView
from edieditor.ahb.precedents import Casebook
from edieditor.ahb.verdict import Verdict
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.document.checking.short_cuts import ShortCuts
from edieditor.document.checking.value_summaries import summary
from edieditor.guides.use_cases import transaction_groups
from edieditor.i18n import _
from edieditor.rules import structure
from edieditor.rules.fault import ERROR, WARNING, Fault
from edieditor.rules.structure import Breach
from edieditor.steps import completed
from edieditor.syntax.segment import Segment

_LONGEST_TRANSACTION = 300
_MOST_SEGMENTS = 256


class _Segments(dict[int, Segment]):
    """The latest that were asked for, since conditions look at the same ones again and again."""

    def __init__(self, message: PlacedMessage) -> None:
        self._message = message

    def __missing__(self, index: int) -> Segment:
        if len(self) > _MOST_SEGMENTS:
            self.clear()
        segment = self[index] = self._message.segment(index)
        return segment


def view(
    message: PlacedMessage, day: date | None = None, *, is_strict: bool = False
) -> MessageView:
    """`day` is the message's, if it is at hand. A strict one has no code lists of other days."""
    day = day or message.day
    assert message.guide is not None
    troubled = {breach.entry.first.tag for breach in message.breaches.own[: limits.FINDINGS]}
    return MessageView(
        message.guide,
        message.placement,
        _Segments(message).__getitem__,
        message.pieces,
        message.surroundings.notation,
        message.envelope,
        troubled | message.tags_with_errors(),
        partial(message.library.answer_codes.code, day=day),
        message.library.code_lists.on(day, is_strict=is_strict),
    )


def _casebook(
    message: PlacedMessage, day: date | None, short_cuts: ShortCuts, *, is_strict: bool
) -> Casebook:
    library = message.library
    # The day chooses among the imported code lists and decision trees.
    chosen = day if library.code_lists.editions or library.answer_codes.editions else None
    return short_cuts.casebooks.setdefault((chosen, is_strict), Casebook())


def run(
    message: PlacedMessage, day: date | None, short_cuts: ShortCuts, *, with_precedents: bool
) -> Generator[int, None, Verdict]:
    def check(*, is_strict: bool) -> Generator[int, None, Verdict]:
        casebook = _casebook(message, day, short_cuts, is_strict=is_strict)
        own = view(message, day, is_strict=is_strict)
        return checking.check(
            own, message.library, message.assumptions, day, casebook if with_precedents else None
        )

    result = yield from check(is_strict=False)
    if _may_be_outdated(message, result.breaches):
        strict = yield from check(is_strict=True)
        result.breaches, result.dropped = (
            _softened(result.breaches, strict.breaches),
            strict.dropped,
        )
    result.breaches = yield from _new(message, result.breaches, short_cuts)
    return result


def in_transaction(
    message: PlacedMessage, index: int, short_cuts: ShortCuts
) -> tuple[range, list[Breach]] | None:
    """The transaction around a segment, if it is short enough to be checked with each key."""
    spec = message.placement.anchored(index)
    if not (message.guide and spec and spec.path[0] in transaction_groups(message.guide)):
        return None
    day = message.day
    own = view(message, day)
    group = own.transaction(own.group_of(index))
    if group.stop - group.start > _LONGEST_TRANSACTION:
        return None

    def check(own: MessageView, *, is_strict: bool) -> list[Breach]:
        casebook = _casebook(message, day, short_cuts, is_strict=is_strict)
        return checking.transaction_breaches(
            own, group, message.library, message.assumptions, day, casebook
        )

    found = check(own, is_strict=False)
    if _may_be_outdated(message, found):
        found = _softened(found, check(view(message, day, is_strict=True), is_strict=True))
    return range(group.start, group.stop), completed(_new(message, found, short_cuts))


def _may_be_outdated(message: PlacedMessage, breaches: list[Breach]) -> bool:
    has_error = any(breach.fault and breach.fault.severity == ERROR for breach in breaches)
    return has_error and bool(message.library.code_lists.of_other_days(message.day))


def _softened(breaches: list[Breach], strict: list[Breach]) -> list[Breach]:
    """What is an error only by a code list of another date is a warning."""

    def key(breach: Breach) -> object:
        return breach.index, breach.entry, breach.rule, breach.fault and breach.fault.element

    sure, found = set(map(key, strict)), []
    note = _("The imported code list is not that of the message's date.")
    for breach in breaches:
        fault = breach.fault
        if fault and fault.severity == ERROR and key(breach) not in sure:
            fault = fault._replace(severity=WARNING, message=f"{fault.message} – {note}")
        found.append(replace(breach, fault=fault))
    return found


def _new(
    message: PlacedMessage, breaches: list[Breach], short_cuts: ShortCuts
) -> Generator[int, None, list[Breach]]:
    if not breaches:
        return []
    own = message.breaches.own
    gaps = {(breach.entry.first, breach.owner[0]) for breach in own if breach.is_missing}
    misplaced = {breach.index for breach in own if not breach.is_missing}
    strays = {b.entry.first for b in own if b.rule is structure.WRONG_ORDER}

    def is_new(breach: Breach) -> bool:
        assert breach.fault is not None
        if breach.is_missing:
            first = breach.entry.first
            return (first, breach.owner[0]) not in gaps and first not in strays
        if breach.fault.element is None:
            return breach.index not in misplaced
        is_faulty = message.has_faulty_value(breach.index)
        return not (
            is_faulty and short_cuts.summaries.of(message, breach.index).has_error_at(breach.fault)
        )

    kept = []
    for at, breach in enumerate(breaches):
        kept += [breach] if is_new(breach) else []
        if at % 200 == 199:
            yield 0
    # The guide's check passes over a gap that a misspelled segment explains. So does this one.
    return structure.reportable(kept, message.placement)


def with_header_faults(first: PlacedMessage, header: Segment, others: list[Fault]) -> list[Fault]:
    """Adds what the use case of an interchange's first message finds in UNB."""
    assert first.guide is not None
    use_case = first.library.use_case(first.guide, first.use_case_id(), first.day)
    faults = (
        checking.envelope_faults(first.guide, use_case, header, first.assumptions.answers)
        if use_case
        else []
    )
    known = summary(others)
    faults = [fault for fault in faults if not known.has_error_at(fault)]
    new = summary(faults)
    return [own for own in others if own.severity == ERROR or not new.has_error_at(own)] + faults
