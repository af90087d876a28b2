"""One file for each row of a table, from a template."""

from collections.abc import Iterator
from pathlib import Path

from edieditor.crafting import templates
from edieditor.crafting.batches import write_new
from edieditor.crafting.templates import key_of
from edieditor.document.checking.findings import count
from edieditor.document.document import Document
from edieditor.document.file_names import conventional_name
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, quoted
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR, listing
from edieditor.syntax.placeholders import PLACEHOLDER
from edieditor.tables import reading
from edieditor.tables.reading import Row

_MOST_NAMED = 10


class FileSeries:
    def __init__(self, text: str, table: Path, library: Library) -> None:
        self._text, self._library = text, library
        wanted = templates.open_names(Document.from_text(text, library).analysis)
        self._used = {key_of(name) for name in PLACEHOLDER.findall(text)}
        self._head, self._body = self._found(reading.read(table), wanted)
        self._columns = [key_of(name) for name in self._head.cells]
        for at, name in enumerate(self._columns):
            if name and name in self._columns[:at]:
                reason = _("The column {name} is there twice.")
                raise self._head.refusal(
                    reason.format(name=quoted(self._head.cells[at])), reading.column_letters(at)
                )
        self.written = 0
        self.faulty_rows: list[int] = []

    def _found(self, sheets: list[list[Row]], wanted: list[str]) -> tuple[Row, list[Row]]:
        """The first row that names the most placeholders, and the rows below it."""

        def rank(place: tuple[list[Row], int]) -> tuple[int, bool]:
            names = set(map(key_of, place[0][place[1]].cells))
            return sum(key_of(name) in names for name in wanted), not names.isdisjoint(self._used)

        places = ((rows, at) for rows in sheets for at in range(len(rows)))
        rows, at = max(places, key=rank, default=([Row(1, [])], 0))
        names = set(map(key_of, rows[at].cells))
        if lacking := [name for name in wanted if key_of(name) not in names]:
            text = _("The table's head lacks these columns: {names}.")
            raise EdiEditorError(text.format(names=listing(map(quoted, lacking))))
        if at + 1 == len(rows):
            raise EdiEditorError(_("The table has no row below its head."))
        return rows[at], rows[at + 1 :]

    def write(self, folder: Path) -> Iterator[Path | None]:
        """Yields None for each row that is checked, then each file. One refusal stops them all."""
        made, refusals = [], []
        for row in self._body:
            try:
                made.append(self._file(row))
            except EdiEditorError as error:
                refusals.append(str(error))
            yield None
        if refusals:
            text = _("No file was written. Rows that cannot be used: {count}")
            lines = [text.format(count=counted(len(refusals))), *refusals[:_MOST_NAMED]]
            raise EdiEditorError("\n".join(lines))
        for row, (name, data, has_errors) in zip(self._body, made, strict=True):
            path = write_new(folder / name, data)
            self.written += 1
            self.faulty_rows += [row.number] * has_errors
            yield path

    def _file(self, row: Row) -> tuple[str, bytes, bool]:
        document = Document.from_text(self._text, self._library)
        for at, cell in enumerate(row.cells):
            name = self._columns[at] if at < len(self._columns) else ""
            if cell and not name:
                reason = _("The cell {value} stands in a column that has no name.")
                raise row.refusal(reason.format(value=quoted(cell)), reading.column_letters(at))
            if name in self._used and (reason := reading.spoilt(cell)):
                raise row.refusal(reason, self._head.cells[at])
        given = dict.fromkeys(self._columns, "") | dict(zip(self._columns, row.cells, strict=False))
        try:
            templates.fill(document, given)
        except templates.UnfitValue as error:
            raise row.refusal(error, error.name) from error
        has_errors = bool(count(document.analysis.total, ERROR))
        return conventional_name(document.analysis), document.to_bytes(), has_errors

    def summary(self, folder: Path) -> str:
        text = _("Files written to {path}: {count}").format(
            path=folder, count=counted(self.written)
        )
        rows = listing(map(str, self.faulty_rows), 20)
        faulty = _("These rows gave files with errors: {rows}").format(rows=rows)
        return f"{text}\n{faulty}" if self.faulty_rows else text
