"""The processes in `resources/processes`, whose format `docs/processes.md` describes.

Nothing is read before the first step is asked for.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from edieditor import partners
from edieditor.guides.model import Help
from edieditor.locations import resource
from edieditor.meaning.processes.timing import TimeLimit

FOLDER = resource("processes")

KINDS = REQUEST, ANSWER, DELIVERY, INFORMATION, CANCELLATION = (
    "request",
    "answer",
    "delivery",
    "information",
    "cancellation",
)
"""A delivery is what a request asked for, such as a quote. It has no answer code."""

SILENCES = CONSENT, CLOSES, GOES_ON = "consent", "closes", "goes on"
"""What it means if a step has not come by its deadline. Without any of these, it is overdue."""

CONDITIONS = IF_ACCEPTED, IF_REJECTED, IF_NOT_REJECTED, IF_OBJECTED, IF_PAID, IF_SILENT = (
    "accepted",
    "rejected",
    "not rejected",
    "objected",
    "paid",
    "silence",
)
"""How the step before must have ended. `paid` is about the invoice that it cancels."""


@dataclass(eq=False)
class Process:
    key: str
    name: Help
    source: str
    sector: str = ""
    """Empty if it holds for both."""
    has_own_numbers: bool = False
    """Whether the source numbers the steps otherwise, so that ours must not be cited."""
    steps: list["Step"] = field(default_factory=list, repr=False)


@dataclass(eq=False)
class Step:
    process: Process = field(repr=False)
    number: str
    kind: str
    name: Help
    sender: str
    recipient: str
    use_cases: Sequence[str]
    selector: str = ""
    """What tells it from another step with the same use case."""
    after: Sequence[str] = ()
    """The numbers of the steps that it reacts to."""
    only_for: Sequence[str] = ()
    """The use cases of those steps that get it, where the table of replies does not tell."""
    only_if: str = ""
    optional: bool = False
    due: Sequence[TimeLimit] = ()
    """Several where it depends on the case. None if the deadline is not known."""
    silence: str = ""
    late_is_void: bool = False
    cancels: Sequence[str] = ()
    """Use cases, or their first digits."""
    note: Help = field(default_factory=dict)
    source: str = ""
    """Only if it is not that of its process."""
    due_source: str = ""
    """Only if the deadline has another source than the step."""

    @cached_property
    def earlier(self) -> list["Step"]:
        return [step for step in self.process.steps if step.number in self.after]

    @cached_property
    def later(self) -> list["Step"]:
        return [step for step in self.process.steps if self.number in step.after]

    @cached_property
    def opening(self) -> "Step":
        """The step with which its exchange began."""
        return self.earlier[0].opening if self.earlier else self

    @cached_property
    def roles(self) -> tuple[str, str]:
        """The market roles of sender and recipient. Empty for one that may have any."""
        return _role(self.sender), _role(self.recipient)


def _role(party: str) -> str:
    """`LFN` is an LF, and `gMSB` an MSB."""
    return max((role for role in partners.ROLES if role in party), key=len, default="")


def _step(process: Process, de: str, en: str, due: Sequence[str] = (), **rest: Any) -> Step:
    selector, only_for = rest.pop("if", ""), rest.pop("for", ())
    rules = tuple(map(TimeLimit.parse, due))
    name = {"de": de, "en": en}
    return Step(process, name=name, selector=selector, only_for=only_for, due=rules, **rest)


def _process(key: str, de: str, en: str, steps: list[dict[str, Any]], **rest: Any) -> Process:
    process = Process(key, {"de": de, "en": en}, **rest)
    process.steps += [_step(process, **row) for row in steps]
    return process


@cache
def processes() -> Mapping[str, Process]:
    """By key."""
    files = (json.loads(path.read_bytes()) for path in sorted(FOLDER.glob("*.json")))
    return {key: _process(key, **data) for file in files for key, data in file.items()}


def all_steps() -> Iterator[Step]:
    return (step for process in processes().values() for step in process.steps)


@cache
def by_use_case() -> Mapping[str, Sequence[Step]]:
    found: dict[str, list[Step]] = {}
    for step in all_steps():
        for use_case in step.use_cases:
            found.setdefault(use_case, []).append(step)
    return found


def cited(steps: Sequence[Step], *, for_deadline: bool = False) -> str:
    """Their documents and sections, as in `GPKE Teil 2, 2.1.2 Nr. 5, 6`."""
    numbers: dict[str, dict[str, None]] = {}
    for step in steps:
        other = (for_deadline and step.due_source) or step.source
        listed = numbers.setdefault(other or step.process.source, {})
        if step.number and not other and not step.process.has_own_numbers:
            listed[step.number] = None
    return "; ".join(
        f"{source} Nr. {', '.join(listed)}" if listed else source
        for source, listed in numbers.items()
    )
