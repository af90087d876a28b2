"""Reads and writes whole sets of files. Nothing that is already in a folder is overwritten."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count as counting
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from edieditor.clearing import folder_files
from edieditor.clearing.folder_files import FolderFile
from edieditor.containers.parts import Enclosed
from edieditor.crafting import mutants
from edieditor.crafting.anonymising import Run
from edieditor.crafting.sensitivity import require_readable
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.storage import reachable, write_atomically
from edieditor.tables import writing


def write_new(path: Path, data: bytes) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in counting(1))
    free = next(candidate for candidate in numbered if not reachable(candidate).exists())
    write_atomically(free, data, make_folder=True)
    return free


def documents(paths: list[Path], library: Library) -> tuple[dict[str, Document], list[str]]:
    """The EDIFACT files among these files and folders by relative names, and the problems."""
    found: dict[str, Document] = {}
    problems = []
    for path in paths:
        inside = (
            sorted(folder_files.listing(path))
            if path.is_dir()
            else [FolderFile(path.parent, path.name, "")]
        )
        for entry in inside:
            parts = entry.parts()
            for inner, part in [(entry, Enclosed("", entry.read()))] if parts is None else parts:
                document, name = Document.from_bytes(part.data, library), _own_name(inner)
                if part.problem:
                    problems.append(f"{inner.label}: {part.problem}")
                elif document.analysis.interchanges:
                    found[f"{len(found)}-{name}" if name in found else name] = document
    if not found:
        none = _("There are no EDIFACT files in {path}.").format(path=paths[0])
        raise EdiEditorError(problems[0] if problems else none)
    return found, problems


def _own_name(entry: FolderFile) -> str:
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
    files: list[tuple[str, bytes]]
    dropped: int
    refusals: list[str]

    @property
    def notes(self) -> list[str]:
        text = _("Text outside the interchange is dropped. Characters: {count}")
        return [*self.refusals, *[text.format(count=counted(self.dropped))] * bool(self.dropped)]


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
    renamed = (_renamed(name.removesuffix(".gz"), run) for name, _document in readable)
    files = list(zip(renamed, run.results(), strict=True))
    return Anonymised(run.changes, run.left, files, run.dropped, refusals)


def _renamed(name: str, run: Run) -> str:
    stem = re.sub(r"\.[A-Za-z]{1,7}\Z", "", name)
    return "/".join(map(run.stand_ins.within, stem.split("/"))) + name[len(stem) :]


def anonymised_paths(paths: list[Path], library: Library) -> Anonymised:
    named, problems = documents(paths, library)
    run = anonymised(list(named), *named.values())
    return run._replace(refusals=[*problems, *run.refusals])


def write_mutants(document: Document, folder: Path, *, for_people: bool = False) -> Iterator[int]:
    """Yields how many there are so far. Their table is `mutants.csv`, for people also XLSX."""
    made: list[mutants.Mutant] = []
    for mutant in mutants.mutants(document):
        made.append(
            mutant._replace(name=write_new(folder / mutant.name, mutant.data).name, data=b"")
        )
        yield len(made)
    write_new(folder / "mutants.csv", writing.as_csv(mutants.table(made)))
    if for_people:
        sheet = _("Mutants"), mutants.readable_table(made)
        write_new(folder / f"{sheet[0]}.xlsx", writing.as_xlsx([sheet]))
    yield len(made)


def count_written_mutants(folder: Path, document: Document) -> int:
    """All at once, for another process."""
    return max(write_mutants(document, folder, for_people=True))
