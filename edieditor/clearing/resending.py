"""Saves a corrected file as a new one, ready to be sent."""

from collections.abc import Callable
from pathlib import Path

from edieditor.document.document import Document
from edieditor.document.editing.renewing import renew
from edieditor.document.file_names import conventional_name
from edieditor.errors import EdiEditorError


def save_copy(
    document: Document, folder: Path, save: Callable[[Document, Path], None] = Document.save
) -> Path:
    """The document is the copy from then on. The file that it came from is not touched."""
    renew(document)
    path = folder / conventional_name(document.analysis)
    try:
        save(document, path)
    except EdiEditorError:
        document.undo()
        raise
    return path
