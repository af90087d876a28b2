"""Invoices, offers, orders and meter values, as `summary` and the exports give them."""

import csv
import io
import json
import re
from pathlib import Path

import openpyxl
import pytest

from edieditor.meaning import exporting
from tests.support import market
from tests.support.answers import UCI, UCM, contrl
from tests.support.samples import ORDERS, changed, large_orders, opened, recounted

INPUTS = Path(__file__).with_name("inputs")


def given(name):
    return (INPUTS / f"{name}.edi").read_text("latin-1")


@pytest.fixture
def run(cli, tmp_path):
    def output(command, text, *options):
        (tmp_path / "a.edi").write_text(text, "latin-1")
        status, out, err = cli(command, tmp_path / "a.edi", *options)
        assert (status, err) == (0, "")
        return out

    return output


@pytest.fixture
def summary(run):
    return lambda text: [line.strip() for line in run("summary", text).decode().splitlines()]


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=";"))


@pytest.fixture
def exported(run):
    def columns(text, *titles):
        rows = csv_rows(run("export", text, "--as", "csv", "-o", "-"))
        return [tuple(row[title] for title in titles) for row in rows]

    return columns


def in_one_file(*texts):
    messages = [text[text.index("UNH+") : text.index("UNZ+")] for text in texts]
    return texts[0][: texts[0].index("UNH+")] + "".join(messages) + "UNZ+2+X'\n"


# Invoices


def test_equal_prepayments_are_each_listed_and_summed(summary):
    lines = summary(given("equal-prepayments"))
    assert lines[lines.index("Totals") + 1 :][:6] == [
        "Total: 238.00 €",
        "Prepaid: 120.00 €",
        "AB-1016-1 of 01.09.2026: 40.00 €",
        "AB-1016-2 of 01.10.2026: 40.00 €",
        "AB-1016-3 of 16.10.2026: 40.00 €",
        "Amount due: 118.00 €",
    ]


@pytest.mark.parametrize(
    ("quantities", "price", "said"),
    [
        ("QTY+47:1000:KWH'", "0.2", "Price 0.20 €/kWh ·"),
        ("QTY+47:1:H87'\nQTY+136:30:DAY'", "73::::ANN", "Duration 30 days · Price 73.00 €/year ·"),
        ("QTY+47:50:KWT'\nQTY+136:1:MON'", "48::::ANN", "1 month · Price 48.00 €/kW and year ·"),
    ],
)
def test_a_price_has_its_unit(summary, quantities, price, said):
    text = re.sub(r"QTY\+47.*", quantities, given("equal-prepayments"))
    text = recounted(re.sub(r"PRI\+.*", f"PRI+CAL:{price}'", text))
    [position] = [line for line in summary(text) if line.startswith("No. 1")]
    assert said in position and "1-02-0-002 Energy" in position


def test_a_discount_and_a_surcharge_stand_under_their_position(summary):
    extras = "ALC+A+:Z01'\nPCD+3:10'\nMOA+25:200'\nMOA+Z01:20'\nALC+C+:Z02'\nPCD+3:3'\nUNS+"
    lines = summary(changed(given("equal-prepayments"), "UNS+", extras))
    said = "\n".join(lines[lines.index("Positions") : lines.index("Taxes")])
    assert re.search(r"Gemeinderabatt.*10 %.*200.00 €.*20.00 €.*Umspannung.*3 %", said, re.DOTALL)


def test_an_end_at_midnight_is_the_day_before_and_keeps_its_exact_time(run):
    [invoice] = json.loads(run("summary", given("equal-prepayments"), "--json"))["files"][0][
        "transactions"
    ]
    [period] = [fact for fact in invoice["facts"] if fact["label"] == "Period billed"]
    assert period["text"] == "01.09.2026 until 30.11.2026"
    assert period["hint"] == "01.09.2026 00:00 CEST – 01.12.2026 00:00 CET"
    assert period["values"] == ["202608312200+00", "202611302300+00"]


# Offers and orders


def test_the_basis_of_a_price_is_no_price(summary):
    lines = summary(given("offer-by-price-sheet"))
    assert "Preisbasis: 1 Stück" in lines and not any("Price" in line for line in lines)


def test_a_price_holds_for_its_basis(summary):
    assert "21.01 € for 365 days" in "\n".join(summary(given("offer-price-per-year")))


def test_a_complaint_gives_its_reason_once(summary):
    lines = summary(given("complaint-values-missing"))
    reasons = [line for line in lines if "Werte fehlen" in line]
    assert reasons == ["Reason: Werte fehlen im angegebenen Zeitintervall"]


def test_each_position_of_a_fault_report_keeps_its_own_status(summary):
    segments = (
        *("UNH+1+INSRPT:D:10A:UN:1.1a", "BGM+4+B", "DOC+293+1", "RFF+Z13:23008"),
        *("LIN+1", "STS+Z06+Z10", "NAD+DP", "LOC+172+FIRST"),
        *("LIN+2", "STS+Z06+Z09", "NAD+DP", "LOC+172+SECOND", "UNT+13+1"),
    )
    lines = summary("'\n".join((*segments, "")))
    assert [line.partition(": ")[2] for line in lines[lines.index("Position: 1") :][:6]] == [
        *("1", "gestört", "FIRST"),
        *("2", "störungsfrei", "SECOND"),
    ]


def test_positions_past_the_limit_are_counted(summary, monkeypatch):
    monkeypatch.setattr("edieditor.limits.OVERVIEW_ROWS", 3)
    lines = summary(large_orders(5))
    assert "Positions: 2 more are not shown here." in lines
    assert sum(line.startswith("No. ") for line in lines) == 3


@pytest.mark.parametrize("command", [("explain",), ("export", "--as", "text", "-o", "-")])
def test_a_contrl_names_one_segment_number(cli, tmp_path, command):
    (tmp_path / "contrl").write_text(contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2"), "latin-1")
    (tmp_path / "sent").write_text(ORDERS, "latin-1")
    name, *options = command
    original = [*(["--original"] if options else []), tmp_path / "sent"]
    said = cli(name, tmp_path / "contrl", *original, *options)[1].decode()
    assert re.findall(r"Segment \d+", said) == ["Segment 5"]
    alone = cli("summary", tmp_path / "contrl")[1].decode()
    assert re.findall(r"Segment \d+.*", alone) == ["Segment 4, counted from UNH · Element 1.2"]


# Exports


def test_an_order_without_positions_has_a_row(exported):
    remark = "Allgemeine Information (Feld für allgemeine Hinweise): Text"
    assert exported(given("orders-one-without-positions"), "Document", "Location", remark) == [
        ("SP-1003", "50000000104", "Zähler im Keller"),
        ("SP-1004", "50000001219", ""),
    ]


def test_orders_of_which_none_has_positions(exported, run):
    text = given("orders-without-positions")
    numbers = re.findall(r"BGM\+\w+\+([\w-]+)", text)
    assert exported(text, "Document") == [(number,) for number in numbers] and len(numbers) > 1
    head, *rows = openpyxl.load_workbook(
        io.BytesIO(run("export", text, "--as", "xlsx", "-o", "-"))
    ).active.values
    assert [row[head.index("Document")] for row in rows] == numbers


def test_a_cancellation_has_its_amount_and_its_invoice(exported):
    tax = "Steuerbetrag (steuersatzbezogen): Betrag"
    assert exported(given("three-cancellations"), "Document", "Cancels", "Amount due", tax) == [
        ("ST-1021", "RE-1021", "-119,00", "-19,00"),
        ("ST-1022", "RE-1022", "-238,00", "-38,00"),
        ("ST-1023", "RE-1023", "-357,00", "-57,00"),
    ]


def test_the_amount_due_stands_once_for_each_invoice(exported):
    text = market.invoices(4)
    amounts = [amount for (amount,) in exported(text, "Amount due")]
    assert len(amounts) == text.count("LIN+") > 4
    assert list(filter(None, amounts)) == [
        amount.replace(".", ",") for amount in re.findall(r"MOA\+9:([\d.]+)", text)
    ]


def test_positions_of_several_versions_and_types_share_a_table(exported):
    text = in_one_file(given("offer-by-price-sheet"), given("complaint-values-missing"), ORDERS)
    assert [row[0] for row in dict.fromkeys(exported(text, "Document"))] == [
        *("AG-1001", "RK-1001", "MKIDI5422")
    ]


def test_a_cancellation_among_meter_values_has_a_row(exported):
    segments = "UNH+2+MSCONS:D:04B:UN:2.5", "BGM+7+ST-1+1", "RFF+ACW:MW-0999", "UNT+4+2", "UNZ+"
    rows = exported(in_one_file(given("gas-day"), "'\n".join(segments)), "Document", "Cancels")
    assert rows == [*[("MW-1001", "")] * 24, ("ST-1", "MW-0999")]


# Meter values


def test_gas_is_summed_by_gas_day(summary):
    assert "Gas day 23.11.2026 · Sum 240 kWh · Values 24" in summary(given("gas-day"))
    sums = csv_rows(exporting.exported_from(0, False, "csv", opened(given("gas-day"))))
    assert [(row["Day"], row["Sum"]) for row in sums] == [("23.11.2026", "240")]


def test_electricity_is_summed_by_german_day(summary):
    days = [line for line in summary(market.load_profile(days=2)) if line.startswith("Day ")]
    assert [(line.split()[1], line.split()[-1]) for line in days] == [
        ("24.10.2026", "96"),
        ("25.10.2026", "100"),
    ]


@pytest.mark.parametrize(
    ("text", "maximum"),
    [
        (given("gas-temperature"), "8 °C"),
        (given("gas-temperature").replace("99.41.16", "99.42.16"), "8"),
        (given("gas-temperature").replace("99.41.16", "77.77.77"), "8"),
        (given("planned-power"), "50 kW"),
    ],
    ids=["temperature", "pressure", "unknown code", "power"],
)
def test_what_is_not_known_to_add_up_has_no_sum(summary, text, maximum):
    said = "\n".join(summary(text))
    assert "Sum" not in said and f"Maximum: {maximum} " in said


def test_the_statuses_of_a_long_series_are_counted(summary):
    lines = summary(market.with_substitute_values(market.load_profile(), every=4))
    assert "Grund der Ersatzwertbildung: kein Zugang (24 values)" in lines


def test_many_locations_are_one_table(summary):
    text = given("gas-day")
    groups = "".join(
        f"NAD+DP'\nLOC+172+{market.numbered_location(n)}'\nLIN+1'\nPIA+5+1-1?:1.98.0:SRW'\n"
        f"QTY+79:{n}'\nDTM+163:202610312300?+00:303'\nDTM+164:202611302300?+00:303'\n"
        for n in range(1, 21)
    )
    lines = summary(recounted(text[: text.index("NAD+DP")] + groups + text[text.index("UNT+") :]))
    rows = [line for line in lines if line.startswith("Location 5")]
    assert "Market location: 20, see below" in lines and len(rows) == 20
    assert market.numbered_location(20) in rows[-1] and "Value 20 kWh" in rows[-1]
    assert "Period 01.11.2026 until 30.11.2026" in rows[-1]
