"""Reads and writes whole sets of files. Nothing that is already in a folder is overwritten."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count as counting
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from edieditor import tables
from edieditor.clearing import folder_files
from edieditor.crafting import mutants
from edieditor.crafting.anonymising import Run
from edieditor.document.checking.findings import count
from edieditor.document.document import Document
from edieditor.document.file_names import conventional_name
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR, listing
from edieditor.storage import write_atomically


def _write_new(path: Path, data: bytes) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in counting(1))
    free = next(candidate for candidate in numbered if not candidate.exists())
    write_atomically(free, data, make_folder=True)
    return free


def documents(paths: list[Path], library: Library) -> dict[str, Document]:
    """The EDIFACT files among these files and folders, by a relative name."""
    found: dict[str, Document] = {}
    for path in paths:
        inside = (
            sorted(folder_files.listing(path))
            if path.is_dir()
            else [folder_files.FolderFile(path.parent, path.name, "")]
        )
        for entry in inside:
            document = entry.open(library)
            if document.analysis.interchanges:
                found[f"{len(found)}-{entry.name}" if entry.name in found else entry.name] = (
                    document
                )
    if not found:
        raise EdiEditorError(_("There are no EDIFACT files in {path}.").format(path=paths[0]))
    return found


def write_files(files: Iterable[tuple[str, bytes]], folder: Path) -> Iterator[Path]:
    for name, data in files:
        yield _write_new(folder.joinpath(*PurePosixPath(name).parts), data)


class Anonymised(NamedTuple):
    """What `Run` has to show, and the files with their new names."""

    changes: Counter[tuple[str, str, str]]
    left: Counter[tuple[str, str]]
    files: list[tuple[str, bytes]]


def anonymised(names: list[str], *originals: Document) -> Anonymised:
    run = Run(originals)
    renamed = ("/".join(map(run.within, name.removesuffix(".gz").split("/"))) for name in names)
    return Anonymised(run.changes, run.left, list(zip(renamed, run.results(), strict=True)))


def anonymised_folder(folder: Path, library: Library) -> Anonymised:
    named = documents([folder], library)
    return anonymised(list(named), *named.values())


def write_mutants(document: Document, folder: Path) -> Iterator[int]:
    """Yields how many there are so far. Their table is `mutants.csv`."""
    made: list[mutants.Mutant] = []
    for mutant in mutants.mutants(document):
        made.append(
            mutant._replace(name=_write_new(folder / mutant.name, mutant.data).name, data=b"")
        )
        yield len(made)
    _write_new(folder / "mutants.csv", tables.as_csv(mutants.table(made)))
    yield len(made)


def write_series(made: Iterable[Document], folder: Path) -> Iterator[bool]:
    """Yields for each whether it has errors."""
    for document in made:
        _write_new(folder / conventional_name(document.analysis), document.to_bytes())
        yield bool(count(document.analysis.total, ERROR))


def series_summary(folder: Path, faulty: list[bool]) -> str:
    text = _("Files written to {path}: {count}").format(path=folder, count=counted(len(faulty)))
    rows = [str(row) for row, has_errors in enumerate(faulty, 2) if has_errors]
    return (
        f"{text}\n" + _("These rows gave files with errors: {rows}").format(rows=listing(rows, 20))
        if rows
        else text
    )
