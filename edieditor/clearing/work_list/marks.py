"""What clerks have noted on the cases of a folder: done, a note, and who is to work on it.

Each writer appends to a log of its own, and everybody reads all logs. So no lock is needed,
which a network drive would not keep reliably, and nobody can overwrite another's mark.
"""

import json
import os
import stat
import time
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.records import RECEIPT
from edieditor.clearing.work_list import index
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.locations import home
from edieditor.meaning.outcomes import ACCEPTED
from edieditor.storage import cause, newer_note, reachable, resolved, unwritable

FORMAT = 1
DONE, REOPENED, NOTE, GIVEN = "done", "reopened", "note", "given"
LONGEST_TEXT = 10_000

_LONGEST_LINE = 1_000_000
_LAST_SECOND = 32_000_000_000
"""In the year 2984."""


class Mark(NamedTuple):
    order: int
    """Microseconds, but above all that its writer had seen, since the clerks' clocks differ."""
    at: int
    by: str
    kind: str
    case: str
    number: str
    text: str
    """The note, or the colleague's name. For `DONE`, the messages that the case had by then."""


class Work(NamedTuple):
    """What the marks of one case come to."""

    marks: Sequence[Mark] = ()
    done: Mark | None = None
    colleague: str = ""
    has_news: bool = False
    """It was done, and then another message came."""

    @property
    def notes(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.kind == NOTE]


NO_WORK = Work()


def _messages(case: Case) -> set[str]:
    """A checksum for each. A positive CONTRL or APERAK is no news."""
    records = (event.record for event in case.events)
    news = (r for r in records if (r.role, r.outcome) != (RECEIPT, ACCEPTED))
    told = (ascii((r.type, r.id, r.sender, r.sent, r.interchange_reference)) for r in news)
    return {f"{zlib.crc32(text.encode()):08x}" for text in told}


def _has_head(log: Path) -> bool:
    """Without one, asking for its format would read the whole file at once."""
    with log.open("rb") as stream:
        return stream.readline(_LONGEST_LINE).rstrip().endswith(b"}")


class Marks:
    def __init__(self, root: Path) -> None:
        """`root` is a folder, or a zip, whose marks are always in the user's data folder."""
        self._root = root
        self._private = home() / "marks" / index.name_for(resolved(root))
        self._shared = reachable(root / ".edieditor" / "marks") if root.is_dir() else None
        self._by_case: dict[str, set[Mark]] = defaultdict(set)
        self._numbers: set[str] = set()
        self._read_bytes: dict[Path, int] = {}
        self._log_name = ""
        self._last_order = 0
        self._problems: dict[Path, str] = {}
        self.has_private = False
        """Some marks are in the user's data folder, where no colleague sees them."""

    @property
    def problems(self) -> list[str]:
        return list(self._problems.values())

    @property
    def people(self) -> list[str]:
        marks = [mark for of_case in self._by_case.values() for mark in of_case]
        names = {mark.by for mark in marks} | {mark.text for mark in marks if mark.kind == GIVEN}
        return sorted(filter(None, names), key=str.casefold)

    def work_on(self, case: Case) -> Work:
        records = (event.record for event in case.events)
        if not any(r.id in self._numbers or r.reference in self._numbers for r in records):
            return NO_WORK  # Most cases have no mark, and their keys take long to make.
        marks = sorted(mark for key in case.keys for mark in self._by_case.get(key, ()))
        done, colleague, has_news = None, "", False
        for mark in marks:
            if mark.kind == GIVEN:
                colleague = mark.text
            elif mark.kind == REOPENED:
                done, has_news = None, False
            elif mark.kind == DONE and _messages(case) <= set(mark.text.split()):
                done, has_news = mark, False
            elif mark.kind == DONE:
                has_news = done is None
        return Work(marks, done, colleague, has_news) if marks else NO_WORK

    # Reading

    def refresh(self) -> bool:
        """Reads what has been added. Returns whether there is anything new to show."""
        return any(list(self.refreshing()))

    def refreshing(self) -> Iterator[bool]:
        """Yields after each log whether it had anything new."""
        for folder in filter(None, (self._shared, self._private)):
            try:
                with os.scandir(folder) as found:
                    names = [item.name for item in found if item.name.endswith(".jsonl")]
                yield self._problems.pop(folder, None) is not None
            except (FileNotFoundError, NotADirectoryError):
                continue
            except OSError as error:
                yield self._note_unreadable(folder, error)
                continue
            for name in names:
                try:
                    yield self._read(folder / name)
                except OSError as error:
                    yield self._note_unreadable(folder / name, error)

    def _note_unreadable(self, path: Path, error: OSError) -> bool:
        text = _("Cannot read {path}: {cause}.").format(path=path, cause=cause(error))
        return self._note_problem(path, text)

    def _note_problem(self, path: Path, text: str) -> bool:
        """Returns whether it is new."""
        is_new = path not in self._problems
        self._problems[path] = f"{text} " + _("Some marks and notes may be missing.")
        return is_new

    def _read(self, log: Path) -> bool:
        before = self._read_bytes.get(log, 0)
        # The size in a listing may be stale on a network drive.
        if log.stat().st_size <= before:
            return False
        if not before and _has_head(log) and (note := newer_note(log, FORMAT)):
            return self._note_problem(log, note)
        with log.open("rb") as stream:
            self._problems.pop(log, None)
            stream.seek(before)
            while line := stream.readline(_LONGEST_LINE):
                if not line.endswith(b"\n") and len(line) < _LONGEST_LINE:
                    break  # It is still being written, or its writer was killed.
                self._take(line, log)
                self._read_bytes[log] = stream.tell()
        return self._read_bytes.get(log, 0) > before

    def _take(self, line: bytes, log: Path) -> None:
        try:
            data = json.loads(line)
            if "format" in data:
                return
            mark = Mark(*(data[name] for name in Mark._fields))
            if list(map(type, mark)) != [int, int, *[str] * 5] or not 0 < mark.at < _LAST_SECOND:
                raise ValueError(line)
        except (ValueError, LookupError, TypeError, RecursionError):
            text = _("{path} has a damaged line, which is skipped.").format(path=log)
            self._note_problem(log / "lines", text)  # It stays when the log is read on.
            return
        self._by_case[mark.case].add(mark)
        self._numbers.add(mark.number)
        self._last_order = max(self._last_order, mark.order)
        self.has_private = self.has_private or log.parent == self._private

    # Writing

    def add(self, cases: Iterable[Case], kind: str, by: str, text: str = "") -> None:
        """The marks are on the disk when it returns."""
        if len(text) > LONGEST_TEXT:
            raise EdiEditorError(_("{value} is too long.").format(value=quoted(text, 30)))
        self.refresh()
        now = time.time()
        order, lines = max(int(now * 1e6), self._last_order + 1), []
        for case in cases:
            said = " ".join(sorted(_messages(case))) if kind == DONE else text
            mark = Mark(order, int(now), by, kind, case.key, case.id, said)
            lines.append(json.dumps(mark._asdict()) + "\n")
        self._write("".join(lines).encode())
        self.refresh()

    def _write(self, data: bytes) -> None:
        """To the user's data folder, if the shared folder does not take it."""
        if self._shared:
            with suppress(OSError):
                self._make_shared_folder(self._shared)
                self._append(self._shared, data)
                return
        try:
            self._private.mkdir(parents=True, exist_ok=True)
            self._append(self._private, data)
        except OSError as error:
            raise unwritable(self._private, error) from error

    def _make_shared_folder(self, shared: Path) -> None:
        for folder in (shared.parent, shared):
            with suppress(FileExistsError):
                folder.mkdir()
                self._share(folder, 0o7777)

    def _share(self, path: Path, permissions: int) -> None:
        """Whoever may use the folder may use its marks, whatever this user's umask is."""
        with suppress(OSError):  # Some network drives have no modes.
            path.chmod(stat.S_IMODE(self._root.stat().st_mode) & permissions | stat.S_IWUSR)

    def _append(self, folder: Path, data: bytes) -> None:
        # After a failure the log may end in half a line, so the next mark begins a new log.
        name = self._log_name or f"{time.strftime('%Y-%m-%d')}-{os.urandom(8).hex()}.jsonl"
        self._log_name = ""
        with (folder / name).open("ab") as stream:
            if stream.tell() == 0:
                data = json.dumps({"format": FORMAT}).encode() + b"\n" + data
                self._share(folder / name, 0o644)
                self._read_bytes.pop(folder / name, None)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        self._log_name = name
