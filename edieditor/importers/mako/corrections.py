"""Known faults of the extraction, from `resources/makotest-corrections.json`.

Each applies only where the extraction still has that very fault.
"""

import json
from functools import cache

from edieditor.guides.schema import Json
from edieditor.locations import resource


@cache
def _known() -> Json:
    known: Json = json.loads(resource("makotest-corrections.json").read_bytes())
    return known


def takes_any_value(segment: Json, field: Json) -> bool:
    """An answer has to repeat what was received, even if that is no code of BDEW's."""
    return {"tag": segment["tag"], "element": field["id"]} in _known()["any_value"]


def codes(message_type: str, segment: Json, field: Json) -> list[Json]:
    if takes_any_value(segment, field):
        return []
    own: list[Json] = field.get("codes", [])
    found = (message_type, segment["name"], field["id"], [code["code"] for code in own])
    for fault in _known()["codes"]:
        if (fault["type"], fault["segment"], fault["element"], fault["lost"]) == found:
            return [{"code": code, "name": name} for code, name in fault["codes"].items()]
    return own


def status(use_case: Json, segment: Json, lines: list[str]) -> list[str]:
    found = (use_case.get("pid"), segment["name"], lines)
    faults = (f for f in _known()["statuses"] if (f["use_case"], f["segment"], f["is"]) == found)
    return [*lines, *(fault["add"] for fault in faults)]


def use_case_name(name: str) -> str:
    """Without the breaks of a narrow column that no vocabulary can mend."""
    for broken, whole in _known()["names"].items():
        name = name.replace(broken, whole)
    return name
