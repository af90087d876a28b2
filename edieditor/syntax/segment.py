"""One segment: split into values on demand, and written through pydifact."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import pydifact

from edieditor.limits import SEGMENT_CHARACTERS
from edieditor.syntax.notation import BREAKS, NO_RELEASE, Notation

Elements = list[list[str]]

TAG = re.compile(r"[A-Z][A-Z0-9]{2}\Z")

# Decoded text never holds a lone surrogate, so these cannot collide with data.
_RELEASE, _ELEMENT, _COMPONENT, _NEEDLESS = "\ud800", "\ud801", "\ud802", "\ud803"


@dataclass(slots=True)
class Segment:
    """A tag and its unescaped values. Every element is a list of components."""

    tag: str
    elements: Elements
    needless_releases: tuple[tuple[int, int], ...] = ()

    def value(self, element: int, component: int | None = None) -> str:
        """The value at a position counted from 1; empty if the segment does not reach it."""
        try:
            return self.elements[element - 1][(component or 1) - 1]
        except IndexError:
            return ""

    def with_value(self, element: int, component: int | None, value: str) -> "Segment":
        elements = [list(components) for components in self.elements]
        elements += [[""] for _ in range(element - len(elements))]
        components, position = elements[element - 1], component or 1
        components += [""] * (position - len(components))
        components[position - 1] = value
        return Segment(self.tag, elements)


class Cut(NamedTuple):
    """A piece of the file, as spelled: `body + terminator + gap`."""

    body: str
    terminator: str
    gap: str


def is_released(text: str, position: int, notation: Notation, floor: int = 0) -> bool:
    """Whether an odd number of release characters stands before `position`."""
    released = False
    while position > floor:
        position -= 1
        if text[position] == notation.release:
            released = not released
        elif text[position] not in BREAKS:
            break
    return released


def cut(piece: str, notation: Notation) -> Cut:
    text = piece.rstrip(notation.gap)
    if text.endswith(notation.terminator) and not is_released(text, len(text) - 1, notation):
        return Cut(text[:-1], notation.terminator, piece[len(text) :])
    return Cut(text, "", piece[len(text) :])


def unwrapped(text: str) -> str:
    return text.replace("\n", "").replace("\r", "")


def tag_of(piece: str, notation: Notation) -> str:
    tag = piece[:3]
    if piece[3:4] == notation.element and tag.isalnum():
        return tag
    return split(piece, notation).tag


def split(piece: str, notation: Notation) -> Segment:
    release, element, component = notation.release, notation.element, notation.component
    body = piece.rstrip(notation.gap)
    is_plain = (
        body[-1:] == notation.terminator
        and body[-2:-1] != release
        and len(body) < 1000
        and body.isprintable()
    )
    body = body[:-1] if is_plain else unwrapped(cut(piece, notation).body[:SEGMENT_CHARACTERS])
    if not release or release not in body:
        tag, *elements = body.split(element)
        return Segment(tag, [text.split(component) for text in elements])
    if body.count(release) == body.count(release + element) and release + release not in body:
        # The plus sign of a time zone is all that most segments release.
        tag, *elements = body.replace(release + element, _ELEMENT).split(element)
        return Segment(
            tag.replace(_ELEMENT, element),
            [text.replace(_ELEMENT, element).split(component) for text in elements],
        )
    body = (
        body.replace(release + release, _RELEASE)
        .replace(release + element, _ELEMENT)
        .replace(release + component, _COMPONENT)
        .replace(release + notation.terminator, notation.terminator)
        .replace(release, _NEEDLESS)
        .replace(_RELEASE, release)
    )
    tag, *elements = (text.replace(_ELEMENT, element) for text in body.split(element))
    tag = tag.replace(_COMPONENT, component).replace(_NEEDLESS, release)
    values = [
        [value.replace(_COMPONENT, component) for value in text.split(component)]
        for text in elements
    ]
    if _NEEDLESS not in body:
        return Segment(tag, values)
    needless = tuple(
        (e, c)
        for e, components in enumerate(values, 1)
        for c, value in enumerate(components, 1)
        if _NEEDLESS in value
    )
    values = [[value.replace(_NEEDLESS, "") for value in components] for components in values]
    return Segment(tag, values, needless)


split_cached = lru_cache(maxsize=256)(split)
"""The rules of a guide and the conditions of a use case read the same segments again and again."""


def to_pydifact(segment: Segment) -> pydifact.Segment:
    # pydifact's constructor refuses a faulty tag and warns of an empty segment; testers need both.
    converted = pydifact.Segment("UNS", "")
    converted.tag = segment.tag
    converted.elements = [c[0] if len(c) == 1 else list(c) for c in segment.elements]
    return converted


def from_pydifact(segment: pydifact.Segment) -> Segment:
    elements = [e if isinstance(e, list) else [e] for e in segment.elements]
    return Segment(segment.tag, [[value or "" for value in e] or [""] for e in elements])


def written(segment: Segment, notation: Notation) -> str:
    """The segment as EDIFACT, with its terminator and without empty values at the end."""
    elements = list(segment.elements)
    while elements and not any(elements[-1]):
        elements.pop()
    converted = to_pydifact(Segment(segment.tag, elements))
    if converted.tag == "UNA":
        # pydifact would skip it, and the segment would be lost.
        return "UNA" + written(Segment("", elements), notation)
    text = notation.serializer.serialize([converted], with_una_header=False)
    return text.replace(NO_RELEASE, "")


def spans(text: str, notation: Notation) -> dict[tuple[int, int], tuple[int, int]]:
    """Where each (element, component) stands in a segment's text. The tag is (0, 1)."""
    found = {}
    element, component, start, released = 0, 1, 0, False
    for position, character in enumerate(text):
        if character in BREAKS:
            continue
        if released or character == notation.release:
            released = not released
        elif character in notation.separators:
            found[element, component] = (start, position)
            if character == notation.terminator:
                return found
            start = position + 1
            element, component = (
                (element + 1, 1) if character == notation.element else (element, component + 1)
            )
    found[element, component] = (start, max(start, len(text.rstrip(BREAKS))))
    return found
