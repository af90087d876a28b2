"""Finds the requests on which the rules of an answer depend: in open files, and in folders."""

import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress

from edieditor.ahb.known_requests import KnownRequest, RequestKey
from edieditor.clearing.folder_files import FolderFile
from edieditor.containers import opening
from edieditor.document.checking import requests
from edieditor.document.checking.analysis import Analysis
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.steps import completed
from edieditor.syntax import encoding

_LONGEST_SKIMMED = 500_000
"""In bytes. Skimming cannot pause, so a longer file is read step by step instead."""
_WORD = re.compile("[A-Za-z0-9]+")


def _words(text: str) -> list[str]:
    """They are the same in every notation, and however the lines are wrapped."""
    return _WORD.findall(text.replace("\r", "").replace("\n", ""))


class WantedRequests:
    """The requests that are looked for. Testing a file takes no longer if they are many."""

    def __init__(self, keys: Iterable[RequestKey]) -> None:
        self.keys = set(keys)
        self.types = {key.type for key in self.keys}
        self._words = {max(_words(key.number), key=len, default=key.type) for key in self.keys}

    def may_be_in(self, head: bytes) -> bool:
        """An interchange has messages of one type, so its beginning tells."""
        return not self.types.isdisjoint(_words(opening.head_text(head)))

    def may_be_named_in(self, data: bytes) -> bool:
        if len(data) > _LONGEST_SKIMMED or encoding.is_packed(data):
            return True
        return not self._words.isdisjoint(_words(encoding.decode(data)[0]))


def in_analysis(
    analysis: Analysis, wanted: WantedRequests, file: str
) -> Iterator[KnownRequest | None]:
    """Yields None where the caller may pause."""
    for message in analysis.messages:
        if message.type in wanted.types:
            yield from (None for _step in message.placing())
            yield from requests.offered(message, wanted.keys, file)


def in_file(
    entry: FolderFile, wanted: WantedRequests, library: Library, name: str
) -> Generator[object, None, list[KnownRequest]]:
    """Yields often. `name` is the one to show. A file that cannot be read has no request."""
    found: list[KnownRequest] = []
    with suppress(EdiEditorError):
        for label, data in _contents(entry, wanted, name):
            if wanted.may_be_named_in(data):
                document = yield from Document.loading(data, library)
                for request in in_analysis(document.analysis, wanted, label):
                    if request:
                        found.append(request)
                    yield None
    return found


def all_in(
    wanted: WantedRequests, files: list[tuple[FolderFile, str]], library: Library
) -> list[KnownRequest]:
    """Each file comes with the name to show."""
    found = (completed(in_file(entry, wanted, library, name)) for entry, name in files)
    return [request for of_file in found for request in of_file]


def _contents(entry: FolderFile, wanted: WantedRequests, name: str) -> Iterator[tuple[str, bytes]]:
    head = entry.read(opening.HEAD_BYTES)
    parts = entry.parts() if opening.is_container(head, entry.name) else None
    if parts is None and wanted.may_be_in(head):
        yield name, head if len(head) < opening.HEAD_BYTES else entry.read()
    for _inner, part in parts or ():
        if wanted.may_be_in(part.data[: opening.HEAD_BYTES]):
            yield opening.label(name, part), part.data
