"""Each exported row says where it belongs, and its times are unambiguous."""

import csv
import io
from datetime import date, datetime

import openpyxl
import pytest

from tests.support import market
from tests.support.samples import recounted


@pytest.fixture
def export(cli, tmp_path):
    def run(text, form="csv"):
        (tmp_path / "a").write_text(text, "latin-1")
        out = cli("export", tmp_path / "a", "--as", form, "-o", "-")[1]
        if form == "csv":
            return list(csv.DictReader(io.StringIO(out.decode("utf-8-sig")), delimiter=";"))
        head, *rows = openpyxl.load_workbook(io.BytesIO(out)).active.values
        return [dict(zip(head, row, strict=False)) for row in rows]

    return run


def mscons(*segments, version="2.5"):
    head = (f"UNH+M1+MSCONS:D:04B:UN:{version}", "BGM+7+D1+9", "UNS+D", "NAD+DP")
    return recounted("".join(f"{s}'\n" for s in (*head, *segments, "UNT+0+M1")))


def picked(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def test_the_hour_that_occurs_twice(export):
    rows = export(market.load_profile(days=2))
    assert list(rows[0])[:8] == [
        "Location",
        "OBIS",
        "From",
        "To",
        "Zone",
        "Value",
        "Unit",
        "Status",
    ]
    assert len(set(picked(rows, "From (UTC)"))) == len(set(picked(rows, "To (UTC)"))) == 196
    assert ("25.10.2026 02:45", "CEST", "25.10.2026 02:00", "CET") in picked(
        rows, "From", "Zone", "To", "Zone of the end"
    )


def test_a_reading_names_its_meter_and_its_day(export):
    text = mscons(
        *("LOC+172+X", "RFF+MG:OLD", "LIN+1", "PIA+5+1-1?:1.8.0:SRW", "QTY+220:48211"),
        *("DTM+9:20261016:102", "DTM+7:202610142200?+00:303"),
    )
    columns = "Message", "Document", "Meter", "Reading date"
    assert picked(export(text), *columns) == [("M1", "D1", "OLD", "16.10.2026")]
    assert export(text, "xlsx")[0]["Reading date"].date() == date(2026, 10, 16)


def test_a_set_of_profiles_names_position_and_slot(export):
    positions = [(f"LIN+{n}", "PIA+5+1-1?:9.99.0:Z02", "QTY+187:1", "QTY+187:2") for n in (1, 2)]
    rows = export(mscons("LOC+Z06+WP1", *positions[0], *positions[1]))
    assert picked(rows, "Position", "Slot") == [("1", "1"), ("1", "2"), ("2", "1"), ("2", "2")]


def test_a_monthly_maximum_spans_its_month(export):
    text = mscons("LOC+172+X", "LIN+1", "PIA+5+1-1?:1.6.0:SRW", "QTY+220:5", "DTM+306:202303:610")
    assert picked(export(text), "From", "To") == [("01.03.2023 00:00", "01.04.2023 00:00")]


def test_the_location_of_an_early_version(export):
    text = mscons("LOC+172+::87:DE0815", "LIN+1", "PIA+5+1-1?:1.29.0", "QTY+46:2", version="1.6")
    assert picked(export(text), "Location") == [("DE0815",)]


def test_a_position_names_its_invoice_and_has_real_dates(export):
    rows = export(market.invoices(3), "xlsx")
    assert len(set(picked(rows, "Message", "Document", "Location"))) == 3
    [start, *_others] = [name for name, value in rows[0].items() if isinstance(value, datetime)]
    assert rows[0][f"{start} (Zone)"] in ("CET", "CEST")
