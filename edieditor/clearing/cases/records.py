"""What is kept of each transaction for joining it into a case. It is cached as JSON."""

from collections.abc import Iterator
from typing import NamedTuple

from edieditor.clearing import locating
from edieditor.clearing.cases import deadlines
from edieditor.clearing.cases.deadlines import Deadline
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import START, local
from edieditor.i18n import _, printable
from edieditor.meaning import answers, declared, overview, processes
from edieditor.meaning.answers import OriginalKey
from edieditor.meaning.declared import Selector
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


def _key(key: OriginalKey) -> str:
    return "\t".join((key.reference, key.sender, key.recipient, *key.types))


def records_of(analysis: Analysis) -> Iterator[Record]:
    keys = {m: _key(key) for key, (_own, ms) in locating.identities(analysis).items() for m in ms}
    for own in transactions_in(analysis):
        told = overview.brief(own)
        common = Record(
            REQUEST,
            printable(own.message.type, 10),
            own.id,
            printable(own.use_case, 10),
            told.process,
            own.party("MS"),
            own.party("MR"),
            own.sector,
            _sent(own.message),
            own.pieces.start,
            interchange=keys.get(own.message, ""),
        )
        if own.message.type in (answers.CONTRL, answers.APERAK):
            yield from _receipts(own, common)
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


def _receipts(own: Transaction, common: Record) -> Iterator[Record]:
    answer, message = answers.of_transaction(own), own.message
    if answer is None:
        return
    target = answer.targets[0]
    common = common._replace(
        role=RECEIPT, id="", targets=_key(locating.key_of(target)), reference=target.reference
    )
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
    own = told.transaction
    links = (ANSWER, own.answers), (CANCELLATION, own.cancels), (DELIVERY, own.follows)
    role, reference = next((link for link in links if link[1]), (REQUEST, None))
    locations = dict.fromkeys(printable(f.value) for f in told.with_role(declared.LOCATION))
    is_owed = processes.is_answer_owed(own)
    deadline = _deadline(own, common.sent) if is_owed else Deadline()
    reasons = (
        f"{g.name} ({':'.join(filter(None, (g.code, g.tree)))})".strip() for g in told.grounds
    )
    return common._replace(
        role=ANSWER if role == REQUEST and told.outcome else role,
        message=own.message.reference,
        document=own.document,
        names="\n".join(map(_key, locating.names_of(own))),
        targets=_targets(reference, common, is_own=role == CANCELLATION) if reference else "",
        reference=reference.value if reference else "",
        outcome=told.outcome,
        reason=printable(next(reasons, ""), 300),
        locations="\n".join(list(locations)[:_MOST_LOCATIONS]),
        period=own.value(_PERIOD),
        is_owed_answer=is_owed,
        due=deadline.due,
        due_source=deadline.source,
    )


def _targets(reference: Reference, own: Record, *, is_own: bool) -> str:
    parties = (own.sender, own.recipient) if is_own else (own.recipient, own.sender)
    target = OriginalKey(reference.value, *parties, True, reference.types)
    return "\n".join(map(_key, locating.sought(target)))


def _deadline(own: Transaction, sent: int | None) -> Deadline:
    for _index, segment in own.find(_PAYMENT_DAY):
        day = _seconds(segment.value(1, 2), segment.value(1, 3))
        return Deadline(day and _end_of_day(day), _("the invoice's due date"))
    return deadlines.of_business_answer(own.use_case, sent)


def _end_of_day(seconds: int) -> int:
    return int(local(seconds).replace(hour=23, minute=59, second=0).timestamp())
