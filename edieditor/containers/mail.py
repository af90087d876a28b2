"""The attachments and the text of a mail in the Internet's format (`.eml`)."""

import email
from collections.abc import Iterator
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.message import Message

from edieditor import limits
from edieditor.containers import texts
from edieditor.containers.mail_signs import MARK, encrypted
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

_SEALED_TYPES = ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime")


def parts(data: bytes) -> Iterator[Enclosed | Body]:
    require_mail_size(data)
    # The parser's memory and time grow with the lines and the parts, so they are counted first.
    if max(data.count(b"\n"), data.count(b"\r")) > limits.MAIL_LINES:
        text = _("The mail has more than {count} lines.")
        raise LimitReached(text.format(count=counted(limits.MAIL_LINES)))
    if data.count(b"\n--") > limits.CONTAINER_PARTS:
        raise too_many()
    try:
        yield from _parts(email.message_from_bytes(data.removeprefix(MARK)), 1)
    except RecursionError as error:
        raise too_deep() from error


def _parts(part: Message, depth: int) -> Iterator[Enclosed | Body]:
    kind, inner = part.get_content_type(), part.get_payload()
    if kind in _SEALED_TYPES:
        yield _sealed(part)
    elif isinstance(inner, list):
        depth += kind == "message/rfc822"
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
