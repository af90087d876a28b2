"""Assesses all requests in folders and files, and lists the objections as a table."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from edieditor.assessing import trees
from edieditor.assessing.assess import assess
from edieditor.assessing.at_hand import FilesAtHand, OpenedRequest
from edieditor.assessing.results import FAILED, Assessment
from edieditor.clearing import folder_files
from edieditor.clearing.archive.lookup import Archive, Filed
from edieditor.clearing.folder_files import FolderFile
from edieditor.errors import EdiEditorError
from edieditor.guides.families import type_of_use_case
from edieditor.i18n import _
from edieditor.library import answer_tables
from edieditor.library.library import Library
from edieditor.storage import reachable
from edieditor.tables.writing import Cell


class AssessedFile(NamedTuple):
    file: FolderFile
    is_named: bool
    """False for one that was found in a folder or a zip."""
    assessments: list[Assessment]
    """Each has only its objections and its open steps."""
    without_steps: list[str]
    """The numbers of the transactions for which no steps are known."""


@cache
def _types_with_steps() -> set[str]:
    known = set(trees.names())
    rows = (row for rows in answer_tables.grouped("replies", "request").values() for row in rows)
    return {type_of_use_case(row["request"]) for row in rows if known & set(row["trees"].split())}


def _in_brief(assessment: Assessment) -> Assessment:
    """Thousands of assessments with all their passed steps would fill the memory."""
    first_open = set(map(id, assessment.open_steps))
    kept = [r for r in assessment.results if r.state == FAILED or id(r) in first_open]
    return assessment._replace(results=kept)


class FolderRun:
    """The files that are assessed are at hand too, as are those of `others`."""

    def __init__(self, paths: Sequence[Path], others: Sequence[Path], library: Library) -> None:
        self._paths = paths
        self._given = {path.absolute(): path for path in (*others, *paths)}
        self._archive = Archive.of(self._given.values(), library)
        self._files = FilesAtHand(self._archive)

    @property
    def problems(self) -> list[str]:
        """Of the files that could not be read, so far."""
        return list(dict.fromkeys([*self._archive.problems, *self._files.problems.values()]))

    def name_of(self, file: FolderFile) -> str:
        """Its path as the user gave it. For an attachment or a member, that of the container."""
        if file.is_zipped:
            return str(self._given.get(file.root, file.root))
        whole = file.root / file.name
        return str(self._given.get(whole) or self._given.get(file.root, file.root) / file.name)

    def label_of(self, file: FolderFile) -> str:
        inner = file.label if file.is_zipped else file.part_name
        return f"{self.name_of(file)} ({inner})" if inner else self.name_of(file)

    def __iter__(self) -> Iterator[AssessedFile]:
        seen = set()
        with self._archive.kept_open():
            for path in self._paths:
                is_folder = reachable(path).is_dir()
                for listed in sorted(folder_files.listing(path)):
                    is_named = not (is_folder or listed.is_zipped)
                    entry = listed if is_named else listed._replace(root=path.absolute())
                    if (true_path := self._archive.true_path(entry)) not in seen:
                        seen.add(true_path)
                        found = list(self._transactions(entry))
                        if is_named and not found:
                            text = _("There are no EDIFACT files in {path}.")
                            self._files.problems[entry] = text.format(path=path)
                        yield from (self._assessed(some, is_named) for some in found)

    def _transactions(self, entry: FolderFile) -> Iterable[list[Filed]]:
        """Those of each EDIFACT file that it is or holds."""
        if found := self._archive.records_in(entry):
            return [found]
        try:
            parts = entry.parts() or ()
        except EdiEditorError:
            return []  # The archive has it among its problems.
        return filter(None, (self._archive.records_in(part) for part, _content in parts))

    def _assessed(self, transactions: list[Filed], is_named: bool) -> AssessedFile:
        result = AssessedFile(transactions[0].file, is_named, [], [])
        for filed in transactions:
            has_steps = filed.record.type in _types_with_steps()
            request = self._request(filed) if has_steps else None
            if assessment := request and assess(request):
                result.assessments.append(_in_brief(assessment))
            else:
                result.without_steps.append(filed.record.id)
        return result

    def _request(self, filed: Filed) -> OpenedRequest | None:
        if (found := self._files.open(filed)) is None:
            return None
        path = self._archive.true_path(filed.file) if filed.file.path else None
        return OpenedRequest(found.transaction, found.source, filed.record, None, self._files, path)

    def objection_rows(self, found: AssessedFile) -> Iterator[list[Cell]]:
        """Under `titles`."""
        for assessment in found.assessments:
            for objection in assessment.objections:
                step, earlier = objection.step, assessment.open_before(objection)
                yield [
                    self.label_of(found.file),
                    assessment.id,
                    step.tree,
                    objection.code,
                    step.number,
                    objection.position,
                    objection.text,
                    ", ".join(map(self.label_of, objection.files)),
                    ", ".join(result.step.number for result in earlier),
                ]


def titles() -> list[Cell]:
    return [
        _("File"),
        _("Transaction"),
        _("Decision tree"),
        _("Code"),
        _("Step"),
        _("Position"),
        _("Objection"),
        _("Evidence"),
        _("Open steps before it"),
    ]
