"""Which files are at hand for a message: those beside it, and those that the user has named."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from edieditor import limits
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.clearing import folder_files
from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.work_list import index
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.steps import completed
from edieditor.storage import reachable, resolved

_FEW_FILES, _FEW_BYTES = 200, 2_000_000
"""So few are read each time, and leave no index behind."""


class Nearby(NamedTuple):
    folders: list[Path]
    """Folders and zips, which have an index."""
    files: list[Path]
    notes: list[str]
    """What is left out, and why."""

    def read(self, library: Library) -> FilesAtHand:
        """What cannot be read is noted, since a share that is away must not end the check."""
        archive = Archive(library)
        for path in (*self.folders, *self.files):
            try:
                completed(archive.add(path, None))
            except EdiEditorError as error:
                self.notes.append(str(error))
        return FilesAtHand(archive)


def _is_little(files: list[Path]) -> bool:
    sizes = (reachable(file).stat().st_size for file in files)
    return len(files) <= _FEW_FILES and sum(sizes) <= _FEW_BYTES


def _add_folder(folder: Path, found: Nearby) -> Iterator[bool]:
    if index.path_for(folder).exists():
        found.folders.append(folder)
        return
    files = []
    for entry in islice(folder_files.listing(folder), limits.FILES_UNASKED + 1):
        files.append(folder / entry.name)
        yield False
    if len(files) > limits.FILES_UNASKED:  # It may be a whole home folder.
        text = _(
            "{folder} has too many files to be read unasked. Open it as a folder, or name it "
            "with --with."
        )
        found.notes.append(text.format(folder=folder))
    elif _is_little(files):
        found.files.extend(files)
    else:
        found.folders.append(folder)


def finding(
    work_lists: Sequence[Path], beside: Iterable[Path], files: Iterable[Path]
) -> Generator[bool, None, Nearby]:
    """Yields often. Of the folders `beside` a message, only those of a sensible size are taken."""
    found = Nearby([], [], [])
    for folder in dict.fromkeys(work_lists):
        if index.path_for(folder).exists() or not reachable(folder).is_dir():
            found.folders.append(folder)
            continue
        # The user has deleted its index, and a check must not bring it back.
        for entry in folder_files.listing(folder):
            found.files.append(folder / entry.name)
            yield False

    def is_covered(path: Path) -> bool:
        return any(resolved(path).is_relative_to(resolved(folder)) for folder in found.folders)

    for folder in dict.fromkeys(folder.absolute() for folder in beside):
        with suppress(EdiEditorError, OSError):  # It may not be ours to read.
            if not is_covered(folder) and folder not in work_lists:
                yield from _add_folder(folder, found)
    single = {}
    for file in (*found.files, *files):
        if not is_covered(file):
            single[resolved(file)] = file
        yield False
    return found._replace(files=list(single.values()))


def for_command(named: list[Path], messages: list[Path]) -> Nearby:
    """The paths that the user has named, or else the folders of the messages."""
    if named:
        return Nearby(named, messages, [])
    return completed(finding((), [message.parent for message in messages], messages))
