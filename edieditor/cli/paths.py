"""The files that a command's paths stand for: folders are searched, and mails unpacked."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from edieditor.containers import opening
from edieditor.containers.parts import Enclosed
from edieditor.document.document import Document
from edieditor.document.files import enclosed, open_plain
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.storage import reachable


class Arrived(NamedTuple):
    path: Path
    part: Enclosed | None
    document: Document
    """It is not yet checked."""

    @property
    def label(self) -> str:
        return opening.label(str(self.path), self.part or Enclosed(""))

    def as_json(self) -> dict[str, object]:
        return {"path": str(self.path), **({"part": self.part.name} if self.part else {})}


def _all_in(folder: Path) -> Iterator[Path]:
    items = []
    with suppress(OSError), os.scandir(reachable(folder)) as found:  # It may not be ours to read.
        items = sorted((item for item in found if item.name[0] != "."), key=lambda item: item.name)
    for item in items:
        if item.is_dir(follow_symlinks=False):
            yield from _all_in(folder / item.name)
        elif reachable(folder / item.name).is_file():
            yield folder / item.name


def files_in(paths: list[Path]) -> Iterator[tuple[Path, bool]]:
    """Each with whether it was named itself. Hidden files and folders are left out."""
    for path in paths:
        if reachable(path).is_dir():
            yield from ((file, False) for file in _all_in(path))
        else:
            yield path, True


def _arrived_in(path: Path, library: Library) -> Iterator[Arrived]:
    if parts := enclosed(path):
        yield from (Arrived(path, part, Document.unchecked(part.data, library)) for part in parts)
    else:
        yield Arrived(path, None, open_plain(path, library))


def arrived(paths: list[Path], library: Library, problems: list[str]) -> Iterator[Arrived]:
    """What cannot be read goes into `problems`. In a folder, what is no EDIFACT is skipped."""
    for path, is_named in files_in(paths):
        try:
            for found in _arrived_in(path, library):
                analysis, part = found.document.analysis, found.part or Enclosed("")
                if analysis.interchanges:
                    yield found
                elif (
                    is_named or analysis.located or (part.problem and not opening.is_nothing(part))
                ):
                    reason = part.problem or analysis.findings()[0].fault.message
                    problems.append(f"{found.label}: {reason}")
        except EdiEditorError as error:
            problems.append(str(error))
