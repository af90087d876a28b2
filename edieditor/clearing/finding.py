"""Looks in folders for the file that an answer refers to."""

import re
from collections.abc import Generator, Iterable
from pathlib import Path

from edieditor.clearing import entries, locating
from edieditor.clearing.answers import Answer
from edieditor.clearing.entries import Entry
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.guides.library import Library


def _plain(text: str) -> str:
    """Without what releasing and wrapping add."""
    return re.sub(r"[\W_]+", "", text)


def search(
    answer: Answer, folders: Iterable[Path], library: Library
) -> Generator[None, None, Entry | None]:
    """Yields often. Files that have the reference in their name, as BDEW's do, are tried first."""
    references = {_plain(target.reference) for target in answer.targets} - {""}
    later: list[Entry] = []
    for folder in dict.fromkeys(folders):
        try:
            for entry in entries.listing(folder):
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


def _is_original(entry: Entry, answer: Answer, references: set[str], library: Library) -> bool:
    try:
        head = entries.head_text(entry)
        # An interchange is known by its head. An order may be any message of its file.
        is_order = answer.targets[0].is_document
        plain = _plain(head if is_order else head[:4000])
        if not any(reference in plain for reference in references):
            return False
        document = Document.unchecked(entry.read() if is_order else head.encode(), library)
    except EdiEditorError:
        return False
    return locating.belongs(answer, document.analysis)
