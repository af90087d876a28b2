"""The order and the branches of the decision trees, from `resources/assessing`.

`docs/assessing.md` describes the tables.
"""

import csv
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from edieditor.guides.decision_trees import consents
from edieditor.i18n import language
from edieditor.library import answer_tables
from edieditor.locations import resource

HEAD, POSITION, TAX_RATE = "head", "position", "tax-rate"
"""Levels. The fourth is that of the sums."""
REPEATED_LEVELS = (POSITION, TAX_RATE)
"""Their steps are walked once for each position or tax rate."""
MORE, ANY_OBJECTION = "more", "any-objection"
"""Questions about the walk itself: are there more positions or rates; has any step failed?"""

_NONE = "-"


class StepBranch(NamedTuple):
    next: str
    """The number of a step. Empty where the walk ends."""
    code: str
    objects: bool
    """False without a code, and for a code that consents."""


class TreeStep(NamedTuple):
    tree: str
    number: str
    level: str
    question: str
    """A key of the tables of questions."""
    yes: StepBranch
    no: StepBranch
    presumed: bool | None
    """The branch to go on with while the step is open. None: both have to be walked."""
    rests_on: str
    """An earlier step whose evidence shows the fault for which this one gives the code."""

    def branch(self, is_yes: bool) -> StepBranch:
        return self.yes if is_yes else self.no

    @property
    def codes(self) -> list[str]:
        """Those with which it can object."""
        return [branch.code for branch in (self.yes, self.no) if branch.objects]

    @property
    def text(self) -> str:
        return questions()[self.question][language()]


def _rows(path: Path) -> Iterator[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            yield {title: "" if cell == _NONE else cell for title, cell in row.items()}


@cache
def questions() -> Mapping[str, Mapping[str, str]]:
    """By their keys. Each has its text in `de` and `en`, and what it `needs` if it stays open."""
    tables = sorted(resource("assessing", "questions").glob("*.tsv"))
    return {row["key"]: row for table in tables for row in _rows(table)}


def names() -> list[str]:
    return sorted(path.stem for path in resource("assessing", "trees").glob("*.tsv"))


def _branch(tree: str, following: str, code: str) -> StepBranch:
    known = answer_tables.codes(tree).get(code)
    return StepBranch(following, code, bool(code) and not (known and consents(known.cluster)))


@lru_cache(maxsize=64)
def steps(tree: str) -> Mapping[str, TreeStep]:
    """By their numbers. The walk begins with the first."""
    found = {}
    for row in _rows(resource("assessing", "trees", f"{tree}.tsv")):
        yes, no = (_branch(tree, row[side], row[f"{side}_code"]) for side in ("yes", "no"))
        presumed = no.objects if yes.objects != no.objects else None
        if row["if_open"]:
            presumed = row["if_open"] == "yes"
        step = TreeStep(
            tree, row["step"], row["level"], row["question"], yes, no, presumed, row["rests_on"]
        )
        found[step.number] = step
    return found
