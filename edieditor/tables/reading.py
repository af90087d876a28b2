"""Reads tables as German Excel saves them."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable, quoted
from edieditor.storage import read_bytes, too_large
from edieditor.syntax.encoding import decode
from edieditor.tables.writing import REREAD

_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,]([0-9]+))?E([+-][0-9]{2,3})", re.IGNORECASE)
_ERROR = re.compile(
    r"#(?:NV|N/A|NAME\?|(?:WERT|VALUE|BEZUG|REF|DIV/0|ZAHL|NUM|NULL|ÜBERLAUF|SPILL)!|#{2,})"
)
_EXCEL_DIGITS = 15
_SAMPLED_LINES = 30
_MOST_REMARKS = 20
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Figure(str):
    """A cell that Excel holds as a number, so that its comma is surely a decimal comma."""


class Row(NamedTuple):
    number: int
    """As Excel shows it."""
    cells: list[str]
    sheet: str = ""
    """Its name, if the file has several."""
    separator: str = ""
    """Empty in an Excel file."""

    def cell(self, at: int) -> str:
        return self.cells[at] if at < len(self.cells) else ""

    def remark(self, text: object, column: str = "") -> str:
        place = (
            _("Sheet {name}").format(name=quoted(self.sheet)) if self.sheet else "",
            _("Row {number}").format(number=self.number),
            _("column {name}").format(name=printable(column, 60)) if column else "",
        )
        return f"{', '.join(filter(None, place))}: {text}"

    def refusal(self, reason: object, column: str = "") -> EdiEditorError:
        return EdiEditorError(self.remark(reason, column))


def in_short(remarks: list[str]) -> str:
    """The first few in full. Of the others, only their number."""
    rest = len(remarks) - _MOST_REMARKS
    more = [_("Further rows with a note: {count}").format(count=counted(rest))] if rest > 0 else []
    return "\n".join([*remarks[:_MOST_REMARKS], *more])


def column_letters(at: int) -> str:
    """A for 0, and AA for 26."""
    return (column_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def spoilt(cell: str) -> str:
    """Why Excel has lost the cell's value. Empty if it has not."""
    if _SCIENTIFIC.fullmatch(cell):
        text = _("Excel has rounded this value to {value}. Format its column as text.")
    else:
        text = _("The cell has Excel's error {value}.") if _ERROR.fullmatch(cell) else ""
    return text.format(value=quoted(cell))


def read(path: Path) -> list[list[Row]]:
    """The rows of each sheet that have something in them."""
    return read_data(read_bytes(path, limits.GUIDE_BYTES), path)


def read_text(text: str) -> list[Row]:
    """Cells as a spreadsheet puts them on the clipboard."""
    try:
        return _separated(text)
    except csv.Error as error:
        raise EdiEditorError(_("The text is no table that can be read.")) from error


def read_data(data: bytes, path: Path) -> list[list[Row]]:
    if data.startswith(_OLD_EXCEL):
        text = _("{name} is an old or encrypted Excel file. Please save it as .xlsx or CSV.")
        raise EdiEditorError(text.format(name=path.name))
    try:
        if data.startswith(b"PK\3\4"):
            return _workbook(data, path)
        return [_separated(decode(data)[0])]
    except EdiEditorError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file.
        raise EdiEditorError(
            _("{name} is no CSV or Excel table that can be read.").format(name=path.name)
        ) from error


def _require_few(cells: int) -> None:
    if cells > limits.TABLE_CELLS:
        text = _("The table has more than {count} cells.")
        raise EdiEditorError(text.format(count=counted(limits.TABLE_CELLS)))


def _rows(lines: Iterable[list[str]], sheet: str = "", separator: str = "") -> Iterator[Row]:
    count = 0
    for number, line in enumerate(lines, 1):
        count += len(line) or 1
        _require_few(count)
        cells = [cell if isinstance(cell, Figure) else _tidied(cell) for cell in line]
        if any(cells):
            yield Row(number, cells, sheet, separator)


def _tidied(cell: str) -> str:
    """`2.0000E+04` has all its digits, and is 20000. `2.0E+04` may have lost some, and stays."""
    cell = unicodedata.normalize("NFC", cell).strip()
    match = _SCIENTIFIC.fullmatch(cell)
    if match is None or len(match[1] or "") < int(match[2]):
        return cell
    return f"{Decimal(cell.replace(',', '.')).normalize():f}".replace(".", ",")


def _separated(text: str) -> list[Row]:
    text = re.sub(r"(?m)^```\w*(?=\r?$)", "", text)  # The fence around a table from a ticket.
    if hint := re.match(r"sep=(.)\r?\n", text):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = _separator(text)
    _require_few(text.count(separator) + text.count("\n"))
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    return list(_rows((list(map(_unguarded, line)) for line in lines), separator=separator))


def _separator(text: str) -> str:
    """The one that most lines have. The comma comes last, as it may be a decimal comma."""
    unquoted = re.sub('"[^"]*"', "x", text.lstrip()[:20_000])
    lines = [line for line in unquoted.splitlines() if line.strip()][:_SAMPLED_LINES]
    counts = Counter(mark for mark in ";\t" for line in lines if mark in line)
    mark, count = counts.most_common(1)[0] if counts else (";", 0)
    return "," if 2 * count < len(lines) and all("," in line for line in lines[-2:]) else mark


def _unguarded(cell: str) -> str:
    """Without what kept Excel from changing it: `="0815"`, or our own `'0815`."""
    if cell.startswith("'") and REREAD.match(cell[1:]):
        return cell[1:]
    return re.sub(r'\A="(.*)"\Z', r"\1", cell)


def _workbook(data: bytes, path: Path) -> list[list[Row]]:
    import openpyxl  # It takes 0.2 s to load, which would delay every start.

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_GUIDE_BYTES:
            raise too_large(path.name, limits.UNPACKED_GUIDE_BYTES)
        # Counted in the raw XML, since openpyxl takes minutes for so many cells.
        _require_few(sum(_cell_count(archive, name) for name in archive.namelist()))
    found = []
    # It warns of styles and extensions, which we do not need.
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            # Some programs write a size that is too small, and the rest would be cut off.
            getattr(sheet, "reset_dimensions")()  # noqa: B009
            lines = ([_as_text(c.value, c.number_format) for c in row] for row in sheet.iter_rows())
            found.append(list(_rows(lines, sheet.title if len(book.worksheets) > 1 else "")))
    return found


def _cell_count(archive: zipfile.ZipFile, name: str) -> int:
    with archive.open(name) as stream:
        blocks = iter(lambda: stream.read(1 << 20), b"")
        return sum(block.count(tag) for block in blocks for tag in (b"<c ", b"<c>", b":c "))


def _as_text(value: object, number_format: str | None) -> str:
    """As a German Excel shows it, but with all its digits."""
    if isinstance(value, datetime):
        value = (value + timedelta(milliseconds=500)).replace(microsecond=0)
        if value.time() != time():
            return f"{value:%d.%m.%Y %H:%M:%S}".removesuffix(":00")
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Figure(_number(value, number_format or ""))
    return "" if value is None else str(value)


def _number(value: float, number_format: str) -> str:
    if abs(value) >= 10**_EXCEL_DIGITS:
        return f"{value:.5E}".replace(".", ",")
    number = Decimal(f"{value:.{_EXCEL_DIGITS}g}") * (100 if number_format.endswith("%") else 1)
    text = f"{number.normalize():f}".replace(".", ",")
    # A format such as 00000 gives a postcode its leading zero.
    return text.zfill(len(number_format)) if re.fullmatch("0+", number_format) else text
