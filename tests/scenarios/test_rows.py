"""The table of locations, and what is refused."""

from datetime import date, datetime
from pathlib import Path

import pytest

from edieditor.api import scenario
from edieditor.crafting.scenarios import catalogue, planning, writing
from edieditor.library.library import Library
from tests.scenarios.folders import IS_THOROUGH

TABLE = Path(__file__).with_name("table.csv")


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        (path := tmp_path / "rows.csv").write_text("\n".join(lines), "utf-8")
        return path

    return write


def test_a_table_as_a_clerk_writes_it(written):
    folder = written("lieferbeginn-gas", "--table", TABLE, "--only", "LF")
    assert (folder.status, folder.out.count("\n")) == (0, 1)
    request = folder.file("51238696012_01_44001")
    name = [request.get("NAD+Z09", element) for element in ("3036", "3036#2")]
    assert (name, request.get("NAD+DP", "3251")) == (["O'Müller+1", "Jörg"], "01067")
    assert request.get_time("DTM+92").date() == date(2027, 3, 1)
    assert request.get_decimal("QTY+31", "6060") == 3001


def test_what_is_not_read_is_named(written, table):
    rows = "Abmeldungen", "", "MaLo-ID;Lieferende;Farbe;PLZ", "51238696781;1.2.27;rot;", "Summe;1"
    folder = written("lieferende", "--table", table(*rows))
    assert folder.messages == ["55004", "55005"]
    assert "The column “Farbe” is not known" in folder.out
    assert "The column “PLZ” is not read, since this scenario has no place" in folder.out
    assert "Row 5: Skipped, since it is a total." in folder.out


def test_a_row_has_its_own_fault_or_rejection(written, table):
    rows = "51238696004;;", "51238696012;verspätet;", "51238696020;;A09"
    folder = written("lieferende", "--table", table("MaLo;Fehler;Ablehnung", *rows))
    assert folder.messages == ["55004", "55005", "55004", "55006", "55004", "55006"]
    assert [(row["location"], row["code"]) for row in folder.expected()] == [("51238696012", "A02")]


def test_only_some_locations_get_the_fault(written):
    folder = written("lieferende", "--count", 3, "--fault", "late", "--affected", 1)
    assert (folder.messages.count("55005"), len(folder.expected())) == (2, 1)


def test_locations_share_a_price_list_that_covers_all_their_periods(written, table):
    rows = "MaLo;von;bis", "51238696004;1.2.26;1.8.26", "51238696012;1.7.24;1.7.25"
    folder = written("netznutzungsabrechnung", "--table", table(*rows), "--only", "NB")
    assert (folder.messages.count("27003"), folder.messages.count("31002")) == (1, 2)
    assert folder.file("27003").get_time("DTM+157").date() == date(2024, 1, 1)


@pytest.mark.parametrize(
    ("name", "rows", "refusal"),
    [
        ("lieferende", ["MaLo;Ende", "51238696004;02.12.2026"], "earliest day is 03.12.2026"),
        ("sperrung", ["Beginn", "16.12.2026"], "earliest day is 17.12.2026"),
        ("lieferende", ["MaLo;Ende", "51238696004;bald"], "Row 2, column Ende: “bald”"),
        ("lieferende", ["MaLo", "51238696004", "51238696004"], "Row 3, column MaLo: The loc"),
        ("lieferende", ["MaLo;NB", "51238696004;9,9E+12"], "Excel has rounded"),
        ("lieferende", ["MaLo;NB", "51238696004;9900000000003"], "has another role already"),
        ("lieferende", ["MaLo;Fehler", "51238696004;gap"], "It has: late (verspätet)."),
        ("lieferende", ["Fehler;Ablehnung", "late;A09"], "either a fault or a code"),
        ("lieferende", ["MaLo;Marktlokation", "1;2"], "is there twice"),
        ("lieferende", ["Farbe", "rot"], "The names are: location, end"),
        ("lieferbeginn", ["MaLo;Vorname", "51238696004;Jörg"], "The last name is missing."),
        ("netznutzungsabrechnung", ["Monat", "2026-12"], "column Monat: The period has to be over"),
        ("netznutzungsabrechnung", ["Beginn", "01.06.2022"], "before 2023"),
        ("netznutzungsabrechnung", ["Menge;Zählerstand", "20;10"], "less than the quantity"),
        ("netznutzungsabrechnung", ["Fälligkeit", "10.12.2026"], "too soon"),
        ("netznutzungsabrechnung", ["Ort;Preis", "A;0,1", "B;0,2"], "Row 3, column Preis"),
    ],
)
def test_one_unfit_row_stops_all(written, table, name, rows, refusal):
    folder = written(name, "--table", table(*rows))
    assert (folder.status, folder.path.exists()) == (2, False)
    assert refusal in folder.err


@pytest.mark.parametrize(
    ("arguments", "refusal"),
    [
        ("umzug", "These are at hand: lieferbeginn,"),
        ("lieferende --count 0", "1 to 10,000 locations"),
        ("lieferende --count 10001", "1 to 10,000 locations"),
        ("lieferende --only MSB", "It has: LF, NB."),
        ("lieferende --reject A11", "“A11” is no code that rejects"),
        ("sperrung --fault late", "“late” is no fault of this scenario"),
        ("lieferende --affected 1", "needs a fault or a rejection"),
        ("lieferende --set price=1", "no place for “price”"),
        ("lieferende --count 2 --set location=51238696781", "is there twice"),
    ],
)
def test_an_unfit_option_is_refused(written, arguments, refusal):
    folder = written(*arguments.split())
    assert (folder.status, folder.path.exists()) == (2, False)
    assert refusal in folder.err


_OTHER_VALUES = {
    **dict.fromkeys(("start", "end", "due"), "03.02.2027"),
    **dict.fromkeys(("customer", "street", "postcode", "city", "meter"), "54321"),
    **dict.fromkeys(("quantity", "consumption", "reading", "price"), "54321"),
    "month": "2026-03",
    "balancing_group": "11XANDERER-BK--1",
    "meter_location": "DE0000011234500000000000000054321",
}


@pytest.mark.skipif(not IS_THOROUGH, reason="only with EDIEDITOR_EVERY=1")
@pytest.mark.parametrize("name", catalogue.scenarios())
def test_each_column_changes_more_than_the_references(name):
    def content(**values):
        made = scenario(name, seed=1, now=datetime(2026, 12, 1), **values)
        segments = (str(s) for file in made.files for s in file.file.to_pydifact())
        return [text for text in segments if text[1:4] in "DTM QTY PRI NAD LOC STS CAV CCI RFF"]

    usual = {text for text in content() if "RFF" not in text}
    for column in catalogue.named(name).takes:
        value = _OTHER_VALUES.get(column) or ("E01" if "gas" in name else "E03")
        if name == "netznutzungsabrechnung" and column in ("start", "end"):
            value = "03.02.2026"
        found = content(**{column: value})
        is_written = any(value in text for text in found)
        assert is_written or {text for text in found if "RFF" not in text} != usual, column


def test_cancelling_leaves_whole_locations_and_their_table(tmp_path):
    plan = planning.plan(planning.Order("lieferende", count=3, values={"fault": "late"}))
    writer = writing.FolderWriter(plan, tmp_path / "out")
    steps = writer.write(writing.played_here(plan.tasks, Library()))
    while writer.written < 5:
        next(steps)
    steps.close()
    assert len(list(writer.folder.glob("*.txt"))) == 8
    assert len((writer.folder / "expected.csv").read_bytes().splitlines()) == 3
    assert "It was cancelled." in writer.summary()
