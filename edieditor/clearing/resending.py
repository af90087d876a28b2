"""The copy of a rejected file that is sent again. What was accepted must not be sent twice."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from edieditor import limits
from edieditor.clearing import locating
from edieditor.clearing.places import Location
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding, count
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing.counting import set_counters
from edieditor.document.editing.renewing import renew
from edieditor.document.file_names import conventional_name
from edieditor.document.snapshots import Snapshot
from edieditor.errors import EdiEditorError
from edieditor.guides import type_rules
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR
from edieditor.steps import completed
from edieditor.syntax.source import Source

_FEW = 50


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
    known = locating.identities(analysis)
    whole: list[range] = []
    starts = []
    for location in locations:
        found = known.get(locating.key_of(location.complaint.target))
        if location.complaint.is_business and location.within is None:
            continue  # One answer may be about the requests of several files.
        if location.complaint.rejects_file:
            whole.append(
                range(found[0].start, found[0].stop) if found else range(len(analysis.source))
            )
        elif location.within is None or location.names_unknown_transaction:
            text = _("It is not clear what was rejected. {reason}")
            raise EdiEditorError(text.format(reason=location.note))
        else:
            starts.append(location.within)
    starts.sort()

    def is_named(pieces: range) -> bool:
        at = bisect_left(starts, pieces.start)
        return at < len(starts) and starts[at] < pieces.stop

    accepted: list[range] = []
    counts = {True: 0, False: 0}
    for interchange in analysis.interchanges:
        own, before = [], counts[True]
        for message in analysis.messages:
            if not interchange.start <= message.start < interchange.stop:
                continue
            pieces, parts = range(message.start, message.extent.stop), _separable(message)
            is_whole = any(message.start in span for span in whole) or is_named(
                range(message.start, parts[0].start)
            )
            for part in parts:
                counts[is_whole or is_named(part)] += 1
            if not is_whole:
                own += [p for p in parts if not is_named(p)] if is_named(pieces) else [pieces]
        is_touched = counts[True] > before or not own
        accepted += own if is_touched else [range(interchange.start, interchange.stop)]
    return Choice(accepted, counts[True], counts[False])


def _separable(message: Message) -> list[range]:
    """Its transactions, unless they only make sense together. Then it is one part."""
    parts = [pieces for _number, pieces in locating.transactions(message)]
    if not parts or type_rules.of(message.type).sums or locating.is_list(message, parts[0]):
        return [range(message.start, message.extent.stop)]
    return parts


def _errors(analysis: Analysis, dropped: Sequence[range]) -> Iterator[Finding | None]:
    """Those that the copy would have, and None for each other finding."""
    starts = [pieces.start for pieces in dropped]
    for finding in islice(analysis.all_findings(), limits.FINDINGS):
        at = bisect_right(starts, finding.index or 0) - 1
        is_dropped = at >= 0 and finding.index in dropped[at]
        yield finding if finding.severity == ERROR and not is_dropped else None


def listing_errors(
    analysis: Analysis, dropped: Sequence[range]
) -> Generator[float, None, list[str]]:
    found = []
    for at, finding in enumerate(
        _errors(analysis, dropped) if count(analysis.total, ERROR) else ()
    ):
        found += [str(finding)] if finding else []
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
    path = folder / conventional_name(document.analysis)
    try:
        save(document, path)
    except EdiEditorError:
        document.undo()
        raise
    return path
