"""Writes the CONTRL that a file earns: each error at the deepest level that can name it."""

import re
from datetime import UTC, datetime
from itertools import groupby
from random import Random

from edieditor import partners
from edieditor.clearing import answer_versions
from edieditor.clearing.as_received import syntax_errors
from edieditor.clearing.original import PARTY_LENGTH, REFERENCE_LENGTH, sendable
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.document.editing.composing import Party, segment
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.meaning.answers import CONTRL
from edieditor.rules import presence
from edieditor.syntax.envelope import time_in
from edieditor.syntax.segment import Segment
from edieditor.values import dates

_MOST_SEGMENTS, _MOST_ELEMENTS = 999, 99
# What UCI and UCM may say. Any other fault is an invalid value there.
_IN_UCI = ("2", "13", "16", "20", "21", "28", "29", "32")
_IN_UCM = ("13", "16", "21", "22", "26", "28", "29", "39")


def code_for(analysis: Analysis, finding: Finding) -> str:
    """The fault's own code, as far as the segment that reports it may use it."""
    code = finding.fault.contrl_code
    if finding.tag == "UNB" and finding.fault.element == 1 and code != "13":
        return "2"
    if finding.tag == "UNH" and finding.missing and not analysis.messages:
        return "32"
    if _is_outer(analysis, finding):
        return code if code in _IN_UCI else "12"
    return code if code in _IN_UCM or finding.tag not in ("UNH", "UNT") else "12"


def _is_outer(analysis: Analysis, finding: Finding) -> bool:
    message = None if finding.index is None else analysis.message_at(finding.index)
    is_envelope = finding.missing and finding.tag in ("UNB", "UNG", "UNH", "UNE", "UNZ")
    return bool(is_envelope) or message is None or not message.extent.has_header


def _is_of_field(finding: Finding) -> bool:
    """In UCD, code 16 would mean too many components."""
    fault = finding.fault
    return fault.element is not None and fault.rule is not presence.TOO_MANY_ELEMENTS


def _position(finding: Finding) -> tuple[int | None, int | None]:
    """A CONTRL counts the tag as element 1, and has three digits for each number."""
    element, component = finding.fault.element, finding.fault.component
    return (min(element + 1, 999), component and min(component, 999)) if element else (None, None)


def parties(analysis: Analysis) -> tuple[Segment, Party, Party]:
    """UNB of a file that is to be answered, its sender and its recipient."""
    headers = [i.header for i in analysis.interchanges if i.header is not None]
    if len(headers) > 1:
        raise EdiEditorError(
            _("The file holds several interchanges. Each needs an answer of its own.")
        )
    header = analysis.source.segment(headers[0]) if headers else Segment("UNB", [])
    if not all(header.value(element) for element in (2, 3, 5)):
        raise EdiEditorError(
            _("The file cannot be answered: it lacks a UNB with sender, recipient and reference.")
        )
    sender, recipient = (
        Party.of(sendable(header.value(e), PARTY_LENGTH), header.value(e, 2)) for e in (2, 3)
    )
    return header, sender, recipient


def answer_time(header: Segment, now: datetime | None) -> datetime:
    """`now` or the present, but never before the file with this UNB."""
    now = (now or datetime.now(UTC)).astimezone(UTC)
    sent = dates.moment(time_in(header), "303")
    return max(now, sent or now)


def sector(header: Segment) -> str:
    """Whose rules apply to the answers: the recipient's, as far as its sector is known."""
    of_sender, of_recipient = (partners.sector(header.value(e), header.value(e, 2)) for e in (2, 3))
    return of_recipient or of_sender


def remarks(analysis: Analysis) -> list[str]:
    """What the user should know of the CONTRL for this file."""
    text = _("Without the guide for {name}, only the syntax was checked.")
    found = [text.format(name=" ".join(name)) for name in analysis.lacking_guides()]
    if sector(parties(analysis)[0]) == partners.ELECTRICITY and not syntax_errors(analysis):
        found.append(_("This CONTRL is not owed: in electricity, only a syntax error earns one."))
    return found


def write(
    analysis: Analysis,
    version: str = "",
    *,
    now: datetime | None = None,
    chance: Random | None = None,
) -> Document:
    identifier = answer_versions.identifier(analysis.library, CONTRL, version)
    analysis.finish()
    if any(message.type == CONTRL for message in analysis.messages):
        raise EdiEditorError(_("A CONTRL is never answered."))
    header, sender, recipient = parties(analysis)
    errors = syntax_errors(analysis)
    named = (sendable(header.value(5), REFERENCE_LENGTH), sender, recipient)
    if outer := next((f for f in errors if _is_outer(analysis, f)), None):
        is_service = outer.tag in ("UNA", "UNB", "UNZ")
        tag, position = (outer.tag or "", _position(outer)) if is_service else ("UNB", (None, None))
        content = [segment("UCI", *named, "4", code_for(analysis, outer), tag, position)]
    else:
        content = [segment("UCI", *named, "4" if errors else "7")]
        for message, found in groupby(errors, lambda f: analysis.message_at(f.index or 0)):
            assert message is not None
            content += _for_message(analysis, message, list(found))
    return addressed_back(analysis, [composing.message(identifier, content, "1")], now, chance)


def addressed_back(
    analysis: Analysis, messages: list[list[Segment]], now: datetime | None, chance: Random | None
) -> Document:
    """The messages in an interchange to the file's sender, which is a test if the file is one."""
    header, sender, recipient = parties(analysis)
    is_test, now = header.value(11) == "1", answer_time(header, now)
    head = composing.header(recipient, sender, is_test=is_test, now=now, chance=chance)
    return Document.from_text(composing.interchange(head, messages), analysis.library)


def _for_message(analysis: Analysis, message: Message, errors: list[Finding]) -> list[Segment]:
    """A faulty UNH is repeated as far as UCM can hold it."""
    header = message.header
    kind = re.sub("[^A-Za-z]", "", header.value(2, 1))[:6] or "X"
    release, version = (
        sendable(header.value(2, c), length) or "0" for c, length in ((3, 3), (5, 6))
    )
    named = (
        sendable(message.reference, REFERENCE_LENGTH) or "0",
        (kind, "D", release, "UN", version),
        "4",
    )
    if framing := next((f for f in errors if f.tag in ("UNH", "UNT")), None):
        code = code_for(analysis, framing)
        return [segment("UCM", *named, code, framing.tag or "", _position(framing))]
    groups: list[list[Segment]] = []
    for (index, is_field), same in groupby(errors, lambda f: (f.index or 0, _is_of_field(f))):
        position = str(index - message.start + 1)
        if is_field:
            fields = [segment("UCD", code_for(analysis, f), _position(f)) for f in same]
            groups.append([segment("UCS", position), *fields[:_MOST_ELEMENTS]])
        else:
            groups += [[segment("UCS", position, code_for(analysis, f))] for f in same]
    return [segment("UCM", *named), *(s for group in groups[:_MOST_SEGMENTS] for s in group)]
