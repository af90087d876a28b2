"""A folder's files with their facts, read on all cores, remembered, and paired with answers."""

import contextlib
import hashlib
import json
from collections import defaultdict
from collections.abc import Generator, Iterator
from pathlib import Path

from edieditor import __version__
from edieditor.clearing import folder_files
from edieditor.clearing.folder_files import Facts, FolderFile, StoredKey
from edieditor.document.parallel import Workers
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.locations import home
from edieditor.storage import write_atomically

FORMAT = 2
ACCEPTED, REJECTED, UNANSWERED = "accepted", "rejected", "unanswered"

_BATCH = 200


class Folder:
    def __init__(self, root: Path, library: Library) -> None:
        self.root, self._library = root.absolute(), library
        self.rows: list[tuple[FolderFile, Facts]] = []
        self.listed = self.done = self.skipped = 0
        self._originals: dict[StoredKey, int] = {}
        self._answers: dict[StoredKey, list[tuple[bool, int]]] = defaultdict(list)
        self._lines: list[str] = []
        digest = hashlib.sha256(bytes(self.root)).hexdigest()[:20]
        self._cache = home() / "cache" / f"{digest}.jsonl"

    def _signature(self) -> str:
        """The count of errors holds only for the same program and the same guides."""
        guides = self._library.signature()
        return json.dumps({"format": FORMAT, "version": __version__, "guides": guides})

    def read(self) -> Generator[bool, None, None]:
        """Yields often: True while there is nothing to do but wait for the workers."""
        signature, known = self._signature(), dict[tuple[str, str], tuple[str, list[Facts]]]()
        yield from self._recall(signature, known)
        due = []
        for entry in folder_files.listing(self.root):
            self.listed += 1
            if (entry.name, entry.stamp) in known:
                self._add(entry, *known[entry.name, entry.stamp])
            else:
                due.append(entry)
            yield False
        if due:
            with Workers(folder_files.facts, due) as workers:
                for results in workers.results():
                    for entry, facts in results:
                        self._add(
                            entry,
                            json.dumps([entry.name, entry.stamp, [vars(own) for own in facts]]),
                            facts,
                        )
                    yield not results
        if due or len(known) != self.listed:
            with contextlib.suppress(EdiEditorError):  # Without a cache it only takes longer.
                write_atomically(
                    self._cache, "\n".join((signature, *self._lines)).encode(), make_folder=True
                )
        self._lines = []

    def _recall(
        self, signature: str, known: dict[tuple[str, str], tuple[str, list[Facts]]]
    ) -> Iterator[bool]:
        try:
            first, *lines = self._cache.read_text("ascii").splitlines()
            for at, line in enumerate(lines if first == signature else ()):
                name, stamp, data = json.loads(line)
                known[name, stamp] = line, [Facts(**own) for own in data]
                if at % _BATCH == 0:
                    yield False
        except (OSError, ValueError, TypeError):
            known.clear()

    def _add(self, entry: FolderFile, line: str, found: list[Facts]) -> None:
        if not any(facts.problem for facts in found):
            self._lines.append(line)
        self.done += 1
        self.skipped += not found
        for facts in found:
            self._add_row(entry._replace(part=facts.part, part_name=facts.part_name), facts)

    def _add_row(self, entry: FolderFile, facts: Facts) -> None:
        for key in facts.identities:
            self._originals.setdefault(_key(key), len(self.rows))
        for is_accepted, keys in ((True, facts.accepts), (False, facts.rejects)):
            for key in keys:
                self._answers[_key(key)].append((is_accepted, len(self.rows)))
        self.rows.append((entry, facts))

    def _answers_to(self, row: int) -> list[tuple[bool, int]]:
        """Rejections first."""
        return sorted(
            a for key in self.rows[row][1].identities for a in self._answers.get(_key(key), ())
        )

    def state(self, row: int) -> str:
        """Empty for a CONTRL, and for an APERAK that nothing answers."""
        if found := self._answers_to(row):
            return ACCEPTED if found[0][0] else REJECTED
        return "" if self.rows[row][1].type in ("CONTRL", "APERAK") else UNANSWERED

    def pair(self, row: int) -> tuple[FolderFile | None, FolderFile | None]:
        """The answer and the original, one of which is this row."""
        entry, facts = self.rows[row]
        answered = self._answers_to(row)
        keys = [
            key for key in map(_key, (*facts.rejects, *facts.accepts)) if key in self._originals
        ]
        if keys and not (answered and not answered[0][0]):
            return entry, self.rows[self._originals[keys[0]]][0]
        return self.rows[answered[0][1]][0] if answered else None, entry


def _key(stored: StoredKey) -> StoredKey:
    """JSON has made a list of it."""
    return stored[0], stored[1], stored[2], stored[3]
