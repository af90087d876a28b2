"""The files of a folder or a zip, and the few facts of each that a list shows."""

import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from edieditor import limits
from edieditor.clearing import answers, locating
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import count
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR
from edieditor.storage import cause, read_bytes, too_large
from edieditor.syntax import encoding

_HEAD_BYTES = 65_536
_MOST_VALUES = 200
_ZIP_ERRORS = (
    OSError,
    KeyError,
    RuntimeError,
    EOFError,
    zipfile.BadZipFile,
    zlib.error,
    ValueError,
)


class FolderFile(NamedTuple):
    root: Path
    """The folder or the zip."""
    name: str
    stamp: str
    """Changes when the content may have."""
    is_zipped: bool = False

    @property
    def path(self) -> Path | None:
        return None if self.is_zipped else self.root / self.name

    def read(self, most: int | None = None) -> bytes:
        """The whole file, or its first `most` bytes."""
        try:
            if self.path and most is None:
                return read_bytes(self.path, limits.FILE_BYTES)
            archive = None if self.path else _archive(self.root, self.root.stat().st_mtime_ns)
            if archive and archive.getinfo(self.name).file_size > limits.FILE_BYTES:
                raise too_large(self.name, limits.FILE_BYTES)
            with (
                archive.open(self.name) if archive else (self.root / self.name).open("rb") as stream
            ):
                return stream.read(most or limits.FILE_BYTES)
        except _ZIP_ERRORS as error:
            raise _unreadable(self.name, error) from error

    def open(self, library: Library) -> Document:
        document = Document.from_bytes(self.read(), library)
        document.path = self.path
        return document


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
        if root.is_dir():
            yield from _walk(root, "")
            return
        with zipfile.ZipFile(root) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
    except _ZIP_ERRORS as error:
        raise _unreadable(root, error) from error
    yield from (FolderFile(root, m.filename, f"{m.file_size}-{m.CRC}", True) for m in members)


def _walk(root: Path, prefix: str) -> Iterator[FolderFile]:
    with os.scandir(root / prefix) as found:
        for item in (item for item in found if not item.name.startswith(".")):
            try:
                if item.is_dir(follow_symlinks=False):
                    yield from _walk(root, f"{prefix}{item.name}/")
                elif item.is_file():
                    status = item.stat()
                    yield FolderFile(
                        root, prefix + item.name, f"{status.st_size}-{status.st_mtime_ns}"
                    )
            except OSError:
                continue  # It has vanished, or is not ours to read.


def head_text(entry: FolderFile) -> str:
    head = entry.read(_HEAD_BYTES)
    try:
        head = (
            zlib.decompressobj(31).decompress(head, _HEAD_BYTES)
            if encoding.is_packed(head)
            else head
        )
    except zlib.error:
        return ""
    return "" if head.startswith((b"PK\3\4", b"%PDF")) else encoding.decode(head)[0]


StoredKey = tuple[str, str, str, bool]


@dataclass
class Facts:
    """Plain data, which is cached as JSON."""

    type: str = ""
    version: str = ""
    use_cases: list[str] = field(default_factory=list)
    sender: str = ""
    recipient: str = ""
    stamp: str = ""
    """UNB's date and time, YYMMDDHHMM in UTC."""
    references: list[str] = field(default_factory=list)
    locations: list[str] = field(default_factory=list)
    errors: int = 0
    identities: list[StoredKey] = field(default_factory=list)
    accepts: list[StoredKey] = field(default_factory=list)
    rejects: list[StoredKey] = field(default_factory=list)
    problem: str = ""


def facts(entry: FolderFile, library: Library) -> Facts | None:
    """None for what is no EDIFACT."""
    try:
        if not re.search(r"UN[BH][^\w\s]", head_text(entry)):
            return None
        analysis = entry.open(library).analysis
    except EdiEditorError as error:
        return Facts(problem=str(error))
    return (
        _facts(analysis)
        if any(m.type for m in analysis.messages) or locating.identities(analysis)
        else None
    )


def _few(values: Iterator[str]) -> list[str]:
    return list(islice(dict.fromkeys(filter(None, values)), _MOST_VALUES))


def _facts(analysis: Analysis) -> Facts:
    messages, answer = [m for m in analysis.messages if m.extent.has_header], answers.read(analysis)
    found = Facts(errors=count(analysis.total, ERROR))
    index = next((i.header for i in analysis.interchanges if i.header is not None), None)
    if index is not None:
        header = analysis.source.segment(index)
        found.sender, found.recipient = header.value(2), header.value(3)
        found.stamp, found.references = header.value(4, 1) + header.value(4, 2), [header.value(5)]
    found.type, found.version = (messages[0].type, messages[0].version) if messages else ("", "")
    found.use_cases = _few(
        name
        for m in messages
        for name in (m.use_case()[0], *m.verdict.lacking, *(u.id for u in m.verdict.use_cases))
    )
    found.references += _few(
        m.segment(i).value(2) for m in messages for i in m.indices_of("BGM", "IDE")
    )
    found.locations = _few(m.segment(i).value(2) for m in messages for i in m.indices_of("LOC"))
    found.identities = list(locating.identities(analysis))
    if answer and answer.is_accepted is not None:
        rejected = {complaint.target for complaint in answer.complaints}
        for target in answer.targets:
            (found.rejects if target in rejected else found.accepts).append(locating.key_of(target))
    return found
