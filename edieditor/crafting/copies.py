"""Turns a production file into one for a test."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time
from functools import lru_cache, partial
from typing import NamedTuple

from edieditor.clearing.original import transactions
from edieditor.crafting.new import party
from edieditor.crafting.shifting import Span, for_series, shifted
from edieditor.document.checking import meter_values
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.document import Document
from edieditor.document.editing.composing import Party
from edieditor.document.editing.renewing import renew
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.rules import trailers
from edieditor.rules.fault import INFO
from edieditor.syntax.envelope import time_in
from edieditor.syntax.segment import Segment
from edieditor.values import dates

_MOST_TIMES = 40_000
"""A year of quarter hours, which the series of each further location repeats."""


class Part(NamedTuple):
    """A message, counted from 1, or one of its transactions."""

    message: int
    transaction: str | None
    pieces: range


@dataclass
class CopyOptions:
    sender: str = ""
    recipient: str = ""
    span: Span = field(default_factory=Span)
    dropped: list[Part] = field(default_factory=list)


def parts(analysis: Analysis) -> Iterator[Part]:
    for number, message in enumerate(analysis.messages, 1):
        yield Part(number, None, range(message.start, message.extent.stop))
        for transaction, pieces in transactions(message):
            if analysis.source.tag(pieces.start) != "DOC":
                yield Part(number, transaction, pieces)


def make(original: Document, options: CopyOptions) -> Document:
    if not any(interchange.header is not None for interchange in original.analysis.interchanges):
        raise EdiEditorError(_("The file has no UNB, which would carry the test flag."))
    dropped = {index for part in options.dropped for index in part.pieces}
    text = "".join(piece for at, piece in enumerate(original.source.pieces) if at not in dropped)
    document = Document.from_bytes(original.encoding.encode(text), original.analysis.library)
    if not document.analysis.messages:
        raise EdiEditorError(_("Nothing would be left: please keep at least one message."))
    document.keep_counters = False
    document.set_segments(dict(_changed(document.analysis, options)))
    renew(document, dated=False, keep_invoices=False)
    document.keep_counters = True
    document.history.forget()
    return document


def as_bytes(options: CopyOptions, original: Document) -> tuple[bytes, list[str]]:
    """The copy, and the findings that the original does not have."""
    copy = make(original, options)
    return copy.to_bytes(), gained(original.analysis, copy.analysis)


def gained(original: Analysis, copy: Analysis) -> list[str]:
    """Other partners or dates can break a rule that the original keeps."""

    def kind(finding: Finding) -> tuple[object, ...]:
        return finding.fault.rule.name, finding.tag, finding.fault.element

    had, found = Counter(map(kind, original.findings())), []
    for finding in copy.findings():
        had[kind(finding)] -= 1
        if had[kind(finding)] < 0 and finding.severity != INFO:
            found.append(_("New in the copy: {finding}").format(finding=finding))
    return found + _torn_months(original, copy)


def _torn_months(original: Analysis, copy: Analysis) -> list[str]:
    """Warns if the series of a whole month was moved to a month of another length."""

    def is_month_start(moment: datetime) -> bool:
        return moment.day == 1 and moment.time() in (time(0), dates.GAS_DAY_START)

    before, after = _extent(original), _extent(copy)
    if not (before and after and all(map(is_month_start, before))):
        return []
    if all(map(is_month_start, after)):
        return []
    text = _(
        "The values of the copy run from {start} to {end}, and so are no whole month as in the "
        "original. A series keeps its number of values."
    )
    return [text.format(start=f"{after[0]:%d.%m.%Y %H:%M}", end=f"{after[1]:%d.%m.%Y %H:%M}")]


def _intervals(analysis: Analysis) -> list[tuple[int, int]]:
    return [
        (start, end)
        for message in analysis.messages
        for series in meter_values.series(message)
        for _pieces, start, end in series.values()
        if start and end and start < end
    ]


def _extent(analysis: Analysis) -> tuple[datetime, datetime] | None:
    """From the first to the last time of all series."""
    edges = [edge for interval in _intervals(analysis) for edge in interval]
    return (meter_values.local(min(edges)), meter_values.local(max(edges))) if edges else None


def _series_span(analysis: Analysis, span: Span) -> Span:
    """One span for the whole file, since a series may go on in the next message."""
    intervals = [(start, end - start) for start, end in _intervals(analysis)] if any(span) else []
    if not intervals:
        return span
    starts, steps = zip(*intervals, strict=True)
    return for_series(span, meter_values.local(min(starts)), min(steps))


def _changed(analysis: Analysis, options: CopyOptions) -> Iterator[tuple[int, Segment]]:
    source, remembering = analysis.source, lru_cache(maxsize=_MOST_TIMES)
    shift = remembering(partial(shifted, span=options.span))
    shift_series = remembering(partial(shifted, span=_series_span(analysis, options.span)))
    chosen = [party(mp_id) if mp_id else None for mp_id in (options.sender, options.recipient)]
    others: dict[str, Party] = {}
    is_utc = False
    for index in filter(source.is_segment, range(len(source))):
        tag, piece = source.tag(index), source.pieces[index]
        is_shifted = tag == "DTM" and any(options.span)
        if not (tag.startswith("UN") or is_shifted or any(old in piece for old in others)):
            continue
        segment = before = source.segment(index)
        if tag == "UNB":
            others = {
                segment.value(e): partner
                for e, partner in zip((2, 3), chosen, strict=True)
                if partner and segment.value(e)
            }
            stamp = shift(time_in(segment), "303")
            if len(stamp) == 15:
                segment = segment.with_value(4, 1, stamp[2:8]).with_value(4, 2, stamp[8:12])
            segment = segment.with_value(11, None, "1")
        elif tag == "UNH":
            message = analysis.message_at(index)
            is_utc = bool(message and message.declares_utc)
        elif tag == "DTM":
            is_in_series = segment.value(1) in (meter_values.START, meter_values.END)
            move = shift_series if is_in_series else shift
            moved = move(segment.value(1, 2), segment.value(1, 3), is_utc=is_utc)
            segment = segment.with_value(1, 2, moved)
        due = analysis.expectation(index)
        if due and due.count is not None:
            segment = segment.with_value(trailers.COUNT, None, str(due.count))
        segment = _with_parties(segment, others)
        if segment.elements != before.elements:
            yield index, segment


def _with_parties(segment: Segment, others: dict[str, Party]) -> Segment:
    for e, components in enumerate(segment.elements, 1):
        for c, value in enumerate(components, 1):
            if partner := others.get(value):
                segment = segment.with_value(e, c, partner.id)
                if segment.tag in ("UNB", "UCI"):
                    segment = segment.with_value(e, 2, partner.qualifier)
                elif segment.tag == "NAD" and segment.value(e, 3):
                    segment = segment.with_value(e, 3, partner.agency)
    return segment
