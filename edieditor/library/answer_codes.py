"""Answer codes, from the decision trees that were imported, or else from the program's tables."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from edieditor.guides import decision_trees
from edieditor.guides.decision_trees import TREE_NAME, AnswerCode, DecisionTree
from edieditor.guides.schema import Json
from edieditor.guides.store import Edition
from edieditor.library import answer_tables
from edieditor.library.editions import parsed
from edieditor.library.versions import trees_hold_on


class Absence(NamedTuple):
    """A code is not in this version of the decision trees."""

    version: str
    is_sure: bool
    """Whether BDEW's own document for that day lacks it, so that the code is wrong."""


class AnswerCodes:
    def __init__(self, editions: list[Edition]) -> None:
        self.editions = sorted(editions, key=lambda e: (e.about.published, e.rank), reverse=True)
        self._trees: dict[Path, dict[str, DecisionTree]] = {}

    def _of(self, edition: Edition) -> dict[str, DecisionTree]:
        if edition.folder not in self._trees:
            found = parsed(edition, decision_trees.FILE, decision_trees.FORMAT, _trees_in)
            self._trees[edition.folder] = found or {}
        return self._trees[edition.folder]

    def _in_force(self, day: date | None) -> Edition | None:
        return next((e for e in self.editions if trees_hold_on(e.about.published, day)), None)

    def tree(self, name: str, day: date | None = None) -> tuple[DecisionTree, Edition] | None:
        """An imported one: from the edition of that day, or else from the latest that has it."""
        for edition in filter(None, (self._in_force(day), *self.editions)):
            trees = self._of(edition)
            if tree := trees.get(name):
                others = [trees[other] for other in tree.others if other in trees]
                if tree.codes or not others:
                    return tree, edition
                if others[0].questions:
                    return others[0], edition
                return replace(tree, listed=[c for other in others for c in other.listed]), edition
        return None

    def codes(self, name: str, day: date | None = None) -> Mapping[str, AnswerCode]:
        """The codes that a tree offers, from its import if there is one."""
        if not TREE_NAME.fullmatch(name):
            return {}
        summaries, found = answer_tables.codes(name), self.tree(name, day)
        if not (found and found[0].codes):
            return summaries
        return {c: _completed(known, summaries.get(c)) for c, known in found[0].codes.items()}

    def code(self, name: str, code: str, day: date | None = None) -> AnswerCode | None:
        """A code that is newer or older than the imported edition may still be known."""
        if not (TREE_NAME.fullmatch(name) and code.isalnum()):
            return None
        summary, found = answer_tables.codes(name).get(code), self.tree(name, day)
        if summary and _is_before_the_tables(day):
            summary = summary._replace(is_cluster_sure=False)
        if not (found and code in found[0].codes):
            return summary
        known = _completed(found[0].codes[code], summary)
        if found[1] == self._in_force(day):
            return known
        # The import is of another time. Its cluster holds only if the tables confirm it.
        is_confirmed = summary is not None and summary.is_in(known.cluster) is True
        return known._replace(is_cluster_sure=is_confirmed)

    def absence(self, name: str, code: str, day: date | None) -> Absence | None:
        """None if the code is known, or if nothing can be said of it."""
        if not TREE_NAME.fullmatch(name):
            return None
        found, summary = self.tree(name, day), self.code(name, code, day)
        if found and found[0].is_closed and code not in found[0].codes:
            # An import by an earlier release left out the codes of one digit.
            is_sure = found[1] == self._in_force(day) and not (summary and len(code) == 1)
            return Absence(found[1].about.version, is_sure) if is_sure or not summary else None
        # The tables do not have the trees that were withdrawn before their time.
        may_be_withdrawn = _is_before_the_tables(day) and not answer_tables.codes(name)
        if summary or may_be_withdrawn:
            return None
        return Absence(answer_tables.EDITION, is_sure=False)


def _trees_in(data: Json) -> dict[str, DecisionTree]:
    return {tree["id"]: DecisionTree.read(tree) for tree in data["trees"]}


def _is_before_the_tables(day: date | None) -> bool:
    return day is not None and day < answer_tables.FIRST_DAY


def _completed(imported: AnswerCode, summary: AnswerCode | None) -> AnswerCode:
    """The document's wording, with what only the program's tables have."""
    if summary is None:
        return imported
    return imported._replace(
        cluster=imported.cluster or summary.cluster, next_step=summary.next_step
    )
