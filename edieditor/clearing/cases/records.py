"""What is kept of each transaction for joining it into a case. It is cached as JSON."""

from collections.abc import Iterator
from typing import NamedTuple

from edieditor.clearing import locating
from edieditor.clearing.cases import deadlines
from edieditor.clearing.cases.deadlines import Deadline
from edieditor.clearing.original import Original, keys_of, names_of
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import START, local
from edieditor.guides.families import LOCATION, Selector
from edieditor.i18n import _, printable
from edieditor.meaning import answers, outcomes, overview, processes
from edieditor.meaning.answers import OriginalKey
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.transactions import Reference, Transaction, transactions_in
from edieditor.values import dates

REQUEST, ANSWER, DELIVERY, CANCELLATION, RECEIPT = (
    "request",
    "answer",
    "delivery",
    "cancellation",
    "receipt",
)
"""A delivery is what a request asked for, such as a quote. A receipt is a CONTRL or an APERAK."""

_PAYMENT_DAY, _PERIOD = Selector.parse("DTM+265"), Selector("DTM", (START,))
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
    due: int | None = None
    due_source: str = ""
    is_unsettled: bool = False
    """For an answer that does not reject, and yet must not be taken for done."""


def _key(key: OriginalKey) -> str:
    return "\t".join((key.reference, key.sender, key.recipient, *key.types))


def records_of(analysis: Analysis) -> Iterator[Record]:
    original = Original(analysis)
    keys = {
        m: _key(key) for key, i in original.interchanges.items() for m in original.messages_in(i)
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
    moment = header and dates.moment(f"20{header.value(4, 1)}{header.value(4, 2)}+00", "303")
    return (
        int(moment.timestamp())
        if moment
        else _seconds(*(message.value("DTM", "137", 1, c) for c in (2, 3)))
    )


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
    common = common._replace(role=RECEIPT, id="", targets=targets, reference=target.reference)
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
    locations = dict.fromkeys(printable(f.value) for f in told.with_role(LOCATION))
    is_owed = processes.is_answer_owed(transaction)
    deadline = _deadline(transaction, common.sent) if is_owed else Deadline()
    return common._replace(
        role=ANSWER if role == REQUEST and told.outcome else role,
        message=transaction.message.reference,
        document=transaction.document,
        names="\n".join(map(_key, names_of(transaction))),
        targets=_targets(reference, common, role) if reference else "",
        reference=reference.value if reference else "",
        outcome=told.outcome,
        reason=_reason(told),
        locations="\n".join(list(locations)[:_MOST_LOCATIONS]),
        period=transaction.value(_PERIOD),
        is_owed_answer=is_owed,
        due=deadline.due,
        due_source=deadline.source,
        is_unsettled=bool(told.grounds) and outcomes.is_unsettled(transaction),
    )


def _reason(told: overview.Overview) -> str:
    given = outcomes.reasons(told.transaction) if told.grounds else []
    deciding = outcomes.deciding(given)
    if deciding is None:
        return ""
    ground = told.grounds[given.index(deciding)]
    code = ":".join(filter(None, (ground.code, ground.tree)))
    return printable(f"{ground.name} ({code})".strip(), 300)


def _targets(reference: Reference, record: Record, role: str) -> str:
    """One cancels what one has sent oneself, and answers what the partner has sent."""
    sender, recipient = record.sender, record.recipient
    parties = (sender, recipient) if role == CANCELLATION else (recipient, sender)
    target = OriginalKey(reference.value, *parties, True, reference.types)
    return "\n".join(map(_key, keys_of(target)))


def _deadline(transaction: Transaction, sent: int | None) -> Deadline:
    for _index, segment in transaction.find(_PAYMENT_DAY):
        day = _seconds(segment.value(1, 2), segment.value(1, 3))
        return Deadline(day and _end_of_day(day), _("the invoice's due date"))
    return deadlines.of_business_answer(transaction.use_case, sent)


def _end_of_day(seconds: int) -> int:
    return int(local(seconds).replace(hour=23, minute=59, second=0).timestamp())
