"""Tables as German Excel saves them give the intended value, or a refusal with row and column."""

import re
import unicodedata
import zipfile
from datetime import datetime

import openpyxl
import pytest

from edieditor.crafting import templates
from edieditor.tables import partner_list
from tests.support.mails import zipped
from tests.support.samples import ORDERS, opened

TEMPLATE = (
    "UNB+UNOC:3+9900000000003:500+9900000000011:500+261102:0800+{{reference}}'"
    "UNH+1+MSCONS:D:04B:UN:9.9'RFF+MG:{{Zähler}}'QTY+220:{{Stand}}'DTM+7:{{Datum}}:303'"
    "UNT+5+1'UNZ+1+{{reference}}'"
)
HEAD = "Zähler;Stand;Datum\r\n"


@pytest.fixture
def fill(cli, tmp_path):
    """The three values of each file, or the refusal."""

    def run(table):
        (tmp_path / "t").write_text(TEMPLATE, "latin-1")
        if isinstance(table, openpyxl.Workbook):
            table.save(tmp_path / "table")
        else:
            (tmp_path / "table").write_bytes(table.encode() if isinstance(table, str) else table)
        out = tmp_path / "out"
        status, _out, err = cli("fill", tmp_path / "t", "--table", tmp_path / "table", "-o", out)
        if status == 2:
            assert not out.exists()
            return err
        pattern = r"'RFF\+MG:?(.*)'QTY\+220:?(.*)'DTM\+7:(\d*)"
        return sorted(re.search(pattern, p.read_text("latin-1")).groups() for p in out.iterdir())

    return run


@pytest.mark.parametrize(
    ("row", "values"),
    [
        ("1;12.345,6;31.10.26", ("1", "12345.6", "202610302300")),
        ("'00471100;1.234.567;1.7.2026 6:00", ("00471100", "1234567", "202607010400")),
        ('="0815";0.345;2026-10-31 12:00:00', ("0815", "0.345", "202610311100")),
        ("'t Hart;-1 234,50 €;2026-10-25T02:30+01:00", ("?'t Hart", "-1234.50", "202610250130")),
        ("1E5;12,345;25.10.2026 02:30 MESZ", ("1E5", "12.345", "202610250030")),
        ("1;12.5;31.12.2026 24:00;;", ("1", "12.5", "202612312300")),
    ],
)
def test_the_intended_value(fill, row, values):
    assert fill(HEAD + row) == [values]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("1;12.345;31.10.2026", "column Stand: “12.345” may mean 12345 or 12,345"),
        ("1,23457E+13;5;31.10.2026", "column Zähler: Excel has rounded"),
        ("1;#NV;31.10.2026", "column Stand: The cell has Excel's error"),
        ("1;5;46326", "column Datum: “46326” is no date"),
        ("1;5;31.02.2026", "column Datum: There is no date"),
        ("1;5;25.10.2026 02:30", "column Datum: “25.10.2026 02:30” occurs twice"),
        ("1;5;29.03.2026 02:30", "column Datum: “29.03.2026 02:30” does not occur"),
        ("1;5;31.10.2026;x", "column D: The cell “x” stands in a column that has no name"),
        ("Ł;5;31.10.2026", "column Zähler: The character “Ł” cannot be stored"),
    ],
)
def test_a_refusal_names_the_sheets_own_row_and_nothing_is_written(fill, row, said):
    assert f"Row 5, {said}" in fill(f"Titel;;\n{HEAD}1;1;1.1.2026\n;;\n{row}\n")


@pytest.mark.parametrize("cell", ["9.900.000.000.011", "9900000000011,00", "9 900 000 000 011"])
def test_an_id_that_is_formatted_as_a_number(cell):
    document = opened(ORDERS.replace("9900123000005", "{{Partner}}"))
    templates.fill(document, {"Partner": cell})
    assert document.source.text() == ORDERS.replace("9900123000005", "9900000000011")


def test_a_doubled_column(fill):
    assert "Row 1, column D: The column “stand” is there twice" in fill(
        "Zähler;Stand;Datum;stand\n1;2;1.1.2026;3"
    )


@pytest.mark.parametrize(
    "table",
    [
        "Ablesungen, Oktober\n\n" + HEAD + "1;2,5;1.1.2026",
        unicodedata.normalize("NFD", HEAD) + "1;2,5;1.1.2026",
        (HEAD + "1;2,5;1.1.2026").replace(";", "\t").encode("utf-16"),
        (HEAD + "1;2,5;1.1.2026").encode("cp1252"),
        'Zähler,Stand,Datum\n1,"2,5",1.1.2026',
        "Ablesungen\nZähler,Stand,Datum\n1,2.5,1.1.2026",
        "\ufeffsep=|\nZähler|Stand|Datum\r1|2,5|1.1.2026\r",
    ],
)
def test_the_shapes_of_a_csv(fill, table):
    assert fill(table) == [("1", "2.5", "202512312300")]


def test_a_later_sheet_with_typed_cells(fill):
    book = openpyxl.Workbook()
    book.active.append(["Deckblatt"])
    sheet = book.create_sheet("Werte")
    for row in (
        [],
        ["Zähler", "Stand", "Datum"],
        [815, 12.345, datetime(2026, 1, 1, 5, 59, 59, 999000)],
    ):
        sheet.append(row)
    sheet["A3"].number_format = "00000"
    assert fill(book) == [("00815", "12.345", "202601010500")]


def test_a_number_with_more_digits_than_excel_keeps(fill):
    book = openpyxl.Workbook()
    book.create_sheet("leer")
    for row in (["Zähler", "Stand", "Datum"], [1.2345678901234567e19, 1, "1.1.2026"]):
        book.active.append(row)
    assert "Sheet “Sheet”, Row 2, column Zähler: Excel has rounded" in fill(book)


def test_a_sheet_that_states_too_small_a_size(tmp_path):
    book = openpyxl.Workbook()
    for row in (["MP-ID", "Name"], [9900000000003, "Netz"], ["9900000000011", "Lieferant"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        members = [(n, archive.read(n).replace(b'"A1:B3"', b'"A1"')) for n in archive.namelist()]
    (tmp_path / "a.xlsx").write_bytes(zipped(*members))
    assert [p.name for p in partner_list.read(tmp_path / "a.xlsx").values()] == [
        "Netz",
        "Lieferant",
    ]
