"""A table with a head and a row for each item, as people write it."""

import re
from collections.abc import Callable, Container, Iterator
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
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


class HeadedTable:
    def __init__(
        self,
        path: Path,
        key_of: Callable[[str], str],
        rank: Callable[[set[str]], int | tuple[int, bool]],
        refusal: Callable[[set[str]], str],
    ) -> None:
        """The head is the first row, on any sheet, whose titles have the keys of the highest rank.

        `refusal` says why these keys are not enough, if they are not.
        """
        sheets, self._key_of = reading.read(path), key_of

        def keys_at(place: tuple[list[Row], int]) -> set[str]:
            return set(map(key_of, place[0][place[1]].cells))

        places = ((rows, at) for rows in sheets for at in range(len(rows)))
        rows, at = max(places, key=lambda place: rank(keys_at(place)), default=([Row(1, [])], 0))
        if reason := refusal(keys_at((rows, at))):
            raise EdiEditorError(reason)
        self.head, below = rows[at], rows[at + 1 :]
        self.columns = [key_of(title) for title in self.head.cells]
        for at, key in enumerate(self.columns):
            if key and key in self.columns[:at]:
                reason = _("The column {name} is there twice.")
                raise self.head.refusal(
                    reason.format(name=quoted(self.head.cells[at])), reading.column_letters(at)
                )
        others = (other for other in sheets if other and other is not rows)
        self.notes = [other[0].remark(_("This sheet is not read.")) for other in others]
        self.body = list(self._with_values(below))
        if not self.body:
            raise EdiEditorError(_("The table has no row below its head."))
        self._english = set(filter(self._is_english, range(len(self.columns))))

    def _with_values(self, rows: list[Row]) -> Iterator[Row]:
        for row in rows:
            filled = list(filter(None, row.cells))
            if list(map(self._key_of, filled)) == list(filter(None, self.columns)):
                self.notes.append(row.remark(_("Skipped, since it repeats the head.")))
            elif row is rows[0] and _has_units(row, rows[1:]):
                self.notes.append(row.remark(_("Skipped, since it has units and no values.")))
            elif _TOTAL.fullmatch(filled[0]) and (len(filled) == 2 or "" in row.cells):
                self.notes.append(row.remark(_("Skipped, since it is a total.")))
            else:
                yield row

    def _is_english(self, column: int) -> bool:
        """Whether a comma in this column may separate thousands."""
        cells = [row.cell(column) for row in self.body]
        if any(map(_ONLY_ENGLISH.fullmatch, cells)):
            return True
        return self.head.separator == "," and not any(map(_ONLY_GERMAN.fullmatch, cells))

    def cells(self, row: Row, used: Container[str]) -> dict[str, str]:
        """By the keys of their columns. An unclear value is refused if its column is `used`."""
        for at, cell in enumerate(row.cells):
            name = self.columns[at] if at < len(self.columns) else ""
            if cell and not name:
                reason = _("The cell {value} stands in a column that has no name.")
                raise row.refusal(reason.format(value=quoted(cell)), reading.column_letters(at))
            if name in used and (reason := reading.spoilt(cell)):
                raise row.refusal(reason, self.head.cells[at])
            is_english = at in self._english and not isinstance(cell, reading.Figure)
            if name in used and is_english and _COMMA_AND_THREE.fullmatch(cell):
                reason = _("{value} may mean {whole} or {fraction}. Please write one of the two.")
                whole, fraction = cell.replace(",", ""), cell.replace(",", ".") + "0"
                reason = reason.format(value=quoted(cell), whole=whole, fraction=fraction)
                raise row.refusal(reason, self.head.cells[at])
        return dict.fromkeys(self.columns, "") | dict(zip(self.columns, row.cells, strict=False))


def _has_units(row: Row, below: list[Row]) -> bool:
    """It has no figures, but only units, or words above columns that have only figures."""
    above_figures = [
        cell
        for at, cell in enumerate(row.cells)
        if cell and below and all(_FIGURES.match(r.cell(at)) for r in below)
    ]
    return not any(map(_FIGURES.match, row.cells)) and (
        all(map(_UNIT.fullmatch, filter(None, row.cells)))
        or any(map(_UNIT.fullmatch, above_figures))
        or len(above_figures) > 1
    )
