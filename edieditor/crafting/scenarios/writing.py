"""Writes the files of a scenario into a folder. Nothing in it is overwritten."""

from collections.abc import Generator, Iterator
from pathlib import Path

from edieditor.crafting.batches import write_new
from edieditor.crafting.scenarios import playing
from edieditor.crafting.scenarios.planning import ScenarioPlan, Task
from edieditor.crafting.scenarios.playing import Expected, File, Played
from edieditor.document.parallel import Workers
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.tables import reading, writing

EXPECTED = "expected.csv"
_PATIENCE = 0.01


def played_here(tasks: list[Task], library: Library) -> Generator[Played | None, None, None]:
    for task in tasks:
        yield playing.play(task, library)


def played_on_all_cores(tasks: list[Task]) -> Generator[Played | None, None, None]:
    """In order. It yields None while it waits."""
    with Workers(playing.play, tasks) as workers:
        for batch in workers.results(_PATIENCE):
            yield from (played for _task, played in batch)
            yield None


class FolderWriter:
    def __init__(self, plan: ScenarioPlan, folder: Path) -> None:
        self._plan, self.folder = plan, folder
        self._left: list[File] = []
        self._names: dict[str, str] = {}
        """Of the files that got another name, since theirs was taken."""
        self._expected: list[Expected] = []
        self._findings: dict[str, str] = {}
        self._table: Path | None = None
        self.written = self._done = 0
        self.has_errors = False

    def write(self, results: Iterator[Played | None]) -> Generator[float, None, None]:
        """Yields the share that is done. If it is closed early, no location is left in part."""
        try:
            for played in results:
                if played:
                    self._left = played.files[::-1]
                    self._expected += played.expected
                    for text, place in played.findings.items():
                        self._findings.setdefault(text, place)
                    self.has_errors |= played.has_errors
                    self._done += 1
                yield self._done / len(self._plan.tasks)
                while self._left:
                    self._write_one()
                    yield self._done / len(self._plan.tasks)
        except (GeneratorExit, KeyboardInterrupt):
            self._finish()
            raise
        self._finish()

    def _write_one(self) -> None:
        file = self._left.pop()
        name = write_new(self.folder / file.name, file.data).name
        self.written += 1
        if name != file.name:
            self._names[file.name] = name

    def _finish(self) -> None:
        while self._left:
            self._write_one()
        rows = [row._replace(file=self._names.get(row.file, row.file)) for row in self._expected]
        if rows:
            data = writing.as_csv([Expected._fields, *rows])
            self._table = write_new(self.folder / EXPECTED, data)

    def summary(self) -> str:
        text = _("Files written to {path}: {count}")
        lines = [text.format(path=self.folder, count=counted(self.written))]
        if self._done < len(self._plan.tasks):
            lines.append(_("It was cancelled. The locations that were written are complete."))
        if self._table:
            text = _("The answers that the faults should earn are in {name}.")
            lines.append(text.format(name=self._table.name))
        if self._names:
            text = _("Files that got a number, since their name was taken: {count}")
            lines.append(text.format(count=counted(len(self._names))))
        if self.has_errors:
            lines.append(_("A message with an error is rejected, and its process ends there."))
        lines += reading.in_short(self._plan.notes), reading.in_short([*self._findings.values()])
        return "\n".join(filter(None, lines))
