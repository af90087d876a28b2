"""What has become of each step of a walk. All of it is plain data."""

from typing import NamedTuple

from edieditor.assessing import trees
from edieditor.assessing.evidence import Amendment, Place, StepAnswer, Value
from edieditor.assessing.trees import POSITION, TreeStep
from edieditor.clearing.folder_files import FolderFile
from edieditor.i18n import N_, _
from edieditor.library import answer_tables

PASSED, FAILED, OPEN = "passed", "failed", "open"

NEEDS = {
    "own-data": N_("Only the recipient's own data can tell."),
    "judgement": N_("This is for the recipient to judge."),
}
"""Why no file answers a question, by the word in its table."""


class StepResult(NamedTuple):
    step: TreeStep
    state: str
    answer: StepAnswer
    part: str
    """The number of the position, or the tax rate. Empty for the head and the sums."""
    part_place: Place
    """Where that part begins, or else the transaction."""
    is_surely_reached: bool = True
    """False if the way here depends on how an open step is answered."""

    @property
    def position(self) -> str:
        return self.part if self.step.level == POSITION else ""

    @property
    def way(self) -> bool | None:
        """Whether the walk went on along the branch for yes. None if it took both."""
        return self.step.presumed if self.answer.is_yes is None else self.answer.is_yes

    @property
    def code(self) -> str:
        """That of the branch which was taken. It may be one that consents."""
        is_yes = self.answer.is_yes
        return "" if is_yes is None or self.state == OPEN else self.step.branch(is_yes).code

    @property
    def meaning(self) -> str:
        known = answer_tables.codes(self.step.tree).get(self.code)
        return known.meaning if known else ""

    @property
    def evidence(self) -> tuple[Value, ...]:
        return self.answer.evidence

    @property
    def fix(self) -> Amendment | None:
        return self.answer.fix

    @property
    def place(self) -> Place:
        """In the assessed file."""
        places = (value.place for value in self.evidence if value.place)
        return next((place for place in places if place.file is None), self.part_place)

    @property
    def files(self) -> list[FolderFile]:
        """The others that the evidence is from."""
        return list(dict.fromkeys(v.place.file for v in self.evidence if v.place and v.place.file))

    @property
    def reason(self) -> str:
        """Why it is open."""
        if self.state != OPEN:
            return ""
        needs = trees.questions()[self.step.question]["needs"]
        return _(self.answer.reason or NEEDS[needs or "own-data"])

    @property
    def text(self) -> str:
        """The code's meaning, or else the question, and the values that were compared."""
        values = "; ".join(map(_in_words, self.evidence))
        if self.meaning:
            return f"{self.meaning}: {values}" if values else self.meaning
        return f"{self.step.text} {values}".rstrip()


def _in_words(value: Value) -> str:
    """Its source is named if that is another file, and says more than the value."""
    is_elsewhere = value.place and value.place.file and value.content != value.source_number
    source = f" ({value.source})" if is_elsewhere and value.source else ""
    return f"{value.label} {value.text}{source}"


class Assessment(NamedTuple):
    id: str
    place: Place
    trees: list[str]
    """Those that were walked."""
    results: list[StepResult]
    """In the order of the walk. A step that is not here was not reached."""

    @property
    def objections(self) -> list[StepResult]:
        return [result for result in self.results if result.state == FAILED]

    @property
    def open_steps(self) -> list[StepResult]:
        """Each step once, however many positions it is open for."""
        found: dict[TreeStep, StepResult] = {}
        for result in self.results:
            if result.state == OPEN:
                found.setdefault(result.step, result)
        return list(found.values())

    def open_before(self, objection: StepResult) -> list[StepResult]:
        """The open steps that might have ended the walk before it came to this objection."""
        earlier = self._replace(results=self.results[: self.results.index(objection)])
        return [result for result in earlier.open_steps if _may_end_before(result, objection)]


def _may_end_before(earlier: StepResult, later: StepResult) -> bool:
    """An objection to a position ends the walk before the sums, but not before other positions."""
    step = earlier.step
    if step.presumed is None and not later.is_surely_reached and earlier.part == later.part:
        return True  # This fork may lead to another code.
    is_before_sums = step.level == POSITION and later.step.level != POSITION
    ends_walk = step.tree != later.step.tree or step.level == trees.HEAD or is_before_sums
    return bool(step.codes) and (ends_walk or step.yes.next != step.no.next)
