"""`series`. What makes a version later is from the MSCONS AHB 3.1f, 5.1."""

import csv
import io
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.series.overlay import overlay
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.history.files import (
    LOCATION,
    METER_OPERATOR,
    METERING_LOCATION,
    aperak,
    delivery_note,
    dtm,
    folder_of,
    invoice,
    position,
    profile,
    quantity,
    values,
    values_cancelled,
)
from tests.history.scenes import (
    CORRECTED,
    DAYS,
    FIRST,
    GAS,
    SECOND_DAY,
    THIRD_DAY,
    billed,
    gaps,
    told,
)
from tests.work_list.files import GRID, SUPPLIER


def test_the_later_version_wins_and_a_missing_day_is_a_gap(merged):
    [series] = merged(FIRST, CORRECTED, THIRD_DAY)
    assert told(series, "location", "obis", "unit") == (LOCATION, "1-1:1.29.0", "kWh")
    assert told(series, "sum", "complete", "replaced") == ("386.5", False, 96)
    assert told(series, "values", "substitutes", "substitute_share") == (192, 2, 0.010417)
    assert series["gaps"] == [
        {"from": "2026-12-02T00:00:00+01:00", "to": "2026-12-03T00:00:00+01:00"}
    ]
    assert [told(version, "number", "kept", "changed") for version in series["versions"]] == [
        ("A", 0, 1),
        ("D", 96, 0),
        ("B", 96, 0),
    ]


def test_the_date_of_the_message_decides_and_not_when_it_was_sent(merged):
    resent = profile("Z", "2026-12-02T08:00", "2026-12-01", [1] * 96, sent="2026-12-09T08:00")
    assert merged(resent, CORRECTED)[0]["sum"] == "98.5"


def test_a_versionsangabe_goes_before_the_date_of_the_message(merged):
    def version(number, made, second, amount):
        stamp = [f"DTM+293:202612050800{second}?+00:304"]
        return profile(number, made, "2026-12-01", [amount], head=stamp, use_case="13003")

    [series] = merged(version("A", "2026-12-06", "02", 7), version("B", "2026-12-07", "01", 9))
    assert series["sum"] == "7"


@pytest.mark.parametrize(
    ("undoing", "left_out"),
    [
        (values_cancelled("B", "2026-12-06"), "cancelled"),
        (aperak("B", "2026-12-06", (SUPPLIER, METER_OPERATOR)), "rejected"),
    ],
)
def test_a_cancelled_or_rejected_version_is_left_out(merged, undoing, left_out):
    [series] = merged(FIRST, CORRECTED, undoing)
    assert told(series, "sum", "replaced") == ("96", 0)
    assert [Path(path).name for path in series["files"]] == ["A.edi"]
    assert [version["left_out"] for version in series["versions"]] == [None, left_out]


def test_nothing_is_left_of_a_series_whose_only_message_is_cancelled(merged):
    assert merged(FIRST, values_cancelled("A", "2026-12-06")) == []


def test_another_senders_cancellation_of_that_number_changes_nothing(merged):
    assert merged(FIRST, values_cancelled("A", "2026-12-06", (GRID, SUPPLIER)))[0]["sum"] == "96"


def test_the_same_values_to_a_second_recipient_replace_nothing(merged):
    copy = profile("Z", "2026-12-02T08:05", "2026-12-01", [1] * 96, parties=(METER_OPERATOR, GRID))
    assert told(merged(FIRST, copy)[0], "sum", "replaced", "notes") == ("96", 0, [])


def test_two_messages_of_one_version_that_differ_are_pointed_out(merged):
    other = profile("Z", "2026-12-02T08:00", "2026-12-01", [2] * 96, sent="2026-12-02T09:00")
    [series] = merged(FIRST, other)
    assert series["sum"] == "192"
    assert "one version but other values" in series["notes"][0]


def test_an_hour_replaces_its_quarters_and_a_quarter_does_not_split_an_hour(merged):
    hour = profile("H", "2026-12-03", "2026-12-01T10:00", [10, 10], minutes=60)
    quarter = profile("Q", "2026-12-04", "2026-12-01T11:15", [5])
    [series] = merged(FIRST, hour, quarter)
    assert told(series, "sum", "replaced") == (str(88 + 10 + 5), 8 + 1)
    assert gaps(series) == [
        ("2026-12-01T11:00", "2026-12-01T11:15"),
        ("2026-12-01T11:30", "2026-12-01T12:00"),
    ]


def test_what_a_message_lacks_of_its_own_period_or_marks_as_unusable_is_a_gap(merged):
    [series] = merged(profile("A", "2026-12-02", "2026-12-01", [1, "20:9", 1, None], 60, GAS))
    assert series["sum"] == "2"
    assert [start[-5:] for start, _end in gaps(series)] == ["01:00", "03:00"]


def test_a_value_that_a_message_has_twice_is_not_summed_twice(merged):
    twice = 2 * position("1-1:1.29.0", "2026-12-01", [1, 2])
    [series] = merged(values("A", "2026-12-02", *twice))
    assert told(series, "sum", "replaced") == ("3", 0)
    assert series["notes"] == ["2 values are left out, since they are faulty or given twice."]


@pytest.mark.parametrize(("day", "count"), [("2026-03-29", 92), ("2026-10-25", 100)])
def test_a_day_on_which_the_clocks_change_is_whole(merged, day, count):
    """MSCONS AHB 3.1f, 4.3.1."""
    [series] = merged(profile("A", "2026-11-01", day, [1] * count), options=("--by", "day"))
    assert [told(one, "sum", "complete") for one in series["sums"]] == [(str(count), True)]
    assert series["gaps"] == []


def test_gas_goes_by_gas_day(merged):
    """The gas day of 24.10.2026 has 25 hours (MSCONS AHB 3.1f, 4.3.2)."""
    gas = profile("A", "2026-11-01", "2026-10-24T06:00", [1] * 49, 60, GAS, use_case="13008")
    [series] = merged(gas, options=("--by", "day"))
    assert [told(one, "from", "sum", "complete") for one in series["sums"]] == [
        ("2026-10-24T06:00:00+02:00", "25", True),
        ("2026-10-25T06:00:00+01:00", "24", True),
    ]
    assert merged(gas, options=("--from", "25.10.2026", "--to", "25.10.2026"))[0]["sum"] == "24"


def test_all_figures_are_those_of_the_chosen_days(merged):
    keys = "sum", "complete", "values", "substitutes", "replaced"
    [series] = merged(FIRST, CORRECTED, THIRD_DAY, options=("--to", "2026-12-01"))
    assert (told(series, *keys), gaps(series)) == (("98.5", True, 96, 2, 96), [])
    [series] = merged(options=("--from", "2026-12-03", "--to", "2026-12-04"))
    assert told(series, *keys) == ("288", False, 96, 0, 0)
    assert gaps(series) == [("2026-12-04T00:00", "2026-12-05T00:00")]


def test_a_quantity_is_not_split_for_a_shorter_period(merged):
    year = values("A", "2027-01-05", *quantity("1-1:1.9.0", 3200, "2026-01-01", "2027-01-01"))
    assert merged(year)[0]["sum"] == "3200"
    assert merged(year, options=("--to", "2026-06-30"))[0]["sum"] is None


def test_quantities_in_days_count_their_last_day_in(merged):
    def month(number, first, last):
        period = f"DTM+163:{first}:102", f"DTM+164:{last}:102"
        return values(number, "2021-04-01", "LIN+1", "PIA+5+1-1?:1.9.0:SRW", "QTY+220:5", *period)

    [series] = merged(month("A", 20210101, 20210131), month("B", 20210201, 20210228))
    assert told(series, "sum", "gaps", "to") == ("10", [], "2021-03-01T00:00:00+01:00")


@pytest.mark.parametrize(
    "texts",
    [
        [FIRST, profile("M", "2026-12-03", "2026-12-02", ["220:1:MWH"])],
        [profile("P", "2026-12-03", "2026-12-02", ["220:1:KWT"])],
        [profile("U", "2026-12-03", "2026-12-02", [1], obis="1-1:99.99.9")],
        [profile("B", "2026-12-03", "2026-12-02", [11], obis="7-0:54.0.22")],
    ],
    ids=["mixed units", "power", "unknown code", "calorific value"],
)
def test_what_is_not_known_to_add_up_has_no_sum(merged, texts):
    assert merged(*texts)[0]["sum"] is None


def test_a_stated_kwh_is_the_unit_that_the_code_has_anyway(merged):
    assert merged(FIRST, profile("K", "2026-12-03", "2026-12-02", ["220:1:KWH"]))[0]["sum"] == "97"


def test_a_reading_is_replaced_only_by_one_of_the_same_meter_and_time(merged):
    def reading(number, made, meter, amount):
        body = f"RFF+MG:{meter}", "LIN+1", "PIA+5+1-1?:1.8.0:SRW", f"QTY+220:{amount}"
        more = {"code": "7", "use_case": "13017", "location": METERING_LOCATION}
        return values(number, made, *body, dtm(7, "2026-12-01"), **more)

    [series] = merged(
        reading("A", "2026-12-02", "OLD", 900),
        reading("B", "2026-12-03", "NEW", 0),
        reading("C", "2026-12-04", "OLD", 901),
    )
    assert told(series, "sum", "values", "replaced", "gaps") == (None, 2, 1, [])


def test_each_location_of_a_long_list_is_found(merged):
    places = [f"5{number:010}" for number in range(60)]
    body = (
        s for p in places for s in ("NAD+DP", f"LOC+172+{p}", *position(GAS, "2026-12-01", [1]))
    )
    text = values("A", "2026-12-02", *position(GAS, "2026-12-01", [1]), *body)
    assert len(merged(text)) == 61
    [series] = merged(text, options=("--location", places[-1]))
    assert series["location"] == places[-1]


def test_series_of_two_balance_groups_in_one_area_stay_apart(merged):
    def transfer(number, group):
        text = profile(number, "2026-12-02", "2026-12-01", [1], use_case="13005")
        return text.replace(f"LOC+172+{LOCATION}", f"LOC+237+{group}+EEG'LOC+107+AREA")

    found = merged(transfer("A", "BK1"), transfer("B", "BK2"))
    assert [series["replaced"] for series in found] == [0, 0]


# Beside the Lieferschein and the invoice


def test_the_sum_stands_beside_the_lieferschein_and_the_invoice(merged):
    note = delivery_note("L", "2026-12-04", ("1-1:1.9.1", 200, *DAYS), ("1-1:1.9.2", 88, *DAYS))
    levies = ("1-10-1-001", 288), ("1-08-1-001", 288)
    bill = invoice("R", "2026-12-05", *DAYS, ("1-02-0-002", 288), *levies)
    assert billed(merged(FIRST, SECOND_DAY, note, bill)[0]) == [("288", "288", "288", "0")]
    [series] = merged(CORRECTED)
    assert billed(series) == [("290.5", "288", "288", "2.5")]


def test_a_sum_with_a_gap_is_not_held_against_the_invoice(merged):
    [series] = merged(FIRST, invoice("R", "2026-12-05", *DAYS, ("1-02-0-002", 288)))
    assert billed(series) == [("96", None, "288", None)]


def test_what_an_invoice_takes_back_is_deducted_with_its_time(merged):
    whole, taken_back = ("1-01-7-004", 288, *DAYS), ("1-01-7-002", -96, DAYS[0], "2026-12-02")
    [series] = merged(FIRST, SECOND_DAY, invoice("R", "2026-12-05", *DAYS, whole, taken_back))
    assert billed(series) == [("192", None, "192", "0")]


def test_a_cancelled_invoice_or_lieferschein_is_not_compared(merged):
    [series] = merged(
        FIRST,
        invoice("R", "2026-12-05", *DAYS, ("1-02-0-002", 288)),
        invoice("S", "2026-12-06", *DAYS, ("1-02-0-002", -288), cancels="R"),
        delivery_note("L", "2026-12-04", ("1-1:1.9.0", 288, *DAYS)),
        values_cancelled("L", "2026-12-06", (GRID, SUPPLIER)),
    )
    assert series["billed"] == []


def test_a_lieferschein_does_not_replace_the_measured_quantity(merged):
    note = delivery_note("L", "2026-12-09", ("1-1:1.9.0", 290, *DAYS))
    [alone] = merged(note)
    assert told(alone, "kind", "sum") == ("delivery-note", "290")
    [series] = merged(values("A", "2026-12-04", *quantity("1-1:1.9.0", 288, *DAYS), code="7"))
    assert told(series, "sum", "replaced") == ("288", 0)
    assert billed(series) == [("288", "290", None, "2")]


# Two versions, tables and words


def test_versions_with_intervals_of_different_lengths_are_compared_by_their_sums(tmp_path):
    hours = profile("H", "2026-12-03", "2026-12-01T22:00", [4, 6.5, 9], minutes=60)
    collection = SeriesCollection()
    completed(collection.read(Archive.of([folder_of(tmp_path, FIRST, hours)], Library()), None))
    series = completed(collection.merging(collection.keys[0]))
    laid = completed(overlay(*(version.delivery for version in series.versions)))
    assert [(row.earlier, row.later) for row in laid.rows] == [(4, 4), (4, Decimal("6.5"))]
    assert (len(laid.changed), laid.difference) == (1, Decimal("2.5"))


def test_the_tables_have_the_merged_values_and_keep_text_as_text(cli, tmp_path):
    root = folder_of(tmp_path, FIRST, CORRECTED.replace("BGM+Z48+B", "BGM+Z48+=B1"), SECOND_DAY)
    status, out, _err = cli("series", root, "--as", "csv", "-o", "-")
    head, *rows = csv.reader(io.StringIO(out.decode("utf-8-sig")), delimiter=";")
    assert (status, len(rows)) == (0, 192)
    row = dict(zip(head, rows[94], strict=True))
    assert told(row, "From", "Value", "Status") == (
        "01.12.2026 23:30",
        "3,5",
        "67 substitute value",
    )
    assert told(row, "Document", "File") == ("'=B1", "B.edi")
    assert cli("series", root, "--by", "day", "--as", "xlsx", "-o", tmp_path / "a.xlsx")[0] == 0
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert [cell.value for cell in sheet["D"]] == ["Sum", 98.5, 192]


def test_the_text_names_gaps_and_replacements_by_the_path_as_given(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(folder_of(tmp_path, FIRST, CORRECTED, THIRD_DAY).parent)
    assert cli("series", "post")[1].decode().splitlines()[1:] == [
        "  Sum: 386.5 kWh (incomplete) · Values: 192 · Gaps: 1 · Substitute values: 2 (1 %)"
        " · Replaced: 96, 1 of them changed",
        "  Gap: 02.12.2026",
        f"  01.12.2026: replaced · {Path('post', 'A.edi')}",
    ]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--as", "csv"), "go together"),
        (("--from", "2026-12-02", "--to", "2026-12-01"), "ends before it begins"),
        (("--to", "9999-12-31"), "The year 9999 is not between 1972 and 2998."),
        (("--location", "1", "--as", "csv", "-o", "-"), "no meter values"),
    ],
)
def test_what_makes_no_sense_is_refused(cli, tmp_path, options, said):
    status, _out, err = cli("series", folder_of(tmp_path, FIRST), *options)
    assert (status, said in err) == (2, True)
