"""Looks in folders for the file that an answer refers to."""

import re
from collections.abc import Generator, Iterable
from pathlib import Path

from edieditor.clearing import folder_files, locating
from edieditor.clearing.answers import Answer
from edieditor.clearing.folder_files import FolderFile
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library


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
                elif _is_original(entry, answer, references, library):
                    return entry
                yield
        except EdiEditorError:
            continue  # A share that is away must not end the search.
    for entry in later:
        if _is_original(entry, answer, references, library):
            return entry
        yield
    return None


def _is_original(entry: FolderFile, answer: Answer, references: set[str], library: Library) -> bool:
    try:
        head = folder_files.head_text(entry)
        is_order = answer.targets[0].is_document
        plain = _plain(head)
        if not any(reference in plain for reference in references):
            return False
        # An interchange is known by its head. An order may be any message of its file.
        document = Document.unchecked(entry.read() if is_order else head.encode(), library)
    except EdiEditorError:
        return False
    return locating.belongs(answer, document.analysis)
