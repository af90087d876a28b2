"""Writes the APERAK that a file earns: one message for each transaction that is answered."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import takewhile
from random import Random
from typing import NamedTuple

from edieditor import partners
from edieditor.clearing import answer_versions, contrl
from edieditor.clearing.as_received import syntax_errors
from edieditor.clearing.original import is_list, sendable, transactions
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.composing import segment
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.guides.use_cases import transaction_groups
from edieditor.i18n import _, counted
from edieditor.meaning.answers import APERAK, CONTRL
from edieditor.rules.fault import ERROR
from edieditor.rules.periods import BACKWARDS
from edieditor.rules.values.identifiers import CHECK_DIGIT
from edieditor.syntax.envelope import time_in
from edieditor.syntax.segment import Segment, unwrapped
from edieditor.values import dates

_TEXT_LENGTH = 512
_WITH_PLACE = ("Z21", "Z29", "Z35", "Z38", "Z39", "Z40", "Z41")
"""The codes for which the APERAK AHB asks for the name of the segment."""


class _Part(NamedTuple):
    """What one APERAK answers: a transaction, or a whole message."""

    message: Message
    number: str
    errors: list[Finding]
    is_checked: bool
    """Whether it was checked deep enough to be accepted."""


def write(
    analysis: Analysis,
    version: str = "",
    *,
    now: datetime | None = None,
    chance: Random | None = None,
) -> Document:
    """Electricity gets an answer for each transaction, and gas only the rejections."""
    identifier = answer_versions.identifier(analysis.library, APERAK, version)
    analysis.finish()
    if any(message.type in (APERAK, CONTRL) for message in analysis.messages):
        raise EdiEditorError(_("An APERAK or a CONTRL is never answered by an APERAK."))
    header, sender, recipient = contrl.parties(analysis)
    if syntax_errors(analysis):
        raise EdiEditorError(
            _("The file has syntax errors. It earns a negative CONTRL, and no APERAK.")
        )
    parts, tells_acceptance = list(_parts(analysis)), contrl.sector(header) != partners.GAS
    answered = [part for part in parts if part.errors or (tells_acceptance and part.is_checked)]
    if not answered:
        raise EdiEditorError(_why_none(parts))
    now = contrl.answer_time(header, now)
    messages: list[list[Segment]] = []
    for message, number, errors, _is_checked in answered:
        accepted = [segment("RFF", ("AGO", message.value("BGM", None, 2))), *_transaction(number)]
        content = [
            segment("BGM", "313" if errors else "312", new_reference(chance)),
            segment("DTM", ("137", dates.written(now, "303"), "303")),
            segment("RFF", ("ACE", header.value(5))),
            segment("DTM", ("171", time_in(header), "303")),
            *([] if errors else accepted),
            segment("NAD", "MS", (recipient.id, None, recipient.agency)),
            segment("NAD", "MR", (sender.id, None, sender.agency)),
            *(s for finding in errors for s in _error(analysis, message, number, finding)),
        ]
        messages.append(composing.message(identifier, content, str(len(messages) + 1)))
    return contrl.addressed_back(analysis, messages, now, chance)


def _why_none(parts: list[_Part]) -> str:
    message = next((part.message for part in parts if not part.is_checked), None)
    if message is None:
        return _("No APERAK is owed: the file has no error, and in gas only rejections are sent.")
    text = _("No APERAK was written: the AHB for {name} is not at hand to check the file.")
    return text.format(name=f"{message.type} {message.version} {message.use_case()[0]}".strip())


def remarks(analysis: Analysis) -> list[str]:
    """What the user should know of the APERAK for this file."""
    found = []
    if unanswered := sum(not (part.errors or part.is_checked) for part in _parts(analysis)):
        text = _("Transactions left unanswered, since they could not be checked in full: {count}")
        found.append(text.format(count=counted(unanswered)))
    if any(finding.fault.rule is CHECK_DIGIT for finding in analysis.findings()):
        found.append(
            _(
                "An ID has a wrong check digit. The APERAK does not reject it, since the AHB's "
                "format condition does not mention the check digit. A recipient who does not "
                "know the ID may still reject it."
            )
        )
    if not contrl.sector(contrl.parties(analysis)[0]):
        found.append(
            _(
                "The sector of these partners is not known, so the rules of electricity were "
                "applied."
            )
        )
    return found


def _transaction(number: str) -> list[Segment]:
    return [segment("RFF", ("TN", number))] if number else []


def _parts(analysis: Analysis) -> Iterator[_Part]:
    errors: dict[Message | None, list[Finding]] = defaultdict(list)
    for finding in analysis.all_findings():
        if finding.severity == ERROR:
            errors[analysis.message_at(finding.index or 0)].append(finding)
    for message in analysis.messages:
        yield from _parts_of(message, errors[None] + errors[message])


def _parts_of(message: Message, errors: list[Finding]) -> Iterator[_Part]:
    """An error in the head rejects the whole message, and its transactions are not looked at."""
    has_transactions = message.guide and transaction_groups(message.guide)
    spans = list(transactions(message)) if has_transactions else []
    if spans and is_list(message, spans[0][1]):
        spans = [(spans[0][0], range(spans[0][1].start, spans[-1][1].stop))]
    within: dict[int | None, list[Finding]] = defaultdict(list)
    for finding in errors:
        at = bisect_right(spans, finding.index or 0, key=lambda span: span[1].start) - 1
        # What the top level lacks is reported after the segment before it, in any transaction.
        is_sibling = finding.missing is not None and len(finding.missing.path) == 1
        is_within = at >= 0 and finding.index in spans[at][1] and not is_sibling
        within[at if is_within else None].append(finding)
    # Past the limit of findings, it is not known where the errors are.
    is_listed = not message.verdict.dropped[ERROR]
    if within[None] or not spans:
        yield _Part(message, "", within[None], is_listed and message.checked == "ahb")
        return
    for at, (number, span) in enumerate(spans):
        use_case = message.verdict.use_case_at(span.start - message.start)
        yield _Part(message, number, within[at], is_listed and use_case is not None)


def _error(
    analysis: Analysis, message: Message, number: str, finding: Finding
) -> Iterator[Segment]:
    index = finding.index or 0
    if finding.missing:
        name, quote = finding.missing.first.name, ""
    else:
        name = (analysis.entry(index) or analysis.subject(index).spec).name
        quote = unwrapped(analysis.source.cut(index).body)
    code = finding.fault.aperak_code or ""
    yield segment("ERC", code)
    if finding.fault.rule is BACKWARDS:
        yield segment("FTX", "ABO", "", "", map(_sendable, _period(analysis, message, index)))
    elif finding.fault.value:
        yield segment("FTX", "ABO", "", "", _sendable(finding.fault.value))
    yield segment("RFF", ("ACW", message.reference))
    yield segment("RFF", ("AGO", message.value("BGM", None, 2)))
    yield from _transaction(number)
    if code in _WITH_PLACE:
        yield segment("FTX", "Z02", "", "", map(_sendable, (name, quote)))
    else:
        text = f"{name}: {finding.fault.message} {finding.fault.detail}"
        yield segment("FTX", "AAO", "", "", _sendable(text.strip()))


def _period(analysis: Analysis, message: Message, end: int) -> list[str]:
    """The whole segments of its begin and its end (APERAK AHB 1.1, 4.3, Z34)."""
    source, pairs = analysis.source, families.of(message.type).periods
    ending = source.segment(end)
    nearby = (
        index
        for way in (range(end - 1, message.start, -1), range(end + 1, message.extent.stop))
        for index in takewhile(lambda at: source.segment(at).tag == ending.tag, way)
    )
    begins = [at for at in nearby if pairs.get(source.segment(at).value(1)) == ending.value(1)]
    return [unwrapped(source.cut(index).body) for index in (*begins[:1], end)]


def _sendable(text: str) -> str:
    return sendable(text.replace("–", "-"), _TEXT_LENGTH)
