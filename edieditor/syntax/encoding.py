"""Bytes to text and back, without loss for any input."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Generator, Iterable
from typing import NamedTuple

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.storage import too_large

LATIN_1, WINDOWS, UTF_8 = "ISO 8859-1", "Windows-1252", "UTF-8"
UNICODE_SYNTAXES = ("UNOW", "UNOY")

# Python's cp1252 leaves five bytes undefined; like Windows, we map them to control characters.
_WINDOWS_TABLE = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
_WINDOWS_MAP = codecs.charmap_build(_WINDOWS_TABLE)
_AS_IN_LATIN_1 = bytes([*range(0x80), *range(0xA0, 0x100)])
_MARKS = [
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF8, UTF_8),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
]


class UnwritableCharacter(EdiEditorError):
    """The text holds a character that the file's encoding cannot store."""


class Encoding(NamedTuple):
    name: str = LATIN_1
    mark: bytes = b""
    """The byte-order mark that the file begins with."""
    tail: bytes = b""
    """An odd last byte of a UTF-16 file."""

    @property
    def is_wide(self) -> bool:
        return self.name.startswith(("UTF-16", "UTF-32"))

    def first_unwritable(self, text: str) -> str:
        try:
            self._encoded(text)
        except UnicodeEncodeError as error:
            return text[error.start]
        return ""

    def encode(self, text: str) -> bytes:
        return self.encode_portions([text])

    def encode_portions(self, texts: Iterable[str]) -> bytes:
        try:
            return b"".join([self.mark, *map(self._encoded, texts), self.tail])
        except UnicodeEncodeError as error:
            raise UnwritableCharacter(
                _("The character {character} cannot be stored in {encoding}.").format(
                    character=quoted(error.object[error.start]), encoding=self.name
                )
            ) from error

    def _encoded(self, text: str) -> bytes:
        if self.name == WINDOWS:
            return codecs.charmap_encode(text, "strict", _WINDOWS_MAP)[0]
        return text.encode(self.name)


def decode(data: bytes) -> tuple[str, Encoding]:
    mark, name = next(((m, n) for m, n in _MARKS if data.startswith(m)), (b"", ""))
    body = data[len(mark) :]
    name = name or _wide_without_mark(body)
    if name and name != UTF_8:
        even = len(body) - len(body) % 2
        try:
            return body[:even].decode(name), Encoding(name, mark, body[even:])
        except UnicodeDecodeError:
            mark, body = b"", data
    if body.isascii():
        text = body.decode("ascii")
        return text, Encoding(UTF_8, mark) if mark else declared_by(text)
    try:
        return body.decode(UTF_8), Encoding(UTF_8, mark)
    except UnicodeDecodeError:
        if body.translate(None, _AS_IN_LATIN_1):
            return codecs.charmap_decode(body, "strict", _WINDOWS_TABLE)[0], Encoding(WINDOWS, mark)
        return body.decode(LATIN_1), Encoding(LATIN_1, mark)


def declared_by(text: str) -> Encoding:
    """The encoding that the UNB asks for, for text whose bytes do not tell."""
    match = re.search(r"UNB\W(UNO[A-Z])", text[:10_000])
    return Encoding(UTF_8 if match and match[1] in UNICODE_SYNTAXES else LATIN_1)


def _wide_without_mark(data: bytes) -> str:
    head = data[:64]
    for name, letters, zeros in (("UTF-16LE", 0, 1), ("UTF-16BE", 1, 0)):
        if len(head) >= 8 and all(head[letters::2]) and not any(head[zeros::2][:4]):
            return name
    return ""


def is_packed(data: bytes) -> bool:
    return data.startswith(b"\x1f\x8b\x08")


def unpacking(data: bytes) -> Generator[float, None, bytes | None]:
    """The content of a gzip file, or None if it is damaged. Yields now and then."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            # Measured first and kept later, so that a bomb is refused without filling the memory.
            size = 0
            while block := stream.read(1 << 22):
                size += len(block)
                if size > limits.FILE_BYTES:
                    raise too_large(_("The unpacked file"), limits.FILE_BYTES)
                yield 0.0
            stream.seek(0)
            content = io.BytesIO()
            while content.write(stream.read(1 << 22)):
                yield 0.0
            return content.getvalue()
    except (OSError, EOFError, zlib.error):
        return None


def pack(data: bytes) -> bytes:
    return gzip.compress(data, compresslevel=6, mtime=0)
