"""The attachments and the text of a mail in the Internet's format (`.eml`)."""

import email
import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.message import Message

from edieditor import limits
from edieditor.containers import texts
from edieditor.containers.parts import (
    Body,
    Enclosed,
    LimitReached,
    require_mail_size,
    too_deep,
    too_many,
)
from edieditor.i18n import _, counted
from edieditor.syntax.encoding import decode

_FIRST_LINE = re.compile(rb"From |[A-Za-z][A-Za-z0-9-]+:[ \t\r\n]")
_MIME_HEADER = re.compile(rb"(?im)^(?:MIME-Version|Content-Type|Content-Transfer-Encoding):")
# The object identifiers of CMS: enveloped data, authenticated enveloped data, and signed data.
_CMS = re.compile(
    rb"(?s)0.{1,5}\x06.\x2a\x86\x48\x86\xf7\x0d\x01(?:\x07\x03|\x09\x10\x01\x17)"
    rb"|\s*-----BEGIN PGP MESSAGE"
)
_SEALED_TYPES = ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime")


def is_mail(head: bytes, name: str) -> bool:
    """A text without MIME has no attachments, and counts as a mail only if its name says so."""
    head = head.removeprefix(BOM_UTF8)  # Some programs begin a saved mail with it.
    headers = re.split(rb"\n\r?\n", head, maxsplit=1)[0]
    return bool(_FIRST_LINE.match(head)) and (
        name.lower().endswith(".eml") or bool(_MIME_HEADER.search(headers))
    )


def is_encrypted(head: bytes) -> bool:
    return bool(_CMS.match(head))


def encrypted() -> Enclosed:
    text = _("The mail is encrypted. Open it in your mail program, and save the attachment.")
    return Enclosed("", problem=text)


def parts(data: bytes) -> Iterator[Enclosed | Body]:
    require_mail_size(data)
    # The parser's memory and time grow with the lines and the parts, so they are counted first.
    if max(data.count(b"\n"), data.count(b"\r")) > limits.MAIL_LINES:
        text = _("The mail has more than {count} lines.")
        raise LimitReached(text.format(count=counted(limits.MAIL_LINES)))
    if data.count(b"\n--") > limits.CONTAINER_PARTS:
        raise too_many()
    try:
        yield from _parts(email.message_from_bytes(data.removeprefix(BOM_UTF8)), 1)
    except RecursionError as error:
        raise too_deep() from error


def _parts(part: Message, depth: int) -> Iterator[Enclosed | Body]:
    kind, inner = part.get_content_type(), part.get_payload()
    if kind in _SEALED_TYPES:
        yield _sealed(part)
    elif isinstance(inner, list):
        if kind == "message/rfc822":
            depth += 1
        if depth > limits.CONTAINER_DEPTH:
            raise too_deep()
        children = [child for child in inner if isinstance(child, Message)]
        if kind == "multipart/alternative":
            # Each has the same text, and the plain one is truest to it.
            has_plain = any(child.get_content_type() == "text/plain" for child in children)
            children = [c for c in children if not has_plain or c.get_content_type() != "text/html"]
        for child in children:
            yield from _parts(child, depth)
    elif isinstance(data := part.get_payload(decode=True), bytes):
        name = _file_name(part)
        if name or part.get_content_disposition() == "attachment" or not kind.startswith("text/"):
            yield Enclosed(name, data)
        else:
            text = _decoded(data, part)
            yield Body(texts.without_html(text) if kind == "text/html" else text)


def _sealed(part: Message) -> Enclosed:
    if "signed-data" not in str(part.get("Content-Type")).lower():
        return encrypted()
    text = _(
        "The mail is wrapped in its signature. Open it in your mail program, and save the "
        "attachment."
    )
    return Enclosed("", problem=text)


def _file_name(part: Message) -> str:
    with suppress(HeaderParseError, LookupError, ValueError, TypeError):
        return str(make_header(decode_header(part.get_filename(""))))
    return "?"


def _decoded(data: bytes, part: Message) -> str:
    with suppress(LookupError, ValueError, TypeError):
        return data.decode(part.get_content_charset("ascii"))
    return decode(data)[0]
