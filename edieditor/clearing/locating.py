"""Whether an answer belongs to a file, and where in it each complaint points."""

from dataclasses import replace

from edieditor.clearing.aperak_locating import MOST_CANDIDATES, Scope
from edieditor.clearing.original import Original, is_list, keys_of
from edieditor.clearing.places import Certainty, Location, Spot
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.i18n import _, quoted
from edieditor.meaning.answers import APERAK, CONTRL, Answer, Complaint, OriginalKey, joined
from edieditor.syntax.envelope import Interchange

_DUPLICATE, _MISSING, _NO_MESSAGE = "26", "13", "32"
"""Error codes of a CONTRL."""


def belongs(answer: Answer, analysis: Analysis) -> bool:
    return bool(_parts_for(answer, Original(analysis)))


def for_file(answer: Answer, analysis: Analysis | None) -> Answer:
    """Without what it says of other files."""
    parts = _parts_for(answer, Original(analysis)) if analysis else []
    return joined(parts) if parts else answer


def _parts_for(answer: Answer, original: Original) -> list[Answer]:
    found = []
    for part in answer.parts:
        if any(map(original.has, part.targets)):
            found.append(part)
        elif (target := swapped_target(part)) and original.has(target):
            complaints = [replace(complaint, target=target) for complaint in part.complaints]
            hint = swapped_hint(part.kind)
            found.append(replace(part, targets=[target], complaints=complaints, hint=hint))
    return found


def swapped_target(answer: Answer) -> OriginalKey | None:
    """What is meant by a CONTRL or an APERAK that claims to answer a file of its own sender."""
    target = answer.targets[0]
    if target.is_document or target.sender != answer.sender:
        return None
    return target._replace(sender=target.recipient, recipient=target.sender)


def swapped_hint(kind: str) -> str:
    if kind == CONTRL:  # CONTRL MIG 2.0a, UCI
        return _(
            "The reference fits, but UCI has the partners swapped. It has to copy them from the "
            "file."
        )
    return _("The reference fits, but NAD+MS and NAD+MR have the partners swapped.")


class Locator:
    """It keeps one entry for each message or transaction of the file that a complaint names."""

    def __init__(self, original: Original) -> None:
        self._original, self._analysis = original, original.analysis
        self._scopes: dict[tuple[Message, str], Scope] = {}
        self._positions: dict[Message, dict[str, int]] = {}

    def locate(self, complaint: Complaint) -> Location:
        if not self._original.has(complaint.target):
            return Location(complaint, note=_("This error concerns another file."))
        if complaint.is_business:
            return self._in_request(complaint)
        interchange = self._original.interchanges[keys_of(complaint.target)[0]]
        if complaint.kind == CONTRL and complaint.message is None and complaint.position is None:
            return self._in_envelope(complaint, interchange)
        named = self._original.messages(interchange, complaint.message, complaint.document)
        if not named:
            reference = quoted(complaint.message or complaint.document)
            text = _("The file has no message {reference}.").format(reference=reference)
            return Location(complaint, note=text)
        if complaint.kind == APERAK:
            return self._by_evidence(complaint, named[0])
        # Of two messages with one reference, the later is the duplicate.
        first = 1 if complaint.code == _DUPLICATE and len(named) > 1 else 0
        named = named[first : first + MOST_CANDIDATES]
        spots = tuple(spot for message in named if (spot := self._in_message(complaint, message)))
        if not spots:
            text = _("The message has no segment {number}.").format(number=complaint.position)
            note = "" if complaint.position is None else text
            return Location(complaint, within=named[0].start, note=note)
        certainty = Certainty.EXACT if len(spots) == 1 else Certainty.AMBIGUOUS
        return Location(complaint, certainty, spots, named[0].start)

    def _in_request(self, complaint: Complaint) -> Location:
        request = next(filter(None, map(self._original.documents.get, keys_of(complaint.target))))
        message = request.message
        is_whole = complaint.target.reference == request.document != request.id
        within = message.start if is_whole else request.pieces.start
        if not complaint.line:
            text = _("The answer is about the request as a whole.")
            return Location(complaint, within=within, note=text)
        if message not in self._positions:
            indices = list(message.indices_of(request.family.positions))
            self._positions[message] = {
                message.segment(i).value(1).lstrip("0"): message.start + i for i in indices[::-1]
            }
        if index := self._positions[message].get(complaint.line.lstrip("0")):
            return Location(complaint, Certainty.EXACT, (Spot(index),), within)
        text = _("The message has no position {number}.").format(number=quoted(complaint.line))
        return Location(complaint, within=within, note=text)

    def _spot(self, complaint: Complaint, index: int) -> Spot:
        element, component = complaint.element, complaint.component
        field = self._analysis.subject(index).spec.field_at(element, 1) if element else None
        is_simple = field is not None and field.component is None and component == 1
        return Spot(index, element, None if is_simple else component)

    def _gap(self, index: int, tag: str = "") -> Spot:
        findings = self._analysis.findings_at(index)
        entries = [f.missing for f in findings if f.missing and tag in ("", f.tag)]
        return Spot(index, is_gap=True, missing=entries[0] if len(entries) == 1 else None)

    def _in_envelope(self, complaint: Complaint, interchange: Interchange) -> Location:
        tag = complaint.service_tag
        pieces = {"UNA": interchange.advice, "UNB": interchange.header, "UNZ": interchange.trailer}
        if (index := pieces.get(tag)) is not None:
            is_empty = complaint.code == _NO_MESSAGE and tag == "UNB"
            spot = self._gap(index, "UNH") if is_empty else self._spot(complaint, index)
        elif tag == "UNZ":
            spot = self._gap(interchange.stop - 1, tag)
        else:
            return Location(complaint, within=interchange.header)
        return Location(complaint, Certainty.EXACT, (spot,), interchange.header)

    def _in_message(self, complaint: Complaint, message: Message) -> Spot | None:
        position = {"UNH": 1, "UNT": len(message)}.get(complaint.service_tag, complaint.position)
        if position is None or not 1 <= position <= len(message):
            return None
        index = message.start + position - 1
        if complaint.service_tag == "UNT" and not message.extent.has_trailer:
            return self._gap(index, "UNT")
        if complaint.code == _MISSING and complaint.element is None and not complaint.service_tag:
            return self._gap(index)
        return self._spot(complaint, index)

    def _by_evidence(self, complaint: Complaint, message: Message) -> Location:
        number, known = complaint.transaction, self._original.transactions(message)
        spans = known.get(number, []) if number else []
        first = next(iter(known.values()), None)
        if spans is first and is_list(message, spans[0]):
            spans = [range(spans[0].start, message.extent.stop)]
        key = message, number if spans else ""
        if key not in self._scopes:
            whole = range(message.start, message.extent.stop)
            self._scopes[key] = Scope(self._original, message, spans or [whole])
        certainty, spots = self._scopes[key].locate(complaint)
        if spans and first and not spots:
            # Some partners name the transaction although the fault is in the message's head.
            head = range(message.start, first[0].start)
            certainty, spots = Scope(self._original, message, [head]).locate(complaint)
        if spans or not number:
            return Location(complaint, certainty, spots, spans[0].start if spans else message.start)
        note = _("The message has no transaction {reference}.").format(reference=quoted(number))
        certainty = Certainty.LIKELY if certainty is Certainty.EXACT else certainty
        return Location(complaint, certainty, spots, message.start, note, bool(known))


def locate(answer: Answer, analysis: Analysis | None) -> list[Location]:
    """Without an original, the complaints have no places."""
    if analysis is None:
        return [Location(complaint) for complaint in answer.complaints]
    return list(map(Locator(Original(analysis)).locate, answer.complaints))
