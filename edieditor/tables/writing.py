"""Writes tables as German Excel reads them. Text never turns into a formula."""

import csv
import html
import io
import re
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from edieditor.storage import unwritable

Cell = str | Decimal | datetime | date | None
"""A time is local, and has no zone."""

XLSX_ROWS = 1_048_576
REREAD = re.compile(r"[-+=@\t\r]|(?:[0-9]{12,}|0[0-9]+|[0-9]+(?:[-./,:E][0-9]+){1,2})\Z")
"""What Excel would take for a formula or a date, or would change as a number."""


def as_file(form: str, sheets: Sequence[tuple[str, Iterable[Sequence[Cell]]]]) -> bytes:
    """`form` is `csv`, which has room for only the first sheet, or `xlsx`."""
    return as_csv(sheets[0][1]) if form == "csv" else as_xlsx(sheets)


def as_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, delimiter=";").writerows(map(_csv_cell, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def as_tabbed(rows: Iterable[Sequence[Cell]]) -> str:
    """For the clipboard. Only a formula is guarded, since the text may go anywhere."""

    def text(cell: Cell) -> str:
        if not isinstance(cell, str):
            return _csv_cell(cell)
        guard = "'" if cell.startswith(tuple("=+-@")) else ""
        return guard + " ".join(cell.split())

    return "\n".join("\t".join(map(text, row)) for row in rows)


def as_html(rows: Iterable[Sequence[Cell]]) -> str:
    """For the clipboard. Excel prefers it, and takes from it which cells are text."""

    def tagged(cell: Cell) -> str:
        if isinstance(cell, str):
            return f"""<td style='mso-number-format:"\\@"'>{html.escape(cell)}</td>"""
        return f"<td>{_csv_cell(cell)}</td>"

    return "<table>" + "".join(f"<tr>{''.join(map(tagged, row))}</tr>" for row in rows) + "</table>"


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", ",")
    if isinstance(cell, datetime):
        return f"{cell:%d.%m.%Y %H:%M}"
    if isinstance(cell, date):
        return f"{cell:%d.%m.%Y}"
    return f"'{cell}" if cell and REREAD.match(cell) else cell or ""


def as_xlsx(sheets: Iterable[tuple[str, Iterable[Sequence[Cell]]]]) -> bytes:
    import openpyxl  # It takes 0.2 s to load, which would delay every start.

    book = openpyxl.Workbook(write_only=True)

    def made(cell: Cell) -> object:
        if isinstance(cell, str) and cell:
            text = openpyxl.cell.WriteOnlyCell(
                sheet, re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "\ufffd", cell)
            )
            text.data_type = "s"
            return text
        if isinstance(cell, date):
            when = openpyxl.cell.WriteOnlyCell(sheet)
            when.value = cell
            when.number_format = "dd.mm.yyyy hh:mm" if isinstance(cell, datetime) else "dd.mm.yyyy"
            return when
        return None if cell == "" else cell

    stream = io.BytesIO()
    try:
        for title, rows in sheets:
            for number, row in enumerate(rows):
                if number % XLSX_ROWS == 0:
                    sheet = book.create_sheet(re.sub(r"[^\w .-]", "-", title)[:28])
                    sheet.sheet_format.defaultColWidth = 19
                    sheet.freeze_panes = "A2"
                sheet.append([made(cell) for cell in row])
        book.save(stream)
    except Exception as error:
        for unfinished in book.worksheets:
            with suppress(Exception):  # Left open, it would print a traceback when it is freed.
                unfinished.close()
        if isinstance(error, OSError):  # openpyxl keeps each sheet in a temporary file.
            raise unwritable(Path(tempfile.tempdir or "."), error) from error
        raise
    return stream.getvalue()
