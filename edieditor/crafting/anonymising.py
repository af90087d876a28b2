"""Replaces personal data in the files of one run, character for character.

Lengths, separators and line breaks stay where they are, and so do the findings.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from edieditor.crafting.substitutes import substitute
from edieditor.document.analysis import Analysis
from edieditor.document.document import Document
from edieditor.guides.model import Field
from edieditor.i18n import _
from edieditor.rules.context import Subject
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.segment import spans
from edieditor.values import identifiers

PERSONAL, HARMLESS, UNKNOWN = "personal", "harmless", "unknown"

_PERSONAL_TAGS = frozenset({"NAD", "CTA", "COM", "FII", "FTX", "LOC"})
_CODES_IN_THEM = frozenset(
    {"3035", "1131", "3055", "3045", "3207", "3139", "3155", "4451", "4453", "3227", "1050"}
)
_PERSONAL_REFERENCES = re.compile("AGK|AV[CE]|FC|MG|VA|Z(?:0[19]|1[14689]|2[015]|3[2478]|5[09])")
"""Customer, tax and meter numbers, telephone numbers, and IDs of locations."""
_COUNTERS = frozenset({"0074", "0036", "0096", "1082", "1050"})
_LOCATION = re.compile("[1-9][0-9]{10}|[C-E][A-Z0-9]{9}[0-9]|[A-Z]{2}[0-9]{11}[A-Z0-9]{20}")
_PUBLIC = re.compile(
    r"[A-Z0-9]{1,3}|[EGS]_[0-9]{4}|(?:9[89]|4[0-9])[0-9]{11}|[0-9](?:-[0-9]+)+(?::[0-9.]+)?"
)
_CODE_OR_TIME = re.compile(r"Z[0-9A-Z][0-9]|[0-9]{12}\+00")
_SHORTEST_SOUGHT = 4


class Value(NamedTuple):
    piece: int
    place: tuple[int, int]
    text: str
    label: str
    nature: str


def _nature(subject: Subject, field: Field | None, value: str) -> str:
    tag, qualifier = subject.segment.tag, subject.segment.value(1)
    identifier, kind = (field.id, subject.kind(field)) if field else ("", "")
    if field and (value in field.codes or identifier in _COUNTERS):
        return HARMLESS
    if tag in _PERSONAL_TAGS:
        is_code = identifier in _CODES_IN_THEM and (len(value) <= 3 or identifier == "1050")
        is_code = is_code or bool(_CODE_OR_TIME.fullmatch(value))
        is_partner = identifier == "3039" and (
            qualifier in ("MS", "MR") or _PUBLIC.fullmatch(value)
        )
        return HARMLESS if is_code or is_partner else PERSONAL
    if kind.startswith("date") or kind in (
        "number",
        "natural-number",
        "obis",
        "code-number",
        "gln",
        "mp-id",
    ):
        return HARMLESS
    is_meter = (tag, qualifier, identifier) == ("CAV", "Z30", "7110")
    if (
        is_meter
        or identifier == "0022"
        or (identifier == "1154" and _PERSONAL_REFERENCES.fullmatch(qualifier))
    ):
        return PERSONAL
    # Elsewhere only the check digit tells an ID from a reference that happens to look like one.
    if _LOCATION.fullmatch(value) and (
        len(value) > 11 or identifiers.bdew_check_digit(value[:-1]) == value[-1]
    ):
        return PERSONAL
    is_service = tag[:2] in ("UN", "UC") and identifier not in (
        "0020",
        "0062",
        "0008",
        "0014",
        "0032",
        "",
    )
    is_known = is_service or (tag, qualifier) == ("RFF", "Z13") or _PUBLIC.fullmatch(value)
    return HARMLESS if is_known or identifiers.EIC.shape.fullmatch(value) else UNKNOWN


def _values(analysis: Analysis) -> Iterator[Value]:
    for index, piece in enumerate(analysis.source.pieces):
        if isinstance(piece, Foreign):
            yield from (
                Value(index, (0, 0), word, _("Other text"), PERSONAL)
                for word in re.findall(r"\w{2,}", piece)
            )
        elif analysis.source.is_segment(index):
            subject = analysis.subject(index)
            if len(tag := subject.segment.tag) > 3:
                yield Value(index, (0, 1), tag, _("Other text"), UNKNOWN)
            for e, components in enumerate(subject.segment.elements, 1):
                for c, text in enumerate(components, 1):
                    field = subject.spec.field_at(e, c)
                    nature = (
                        _nature(subject, field, text) if any(map(str.isalnum, text)) else HARMLESS
                    )
                    if nature != HARMLESS:
                        yield Value(
                            index,
                            (e, c),
                            text,
                            f"{tag[:8]} {subject.label(field) if field else ''}".strip(),
                            nature,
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
            if value.nature == PERSONAL and value.text not in self._substitutes:
                self._substitutes[value.text] = substitute(value.text, lambda made: made in taken)
                taken.add(self._substitutes[value.text])
        self.changes = Counter(
            (v.label, v.text, self.replaced(v)) for v in everything if self.replaced(v) != v.text
        )
        """How often each value is replaced: its field, itself and its stand-in."""
        self.left = Counter(
            (v.label, self.replaced(v))
            for v in everything
            if v.nature == UNKNOWN and v.text not in self._substitutes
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

    def replaced(self, value: Value) -> str:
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
