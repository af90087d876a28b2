"""A place in the original that a complaint may mean."""

from dataclasses import dataclass, replace
from enum import Enum

from edieditor.document.checking.analysis import Analysis
from edieditor.document.views import node_labels
from edieditor.guides.model import Entry
from edieditor.i18n import _, printable, quoted
from edieditor.meaning.answers import Complaint
from edieditor.rules import structure
from edieditor.syntax.source import Change


class Certainty(Enum):
    EXACT = "exact"
    LIKELY = "likely"
    AMBIGUOUS = "ambiguous"
    UNKNOWN = "unknown"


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
    names_unknown_transaction: bool = False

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
    text = "UNA"
    if source.is_segment(index):
        tag = printable(source.tag(index), 8)
        place = _("Segment {number} {tag}").format(number=source.number(index), tag=tag)
        text = f"{place} {node_labels.name(analysis, index)}".strip()
    if spot.element is None:
        return text
    subject = analysis.subject(index)
    field = subject.spec.field_at(spot.element, spot.component)
    position = _("Element {element}.{component}").format(
        element=spot.element, component=spot.component or 1
    )
    label = subject.label(field) if field else position
    value = subject.segment.value(spot.element, spot.component)
    return f"{text}, {label}: {quoted(value) if value else _('(empty)')}"
