"""A folder's files with their facts, read on all cores, kept in an index, and joined into cases."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from edieditor import __version__, partners
from edieditor.clearing import folder_files, folder_requests
from edieditor.clearing.archive import keys
from edieditor.clearing.cases import records
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.joining import Joining
from edieditor.clearing.cases.progress import OPEN
from edieditor.clearing.cases.records import RECEIPT, Record
from edieditor.clearing.folder_files import Facts, FolderFile
from edieditor.clearing.work_list import index, searching
from edieditor.clearing.work_list.index import Index, IndexedFile, IndexFailed
from edieditor.document.parallel import Item, Result, Workers
from edieditor.i18n import _, language
from edieditor.library.library import Library
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes.description import ANSWER

UNANSWERED = "unanswered"

_BATCH, _WORTH_WORKERS = 200, 300


def _as_json(found: list[Facts]) -> str:
    return json.dumps([facts.as_list() for facts in found], separators=(",", ":"))


def indexed(entry: FolderFile, library: Library) -> IndexedFile:
    """A file that has a problem gets no stamp, so that it is tried again."""
    found = folder_files.facts(entry, library)
    rows, listed = [], []
    for facts in found:
        label = _of_part(entry, facts).label
        rows += [searching.row_of(f, facts.part, facts.part_name, label) for f in facts.findables]
        locations = {findable.piece: findable.locations for findable in facts.findables}
        for key, place in keys.of_records(facts.records, locations):
            listed.append((key, facts.part, place, facts.records[place].type))
    stamp = "" if any(facts.problem for facts in found) else entry.stamp
    return IndexedFile(entry.name, stamp, _as_json(found), rows, listed)


def _of_part(entry: FolderFile, facts: Facts) -> FolderFile:
    if facts.part is None:
        return entry
    return entry._replace(part=facts.part, part_name=facts.part_name)


class Folder:
    def __init__(self, root: Path, library: Library, earlier: "Folder | None" = None) -> None:
        """With an `earlier` reading, both share the facts of unchanged files, to save memory."""
        self.root, self._library = root.absolute(), library
        self._earlier: Folder | None = earlier and (earlier._earlier or earlier)
        """The last one that was read to its end."""
        self.rows: list[tuple[FolderFile, Facts]] = []
        self.files: dict[str, FolderFile] = {}
        """All that it has, by name."""
        self.done = self.skipped = 0
        self.joined = Joining([])
        """Its cases, once it is read."""
        self.parties: Counter[tuple[str, str]] = Counter()
        """How many files there are for each sender and recipient."""
        self._stays_in_memory: bool = earlier._stays_in_memory if earlier else False
        """The user has deleted the index, or it cannot be written."""
        self._has_failed = False
        self.index: Index = earlier.index if earlier else Index(None)
        self._signature = ""
        self._rows_by_name: dict[str, range] = {}
        self._texts: dict[str, str] = {}

    @property
    def listed(self) -> int:
        return len(self.files)

    def _new_signature(self) -> str:
        """What is known of a file holds only for the same program, guides and language."""
        sectors = {key: found.sector for key, found in partners.known().items() if found.sector}
        layout = Facts.stored_fields(), Record._fields, records.FORMAT, keys.FORMAT
        about = __version__, layout, language(), self._library.signature(), sectors
        return hashlib.sha256(json.dumps(about).encode()).hexdigest()[:12]

    def read(self, patience: float | None = 0) -> Generator[bool, None, None]:
        """Yields often: True while there is nothing to do but wait for the workers.

        With a `patience` of None it waits itself, and reads a few files without workers.
        """
        yield from self.update(patience, all_rows=True)
        changed = yield from folder_requests.update(self.rows, partial(self._results, patience))
        with suppress(IndexFailed):  # The next reading then counts these errors again.
            for entry, found in changed.items():
                self.index.replace_facts(entry.name, _as_json(found))
                yield False
        yield from self._join()
        yield from self._learn_partners()

    def update(self, patience: float | None, *, all_rows: bool) -> Generator[bool, None, None]:
        """Brings the index up to date. For a search, the rows of the changed files are enough."""
        self._signature = self._new_signature()
        before = self._earlier.files if self._earlier else {}
        for listed in folder_files.listing(self.root):
            entry = before[listed.name] if before.get(listed.name) == listed else listed
            self.files[entry.name] = entry
            yield False
        while True:
            self._choose_index()
            try:
                yield from self._update(patience, all_rows=all_rows)
                break
            except IndexFailed as failure:
                if self.index.path is None:
                    raise
                self.give_up_index(failure)
        self._earlier, self._texts = None, {}

    def give_up_index(self, failure: IndexFailed) -> None:
        """A damaged one is made anew, once. One that cannot be written is kept in memory."""
        if failure.is_damage:
            self.index.discard()
        self._stays_in_memory |= self._has_failed or not failure.is_damage
        self._has_failed = True

    def _choose_index(self) -> None:
        path = index.path_for(self.root)
        if index.is_newer(path):
            text = _("{path} was stored by a newer release of edieditor, and is left as it is.")
            self._library.user_store.problems[path] = f"{text.format(path=path)} " + _(
                "It is not used."
            )
        elif self.listed <= 1:  # Files that are named one by one would each leave an index behind.
            Index(path).discard()
        elif not self._stays_in_memory:
            index.remove_old_cache(self.root)
            self.index = Index(path)
            return
        if self.index.path:
            self.index = Index(None)

    def _update(self, patience: float | None, *, all_rows: bool) -> Iterator[bool]:
        self.index.prepare()
        due = dict(self.files)
        for stored in self.index.files():
            outdated = []
            for file in stored:
                entry = due.get(file.name)
                if entry is None or file.stamp != self._signature + entry.stamp:
                    outdated.append(file.name)
                    continue
                del due[file.name]
                if all_rows:
                    self._add(entry, file.facts)
            if outdated:
                self.index.forget(outdated)
            yield False
        for results in self._results(patience, indexed, list(due.values())):
            if results:
                stamped = (f._replace(stamp=self._signature + f.stamp) for _entry, f in results)
                self.index.store(stamped)
            for entry, file in results:
                self._add(entry, file.facts)
            yield not results

    def _results(
        self, patience: float | None, work: Callable[[Item, Library], Result], due: list[Item]
    ) -> Iterator[list[tuple[Item, Result]]]:
        if patience is None and len(due) < _WORTH_WORKERS:
            yield [(item, work(item, self._library)) for item in due]
        elif due:
            with Workers(work, due) as workers:
                yield from workers.results(patience)

    def _add(self, entry: FolderFile, stored: str) -> None:
        if entry.name in self._rows_by_name:
            return  # The index has failed midway, and is being made anew.
        rows = self._earlier_rows(entry) or self._rows(entry, stored)
        self._rows_by_name[entry.name] = range(len(self.rows), len(self.rows) + len(rows))
        self.rows += rows
        self.done += 1
        if not rows:
            self.skipped += 1
        for _entry, facts in rows:
            self.parties[facts.sender, facts.recipient] += 1

    def _earlier_rows(self, entry: FolderFile) -> list[tuple[FolderFile, Facts]]:
        earlier = self._earlier
        if earlier is None or earlier._signature != self._signature:
            return []
        rows = (earlier.rows[row] for row in earlier._rows_by_name.get(entry.name, ()))
        found = [row for row in rows if row[0].stamp == entry.stamp]
        return [] if any(facts.problem for _entry, facts in found) else found

    def _rows(self, entry: FolderFile, stored: str) -> list[tuple[FolderFile, Facts]]:
        try:
            found = [Facts.read(data, self._texts) for data in json.loads(stored)]
        except (ValueError, TypeError, LookupError) as error:
            raise IndexFailed(is_damage=True) from error
        return [(_of_part(entry, facts), facts) for facts in found]

    def row_of(self, name: str, part: int | None) -> int | None:
        """None if the file has come since this reading."""
        rows = self._rows_by_name.get(name, ())
        return next((row for row in rows if self.rows[row][0].part == part), None)

    def delete_index(self, *, of_all_folders: bool) -> None:
        self._stays_in_memory = True
        self.index.move_to_memory()
        index.delete(None if of_all_folders else self.root)

    def _join(self) -> Iterator[bool]:
        joined = Joining([facts.records for _entry, facts in self.rows])
        yield from (False for _step in joined.steps())
        self.joined = joined

    def _learn_partners(self) -> Iterator[bool]:
        """A sheet that was rejected does not count."""
        valid: list[partners.Sheet] = []
        rejected: list[partners.Sheet] = []
        for row, (_entry, facts) in enumerate(self.rows):
            for sheet in facts.sheets:
                (rejected if self.state(row) == REJECTED else valid).append(partners.Sheet(**sheet))
            if row % _BATCH == 0:
                yield False
        partners.learn(valid, rejected)

    def _answers_to(self, row: int) -> list[Event]:
        """Rejections first."""
        return sorted(self.joined.answers.get(row, ()), key=lambda e: e.record.outcome != REJECTED)

    def state(self, row: int) -> str:
        """Empty for an answer that nothing answers in turn."""
        if found := self._answers_to(row):
            if found[0].record.outcome == REJECTED:
                return REJECTED
            # An answer that objects, or is not understood, must not look like consent.
            return OPEN if any(event.record.doubt for event in found) else ACCEPTED
        listed = self.rows[row][1].records
        return "" if listed and listed[0].role in (RECEIPT, ANSWER) else UNANSWERED

    def pair(self, row: int) -> tuple[FolderFile | None, FolderFile | None]:
        """The answer and the original, one of which is this row."""
        entry, found = self.rows[row][0], self._answers_to(row)
        if row in self.joined.answered and self.state(row) != REJECTED:
            return entry, self.rows[self.joined.answered[row]][0]
        return self.rows[found[0].row][0] if found else None, entry
