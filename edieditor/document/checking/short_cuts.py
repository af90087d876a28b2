"""What the check of one message has learnt for the others in its file."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from edieditor.document.checking.value_summaries import ValueSummaries
from edieditor.guides.known_placements import KnownPlacements
from edieditor.rules.fast_path import FastPath

if TYPE_CHECKING:
    from edieditor.ahb.precedents import Casebook


@dataclass(eq=False, repr=False)
class ShortCuts:
    """None of them changes a result."""

    placements: KnownPlacements = field(default_factory=KnownPlacements)
    fast_path: FastPath = field(default_factory=FastPath)
    casebooks: dict[Hashable, "Casebook"] = field(default_factory=dict)
    """One for each choice of code lists and decision trees."""
    sound_shapes: set[Hashable] = field(default_factory=set)
    summaries: ValueSummaries = field(default_factory=ValueSummaries)
