"""Opens files as they arrive, which may be inside a mail or an archive."""

from pathlib import Path

from edieditor import limits
from edieditor.containers import opening
from edieditor.containers.parts import Enclosed
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError, naming
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.steps import completed
from edieditor.storage import reachable, read_bytes, read_head


def enclosed(path: Path) -> list[Enclosed] | None:
    """None if the file is no container. A pipe is none, since it can be read only once."""
    if not reachable(path).is_file() or not opening.is_container(
        read_head(path, opening.HEAD_BYTES), path.name
    ):
        return None
    data = read_bytes(path, limits.UNPACKED_CONTAINER_BYTES)
    with naming(path):
        return opening.contents(data, path.name)


def open_plain(path: Path, library: Library) -> Document:
    """The file as it is, even if it is a container. It is not yet checked."""
    steps = Document.loading(read_bytes(path, limits.FILE_BYTES), library)
    with naming(path):
        document = completed(steps)
    document.path = path
    return document


def open_one(path: Path, library: Library) -> Document:
    """What came out of a container has no path."""
    parts = enclosed(path)
    if parts is not None:
        return Document.from_bytes(opening.only_part(str(path), parts), library)
    document = open_plain(path, library)
    document.analysis.finish()
    return document


def require_no_message(path: Path) -> None:
    """Before a report or a table is written to `path`: the message there would be lost."""
    if not reachable(path).is_file():
        return
    parts = enclosed(path)
    if parts is None:
        head = read_head(path, opening.HEAD_BYTES)
        has_message = opening.is_edifact(head) and not head.startswith(b"<!DOCTYPE html")
    else:
        has_message = not all(map(opening.is_nothing, parts))
    if has_message:
        text = _("{name} holds a message, which an export never replaces. Choose another name.")
        raise EdiEditorError(text.format(name=path.name))
