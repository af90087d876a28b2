"""Tells a mail, and an encrypted one, by its first bytes."""

import re

from edieditor.containers.parts import Enclosed
from edieditor.i18n import _

MARK = b"\xef\xbb\xbf"
"""The byte order mark, with which some programs begin a saved mail."""

_FIRST_LINE = re.compile(rb"From |[A-Za-z][A-Za-z0-9-]+:[ \t\r\n]")
_MIME_HEADER = re.compile(rb"(?im)^(?:MIME-Version|Content-Type|Content-Transfer-Encoding):")
# The object identifiers of CMS: enveloped data, authenticated enveloped data, and signed data.
_CMS = re.compile(
    rb"(?s)0.{1,5}\x06.\x2a\x86\x48\x86\xf7\x0d\x01(?:\x07\x03|\x09\x10\x01\x17)"
    rb"|\s*-----BEGIN PGP MESSAGE"
)


def is_outlook(head: bytes) -> bool:
    """Or an old Word or Excel file, which has the same outer format."""
    return head.startswith(bytes.fromhex("d0cf11e0a1b11ae1"))


def is_mail(head: bytes, name: str) -> bool:
    """Without MIME it hides nothing, and counts as one only if its name says so."""
    head = head.removeprefix(MARK)
    headers = re.split(rb"\n\r?\n", head, maxsplit=1)[0]
    return bool(_FIRST_LINE.match(head)) and (
        name.lower().endswith(".eml") or bool(_MIME_HEADER.search(headers))
    )


def is_encrypted(head: bytes) -> bool:
    return bool(_CMS.match(head))


def encrypted() -> Enclosed:
    text = _("The mail is encrypted. Open it in your mail program, and save the attachment.")
    return Enclosed("", problem=text)
