"""Opens files as they arrive, which may be inside a mail or an archive."""

from pathlib import Path

from edieditor import limits
from edieditor.containers import opening
from edieditor.containers.parts import Enclosed, LimitReached
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.storage import reachable, read_bytes, read_head


def enclosed(path: Path) -> list[Enclosed] | None:
    """None if the file is no container. A pipe is none, since it can be read only once."""
    if not reachable(path).is_file() or not opening.is_container(
        read_head(path, opening.HEAD_BYTES), path.name
    ):
        return None
    try:
        return opening.contents(read_bytes(path, limits.UNPACKED_CONTAINER_BYTES), path.name)
    except LimitReached as error:
        raise EdiEditorError(f"{path}: {error}") from error


def open_one(path: Path, library: Library) -> Document:
    """What came out of a container has no path."""
    parts = enclosed(path)
    if parts is None:
        return Document.open(path, library)
    return Document.from_bytes(opening.only_part(str(path), parts), library)
