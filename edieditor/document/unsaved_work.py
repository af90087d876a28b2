"""Unsaved work on disk: a line of JSON that describes the document, then its text in UTF-8."""

import json
from collections.abc import Callable
from datetime import date
from itertools import chain
from pathlib import Path

from edieditor import limits
from edieditor.ahb.assumptions import Assumptions
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.storage import read_bytes, set_aside
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.source import Source, in_portions

FORMAT = 2
"""Format 1 has no `answers_by_message`."""


def snapshot(document: Document, name: str) -> Callable[[], bytes]:
    """Quick to take. Calling it does the long part, and may be left to another thread."""
    pieces, encoding = document.source.copied_pieces(), document.encoding
    about = {
        "format": FORMAT,
        "name": name,
        "path": document.path and str(document.path),
        "stamp": document.stamp,
        "evidence": document.evidence and str(document.evidence),
        "encoding": [encoding.name, encoding.mark.hex(), encoding.tail.hex()],
        "packed": document.is_packed,
        "answers": document.assumptions.answers,
        "answers_by_message": document.assumptions.by_message,
        "day": document.assumptions.day and document.assumptions.day.isoformat(),
    }
    head = json.dumps(about) + "\n"
    return lambda: b"".join(
        text.encode("utf-8", "surrogatepass") for text in chain([head], in_portions(pieces))
    )


def restore(path: Path, library: Library) -> tuple[Document, str]:
    """The document and its name. A damaged file is set aside."""
    head, _break, text = read_bytes(path, 4 * limits.FILE_BYTES).partition(b"\n")
    try:
        about = json.loads(head)
        if about["format"] > FORMAT:
            raise EdiEditorError(
                _("{path} holds unsaved work of a newer release.").format(path=path)
            )
        name, mark, tail = about["encoding"]
        encoding = Encoding(name, bytes.fromhex(mark), bytes.fromhex(tail))
        encoding.encode("")
        source = Source(text.decode("utf-8", "surrogatepass"))
        day = date.fromisoformat(about["day"]) if about.get("day") else None
        assumptions = Assumptions(dict(about["answers"]), day)
        for key, answers in dict(about.get("answers_by_message", {})).items():
            assumptions.by_message[key] = dict(answers)
        document = Document(source, encoding, library, assumptions)
        document.path, document.stamp = about["path"] and Path(about["path"]), about["stamp"]
        document.evidence = Path(about["evidence"]) if about.get("evidence") else None
        if about["packed"]:
            document.mark_packed()
        document.history.mark_unsaved()
        return document, str(about["name"])
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        message = _("Unsaved work could not be restored. What is left of it is in {path}.")
        raise EdiEditorError(message.format(path=set_aside(path) or path)) from error
