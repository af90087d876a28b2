"""The segments of the envelope."""

from dataclasses import replace
from functools import cache, lru_cache

from edieditor.guides import schema
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.locations import resource


@cache
def _envelope() -> Guide:
    return schema.load(resource("envelope.json"))


def service_segment(tag: str) -> SegmentSpec:
    """UNA, UNB, UNG, UNE or UNZ; also UNH and UNT for a message without a guide."""
    return _envelope().by_tag[tag][0]


def _without_application_codes(header: SegmentSpec) -> SegmentSpec:
    """Each version of a guide has its own Anwendungsreferenzen, so another's are only offered."""
    elements = tuple(
        replace(e, fields=tuple(replace(f, codes={}, suggestions=f.codes) for f in e.fields))
        if e.id == "0026"
        else e
        for e in header.elements
    )
    return replace(header, elements=elements)


@lru_cache(maxsize=256)
def interchange_header(guide: Guide | None) -> SegmentSpec:
    """UNB as it is for an interchange of this guide's messages."""
    header = service_segment("UNB")
    if guide is None or guide.is_outline:
        return _without_application_codes(header)
    changed = {element.id: element for element in guide.envelope}
    elements = tuple(
        replace(new, fields=tuple(replace(field, element=old.position) for field in new.fields))
        if (new := changed.get(old.id))
        else old
        for old in header.elements
    )
    return replace(header, elements=elements) if changed else header
