"""The middle of an AHB's row as it is printed, in any layout: line by line, with wrapped texts."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from edieditor.importers.ahb.draft import AhbLine
from edieditor.importers.common import joined

STARTS_EXPRESSION = re.compile(r"(?:Muss|Soll|Kann|[XxMSK])(?![a-zäöü])|[OU]$")
"""Until 2020 a code could also be marked with O (or) or U (and)."""
LABELS = {"Beschreibung": "name", "Kommunikation": "direction", "Prüfidentifikator": "id"}
"""The words that begin the lines of a table's head, and what of a `Column` follows them."""
LAST_HEAD = "Bedingung"


class PrintedLine(NamedTuple):
    code: str
    name: str
    statuses: Sequence[str]
    """One for each column."""


def nearest(positions: Sequence[float], at: float) -> int:
    return min(range(len(positions)), key=lambda column: abs(positions[column] - at))


def unwrapped(printed: Iterable[PrintedLine], *, is_clipped: bool = False) -> list[AhbLine]:
    """In a table that is clipped at the page's edge, a code's only status may be missing."""
    found: list[AhbLine] = []
    for code, name, statuses in printed:
        begins = any(map(STARTS_EXPRESSION.match, statuses))
        begins = begins or (is_clipped and bool(found) and len(code) >= len(found[-1].code))
        # A code wraps without a hyphen. Only a line with a new status begins a new code.
        if not found or (code and begins and not found[-1].code.endswith("-")):
            found.append(AhbLine("", "", [""] * len(statuses)))
        line = found[-1]
        if line.code or not any(line.expressions):
            line.code += code
        else:
            name = f"{code} {name}"
        line.name = joined(line.name, name)
        pairs = zip(line.expressions, statuses, strict=True)
        line.expressions = [f"{before} {status}".strip() for before, status in pairs]
    return found
