"""EDIFACT as it is pasted into mails and tickets: quoted, in base64, or within HTML."""

import base64
import html
import re
from codecs import BOM_UTF8

from edieditor.syntax import encoding
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.source import Source

START = re.compile(r"UN[BH]\+|UNA[^\w\s]{3}")
"""Where EDIFACT seems to begin."""

_QUOTE_MARKS = re.compile(r"(?m)^[ \t]{0,8}(?:>[ \xa0]?)+")
_BASE64 = re.compile(rb"[A-Za-z0-9+/\s]{16,}(?:=\s*){0,2}")


def is_quoted(text: str) -> bool:
    """Whether the line in which the EDIFACT begins has a mail's quote marks."""
    start = START.search(text)
    return bool(start and _QUOTE_MARKS.match(text, text.rfind("\n", 0, start.start()) + 1))


def edifact_in(text: str) -> bytes:
    """Without quote marks, and without the words before and after. Empty if there is none."""
    if not START.search(text):
        return b""
    pieces = Source(_QUOTE_MARKS.sub("", text) if is_quoted(text) else text).pieces
    inside = [at for at, piece in enumerate(pieces) if not isinstance(piece, Foreign)]
    found = "".join(pieces[inside[0] : inside[-1] + 1]) if inside else ""
    # The mail's encoding says nothing of the file that the text was copied from.
    declared = encoding.declared_by(found)
    if declared.first_unwritable(found):
        return found.encode("utf-8", "replace")
    return declared.encode(found)


def without_html(text: str) -> str:
    broken = re.sub(r"(?i)<(?:br|/p|/div|/tr|/pre)\b[^<>]*>\r?\n?", "\n", text)
    return html.unescape(re.sub("<[^<>]*>", "", broken)).replace("\xa0", " ")


def from_base64(data: bytes) -> bytes:
    """Empty if it is none. The data may be cut off anywhere."""
    data = data.removeprefix(BOM_UTF8)
    if not _BASE64.fullmatch(data):
        return b""
    letters = data.translate(None, b" \t\r\n\v\f=")
    if len(letters) % 4 == 1:
        letters = letters[:-1]  # One letter alone holds no byte.
    return base64.b64decode(letters + b"==")
