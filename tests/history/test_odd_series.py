"""Series from rare or faulty messages. The rules are those of docs/history.md."""

import time
from datetime import date

import pytest

from edieditor.clearing.series import telling
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.series.merging import MergedSeries
from tests.history.files import (
    LOCATION,
    METER_OPERATOR,
    delivery_note,
    dtm,
    invoice,
    position,
    profile,
    quantity,
    values,
)
from tests.history.scenes import (
    DAYS,
    ENERGY,
    LOAD,
    TWO_DAYS,
    billed,
    energy,
    gaps,
    laid_over,
    readings,
    told,
    value_at,
)
from tests.support.samples import changed

ONE_VALUE = profile("A", "2026-12-02", DAYS[0], [1])
PRICE = "1-02-0-002"


def at(clock, amounts, minutes=60):
    return position(LOAD, f"2026-12-01T{clock}", amounts, minutes)


def instant(clock, amount=1, obis=LOAD):
    """A value that ends where it starts."""
    return quantity(obis, amount, f"2026-12-01T{clock}", f"2026-12-01T{clock}")


def table(printed, *texts):
    head, *rows = (line.split(";") for line in printed("series --as csv -o -", *texts))
    return [dict(zip(head, row, strict=True)) for row in rows]


# Unusable values, and values that are given twice


@pytest.mark.parametrize(
    ("earlier", "later", "compared", "difference"),
    [
        (at("00:00", [1, "20:9", 1]), at("00:00", [1, 2, 4]), [(1, 1), (1, 4)], 3),
        (at("00:00", [1, 2]), at("00:00", ["20:9", 2]), [(2, 2)], 0),
        (at("00:00", [1, "20:9", 1, 1], 30), at("00:00", [5, 3]), [(2, 3)], 1),
        (at("00:00", ["20:9"]), at("00:00", [1]), [], None),
        (at("00:00", [5]) + at("00:00", [1]), 2 * at("00:00", [7]), [(5, 7)], 2),
        (at("00:00", [5]) + at("00:30", [1], 30), at("00:30", [7], 30), [], None),
        (instant("00:30") + tuple(at("00:00", [5])), at("00:00", [7]), [(5, 7)], 2),
    ],
    ids=["earlier", "later", "in a longer one", "all", "twice", "overlapping", "around a reading"],
)
def test_two_versions_are_compared_by_the_values_that_a_sum_takes(
    collected, earlier, later, compared, difference
):
    laid = laid_over(collected, earlier, later)
    assert [(row.earlier, row.later) for row in laid.rows] == compared
    assert laid.difference == difference


def test_one_amount_has_changed_if_it_becomes_unusable_or_gets_another_unit(merged):
    later = values("B", "2026-12-03", *at("00:00", ["20:1", "67:1", "220:1:MWH"]))
    [series] = merged(values("A", "2026-12-02", *at("00:00", [1, 1, 1])), later)
    assert told(series, "replaced", "changed") == (3, 2)


def test_a_lieferschein_with_an_unusable_quantity_is_not_held_against_the_invoice(merged):
    note = delivery_note("L", "2026-12-04", ("1-1:1.9.1", 200, *DAYS), ("1-1:1.9.2", 5, *DAYS))
    note = changed(note, "QTY+Z31:5", "QTY+20:5")
    [series] = merged(TWO_DAYS, note, energy("R", "2026-12-05", 288))
    assert billed(series) == [("288", None, "288", "0")]


# Missing segments and dates


@pytest.mark.parametrize("missing", [["UNS+D"], ["UNS+D", "NAD+DP", f"LOC+172+{LOCATION}"]])
def test_a_versionsangabe_is_not_taken_for_the_heads_where_segments_are_missing(merged, missing):
    stamp = dtm(293, "2026-12-09")
    other = "NAD+DP", "LOC+172+50000000013", *at("00:00", [1])
    first = at("00:00", [1])
    body = (stamp, *first) if len(missing) == 1 else (*first, stamp)
    lines = values("A", "2026-12-02", *body, *other).split("'\n")
    for segment in missing:
        lines.remove(segment)
    [series] = merged("'\n".join(lines), options=("--location", "50000000013"))
    assert series["versions"][0]["version"][:10] == "2026-12-02"


def test_a_message_that_ends_after_its_head_has_no_series(merged):
    assert merged(ONE_VALUE[: ONE_VALUE.index("UNS")]) == []


def test_a_message_without_any_date_has_no_version(merged, printed):
    text = changed(ONE_VALUE, "+261201:2300+", "++", "DTM+137:2026", "DTM+137:X026")
    assert merged(text)[0]["versions"][0]["version"] is None
    assert told(table(printed)[0], "Version", "Meter") == ("", "")


def test_readings_with_neither_location_nor_configuration_are_a_series(merged):
    heads = {"A": [], "B": ["RFF+AGK:K"]}
    texts = (readings(n, "2026-12-02", (DAYS[0], 5), head=head) for n, head in heads.items())
    found = merged(*(text.replace(f"LOC+172+{LOCATION}", "LOC+172") for text in texts))
    assert [one["detail"] for one in found] == [None, "K"]


def test_a_period_without_length_makes_no_gap(merged):
    period = dtm(163, "2026-11-01"), dtm(164, "2026-11-01")
    assert gaps(merged(values("A", "2026-12-02", *period, *at("00:00", [1])))[0]) == []


def test_an_end_in_days_counts_its_day_in_although_the_start_has_a_time(merged):
    body = *quantity(ENERGY, 5, *DAYS)[:-1], "DTM+164:20261202:102"
    assert merged(values("A", "2026-12-04", *body))[0]["to"] == "2026-12-03T00:00:00+01:00"


def test_a_place_is_not_part_of_the_next_ones_name(merged):
    """MSCONS AHB 3.1f, 5.1."""
    places = "LOC+237+EMPTY'NAD+DP'LOC+237+BK1'LOC+107+AREA"
    text = profile("A", "2026-12-02", DAYS[0], [1], use_case="13005")
    [series] = merged(text.replace(f"LOC+172+{LOCATION}", places))
    assert series["detail"] == f"{METER_OPERATOR} BK1"


def test_long_names_are_shown_whole_and_a_long_status_is_cut(printed, tmp_path):
    group, name = "B" * 35, "N" * 120
    text = profile(name, "2026-12-02", DAYS[0], ["LONGSTATUS:1"], use_case="13005")
    text = text.replace(f"LOC+172+{LOCATION}", f"LOC+237+{group}'LOC+107+AREA")
    assert f" {group} · " in printed("series", text)[0]
    assert told(table(printed)[0], "File", "Status") == (f"{name}.edi", "LONGSTA…")


# Merging


def test_a_version_that_fills_a_gap_leaves_the_values_after_it_in_force(merged):
    [series] = merged(
        values("A", "2026-12-02", *at("03:00", [9], 30)),
        values("B", "2026-12-03", *at("01:00", [1])),
        values("C", "2026-12-04", *at("00:00", [1, None, 1, 1])),
    )
    assert told(series, "sum", "replaced", "gaps") == ("4", 1, [])


def test_two_meters_may_have_the_same_reading_and_readings_leave_no_gaps(collected):
    pairs = (DAYS[0], 5), (DAYS[1], 6)
    texts = (readings(n, "2026-12-04", *pairs, head=[f"RFF+MG:{n}"]) for n in "AB")
    _collection, series = collected(*texts)
    assert ([value.amount for value in series.values], series.gaps) == ([5, 5, 6, 6], [])


def test_an_interval_does_not_replace_a_reading_and_the_two_have_no_sum(merged, printed):
    point = values("P", "2026-12-02", *instant("00:30"))
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS))
    [series] = merged(point, TWO_DAYS, note, energy("R", "2026-12-05", 288))
    assert told(series, "values", "replaced", "sum", "notes") == (3, 0, None, [])
    assert printed("series")[-1].endswith(" · invoice as Lieferschein")


def test_a_second_after_midnight_belongs_to_the_next_day(merged, collected):
    def late(text):
        return text.replace("202612012300?+00:303", "20261201230001?+00:304")

    pairs = (DAYS[0], 5), ("2026-12-02", 6)
    texts = (late(readings(n, f"2026-12-0{n}", *pairs)) for n in "34")
    assert merged(*texts, options=("--to", DAYS[0]))[0]["replaced"] == 1
    text = late(values("A", "2026-12-03", *quantity("1-1:1.1.0", 1, DAYS[0], "2026-12-02")))
    _collection, series = collected(text)
    assert telling.days_of(series, series.span) == (date(2026, 12, 1), date(2026, 12, 2))


def test_what_is_not_yet_read_is_empty(collected):
    key = collected(ONE_VALUE)[1].key
    assert SeriesCollection().keys == MergedSeries(key, []).values == []


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="The system's zone cannot be set.")
def test_the_times_of_a_table_do_not_depend_on_the_zone_of_the_system(printed, monkeypatch):
    try:
        with monkeypatch.context() as system:
            system.setenv("TZ", "JST-9")
            time.tzset()
            [row] = table(printed, ONE_VALUE)
    finally:
        time.tzset()
    assert told(row, "From", "From (UTC)") == ("01.12.2026 00:00", "30.11.2026 23:00")


# Beside the Lieferschein and the invoice


def test_a_period_stays_billed_if_only_one_of_two_rates_is_taken_back(merged):
    bill = invoice("R", "2026-12-05", *DAYS, (PRICE, 288), (PRICE, 12), (PRICE, -12))
    assert billed(merged(TWO_DAYS, bill)[0]) == [("288", None, "288", "0")]


def test_an_invoices_energy_leads_to_its_last_period_and_takes_one_quantity_of_each(collected):
    positions = (PRICE, 200, DAYS[0], "2026-12-02"), (PRICE, 88, "2026-12-02", DAYS[1])
    bill = invoice("R", "2026-12-05", *DAYS, *positions)
    bill = changed(bill, "QTY+47:200:KWH", "QTY+47:200:KWH'QTY+47:200:KWH")
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS))
    collection, series = collected(TWO_DAYS, note, bill)
    [row] = collection.billed_periods(series)
    assert (row.amounts, value_at(row.invoice.source)) == ([288] * 3, ("R", "QTY", "88"))
    assert row.delivery_note.period == row.invoice.period == series.span


def test_a_lieferschein_that_has_its_total_under_two_codes_states_it_once(merged):
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS), (LOAD, 288, *DAYS))
    assert billed(merged(TWO_DAYS, note)[0]) == [("288", "288", None, "0")]


def test_a_lieferschein_whose_period_has_no_length_states_nothing(merged):
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, DAYS[0], DAYS[0]))
    assert merged(TWO_DAYS, note)[0]["billed"] == []
