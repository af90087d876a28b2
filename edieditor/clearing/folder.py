"""A folder's files with their facts, read on all cores, remembered, and joined into cases."""

import contextlib
import hashlib
import json
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path

from edieditor import __version__, partners
from edieditor.clearing import folder_files, folder_requests
from edieditor.clearing.cases.joining import Event, Joining
from edieditor.clearing.cases.records import ANSWER, RECEIPT
from edieditor.clearing.folder_files import Facts, FolderFile
from edieditor.document.parallel import Item, Result, Workers
from edieditor.errors import EdiEditorError
from edieditor.i18n import language
from edieditor.library.library import Library
from edieditor.locations import home
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.storage import write_atomically

FORMAT = 3
UNANSWERED = "unanswered"

_BATCH, _WORTH_WORKERS = 200, 300


def _line(entry: FolderFile, facts: list[Facts]) -> str:
    return json.dumps([entry.name, entry.stamp, list(map(vars, facts))])


class Folder:
    def __init__(self, root: Path, library: Library) -> None:
        self.root, self._library = root.absolute(), library
        self.rows: list[tuple[FolderFile, Facts]] = []
        self.listed = self.done = self.skipped = 0
        self.joined = Joining([])
        """Its cases, once it is read."""
        self._lines: list[str] = []
        digest = hashlib.sha256(bytes(self.root)).hexdigest()[:20]
        self._cache = home() / "cache" / f"{digest}.jsonl"
        self._is_cache_of_newer_release = library.own.is_newer(self._cache, FORMAT)

    def _signature(self) -> str:
        """What is known of a file holds only for the same program, guides and language."""
        guides = self._library.signature()
        sectors = {
            key: partner.sector for key, partner in partners.known().items() if partner.sector
        }
        about = {"format": FORMAT, "version": __version__, "language": language()}
        return json.dumps(about | {"guides": guides, "sectors": sectors})

    def read(self, patience: float | None = 0) -> Generator[bool, None, None]:
        """Yields often: True while there is nothing to do but wait for the workers.

        With a `patience` of None it waits itself, and reads a few files without workers.
        """
        signature, known = self._signature(), dict[tuple[str, str], tuple[str, list[Facts]]]()
        yield from self._recall(signature, known)
        due = []
        for entry in folder_files.listing(self.root):
            self.listed += 1
            if remembered := known.pop((entry.name, entry.stamp), None):
                self._add(entry, *remembered)
            else:
                due.append(entry)
            yield False
        for results in self._results(patience, folder_files.facts, due):
            for entry, facts in results:
                self._add(entry, _line(entry, facts), facts)
            yield not results
        answers = yield from folder_requests.update(self.rows, partial(self._results, patience))
        for entry, facts in answers.items():
            if not any(found.problem for found in facts):
                self._lines.append(_line(entry, facts))  # A file's later line is the one to count.
            yield False
        if (due or known or answers) and self.listed > 1 and not self._is_cache_of_newer_release:
            # In a thread, since writing takes a while. Without a cache it only takes longer.
            with ThreadPoolExecutor(1) as thread:
                writing = thread.submit(self._remember, signature)
                while not wait([writing], patience).done:
                    yield True
        while self._lines:  # Freeing those of 50,000 files at once would hold the window up.
            del self._lines[-_BATCH:]
            yield False
        yield from self.join()

    def _remember(self, signature: str) -> None:
        data = bytearray(signature.encode())
        for line in self._lines:
            data += b"\n" + line.encode()
        with contextlib.suppress(EdiEditorError):
            write_atomically(self._cache, bytes(data), make_folder=True)

    def join(self) -> Iterator[bool]:
        joined = Joining([facts.records for _entry, facts in self.rows])
        yield from (False for _step in joined.steps())
        self.joined = joined

    def _results(
        self, patience: float | None, work: Callable[[Item, Library], Result], due: list[Item]
    ) -> Iterator[list[tuple[Item, Result]]]:
        if patience is None and len(due) < _WORTH_WORKERS:
            yield [(item, work(item, self._library)) for item in due]
        elif due:
            with Workers(work, due) as workers:
                yield from workers.results(patience)

    def _recall(
        self, signature: str, known: dict[tuple[str, str], tuple[str, list[Facts]]]
    ) -> Iterator[bool]:
        try:
            with self._cache.open(encoding="ascii") as lines:
                for at, line in enumerate(lines if lines.readline().strip() == signature else ()):
                    name, stamp, data = json.loads(line)
                    known[name, stamp] = line.strip(), list(map(Facts.read, data))
                    if at % _BATCH == 0:
                        yield False
        except (OSError, ValueError, TypeError, LookupError):
            known.clear()

    def _add(self, entry: FolderFile, line: str, found: list[Facts]) -> None:
        if not any(facts.problem for facts in found):
            self._lines.append(line)
        self.done += 1
        self.skipped += not found
        for facts in found:
            self.rows.append((entry._replace(part=facts.part, part_name=facts.part_name), facts))

    def _answers_to(self, row: int) -> list[Event]:
        """Rejections first."""
        return sorted(self.joined.answers.get(row, ()), key=lambda e: e.record.outcome != REJECTED)

    def state(self, row: int) -> str:
        """Empty for an answer that nothing answers in turn."""
        if found := self._answers_to(row):
            return REJECTED if found[0].record.outcome == REJECTED else ACCEPTED
        records = self.rows[row][1].records
        return "" if records and records[0].role in (RECEIPT, ANSWER) else UNANSWERED

    def pair(self, row: int) -> tuple[FolderFile | None, FolderFile | None]:
        """The answer and the original, one of which is this row."""
        entry, found = self.rows[row][0], self._answers_to(row)
        if row in self.joined.answered and self.state(row) != REJECTED:
            return entry, self.rows[self.joined.answered[row]][0]
        return self.rows[found[0].row][0] if found else None, entry
