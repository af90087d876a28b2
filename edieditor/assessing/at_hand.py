"""The files at hand: which transactions they have, what has become of each, and what they say."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from edieditor import limits
from edieditor.assessing.evidence import Place
from edieditor.clearing.archive.fate import Fate, Fates
from edieditor.clearing.archive.lookup import Archive, Filed
from edieditor.clearing.archive.recent import Recent
from edieditor.clearing.cases.records import Record
from edieditor.clearing.folder_files import FolderFile
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.meaning.transactions import Transaction
from edieditor.syntax.source import Source

Reading = TypeVar("Reading")

_KEPT_FATES = 20_000


def identity(record: Record) -> Hashable:
    """The same for a file that lies in a folder twice, or also in a mail."""
    envelope = record.interchange, record.message, record.sent
    return *envelope, record.type, record.id, record.locations, record.period, record.targets


def without_copies(found: Iterable[Filed]) -> list[Filed]:
    first: dict[Hashable, Filed] = {}
    for filed in found:
        first.setdefault(identity(filed.record), filed)
    return list(first.values())


@dataclass
class Opened:
    """A transaction with its segments."""

    transaction: Transaction
    source: Source
    record: Record
    file: FolderFile | None
    """None for the file that is being assessed."""

    def place(self, at: int, element: int | None = None, component: int | None = None) -> Place:
        """`at` counts from the first segment of the message, as in `Found`."""
        piece = self.transaction.message.start + at
        return Place(self.file, piece, self.source.number(piece), element, component)


class FilesAtHand:
    """Made anew for each run, since it keeps what it has read."""

    def __init__(self, archive: Archive) -> None:
        self.archive, self.fates = archive, Fates(archive)
        self.problems: dict[FolderFile, str] = {}
        """Of the files that the index lists, but that could not be read."""
        self._fates = Recent[Filed, Fate](_KEPT_FATES)
        self._kept = Recent[Hashable, Any](limits.EVIDENCE_SEGMENTS)

    def fate(self, filed: Filed) -> Fate:
        return self._fates.get(filed, lambda _filed: (self.fates.of(filed), 1))

    def open(self, filed: Filed) -> Opened | None:
        """None if it cannot be read, and `problems` then says why."""
        try:
            transaction = self.archive.transaction(filed)
            source = self.archive.document(filed.file).source
        except EdiEditorError as error:
            self.problems[filed.file] = str(error)
            return None
        return Opened(transaction, source, filed.record, filed.file)

    def read(self, filed: Filed, reader: Callable[[Opened], Reading]) -> Reading | None:
        """What `reader` makes of it, which is kept for a while. None if it cannot be read."""

        def reading() -> tuple[Reading | None, int]:
            if (opened := self.open(filed)) is None:
                return None, 1
            if (size := len(opened.transaction.span)) > limits.EVIDENCE_SEGMENTS:
                text = _("{path} is too long to serve as evidence.")
                self.problems[filed.file] = text.format(path=filed.path)
                return None, 1
            return reader(opened), size

        return self.kept((filed, reader), reading)

    def kept(self, key: Hashable, make: Callable[[], tuple[Reading, int]]) -> Reading:
        """For what many requests need. `make` gives it with its size, counted in segments."""
        return cast("Reading", self._kept.get(key, lambda _key: make()))


@dataclass
class OpenedRequest(Opened):
    """The transaction that is being assessed."""

    files: FilesAtHand
    path: Path | None
    """Of its file, with links resolved. None if it has none of its own."""

    def is_itself(self, other: Filed) -> bool:
        """Also if it is a copy, or what its file said before it was edited."""
        if identity(other.record) == identity(self.record):
            return True
        is_alike = (other.record.type, other.record.id) == (self.record.type, self.record.id)
        if not is_alike or other.record.message != self.record.message:
            return False
        return bool(other.file.path) and self.files.archive.true_path(other.file) == self.path

    def others(self, found: Iterable[Filed]) -> list[Filed]:
        """Each once, and without itself."""
        return [other for other in without_copies(found) if not self.is_itself(other)]
