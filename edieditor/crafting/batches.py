"""Reads and writes whole sets of files. Nothing that is already in a folder is overwritten."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from edieditor.clearing import folder_files
from edieditor.clearing.folder_files import FolderFile
from edieditor.containers.parts import Enclosed
from edieditor.crafting import mutants
from edieditor.crafting.anonymising import Run
from edieditor.crafting.sensitivity import require_readable
from edieditor.crafting.stand_ins import LETTERS
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError, naming
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.storage import free_name, write_atomically
from edieditor.tables import reading, writing

_ENDING = re.compile(r"(?i)(?:\.(?:edi|edifact|txt|dat))?(?:\.gz)?\Z")


def write_new(path: Path, data: bytes) -> Path:
    free = free_name(path)
    write_atomically(free, data, make_folder=True)
    return free


def require_usable_rows(refusals: list[str]) -> None:
    """If one row of a table is refused, no file is written for any."""
    if refusals:
        text = _("No file was written. Rows that cannot be used: {count}")
        lines = text.format(count=counted(len(refusals))), reading.in_short(refusals)
        raise EdiEditorError("\n".join(lines))


def documents(paths: list[Path], library: Library) -> tuple[dict[str, Document], list[str]]:
    """The EDIFACT files among these files and folders by relative names, and the problems."""
    found: dict[str, Document] = {}
    problems: list[str] = []
    for path in paths:
        single = FolderFile(path.parent, path.name, "")
        for entry in sorted(folder_files.listing(path)) if path.is_dir() else [single]:
            try:
                for name, document in _documents_in(entry, library, problems):
                    found[f"{len(found)}-{name}" if name in found else name] = document
            except EdiEditorError as error:
                problems.append(str(error))
    if not found:
        none = _("There are no EDIFACT files in {path}.").format(path=paths[0])
        raise EdiEditorError(problems[0] if problems else none)
    return found, problems


def _documents_in(
    entry: FolderFile, library: Library, problems: list[str]
) -> Iterator[tuple[str, Document]]:
    data = entry.read()
    with naming(entry.label):
        parts = entry.parts()
        for inner, part in [(entry, Enclosed("", data))] if parts is None else parts:
            document = Document.from_bytes(part.data, library)
            if part.problem:
                problems.append(f"{inner.label}: {part.problem}")
            elif document.analysis.interchanges:
                yield _written_name(inner), document
            elif garbled := document.analysis.located:
                problems.append(f"{inner.label}: {garbled[0].fault.message}")


def _written_name(entry: FolderFile) -> str:
    """What came out of a mail or an archive stands beside it, under a name that is safe."""
    if entry.part is None:
        return entry.name
    stem = re.sub(r"[^\w-]", "-", PurePosixPath(entry.short_name).stem)[:150]
    return str(PurePosixPath(entry.name).with_name(f"{stem or 'part'}.txt"))


def write_files(files: Iterable[tuple[str, bytes]], folder: Path) -> Iterator[Path]:
    for name, data in files:
        yield write_new(folder.joinpath(*PurePosixPath(name).parts), data)


class Anonymised(NamedTuple):
    """What `Run` has to show, and the files with their new names."""

    changes: Counter[tuple[str, str, str]]
    left: Counter[tuple[str, str]]
    doubtful_names: list[str]
    """The new names of files in which a word has stayed."""
    files: list[tuple[str, bytes]]
    dropped: int
    refusals: list[str]

    @property
    def left_with_names(self) -> list[tuple[str, str]]:
        return [*((_("File name"), name) for name in self.doubtful_names), *self.left]

    @property
    def notes(self) -> list[str]:
        text = _("Text outside the interchange is dropped. Characters: {count}")
        return self.refusals + ([text.format(count=counted(self.dropped))] if self.dropped else [])


def anonymised(names: list[str], *originals: Document) -> Anonymised:
    readable, refusals = [], []
    for name, document in zip(names, originals, strict=True):
        try:
            require_readable(document.analysis)
            readable.append((name, document))
        except EdiEditorError as error:
            refusals.append(f"{name}: {error}")
    if not readable:
        raise EdiEditorError(refusals[0])
    run = Run([document for _name, document in readable])
    files, doubtful_names = [], []
    for (name, document), data in zip(readable, run.results(), strict=True):
        stem = _ENDING.sub("", name)
        new_stem = "/".join(map(run.stand_ins.within, stem.split("/")))
        files.append((new_stem + name[len(stem) :].removesuffix(".gz"), data))
        types = {message.type for message in document.analysis.messages}
        if set(LETTERS.findall(stem)) & set(LETTERS.findall(new_stem)) - types:
            doubtful_names.append(files[-1][0])
    return Anonymised(run.changes, run.left, doubtful_names, files, run.dropped, refusals)


def anonymised_paths(paths: list[Path], library: Library) -> Anonymised:
    named, problems = documents(paths, library)
    run = anonymised(list(named), *named.values())
    return run._replace(refusals=[*problems, *run.refusals])


def write_mutants(document: Document, folder: Path, *, for_people: bool = False) -> Iterator[int]:
    """Yields how many there are so far. Their table is `mutants.csv`, for people also XLSX."""
    made: list[mutants.Mutant] = []
    for mutant in mutants.mutants(document):
        path = write_new(folder / mutant.name, mutant.data)
        made.append(mutant._replace(name=path.name, data=b""))
        yield len(made)
    write_new(folder / "mutants.csv", writing.as_csv(mutants.table(made)))
    if for_people:
        sheet = _("Mutants"), mutants.readable_table(made)
        write_new(folder / f"{sheet[0]}.xlsx", writing.as_xlsx([sheet]))
    yield len(made)


def count_written_mutants(folder: Path, document: Document) -> int:
    """All at once, for another process."""
    return max(write_mutants(document, folder, for_people=True))
