"""Gives a file new references and the present date, so that a partner takes it as a new one."""

import base64
import hashlib
from collections.abc import Iterator
from datetime import UTC, datetime

from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing.blanks import dated_now, new_reference
from edieditor.guides import families
from edieditor.i18n import _
from edieditor.syntax.segment import Segment
from edieditor.values import dates

MARK_LENGTH = 6


def now_as(code: str) -> str:
    return dates.written_for_market(datetime.now(UTC), code)


def mark_of(number: str) -> str:
    """A hash of a document's number. Its corrected copy's number begins so, to link the two."""
    digest = hashlib.sha256(number.encode("utf-8", "replace")).digest()
    return base64.b32encode(digest)[:MARK_LENGTH].decode()


def renew(document: Document, *, dated: bool = True, keep_invoices: bool = True) -> None:
    """With `keep_invoices`, an invoice keeps its number and date, since they are booked."""
    source, changed = document.source, dict[int, Segment]()
    for interchange in document.analysis.interchanges:
        reference = new_reference()
        if interchange.header is not None:
            header = source.segment(interchange.header).with_value(5, None, reference)
            changed[interchange.header] = dated_now(header) if dated else header
            if interchange.trailer is not None:
                trailer = source.segment(interchange.trailer)
                changed[interchange.trailer] = trailer.with_value(2, None, reference)
    for message in document.analysis.messages:
        if message.extent.has_header:
            is_booked = keep_invoices and families.of(message.type).is_invoice
            changed.update(_renewed(message, dated=dated, is_booked=is_booked))
    with document.edit(_("New references")):
        if len(changed) < 200:  # One splice each, which leaves the pieces between them alone.
            for index in sorted(changed):
                document.set_segments({index: changed[index]})
        else:
            document.set_segments(changed)


def _renewed(message: Message, *, dated: bool, is_booked: bool) -> Iterator[tuple[int, Segment]]:
    reference, start = new_reference(), message.start
    yield start, message.header.with_value(1, None, reference)
    if message.extent.has_trailer:
        last = len(message) - 1
        yield start + last, message.segment(last).with_value(2, None, reference)
    for index in () if is_booked else message.indices_of("BGM", "IDE"):
        if (segment := message.segment(index)).value(2):
            mark = mark_of(segment.value(2)) if dated else ""
            yield start + index, segment.with_value(2, 1, mark + new_reference())
    at = message.first("DTM", "137") if dated and not is_booked else None
    if at is not None and dates.is_single_date(code := message.segment(at).value(1, 3)):
        yield start + at, message.segment(at).with_value(1, 2, now_as(code))
