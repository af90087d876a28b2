"""Checks the answers in a folder again, with the requests that the folder has for them."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from edieditor.ahb.known_requests import KnownRequest, RequestKey, Requests
from edieditor.clearing import find_requests
from edieditor.clearing.folder_files import Facts, FolderFile
from edieditor.document.checking.findings import count
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR

Runner = Callable[[Callable[[Any, Library], Any], list[Any]], Iterator[list[tuple[Any, Any]]]]
"""Applies a function to items. It yields items with their results, or nothing while it waits."""
_Files = dict[FolderFile, list[Facts]]
"""A mail has facts for each EDIFACT file in it."""


def update(rows: list[tuple[FolderFile, Facts]], run: Runner) -> Generator[bool, None, _Files]:
    """Mends the numbers of errors, and returns the files whose facts have changed.

    An answer is checked only if its requests are not those with which it was checked last.
    """
    if not any(facts.needs for _entry, facts in rows):
        return {}
    files: _Files = defaultdict(list)
    for entry, facts in rows:
        files[entry._replace(part=None, part_name="")].append(facts)
        yield False
    holders = yield from _holders(files)
    stamps: dict[FolderFile, str] = {}
    to_read: dict[FolderFile, set[RequestKey]] = defaultdict(set)
    for entry, found in files.items():
        held = [(holder, key) for key in _needs(found) for holder in holders[key]]
        if (stamp := _stamp([holder for holder, _key in held])) != found[0].requests_stamp:
            stamps[entry] = stamp
            for holder, key in held:
                to_read[holder].add(key)
        yield False
    read: list[KnownRequest] = []
    for results in run(_requests_in, list(to_read.items())):
        read += (request for _job, of_file in results for request in of_file)
        yield not results
    known = Requests(read)
    for results in run(_errors, [(entry, known.only(_needs(files[entry]))) for entry in stamps]):
        for (entry, _requests), errors in results:
            for facts in files[entry]:
                if facts.part in errors:
                    facts.errors, facts.requests_stamp = errors[facts.part], stamps[entry]
        yield not results
    return {entry: files[entry] for entry in stamps}


def _needs(found: list[Facts]) -> list[RequestKey]:
    return [RequestKey(*key) for facts in found for key in facts.needs]


def _holders(files: _Files) -> Generator[bool, None, dict[RequestKey, list[FolderFile]]]:
    """For each request that is needed, the files that have a transaction with its key."""
    holders = {key: list[FolderFile]() for found in files.values() for key in _needs(found)}
    for entry, found in files.items():
        records = (record for facts in found for record in facts.records)
        for key in {RequestKey(r.type, r.id, r.sender, r.recipient) for r in records}:
            if key in holders:
                holders[key].append(entry)
        yield False
    return holders


def _stamp(holders: list[FolderFile]) -> str:
    states = sorted({(holder.name, holder.stamp) for holder in holders})
    return hashlib.sha256(ascii(states).encode()).hexdigest()[:20] if states else ""


def _requests_in(job: tuple[FolderFile, set[RequestKey]], library: Library) -> list[KnownRequest]:
    entry, keys = job
    return find_requests.all_in(find_requests.WantedRequests(keys), [(entry, entry.name)], library)


def _errors(job: tuple[FolderFile, Requests], library: Library) -> dict[int | None, int]:
    """By the part of the file. Empty if it can no longer be read."""
    (entry, requests), errors = job, {}
    with suppress(EdiEditorError):
        parts = entry.parts()
        contents = [(inner.part, part.data) for inner, part in parts or ()]
        for number, data in [(None, entry.read())] if parts is None else contents:
            document = Document.unchecked(data, library)
            document.use_requests(requests)
            document.analysis.finish()
            errors[number] = count(document.analysis.total, ERROR)
    return errors
