"""A folder's index in SQLite: the facts of each file, the words and keys of each transaction.

It is only a cache. `docs/formats.md` describes its tables.
"""

import hashlib
import json
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.locations import home
from edieditor.storage import newer_note, remove, resolved

FORMAT = 1
_LAST_FORMAT_OF_LINES = 3
"""Earlier releases kept a folder's facts as lines of JSON."""
_FORMAT_IN_HEADER = slice(60, 64)
_SIGNATURE = b"SQLite format 3\0"
_LOCK_SECONDS = 5
_FILES_AT_ONCE, _TRANSACTIONS_AT_ONCE = 200, 5000
_DAMAGE = (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)

_SETTINGS = """
PRAGMA foreign_keys = ON;
-- Waiting for the disk would stall the window, and a damaged index is made anew.
PRAGMA synchronous = OFF;
-- The customers of a file that is gone must not stay in free pages.
PRAGMA secure_delete = ON;
"""
_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS files (
    id INTEGER PRIMARY KEY, name BLOB NOT NULL UNIQUE, stamp TEXT NOT NULL, facts TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS transactions (
    id INTEGER PRIMARY KEY,
    file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    part INTEGER, piece INTEGER NOT NULL, sender TEXT, recipient TEXT, words TEXT, details TEXT
);
CREATE INDEX IF NOT EXISTS transactions_by_file ON transactions (file);
CREATE TABLE IF NOT EXISTS keys (
    file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    key BLOB NOT NULL, part INTEGER, record INTEGER NOT NULL, type TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS keys_by_file ON keys (file);
CREATE INDEX IF NOT EXISTS keys_by_key ON keys (key);
PRAGMA user_version = {FORMAT};
COMMIT;
"""

Row = tuple[int | None, int, str, str, str, str]
"""Of `transactions`, from `part` to `details`."""
KeyRow = tuple[str, int | None, int, str]
"""Of `keys`, from `key` to `type`."""


class IndexedFile(NamedTuple):
    name: str
    stamp: str
    facts: str
    transactions: Sequence[Row] = ()
    keys: Sequence[KeyRow] = ()


class Match(NamedTuple):
    name: str
    part: int | None
    piece: int
    details: str


class SearchWord(NamedTuple):
    word: str
    partners: Collection[str]
    """The MP-IDs whose names have the word."""


class IndexFailed(EdiEditorError):
    def __init__(self, *, is_damage: bool) -> None:
        super().__init__(_("The folder's index cannot be used. Read the folder again."))
        self.is_damage = is_damage


def name_for(root: Path) -> str:
    """Stands for a folder in the user's data folder."""
    return hashlib.sha256(bytes(root)).hexdigest()[:20]


def path_for(root: Path) -> Path:
    return home() / "cache" / f"{name_for(resolved(root))}.sqlite"


def is_newer(path: Path) -> bool:
    """Read from the header, since opening a database may already change it."""
    with suppress(OSError), path.open("rb") as stream:
        head = stream.read(_FORMAT_IN_HEADER.stop)
        return head.startswith(_SIGNATURE) and int.from_bytes(head[_FORMAT_IN_HEADER]) > FORMAT
    return False


def remove_old_cache(root: Path) -> None:
    path = home() / "cache" / f"{name_for(root.absolute())}.jsonl"
    if not newer_note(path, _LAST_FORMAT_OF_LINES):
        with suppress(EdiEditorError):
            remove(path)


def delete(root: Path | None) -> int:
    """Deletes the index of one folder, or those of all. Returns how many there were."""
    if root:
        remove_old_cache(root)
    cache = home() / "cache"
    paths = [path_for(root)] if root else [*cache.glob("*.sqlite"), *cache.glob("*.jsonl")]
    existing = [path for path in paths if path.exists()]
    for path in existing:
        _remove_database(path)
    return len(existing)


def _remove_database(path: Path) -> None:
    remove(path.with_name(f"{path.name}-journal"))
    remove(path)


def _stored_name(name: str) -> bytes:
    """A file's name, or a key, need not be Unicode."""
    return name.encode("utf-8", "surrogatepass")


def _name(stored: bytes) -> str:
    return stored.decode("utf-8", "surrogatepass")


class Index:
    """Its file is open only within a call or `kept_open`, so that it can be shared and deleted."""

    def __init__(self, path: Path | None) -> None:
        """Without a path it is kept in memory."""
        self.path = path
        self._in_memory: sqlite3.Connection | None = None
        self._is_kept_open = False
        self._kept: sqlite3.Connection | None = None

    def __del__(self) -> None:
        if self._in_memory:
            self._in_memory.close()

    def prepare(self) -> None:
        """Makes the file and its tables, unless they are there."""
        with self._failing_clearly():
            if self.path and not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch(0o600)
        with self._database() as database:
            if database.execute("PRAGMA user_version").fetchone()[0] != FORMAT:
                database.executescript(_TABLES)

    def discard(self) -> None:
        if self.path:
            with suppress(EdiEditorError):
                _remove_database(self.path)

    def move_to_memory(self) -> None:
        """The search goes on working once the file is deleted."""
        if self.path:
            with suppress(IndexFailed), self._database() as database:
                database.backup(self._memory())
            self.path = None

    def _memory(self) -> sqlite3.Connection:
        if self._in_memory is None:
            self._in_memory = sqlite3.connect(":memory:", check_same_thread=False)
            self._in_memory.executescript(_SETTINGS)
        return self._in_memory

    @contextmanager
    def _failing_clearly(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise IndexFailed(is_damage=False) from error
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
            raise IndexFailed(is_damage=code in _DAMAGE) from error
        except (ValueError, TypeError, AttributeError) as error:  # A value has the wrong type.
            raise IndexFailed(is_damage=True) from error

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        """One transaction."""
        with self._failing_clearly():
            try:
                with self._connection() as database:
                    yield database
            finally:
                if not self._is_kept_open:
                    self.let_go()

    def _connection(self) -> sqlite3.Connection:
        if self.path is None:
            return self._memory()
        if self._kept is None:
            if not self.path.exists():  # SQLite would leave an empty file behind.
                raise IndexFailed(is_damage=True)
            self._kept = sqlite3.connect(self.path, _LOCK_SECONDS)
            self._kept.executescript(_SETTINGS)
        return self._kept

    @contextmanager
    def kept_open(self) -> Iterator[None]:
        """Opening the file takes ten times as long as a lookup."""
        was_kept_open, self._is_kept_open = self._is_kept_open, True
        try:
            yield
        finally:
            self._is_kept_open = was_kept_open
            self.let_go()

    def let_go(self) -> None:
        if self._kept:
            self._kept.close()
            self._kept = None

    def files(self) -> Iterator[list[IndexedFile]]:
        """In portions, and without their transactions."""
        query, last = "SELECT id, name, stamp, facts FROM files WHERE id > ? ORDER BY id LIMIT ?", 0
        while True:
            with self._database() as database:
                rows = database.execute(query, (last, _FILES_AT_ONCE)).fetchall()
                found = [IndexedFile(_name(name), stamp, facts) for _id, name, stamp, facts in rows]
            if not rows:
                return
            last = rows[-1][0]
            yield found

    def store(self, files: Iterable[IndexedFile]) -> None:
        with self._database() as database:
            for file in files:
                name = _stored_name(file.name)
                database.execute("DELETE FROM files WHERE name = ?", (name,))
                added = database.execute(
                    "INSERT INTO files VALUES (NULL, ?, ?, ?)", (name, file.stamp, file.facts)
                )
                database.executemany(
                    "INSERT INTO transactions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                    ((added.lastrowid, *row) for row in file.transactions),
                )
                database.executemany(
                    "INSERT INTO keys VALUES (?, ?, ?, ?, ?)",
                    ((added.lastrowid, _stored_name(key), *rest) for key, *rest in file.keys),
                )

    def replace_facts(self, name: str, facts: str) -> None:
        with self._database() as database:
            query = "UPDATE files SET facts = ? WHERE name = ?"
            database.execute(query, (facts, _stored_name(name)))

    def forget(self, names: Iterable[str]) -> None:
        with self._database() as database:
            query = "DELETE FROM files WHERE name = ?"
            database.executemany(query, ((_stored_name(name),) for name in names))

    def facts_of(self, name: str) -> str:
        with self._database() as database:
            query = "SELECT facts FROM files WHERE name = ?"
            row = database.execute(query, (_stored_name(name),)).fetchone()
            return str(row[0]) if row else "[]"

    def listed_under(self, key: str) -> list[tuple[str, int | None, int]]:
        """For each record: its file's name, its part, and its place among that part's records."""
        query = "SELECT name, part, record FROM keys JOIN files ON file = files.id WHERE key = ?"
        with self._database() as database:
            rows = database.execute(query, (_stored_name(key),))
            return [(_name(name), part, record) for name, part, record in rows]

    def keys_from(self, prefix: str, message_type: str) -> list[str]:
        """Those with this beginning, of records of this type."""
        query = "SELECT DISTINCT key FROM keys WHERE key BETWEEN ? AND ? AND type = ?"
        first = _stored_name(prefix)
        with self._database() as database:
            rows = database.execute(query, (first, first + b"\xff", message_type))
            return [_name(key) for (key,) in rows]

    def has_keys(self) -> bool:
        with self._database() as database:
            return database.execute("SELECT 1 FROM keys LIMIT 1").fetchone() is not None

    def has_transactions(self) -> bool:
        return self._last_transaction() > 0

    def _last_transaction(self) -> int:
        with self._database() as database:
            return int(database.execute("SELECT max(id) FROM transactions").fetchone()[0] or 0)

    def matches(self, wanted: Sequence[SearchWord]) -> Iterator[list[Match]]:
        """The transactions that have all the words, in portions, of which some are empty."""
        listed = "(SELECT value FROM json_each(?))"
        is_party = f"sender IN {listed} OR recipient IN {listed}"
        conditions = ""
        values: list[str] = []
        for word, partners in wanted:
            if partners:
                conditions += f" AND (instr(words, ?) OR {is_party})"
                values += word, json.dumps(list(partners)), json.dumps(list(partners))
            else:
                conditions += " AND instr(words, ?)"
                values.append(word)
        query = (
            "SELECT name, part, piece, details FROM transactions"
            " CROSS JOIN files ON file = files.id"
            f" WHERE transactions.id BETWEEN ? AND ?{conditions}"
        )
        for first in range(1, self._last_transaction() + 1, _TRANSACTIONS_AT_ONCE):
            with self._database() as database:
                rows = database.execute(query, (first, first + _TRANSACTIONS_AT_ONCE - 1, *values))
                found = [Match(_name(name), *rest) for name, *rest in rows]
            yield found
