"""Tables in and out, as German Excel writes and reads them. Text never turns into a formula."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.storage import read_bytes, too_large
from edieditor.syntax.encoding import decode

Cell = str | Decimal | datetime | None
"""A time is local, and has no zone."""

XLSX_ROWS = 1_048_576
_REREAD = re.compile(r"[-+=@\t\r]|(?:[0-9]{12,}|0[0-9]+|[0-9]+(?:[-./,:E][0-9]+){1,2})\Z")
"""What Excel would take for a formula or a date, or would change as a number."""


def read(path: Path) -> list[list[str]]:
    data = read_bytes(path, limits.GUIDE_BYTES)
    try:
        rows = _sheet(data, path) if data.startswith(b"PK") else _separated(decode(data)[0])
    except EdiEditorError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file.
        raise EdiEditorError(
            _("{name} is no CSV or Excel table that can be read.").format(name=path.name)
        ) from error
    return rows


def _separated(text: str) -> list[list[str]]:
    if hint := re.match(r"sep=(.)\r?\n", text):
        separator, text = hint[1], text[hint.end() :]
    else:
        first = re.sub('"[^"]*"', "", text.lstrip()[:10_000]).partition("\n")[0]
        separator = next((mark for mark in ";\t," if mark in first), ";")
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    return [[re.sub(r'\A="(.*)"\Z', r"\1", cell) for cell in row] for row in rows]


def _sheet(data: bytes, path: Path) -> list[list[str]]:
    import openpyxl  # It takes 0.2 s to load, which would delay every start.

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_GUIDE_BYTES:
            raise too_large(path.name, limits.UNPACKED_GUIDE_BYTES)
    sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets[0]
    return [[_as_text(value) for value in row] for row in sheet.iter_rows(values_only=True)]


def _as_text(value: object) -> str:
    if isinstance(value, datetime) and value.time() != time():
        return f"{value:%d.%m.%Y %H:%M}"
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, float):
        return f"{Decimal(repr(value)).normalize():f}"
    return "" if value is None else str(value)


def as_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, delimiter=";").writerows(map(_csv_cell, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", ",")
    if isinstance(cell, datetime):
        return f"{cell:%d.%m.%Y %H:%M}"
    return f"'{cell}" if cell and _REREAD.match(cell) else cell or ""


def as_xlsx(sheets: Iterable[tuple[str, Iterable[Sequence[Cell]]]]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)

    def made(cell: Cell) -> object:
        if isinstance(cell, str) and cell:
            text = WriteOnlyCell(
                sheet, re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "\ufffd", cell)
            )
            text.data_type = "s"
            return text
        if isinstance(cell, datetime):
            when = WriteOnlyCell(sheet, cell)
            when.number_format = "dd.mm.yyyy hh:mm"
            return when
        return None if cell == "" else cell

    for title, rows in sheets:
        for number, row in enumerate(rows):
            if number % XLSX_ROWS == 0:
                sheet = book.create_sheet(re.sub(r"[^\w .-]", "-", title)[:28])
                sheet.sheet_format.defaultColWidth = 19
                sheet.freeze_panes = "A2"
            sheet.append([made(cell) for cell in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
