"""Moves files and folders, and words the list of what was done."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from edieditor.crafting import batches
from edieditor.crafting.migration.moving import Moved, moved
from edieditor.crafting.migration.notes import DECIDE
from edieditor.errors import EdiEditorError
from edieditor.guides.changes.difference import kind_name
from edieditor.i18n import _, counted
from edieditor.library.library import Library


class MovedFiles(NamedTuple):
    results: dict[str, Moved]
    """By their names, relative to the folder."""
    problems: list[str]


def moved_paths(order: tuple[list[Path], str], library: Library) -> MovedFiles:
    """Nothing is written yet."""
    paths, version = order
    documents, problems = batches.documents(paths, library)
    results = {}
    for name, document in documents.items():
        try:
            results[name.removesuffix(".gz")] = moved(version, document)
        except EdiEditorError as error:
            problems.append(f"{name}: {error}")
    return MovedFiles(results, problems)


def headline(result: Moved) -> str:
    if not result.titles:
        return _("It has this version already.")
    counts = _("Changes: {changes}. To decide: {decisions}. Errors: {errors}.").format(
        changes=counted(len(result.changes)),
        decisions=counted(len(result.decisions)),
        errors=counted(result.errors),
    )
    return f"{', '.join(result.titles)}. {counts}"


def titles() -> list[str]:
    return [_("Kind"), _("Segment"), _("Place"), _("Description")]


def rows(result: Moved) -> Iterator[list[str]]:
    """What has to be decided comes first."""
    for note in (*result.decisions, *result.changes):
        kind = _("to decide") if note.kind == DECIDE else kind_name(note.kind)
        yield [kind, str(note.segment or ""), note.place, note.text]
