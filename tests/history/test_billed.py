"""A series beside its Lieferschein and its invoices."""

import pytest

from tests.history.files import (
    delivery_note,
    dtm,
    invoice,
    moment,
    profile,
    values,
)
from tests.history.scenes import (
    DAYS,
    ENERGY,
    GAS,
    TWO_DAYS,
    billed,
    energy,
    told,
    value_at,
)
from tests.support.samples import changed


def test_each_invoice_has_its_row_and_its_verdict(printed):
    def of_day(number, day, amount):
        return energy(number, "2026-12-09", amount, f"2026-12-0{day}", f"2026-12-0{day + 1}")

    note = delivery_note("L", "2026-12-08", (ENERGY, 7, "2026-12-03", "2026-12-04"))
    invoices = of_day("Q", 4, 1), of_day("R", 1, 96), of_day("S", 2, 190), of_day("T", 3, 7)
    assert printed("series", TWO_DAYS, note, *invoices)[2:] == [
        "01.12.2026: Measured 96 kWh · Invoice R 96 kWh · the same",
        "02.12.2026: Measured 192 kWh · Invoice S 190 kWh · differs by 2 kWh",
        "03.12.2026: Measured – · Lieferschein L 7 kWh · Invoice T 7 kWh"
        " · invoice as Lieferschein; values are missing",
        "04.12.2026: Measured – · Invoice Q 1 kWh · nothing to compare",
    ]


def test_a_lieferschein_alone_is_no_measurement(printed):
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS))
    assert printed("series", note, energy("R", "2026-12-05", 288))[2:] == [
        "01.12.2026 – 02.12.2026: Measured – · Lieferschein L 288 kWh · Invoice R 288 kWh"
        " · invoice as Lieferschein"
    ]


def test_an_invoice_stands_beside_the_lieferschein_that_it_names(merged):
    """Its period may be a part of the Lieferschein's (GPKE Teil 2, 3.2.2)."""
    days = (ENERGY, 96, DAYS[0], "2026-12-02"), (ENERGY, 192, "2026-12-02", DAYS[1])
    bill = energy("R", "2026-12-06", 96, last="2026-12-02")
    [series] = merged(
        TWO_DAYS,
        delivery_note("L1", "2026-12-04", *days),
        delivery_note("L2", "2026-12-05", (ENERGY, 90, DAYS[0], "2026-12-02")),
        bill.replace("RFF+Z13:31002", "RFF+Z13:31002'\nRFF+ACE:L1"),
    )
    assert billed(series) == [("96", "96", "96", "0"), ("96", "90", None, "6")]


def test_only_the_consumption_is_held_against_the_invoice_and_its_lieferschein(merged):
    def other(number, **more):
        return profile(number, "2026-12-04", DAYS[0], [1, 1], minutes=1440, **more)

    found = merged(
        other("F", obis="1-1:2.29.0"),
        other("G", obis="1-1:1.29.1"),
        other("H", obis="1-1:99.99.9"),
        other("T", code="Z83"),
        delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS)),
        energy("R", "2026-12-05", 288),
    )
    assert [one["kind"] for one in found if one["billed"]] == ["delivery-note"]


def test_values_in_another_unit_are_not_held_against_the_invoice(merged):
    in_mwh = profile("A", "2026-12-04", DAYS[0], ["220:1:MWH"] * 2, minutes=1440)
    note = delivery_note("L", "2026-12-04", (ENERGY, "2:MWH", *DAYS))
    [series] = merged(in_mwh, note, energy("R", "2026-12-05", 2000))
    assert billed(series) == [(None, None, "2000", None)]


def test_a_gas_invoice_in_days_goes_by_gas_days(merged):
    gas = profile("A", "2026-12-04", "2026-12-01T06:00", [5, 6], 1440, GAS)
    bill = energy("R", "2026-12-05", 11).replace(dtm(155, DAYS[0]), "DTM+155:20261201:102")
    [series] = merged(gas, bill.replace(dtm(156, DAYS[1]), "DTM+156:20261202:102"))
    assert billed(series) == [("11", None, "11", "0")]


def test_a_gas_quantity_in_days_begins_at_six(merged):
    body = "LIN+1", "PIA+5+7-0?:33.86.0:SRW", "QTY+220:5", "DTM+163:20210101:102"
    [series] = merged(values("A", "2021-04-01", *body, "DTM+164:20210131:102"))
    assert told(series, "from", "to") == ("2021-01-01T06:00:00+01:00", "2021-02-01T06:00:00+01:00")


def test_the_energy_of_an_invoice_is_that_of_its_sound_arbeitspreise(collected):
    """A negative Korrekturfaktor takes a position back (INVOIC MIG 2.8e, QTY+Z17)."""
    first, second = (DAYS[0], "2026-12-02"), ("2026-12-02", DAYS[1])
    positions = [("1-10-1-001", 5), ("1-01-7-001", 6), ("1-01-7-002", 7, DAYS[0], DAYS[0])]
    positions += ("1-01-7-002", "x"), ("1-01-7-004", 288), ("1-01-7-002", 96, *first)
    text = invoice(
        "R", "2026-12-05", *DAYS, *positions, ("1-01-7-002", 0, "2026-12-05", "2026-12-06")
    )
    text = changed(
        text, "QTY+47:6:KWH", "QTY+47:6:KWT", "QTY+47:96:KWH", "QTY+47:96:KWH'QTY+Z17:-1"
    )
    undated = f"QTY+47:288:KWH'\n{dtm(155, DAYS[0])}'\n{dtm(156, DAYS[1])}"
    collection, series = collected(TWO_DAYS, changed(text, undated, "QTY+136:2:DAY'QTY+47:288:KWH"))
    row, empty = collection.billed_periods(series)
    assert row.period == tuple(int(moment(day).timestamp()) for day in second)
    assert (row.invoice.amount, row.difference, empty.invoice.amount) == (192, 0, 0)
    assert value_at(row.invoice.source) == ("R", "QTY", "288")


def test_an_invoice_with_a_change_of_prices_is_one_row(collected):
    days = (DAYS[0], "2026-12-02"), ("2026-12-02", DAYS[1])
    positions = [("1-02-0-002", 192, *days[1]), ("1-02-0-002", 96, *days[0])]
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS)).replace("BGM+Z41", "BGM+Z42")
    collection, series = collected(TWO_DAYS, note, invoice("R", "2026-12-05", *DAYS, *positions))
    [row] = collection.billed_periods(series)
    assert (row.amounts, value_at(row.invoice.source)) == ([288] * 3, ("R", "QTY", "192"))


def test_an_invoice_for_the_second_day_has_that_day_of_the_lieferschein(merged):
    days = (ENERGY, 96, DAYS[0], "2026-12-02"), (ENERGY, 192, "2026-12-02", DAYS[1])
    bill = energy("R", "2026-12-06", 192, first="2026-12-02")
    [series] = merged(TWO_DAYS, delivery_note("L", "2026-12-04", *days), bill)
    assert billed(series) == [("192", "192", "192", "0")]


@pytest.mark.parametrize("qualifier", ["155", "156"])
def test_an_invoice_without_a_period_is_not_compared(merged, qualifier):
    bill = energy("R", "2026-12-05", 288).replace(f"DTM+{qualifier}", "DTM+203")
    assert merged(TWO_DAYS, bill)[0]["billed"] == []
