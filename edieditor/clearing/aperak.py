"""Writes the APERAK that a file earns: one message for each transaction that is answered."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from edieditor.clearing import answer_versions, contrl
from edieditor.clearing.answers import APERAK, CONTRL
from edieditor.clearing.locating import sendable, transactions
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.composing import segment
from edieditor.document.editing.renewing import now_as
from edieditor.errors import EdiEditorError
from edieditor.guides.use_cases import transaction_groups
from edieditor.i18n import _
from edieditor.rules.fault import ERROR
from edieditor.syntax.segment import Segment, unwrapped

_TEXT_LENGTH = 512


def write(analysis: Analysis, version: str = "") -> Document:
    """It rejects what has errors. Only if nothing has, it accepts."""
    identifier = answer_versions.identifier(analysis.library, APERAK, version)
    analysis.finish()
    if any(message.type in (APERAK, CONTRL) for message in analysis.messages):
        raise EdiEditorError(_("An APERAK or a CONTRL is never answered by an APERAK."))
    header, sender, recipient = contrl.parties(analysis)
    if contrl.syntax_errors(analysis):
        raise EdiEditorError(
            _("The file has syntax errors. It earns a negative CONTRL, and no APERAK.")
        )
    errors = [finding for finding in analysis.findings() if finding.severity == ERROR]
    if not errors and (
        unchecked := next((m for m in analysis.messages if m.checked != "ahb"), None)
    ):
        text = _("No APERAK was written: the AHB for {name} is not at hand to check the file.")
        raise EdiEditorError(
            text.format(
                name=f"{unchecked.type} {unchecked.version} {unchecked.use_case()[0]}".strip()
            )
        )
    messages: list[list[Segment]] = []
    for message in analysis.messages:
        for number, own in _cases(analysis, message, errors):
            if errors and not own:
                continue
            accepted = [
                segment("RFF", ("AGO", message.value("BGM", None, 2))),
                *_transaction(number),
            ]
            content = [
                segment("BGM", "313" if own else "312", new_reference()),
                segment("DTM", ("137", now_as("303"), "303")),
                segment("RFF", ("ACE", header.value(5))),
                segment("DTM", ("171", f"20{header.value(4, 1)}{header.value(4, 2)}+00", "303")),
                *([] if own else accepted),
                segment("NAD", "MS", (recipient.id, None, recipient.agency)),
                segment("NAD", "MR", (sender.id, None, sender.agency)),
                *(s for finding in own for s in _error(analysis, message, number, finding)),
            ]
            messages.append(composing.message(identifier, content, str(len(messages) + 1)))
    head = composing.header(recipient, sender, is_test=header.value(11) == "1")
    return Document.from_text(composing.interchange(head, messages), analysis.library)


def _transaction(number: str) -> list[Segment]:
    return [segment("RFF", ("TN", number))] if number else []


def _cases(
    analysis: Analysis, message: Message, errors: list[Finding]
) -> list[tuple[str, list[Finding]]]:
    """An error in the head rejects the whole message, and its transactions are not looked at."""
    own = [f for f in errors if analysis.message_at(f.index or 0) in (message, None)]
    groups = transaction_groups(message.guide) if message.guide else frozenset()
    spans = list(transactions(message)) if groups else []

    within: dict[int | None, list[Finding]] = defaultdict(list)
    for finding in own:
        at = bisect_right(spans, finding.index or 0, key=lambda span: span[1].start) - 1
        is_sibling = finding.missing is not None and len(finding.missing.path) == 1
        is_within = at >= 0 and finding.index in spans[at][1] and not is_sibling
        within[at if is_within else None].append(finding)
    if within[None] or not spans:
        return [("", within[None])]
    return [(number, within[at]) for at, (number, _span) in enumerate(spans)]


def _error(
    analysis: Analysis, message: Message, number: str, finding: Finding
) -> Iterator[Segment]:
    index = finding.index or 0
    spec = (
        finding.missing.first
        if finding.missing
        else analysis.entry(index) or analysis.subject(index).spec
    )
    cut = analysis.source.cut(index)
    texts = (spec.name, "" if finding.missing else unwrapped(cut.body))
    yield segment("ERC", finding.fault.rule.aperak_code or "")
    if finding.fault.value:
        yield segment("FTX", "ABO", "", "", _sendable(finding.fault.value))
    yield segment("RFF", ("ACW", message.reference))
    yield segment("RFF", ("AGO", message.value("BGM", None, 2)))
    yield from _transaction(number)
    yield segment("FTX", "Z02", "", "", map(_sendable, texts))


def _sendable(text: str) -> str:
    return sendable(text.replace("–", "-"), _TEXT_LENGTH)
