"""Tables are read by their head, and no row is dropped without a word."""

import re

import openpyxl
import pytest

from edieditor.errors import EdiEditorError
from edieditor.tables import partner_list
from tests.crafting.test_tables_in import HEAD, TEMPLATE

LF, NB = "9900000000003", "9900000000011"
MIDNIGHT = "202611012300"
"""2 November 2026 begins then, in UTC."""


@pytest.fixture
def fill(cli, tmp_path):
    """Value and date of each file, and all that the command says."""

    def run(table):
        (tmp_path / "t").write_text(TEMPLATE, "latin-1")
        if isinstance(table, str):
            (tmp_path / "table").write_text(table, "utf-8", newline="")
        else:
            table.save(tmp_path / "table")
        folder = tmp_path / "out"
        _status, out, err = cli("fill", tmp_path / "t", "--table", tmp_path / "table", "-o", folder)
        texts = (path.read_text("latin-1") for path in folder.glob("*"))
        pattern = r"QTY\+220:?(.*)'DTM\+7:(\d*)"
        return sorted(re.search(pattern, text).groups() for text in texts), out.decode() + err

    return run


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1,234.5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1'234.50", "1234.50"),
        ("2.0000E+04", "20000"),
        ("1,234E+00", "1.234"),
        ("1.5e-03", "0.0015"),
        ("+5", "5"),
        ("1.234,50-", "-1234.50"),
        ("(0,75)", "-0.75"),
    ],
)
def test_a_number_that_is_clear(fill, cell, value):
    assert fill(f"{HEAD}1;{cell};2.11.2026")[0] == [(value, MIDNIGHT)]


@pytest.mark.parametrize(
    "cell",
    ["2026/11/02", "2 Nov 2026", "Montag, 2. November 2026", "02-NOV-2026", "Nov 2, 2026 00:00"],
)
def test_a_date_that_is_clear(fill, cell):
    assert fill(f"{HEAD}1;5;{cell}")[0] == [("5", MIDNIGHT)]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (HEAD + "1;2.00E+04;2.11.2026", "Excel has rounded"),
        (HEAD + "1;12.345 €;2.11.2026", "may mean 12345 or 12,345"),
        (HEAD + "1;5;02/11/2026", "is no date"),
        (HEAD + "1;1,234.5;2.11.2026\n2;20,000;2.11.2026", "may mean 20000 or 20.0000"),
        ('Zähler,Stand,Datum\n1,"20,000",2.11.2026', "may mean 20000 or 20.0000"),
    ],
)
def test_what_is_unclear_is_refused(fill, table, said):
    files, text = fill(table)
    assert (files, said in text) == ([], True)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (";kWh;\n{}", "Row 2: Skipped, since it has units"),
        ("-;;\n{}", "Row 2: Skipped, since it has units"),
        ("Text;Zahl;Tag\n{}", "Row 2: Skipped, since it has units"),
        ("{}\nZähler;Stand;Datum", "Row 3: Skipped, since it repeats the head"),
        ("{}\nSumme;5;", "Row 3: Skipped, since it is a total"),
    ],
)
def test_a_row_without_values_is_skipped_and_named(fill, rows, said):
    files, text = fill(HEAD + rows.format("1;5;2.11.2026"))
    assert (files, said in text) == ([("5", MIDNIGHT)], True)


def test_a_faulty_value_in_the_first_row_is_no_unit(fill):
    assert fill(f"{HEAD}A1;x;\nA2;5;2.11.2026")[0] == [("5", MIDNIGHT), ("x", "")]


def test_a_customer_may_be_called_total(fill):
    assert fill(f"{HEAD}Total;5;2.11.2026")[0] == [("5", MIDNIGHT)]


def test_only_a_workbooks_texts_can_be_unclear(fill):
    book = openpyxl.Workbook()
    book.active.append(["Zähler", "Stand", "Datum"])
    for value in ("1,234.5", 12.345, "20,000"):
        book.active.append(["1", value, "2.11.2026"])
    assert re.findall(r"Row \d", fill(book)[1]) == ["Row 4"]


def test_a_second_sheet_with_values_is_named(fill):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Dezember")):
        sheet.append(["Zähler", "Stand", "Datum"])
        sheet.append(["1", 5, "2.11.2026"])
    files, text = fill(book)
    assert (len(files), "Sheet “Dezember”, Row 1: This sheet is not read." in text) == (1, True)


@pytest.fixture
def partners(tmp_path):
    def read(table):
        (tmp_path / "a.csv").write_text(table, "utf-8")
        found = partner_list.read(tmp_path / "a.csv")
        return {key: (p.name, p.role, p.sector) for key, p in found.items()}, found.notes

    return read


@pytest.mark.parametrize(
    "table",
    [
        f"Marktfunktion;BDEW-Codenummer;Firmenname;Sparte\nLieferant;{LF};Muster;Strom",
        f"Partner 2026\n\nOrt;Name;Firma;Rolle;Sparte;MP-ID\nUlm;Frau X;Muster;lf;STROM;{LF}.0",
        f"GLN der Mutter,Sector,Role,Name,MP-ID\n{NB},Electricity,LF,Muster,9.900000000003E+12",
        f"Lieferant;{LF},00;Strom;Muster",
        f"```csv\nMP-ID,Name,Rolle,Sparte\n{LF},Muster,LF,Strom\n```\n",
    ],
)
def test_partners_go_by_the_head(partners, table):
    assert partners(table) == ({LF: ("Muster", "LF", "Strom")}, [])


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("990000000001;Netz;NB", "lacks an MP-ID"),
        (";Netz;NB", "lacks an MP-ID"),
        (f"{NB};;", "or a name"),
        (f"{NB};#NV;NB", "Excel's error"),
        (f"{NB};Netz; Söhne;NB", "more cells than the head"),
        (f"{LF};Anders;LF", "an earlier row has"),
    ],
)
def test_a_skipped_partner_is_named(partners, row, said):
    found, [note] = partners(f"MP-ID;Name;Rolle\n{LF};Muster;LF\n{row}")
    assert (found, note[:14], said in note) == ({LF: ("Muster", "LF", "")}, "Row 3: Skipped", True)


def test_a_guess_and_an_unknown_role_are_named(partners):
    assert "“Ulm” was taken" in partners(f"{LF};Ulm;Muster")[1][0]
    assert "“Ulm” was taken" in partners(f"MP-ID;Ort\n{LF};Ulm")[1][0]
    assert "“Händler” is no known role" in partners(f"MP-ID;Name;Rolle\n{LF};A;Händler")[1][0]
    with pytest.raises(EdiEditorError, match="No line of this table"):
        partners("MP-ID;Name\n99;Muster")
