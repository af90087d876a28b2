"""Replaces personal data in the files of one run, character for character.

Lengths, separators and line breaks stay where they are, and so do the findings.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from edieditor.crafting.substitutes import substitute
from edieditor.document.checking.analysis import Analysis
from edieditor.document.document import Document
from edieditor.guides.directory import Nature
from edieditor.guides.model import Field
from edieditor.i18n import _
from edieditor.rules.context import Subject
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.segment import spans
from edieditor.values import identifiers

PERSONAL, HARMLESS, UNKNOWN = "personal", "harmless", "unknown"

_PUBLIC = re.compile(
    r"[A-Z0-9]{1,3}|[EGS]_[0-9]{4}|(?:9[89]|4[0-9])[0-9]{11}|[0-9](?:-[0-9]+)+(?::[0-9.]+)?"
)
_CODE_OR_TIME = re.compile(r"Z[0-9A-Z][0-9]|[0-9]{12}\+00")
_HARMLESS_KINDS = ("date", "number", "natural-number", "obis", "code-number", "gln", "mp-id")
_SHORTEST_SOUGHT = 4


class FoundValue(NamedTuple):
    piece: int
    place: tuple[int, int]
    text: str
    label: str
    sensitivity: str


def _is_location(value: str) -> bool:
    """Outside its own field, only the check digit tells an ID from a reference of its shape."""
    known = (
        identifiers.MARKET_LOCATION,
        identifiers.METERING_POINT,
        *identifiers.RESOURCES.values(),
    )
    return any(own.shape.fullmatch(value) and not own.expected_check(value) for own in known)


def _sensitivity(subject: Subject, field: Field | None, value: str) -> str:
    known = field or Field("", "", "C", 0, None)

    def has(nature: Nature) -> bool:
        return subject.has(nature, known)

    if value in known.codes or has(Nature.COUNTER) or has(Nature.MARKET_PARTNER):
        return HARMLESS
    if has(Nature.PERSONAL):
        is_code = (has(Nature.CODE) and len(value) <= 3) or _CODE_OR_TIME.fullmatch(value)
        is_partner = has(Nature.PARTY) and _PUBLIC.fullmatch(value)
        return HARMLESS if is_code or is_partner else PERSONAL
    if field and subject.kind(field).partition(":")[0] in _HARMLESS_KINDS:
        return HARMLESS
    if _is_location(value):
        return PERSONAL
    is_service = (
        subject.segment.tag[:2] in ("UN", "UC") and field and not has(Nature.FREE_SERVICE_TEXT)
    )
    is_known = is_service or has(Nature.USE_CASE) or _PUBLIC.fullmatch(value)
    return HARMLESS if is_known or identifiers.EIC.shape.fullmatch(value) else UNKNOWN


def _values(analysis: Analysis) -> Iterator[FoundValue]:
    for index, piece in enumerate(analysis.source.pieces):
        if isinstance(piece, Foreign):
            yield from (
                FoundValue(index, (0, 0), word, _("Other text"), PERSONAL)
                for word in re.findall(r"\w{2,}", piece)
            )
        elif analysis.source.is_segment(index):
            subject = analysis.subject(index)
            if len(tag := subject.segment.tag) > 3:
                yield FoundValue(index, (0, 1), tag, _("Other text"), UNKNOWN)
            for e, components in enumerate(subject.segment.elements, 1):
                for c, text in enumerate(components, 1):
                    field = subject.spec.field_at(e, c)
                    sensitivity = (
                        _sensitivity(subject, field, text)
                        if any(map(str.isalnum, text))
                        else HARMLESS
                    )
                    if sensitivity != HARMLESS:
                        yield FoundValue(
                            index,
                            (e, c),
                            text,
                            f"{tag[:8]} {subject.label(field) if field else ''}".strip(),
                            sensitivity,
                        )


class Run:
    """The stand-ins are random, and are forgotten with the run."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self._documents = documents
        self._values = [list(_values(document.analysis)) for document in documents]
        everything = [value for values in self._values for value in values]
        taken = {value.text for value in everything}
        self._substitutes: dict[str, str] = {}
        for value in everything:
            if value.sensitivity == PERSONAL and value.text not in self._substitutes:
                self._substitutes[value.text] = substitute(value.text, lambda made: made in taken)
                taken.add(self._substitutes[value.text])
        self.changes = Counter(
            (v.label, v.text, self.replaced(v)) for v in everything if self.replaced(v) != v.text
        )
        """How often each value is replaced: its field, itself and its stand-in."""
        self.left = Counter(
            (v.label, self.replaced(v))
            for v in everything
            if v.sensitivity == UNKNOWN and v.text not in self._substitutes
        )
        """Text that stays, although nothing shows that it is harmless."""

    @cached_property
    def _lengths(self) -> list[int]:
        return sorted(
            {len(text) for text in self._substitutes if len(text) >= _SHORTEST_SOUGHT}, reverse=True
        )

    def within(self, text: str) -> str:
        """With each replaced value that stands inside it, as an ID may in a reference."""
        for length in (length for length in self._lengths if length <= len(text)):
            at = 0
            while at + length <= len(text):
                made = self._substitutes.get(text[at : at + length])
                text = text[:at] + made + text[at + length :] if made else text
                at += length if made else 1
        return text

    def replaced(self, value: FoundValue) -> str:
        return self._substitutes.get(value.text) or self.within(value.text)

    def results(self) -> Iterator[bytes]:
        for document, values in zip(self._documents, self._values, strict=True):
            pieces = [str(piece) for piece in document.source.pieces]
            for value in values:
                if value.place == (0, 0):
                    pieces[value.piece] = re.sub(
                        r"\w{2,}",
                        lambda m: self._substitutes[m[0]],
                        document.source.pieces[value.piece],
                    )
                elif (made := self.replaced(value)) != value.text:
                    piece = pieces[value.piece]
                    start, stop = spans(piece, document.source.notation(value.piece))[value.place]
                    letters = filter(str.isalnum, made)
                    middle = "".join(
                        next(letters, c) if c.isalnum() else c for c in piece[start:stop]
                    )
                    pieces[value.piece] = piece[:start] + middle + piece[stop:]
            yield document.encoding.encode("".join(pieces))
