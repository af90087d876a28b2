"""Looks in folders for the file that an answer refers to."""

import re
from collections.abc import Generator, Iterable
from pathlib import Path

from edieditor.clearing import folder_files, locating
from edieditor.clearing.folder_files import FolderFile
from edieditor.containers import opening
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.meaning.answers import Answer


def _plain(text: str) -> str:
    """Without what releasing and wrapping add."""
    return re.sub(r"[\W_]+", "", text)


def search(
    answer: Answer, folders: Iterable[Path], library: Library
) -> Generator[None, None, FolderFile | None]:
    """Yields often. Files that have the reference in their name, as BDEW's do, are tried first."""
    references = {_plain(target.reference) for target in answer.targets} - {""}
    later: list[FolderFile] = []
    for folder in dict.fromkeys(folders):
        try:
            for entry in folder_files.listing(folder):
                if not any(reference in _plain(entry.name) for reference in references):
                    later.append(entry)
                elif found := _original_in(entry, answer, references, library):
                    return found
                yield
        except EdiEditorError:
            continue  # A share that is away must not end the search.
    for entry in later:
        if found := _original_in(entry, answer, references, library):
            return found
        yield
    return None


def _original_in(
    entry: FolderFile, answer: Answer, references: set[str], library: Library
) -> FolderFile | None:
    try:
        parts = entry.parts()
        if parts is None:
            heads = [(entry, entry.read(opening.HEAD_BYTES))]
        else:
            heads = [(inner, part.data[: opening.HEAD_BYTES]) for inner, part in parts]
        for inner, head in heads:
            text = opening.head_text(head)
            plain = _plain(text)
            if any(reference in plain for reference in references):
                # An interchange is known by its head. An order may be any message of its file.
                data = inner.read() if answer.targets[0].is_document else text.encode()
                if locating.belongs(answer, Document.unchecked(data, library).analysis):
                    return inner
    except EdiEditorError:
        pass  # A file that cannot be read is not the one.
    return None
