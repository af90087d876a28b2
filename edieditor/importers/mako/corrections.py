"""Known faults of the extraction, from `resources/makotest-corrections.json`.

Each applies only where the extraction still has that very fault. docs/guides.md has the format.
"""

import json
import re
import zlib
from collections.abc import Iterator
from functools import cache

from edieditor.guides.schema import Json
from edieditor.locations import resource

FILE = "makotest-corrections.json"
_DOUBLED = re.compile(r"(?<!\S)(\S+(?: \S+){0,9}?) \1(?!\S)")


@cache
def _known() -> Json:
    known: Json = json.loads(resource(FILE).read_bytes())
    return known


def checksum() -> int:
    """Guides that were converted with other corrections must be converted again."""
    return zlib.crc32(json.dumps(_known()).encode())


def takes_any_value(segment: Json, field: Json) -> bool:
    """An answer has to repeat what was received, even if that is no code of BDEW's."""
    return {"tag": segment["tag"], "element": field["id"]} in _known()["any_value"]


def codes(message_type: str, segment: Json, field: Json) -> list[Json]:
    """The codes of a field in the MIG. Without any, every value passes the MIG."""
    if takes_any_value(segment, field):
        return []
    extracted: list[Json] = field.get("codes", [])
    found = (message_type, segment["name"], field["id"], [code["code"] for code in extracted])
    for fault in _known()["codes"]:
        if (fault["type"], fault["segment"], fault["element"], fault["lost"]) == found:
            return [{"code": code, "name": name} for code, name in fault["codes"].items()]
    return extracted


def use_case_name(name: str) -> str:
    """Without the breaks of a narrow column that no vocabulary can mend."""
    for broken, whole in _known()["names"].items():
        name = name.replace(broken, whole)
    return name


def direction(identifier: str, extracted: str, *, is_cut: bool) -> str:
    """Who sends a use case to whom. A missing pair of roles would give false errors."""
    known = _known()["directions"]
    if extracted and not is_cut and extracted not in known["unusable"]:
        return extracted
    listed = known["use_cases"].items()
    return next((whole for whole, ids in listed if identifier in map(str, ids)), extracted)


# Rows of a use case


def status(use_case: Json, segment: Json, lines: list[str]) -> list[str]:
    """The lines of a status, with those that were lost."""
    found = (use_case.get("pid"), segment["name"], lines)
    faults = (f for f in _known()["statuses"] if (f["use_case"], f["segment"], f["is"]) == found)
    return [*lines, *(fault["add"] for fault in faults)]


def group_status(use_case: Json, first_segment: Json) -> str:
    """For a group whose row was lost. Empty if it is not known."""
    faults = _faults_at("group_statuses", use_case, first_segment)
    return next((fault["status"] for fault in faults), "")


def operands(use_case: Json, segment: Json, field: Json, extracted: list[Json]) -> list[Json]:
    """The lines of a data element, each with its expression (`operand`) and maybe a `code`."""
    lines = [dict(line) for line in extracted]
    without_code = [line for line in lines if "code" not in line]
    for fault in _faults_at("lost_codes", use_case, segment, field["id"]):
        if len(fault["codes"]) == len(without_code):
            for line, code in zip(without_code, fault["codes"], strict=True):
                line["code"] = code
    for fault in _faults_at("expressions", use_case, segment, field["id"]):
        for line in lines:
            line["operand"] = line["operand"].replace(fault["has"], fault["read"])
    return lines


def _faults_at(kind: str, use_case: Json, segment: Json, element: str = "") -> Iterator[Json]:
    for fault in _known()[kind]:
        if (
            fault.get("element", "") == element
            and segment["name"].startswith(fault["segment"])
            and ("use_cases" not in fault or use_case.get("pid") in fault["use_cases"])
        ):
            yield fault


# Texts of conditions


def conditions(message_type: str, extracted: dict[str, str]) -> dict[str, str]:
    """The texts of an AHB's conditions, by number."""
    mended = dict(extracted)
    for fault in _known()["conditions"].get(message_type, ()):
        for number in mended.keys() & map(str, fault["numbers"]):
            mended[number] = _edited(mended[number], fault, extracted)
    return mended


def _edited(text: str, fault: Json, extracted: dict[str, str]) -> str:
    if not (text.startswith(fault.get("begins", "")) and text.endswith(fault.get("ends", ""))):
        return text
    if fault.get("doubled"):
        text = _DOUBLED.sub(r"\1", text)
    if "same_as" in fault:
        text = extracted.get(str(fault["same_as"]), text)
    for wrong, right in fault.get("replace", {}).items():
        text = text.replace(wrong, right)
    if "cut" in fault:
        text = text.removesuffix(" " + fault["cut"])
    if "add" in fault:
        text += " " + fault["add"]
    if "goes_on_in" in fault:
        # The extraction took a cited number for the start of that condition's text.
        rest = extracted.get(str(fault["goes_on_in"]), "")
        text += f" {rest}" if rest[:1].islower() else ""
    return text
