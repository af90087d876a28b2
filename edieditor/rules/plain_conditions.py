"""The AHBs' conditions in a clerk's words, from `resources/plain-conditions.json`.

A row's `condition` is a regular expression for the whole text. Its named groups fill the gaps in
`en` and `de`.
"""

import json
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from edieditor.guides.model import in_language
from edieditor.i18n import _, printable
from edieditor.locations import resource

_LONGEST = 1000
"""No row is meant for a longer text, and matching one could take long."""


class PlainQuestion(NamedTuple):
    text: str
    is_reversed: bool
    """Whether Yes means that the condition does not hold. That spares a double negative."""
    is_about_one_row: bool
    """Whether it names a segment or field, so that the answer says nothing about others."""


@cache
def _table() -> dict[str, Any]:
    return dict(json.loads(resource("plain-conditions.json").read_text("utf-8")))


@lru_cache(maxsize=1024)
def _row(section: str, condition: str) -> tuple[dict[str, Any], dict[str, str]] | None:
    """The first row that fits, and the values for its gaps."""
    text = " ".join(condition.split()).removesuffix(".")
    for row in _table()[section] if len(text) <= _LONGEST else ():
        if match := re.fullmatch(row["condition"], text, re.IGNORECASE):
            return row, match.groupdict()
    return None


def question(condition: str, name: str) -> PlainQuestion | None:
    """`name` is that of the segment or field at which the condition stands."""
    if found := _row("questions", condition):
        row, gaps = found
        text = in_language(row).format(name=name, **gaps)
        return PlainQuestion(text, row.get("is_reversed", False), "{name}" in row["en"])
    return None


def objection(condition: str) -> str:
    """What is wrong with a value that breaks the condition, as a clause."""
    if found := _row("objections", condition):
        return in_language(found[0]).format(**found[1])
    return _("it breaks the rule “{condition}”").format(condition=printable(condition, 200))


def role_name(role: str) -> str:
    return in_language(_table()["roles"].get(role, {})) or role
