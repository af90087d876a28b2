"""Runs the AHB check on a message, and keeps what the guide's check has not said already."""

from collections import defaultdict
from collections.abc import Generator
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import islice

from edieditor import limits
from edieditor.ahb import checking
from edieditor.ahb.compiled import OnDemand
from edieditor.ahb.message_view import MessageView
from edieditor.ahb.verdict import Verdict
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.document.checking.plain_way import PlainWay
from edieditor.guides.use_cases import transaction_groups
from edieditor.i18n import _
from edieditor.rules import structure
from edieditor.rules.fault import ERROR, WARNING, Fault
from edieditor.rules.structure import Breach
from edieditor.rules.use_case import WRONG_FORMAT
from edieditor.rules.values.identifiers import INVALID_ID
from edieditor.steps import completed
from edieditor.syntax.segment import Segment

_LONGEST_TRANSACTION = 300


def view(
    message: PlacedMessage, day: date | None = None, *, is_strict: bool = False
) -> MessageView:
    """`day` is the message's, if it is at hand. A strict one has only code lists that are sure."""
    day = day or message.day
    assert message.guide is not None
    return MessageView(
        message.guide,
        message.placement,
        OnDemand(message.segment, most=_LONGEST_TRANSACTION).__getitem__,
        message.pieces,
        message.surroundings.notation,
        message.envelope,
        _troubled(message),
        partial(message.library.answer_codes.code, day=day),
        message.library.code_lists.on(day, is_strict=is_strict),
        (day, is_strict, message.assumptions.requests),
        requests=message.assumptions.requests,
    )


def _transaction_at(message: PlacedMessage, index: int) -> int:
    """The start of the transaction around a segment, or 0 outside all."""
    assert message.guide is not None
    transactions = transaction_groups(message.guide)
    start = message.placement.group_range(index, 1)[0] if transactions else 0
    spec = message.placement.anchored(start)
    return start if spec and spec.path[0] in transactions else 0


def _homes(message: PlacedMessage, breach: Breach) -> set[int]:
    """The transactions to which a fault against the guide may belong."""
    assert message.guide is not None
    if breach.entry.path[0] not in transaction_groups(message.guide):
        return {0}
    if breach.is_missing:
        return {_transaction_at(message, breach.owner[0])}
    # A segment out of order at the end of one transaction may belong to the next.
    following = min(breach.index + 1, len(message) - 1)
    homes = {_transaction_at(message, breach.index)}
    return homes | ({_transaction_at(message, following)} - {0})


def _troubled(message: PlacedMessage) -> dict[int, set[str]]:
    troubled: dict[int, set[str]] = defaultdict(set)
    assert message.guide is not None
    # Past the limit, or in a message without transactions, a fault counts for the whole message.
    most = limits.FINDINGS if transaction_groups(message.guide) else 0
    breaches, values = iter(message.breaches.of_guide), message.with_faulty_value()
    for breach in islice(breaches, most):
        for home in _homes(message, breach):
            troubled[home].add(breach.entry.first.tag)
    for index in islice(values, most):
        troubled[_transaction_at(message, index)].add(message.tag(index))
    pieces = map(message.piece, values)
    if rest := {breach.entry.first.tag for breach in breaches} | {piece[:3] for piece in pieces}:
        troubled[0] |= rest
    return dict(troubled)


def run(message: PlacedMessage, day: date | None, way: PlainWay) -> Generator[int, None, Verdict]:
    def check(seen: MessageView) -> Generator[int, None, Verdict]:
        return checking.check(seen, message.library, message.answered, day, way.walk)

    seen = view(message, day)
    result = yield from check(seen)
    # Errors beyond the limit are only counted, so any of them may rest on a list.
    may_hide_some = result.dropped.get(ERROR) and any(
        not seen.lists.asked_at.isdisjoint(use_case.rules) for use_case in result.use_cases
    )
    if may_hide_some or _may_be_outdated(message, seen, result.breaches):
        strict = yield from check(view(message, day, is_strict=True))
        result.breaches = _softened(message, result.breaches, strict.breaches)
        result.dropped = strict.dropped
    result.breaches = yield from _new(message, result.breaches)
    return result


def in_transaction(message: PlacedMessage, index: int) -> tuple[range, list[Breach]] | None:
    """The transaction around a segment, if it is short enough to be checked with each key."""
    spec = message.placement.anchored(index)
    if not (message.guide and spec and spec.path[0] in transaction_groups(message.guide)):
        return None
    day = message.day
    start, stop = message.placement.group_range(index, 1)
    if stop - start > _LONGEST_TRANSACTION:
        return None

    def check(seen: MessageView) -> list[Breach]:
        group = seen.transaction(seen.group_of(index))
        return checking.transaction_breaches(seen, group, message.library, message.answered, day)

    seen = view(message, day)
    found = check(seen)
    if _may_be_outdated(message, seen, found):
        found = _softened(message, found, check(view(message, day, is_strict=True)))
    return range(start, stop), completed(_new(message, found))


def _may_be_outdated(message: PlacedMessage, seen: MessageView, breaches: list[Breach]) -> bool:
    """Whether an error may rest on a code list that is not sure to be that of the message."""
    faulty = {b.entry.first for b in breaches if b.fault and b.fault.severity == ERROR}
    if not faulty.isdisjoint(seen.lists.asked_at):
        return True
    return bool(faulty and message.library.code_lists.of_other_days(message.day))


def _softened(message: PlacedMessage, breaches: list[Breach], strict: list[Breach]) -> list[Breach]:
    """Turns into warnings the errors that rest only on our tables, or a list of another date."""

    def key(breach: Breach) -> object:
        return breach.index, breach.entry, breach.rule, breach.fault and breach.fault.element

    sure, found = set(map(key, strict)), []
    if message.library.code_lists.of_other_days(message.day):
        note = _("The imported code list is not that of the message's date.")
    else:
        note = _("This rests on the program's own table of codes. BDEW's list may be newer.")
    for breach in breaches:
        fault = breach.fault
        if fault and fault.severity == ERROR and key(breach) not in sure:
            fault = fault._replace(severity=WARNING, message=f"{fault.message} – {note}")
        found.append(replace(breach, fault=fault))
    return found


def _new(message: PlacedMessage, breaches: list[Breach]) -> Generator[int, None, list[Breach]]:
    """Those that the check against the guide has not found already."""
    if not breaches:
        return []
    known = message.breaches.of_guide
    gaps = {(breach.entry.first, breach.owner[0]) for breach in known if breach.is_missing}
    misplaced = {breach.index for breach in known if not breach.is_missing}
    out_of_order = (b for b in known[: limits.FINDINGS] if b.rule is structure.WRONG_ORDER)
    strays = {(b.entry.first, home) for b in out_of_order for home in _homes(message, b)}

    def is_new(breach: Breach) -> bool:
        assert breach.fault is not None
        if breach.is_missing:
            first = breach.entry.first
            homes = (0, _transaction_at(message, breach.owner[0])) if strays else ()
            is_stray = any((first, home) in strays for home in homes)
            return (first, breach.owner[0]) not in gaps and not is_stray
        if breach.fault.element is None:
            return breach.index not in misplaced
        is_faulty = message.has_faulty_value(breach.index)
        return not (is_faulty and _has_error_at(message.value_faults(breach.index), breach.fault))

    kept = []
    for at, breach in enumerate(breaches):
        if is_new(breach):
            kept.append(breach)
        if at % 200 == 199:
            yield 0
    # The guide's check passes over a gap that a misspelled segment explains. So does this one.
    return structure.reportable(kept, message.placement)


def superseded(message: PlacedMessage, breaches: list[Breach]) -> dict[int, list[Fault]]:
    """The warning that a value is no ID, where the use case says which ID it has to be."""
    found: dict[int, list[Fault]] = {}
    errors = ((b.index, b.fault) for b in breaches if b.rule is WRONG_FORMAT and b.fault)
    for index, error in errors:
        for fault in message.value_faults(index) if message.has_value_finding(index) else ():
            is_there = (fault.element, fault.component) == (error.element, error.component)
            if is_there and fault.rule is INVALID_ID:
                found.setdefault(index, []).append(fault)
    return found


def with_header_faults(first: PlacedMessage, header: Segment, others: list[Fault]) -> list[Fault]:
    """Adds what the use case of an interchange's first message finds in UNB."""
    assert first.guide is not None
    use_case = first.library.use_case(first.guide, first.use_case_id(), first.day)
    if use_case is None:
        return others
    faults = checking.envelope_faults(first.guide, use_case, header, first.answered.answers)
    faults = [fault for fault in faults if not _has_error_at(others, fault)]
    return [f for f in others if f.severity == ERROR or not _has_error_at(faults, f)] + faults


def _has_error_at(faults: list[Fault], place: Fault) -> bool:
    """Whether one of `faults` is an error in the field of `place`, or in all that holds it."""
    return any(
        fault.element is None
        or fault.rule.name.startswith("too-many")
        or (fault.element == place.element and fault.component in (None, place.component))
        for fault in faults
        if fault.severity == ERROR
    )
