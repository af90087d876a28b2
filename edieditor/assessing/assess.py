"""Assesses the requests of a file."""

import pkgutil
from collections.abc import Iterator
from decimal import localcontext
from functools import cache
from importlib import import_module

from edieditor import assessing
from edieditor.assessing.at_hand import FilesAtHand, OpenedRequest
from edieditor.assessing.declaring import PLANS
from edieditor.assessing.results import Assessment
from edieditor.assessing.walk import Given, walk
from edieditor.clearing.cases.records import records_of
from edieditor.document.document import Document
from edieditor.meaning.transactions import transactions_in
from edieditor.storage import resolved

_EXACT_DIGITS = 200
"""So that no product of the numbers in a message is rounded."""


@cache
def load_steps() -> None:
    """Imports every module of this package, so that its steps and plans are declared."""
    for module in pkgutil.walk_packages(assessing.__path__, f"{assessing.__name__}."):
        import_module(module.name)


def requests_in(document: Document, files: FilesAtHand) -> Iterator[OpenedRequest]:
    analysis, path = document.analysis, resolved(document.path) if document.path else None
    records = {record.piece: record for record in records_of(analysis)}
    for transaction in transactions_in(analysis):
        if record := records.get(transaction.pieces.start):
            yield OpenedRequest(transaction, document.source, record, None, files, path)


def assess(request: OpenedRequest, given: Given | None = None) -> Assessment | None:
    """None if no steps are known for this kind of transaction."""
    load_steps()
    plan = next(filter(None, (planning(request) for planning in PLANS)), None)
    if plan is None:
        return None
    place = request.place(request.transaction.span.start)
    with localcontext(prec=_EXACT_DIGITS):
        return Assessment(request.transaction.id, place, *walk(plan, place, given or {}))


def assess_file(document: Document, files: FilesAtHand) -> Iterator[Assessment]:
    """The file need not be checked."""
    return filter(None, map(assess, requests_in(document, files)))
