"""Reads the project's own tables of codes, in `resources/code-lists`."""

from collections.abc import Mapping
from functools import cache

from edieditor.i18n import language
from edieditor.locations import resource

Row = Mapping[str, str]
"""The filled cells, by the titles of their columns."""


@cache
def table(name: str) -> Mapping[str, Row]:
    """By code. A table is read when it is first needed."""
    head, *lines = resource("code-lists", f"{name}.tsv").read_text("utf-8").splitlines()
    titles = head.split("\t")
    rows = (
        {title: cell for title, cell in zip(titles, line.split("\t"), strict=False) if cell}
        for line in lines
    )
    return {row["code"]: row for row in rows}


def name_of(row: Row) -> str:
    return row[language()]
