"""Reads what an answer says of another file: a CONTRL, an APERAK, or a business answer."""

import re
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from edieditor import partners
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.guides import families
from edieditor.guides.model import in_language
from edieditor.i18n import _, counted, ngettext, printable, quoted
from edieditor.meaning import codes, outcomes
from edieditor.meaning.transactions import Transaction, transactions_of
from edieditor.steps import completed
from edieditor.syntax.segment import Segment

CONTRL, APERAK = "CONTRL", "APERAK"
_LONGEST_QUOTE = 1100
"""The two lines of an APERAK's text fit."""


class OriginalKey(NamedTuple):
    """What is answered: an interchange, or the number of a document or a transaction."""

    reference: str
    sender: str
    recipient: str
    is_document: bool = False
    types: tuple[str, ...] = ()
    """Which that document may have."""


@dataclass
class Complaint:
    """Positions count as in the editor: the first element after the tag is 1."""

    kind: str
    code: str
    index: int
    """The piece of the answer that states it."""
    target: OriginalKey
    message: str | None = None
    document: str = ""
    transaction: str = ""
    service_tag: str = ""
    position: int | None = None
    """UNH is 1."""
    element: int | None = None
    component: int | None = None
    segment_name: str = ""
    quote: str = ""
    values: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    business_meaning: codes.Meaning | None = None
    """That of a business answer's code, which is not in the table of error codes."""
    tree: str = ""
    """The decision tree or code list of a business answer's code."""
    line: str = ""
    """The number of the invoice position that is refused."""
    rejects_file: bool = False
    """Whether nothing of the file was processed, not even the parts without a fault."""

    @property
    def meaning(self) -> codes.Meaning:
        return self.business_meaning or codes.meaning(self.kind, self.code)

    @property
    def title(self) -> str:
        code = printable(":".join(filter(None, (self.code, self.tree))), 24)
        name = f"{self.meaning.name} ({code})" if self.code else self.meaning.name
        position = _("Position {number}").format(number=printable(self.line))
        return f"{position}: {name}" if self.line else name

    @property
    def is_business(self) -> bool:
        return self.kind not in (CONTRL, APERAK)

    def where(self) -> list[str]:
        """The message, document and transaction that it names, in one line."""
        named = (
            (_("Message {number}"), self.message),
            (_("Document {number}"), self.document),
            (_("Transaction {number}"), self.transaction),
        )
        line = " · ".join(text.format(number=printable(value)) for text, value in named if value)
        return [line] if line else []

    def segment_named(self) -> list[str]:
        """For where the original is not at hand. In it, the segment has another number."""
        segment = printable(self.service_tag, 8)
        if self.position:
            segment = _("Segment {number}, counted from UNH").format(number=self.position)
        position = ".".join(str(number) for number in (self.element, self.component) if number)
        element = _("Element {position}").format(position=position) if position else ""
        line = " · ".join(filter(None, (segment, element)))
        return [line] if line else []

    def said(self) -> list[str]:
        """The partner's own words."""
        named = (
            (_("Place named: {text}"), " – ".join(filter(None, (self.segment_name, self.quote)))),
            (_("Content quoted: {text}"), " · ".join(self.values)),
            *(("{text}", remark) for remark in self.remarks),
        )
        return [form.format(text=printable(text, _LONGEST_QUOTE)) for form, text in named if text]

    @property
    def text(self) -> str:
        return " ".join(
            (self.meaning.name.rstrip(".") + ".", self.meaning.cause, *self.said())
        ).strip()


@dataclass
class Answer:
    """What a CONTRL, an APERAK or a business answer says of the originals."""

    kind: str
    targets: list[OriginalKey]
    complaints: list[Complaint]
    is_accepted: bool | None
    """None for a business answer that does neither, or whose codes are not known."""
    parts: list["Answer"] = field(default_factory=list)
    """One for each of its messages or transactions."""
    sender: str = ""
    """Who has sent it, by its UNB."""
    hint: str = ""
    """What is odd about the way in which it names the original."""

    def concerning(self, is_meant: Callable[[OriginalKey], bool]) -> "Answer":
        """One file of APERAKs may answer several files, each in its own way."""
        parts = [part for part in self.parts if any(map(is_meant, part.targets))]
        return joined(parts) if parts else self

    def headline(self) -> str:
        refused = {t for part in self.parts if part.is_accepted is False for t in part.targets}
        if refused and len(refused) < len(self.targets):
            others = self.concerning(lambda target: target not in refused)
            return f"{self.concerning(refused.__contains__).headline()} {others.headline()}"
        target = self.targets[0]
        family = families.of(target.types[0] if target.types else "")
        noun = in_language(family.noun) if target.is_document else _("the file")
        alike = [other.reference for other in self.targets if other.types == target.types]
        references = ", ".join(map(quoted, alike[:3])) + ("…" if len(alike) > 3 else "")
        text = {
            True: _("{partner} has accepted {what} from {sender}."),
            None: _("{partner} has answered {what} from {sender}."),
            False: _("{partner} has rejected {what} from {sender}."),
        }[self.is_accepted]
        if self.kind == APERAK and not self.is_accepted:
            text = _("{partner} has rejected transactions in {what} from {sender}.")
        return text.format(
            partner=partners.label(target.recipient),
            what=f"{noun} {references}",
            sender=partners.label(target.sender),
        )

    def lines(self, most: int = 3) -> list[str]:
        """Why, in a few lines."""
        said = (". ".join(filter(None, (c.title, c.meaning.cause))) for c in self.complaints)
        reasons = list(dict.fromkeys(said))
        rest = len(reasons) - most
        more = ngettext("and {count} more reason", "and {count} more reasons", rest)
        return [*reasons[:most], more.format(count=counted(rest))] if rest > 0 else reasons


def read(analysis: Analysis) -> Answer | None:
    """None if the file answers nothing."""
    return completed(reading(analysis))


def reading(analysis: Analysis) -> Generator[None, None, Answer | None]:
    """Yields after each transaction."""
    kind = next((message.type for message in analysis.messages if message.type), "")
    parts: list[Answer] = []
    if families.of(kind).answers or kind in (CONTRL, APERAK):
        for message in (m for m in analysis.messages if m.type == kind):
            for transaction in transactions_of(message):
                parts += filter(None, [of_transaction(transaction)])
                yield None
    return joined(parts) if parts else None


def of_transaction(transaction: Transaction) -> Answer | None:
    reader = {CONTRL: _contrl, APERAK: _aperak}.get(transaction.message.type)
    answer = reader(transaction.message) if reader else _business(transaction)
    return replace(answer, sender=transaction.message.surroundings.sender) if answer else None


def joined(parts: list[Answer]) -> Answer:
    states = {part.is_accepted for part in parts}
    return Answer(
        parts[0].kind,
        list(dict.fromkeys(target for part in parts for target in part.targets)),
        [complaint for part in parts for complaint in part.complaints],
        False if False in states else None if None in states else True,
        parts,
        parts[0].sender,
        next((part.hint for part in parts if part.hint), ""),
    )


def _segments(message: Message) -> Iterator[tuple[int, Segment]]:
    return ((message.start + index, message.segment(index)) for index in range(len(message)))


def _number(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,9}", text.strip()) else None


def _at_element(complaint: Complaint, segment: Segment, element: int) -> Complaint:
    """A CONTRL counts the tag as element 1."""
    position, component = (_number(segment.value(element, c)) for c in (1, 2))
    if position is None or position < 2:
        return complaint
    return replace(complaint, element=position - 1, component=component or None)


def _contrl(message: Message) -> Answer | None:
    at = message.first("UCI")
    if at is None:
        return None
    head = message.segment(at)
    target = OriginalKey(head.value(1), head.value(2), head.value(3))
    outer = Complaint(CONTRL, head.value(5), message.start + at, target, service_tag=head.value(6))
    outer.rejects_file = head.value(4) not in ("7", "8")
    levels = [(0, _at_element(outer, head, 7))]
    inner = outer = replace(outer, service_tag="")
    for index, segment in _segments(message):
        if segment.tag == "UCM" and segment.value(3) not in ("7", "8"):
            inner = outer = replace(outer, index=index, message=segment.value(1))
            refusal = replace(outer, code=segment.value(4), service_tag=segment.value(5))
            levels.append((1, _at_element(refusal, segment, 6)))
        elif segment.tag == "UCS":
            inner = replace(
                outer, index=index, code=segment.value(2), position=_number(segment.value(1))
            )
            levels.append((2, inner))
        elif segment.tag == "UCD":
            levels.append(
                (3, _at_element(replace(inner, index=index, code=segment.value(1)), segment, 2))
            )
    is_accepted = head.value(4) in ("7", "8") and len(levels) == 1
    # A level without a code only leads to the next deeper one.
    following = [*(level for level, _complaint in levels[1:]), 0]
    complaints = [
        c for (level, c), after in zip(levels, following, strict=True) if c.code or after <= level
    ]
    return Answer(CONTRL, [target], [] if is_accepted else complaints, is_accepted)


def _target(message: Message) -> OriginalKey:
    reference, around = message.value("RFF", "ACE", 1, 2), message.surroundings
    if not reference:
        return OriginalKey("", around.recipient, around.sender)
    sender = message.value("NAD", "MR", 2) or around.recipient
    return OriginalKey(reference, sender, message.value("NAD", "MS", 2) or around.sender)


def _aperak(message: Message) -> Answer | None:
    target = _target(message)
    complaints: list[Complaint] = []
    head = current = Complaint(APERAK, "", message.start, target)
    for index, segment in _segments(message):
        tag, qualifier, reference = segment.tag, segment.value(1), segment.value(1, 2)
        if tag == "ERC":
            current = replace(head, code=qualifier, index=index, values=[], remarks=[])
            complaints.append(current)
        elif (tag, qualifier) == ("RFF", "ACW"):
            current.message = reference
        elif (tag, qualifier) == ("RFF", "AGO"):
            current.document = reference
        elif (tag, qualifier) == ("RFF", "TN"):
            current.transaction = reference
        elif (tag, qualifier) == ("RFF", "Z08"):
            current.remarks.append(
                _("New grid operator: {name}").format(name=partners.label(reference))
            )
        elif (tag, qualifier) == ("FTX", "Z02"):
            current.segment_name, *quote = outcomes.texts_of(segment) or [""]
            current.quote = ":".join(quote)
        elif (tag, qualifier) == ("FTX", "ABO"):
            current.values += outcomes.texts_of(segment)
        elif tag == "FTX":
            current.remarks.append(" ".join(outcomes.texts_of(segment)))
    is_accepted = message.value("BGM", None, 1) == "312" and not complaints
    return Answer(APERAK, [target], complaints or ([] if is_accepted else [head]), is_accepted)


def _business(transaction: Transaction) -> Answer | None:
    message, reference = transaction.message, transaction.answers
    if reference is None:
        return None
    message.finish_placing()
    given = outcomes.reasons(transaction)
    outcome = outcomes.outcome(transaction, given)
    parties = transaction.party("MR"), transaction.party("MS")
    named = transaction.references(transaction.family.answers)
    target, *others = (OriginalKey(link.value, *parties, True, link.types) for link in named)
    plain = Complaint(message.type, "", message.start + reference.at, target)
    complaints = [
        replace(
            plain,
            code=reason.code,
            index=message.start + reason.at,
            tree=reason.tree,
            line=reason.position,
            remarks=list(reason.remarks),
            business_meaning=explained(reason, transaction),
        )
        for reason in given
        if outcome == outcomes.REJECTED
        if not reason.consents or len(given) == 1
    ]
    if outcome == outcomes.REJECTED and not complaints:
        complaints = [plain]
    is_accepted = None if outcome is None else outcome == outcomes.ACCEPTED
    return Answer(message.type, [target, *others], complaints, is_accepted)


def explained(reason: outcomes.GivenCode, transaction: Transaction) -> codes.Meaning:
    if reason.known:
        return codes.Meaning(reason.known.meaning, reason.known.explanation, reason.known.note)
    text = _("The answer code {code} is explained in BDEW's decision tree or code list {tree}.")
    cause = text.format(code=printable(reason.code), tree=printable(reason.tree))
    return codes.Meaning(transaction.use_case_name or _("Answer"), cause if reason.tree else "")
