"""`new --set` takes the user's values by their business names."""

import re
from decimal import Decimal

import openpyxl
import pytest

NOW = "--now", "2026-12-21T09:30"


@pytest.fixture
def new(cli):
    def run(use_case, *values, options=NOW):
        sets = [part for value in values for part in ("--set", value)]
        status, out, err = cli("new", use_case, *sets, *options, "-o", "-")
        return status, out.decode("latin-1"), err

    return run


@pytest.mark.parametrize(
    ("use_case", "values", "parts"),
    [
        (
            "55001",
            ["location=51238696781", "start=01.04.2027", "customer=Erika O'Müller", "reason=E01"],
            ["Z16+51238696781'", "92:202703312200?+00", "+++O?'Müller:Erika:", "STS+7++E01+"],
        ),
        (
            "55001",
            ["Kunde=Back + Brot GmbH", "Straße=B 7 12-14", "PLZ=01067", "Ort=Dresden"],
            ["Z04+++Back ?+ Brot GmbH:::::Z02+B 7::12-14+Dresden++01067+DE'"],
        ),
        (
            "55004",
            ["sender=9900259000002", "receiver=9900123000005", "end=2027-02-15"],
            ["MS+9900259000002:", "MR+9900123000005:", "DTM+93:202702142300?+00"],
        ),
        ("44001", ["start=2027-07-01"], ["DTM+92:202707010400?+00"]),
        (
            "13017",
            [f"location=DE{'1' * 31}", "meter=Z-1", "reading=1.234,5", "reading_date=1.12.2026"],
            [f"172+DE{'1' * 31}'", "MG:Z-1'", "QTY+220:1234.5'", "DTM+7:202611302300"],
        ),
        (
            "31002",
            ["month=2026-11", "quantity=200", "price=0,1", "tax_rate=7", "request=LS-1"],
            ["QTY+47:200:KWH'", "MOA+203:20'\nPRI+CAL:0.1'", ":::7+S'", "RFF+ACE:LS-1'"],
        ),
    ],
)
def test_the_values_are_written(new, use_case, values, parts):
    status, text, err = new(use_case, *values)
    assert (status, err, [part for part in parts if part not in text]) == (0, "", [])


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("colour=red", "no value named “colour”"),
        ("location", "NAME=VALUE"),
        ("location=4711", "11 digits"),
        ("start=31.02.2027", "no date"),
        ("start=soon", "01.04.2027"),
        ("customer=Łukasz", "ISO 8859-1"),
        ("customer=", "a text"),
        ("customer=, Erika", "a name"),
        ("sender=99", "13"),
        ("price=1", "no place for “price”"),
        ("price=-1", "a number from 0"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_names(new, value, cause):
    status, text, err = new("55001", value)
    assert (status, text, cause in err, "receiver, location" in err) == (2, "", True, True), err


def test_a_value_that_the_check_objects_to_stays_and_is_reported(new):
    status, text, err = new("55001", "location=51238696780", "reason=Z33")
    assert (status, "Z16+51238696780'" in text, "STS+7++Z33" in text) == (1, True, True)
    assert "check digit" in err and "Z33" in err


def test_a_quantity_is_never_replaced(new):
    assert "QTY+47:0:KWH'" in new("31005", "quantity=0")[1]


def test_an_aperak_says_why_it_accepts_a_wrong_check_digit(cli, new, tmp_path):
    (tmp_path / "a").write_text(new("55001", "location=51238696780")[1], "latin-1")
    _status, out, err = cli("aperak", tmp_path / "a", "-o", "-")
    assert (b"BGM+312" in out, "wrong check digit" in err) == (True, True)


def test_seed_and_time_repeat_a_reply(cli, new, tmp_path):
    (tmp_path / "a").write_text(new("55001")[1], "latin-1")
    arguments = "reply", tmp_path / "a", "--seed", "1", *NOW, "--set", "transaction=V-2", "-o", "-"
    first, second = cli(*arguments), cli(*arguments)
    assert (first, first[0], b"IDE+24+V-2'" in first[1]) == (second, 0, True)


@pytest.mark.parametrize(("month", "count"), [("2099-03", 2972), ("2026-10", 2980)])
def test_a_month_has_its_quarter_hours_and_is_over_when_it_is_sent(new, month, count):
    status, text, _err = new("13025", "quantity=300", options=("--month", month))
    values = re.findall(r"QTY\+220:([\d.]+)", text)
    assert (status, len(values), sum(map(Decimal, values))) == (0, count, 300)


def test_a_column_from_excel_fills_the_month(new, tmp_path):
    book = openpyxl.Workbook()
    for cell in ("Wert in kWh", *(number / 1000 for number in range(1, 2981))):
        book.active.append([cell])
    book.save(tmp_path / "a.xlsx")
    table = "--values", tmp_path / "a.xlsx", *NOW
    status, text, _err = new("13025", options=("--month", "2026-10", *table))
    values = re.findall(r"QTY\+220:([\d.]+)", text)
    assert (status, len(values), values[0], values[-1]) == (0, 2980, "0.001", "2.98")
    status, _text, err = new("13025", options=("--month", "2026-11", *table))
    assert (status, "2,880" in err, "2,980" in err) == (2, True, True)
    assert "no load profile" in new("55001", options=table)[2]
