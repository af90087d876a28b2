"""What the check of one message has learnt for the others in its file."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

from edieditor.ahb.precedents import Casebook
from edieditor.document.checking.findings import Tally
from edieditor.rules.fast_path import FastPath

MOST_TALLIES = 40_000


@dataclass
class ShortCuts:
    fast_path: FastPath = field(default_factory=FastPath)
    casebook: Casebook = field(default_factory=Casebook)
    strict_casebook: Casebook = field(default_factory=Casebook)
    """For the check without the code lists of other days."""
    sound_shapes: set[Hashable] = field(default_factory=set)
    tallies: dict[Hashable, dict[str, Tally]] = field(default_factory=lambda: defaultdict(dict))
    """Of segments whose findings depend on nothing but their text and their entry."""
