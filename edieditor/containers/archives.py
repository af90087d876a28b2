"""The members of a zip, and the content of a gzip file."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO, cast

from edieditor import limits
from edieditor.containers.parts import Budget, Enclosed, too_many
from edieditor.i18n import _

ZIP_ERRORS = (
    *(OSError, KeyError, RuntimeError, EOFError, ValueError),
    *(zipfile.BadZipFile, zlib.error),
)

_OFFICE_MEMBERS = {"[Content_Types].xml", "word/document.xml", "mimetype"}
_DIRECTORY_ENTRY = b"PK\1\2"
# Python inflates the other methods without regard to how much is asked for.
_SAFE_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def is_zip(head: bytes) -> bool:
    return head.startswith(b"PK\3\4")


def members(data: bytes, budget: Budget) -> Iterator[Enclosed]:
    """An Office file is a zip too, but its members are not given."""
    if data.count(_DIRECTORY_ENTRY) > limits.CONTAINER_PARTS:
        raise too_many()
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ZIP_ERRORS:
        yield Enclosed("", problem=_("The zip is damaged."))
        return
    if _OFFICE_MEMBERS.isdisjoint(archive.namelist()):
        found = (member for member in archive.infolist() if not member.filename.endswith("/"))
        yield from (_member(archive, member, budget) for member in found)


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, budget: Budget) -> Enclosed:
    name = member.filename
    if member.flag_bits & 1:
        return Enclosed(name, problem=_("The zip is encrypted. Please unpack it first."))
    if member.compress_type not in _SAFE_METHODS:
        return Enclosed(name, problem=_("The zip uses a rare method. Please unpack it first."))
    budget.spend(member.file_size)
    try:
        with archive.open(member) as stream:
            return Enclosed(name, stream.read(member.file_size + 1))
    except ZIP_ERRORS:
        return Enclosed(name, problem=_("The zip is damaged."))


def gzip_head(head: bytes, most: int) -> bytes:
    """What the first bytes of a gzip file hold. Empty if they are damaged."""
    try:
        return zlib.decompressobj(31).decompress(head, most)
    except zlib.error:
        return b""


def gzip_content(data: bytes, budget: Budget) -> Iterator[Enclosed]:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            content = Enclosed("", budget.read(cast(IO[bytes], stream)))
    except (OSError, EOFError, zlib.error):
        content = Enclosed("", problem=_("The gzip file is damaged."))
    yield content
