"""The copy of a rejected file that is sent again. What was accepted must not be sent twice."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Generator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from edieditor import limits
from edieditor.clearing.original import Original, is_list, keys_of, transactions
from edieditor.clearing.places import Location
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import count
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing.counting import set_counters
from edieditor.document.editing.renewing import renew
from edieditor.document.file_names import conventional_name
from edieditor.document.snapshots import Snapshot
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR
from edieditor.steps import completed
from edieditor.syntax.source import Source

_FEW = 50
"""So many stretches are left out one by one, which lets the views keep their places."""


class Choice(NamedTuple):
    """Which parts of a file a rejection leaves untouched."""

    accepted: list[range]
    rejected_count: int
    accepted_count: int
    """Of messages, or of transactions where a message has several."""

    def __str__(self) -> str:
        text = _("Messages or transactions rejected: {rejected}. Not rejected: {accepted}.")
        return text.format(
            rejected=counted(self.rejected_count), accepted=counted(self.accepted_count)
        )


def choice(analysis: Analysis, locations: Sequence[Location]) -> Choice:
    """Raises if the rejection names something that the file does not have."""
    original, refused, starts = Original(analysis), set[int](), []
    for location in locations:
        complaint = location.complaint
        if complaint.is_business and location.within is None:
            continue  # One answer may be about the requests of several files.
        if complaint.rejects_file and original.has(complaint.target):
            refused.add(original.interchanges[keys_of(complaint.target)[0]].start)
        elif location.within is None or location.names_unknown_transaction:
            text = _("It is not clear what was rejected. {reason}")
            raise EdiEditorError(text.format(reason=location.note))
        else:
            starts.append(location.within)
    starts.sort()

    def is_named(pieces: range) -> bool:
        return bisect_left(starts, pieces.start) < bisect_left(starts, pieces.stop)

    dropped: list[range] = []
    rejected_count = accepted_count = 0
    for interchange in analysis.interchanges:
        spans, rejected_before = [], rejected_count
        for message in original.messages_in(interchange):
            parts = _separable(message)
            head = range(message.start, parts[0].start)
            is_whole = interchange.start in refused or is_named(head)
            accepted = [] if is_whole else [part for part in parts if not is_named(part)]
            rejected_count += len(parts) - len(accepted)
            accepted_count += len(accepted)
            spans += [range(message.start, message.extent.stop)] if accepted == parts else accepted
        is_untouched = spans and rejected_count == rejected_before
        dropped += [range(interchange.start, interchange.stop)] if is_untouched else spans
    return Choice(dropped, rejected_count, accepted_count)


def _separable(message: Message) -> list[range]:
    """Its transactions, unless they only make sense together. Then it is one part."""
    parts = [pieces for _number, pieces in transactions(message)]
    if not parts or families.of(message.type).sums or is_list(message, parts[0]):
        return [range(message.start, message.extent.stop)]
    return parts


def dropping(dropped: Sequence[range]) -> Callable[[int], bool]:
    """Tells whether a piece is in one of these stretches, which are in order."""
    starts = [pieces.start for pieces in dropped]

    def is_dropped(index: int) -> bool:
        at = bisect_right(starts, index) - 1
        return at >= 0 and index in dropped[at]

    return is_dropped


def kept_number_note(analysis: Analysis) -> str:
    """For a copy that is made without its rejection. Empty unless it is of an invoice."""
    if not (analysis.messages and families.of(analysis.messages[0].type).is_invoice):
        return ""
    return _(
        "The invoice keeps its number. That is right only if a CONTRL or an APERAK rejected it. "
        "After a refusal to pay, begin with the refusal, to get a cancellation and a new invoice."
    )


def uncorrected_note() -> str:
    return _("Nothing was corrected, so the partner may well reject it again.")


def listing_errors(
    analysis: Analysis, dropped: Sequence[range]
) -> Generator[float, None, list[str]]:
    """Returns the errors that the copy would have. Yields its progress."""
    if not count(analysis.total, ERROR):
        return []
    found, is_dropped = [], dropping(dropped)
    for at, finding in enumerate(islice(analysis.all_findings(), limits.FINDINGS)):
        is_left_out = finding.index is not None and is_dropped(finding.index)
        if finding.severity == ERROR and not is_left_out:
            found.append(str(finding))
        yield at / limits.FINDINGS
    return found


def errors_left(analysis: Analysis, dropped: Sequence[range]) -> list[str]:
    return completed(listing_errors(analysis, dropped))


def make_copy(document: Document, dropped: Sequence[range]) -> None:
    """In one step that can be undone."""
    source = document.source
    with document.edit(_("New references"), keep_counters=False):
        if len(dropped) > _FEW:
            gone = {index for pieces in dropped for index in pieces}
            kept = (piece for index, piece in enumerate(source.pieces) if index not in gone)
            document.splice(0, len(source), "".join(kept))
        else:
            for pieces in reversed(dropped):
                document.splice(pieces.start, pieces.stop, "")
        if dropped:
            set_counters(document)
        renew(document)


def text_of_copy(job: tuple[Snapshot, Sequence[range]], library: Library) -> str:
    """For a long file, in another process."""
    document = Document(Source(job[0].text), job[0].encoding, library)
    document.defers_checks = True
    make_copy(document, job[1])
    return document.source.text()


def save_copy(
    document: Document,
    folder: Path,
    dropped: Sequence[range] = (),
    save: Callable[[Document, Path], None] = Document.save,
    prepared: Source | None = None,
) -> Path:
    """The document is the copy from then on. The file that it came from is not touched."""
    if prepared is None:
        make_copy(document, dropped)
    else:
        document.exchange(_("New references"), prepared, dropped if len(dropped) <= _FEW else ())
    return save_beside(document, folder, save)


def save_beside(document: Document, folder: Path, save: Callable[[Document, Path], None]) -> Path:
    """Saves what the last edit has made the copy, and takes that edit back if it fails."""
    path = folder / conventional_name(document.analysis)
    try:
        save(document, path)
    except EdiEditorError:
        document.undo()
        raise
    return path
