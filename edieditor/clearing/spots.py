"""A place in the original that a complaint may mean, and what our own check says of it."""

from dataclasses import dataclass, replace
from enum import Enum

from edieditor.clearing.answers import APERAK, ORDRSP, Complaint
from edieditor.document import summary
from edieditor.document.analysis import Analysis
from edieditor.document.findings import Finding
from edieditor.guides.model import Entry
from edieditor.i18n import _, printable, quoted
from edieditor.rules import structure
from edieditor.rules.finding import ERROR, WARNING
from edieditor.rules.use_case import APERAK_CODES
from edieditor.syntax.source import Change

# These depend on what the partner has stored, whatever the file says.
_PARTNERS_OWN = frozenset({"7", "23", "25", "26"})


class Certainty(Enum):
    EXACT = "exact"
    LIKELY = "likely"
    AMBIGUOUS = "ambiguous"
    UNKNOWN = "unknown"


class Stance(Enum):
    AGREE = "agree"
    DISAGREE = "disagree"
    CANNOT_TELL = "cannot-tell"


@dataclass(frozen=True)
class Spot:
    index: int
    """The piece, or the one after which something is missing."""
    element: int | None = None
    component: int | None = None
    is_gap: bool = False
    missing: Entry | None = None

    def moved(self, change: Change) -> "Spot":
        return replace(self, index=change.moved(self.index))


@dataclass
class Location:
    complaint: Complaint
    certainty: Certainty = Certainty.UNKNOWN
    spots: tuple[Spot, ...] = ()
    """The best first."""
    within: int | None = None
    """The first piece of the message or transaction, as far as that is known."""
    note: str = ""

    @property
    def spot(self) -> Spot | None:
        return self.spots[0] if self.spots and self.certainty is not Certainty.AMBIGUOUS else None


def certainty_in_words(certainty: Certainty) -> str:
    return {
        Certainty.EXACT: _("The partner names exactly this place."),
        Certainty.LIKELY: _("This is probably the place that the partner means."),
        Certainty.AMBIGUOUS: _("Several places fit what the partner says."),
        Certainty.UNKNOWN: _("The partner names no segment."),
    }[certainty]


def described(analysis: Analysis, spot: Spot) -> str:
    source = analysis.source
    index = min(spot.index, len(source) - 1)
    if spot.is_gap:
        after = _("After segment {number}").format(number=source.number(index))
        return f"{after}: {structure.title(spot.missing)}" if spot.missing else after
    place = _("Segment {number} {tag}").format(
        number=source.number(index), tag=printable(source.tag(index), 8)
    )
    text = f"{place} {summary.name(analysis, index)}".strip() if source.is_segment(index) else "UNA"
    if spot.element is None:
        return text
    subject = analysis.subject(index)
    field = subject.spec.field_at(spot.element, spot.component)
    position = _("Element {element}.{component}").format(
        element=spot.element, component=spot.component or 1
    )
    value = subject.segment.value(spot.element, spot.component)
    return f"{text}, {subject.label(field) if field else position}: " + (
        quoted(value) if value else _("(empty)")
    )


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
    is_checkable = complaint.code in APERAK_CODES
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
