"""What is kept of each transaction for joining it into a case. It is cached as JSON."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from edieditor.clearing import locating
from edieditor.clearing.original import Original, keys_of, names_of
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import END, START, local
from edieditor.guides import families
from edieditor.guides.decision_trees import OBJECTION
from edieditor.guides.families import LOCATION, Selector
from edieditor.i18n import printable
from edieditor.meaning import answers, outcomes, overview
from edieditor.meaning.answers import OriginalKey
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes import description, matching
from edieditor.meaning.processes.description import (
    ANSWER,
    CANCELLATION,
    DELIVERY,
    INFORMATION,
    REQUEST,
)
from edieditor.meaning.processes.matching import Steps
from edieditor.meaning.transactions import Reference, Transaction, transactions_in
from edieditor.syntax.envelope import time_in
from edieditor.values import dates

FORMAT = 4
"""Raise it when a record, or what the description puts into one, changes."""

RECEIPT = "receipt"
"""The role of a CONTRL or an APERAK. The other roles are the kinds of steps."""

OBJECTS, UNCLEAR = "objects", "unclear"
"""Why an answer that does not reject must yet not be taken for done."""

PAYMENT_DAY = "DTM+265"

_PERIOD = Selector("DTM", (START, "155"))
"""Where the period of meter values or of an invoice begins. The next month's is no copy."""
_PERIOD_END = Selector("DTM", (END, "156"))
_MOST_LOCATIONS = 50


class Record(NamedTuple):
    """Lists are texts with one entry in each line, which keeps many records light."""

    role: str
    type: str
    id: str
    use_case: str
    process: str
    sender: str
    recipient: str
    sector: str
    sent: int | None
    piece: int
    message: str = ""
    document: str = ""
    """A receipt has here, in `message` and in `id` what it is about."""
    interchange: str = ""
    names: str = ""
    """The keys by which a business answer can name it."""
    targets: str = ""
    """The keys of what it answers or cancels."""
    reference: str = ""
    outcome: str | None = None
    reason: str = ""
    locations: str = ""
    period: str = ""
    is_owed_answer: bool = False
    doubt: str = ""
    signs: str = ""
    """What tells its step from others with the same use case."""
    dates: str = ""
    """Those from which deadlines count, as in `DTM+265=2026-12-18`, with spaces between them."""
    reason_note: str = ""
    """Says that `reason` is this program's summary, and of which edition."""
    period_end: str = ""
    """As in the message, like `period`."""

    @property
    def interchange_reference(self) -> str:
        return self.interchange.partition("\t")[0]

    def steps(self) -> Steps:
        """Those that it can be. Roles are looked up anew, since the user may name them."""
        is_reaction = bool(self.targets) and self.role != CANCELLATION
        found = matching.fitting(self.use_case, self.sector, self.signs, is_reaction)
        return matching.between(found, self.sender, self.recipient)


def _key(key: OriginalKey) -> str:
    return "\t".join((key.reference, key.sender, key.recipient, *key.types))


def records_of(analysis: Analysis) -> Iterator[Record]:
    original = Original(analysis)
    keys = {
        message: _key(key)
        for key, interchange in original.interchanges.items()
        for message in original.messages_in(interchange)
    }
    for transaction in transactions_in(analysis):
        told = overview.brief(transaction)
        common = Record(
            REQUEST,
            printable(transaction.message.type, 10),
            transaction.id,
            printable(transaction.use_case, 10),
            told.process,
            transaction.party("MS"),
            transaction.party("MR"),
            transaction.sector,
            _sent(transaction.message),
            transaction.pieces.start,
            interchange=keys.get(transaction.message, ""),
        )
        if transaction.message.type in (answers.CONTRL, answers.APERAK):
            yield from _receipts(transaction, common)
        else:
            yield _business(told, common)


def _sent(message: Message) -> int | None:
    """The time in UNB, or else the message's date."""
    header = message.envelope
    moment = header and dates.moment(time_in(header), "303")
    return int(moment.timestamp()) if moment else date_of(message, "137")


def date_of(message: Message, qualifier: str) -> int | None:
    """In seconds."""
    return _seconds(*(message.value("DTM", qualifier, 1, component) for component in (2, 3)))


def _seconds(value: str, code: str) -> int | None:
    moment = dates.moment(value, code)
    if moment is None or not 1970 < moment.year < 3000:
        return None
    return int(moment.replace(tzinfo=moment.tzinfo or dates.german_zone()).timestamp())


def _receipts(transaction: Transaction, common: Record) -> Iterator[Record]:
    answer, message = answers.of_transaction(transaction), transaction.message
    if answer is None:
        return
    target = answer.targets[0]
    meant = filter(None, (target, locating.swapped_target(answer)))
    targets = "\n".join(_key(keys_of(key)[0]) for key in meant)
    common = common._replace(role=RECEIPT, targets=targets, reference=target.reference)
    if answer.is_accepted:
        document, number = (message.value("RFF", qualifier, 1, 2) for qualifier in ("AGO", "TN"))
        yield common._replace(outcome=ACCEPTED, id=number, document=document)
    reasons: dict[tuple[str, str, str], str] = {}
    for complaint in answer.complaints:
        named = complaint.message or "", complaint.document, complaint.transaction
        reasons.setdefault(("", "", "") if complaint.rejects_file else named, complaint.title)
    for (reference, document, number), reason in reasons.items():
        yield common._replace(
            outcome=REJECTED, reason=reason, message=reference, document=document, id=number
        )


def _business(told: overview.Overview, common: Record) -> Record:
    transaction = told.transaction
    links = (
        (ANSWER, transaction.answers),
        (CANCELLATION, transaction.cancels),
        (DELIVERY, transaction.follows),
    )
    role, reference = next((link for link in links if link[1]), (REQUEST, None))
    signs = matching.signs_of(transaction)
    steps = matching.fitting(common.use_case, common.sector, signs, role in (ANSWER, DELIVERY))
    role = _role(role, steps, has_outcome=bool(told.outcome or told.grounds))
    outcome = told.outcome or (_by_status(told) if role == ANSWER else None)
    locations = dict.fromkeys(printable(f.value) for f in told.with_role(LOCATION))
    reason, reason_note = _reason(told)
    return common._replace(
        role=role,
        message=transaction.message.reference,
        document=transaction.document,
        names="\n".join(map(_key, names_of(transaction))),
        targets=_targets(reference, common, role, steps) if reference else "",
        reference=reference.value if reference else "",
        outcome=outcome,
        reason=reason,
        reason_note=reason_note,
        locations="\n".join(list(locations)[:_MOST_LOCATIONS]),
        period=transaction.value(_PERIOD),
        period_end=transaction.value(_PERIOD_END),
        is_owed_answer=role != ANSWER and _is_owed_answer(transaction, steps),
        doubt=_doubt(told, steps) if role == ANSWER and not outcome else "",
        signs=signs,
        dates=" ".join(f"{name}={day}" for name, day in _dates(transaction)),
    )


def _role(by_reference: str, steps: Steps, *, has_outcome: bool) -> str:
    """A message may name another, or report a result, and still be no answer."""
    kinds = {step.kind for step in steps}
    if by_reference in (CANCELLATION, DELIVERY) or (by_reference == REQUEST and REQUEST in kinds):
        return by_reference
    if by_reference == ANSWER or has_outcome or kinds == {ANSWER}:
        return INFORMATION if kinds == {INFORMATION} else ANSWER
    return REQUEST


def _is_owed_answer(transaction: Transaction, steps: Steps) -> bool:
    if steps:
        return any(not step.optional for step in matching.following(steps, transaction.use_case))
    # Its process is not known, so it must not look done if its family gets replies. Of a family
    # without BDEW's use cases, such as the DVGW's, not even that is known.
    return bool(transaction.family.reply_type) or not transaction.family.use_case_prefixes


def _by_status(told: overview.Overview) -> str | None:
    """In an answer without a code, a status that could also be a mere report decides."""
    if told.grounds:
        return None
    for sign, is_accepted, _needs_code in told.transaction.family.outcomes:
        if told.transaction.find(sign):
            return ACCEPTED if is_accepted else REJECTED
    return None


def _doubt(told: overview.Overview, steps: Steps) -> str:
    given = outcomes.reasons(told.transaction)
    if not given:
        return "" if any(step.kind == DELIVERY for step in steps) else UNCLEAR
    if any(reason.known is None or reason.consents is False for reason in given):
        return UNCLEAR
    return OBJECTS if any(r.known and r.known.cluster == OBJECTION for r in given) else ""


@lru_cache(maxsize=1024)
def _wanted_dates(use_case: str) -> dict[str, Selector]:
    """All that a deadline of its processes counts from."""
    processes = {step.process for step in description.by_use_case().get(use_case, ())}
    rules = [rule for process in processes for step in process.steps for rule in step.due]
    names = {PAYMENT_DAY, *(name for rule in rules for name in (rule.base, rule.deciding_date))}
    return {name: Selector.parse(name) for name in sorted(names) if name.startswith("DTM")}


def _dates(transaction: Transaction) -> Iterator[tuple[str, date]]:
    for name, selector in _wanted_dates(transaction.use_case).items():
        for _index, segment in transaction.find(selector)[:1]:
            if seconds := _seconds(segment.value(1, 2), segment.value(1, 3)):
                yield name, local(seconds).date()


def _reason(told: overview.Overview) -> tuple[str, str]:
    """The deciding code in words, and whose words they are."""
    given = outcomes.reasons(told.transaction) if told.grounds else []
    deciding = outcomes.deciding(given)
    if deciding is None:
        return "", ""
    ground = told.grounds[given.index(deciding)]
    code = ":".join(filter(None, (ground.code, ground.tree)))
    return printable(f"{ground.name} ({code})".strip(), 300), ground.note


def _targets(reference: Reference, record: Record, role: str, steps: Steps) -> str:
    """One answers what the partner has sent, and cancels or completes what one has sent oneself."""
    forth, back = (record.sender, record.recipient), (record.recipient, record.sender)
    from_asker = [step for step in steps if step.after and step.sender == step.opening.sender]
    is_forth = role == CANCELLATION or (role == INFORMATION and from_asker)
    found = [OriginalKey(reference.value, *(forth if is_forth else back), True, reference.types)]
    # An objection to a rejection has the number of the request that it upholds.
    upheld = [step.opening for step in from_asker if step.only_if == description.IF_REJECTED]
    if upheld:
        types = (families.type_of_use_case(upheld[0].use_cases[0]),)
        found.append(OriginalKey(reference.value, *forth, True, types))
    return "\n".join(_key(key) for target in found for key in keys_of(target))
