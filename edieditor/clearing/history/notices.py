"""What a single message says about an assignment."""

from collections.abc import Generator
from datetime import date
from typing import NamedTuple

from edieditor.clearing.archive.lookup import Filed, FiledField
from edieditor.clearing.history import rules
from edieditor.clearing.history.papers import NamedLocations, Paper, Papers
from edieditor.clearing.history.rules import AssignmentRule
from edieditor.clearing.series import days
from edieditor.document.checking.meter_values import local
from edieditor.guides.families import Selector
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.transactions import Found, Transaction

_START, _END = Selector.parse("DTM+92/76/293"), Selector.parse("DTM+93")
_SHUT_DOWN = Selector.parse("STS+7@3=Z33")
_DATE_VALUE = (1, 2)
_WITHOUT_CONFIRMATION = {
    rules.BEGINS: rules.ASKS,
    rules.WILL_BEGIN: rules.ASKS,
    rules.ENDS: rules.ASKS_TO_END,
    rules.WILL_END: rules.ASKS_TO_END,
}


class StatedDay(NamedTuple):
    """An assignment begins and ends with a day, for gas with a gas day (WiM Teil 1, 2.1.1)."""

    day: date
    source: FiledField


class AssignmentNotice(NamedTuple):
    role: str
    location: str
    effect: str
    party: str
    start: StatedDay | None
    end: StatedDay | None
    """The first day on which it no longer holds."""
    filed: Filed
    request: Filed | None = None
    source: str = ""
    """The document and section of its rule. Empty for what master data say."""
    is_correction: bool = False
    """Whether it replaces all that master data have said of its time."""


def stated_day(
    filed: Filed, transaction: Transaction, selector: Selector, *, is_end: bool = False
) -> StatedDay | None:
    return day_in(filed, transaction, next(iter(transaction.find(selector)), None), is_end=is_end)


def day_in(
    filed: Filed, transaction: Transaction, dtm: Found | None, *, is_end: bool = False
) -> StatedDay | None:
    if dtm and (seconds := days.seconds_in(dtm.segment, is_end=is_end)):
        source = FiledField(filed, transaction.message.start + dtm.at, _DATE_VALUE)
        return StatedDay(local(seconds).date(), source)
    return None


def notices_in(papers: Papers) -> Generator[object, None, list[AssignmentNotice]]:
    """In the order in which they were sent."""
    found: list[AssignmentNotice] = []
    for paper in papers.in_order:
        rule = rules.for_assignments().get(paper.record.use_case)
        if rule and _has_effect(papers, paper, rule):
            opened = []
            for filed in filter(None, (paper.filed, paper.about)):
                if transaction := (yield from papers.archive.opening(filed)):
                    opened.append((filed, transaction))
            if opened and opened[0][0] == paper.filed and (notice := _notice(paper, rule, opened)):
                if rule.if_repeated and _is_repeated(notice, found):
                    notice = notice._replace(effect=rule.if_repeated)
                found.append(notice)
        yield None
    return found


def _has_effect(papers: Papers, paper: Paper, rule: AssignmentRule) -> bool:
    if rule.effect in (rules.FAILS, rules.EXISTS):
        return paper.fate.counts  # It stays true if the request that it follows is rejected.
    # The confirmation speaks for a request that has one.
    confirmation = paper.fate.acceptance if rule.effect in (rules.ASKS, rules.ASKS_TO_END) else None
    if confirmation and confirmation.record.use_case in rules.for_assignments():
        return False
    return papers.counts(paper) and paper.record.outcome != REJECTED


def _notice(
    paper: Paper, rule: AssignmentRule, opened: list[tuple[Filed, Transaction]]
) -> AssignmentNotice | None:
    """`opened` has the transaction itself, and then perhaps its request."""
    record, transaction = paper.record, opened[0][1]
    # The dates of an answer count, also where they are not those that were asked for.
    for filed, one in opened:
        start, end = stated_day(filed, one, _START), stated_day(filed, one, _END, is_end=True)
        if start or end:
            break
    effect = rule.effect
    if rule.if_shut_down and transaction.find(_SHUT_DOWN):
        effect = rule.if_shut_down
    if effect == rules.WILL_END and start and not end:
        effect = rules.ENDS
    if record.doubt:  # Its code is not understood, or speaks against a confirmation.
        effect = _WITHOUT_CONFIRMATION.get(effect, effect)
    parties = {rules.SENDER: record.sender, rules.RECIPIENT: record.recipient}
    party = parties.get(rule.party) or transaction.value(Selector.parse(rule.party))
    location = _location(rule.role, [one for _filed, one in opened])
    if not party or not location:
        return None
    return AssignmentNotice(
        rule.role, location, effect, party, start, end, paper.filed, paper.about, rule.source
    )


def _location(role: str, transactions: list[Transaction]) -> str:
    named = [NamedLocations.of(transaction) for transaction in transactions]
    if role == rules.SUPPLIER:
        # Only the confirmation can name a new Tranche (GPKE Teil 2, 2.1.2, Nr. 5).
        choices = [one.tranches for one in named] + [one.market for one in reversed(named)]
    else:
        # The confirmation lists the whole bundle (WiM Strom Teil 1, 2.3.2, Nr. 2).
        choices = [one.metering for one in reversed(named)] + [one.market for one in named]
    return next((names[0] for names in choices if names), "")


def _is_repeated(notice: AssignmentNotice, earlier: list[AssignmentNotice]) -> bool:
    """`earlier` has only those announcements that are still unanswered."""

    def subject(one: AssignmentNotice) -> tuple[object, ...]:
        start, end = (edge and edge.day for edge in (one.start, one.end))
        return one.filed.record.use_case, one.location, one.party, start, end

    return any(
        subject(other) == subject(notice) and other.filed.record.id != notice.filed.record.id
        for other in earlier
        if other.filed.sent < notice.filed.sent
    )
