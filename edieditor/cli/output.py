"""What all commands share: exit statuses, opening files, and writing results."""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from edieditor.containers.opening import require_no_container
from edieditor.crafting.batches import write_new
from edieditor.document.document import Document
from edieditor.document.file_names import conventional_name
from edieditor.document.files import open_one
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Guide
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.storage import free_name, is_among, reachable, resolved, write_atomically
from edieditor.syntax.encoding import pack

OK, FOUND, FAILED = 0, 1, 2


def known_guide(library: Library, kind: str, version: str) -> Guide:
    guide = library.guide(kind.upper(), version)
    if guide is None:
        text = _("There is no guide for {name}. “guides list” shows those that there are.")
        raise EdiEditorError(text.format(name=f"{kind} {version}"))
    return guide


def write(arguments: argparse.Namespace, data: bytes, *, gives_back_input: bool = False) -> None:
    """Writes to OUT. If that is one of the command's inputs, the input is kept beside it."""
    if arguments.output == "-":
        _print_bytes(data)
        return
    target, kept = Path(arguments.output), None
    if not gives_back_input and is_among(target, inputs(arguments)):
        original = resolved(target)
        kept = free_name(original.with_stem(f"{original.stem}-original"))
    write_atomically(target, data, keep_as=kept)
    if kept:
        note(_("{path} was an input. It is kept as {copy}.").format(path=target, copy=kept))


def write_message(
    arguments: argparse.Namespace, message: Document | bytes, *, gives_back_input: bool = False
) -> None:
    """It is compressed if OUT ends in `.gz`."""
    require_no_container(Path(arguments.output))
    is_packed = arguments.output.lower().endswith(".gz")
    if isinstance(message, Document):
        data = message.to_bytes(packed=is_packed)
    else:
        data = pack(message) if is_packed else message
    write(arguments, data, gives_back_input=gives_back_input)


def write_document(arguments: argparse.Namespace, document: Document) -> None:
    """If OUT is a folder, the file gets BDEW's name."""
    if is_folder(arguments.output):
        name = conventional_name(document.analysis)
        write_new(Path(arguments.output, name), document.to_bytes(packed=False))
    else:
        write_message(arguments, document)


def inputs(arguments: argparse.Namespace) -> list[Path]:
    """Every argument that is a `Path`. OUT is a text."""
    lists = (value if isinstance(value, list) else [value] for value in vars(arguments).values())
    return [item for items in lists for item in items if isinstance(item, Path)]


def is_folder(output: str) -> bool:
    return output != "-" and reachable(Path(output)).is_dir()


def output_folder(arguments: argparse.Namespace) -> Path:
    if arguments.output == "-":
        raise EdiEditorError(_("For several files, OUT has to be a folder."))
    return Path(arguments.output)


def opened(path: Path, library: Library) -> Document:
    """For commands that can do nothing with a file that is no EDIFACT."""
    document = open_one(path, library)
    if not document.analysis.interchanges:
        raise EdiEditorError(f"{path}: {document.analysis.findings()[0].fault.message}")
    return document


def as_json(data: object) -> bytes:
    """UTF-8 whatever the console's encoding. A file name that is no Unicode is escaped."""
    return (json.dumps(data, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")


def _print_bytes(data: bytes) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.write(data)
    sys.stdout.flush()


def print_json(data: object) -> None:
    _print_bytes(as_json(data))


def note(text: str) -> None:
    print(text, file=sys.stderr)


def complain(*problems: str) -> None:
    for problem in problems:
        note(f"edieditor-cli: {problem}")


def nothing_found(path: Path, problems: Iterable[str] = ()) -> EdiEditorError:
    """If files could not be read, the first of those problems is the cause."""
    text = _("There are no EDIFACT files in {path}.").format(path=path)
    return EdiEditorError(next(iter(problems), text))
