"""The files of a folder or a zip, and the few facts of each that a list shows."""

import os
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from edieditor import limits
from edieditor.clearing.cases.records import Record, records_of
from edieditor.clearing.original import Original
from edieditor.clearing.work_list.partner_sheets import sheets_in
from edieditor.clearing.work_list.search_words import Findable, findables
from edieditor.containers import archives, opening
from edieditor.containers.parts import Enclosed
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import count
from edieditor.document.checking.meter_values import location_id
from edieditor.document.checking.requests import needed_by
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR
from edieditor.storage import cause, reachable, read_bytes, read_head, stamp_of, too_large

_MOST_VALUES = 200


class FolderFile(NamedTuple):
    root: Path
    """The folder or the zip."""
    name: str
    stamp: str
    """Changes when the content may have."""
    is_zipped: bool = False
    part: int | None = None
    """Which EDIFACT file, if this is a mail or an archive."""
    part_name: str = ""

    @property
    def path(self) -> Path | None:
        """None for what has no file of its own."""
        return None if self.is_zipped or self.part is not None else self.root / self.name

    @property
    def label(self) -> str:
        return opening.label(self.name, Enclosed(self.part_name))

    @property
    def short_name(self) -> str:
        return opening.short_name(PurePosixPath(self.name).name, Enclosed(self.part_name))

    def parts(self) -> list[tuple["FolderFile", Enclosed]] | None:
        """None if it is no container."""
        if not opening.is_container(self.read(opening.HEAD_BYTES), self.name):
            return None
        found = opening.contents(self.read(), self.name)
        if found is None:
            return None
        return [
            (self._replace(part=at, part_name=part.name), part)
            for at, part in enumerate(found)
            if not opening.is_nothing(part)
        ]

    def read(self, most: int | None = None) -> bytes:
        """The whole file, or its first `most` bytes."""
        if self.part is not None:
            parts = dict(self._replace(part=None).parts() or ())
            gone = Enclosed("", problem=_("It has changed since the folder was read."))
            return opening.only_part(self.name, [parts.get(self, gone)])[:most]
        if self.path and most is None:
            return read_bytes(self.path, limits.FILE_BYTES)
        try:
            with self._opened() as stream:
                return stream.read(most or limits.FILE_BYTES)
        except archives.ZIP_ERRORS as error:
            raise _unreadable(self.name, error) from error

    def _opened(self) -> IO[bytes]:
        if self.path:
            return reachable(self.path).open("rb")
        archive = _archive(self.root, self.root.stat().st_mtime_ns)
        if archive.getinfo(self.name).file_size > limits.FILE_BYTES:
            raise too_large(self.name, limits.FILE_BYTES)
        return archive.open(self.name)


@lru_cache(maxsize=1)
def _archive(path: Path, _modified: int) -> zipfile.ZipFile:
    return zipfile.ZipFile(path)


def release_archive() -> None:
    """Windows cannot move a zip while it is open."""
    _archive.cache_clear()


def _unreadable(name: object, error: Exception) -> EdiEditorError:
    reason = cause(error) if isinstance(error, OSError) else _("the zip is damaged or encrypted")
    return EdiEditorError(_("Cannot read {path}: {cause}.").format(path=name, cause=reason))


def listing(root: Path) -> Iterator[FolderFile]:
    """Hidden files and folders are left out, and links to folders are not followed."""
    try:
        if reachable(root).is_dir():
            yield from _walk(root, "")
            return
        if not archives.is_zip(read_head(root, 4)) and root.suffix.lower() != ".zip":
            yield FolderFile(root.parent, root.name, stamp_of(root))
            return
        with zipfile.ZipFile(root) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
    except archives.ZIP_ERRORS as error:
        raise _unreadable(root, error) from error
    yield from (FolderFile(root, m.filename, f"{m.file_size}-{m.CRC}", True) for m in members)


def _walk(root: Path, prefix: str) -> Iterator[FolderFile]:
    with os.scandir(reachable(root / prefix)) as found:
        for item in (item for item in found if not item.name.startswith(".")):
            try:
                if item.is_dir(follow_symlinks=False):
                    yield from _walk(root, f"{prefix}{item.name}/")
                elif item.is_file():
                    status = item.stat()
                    stamp = f"{status.st_size}-{status.st_mtime_ns}"
                    yield FolderFile(root, prefix + item.name, stamp)
            except OSError:
                continue  # It has vanished, or is not ours to read.


@dataclass(slots=True)
class Facts:
    """Plain data, which the index keeps as JSON."""

    type: str = ""
    version: str = ""
    sender: str = ""
    recipient: str = ""
    stamp: str = ""
    """UNB's date and time, YYMMDDHHMM in UTC."""
    references: Sequence[str] = ()
    locations: Sequence[str] = ()
    errors: int = 0
    records: Sequence[Record] = ()
    problem: str = ""
    part: int | None = None
    part_name: str = ""
    needs: Sequence[list[str]] = ()
    """The keys of the requests that may show it to have more errors."""
    requests_stamp: str = ""
    """Stands for the files with whose requests `errors` was counted."""
    sheets: Sequence[dict[str, Any]] = ()
    """What partners say of themselves in it."""
    findables: Sequence[Findable] = ()
    """Only until they are in the index, which has a table for them."""

    @classmethod
    def stored_fields(cls) -> list[str]:
        return [known.name for known in fields(cls) if known.name != "findables"]

    def as_list(self) -> list[Any]:
        return [getattr(self, name) for name in self.stored_fields()]

    @classmethod
    def read(cls, data: list[Any], texts: dict[str, str]) -> "Facts":
        """Equal texts become one object through `texts`, which halves a large folder's memory."""
        found = cls(*_shared(data, texts))
        found.references = tuple(_shared(found.references, texts))
        found.locations = tuple(_shared(found.locations, texts))
        found.records = tuple(Record(*_shared(row, texts)) for row in found.records)
        found.needs, found.sheets = tuple(found.needs), tuple(found.sheets)
        return found


def _shared(values: Sequence[Any], texts: dict[str, str]) -> list[Any]:
    return [texts.setdefault(value, value) if type(value) is str else value for value in values]


def facts(entry: FolderFile, library: Library) -> list[Facts]:
    """One for each EDIFACT file that it is or holds."""
    try:
        parts = entry.parts()
        if parts is None:
            is_edifact = opening.is_edifact(entry.read(opening.HEAD_BYTES))
            return _of_bytes(entry.read(), library) if is_edifact else []
        found = []
        for inner, part in parts:
            made = [Facts(problem=part.problem)] if part.problem else _of_bytes(part.data, library)
            found += [replace(one, part=inner.part, part_name=inner.part_name) for one in made]
        return found
    except EdiEditorError as error:
        return [Facts(problem=str(error))]


def _of_bytes(data: bytes, library: Library) -> list[Facts]:
    analysis = Document.from_bytes(data, library).analysis
    is_known = any(m.type for m in analysis.messages) or Original(analysis).interchanges
    lacks_terminators = analysis.located and not analysis.interchanges
    return [_facts(analysis)] if is_known or lacks_terminators else []


def _few(values: Iterator[str]) -> list[str]:
    return list(islice(dict.fromkeys(filter(None, values)), _MOST_VALUES))


def _facts(analysis: Analysis) -> Facts:
    messages = [m for m in analysis.messages if m.extent.has_header]
    found = Facts(errors=count(analysis.total, ERROR))
    index = next((i.header for i in analysis.interchanges if i.header is not None), None)
    if index is not None:
        header = analysis.source.segment(index)
        found.sender, found.recipient = header.value(2), header.value(3)
        found.stamp, found.references = header.value(4, 1) + header.value(4, 2), [header.value(5)]
    if messages:
        found.type, found.version = messages[0].type, messages[0].version
    numbers = _few(m.segment(i).value(2) for m in messages for i in m.indices_of("BGM", "IDE"))
    found.references = [*found.references, *numbers]
    found.locations = _few(location_id(m.segment(i)) for m in messages for i in m.indices_of("LOC"))
    found.records = list(records_of(analysis))
    found.findables = list(findables(analysis, found.records))
    found.sheets = list(sheets_in(analysis))
    found.needs = [list(key) for key in needed_by(m for m in messages if m.verdict.risky)]
    return found
