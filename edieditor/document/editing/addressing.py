"""Finds a field by tag, qualifier and data element, and writes a Python value into it."""

import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from decimal import Decimal
from itertools import islice

from edieditor.ahb.verdict import Need
from edieditor.document.document import Document
from edieditor.document.editing import inserting
from edieditor.document.views import tree
from edieditor.document.views.tree import NodeKind
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import _, quoted
from edieditor.rules.fault import listing
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, split
from edieditor.values import dates

Value = str | int | float | Decimal | date | None


def _pattern(text: str) -> Segment:
    """`NAD+Z09` or `CCI+++Z15`: the beginning of a segment. What is left empty may be anything."""
    if not (isinstance(text, str) and re.match(r"[A-Z]{3}(?:\+|$)", text)):
        reason = _("{value} does not begin as a segment does, such as NAD+MS.")
        raise EdiEditorError(reason.format(value=quoted(str(text))))
    return split(text.removesuffix("'") + "'", DEFAULT)


def _given(pattern: Segment) -> Iterator[tuple[tuple[int, int], str]]:
    for e, components in enumerate(pattern.elements, 1):
        yield from (((e, c), value) for c, value in enumerate(components, 1) if value)


def _matches(document: Document, pattern: Segment, pieces: range) -> Iterator[int]:
    source = document.source
    for index in pieces:
        if source.is_segment(index) and source.tag(index) == pattern.tag:
            segment = source.segment(index)
            if all(segment.value(*place) == value for place, value in _given(pattern)):
                yield index


def _scope(document: Document, within: str) -> range:
    """The message or the innermost group that has the segment `within`, or else the whole file."""
    if not within:
        return range(len(document.source))
    node = tree.path_to(document.analysis, find(document, within))[-2]
    return range(node.start, node.stop)


def find(document: Document, segment: str, within: str = "", occurrence: int = 1) -> int:
    """The piece of the segment."""
    found = _matches(document, _pattern(segment), _scope(document, within))
    index = next(islice(found, occurrence - 1, None), None) if occurrence > 0 else None
    if index is None:
        text = _("There is no segment {segment} (occurrence {number}).")
        raise EdiEditorError(text.format(segment=quoted(segment), number=occurrence))
    return index


def find_or_add(document: Document, segment: str, within: str = "", occurrence: int = 1) -> int:
    """A first one that is missing is added, if a group that is there has a place for it."""
    pattern, scope = _pattern(segment), _scope(document, within)
    if occurrence != 1 or next(_matches(document, pattern, scope), None) is not None:
        return find(document, segment, within, occurrence)
    groups = dict.fromkeys(
        node
        for index in scope
        for node in tree.path_to(document.analysis, index)
        if node.kind in (NodeKind.MESSAGE, NodeKind.GROUP) and node.start in scope
    )
    offers = [
        offer
        for group in groups
        for offer in inserting.offers(document, group)
        if group.start < offer.index <= group.stop and _has_place(offer.entry.first, pattern)
    ]
    if not offers:
        return find(document, segment, within)
    offer = min(offers, key=lambda offer: offer.need is Need.EXCLUDED)
    inserting.insert(document, offer.entry, offer.index)
    for place, value in _given(pattern):
        document.set_value(offer.index, *place, value)
    return offer.index


def _has_place(spec: SegmentSpec, pattern: Segment) -> bool:
    fields = ((spec.field_at(*place), value) for place, value in _given(pattern))
    return spec.tag == pattern.tag and all(
        field is not None and (value in field.codes or not field.codes) for field, value in fields
    )


def field_of(document: Document, index: int, data_element: str) -> Field:
    """`3036` is the first field with that number, and `3036#2` the second."""
    spec = document.analysis.subject(index).spec
    number, _mark, repeat = str(data_element).partition("#")
    found = [field for field in spec.fields if field.id == number]
    if repeat in ("", *map(str, range(1, len(found) + 1))) and found:
        return found[int(repeat or 1) - 1]
    text = _("{tag} has no data element {value}. It has: {known}.")
    known = listing(dict.fromkeys(field.id for field in spec.fields), 40) or "–"
    raise EdiEditorError(text.format(tag=spec.tag, value=quoted(str(data_element)), known=known))


def moment_in(document: Document, index: int, field: Field) -> datetime | None:
    """In German time."""
    subject = document.analysis.subject(index)
    kind, _colon, code = subject.kind(field).partition(":")
    moment = dates.moment(subject.segment.value(*field.place), code) if kind == "date" else None
    if moment is None:
        return None
    zone = UTC if subject.is_utc and "hour" in dates.parts_of(code) else dates.german_zone()
    return moment.replace(tzinfo=moment.tzinfo or zone).astimezone(dates.german_zone())


def as_written(document: Document, index: int, place: tuple[int, int], value: object) -> str:
    """A text stays as it is, so that a test can write what is wrong. None empties the field."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, date):
        return _date_as_written(document, index, place, value)
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        number = Decimal(str(value))
        if number.is_finite() and abs(number.adjusted()) < 100:
            return f"{number:f}".replace(".", document.source.notation(index).decimal)
    text = _("{value} is no text, number or date.")
    raise EdiEditorError(text.format(value=quoted(repr(value))))


def _date_as_written(document: Document, index: int, place: tuple[int, int], value: date) -> str:
    """A day means its beginning: midnight, or 06:00 where the field has a gas day."""
    subject = document.analysis.subject(index)
    field = subject.spec.field_at(*place)
    kind, _colon, code = (subject.kind(field) if field else "").partition(":")
    if not (field and kind == "date" and dates.is_single_date(code)):
        raise EdiEditorError(_("This field holds no single date."))
    if not isinstance(value, datetime):
        before = moment_in(document, index, field)
        is_gas_day = before is not None and before.time() == dates.GAS_DAY_START
        value = datetime.combine(value, dates.GAS_DAY_START if is_gas_day else time())
    try:
        moment = value.replace(tzinfo=value.tzinfo or dates.german_zone())
        if subject.is_utc and "hour" in dates.parts_of(code):
            return dates.written(moment.astimezone(UTC), code)
        return dates.written_for_market(moment, code)
    except (OverflowError, ValueError) as error:
        raise EdiEditorError(_("There is no date {value}.").format(value=value)) from error
