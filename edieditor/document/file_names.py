"""BDEW's convention for file names."""

import re

from edieditor.document.checking.analysis import Analysis
from edieditor.syntax.segment import Segment


def safe_name(text: str) -> str:
    """Text from a message as part of a file name: it cannot name another folder or a device."""
    return re.sub(r"[^A-Za-z0-9-]", "-", text)[:35]


def conventional_name(analysis: Analysis) -> str:
    """Type_ApplicationReference_from_to_yyyymmdd_InterchangeReference.txt"""
    index = analysis.interchanges[0].header if analysis.interchanges else None
    header = Segment("UNB", []) if index is None else analysis.source.segment(index)
    kind = analysis.messages[0].type if analysis.messages else ""
    day = "20" + header.value(4) if header.value(4) else ""
    parts = (
        kind or "EDIFACT",
        header.value(7),
        header.value(2),
        header.value(3),
        day,
        header.value(5),
    )
    return "_".join(map(safe_name, parts)) + ".txt"
