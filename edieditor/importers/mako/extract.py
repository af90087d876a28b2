"""Finds the JSON documents among other bytes, and pairs each MIG with its AHB."""

import json
import re
from collections.abc import Generator, Iterator
from datetime import date
from mmap import mmap
from typing import Any, NamedTuple

from edieditor.i18n import _
from edieditor.importers import cover
from edieditor.importers.common import Refusal

SCHEMA = 2

# Each document is indented by two spaces, so only its own braces stand at the start of a line.
_START = re.compile(rb'\{\r?\n  "\w+": ')
_TOP_KEY_OR_END = re.compile(rb'\n(?:\}|  "(\w+)": ("[^"\n]*"|[0-9]+)?)')
_SOURCE_FILE = re.compile(rb'\n  "source": \{[^{}]*?"file": ("[^"\n]*")')
_CORRECTED = re.compile(r"Stand_(\d\d)\.(\d\d)\.(\d{4})")


class Excerpt(NamedTuple):
    """Where one document stands, and which of BDEW's files it was extracted from."""

    start: int
    stop: int
    file: str

    @property
    def correction(self) -> str:
        """The date of a corrected edition, which BDEW's file name gives. Empty for the first."""
        match = _CORRECTED.search(self.file)
        return f"{match[3]}-{match[2]}-{match[1]}" if match else ""


class Pair(NamedTuple):
    """A MIG with one of its AHBs, and the days on which the two are in force together."""

    type: str
    version: str
    ahb_version: str
    published: str
    valid_from: str
    valid_until: str
    """Empty while no end is known."""
    mig: Excerpt
    ahb: Excerpt


def finding_pairs(data: bytes | mmap) -> Generator[None, None, list[Pair]]:
    migs, ahbs, pairs = {}, {}, []
    for facts, extent in _documents(data):
        yield None
        if facts["schema_version"] != SCHEMA:
            reason = _("its guides have the format {found}, and this release reads {known}")
            raise Refusal(reason.format(found=facts["schema_version"], known=SCHEMA))
        key = (facts["message_type"], facts["release"], facts["ahb_version"])
        if not (re.fullmatch("[A-Z]{6}", key[0]) and all(map(cover.is_version, key[1:]))):
            raise ValueError(key)
        if "structure" in facts:
            migs[key] = facts, extent
        elif "anwendungsfaelle" in facts:
            ahbs[key] = extent
    if migs.keys() != ahbs.keys():
        raise Refusal(_("it is incomplete: a MIG lacks its AHB, or an AHB its MIG"))
    for key, (facts, extent) in migs.items():
        days = map(facts.get, ("publikationsdatum", "valid_from", "valid_until"))
        published, first, last = (date.fromisoformat(d).isoformat() if d else "" for d in days)
        pairs.append(Pair(*key, published, first, last, extent, ahbs[key]))
    return pairs


def _documents(data: bytes | mmap) -> Iterator[tuple[dict[str, Any], Excerpt]]:
    """Each with the texts and numbers at its top level, which are read without parsing it."""
    position = 0
    while match := _START.search(data, position):
        facts: dict[str, Any] = {}
        file = ""
        for key in _TOP_KEY_OR_END.finditer(data, match.start()):
            if key[1] is None:
                break
            facts[key[1].decode()] = json.loads(key[2] or "null")
            if source := _SOURCE_FILE.match(data, key.start()):
                file = json.loads(source[1])
        position = key.end()
        if key[1] is None and "message_type" in facts and "schema_version" in facts:
            yield facts, Excerpt(match.start(), position, file)
