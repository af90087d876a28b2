"""Sets the dates with which a request keeps its lead time."""

import time
from collections.abc import Sequence
from dataclasses import replace

from edieditor.assessing.assess import assess, requests_in
from edieditor.assessing.at_hand import FilesAtHand, OpenedRequest
from edieditor.assessing.evidence import Amendment
from edieditor.assessing.results import FAILED, Assessment, StepResult
from edieditor.assessing.trees import TreeStep
from edieditor.clearing.archive.lookup import Archive
from edieditor.document.document import Document
from edieditor.i18n import _
from edieditor.syntax.segment import Segment


def apply_fixes(document: Document, fixes: Sequence[Amendment]) -> None:
    """As one edit, since a long message is checked again after each."""
    segments: dict[int, Segment] = {}
    for _label, place, value in fixes:
        segment = segments.get(place.piece) or document.source.segment(place.piece)
        segments[place.piece] = segment.with_value(place.element or 1, place.component, value)
    if segments:
        with document.edit(fixes[0].label):
            document.set_segments(segments)


def _sent_now(request: OpenedRequest) -> OpenedRequest:
    now = max(int(time.time()), request.record.sent or 0)
    return replace(request, record=request.record._replace(sent=now))


def fixes_for_today(request: OpenedRequest, found: Assessment) -> dict[TreeStep, Amendment]:
    """A lead time that is counted from today may need a later day than the one that was missed."""
    fixes = {result.step: result.fix for result in found.results if result.fix}
    today = assess(_sent_now(request)) if fixes else None
    label = _("{fix}, for sending today")
    return {
        result.step: result.fix._replace(label=label.format(fix=result.fix.label))
        for result in (today.results if today else ())
        if result.fix and result.step in fixes and not result.part
        if result.fix.value != fixes[result.step].value
    }


def keep_lead_times(document: Document, *, from_today: bool) -> list[tuple[str, StepResult]]:
    """Each objection to a date with its transaction's number. Those that have a fix are mended."""
    files, found = FilesAtHand(Archive(document.analysis.library)), []
    for request in requests_in(document, files):
        if not request.transaction.family.is_invoice:
            assessment = assess(_sent_now(request) if from_today else request)
            results = assessment.results if assessment else []
            found += [(request.record.id, r) for r in results if r.fix or r.state == FAILED]
    apply_fixes(document, [r.fix for _number, r in found if r.fix and r.state == FAILED])
    return found
