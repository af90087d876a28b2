"""Reads the guide file format, which `docs/formats.md` describes."""

import json
import re
from pathlib import Path
from typing import Any

from edieditor.errors import EdiEditorError
from edieditor.guides.directory import Meanings, directory
from edieditor.guides.model import (
    STATUSES,
    Element,
    Entry,
    Field,
    Format,
    GroupSpec,
    Guide,
    Help,
    RemarkRule,
    RemarkTarget,
    SegmentSpec,
)
from edieditor.i18n import _

FORMAT = 1

_LIST_OF_TAGS = re.compile(r"[A-Z]{3}(?:- ?(?:[A-Z]{1,3}|SG[0-9]*))*-?")
"""Old guides name a group after its members, as in `QTY-DTM-STS`."""
_ISO_CODED = ("3207", "6345")

Json = dict[str, Any]


class DamagedGuide(EdiEditorError):
    pass


def load(path: Path) -> Guide:
    try:
        return parse(json.loads(path.read_bytes()))
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise DamagedGuide(
            _("The guide file {path} is damaged: {cause}.").format(path=path, cause=repr(error))
        ) from error


def parse(data: Json) -> Guide:
    if data["format"] > FORMAT:
        raise EdiEditorError(
            _("The guide {name} was stored by a newer release of edieditor.").format(
                name=f"{data['type']} {data['version']}"
            )
        )
    children = tuple(_entry(entry, data.get("meanings", {})) for entry in data["structure"])
    use_case_field = data.get("use_case_field")
    guide = Guide(
        type=data["type"],
        version=data["version"],
        name=data["name"],
        root=GroupSpec(
            data["type"], data["name"], "M", doubtful=data.get("doubtful", False), children=children
        ),
        directory=data.get("directory", ""),
        edition=data.get("edition", ""),
        conditions=tuple(_condition(condition) for condition in data.get("conditions", ())),
        envelope=tuple(_element(element, 0) for element in data.get("envelope", ())),
        use_case_field=_target(use_case_field) if use_case_field else None,
        is_outline=data.get("outline", False),
    )
    _check_references(guide)
    return guide


def _check_references(guide: Guide) -> None:
    for condition in guide.conditions:
        for target in (*condition.when, *condition.require, *condition.forbid):
            if target.segment == "UNB" and target in condition.when:
                continue
            segment = guide.by_id[target.segment]
            known = {part.id for part in segment.elements} | {part.id for part in segment.fields}
            if target.element and target.element not in known:
                raise KeyError(target.element)


def _entry(data: Json, meanings: Meanings) -> Entry:
    common = {
        "name": str(data.get("name") or directory().segment(data["tag"]).name),
        "status": _status(data),
        "max": int(data["max"]),
        "level": int(data["level"]),
        "counter": data.get("counter", ""),
        "help": _help(data),
        "doubtful": data.get("doubtful", False),
    }
    if "group" in data:
        children = tuple(_entry(child, meanings) for child in data["children"])
        if not isinstance(children[0], SegmentSpec):
            raise ValueError(data["group"])
        if _LIST_OF_TAGS.fullmatch(str(common["name"])):
            common["name"] = children[0].name
        return GroupSpec(data["group"], children=children, **common)
    is_open = "elements" not in data
    return SegmentSpec(
        data["tag"],
        nr=data.get("nr"),
        id=data.get("id") or str(data.get("nr", "")),
        elements=directory().elements(data["tag"], meanings)
        if is_open
        else tuple(_element(element, at) for at, element in enumerate(data["elements"], 1)),
        examples=tuple(data.get("examples", ())),
        is_open=is_open,
        **common,
    )


def _element(data: Json, position: int) -> Element:
    if "components" in data:
        # A composite that is not used overrides the status of its components.
        is_unused = data["status"] == "N"
        fields = tuple(
            _field({**component, "status": "N"} if is_unused else component, position, at)
            for at, component in enumerate(data["components"], 1)
        )
        if not fields:
            raise ValueError(data["id"])
    else:
        fields = (_field(data, position, None),)
    return Element(data["id"], data["name"], _status(data), fields, data.get("doubtful", False))


def _field(data: Json, element: int, component: int | None) -> Field:
    spelled = data.get("format", "")
    parsed = Format.parse(spelled)
    if spelled and not parsed:
        raise ValueError(spelled)
    return Field(
        id=data["id"],
        name=data["name"],
        status=_status(data),
        element=element,
        component=component,
        format=parsed,
        codes=dict(data.get("codes", {})),
        suggestions=directory().suggestions("", data["id"]) if data["id"] in _ISO_CODED else {},
        label=data.get("label", ""),
        help=_help(data),
        kind=data.get("kind", ""),
        rule=data.get("rule", ""),
        default=data.get("default", ""),
        doubtful=data.get("doubtful", False),
    )


def _status(data: Json) -> str:
    if data["status"] not in STATUSES:
        raise ValueError(data["status"])
    return str(data["status"])


def _help(data: Json) -> Help:
    text = data.get("help", {})
    return {"de": text} if isinstance(text, str) else dict(text)


def _target(data: Json) -> RemarkTarget:
    codes = data.get("is") or data.get("codes") or ()
    return RemarkTarget(data["segment"], data.get("element", ""), tuple(codes))


def _condition(data: Json) -> RemarkRule:
    when, require, forbid = (
        tuple(_target(target) for target in data.get(key, ()))
        for key in ("when", "require", "forbid")
    )
    return RemarkRule(when, require, forbid, data.get("severity", "error"))
