"""The error codes of CONTRL and APERAK in plain words."""

import json
from functools import cache
from typing import Any, NamedTuple

from edieditor.guides.model import in_language
from edieditor.i18n import _, quoted
from edieditor.locations import resource


class Meaning(NamedTuple):
    name: str
    cause: str
    note: str = ""
    """Says that it is this program's summary, and of which edition."""


@cache
def _table() -> dict[str, dict[str, Any]]:
    table: dict[str, dict[str, Any]] = json.loads(resource("error-codes.json").read_bytes())
    return table


def meaning(kind: str, code: str) -> Meaning:
    if known := _table().get(kind, {}).get(code):
        return Meaning(in_language(known["name"]), in_language(known["cause"]))
    if not code:
        return Meaning(_("No reason given"), _("The partner names no error code. Please ask them."))
    text = _("The code {code} is not among those that edieditor knows.")
    return Meaning(_("Unknown error code"), text.format(code=quoted(code)))
