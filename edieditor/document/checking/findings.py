"""Findings with their place in the file, and counts of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from edieditor.guides.model import Entry
from edieditor.i18n import _, printable
from edieditor.rules.fault import ERROR, INFO, SEVERITIES, WARNING, Fault

Tally = int
"""Counts of errors, warnings and infos in one integer, so that `sum` adds them all at once."""

_BITS = 32
_ONE = {severity: 1 << _BITS * at for at, severity in enumerate(SEVERITIES)}
RANKS = {ERROR: 3, WARNING: 2, INFO: 1}
SEVERITY_OF_RANK = {rank: severity for severity, rank in RANKS.items()}


def tally(faults: Iterable[Fault]) -> Tally:
    return sum(_ONE[fault.severity] for fault in faults)


def tally_of(counts: Mapping[str, int]) -> Tally:
    return sum(_ONE[severity] * number for severity, number in counts.items())


def count(total: Tally, severity: str) -> int:
    return total // _ONE[severity] % (1 << _BITS)


@lru_cache(maxsize=256)
def worst(total: Tally) -> int:
    return next((RANKS[severity] for severity in SEVERITIES if count(total, severity)), 0)


@dataclass(frozen=True)
class Finding:
    """A fault with its place in the file."""

    fault: Fault
    index: int | None = None
    """The piece at fault, or the one after which a missing segment belongs. None: the file."""
    segment: int | None = None
    tag: str | None = None
    missing: Entry | None = None

    @property
    def severity(self) -> str:
        return self.fault.severity

    @property
    def where(self) -> str:
        if self.missing:
            after = _("After segment {number}").format(number=self.segment)
            return after if self.segment else _("At the start")
        if self.segment is None:
            return self.tag or _("File")
        place = _("Segment {number} {tag}").format(
            number=self.segment, tag=printable(self.tag or "", 8)
        )
        return f"{place}, {self.fault.data_element}" if self.fault.data_element else place

    def __str__(self) -> str:
        return f"{self.where}: {self.fault.text} {self.fault.detail}".rstrip()

    def as_json(self) -> dict[str, Any]:
        fault = self.fault
        return {
            "severity": fault.severity,
            "rule": fault.rule.name,
            "segment": self.segment,
            "tag": self.tag,
            "element": fault.element,
            "component": fault.component,
            "data_element": fault.data_element,
            "value": fault.value,
            "message": fault.message,
            "detail": fault.detail,
            "aperak_code": fault.aperak_code,
        }
