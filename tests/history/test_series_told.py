"""Series in words, in tables and in the window. Sections are of the MSCONS AHB 3.1f."""

from datetime import date

import pytest

from edieditor.clearing.series import telling
from edieditor.clearing.series.days import TimeSpan
from tests.history.files import (
    LOCATION,
    METER_OPERATOR,
    METERING_LOCATION,
    aperak,
    dtm,
    moment,
    position,
    profile,
    quantity,
    values,
)
from tests.history.scenes import (
    CORRECTED,
    DAYS,
    ENERGY,
    FIRST,
    GAS,
    LOAD,
    THIRD_DAY,
    TWO_DAYS,
    energy,
    laid_over,
    readings,
    told,
    value_at,
)
from tests.work_list.files import GRID, SUPPLIER

# What is a series, and what is a version


def test_values_of_another_kind_are_a_series_of_their_own(merged, printed):
    """6.3 and 11."""
    codes = "Z48", "Z27", "Z42", "Z85", "Z83"
    found = merged(
        *(profile(c, "2026-12-02", DAYS[0], [1], obis="1-1:3.29.0", code=c) for c in codes)
    )
    assert [told(one, "kind", "detail", "sum", "replaced") for one in found] == [
        (kind, None, "1", 0) for kind in (None, "before-supply", "price-cap", "type-2")
    ]
    name = "1-1:3.29.0 Reactive energy positive, load profile"
    assert found[0]["name"] in name
    assert [line.split(" · ")[1:-1] for line in printed("series") if line.startswith(LOCATION)] == [
        [name],
        [name, "before the start of supply"],
        [name, "basis of the price cap"],
        [name, "values of type 2"],
    ]


def test_the_rest_of_the_versions_tupel_tells_two_series_apart(merged):
    """5.1."""
    places = "LOC+237+BK1+BK2'\nLOC+107+AREA'\nCCI+15++BI1"
    text = profile("A", "2026-12-02", DAYS[0], [1], use_case="13005")
    [series] = merged(text.replace(f"LOC+172+{LOCATION}", places))
    assert told(series, "location", "detail") == ("AREA", f"{METER_OPERATOR} BK1 BK2 BI1")


def test_readings_without_a_location_go_by_their_configuration(merged):
    """6.3.1."""
    texts = (readings(n, "2026-12-02", (DAYS[0], 5), head=[f"RFF+AGK:K{n}"]) for n in "12")
    found = merged(*(text.replace(f"LOC+172+{LOCATION}", "LOC+172") for text in texts))
    assert [told(one, "location", "detail", "replaced") for one in found] == [
        ("", "K1", 0),
        ("", "K2", 0),
    ]


def test_the_versionsangabe_of_a_list_stands_in_its_head(merged):
    stamped = FIRST.replace("RFF+Z13", f"{dtm(293, '2026-12-09')}'\nRFF+Z13")
    [series] = merged(stamped, CORRECTED)
    assert (series["sum"], series["versions"][1]["version"]) == ("96", "2026-12-09T00:00:00+01:00")


def test_the_same_values_in_a_later_version_replace_and_in_the_same_one_repeat(collected):
    def version(number, made, *amounts):
        return profile(number, made, DAYS[0], amounts)

    _collection, series = collected(
        version("A", "2026-12-02", 1, 2, 3),
        version("B", "2026-12-03", 1, 2, 3),
        *(version(number, "2026-12-04", 5, 6) for number in "CD"),
    )
    assert [(telling.version_in_words(one), one.changed) for one in series.versions] == [
        ("replaced", 2),
        ("2 values replaced", 2),
        ("repeats another message", 0),
        ("counts", 0),
    ]


def test_an_interval_is_replaced_whichever_meter_it_is_from(merged):
    def of_meter(number, made):
        return profile(number, made, DAYS[0], [1], head=[f"RFF+MG:{number}"])

    [series] = merged(of_meter("A", "2026-12-02"), of_meter("B", "2026-12-03"))
    assert told(series, "replaced", "changed") == (1, 0)


def test_the_notes_count_what_is_faulty_and_say_what_differs(merged):
    twice = (*position(LOAD, "2026-12-05", [1, 1]), *position(LOAD, "2026-12-05", [9], 30))
    backwards = quantity(LOAD, 1, "2026-12-07", "2026-12-06")
    amounts = ["20:1", "20:1", "x", "y", "220:1:XYZ"]
    [series] = merged(
        profile("A", "2026-12-08", DAYS[0], [5]),
        profile("B", "2026-12-09", DAYS[0], amounts, parties=(GRID, SUPPLIER)),
        values("C", "2026-12-09", *twice, *backwards),
    )
    assert series["unit"] == "XYZ, kWh"
    assert series["notes"] == [
        "The values have different units, and so are not added up.",
        "The versions come from different senders.",
        "2 values are marked as unusable, and count as missing.",
        "4 values are left out, since they are faulty or given twice.",
    ]


@pytest.mark.parametrize("unit", ["MWH", "K3", "MTQ"])
def test_a_sum_is_exact_in_any_unit_of_quantity(merged, unit):
    amounts = [f"220:{amount}:{unit}" for amount in ("1" + "0" * 30, "0.001")]
    assert merged(profile("A", "2026-12-02", DAYS[0], amounts))[0]["sum"] == f"1{'0' * 30}.001"


def test_a_mass_of_gas_adds_up(merged):
    assert merged(profile("A", "2026-12-02", DAYS[0], [1, 2], 60, "7-0:99.61.15"))[0]["sum"] == "3"


def test_several_locations_can_be_asked_for_in_any_case(merged):
    texts = (
        profile(name[:2], "2026-12-02", DAYS[0], [1], location=name)
        for name in (LOCATION, METERING_LOCATION, "50000000013")
    )
    options = "--location", LOCATION, "--location", METERING_LOCATION.lower()
    assert [one["location"] for one in merged(*texts, options=options)] == [
        LOCATION,
        METERING_LOCATION,
    ]


# Words and tables


def test_the_json_of_a_version_and_of_an_invoice_is_that_of_the_manual(merged, tmp_path):
    later = profile("B", "2026-12-05", DAYS[0], ["Z18:90"], minutes=1440)
    [series] = merged(TWO_DAYS, later, energy("R", "2026-12-06", 288))
    assert told(series, "provisional", "changed") == (1, 1)
    assert series["versions"][0] == {
        "path": str(tmp_path / "post" / "A.edi"),
        "number": "A",
        "version": "2026-12-04T00:00:00+01:00",
        "from": "2026-12-01T00:00:00+01:00",
        "to": "2026-12-03T00:00:00+01:00",
        "left_out": None,
        "values": 2,
        "kept": 1,
        "replaced": 1,
        "changed": 1,
    }
    path = str(tmp_path / "post" / "R.edi")
    assert series["billed"][0]["invoice"] == {"number": "R", "quantity": "288", "path": path}


def test_sums_by_month(printed):
    days = profile("A", "2026-03-05", "2026-01-31", ["Z18:0.50", *[1] * 29], minutes=1440)
    assert printed("series --by month", days) == [
        f"{LOCATION} · {LOAD} Active energy import, load profile · 31.01.2026 – 01.03.2026",
        "Sum: 29.5 kWh · Values: 30 · Gaps: none · Substitute values: none"
        " · Provisional values: 1 (3.3 %) · Replaced: none",
        "01.2026: 0.5 kWh (incomplete)",
        "02.2026: 28 kWh",
        "03.2026: 1 kWh (incomplete)",
    ]
    assert printed("series --by month --to 2026-02-28 --as csv -o -") == [
        "Location;OBIS;Month;Sum;Unit;Values;Remark",
        f"{LOCATION};{LOAD};'01.2026;0,50;kWh;1;incomplete",
        f"{LOCATION};{LOAD};'02.2026;28;kWh;28;",
    ]


def test_a_quantity_of_several_days_cannot_be_split_by_day(printed):
    text = values("A", "2026-12-04", *quantity(ENERGY, 288, *DAYS))
    assert printed("series --by day", text)[2:] == ["01.12.2026: cannot be split"]
    assert printed("series --by day --as csv -o -") == [
        "Location;OBIS;Day;Sum;Unit;Values;Remark",
        f"{LOCATION};{ENERGY};01.12.2026;;kWh;1;cannot be split",
    ]


def test_the_hours_before_six_belong_to_the_gas_day_before(printed):
    """4.1.2."""
    text = profile("A", "2026-12-04", "2026-12-02T05:00", [1] * 25, 60, GAS)
    assert printed("series --by day", text)[2:] == [
        "01.12.2026: 1 kWh (incomplete)",
        "02.12.2026: 24 kWh",
    ]
    assert printed("series --from 2026-12-02")[0].endswith(" · 02.12.2026")
    assert printed("series --from 2026-12-01")[0].endswith(" · 01.12.2026 – 02.12.2026")


def test_the_hour_that_occurs_twice_names_its_zone(printed):
    text = profile("A", "2026-10-26", "2026-10-25T01:00", [1, None, 1], 60)
    title, _figures, gap = printed("series", text)
    assert title.endswith(" · 25.10.2026 01:00 – 03:00")
    assert gap == "Gap: 25.10.2026 02:00 CEST – 02:00 CET"
    row = printed("series --as csv -o -")[2].split(";")
    assert row[2:11] == [
        *("25.10.2026 02:00", "25.10.2026 03:00", "CET", "1", "kWh", "220 true value", "CET"),
        *("25.10.2026 01:00", "25.10.2026 02:00"),
    ]


def test_readings_have_times_and_neither_a_sum_nor_gaps(printed, merged, collected):
    lines = printed(
        "series",
        readings("A", "2026-12-05", ("2026-12-01", 5), ("2026-12-02", 6)),
        readings("B", "2026-12-06", ("2026-12-03", 7)),
        readings("C", "2026-12-07", ("2026-12-03", 8)),
    )
    assert lines[0].endswith(" · 01.12.2026 00:00 – 03.12.2026 00:00")
    assert lines[1:] == [
        "Values: 3 · Gaps: none · Substitute values: none · Replaced: 1, 1 of them changed",
        "03.12.2026 00:00: replaced · B.edi",
    ]
    lines = printed("series --from 2026-12-02 --to 2026-12-02")
    assert (lines[0][-13:], lines[1][:9]) == (" · 02.12.2026", "Values: 2")
    head, row = (line.split(";") for line in printed("series --as csv -o -")[:2])
    empty = [title for title, cell in zip(head, row, strict=True) if not cell]
    assert (head[1], empty) == ("OBIS", ["To", "Zone of the end", "To (UTC)"])
    series = collected()[1]
    assert telling.days_of(series, series.span) == (date(2026, 12, 1), date(2026, 12, 3))


@pytest.mark.parametrize(
    ("count", "said"), [(1, "1 (0.1 %)"), (9999, "9,999 (99.9 %)"), (10_000, "10,000 (100 %)")]
)
def test_a_share_is_not_rounded_to_none_or_all(count, said):
    assert telling.share_in_words(count, 10_000) == said


def test_a_rejected_version_is_named_with_the_reason(printed):
    rejection = aperak("B", "2026-12-06", (SUPPLIER, METER_OPERATOR))
    said = printed("series", FIRST, CORRECTED, rejection)[2]
    assert said == "01.12.2026: rejected by APERAK: Unknown ID (Z10) · B.edi"


# For the window


def test_a_value_leads_to_its_field_and_its_row(collected):
    _collection, series = collected(THIRD_DAY, TWO_DAYS)
    assert value_at(series.values[1].source) == ("A", "QTY", "192")
    assert value_at(series.values[1].delivery.source) == ("A", "QTY", "96")
    assert [series.place_of(series.values[at]) for at in (0, 50)] == [0, 50]
    assert telling.days_of(series, series.span) == (date(2026, 12, 1), date(2026, 12, 3))


def test_spans_that_only_touch_do_not_overlap():
    spans = [(0, 1), (0, 2), (2, 2), (2, 4), (3, 4)]
    assert [span for span in spans if TimeSpan(1, 3).overlaps(TimeSpan(*span))] == spans[1:4]
    assert TimeSpan(2, 2).overlaps(TimeSpan(2, 2))


def test_only_the_time_that_both_versions_fill_is_compared(collected):
    def at(clock, amounts, minutes=15):
        return position(LOAD, f"2026-12-01T{clock}", amounts, minutes)

    earlier = *at("03:00", [3, None, 3, 3, 4, 4, 4, 4, 5]), *at("01:00", [10, 20], 60)
    later = *at("00:45", [9, 1, 2, 3, 4, 5, None, 5, 5]), *at("03:00", [12, 17, 20], 60)
    laid = laid_over(collected, earlier, later)
    midnight = moment(DAYS[0]).timestamp()
    hours = [((row.start - midnight) / 3600, (row.end - midnight) / 3600) for row in laid.rows]
    assert (hours, laid.difference) == ([(1, 2), (4, 5)], 1)
    assert [(row.first_of_earlier.amount, row.first_of_later.amount) for row in laid.rows] == [
        (10, 1),
        (4, 17),
    ]


@pytest.mark.parametrize(
    ("earlier", "later", "minutes", "compared"),
    [("1:KWT", "2:KWT", 15, 2), ("1:KWT", "2:KWT", 30, 0), ("1:KWH", "2:MWH", 15, 0)],
    ids=["power", "power in longer intervals", "two units"],
)
def test_what_does_not_add_up_has_no_difference_of_sums(
    collected, earlier, later, minutes, compared
):
    old = position(LOAD, DAYS[0], [f"220:{earlier}"] * 2)
    laid = laid_over(collected, old, position(LOAD, DAYS[0], [f"220:{later}"] * 2, minutes))
    assert (len(laid.rows), laid.difference) == (compared, None)


def test_the_versionsangabe_of_one_location_is_not_that_of_the_next(merged):
    other = "NAD+DP", "LOC+172+50000000013", *position(LOAD, DAYS[0], [1])
    text = values("A", "2026-12-02", dtm(293, "2026-12-09"), *position(LOAD, DAYS[0], [1]), *other)
    assert [one["versions"][0]["version"][:10] for one in merged(text)] == [
        "2026-12-02",
        "2026-12-09",
    ]


def test_a_series_reaches_as_far_as_its_gaps(merged):
    [series] = merged(profile("A", "2026-12-02", DAYS[0], [None, 1, None, 1, None, 1, None], 60))
    assert told(series, "from", "to") == ("2026-12-01T00:00:00+01:00", "2026-12-01T07:00:00+01:00")


def test_a_time_without_a_zone_is_german_time(merged):
    text = FIRST.replace(dtm(137, "2026-12-02T08:00"), "DTM+137:202612020800:203")
    assert merged(text)[0]["versions"][0]["version"] == "2026-12-02T08:00:00+01:00"


def test_one_substitute_of_one_value_is_all(merged):
    assert merged(profile("A", "2026-12-02", DAYS[0], ["67:1"]))[0]["substitute_share"] == 1


def test_a_replaced_value_after_the_chosen_days_is_not_counted(merged):
    later = profile("B", "2026-12-05", "2026-12-02", [1], minutes=1440)
    assert merged(TWO_DAYS, later, options=("--to", DAYS[0]))[0]["replaced"] == 0


def test_each_status_is_named_and_an_unknown_one_is_kept(printed):
    text = profile("A", "2026-12-02", DAYS[0], ["201:1", "187:1", "Z99:1"])
    assert [line.split(";")[7] for line in printed("series --as csv -o -", text)[1:]] == [
        "201 proposed value",
        "187 forecast value",
        "Z99",
    ]


def test_the_days_of_a_gas_series_are_gas_days(collected):
    _collection, series = collected(
        profile("A", "2026-12-04", "2026-12-02T05:00", [1] * 25, 60, GAS)
    )
    assert telling.days_of(series, series.span) == (date(2026, 12, 1), date(2026, 12, 2))


def test_a_later_version_may_be_the_shorter_one(collected):
    later = position(LOAD, "2026-12-01T00:15", [5])
    assert laid_over(collected, position(LOAD, DAYS[0], [1, 2, 3]), later).difference == 3
