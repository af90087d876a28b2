"""Answer codes, from the decision trees that were imported, or else from `makotest`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

from edieditor.guides import decision_trees
from edieditor.guides.decision_trees import AnswerCode, DecisionTree
from edieditor.guides.store import Edition, Store
from edieditor.library.versions import is_in_its_half_year
from edieditor.values import makotest_api

_CLUSTERS = {
    "ZUSTIMMUNG": "Zustimmung",
    "ABLEHNUNG": "Ablehnung",
    "AENDERUNG_DER_DATEN": "Änderung der Daten",
    "KEINE_AENDERUNG_DER_DATEN": "keine Änderung der Daten",
}


@cache
def packaged() -> Mapping[str, Mapping[str, AnswerCode]]:
    """By the name that a message gives to the tree or list. They may be incomplete."""
    api = makotest_api.functions()
    found: dict[str, dict[str, AnswerCode]] = {}
    for tree in api.entscheidungsbaeume() if api else ():
        for own in api.antwort_codes(tree):
            code = AnswerCode(own.code, own.bedeutung, _CLUSTERS.get(own.cluster, ""))
            found.setdefault(own.wire_codeliste or tree, {}).setdefault(own.code, code)
    return found


class AnswerCodes:
    def __init__(self, editions: list[Edition], stores: Sequence[Store]) -> None:
        self.editions = sorted(editions, key=lambda e: (e.about.published, e.rank), reverse=True)
        self._stores = stores
        self._trees: dict[Path, dict[str, DecisionTree]] = {}

    def _of(self, edition: Edition) -> dict[str, DecisionTree]:
        if edition.folder not in self._trees:
            found = self._trees[edition.folder] = {}
            try:
                data = json.loads((edition.folder / decision_trees.FILE).read_bytes())
                if data["format"] <= decision_trees.FORMAT:
                    found.update({own["id"]: DecisionTree.read(own) for own in data["trees"]})
            except (OSError, ValueError, LookupError, TypeError, RecursionError):
                self._stores[edition.is_shared].set_aside(edition.folder)
        return self._trees[edition.folder]

    def _in_force(self, day: date | None) -> Edition | None:
        return next((e for e in self.editions if is_in_its_half_year(e.about.published, day)), None)

    def tree(self, name: str, day: date | None = None) -> tuple[DecisionTree, Edition] | None:
        """From the edition of that day, or else from the latest that has it."""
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

    def is_sure(self, edition: Edition, day: date | None) -> bool:
        """Whether a code that this edition lacks is surely wrong on that day."""
        return edition == self._in_force(day)

    def codes(self, name: str, day: date | None = None) -> Mapping[str, AnswerCode]:
        if not decision_trees.TREE_NAME.fullmatch(name):
            return {}
        found = self.tree(name, day)
        return found[0].codes if found and found[0].codes else packaged().get(name, {})

    def code(self, name: str, code: str, day: date | None = None) -> AnswerCode | None:
        """A code that is newer or older than the imported edition may still be known."""
        if known := self.codes(name, day).get(code):
            return known
        return (
            packaged().get(name, {}).get(code) if decision_trees.TREE_NAME.fullmatch(name) else None
        )
