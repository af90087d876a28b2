"""The work that the window hands to another process. All that goes in and out is plain data."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from edieditor.assessing import fixes, proposals, verdicts
from edieditor.assessing.assess import assess, requests_in
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.assessing.evidence import Amendment
from edieditor.assessing.nearby import Nearby
from edieditor.assessing.proposals import ProposedCode
from edieditor.assessing.results import Assessment, StepResult
from edieditor.assessing.trees import TreeStep
from edieditor.assessing.verdicts import CodeVerdict
from edieditor.assessing.walk import Given
from edieditor.clearing import locating
from edieditor.clearing.cases.records import Record
from edieditor.clearing.folder_files import FolderFile
from edieditor.document.document import Document
from edieditor.document.snapshots import Snapshot
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.meaning.answers import Answer, Complaint
from edieditor.meaning.transactions import transactions_in
from edieditor.syntax.source import Source

FEW_TRANSACTIONS = 50
"""For more than these, the open steps are only counted."""


class OpenText(NamedTuple):
    """A document as it is in its tab."""

    snapshot: Snapshot
    path: Path | None


Message = OpenText | FolderFile


def opened(message: Message, library: Library) -> Document:
    """It is not checked."""
    if isinstance(message, FolderFile):
        document = Document.unchecked(message.read(), library)
    else:
        document = Document(Source(message.snapshot.text), message.snapshot.encoding, library)
    document.path = message.path
    return document


class Judged(NamedTuple):
    complaints: list[Complaint]
    verdicts: dict[int, CodeVerdict]
    """By the index of the complaint."""
    notes: list[str]
    anchors: dict[int, int]
    """By the same index: the piece at which the rejected request begins."""
    pieces: dict[int, str]
    """Those of the rejected file that the evidence names, to find them again after an edit."""


NOTHING_JUDGED = Judged([], {}, [], {}, {})


def judge(job: tuple[Nearby, Message, Answer], library: Library) -> Judged:
    nearby, original, answer = job
    document = opened(original, library)
    found = verdicts.verdicts(answer, document, lambda: nearby.read(library))
    located = locating.locate(answer, document.analysis)
    anchors = {location.complaint.index: location.within or 0 for location in located}
    places = (value.place for verdict in found.values() for value in verdict.evidence)
    pieces = {p.piece: document.source.pieces[p.piece] for p in places if p and not p.file}
    return Judged(answer.complaints, found, nearby.notes, anchors, pieces)


def judge_filed(job: tuple[Nearby, FolderFile, FolderFile, int], library: Library) -> Judged:
    """Of a rejection's file, only the transaction that begins at this piece is judged."""
    nearby, original, rejection, piece = job
    analysis = opened(rejection, library).analysis
    parts = map(answers.of_transaction, transactions_in(analysis, range(piece, piece + 1)))
    answer = next(filter(None, parts), None)
    return judge((nearby, original, answer), library) if answer else NOTHING_JUDGED


class Assessed(NamedTuple):
    assessment: Assessment
    fixes_for_today: dict[TreeStep, Amendment]


def assess_pieces(
    job: tuple[Nearby, Message, range], library: Library
) -> tuple[list[Assessed], list[str]]:
    """The transactions that reach into these pieces, and the notes on the files at hand."""
    nearby, message, pieces = job
    files, found = nearby.read(library), []
    with files.archive.kept_open():
        for request in requests_in(opened(message, library), files):
            its = request.transaction.pieces
            is_wanted = its.start < pieces.stop and pieces.start < its.stop
            if is_wanted and (assessment := assess(request)):
                found.append(Assessed(assessment, fixes.fixes_for_today(request, assessment)))
    return found, nearby.notes


class Proposal(NamedTuple):
    codes: list[ProposedCode]
    objections: list[StepResult]
    open_steps: int
    questions: list[StepResult]


def propose(job: tuple[Nearby, Message, dict[int, Given]], library: Library) -> dict[int, Proposal]:
    """The user's answers come, and the proposals go, by the first piece of their transaction."""
    nearby, message, given = job
    files, found = nearby.read(library), {}
    with files.archive.kept_open():
        for request in requests_in(opened(message, library), files):
            piece = request.transaction.pieces.start
            if piece in given and (assessment := assess(request, given[piece])):
                asked = proposals.questions(assessment)
                found[piece] = Proposal(
                    proposals.proposal(assessment),
                    assessment.objections,
                    len(assessment.open_steps),
                    asked if len(given) <= FEW_TRANSACTIONS else [],
                )
    return found


class Objection(NamedTuple):
    record: Record
    result: StepResult
    open_before: list[StepResult]


class OfFile(NamedTuple):
    assessed: int
    """How many of its transactions have steps."""
    objections: list[Objection]
    problem: str = ""


@lru_cache(maxsize=1)
def _files_at(folders: tuple[Path, ...], files: tuple[Path, ...], library: Library) -> FilesAtHand:
    """A process serves one run, so all its files can share what has been read."""
    return Nearby(list(folders), list(files), []).read(library)


def objections_in(job: tuple[Nearby, Message], library: Library) -> OfFile:
    nearby, message = job
    files = _files_at(tuple(nearby.folders), tuple(nearby.files), library)
    assessed, found = 0, list[Objection]()
    try:
        document = opened(message, library)
    except EdiEditorError as error:
        return OfFile(0, [], str(error))
    with files.archive.kept_open():
        for request in requests_in(document, files):
            if assessment := assess(request):
                assessed += 1
                found += (
                    Objection(request.record, one, assessment.open_before(one))
                    for one in assessment.objections
                )
    return OfFile(assessed, found)
