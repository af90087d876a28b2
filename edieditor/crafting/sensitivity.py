"""Sorts the values of a file by whether they can tell who a customer is."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from edieditor import limits
from edieditor.document.checking.analysis import Analysis
from edieditor.errors import EdiEditorError
from edieditor.guides.directory import Nature
from edieditor.guides.model import Field
from edieditor.i18n import _, counted
from edieditor.meaning.answers import APERAK
from edieditor.partners import MP_ID
from edieditor.rules.context import Subject
from edieditor.syntax.segment import TAG
from edieditor.values import identifiers

PUBLIC = re.compile(
    r"[A-Z0-9]{1,3}|[EGS]_[0-9]{4}|(?:9[89]|4[0-9])[0-9]{11}|[0-9](?:-[0-9]+)+(?::[0-9.]+)?"
)
"""Codes, decision trees, MP-IDs, article numbers and OBIS codes."""

_GERMAN_MP_ID = re.compile("9[89][0-9]{11}")
_CODE_OR_TIME = re.compile(r"Z[0-9A-Z][0-9]|[0-9]{12}\+00")
_FIGURES = re.compile(r"[0-9\W]+|[0-9]{2}[TWM][A-Z]")
"""A number or a date, however faulty, or a period of notice."""
_SERVICE_VALUE = re.compile(r"UNO[A-Z]|[GS]?[0-9]{1,2}\.[0-9]{1,2}[a-z]?|[0-9]{1,6}")
_FIGURE_KINDS = ("date", "number", "natural-number", "obis", "code-number", "gln", "mp-id")
_MESSAGE_TYPE = "0065"


class Sensitivity(Enum):
    PERSONAL = auto()
    HARMLESS = auto()
    UNKNOWN = auto()
    """Such as a reference, into which the sender may have put anything."""
    QUOTE = auto()
    """What an APERAK says of another file. It has to follow that file's stand-ins."""


class FoundValue(NamedTuple):
    piece: int
    place: tuple[int, int]
    text: str
    label: str
    sensitivity: Sensitivity


def require_readable(analysis: Analysis) -> None:
    """Where the segments are not clear, nothing shows which values are personal."""
    source = analysis.source
    if not any(message.extent.has_header for message in analysis.messages):
        raise EdiEditorError(_("It is not anonymised, since no message can be read in it."))
    for index in filter(source.is_segment, range(len(source))):
        tag, piece = source.tag(index), source.pieces[index]
        is_named = TAG.match(tag) or not any(map(str.isalnum, piece))
        if not is_named or len(piece) > limits.SEGMENT_CHARACTERS:
            text = _("It is not anonymised, since segment {number} cannot be read as a segment.")
            raise EdiEditorError(text.format(number=counted(source.number(index))))


def parties_of(analysis: Analysis) -> Iterator[str]:
    """The MP-IDs of senders and recipients."""
    source = analysis.source
    for index in filter(source.is_segment, range(len(source))):
        if source.tag(index) in ("UNB", "NAD"):
            subject = analysis.subject(index)
            nature = Nature.PARTY if subject.segment.tag == "UNB" else Nature.MARKET_PARTNER
            values = (subject.segment.value(*field.place) for field in subject.fields_with(nature))
            yield from filter(MP_ID.fullmatch, values)


def values_of(analysis: Analysis) -> Iterator[FoundValue]:
    """All but the harmless ones."""
    for index in filter(analysis.source.is_segment, range(len(analysis.source))):
        subject, message = analysis.subject(index), analysis.message_at(index)
        tag = subject.segment.tag
        is_quoting = tag == "FTX" and message is not None and message.type == APERAK
        for e, components in enumerate(subject.segment.elements, 1):
            for c, text in enumerate(components, 1):
                field = subject.spec.field_at(e, c)
                found = _sensitivity(subject, field, text)
                if found is not Sensitivity.HARMLESS:
                    label = f"{tag} {subject.label(field)}" if field else tag
                    found = Sensitivity.QUOTE if is_quoting else found
                    yield FoundValue(index, (e, c), text, label, found)


def is_location(value: str) -> bool:
    """Outside its own field, only the check digit tells an ID from a reference of its shape."""
    known = (
        identifiers.MARKET_LOCATION,
        identifiers.METERING_POINT,
        *identifiers.RESOURCES.values(),
    )
    return any(kind.shape.fullmatch(value) and not kind.expected_check(value) for kind in known)


def _sensitivity(subject: Subject, field: Field | None, value: str) -> Sensitivity:
    if not any(map(str.isalnum, value)) or (field and value in field.codes):
        return Sensitivity.HARMLESS
    if field is None:
        if _GERMAN_MP_ID.fullmatch(value):
            return Sensitivity.UNKNOWN
        is_code = len(value) <= 3 and PUBLIC.fullmatch(value)
        return Sensitivity.HARMLESS if is_code else Sensitivity.PERSONAL
    if is_location(value) or not value.isprintable():
        return Sensitivity.PERSONAL
    if subject.has(Nature.PERSONAL, field):
        return Sensitivity.HARMLESS if _is_code(subject, field, value) else Sensitivity.PERSONAL
    if PUBLIC.fullmatch(value) or identifiers.EIC.shape.fullmatch(value):
        return Sensitivity.HARMLESS
    if _holds_figures(subject, field):
        return Sensitivity.HARMLESS if _FIGURES.fullmatch(value) else Sensitivity.PERSONAL
    if subject.segment.tag[:2] in ("UN", "UC") and not subject.has(Nature.FREE_SERVICE_TEXT, field):
        is_type = field.id == _MESSAGE_TYPE and re.fullmatch("[A-Z]{6}", value)
        if is_type or _SERVICE_VALUE.fullmatch(value):
            return Sensitivity.HARMLESS
    return Sensitivity.UNKNOWN


def _holds_figures(subject: Subject, field: Field) -> bool:
    return subject.kind(field).partition(":")[0] in _FIGURE_KINDS or any(
        subject.has(nature, field) for nature in (Nature.COUNTER, Nature.USE_CASE)
    )


def _is_code(subject: Subject, field: Field, value: str) -> bool:
    """For a value that stands among personal data."""
    if subject.has(Nature.MARKET_PARTNER, field) and (
        value.isdigit() or identifiers.EIC.shape.fullmatch(value)
    ):
        return True
    # A short reference numbers a part of the message, as a Zeitraum-ID does.
    may_be_short = subject.has(Nature.CODE, field) or subject.has(Nature.REFERENCE, field)
    is_public = (may_be_short and len(value) <= 3) or subject.has(Nature.PARTY, field)
    return bool((is_public and PUBLIC.fullmatch(value)) or _CODE_OR_TIME.fullmatch(value))
