"""What all commands share: exit statuses, arguments, and writing results."""

import argparse
import json
import sys
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any, TypeAlias

from edieditor.containers.opening import require_no_container
from edieditor.document.document import Document
from edieditor.document.files import open_one
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Guide
from edieditor.i18n import _, quoted
from edieditor.library.library import Library
from edieditor.storage import write_atomically

OK, FOUND, FAILED = 0, 1, 2

Commands: TypeAlias = "argparse._SubParsersAction[Any]"


def known_guide(library: Library, kind: str, version: str) -> Guide:
    guide = library.guide(kind.upper(), version)
    if guide is None:
        text = _("There is no guide for {name}. “guides list” shows those that there are.")
        raise EdiEditorError(text.format(name=f"{kind} {version}"))
    return guide


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print JSON"))


def add_day(parser: argparse.ArgumentParser) -> None:
    text = _("apply the rules of this day, and not those of the message's date")
    parser.add_argument("--day", metavar="DATE", type=_day, help=text)


def _day(text: str) -> date:
    for picture in ("%Y-%m-%d", "%d.%m.%Y"):
        with suppress(ValueError):
            return datetime.strptime(text, picture).date()
    message = _("{value} is no date such as 2026-10-01 or 01.10.2026.")
    raise EdiEditorError(message.format(value=quoted(text)))


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path)


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=True, help=_("the file to write, or - for stdout")
    )


def is_packed_name(target: str) -> bool:
    return target.lower().endswith(".gz")


def write(target: str, data: bytes) -> None:
    if target == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        write_atomically(Path(target), data)


def write_document(target: str, document: Document) -> None:
    write_message(target, document.to_bytes(packed=is_packed_name(target)))


def write_message(target: str, data: bytes) -> None:
    require_no_container(Path(target))
    write(target, data)


def opened(path: Path, library: Library) -> Document:
    """For commands that can do nothing with a file that is no EDIFACT."""
    document = open_one(path, library)
    if not document.analysis.interchanges:
        raise EdiEditorError(f"{path}: {document.analysis.findings()[0].fault.message}")
    return document


def as_json(data: object) -> bytes:
    """UTF-8 whatever the console's encoding. A file name that is no Unicode is escaped."""
    return (json.dumps(data, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")


def print_json(data: object) -> None:
    write("-", as_json(data))


def note(text: str) -> None:
    print(text, file=sys.stderr)
