"""What our own check says of the place that a partner complains of."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple

from edieditor.clearing.as_received import garbled
from edieditor.clearing.original import Original
from edieditor.clearing.places import Location, Spot
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.i18n import _
from edieditor.meaning.answers import APERAK
from edieditor.rules.envelope import NO_ENVELOPE
from edieditor.rules.fault import ERROR, WARNING
from edieditor.rules.registry import all_rules

# These depend on what the partner has stored, whatever the file says.
_KNOWN_ONLY_TO_PARTNER = frozenset({"7", "23", "25", "26"})
_OF_A_RANGE = ("Z30", "Z34")


class Stance(Enum):
    AGREE = "agree"
    DISAGREE = "disagree"
    CANNOT_TELL = "cannot-tell"


class Opinion(NamedTuple):
    """On a business answer's code, for which the files at hand have been asked."""

    stance: Stance
    lines: list[str]


Opinions = Mapping[int, Opinion]
"""By the piece of the answer that states the complaint."""


def our_findings(analysis: Analysis, spot: Spot) -> list[Finding]:
    """Errors before warnings."""

    def is_there(finding: Finding) -> bool:
        fault = finding.fault
        if finding.missing or spot.is_gap:
            return bool(finding.missing) and spot.is_gap and spot.missing in (None, finding.missing)
        pairs = ((fault.element, spot.element), (fault.component, spot.component))
        return all(ours is None or theirs in (None, ours) for ours, theirs in pairs)

    if spot.index >= len(analysis.source):
        return []
    found = [*analysis.findings_at(spot.index), *garbled(analysis, spot.index)]
    found = list(filter(is_there, found))
    return [f for f in found if f.severity == ERROR] + [f for f in found if f.severity == WARNING]


def _scope(analysis: Analysis, location: Location, spot: Spot | None) -> range:
    """The transaction that the partner names, or else the message, or else the file."""
    within, at = location.within, spot.index if spot else location.within
    message = analysis.message_at(at) if at is not None else None
    if message is None:
        return range(len(analysis.source))
    if location.complaint.transaction and within and message.start < within < message.extent.stop:
        return range(within, message.start + message.placement.group_end(within - message.start, 1))
    return range(message.start, message.extent.stop)


def _with_same_reason(original: Original, location: Location, spot: Spot | None) -> Finding | None:
    """A partner may name a fault of a whole series or file at another place than we do, or none."""
    complaint = location.complaint
    misses_unb = (complaint.code, complaint.service_tag, complaint.element) == ("13", "UNB", None)
    for finding in original.first_of_each_kind(_scope(original.analysis, location, spot)):
        fault, rule = finding.fault, finding.fault.rule
        codes = (*rule.partner_codes, rule.contrl_code) if rule.is_rejected else rule.partner_codes
        # "Invalid value" is too general to mean a warning that stands elsewhere.
        is_general = complaint.code == "12" and spot is not None and spot.element is not None
        if (complaint.code in codes and not is_general) or (misses_unb and rule is NO_ENVELOPE):
            return finding
        if fault.aperak_code == complaint.code and (spot is None or complaint.code in _OF_A_RANGE):
            return finding
    return None


def _beyond_our_check() -> str:
    return _("Our check cannot judge this: it goes beyond the rules of MIG and AHB.")


def opinion(original: Original, location: Location, spot: Spot | None) -> tuple[Stance, str]:
    analysis, complaint = original.analysis, location.complaint
    if complaint.is_business:
        return Stance.CANNOT_TELL, _beyond_our_check()
    found = our_findings(analysis, spot) if spot else []
    if found and found[0].severity == ERROR:
        return Stance.AGREE, _("We agree: {finding}").format(finding=found[0].fault.message)
    if same := _with_same_reason(original, location, spot):
        elsewhere = f"{same.where}: {same.fault.message}"
        return Stance.AGREE, _("We agree: {finding}").format(finding=elsewhere)
    is_checkable = any(rule.aperak_code == complaint.code for rule in all_rules())
    is_foreign = complaint.kind == APERAK and not is_checkable
    if is_foreign or (complaint.code in _KNOWN_ONLY_TO_PARTNER and not found):
        text = _beyond_our_check()
        if found:
            text += " " + _("We do have a warning: {finding}").format(
                finding=found[0].fault.message
            )
        return Stance.CANNOT_TELL, text
    if found:
        text = _("We warn of this place too: {finding}")
        return Stance.AGREE, text.format(finding=found[0].fault.message)
    if spot is None:
        return Stance.CANNOT_TELL, _("Without a single place our check cannot judge this.")
    message = analysis.message_at(spot.index)
    if message and message.job:
        return Stance.CANNOT_TELL, _("checking…")
    needed = ("ahb",) if complaint.kind == APERAK else ("ahb", "mig")
    if message and original.checked(message) not in needed:
        lacking = "AHB" if message.has_guide else "MIG"
        text = _("Our check cannot judge this without the {document}.")
        return Stance.CANNOT_TELL, text.format(document=lacking)
    text = _("We find nothing wrong here.")
    if message and complaint.kind == APERAK and message.verdict.undecided:
        text += " " + _("Some rules of the use case are undecided, though.")
    return Stance.DISAGREE, text
