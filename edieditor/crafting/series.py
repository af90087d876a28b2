"""One file for each row of a table, from a template."""

import re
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

_UNIT = re.compile(
    r"(?:in )?(?:[kM]?(?:W|var|VA)h?|m[3³]|€|EUR|ct|%|Stück|-)(?:/.+)?"
    r"|\[.*\]|\(.*\)|(?:TT|DD)\.MM.*",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:(?:gesamt|zwischen)?summe|gesamt|(?:grand )?total|sum):?", re.IGNORECASE)
_FIGURES = re.compile(r"[-+]?[0-9]")
_COMMA_AND_THREE = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")
_ONLY_ENGLISH = re.compile(r"-?[0-9,]+\.[0-9]+|-?[0-9]+(?:,[0-9]{3}){2,}")
_ONLY_GERMAN = re.compile(r"-?[0-9.]+,(?![0-9]{3}$)[0-9]+")


class FileSeries:
    def __init__(self, text: str, table: Path, library: Library) -> None:
        self._text, self._library = text, library
        template = Document.from_text(text, library)
        wanted = templates.open_names(template.analysis)
        self._used = {key_of(name) for name in PLACEHOLDER.findall(text)}
        sheets = reading.read(table)
        rows, at = self._head_in(sheets, wanted)
        self._head, below = rows[at], rows[at + 1 :]
        self._columns = [key_of(name) for name in self._head.cells]
        for at, name in enumerate(self._columns):
            if name and name in self._columns[:at]:
                reason = _("The column {name} is there twice.")
                raise self._head.refusal(
                    reason.format(name=quoted(self._head.cells[at])), reading.column_letters(at)
                )
        others = (other for other in sheets if other and other is not rows)
        self._notes = [other[0].remark(_("This sheet is not read.")) for other in others]
        self._body = list(self._with_values(below))
        if not self._body:
            raise EdiEditorError(_("The table has no row below its head."))
        if len(self._body) > 1:
            # A recipient would take files with the same references for repeats.
            self._text = templates.with_new_references(template)
        self._english = set(filter(self._is_english, range(len(self._columns))))
        self.written = 0
        self.faulty_rows: list[int] = []

    def _head_in(self, sheets: list[list[Row]], wanted: list[str]) -> tuple[list[Row], int]:
        """The sheet and the position of the first row that names the most placeholders."""

        def rank(place: tuple[list[Row], int]) -> tuple[int, bool]:
            names = set(map(key_of, place[0][place[1]].cells))
            return sum(key_of(name) in names for name in wanted), not names.isdisjoint(self._used)

        places = ((rows, at) for rows in sheets for at in range(len(rows)))
        rows, at = max(places, key=rank, default=([Row(1, [])], 0))
        names = set(map(key_of, rows[at].cells))
        if lacking := [name for name in wanted if key_of(name) not in names]:
            text = _("The table's head lacks these columns: {names}.")
            raise EdiEditorError(text.format(names=listing(map(quoted, lacking))))
        return rows, at

    def _with_values(self, rows: list[Row]) -> Iterator[Row]:
        for row in rows:
            filled = list(filter(None, row.cells))
            if list(map(key_of, filled)) == list(filter(None, self._columns)):
                self._notes.append(row.remark(_("Skipped, since it repeats the head.")))
            elif row is rows[0] and _has_units(row, rows[1:]):
                self._notes.append(row.remark(_("Skipped, since it has units and no values.")))
            elif _TOTAL.fullmatch(filled[0]) and (len(filled) == 2 or "" in row.cells):
                self._notes.append(row.remark(_("Skipped, since it is a total.")))
            else:
                yield row

    def _is_english(self, column: int) -> bool:
        """Whether a comma in this column may separate thousands."""
        cells = [cell for row in self._body for cell in row.cells[column : column + 1]]
        if any(map(_ONLY_ENGLISH.fullmatch, cells)):
            return True
        return self._head.separator == "," and not any(map(_ONLY_GERMAN.fullmatch, cells))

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
            lines = text.format(count=counted(len(refusals))), reading.in_short(refusals)
            raise EdiEditorError("\n".join(lines))
        for row, (name, data, has_errors) in zip(self._body, made, strict=True):
            path = write_new(folder / name, data)
            self.written += 1
            if has_errors:
                self.faulty_rows.append(row.number)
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
            is_english = at in self._english and not isinstance(cell, reading.Figure)
            if name in self._used and is_english and _COMMA_AND_THREE.fullmatch(cell):
                reason = _("{value} may mean {whole} or {fraction}. Please write one of the two.")
                whole, fraction = cell.replace(",", ""), cell.replace(",", ".") + "0"
                reason = reason.format(value=quoted(cell), whole=whole, fraction=fraction)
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
        lines = text, reading.in_short(self._notes), faulty if self.faulty_rows else ""
        return "\n".join(filter(None, lines))


def _has_units(row: Row, below: list[Row]) -> bool:
    """It has no figures, but only units, or words above columns that have only figures."""
    above_figures = [
        cell
        for at, cell in enumerate(row.cells)
        if cell and below and all(_FIGURES.match("".join(r.cells[at : at + 1])) for r in below)
    ]
    return not any(map(_FIGURES.match, row.cells)) and (
        all(map(_UNIT.fullmatch, filter(None, row.cells)))
        or any(map(_UNIT.fullmatch, above_figures))
        or len(above_figures) > 1
    )
