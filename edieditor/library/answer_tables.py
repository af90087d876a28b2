"""The program's own tables of answer codes, which `docs/answer-codes.md` describes.

Nothing is read before the first code is asked for.
"""

import csv
from collections.abc import Mapping
from datetime import date
from functools import cache, lru_cache

from edieditor.guides.decision_trees import OBJECTION, AnswerCode
from edieditor.i18n import language
from edieditor.locations import resource

EDITION = "4.3"
FIRST_DAY = date(2026, 4, 1)
"""Edition 4.2 began on this day. It gives each of its codes the same cluster as 4.3."""

CLUSTERS = {
    "accepts": "Zustimmung",
    "succeeded": "erfolgreich",
    "rejects": "Ablehnung",
    "rejects-head": "Ablehnung auf Kopfebene",
    "rejects-position": "Ablehnung auf Positionsebene",
    "rejects-totals": "Ablehnung auf Summenebene",
    "rejects-list": "Ablehnung der gesamten Liste",
    "rejects-entries": "Korrekturliste wegen Ablehnung",
    "turns-away": "Abweisung",
    "failed": "gescheitert",
    "change": "Änderung der Daten",
    "no-change": "keine Änderung der Daten",
    "objects": OBJECTION,
    "neither": "",
}
"""By the word in the table: the name that the decision trees and the AHBs use."""

Row = Mapping[str, str]
_EMPTY_CELL = "-"


def rows(table: str) -> list[Row]:
    with resource("answer-codes", f"{table}.tsv").open(encoding="utf-8", newline="") as file:
        titles, *lines = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
    cells = (["" if cell == _EMPTY_CELL else cell for cell in line] for line in lines)
    return [dict(zip(titles, line, strict=True)) for line in cells]


@cache
def grouped(table: str, column: str) -> Mapping[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for row in rows(table):
        found.setdefault(row[column], []).append(row)
    return found


def codes(tree: str, language_code: str = "") -> Mapping[str, AnswerCode]:
    """By default in the interface's language. A tree that only refers to others has their codes."""
    return _codes(tree, language_code or language())


@lru_cache(maxsize=1024)
def _codes(tree: str, language_code: str) -> Mapping[str, AnswerCode]:
    def text(table: str, key: str) -> str:
        return grouped(table, "key")[key][0][language_code]

    references = grouped("references", "tree").get(tree)
    found: dict[str, AnswerCode] = {}
    for name in references[0]["uses"].split() if references else [tree]:
        for row in grouped("codes", "tree").get(name, ()):
            code = AnswerCode(
                row["code"],
                text("meanings", row["meaning"]),
                CLUSTERS[row["cluster"]],
                steps=tuple(row["steps"].split()),
                next_step=" ".join(text("next-steps", key) for key in row["next"].split()),
                summarised_edition=row["edition"],
            )
            found.setdefault(code.code, code)
    return found
