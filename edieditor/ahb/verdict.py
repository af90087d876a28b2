"""What the check of a use case comes to."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from edieditor import limits
from edieditor.guides.model import Entry
from edieditor.guides.use_cases import UseCase
from edieditor.rules.structure import Breach

Answers = Mapping[str, bool]
"""What the user has said of undecided conditions, by their text."""


OpenRule = tuple[Entry, tuple[int, int] | None]
"""An entry, or a field of it."""
Open = dict[OpenRule, bool]
"""The rules that could not be decided, and whether each could make the message wrong."""


def leave_open(open_rules: Open, rule: OpenRule, *, is_risky: bool) -> None:
    open_rules[rule] = is_risky or open_rules.get(rule, False)


def leave_all_open(open_rules: Open, others: Open) -> None:
    risky = {rule: True for rule, is_risky in open_rules.items() if is_risky}
    open_rules |= others | risky


class Need(Enum):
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
        return bool(self.use_cases) and all(case for _start, _stop, case in self.transactions)

    def add(self, breach: Breach) -> None:
        if not self.is_full:
            self.breaches.append(breach)
        elif breach.fault:
            self.dropped[breach.fault.severity] += 1

    def shift(self, start: int, growth: int) -> None:
        """Keeps the transactions roughly in their places until the next check has run."""
        if not growth:
            return
        self.transactions = [
            (first + growth * (first > start), stop + growth * (stop > start), use_case)
            for first, stop, use_case in self.transactions
        ]

    def use_case_at(self, index: int) -> UseCase | None:
        at = bisect_right(self.transactions, index, key=lambda transaction: transaction[0]) - 1
        if at >= 0 and index < self.transactions[at][1]:
            return self.transactions[at][2]
        return self.use_cases[0] if self.use_cases else None
