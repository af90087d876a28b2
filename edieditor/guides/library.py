"""The guides at hand. Each is read when a message first needs it."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from edieditor.guides import schema
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.locations import resource


class Library:
    def __init__(self) -> None:
        self._paths = {
            (kind, version): path
            for path in sorted(resource("guides").glob("*.json"))
            for kind, _dash, version in [path.stem.partition("-")]
        }

    def guides(self) -> list[Guide]:
        return [_shipped(path) for path in self._paths.values()]

    def guide(self, kind: str, version: str) -> Guide | None:
        path = self._paths.get((kind, version))
        return _shipped(path) if path else None


@cache
def _shipped(path: Path) -> Guide:
    return schema.load(path)


def service_segment(tag: str) -> SegmentSpec:
    """UNA, UNB, UNG, UNE or UNZ; also UNH and UNT for a message without a guide."""
    return _shipped(resource("envelope.json")).by_tag[tag][0]


@cache
def interchange_header(guide: Guide | None) -> SegmentSpec:
    """UNB as it is for an interchange of this guide's messages."""
    header = service_segment("UNB")
    for own in guide.envelope if guide else ():
        elements = tuple(
            replace(old, status=own.status, fields=(replace(own, element=old.position),))
            if old.id == own.id
            else old
            for old in header.elements
        )
        header = replace(header, elements=elements)
    return header
