"""What the check of a use case comes to."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from operator import itemgetter

from edieditor import limits
from edieditor.ahb.message_view import Site
from edieditor.guides.model import Entry
from edieditor.guides.use_cases import UseCase
from edieditor.rules.structure import Breach

Answers = Mapping[str, bool]
"""What the user has said of undecided conditions, by their text."""


OpenRule = tuple[Entry, tuple[int, int] | None]
"""An entry, or a field of it."""
Open = dict[OpenRule, bool]
"""The rules that could not be decided, and whether each could make the message wrong."""


class Need(StrEnum):
    REQUIRED = auto()
    ALLOWED = auto()
    UNDECIDED = auto()
    EXCLUDED = auto()


@dataclass(eq=False, repr=False)
class Verdict:
    """The result for one message."""

    use_cases: list[UseCase] = field(default_factory=list)
    """Those that were applied, in the order of the message."""
    lacking: list[str] = field(default_factory=list)
    """The Prüfidentifikatoren for which no AHB is at hand."""
    transactions: list[tuple[int, int, UseCase | None]] = field(default_factory=list)
    breaches: list[Breach] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    """The breaches past the limit, by severity."""
    open_rules: Open = field(default_factory=dict)
    first_risky: dict[OpenRule, tuple[UseCase, Site]] = field(default_factory=dict)
    """Where each rule that could make the message wrong was first left open."""

    @property
    def undecided(self) -> int:
        return len(self.open_rules)

    @property
    def risky(self) -> int:
        """How many of the undecided rules could make the message wrong."""
        return sum(self.open_rules.values())

    @property
    def is_full(self) -> bool:
        return len(self.breaches) >= limits.FINDINGS

    @property
    def is_whole(self) -> bool:
        return bool(self.use_cases) and all(map(itemgetter(2), self.transactions))

    def add(self, breach: Breach) -> None:
        assert breach.fault is not None
        if self.is_full:
            self.dropped[breach.fault.severity] += 1
            return
        self.breaches.append(breach)

    def leave_open(self, use_case: UseCase, site: Site, *, is_risky: bool) -> None:
        rule = site.entry, site.field.place if site.field else None
        self.open_rules.setdefault(rule, False)
        if is_risky:
            self.open_rules[rule] = True
            self.first_risky.setdefault(rule, (use_case, site))

    def shift(self, start: int, growth: int) -> None:
        """Keeps the transactions roughly in their places until the next check has run."""

        def moved(index: int) -> int:
            return index + growth if index > start else index

        if growth:
            self.transactions = [
                (moved(first), moved(stop), use_case) for first, stop, use_case in self.transactions
            ]

    def use_case_at(self, index: int) -> UseCase | None:
        at = bisect_right(self.transactions, index, key=lambda transaction: transaction[0]) - 1
        if at >= 0 and index < self.transactions[at][1]:
            return self.transactions[at][2]
        return self.use_cases[0] if self.use_cases else None
