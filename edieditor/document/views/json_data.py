"""A document as plain data: what the command line prints as JSON."""

from collections.abc import Iterator
from typing import Any

from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import count
from edieditor.document.views import node_labels
from edieditor.rules.fault import SEVERITIES


def messages(analysis: Analysis) -> list[dict[str, Any]]:
    return [
        {
            "reference": message.reference,
            "type": message.type,
            "version": message.version,
            "use_case": message.use_case()[0] or None,
            "checked": message.checked,
            "use_cases": [use_case.id for use_case in message.verdict.use_cases],
            "undecided": message.verdict.undecided,
            "undecided_risky": message.verdict.risky,
            "day": message.day and message.day.isoformat(),
            "documents": [provenance._asdict() for provenance in message.provenances],
            "names_from": message.lender and message.lender.version,
            "incomplete": not all(case.is_complete for case in message.verdict.use_cases),
        }
        for message in analysis.messages
        if message.extent.has_header
    ]


def counts(analysis: Analysis) -> dict[str, int]:
    total = analysis.total
    return {severity: count(total, severity) for severity in SEVERITIES}


def segments(analysis: Analysis) -> Iterator[dict[str, Any]]:
    source = analysis.source
    for index in filter(source.is_segment, range(len(source))):
        entry, subject = analysis.entry(index), analysis.subject(index)
        yield {
            "segment": source.number(index),
            "tag": subject.segment.tag,
            "nr": entry.nr if entry else None,
            "level": (entry or subject.spec).level,
            "group": entry.path[-2].tag if entry and len(entry.path) > 1 else None,
            "name": node_labels.name(analysis, index) or None,
            "elements": subject.segment.elements,
        }
