"""Reads what a CONTRL, an APERAK or an ORDRSP says of another file."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from edieditor import limits, partners
from edieditor.clearing import codes
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.views.node_labels import meaning_of
from edieditor.i18n import _, counted, ngettext, printable, quoted
from edieditor.syntax.segment import Segment

CONTRL, APERAK, ORDRSP = "CONTRL", "APERAK", "ORDRSP"


class OriginalKey(NamedTuple):
    """What is answered: an interchange, or for an ORDRSP the number of an order."""

    reference: str
    sender: str
    recipient: str
    is_document: bool = False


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
    own_meaning: codes.Meaning | None = None
    rejects_file: bool = False
    """Whether nothing of the file was processed, not even the parts without a fault."""

    @property
    def meaning(self) -> codes.Meaning:
        return self.own_meaning or codes.meaning(self.kind, self.code)

    @property
    def title(self) -> str:
        return (
            f"{self.meaning.name} ({printable(self.code, 12)})" if self.code else self.meaning.name
        )

    def said(self) -> list[str]:
        """The partner's own words."""
        place = " – ".join(filter(None, (self.segment_name, self.quote)))
        parts = (
            _("Place named: {text}").format(text=printable(place, 200)) if place else "",
            _("Content quoted: {text}").format(text=printable(" · ".join(self.values), 300))
            if self.values
            else "",
            *(printable(remark, 600) for remark in self.remarks),
        )
        return list(filter(None, parts))

    @property
    def text(self) -> str:
        return " ".join((f"{self.meaning.name}.", self.meaning.cause, *self.said())).strip()


@dataclass
class Answer:
    kind: str
    targets: list[OriginalKey]
    complaints: list[Complaint]
    is_accepted: bool | None
    """None for an ORDRSP whose guide is not at hand to tell."""
    parts: list["Answer"] = field(default_factory=list)
    """One for each of its messages."""

    def concerning(self, is_meant: Callable[[OriginalKey], bool]) -> "Answer":
        """One file of APERAKs may answer several files, each in its own way."""
        parts = [part for part in self.parts if any(map(is_meant, part.targets))]
        return _joined(parts) if parts else self

    def headline(self) -> str:
        refused = {t for part in self.parts if part.is_accepted is False for t in part.targets}
        if refused and len(refused) < len(self.targets):
            others = self.concerning(lambda target: target not in refused)
            return f"{self.concerning(refused.__contains__).headline()} {others.headline()}"
        target = self.targets[0]
        what = _("the order {reference}") if target.is_document else _("the file {reference}")
        references = ", ".join(quoted(t.reference) for t in self.targets[:3]) + "…" * (
            len(self.targets) > 3
        )
        text = {
            True: _("{partner} has accepted {what} from {sender}."),
            None: _("{partner} has answered {what} from {sender}."),
            False: _("{partner} has rejected {what} from {sender}."),
        }[self.is_accepted]
        if self.kind == APERAK and not self.is_accepted:
            text = _("{partner} has rejected transactions in {what} from {sender}.")
        return text.format(
            partner=partners.label(target.recipient),
            what=what.format(reference=references),
            sender=partners.label(target.sender),
        )

    def lines(self, most: int = 3) -> list[str]:
        """Why, in a few lines."""
        reasons = list(
            dict.fromkeys(f"{c.title}: {c.meaning.cause}".rstrip(": ") for c in self.complaints)
        )
        rest = len(reasons) - most
        more = ngettext("and {count} more reason", "and {count} more reasons", rest)
        return reasons[:most] + [more.format(count=counted(rest))] * (rest > 0)


def read(analysis: Analysis) -> Answer | None:
    """None if the file answers nothing."""
    kind = next((message.type for message in analysis.messages if message.type), "")
    reader = {CONTRL: _contrl, APERAK: _aperak, ORDRSP: _ordrsp}.get(kind)
    messages = [message for message in analysis.messages if message.type == kind]
    parts = [part for message in messages if reader and (part := reader(message))]
    return _joined(parts) if parts else None


def _joined(parts: list[Answer]) -> Answer:
    states = {part.is_accepted for part in parts}
    return Answer(
        parts[0].kind,
        list(dict.fromkeys(target for part in parts for target in part.targets)),
        [complaint for part in parts for complaint in part.complaints][: limits.FINDINGS],
        False if False in states else None if None in states else True,
        parts,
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
            own = replace(outer, code=segment.value(4), service_tag=segment.value(5))
            levels.append((1, _at_element(own, segment, 6)))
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


def _target(message: Message, qualifier: str) -> OriginalKey | None:
    reference = message.value("RFF", qualifier, 1, 2)
    sender = message.value("NAD", "MR", 2) or message.surroundings.recipient
    recipient = message.value("NAD", "MS", 2) or message.surroundings.sender
    return OriginalKey(reference, sender, recipient, qualifier == "ON") if reference else None


def _texts(segment: Segment) -> list[str]:
    """Partners forget release characters, so all that follows the text's start counts."""
    return [value for element in segment.elements[3:] for value in element if value]


def _aperak(message: Message) -> Answer | None:
    target = _target(message, "ACE") or OriginalKey(
        "", message.surroundings.recipient, message.surroundings.sender
    )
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
            current.segment_name, *quote = _texts(segment) or [""]
            current.quote = ":".join(quote)
        elif (tag, qualifier) == ("FTX", "ABO"):
            current.values += _texts(segment)
        elif tag == "FTX":
            current.remarks.append(" ".join(_texts(segment)))
    is_accepted = message.value("BGM", None, 1) == "312" and not complaints
    return Answer(APERAK, [target], complaints or ([] if is_accepted else [head]), is_accepted)


def _ordrsp(message: Message) -> Answer | None:
    target = _target(message, "ON")
    if target is None:
        return None
    message.finish_placing()
    name, complaints = message.use_case()[1], []
    for index in message.indices_of("AJT"):
        segment, reason = message.segment(index), message.spec(index).field_at(1, 1)
        code, tree = segment.value(1), segment.value(2)
        words = meaning_of(message.subject(index), reason) if reason else ""
        cause = _(
            "The answer code {code} is explained in BDEW's decision tree or code list {tree}."
        )
        meaning = codes.Meaning(
            words or name or _("Answer"),
            cause.format(code=printable(code), tree=printable(tree)) if tree and not words else "",
        )
        is_explained = index + 1 < len(message) and message.tag(index + 1) == "FTX"
        remarks = [" ".join(_texts(message.segment(index + 1)))] if is_explained else []
        complaints.append(
            Complaint(
                ORDRSP,
                code,
                message.start + index,
                target,
                None,
                target.reference,
                remarks=remarks,
                own_meaning=meaning,
            )
        )
    said = " ".join((name, *(c.meaning.name for c in complaints))).casefold()
    is_positive = bool(re.search("bestätigung|zustimmung", said))
    is_negative = bool(re.search("ablehnung|gescheitert|falsch", said))
    is_accepted = is_positive if is_positive != is_negative else None
    return Answer(ORDRSP, [target], [] if is_accepted else complaints, is_accepted)
