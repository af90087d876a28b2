"""One file for each row of a table, from a template."""

from collections.abc import Iterator
from pathlib import Path

from edieditor.crafting import templates
from edieditor.crafting.batches import require_usable_rows, write_new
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
from edieditor.tables.headed import HeadedTable
from edieditor.tables.reading import Row


class FileSeries:
    def __init__(self, text: str, table: Path, library: Library) -> None:
        self._text, self._library = text, library
        template = Document.from_text(text, library)
        wanted = templates.open_names(template.analysis)
        self._used = {key_of(name) for name in PLACEHOLDER.findall(text)}

        def lacking(keys: set[str]) -> list[str]:
            return [name for name in wanted if key_of(name) not in keys]

        def rank(keys: set[str]) -> tuple[int, bool]:
            return -len(lacking(keys)), not keys.isdisjoint(self._used)

        def refusal(keys: set[str]) -> str:
            text = _("The table's head lacks these columns: {names}.")
            return text.format(names=listing(map(quoted, lacking(keys)))) if lacking(keys) else ""

        self._table = HeadedTable(table, key_of, rank, refusal)
        if len(self._table.body) > 1:
            # A recipient would take files with the same references for repeats.
            self._text = templates.with_new_references(template)
        self.written = 0
        self.faulty_rows: list[int] = []

    def write(self, folder: Path) -> Iterator[Path | None]:
        """Yields None for each row that is checked, then each file. One refusal stops them all."""
        made, refusals = [], []
        for row in self._table.body:
            try:
                made.append(self._file(row))
            except EdiEditorError as error:
                refusals.append(str(error))
            yield None
        require_usable_rows(refusals)
        for row, (name, data, has_errors) in zip(self._table.body, made, strict=True):
            path = write_new(folder / name, data)
            self.written += 1
            if has_errors:
                self.faulty_rows.append(row.number)
            yield path

    def _file(self, row: Row) -> tuple[str, bytes, bool]:
        document = Document.from_text(self._text, self._library)
        given = self._table.cells(row, self._used)
        try:
            templates.fill(document, given)
        except templates.UnfitValue as error:
            raise row.refusal(error, error.name) from error
        has_errors = bool(count(document.analysis.total, ERROR))
        return conventional_name(document.analysis), document.to_bytes(), has_errors

    def summary(self, folder: Path) -> str:
        text = _("Files written to {path}: {count}")
        lines = [text.format(path=folder, count=counted(self.written))]
        lines.append(reading.in_short(self._table.notes))
        if rows := listing(map(str, self.faulty_rows), 20):
            lines.append(_("These rows gave files with errors: {rows}").format(rows=rows))
        return "\n".join(filter(None, lines))
