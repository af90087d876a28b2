"""Finds transactions by location, sender, number or reference, and opens them."""

import json
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from edieditor.clearing import folder_files
from edieditor.clearing.archive import keys
from edieditor.clearing.archive.recent import Recent
from edieditor.clearing.cases.records import RECEIPT, Record
from edieditor.clearing.folder import Folder, indexed
from edieditor.clearing.folder_files import Facts, FolderFile
from edieditor.clearing.work_list.index import Index, IndexFailed
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.meaning.transactions import Transaction, transactions_of
from edieditor.steps import completed
from edieditor.storage import resolved

Result = TypeVar("Result")

_PAUSE_EVERY = 20
_KEPT_RECORDS = 50_000
_KEPT_BYTES = 8_000_000
_BYTES_OF_ANY_DOCUMENT = 4000
"""A short file takes more memory than its length suggests."""


class Filed(NamedTuple):
    """A transaction in its file."""

    file: FolderFile
    record: Record
    given_root: Path | None = None
    """The file's folder as the user has named it."""

    @property
    def sent(self) -> int:
        return self.record.sent or 0

    @property
    def path(self) -> str:
        """As it is shown. For an attachment or a member of a zip it names that too."""
        return str((self.given_root or self.file.root) / self.file.label)


class FiledField(NamedTuple):
    """Where a value stands."""

    filed: Filed
    piece: int
    place: tuple[int, int] | None = None


class _OpenFile(NamedTuple):
    document: Document
    by_piece: dict[int, Transaction]
    """Those of the messages that were asked for."""


class _Shelf:
    """The files that share one index."""

    def __init__(self, folder: Folder | None = None, given: Path | None = None) -> None:
        """Without a folder, it is for the files that are named one by one."""
        self.folder, self.given = folder, given
        self.files: dict[str, FolderFile] = folder.files if folder else {}
        self.index = folder.index if folder else Index(None)

    def ask(self, question: Callable[[Index], Result]) -> Result:
        """An index that fails is made anew."""
        try:
            return question(self.index)
        except IndexFailed as failure:
            if self.folder is None:
                raise
            self.index.let_go()
            self.folder.give_up_index(failure)
            completed(self.folder.update(None, all_rows=False))
            self.index = self.folder.index
            return question(self.index)


class Archive:
    """Each lookup gives the transactions in the order in which they were sent.

    It does not ask whether they were rejected or cancelled; `fate.Fates` does.
    """

    def __init__(self, library: Library, folders: Iterable[Folder] = ()) -> None:
        """The indexes of the `folders` must be up to date."""
        self.library = library
        self.problems: list[str] = []
        """Of the files that could not be read."""
        self._shelves = [_Shelf(folder) for folder in folders]
        self._single_files: _Shelf | None = None
        self._roots: dict[Path, Path] = {}
        self._records = Recent[tuple[_Shelf, str], dict[int | None, list[Filed]]](_KEPT_RECORDS)
        self._documents = Recent[FolderFile, _OpenFile](_KEPT_BYTES)

    @classmethod
    def of(cls, paths: Iterable[Path], library: Library) -> "Archive":
        """Of folders, zips and files. It reads those files that the indexes lack."""
        archive = cls(library)
        for path in paths:
            completed(archive.add(path, None))
        return archive

    def add(self, path: Path, patience: float | None = 0) -> Generator[bool, None, None]:
        """Yields as `Folder.read` does."""
        first = next(folder_files.listing(path), None)
        if first and first.root != path:
            self._add_single_file(first)
            return
        folder = Folder(path, self.library)
        yield from folder.update(patience, all_rows=False)
        self._shelves.append(_Shelf(folder, path))
        self.problems += (
            f"{path / entry.label}: {facts.problem}"
            for entry, facts in folder.rows
            if facts.problem
        )

    def _add_single_file(self, entry: FolderFile) -> None:
        if self._single_files is None:
            self._single_files = _Shelf()
            self._single_files.index.prepare()
            self._shelves.append(self._single_files)
        name, file = str(entry.root / entry.name), indexed(entry, self.library)
        self._single_files.files[name] = entry
        self._single_files.index.store([file._replace(name=name, transactions=())])
        self.problems += (f"{name}: {f.problem}" for f in _facts_in(file.facts) if f.problem)

    @property
    def is_empty(self) -> bool:
        return not any(shelf.ask(Index.has_keys) for shelf in self._shelves)

    @contextmanager
    def kept_open(self) -> Iterator[None]:
        """For many lookups in a row, which are then several times quicker."""
        with ExitStack() as stack:
            for shelf in self._shelves:
                stack.enter_context(shelf.index.kept_open())
            yield

    # Lookups

    def at_location(self, location: str, *types: str) -> list[Filed]:
        """Those with this ID in a LOC: of these message types, or of any."""
        return _of_types(self.with_key(keys.of_location(location)), types)

    def from_sender(self, sender: str, message_type: str) -> list[Filed]:
        return self.with_key(keys.of_sender(sender, message_type))

    def numbered(self, number: str, *types: str) -> list[Filed]:
        """Those that have this number, or whose document has. They may be of any sender."""
        return _of_types(self.with_key(keys.of_number(number)), types)

    def referring_to(self, number: str, *types: str) -> list[Filed]:
        """Those that answer, cancel or follow this number. CONTRL and APERAK are not among them."""
        return _of_types(self.with_key(keys.of_reference(number)), types)

    def of_type(self, message_type: str) -> list[Filed]:
        senders: set[str] = set()
        for shelf in self._shelves:
            senders.update(shelf.ask(lambda index: index.keys_from(keys.SENDER, message_type)))
        return sorted((filed for key in senders for filed in self.with_key(key)), key=_order)

    def finding_at(self, location: str, *types: str) -> Generator[None, None, list[Filed]]:
        """`at_location`, step by step, since daily meter values make thousands of files."""
        return _of_types((yield from self._finding(keys.of_location(location))), types)

    def with_key(self, key: str) -> list[Filed]:
        return completed(self._finding(key))

    def _finding(self, key: str) -> Generator[None, None, list[Filed]]:
        found: list[Filed] = []
        for shelf in self._shelves:
            for name, part, place in shelf.ask(lambda index: index.listed_under(key)):
                if len(found) % _PAUSE_EVERY == _PAUSE_EVERY - 1:
                    yield None
                of_file = self._records.get((shelf, name), self._read).get(part, [])
                found += of_file[place : place + 1]
        if len(self._shelves) > 1 or self._single_files:
            found = self._without_repeats(found)
        return sorted(found, key=_order)

    def _without_repeats(self, found: list[Filed]) -> list[Filed]:
        """The paths may overlap, so that a file is on two shelves or twice on one."""
        unique: dict[tuple[Path, int | None, Record], Filed] = {}
        for filed in found:
            unique.setdefault((self.true_path(filed.file), filed.file.part, filed.record), filed)
        return list(unique.values())

    def true_path(self, file: FolderFile) -> Path:
        """The same for a file by whichever path it was reached."""
        if file.root not in self._roots:
            self._roots[file.root] = resolved(file.root)
        return self._roots[file.root] / file.name

    def records_in(self, file: FolderFile) -> list[Filed]:
        """All of one file."""
        for shelf in self._shelves:
            name = file.name if shelf.folder else str(file.root / file.name)
            if name in shelf.files and shelf.files[name].root == file.root:
                return self._records.get((shelf, name), self._read).get(file.part, [])
        return []

    def _read(self, place: tuple[_Shelf, str]) -> tuple[dict[int | None, list[Filed]], int]:
        shelf, name = place
        entry, by_part = shelf.files.get(name), {}
        if entry:  # Else another process has added it to the index meanwhile.
            for facts in shelf.ask(lambda index: _facts_in(index.facts_of(name))):
                file = entry._replace(part=facts.part, part_name=facts.part_name)
                by_part[facts.part] = [Filed(file, record, shelf.given) for record in facts.records]
        return by_part, 1 + sum(map(len, by_part.values()))

    # Opening

    def document(self, file: FolderFile) -> Document:
        """It is not checked, and is shared with other callers, so it must not be edited."""
        return completed(self._loading(file)).document

    def transaction(self, filed: Filed) -> Transaction:
        """Raises `EdiEditorError` if its file is gone or has changed."""
        return completed(self._opening(filed))

    def opening(self, filed: Filed) -> Generator[object, None, Transaction | None]:
        """`transaction`, step by step. None if that fails, and `problems` then says why."""
        try:
            return (yield from self._opening(filed))
        except EdiEditorError as error:
            self.problems.append(str(error))
            return None

    def _opening(self, filed: Filed) -> Generator[object, None, Transaction]:
        document, by_piece = yield from self._loading(filed.file)
        piece = filed.record.piece
        if piece not in by_piece and (message := document.analysis.message_at(piece)):
            for transaction in transactions_of(message):
                by_piece[transaction.pieces.start] = transaction
                yield None
        found = by_piece.get(piece)
        # The `id` of a receipt's record is not its own, but that of what it is about.
        if found is None or (filed.record.role != RECEIPT and found.id != filed.record.id):
            raise EdiEditorError(f"{filed.path}: " + _("It has changed since the folder was read."))
        return found

    def _loading(self, file: FolderFile) -> Generator[object, None, _OpenFile]:
        if kept := self._documents.kept(file):
            return kept
        data = file.read()
        document = yield from Document.loading(data, self.library)
        document.path = file.path
        # A packed file is far shorter than its segments.
        size = max(len(data), 20 * len(document.source), _BYTES_OF_ANY_DOCUMENT)
        return self._documents.get(file, lambda _file: (_OpenFile(document, {}), size))


def _order(filed: Filed) -> tuple[int, str, int, int]:
    return filed.sent, filed.file.name, filed.file.part or 0, filed.record.piece


def file_by_file(found: Iterable[Filed]) -> list[Filed]:
    """In this order, each file is opened only once."""
    return sorted(found, key=lambda filed: (str(filed.file.root), *_order(filed)[1:]))


def _of_types(found: list[Filed], types: Sequence[str]) -> list[Filed]:
    return [filed for filed in found if filed.record.type in types] if types else found


def _facts_in(stored: str) -> list[Facts]:
    try:
        found = [Facts(*data) for data in json.loads(stored)]
        for facts in found:
            facts.records = list(map(Record._make, facts.records))
        return found
    except (ValueError, TypeError, LookupError) as error:
        raise IndexFailed(is_damage=True) from error
