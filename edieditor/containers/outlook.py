"""The attachments and the text of an Outlook mail (`.msg`), by Microsoft's MS-OXMSG."""

import io
from collections.abc import Iterator

import olefile

from edieditor import limits
from edieditor.containers import texts
from edieditor.containers.parts import (
    Body,
    Budget,
    Enclosed,
    LimitReached,
    require_mail_size,
    too_deep,
)
from edieditor.i18n import _
from edieditor.syntax.encoding import decode

# A property's stream is named after its number and its type.
_BODY, _HTML, _DATA, _LONG_NAME, _SHORT_NAME = "1000", "1013", "3701", "3707", "3704"
_UNICODE, _NARROW, _BINARY, _OBJECT = "001F", "001E", "0102", "000D"
_ATTACHMENT = "__attach_version1.0_"


def is_outlook(head: bytes) -> bool:
    """It is also true of an old Word or Excel file, which has the same outer format."""
    return head.startswith(bytes.fromhex("d0cf11e0a1b11ae1"))


def parts(data: bytes, budget: Budget) -> list[Enclosed | Body]:
    """An old Word or Excel file has no attachments and no text of a mail."""
    require_mail_size(data)
    try:
        if _claims_too_much(data):
            raise ValueError("The header does not fit the file.")
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            return list(_Reader(file, budget).message([], 1))
    except LimitReached:
        raise
    except Exception:  # olefile meets a damaged file with many kinds of exception.
        return [Enclosed("", problem=_("The Outlook or Office file is damaged."))]


def _claims_too_much(data: bytes) -> bool:
    """olefile trusts these counts of sectors, and would follow a loop for as long as they say."""
    shift, mini_shift = (int.from_bytes(data[at : at + 2], "little") for at in (30, 32))
    counts = (int.from_bytes(data[at : at + 4], "little") for at in (44, 64, 72))
    return shift not in (9, 12) or mini_shift != 6 or max(counts) > len(data) >> shift


class _Reader:
    def __init__(self, file: "olefile.OleFileIO[str]", budget: Budget) -> None:
        self._file, self._budget = file, budget
        self._storages = file.listdir(streams=False, storages=True)
        # All short streams lie in one that olefile reads whole, as long as its entry claims.
        budget.spend(getattr(file.root, "size", 0))

    def message(self, path: list[str], depth: int) -> Iterator[Enclosed | Body]:
        if depth > limits.CONTAINER_DEPTH:
            raise too_deep()
        for storage in self._storages:
            if storage[:-1] != path or not storage[-1].startswith(_ATTACHMENT):
                continue
            self._budget.count_part()
            attached_mail = [*storage, _stream_name(_DATA, _OBJECT)]
            if self._file.exists(attached_mail):
                yield from self.message(attached_mail, depth + 1)
            else:
                name = self._text(storage, _LONG_NAME) or self._text(storage, _SHORT_NAME)
                yield Enclosed(name, self._bytes(storage, _DATA, _BINARY))
        text = self._text(path, _BODY)
        yield Body(text or texts.without_html(decode(self._bytes(path, _HTML, _BINARY))[0]))

    def _bytes(self, path: list[str], number: str, kind: str) -> bytes:
        stream = [*path, _stream_name(number, kind)]
        if not self._file.exists(stream):
            return b""
        self._budget.spend(self._file.get_size(stream))
        return self._file.openstream(stream).read()

    def _text(self, path: list[str], number: str) -> str:
        wide = self._bytes(path, number, _UNICODE).decode("utf-16-le", "replace")
        return (wide or decode(self._bytes(path, number, _NARROW))[0]).rstrip("\0")


def _stream_name(number: str, kind: str) -> str:
    return f"__substg1.0_{number}{kind}"
