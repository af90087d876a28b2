"""What our own check says of the place that a partner complains of."""

from enum import Enum

from edieditor.clearing.answers import APERAK, ORDRSP, Complaint
from edieditor.clearing.places import Spot
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.i18n import _
from edieditor.rules.fault import ERROR, WARNING
from edieditor.rules.registry import all_rules

# These depend on what the partner has stored, whatever the file says.
_PARTNERS_OWN = frozenset({"7", "23", "25", "26"})


class Stance(Enum):
    AGREE = "agree"
    DISAGREE = "disagree"
    CANNOT_TELL = "cannot-tell"


def own_findings(analysis: Analysis, spot: Spot) -> list[Finding]:
    """Errors before warnings."""

    def is_there(finding: Finding) -> bool:
        fault = finding.fault
        if finding.missing or spot.is_gap:
            return bool(finding.missing) and spot.is_gap and spot.missing in (None, finding.missing)
        pairs = ((fault.element, spot.element), (fault.component, spot.component))
        return all(ours is None or theirs in (None, ours) for ours, theirs in pairs)

    found = analysis.findings_at(spot.index) if spot.index < len(analysis.source) else []
    return [
        f for severity in (ERROR, WARNING) for f in found if f.severity == severity and is_there(f)
    ]


def opinion(analysis: Analysis, complaint: Complaint, spot: Spot | None) -> tuple[Stance, str]:
    found = own_findings(analysis, spot) if spot else []
    if found and found[0].severity == ERROR:
        return Stance.AGREE, _("We agree: {finding}").format(finding=found[0].fault.message)
    warning = (
        " " + _("We do have a warning: {finding}").format(finding=found[0].fault.message)
        if found
        else ""
    )
    is_checkable = any(rule.aperak_code == complaint.code for rule in all_rules())
    is_foreign = complaint.kind == ORDRSP or (complaint.kind == APERAK and not is_checkable)
    if is_foreign or (complaint.code in _PARTNERS_OWN and not found):
        return Stance.CANNOT_TELL, _(
            "Our check cannot judge this: it goes beyond the rules of MIG and AHB."
        ) + warning
    if spot is None:
        return Stance.CANNOT_TELL, _("Without a single place our check cannot judge this.")
    message = analysis.message_at(spot.index)
    if message and message.job:
        return Stance.CANNOT_TELL, _("checking…")
    if message and message.checked != "ahb" and (complaint.kind == APERAK or not message.has_guide):
        lacking = "AHB" if message.has_guide else "MIG"
        text = _("Our check cannot judge this without the {document}.")
        return Stance.CANNOT_TELL, text.format(document=lacking) + warning
    text = _("We find nothing wrong here.")
    if message and complaint.kind == APERAK and message.verdict.undecided:
        text += " " + _("Some rules of the use case are undecided, though.")
    return Stance.DISAGREE, text + warning
