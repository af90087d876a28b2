"""BDEW's convention for file names."""

import re
from pathlib import Path

from edieditor.document.checking.analysis import Analysis
from edieditor.i18n import _, printable
from edieditor.syntax.segment import Segment

_LONGEST_TITLE = 32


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


def tab_title(name: str, analysis: Analysis) -> str:
    """BDEW's names are long, and differ only at their ends."""
    if len(name) <= _LONGEST_TITLE:
        return name
    parts = name.partition(".")[0].split("_")
    if len(parts) < 5 or not analysis.messages:
        return f"{name[: _LONGEST_TITLE // 2]}…{name[-_LONGEST_TITLE // 2 :]}"
    message = analysis.messages[0]
    return printable(
        " ".join(filter(None, (message.type, message.use_case_id(), parts[-1]))), _LONGEST_TITLE
    )


def evidence_note(path: Path) -> str:
    return _("{name} shows what was sent, and is not overwritten.").format(name=path.name)
