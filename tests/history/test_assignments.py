"""Assignments whose messages are repeated, corrected, out of order or partly missing."""

from datetime import date
from pathlib import Path

import pytest

from tests.history.files import (
    AT_LOCATION,
    AT_METER,
    LOCATION,
    METER_OPERATOR,
    METERING_LOCATION,
    OTHER_SUPPLIER,
    aperak,
    change,
    confirmation,
    dtm,
    registration,
    supplied,
    utilmd,
)
from tests.history.scenes import (
    ASKED,
    BALANCING_GROUP,
    CONFIRMED,
    FIRST_OPERATOR,
    FROM_GRID,
    NEW_OPERATOR,
    SINCE_JANUARY,
    SUPPLIED,
    TO_GRID,
    billing_data,
    deregistration,
    held,
    pending,
)
from tests.work_list.files import GRID, SUPPLIER


def ended(number, made, end, supplier=SUPPLIER):
    return utilmd("55037", number, made, (GRID, supplier), dtm(93, end), AT_LOCATION)


def billed_for(number, made, start, end=None, **more):
    return change(number, made, (start, end, *BALANCING_GROUP), use_case="55126", **more)


def operator_named(number, made, start, operator, end=None, at=AT_METER):
    use_case, group = ("55620", "Z18") if at == AT_METER else ("55616", "Z01")
    period = start, end, f"SEQ+{group}+{{}}", "CCI+++ZB3", f"CAV+Z91:{operator}::Z40:Z19"
    return change(number, made, period, use_case=use_case, at=at)


def note_on(supplier, made="2025-12-10T09:30"):
    """It tells the new supplier of V1 who is assigned (GPKE Teil 2, 2.1.2, Nr. 2)."""
    data = [f"NAD+VY+{supplier}::293"]
    return utilmd("55036", "X", made, FROM_GRID, AT_LOCATION, about="V1", data=data)


def remarks(found, role="LF"):
    return [one["remarks"] for one in found["assignments"] if one["role"] == role]


# Requests


def test_each_open_request_is_listed_once_in_the_order_of_its_start(history):
    limited = dtm(92, "2026-03-01"), dtm(93, "2026-04-01"), AT_LOCATION
    found = history(
        utilmd("55001", "A", "2025-12-01", TO_GRID, *limited),
        registration("B", "2025-12-02", "2026-01-01"),
        registration("C", "2025-12-03", "2026-01-01"),
        registration("D", "2025-12-04", "2026-01-01", OTHER_SUPPLIER),
    )
    assert pending(found) == [
        (SUPPLIER, "2026-01-01", None, "requested"),
        (OTHER_SUPPLIER, "2026-01-01", None, "requested"),
        (SUPPLIER, "2026-03-01", "2026-03-31", "requested"),
    ]
    assert [Path(path).stem for path in found["pending"][0]["files"]] == ["B", "C"]
    found = history(confirmation("C", "2025-12-05", "2026-01-01"))
    assert [one[:2] for one in pending(found)] == [
        (OTHER_SUPPLIER, "2026-01-01"),
        (SUPPLIER, "2026-03-01"),
    ]


def test_a_confirmation_without_dates_or_location_has_those_of_its_request(history):
    bare = utilmd("55002", "B", "2025-12-11", FROM_GRID, about="V1", code="A51:E_0623")
    assert (held(history(ASKED, bare)), pending(history())) == ([SINCE_JANUARY], [])


def test_a_later_rejection_overrules_the_confirmation(history):
    refused = utilmd("55003", "N", "2025-12-12", FROM_GRID, about="V1", code="A07:E_0622")
    found = history(*SUPPLIED, refused)
    assert found["assignments"] == found["pending"] == found["master_data"] == []


def test_a_confirmation_stands_although_an_aperak_has_rejected_its_request(history):
    assert held(history(*SUPPLIED, aperak("V1", "2025-12-10T09:30", FROM_GRID))) == [SINCE_JANUARY]


def test_a_second_confirmation_for_the_same_day_takes_the_place_of_the_first(history):
    found = history(*SUPPLIED, *supplied("V5", "2025-12-15", "2026-01-01", OTHER_SUPPLIER))
    assert held(found) == [(OTHER_SUPPLIER, "2026-01-01", None, "confirmed")]


@pytest.mark.parametrize(
    ("number", "made", "start"),
    [("E2", "2025-12-30T15:30", "2026-02-01"), ("E2", "2025-12-30T12:00", "2026-01-01")],
    ids=["for another day", "in the same minute"],
)
def test_only_a_later_message_for_the_same_day_begins_a_default_supply(
    history, number, made, start
):
    first = utilmd("55013", "E1", "2025-12-30T12:00", FROM_GRID, dtm(92, "2026-01-01"), AT_LOCATION)
    second = utilmd("55013", number, made, FROM_GRID, dtm(92, start), AT_LOCATION)
    assert held(history(first, second)) == []


def test_a_message_that_names_no_partner_or_no_location_assigns_nobody(history):
    nowhere = utilmd("55001", "V", "2025-12-10", TO_GRID, dtm(92, "2026-01-01"), "LOC+Z18+E1")
    found = history(ASKED, note_on(""), nowhere)
    assert (held(found), history(location="E1")["pending"]) == ([], [])


# Ends


def test_an_end_can_be_moved_until_it_has_come(history):
    """After that, a later end is that of another assignment, whose start is not at hand."""
    first = ended("X1", "2026-03-01", "2026-06-01")
    found = history(*SUPPLIED, first, ended("X2", "2026-05-31", "2026-08-01"))
    assert held(found) == [(SUPPLIER, "2026-01-01", "2026-07-31", "confirmed")]
    again = ended("X3", "2026-09-01", "2026-08-01")
    found = history(again, ended("X4", "2026-09-02", "2026-12-01"))
    assert held(found) == [
        (SUPPLIER, "2026-01-01", "2026-07-31", "confirmed"),
        (SUPPLIER, None, "2026-11-30", "named"),
    ]
    assert remarks(found) == [[], ["start not known"]]


def test_an_end_is_that_of_the_suppliers_latest_assignment(history):
    found = history(
        *SUPPLIED,
        *supplied("V5", "2026-02-10", "2026-03-01", OTHER_SUPPLIER),
        *supplied("V6", "2026-04-10", "2026-05-01"),
        ended("X", "2026-06-01", "2026-07-01"),
    )
    assert [one[2] for one in held(found)] == ["2026-02-28", "2026-04-30", "2026-06-30"]
    assert remarks(found) == [*2 * [["ends with the start of the next"]], []]


def test_a_gap_between_two_suppliers_stays(history):
    later = supplied("V5", "2026-05-10", "2026-07-01", OTHER_SUPPLIER)
    found = history(*SUPPLIED, ended("X", "2026-03-01", "2026-04-01"), *later)
    assert [one[1:3] for one in held(found)] == [("2026-01-01", "2026-03-31"), ("2026-07-01", None)]


def test_an_end_in_days_counts_its_last_day_in(history):
    end = utilmd("55037", "X", "2026-03-01", FROM_GRID, "DTM+93:20260531:102", AT_LOCATION)
    assert held(history(*SUPPLIED, end))[0][2] == "2026-05-31"


def test_a_consent_is_noted_until_the_final_end_takes_its_place(history):
    segments = dtm(93, "2026-06-01"), AT_LOCATION
    agreed = utilmd("55011", "B", "2026-05-11", TO_GRID, *segments, about="V3", code="A31:E_0624")
    assert remarks(history(*SUPPLIED, agreed)) == [["an end after 31.05.2026 is not yet final"]]
    assert remarks(history(ended("X", "2026-05-12", "2026-07-01"))) == [[]]


def test_a_consent_that_names_the_start_lifts_only_that_assignment(history):
    segments = dtm(92, "2026-07-01"), AT_LOCATION
    agreed = utilmd("55011", "B", "2026-06-01", TO_GRID, *segments, about="V3", code="A31:E_0624")
    found = history(*SUPPLIED, *supplied("V5", "2026-05-10", "2026-07-01"), agreed)
    assert held(found) == [SINCE_JANUARY]


def test_an_end_whose_code_is_not_understood_is_not_final(history):
    confirmed = deregistration(dtm(93, "2026-06-01"), AT_LOCATION)[1].replace("A11:", "A999:")
    found = history(*SUPPLIED, confirmed)
    assert (held(found), remarks(found)[0][0][:12]) == ([SINCE_JANUARY], "an end after")


# Partners that are only named


def test_a_note_adds_nothing_on_a_supplier_who_is_known(history):
    before = supplied("V0", "2025-01-10", "2025-02-01", OTHER_SUPPLIER)
    assert held(history(*before, ASKED, note_on(OTHER_SUPPLIER))) == [
        (OTHER_SUPPLIER, "2025-02-01", None, "confirmed")
    ]
    assert held(history(CONFIRMED)) == [
        (OTHER_SUPPLIER, "2025-02-01", "2025-12-31", "confirmed"),
        SINCE_JANUARY,
    ]


def test_billing_data_show_that_a_request_was_granted(history):
    found = history(ASKED, billed_for("C", "2026-01-02", "2026-01-01", "2026-06-01"))
    assert (held(found), pending(found)) == ([(SUPPLIER, "2026-01-01", "2026-05-31", "named")], [])
    assert remarks(found) == [["may have begun earlier"]]


@pytest.mark.parametrize(
    ("starts", "ends", "expected"),
    [
        ("2026-03-01", "2026-06-01", [("2026-01-01", "2026-05-31")]),
        ("2026-04-01", None, [("2026-01-01", "2026-02-28"), ("2026-04-01", None)]),
    ],
    ids=["go on", "leave a gap"],
)
def test_billing_data_of_two_periods(history, starts, ends, expected):
    first = billed_for("C1", "2026-01-02", "2026-01-01", "2026-03-01")
    found = history(first, billed_for("C2", "2026-02-02", starts, ends))
    assert [one[1:3] for one in held(found)] == expected


def test_billing_data_do_not_move_the_dates_of_a_confirmed_assignment(history):
    limited = confirmation("V1", "2025-12-11", "2026-01-01", end="2026-07-01")
    within = billed_for("C1", "2026-01-02", "2026-02-01", "2026-03-01")
    found = history(limited, within, billed_for("C2", "2026-01-03", "2026-01-01"))
    assert held(found) == [(SUPPLIER, "2026-01-01", "2026-06-30", "confirmed")]


def test_an_end_holds_against_billing_data_before_and_after_it(history):
    found = history(
        billed_for("C1", "2026-01-02", "2026-01-01"),
        billed_for("C2", "2026-01-03", "2026-03-01"),
        billed_for("C3", "2026-01-04", "2026-09-01"),
        ended("X", "2026-05-01", "2026-06-01"),
    )
    expected = [(SUPPLIER, "2026-01-01", "2026-05-31", "named")]
    assert held(found) == held(history(billed_for("C4", "2026-05-02", "2026-04-01"))) == expected
    found = history(billed_for("C5", "2026-06-02", "2026-06-01"))
    assert held(found) == [*expected, (SUPPLIER, "2026-06-01", None, "named")]


def test_a_period_without_data_takes_back_only_what_was_said_of_that_time(history):
    found = history(
        billed_for("C1", "2026-01-02", "2026-03-01", "2026-05-01"),
        billed_for("C2", "2026-01-03", "2026-06-01", "2026-07-01"),
        billed_for("C3", "2026-01-04", "2026-04-01", "2026-04-15", recipient=OTHER_SUPPLIER),
        billing_data("C4", "2026-01-05", ("2026-03-01", "2026-06-01")),
    )
    assert [one[:3] for one in held(found)] == [
        (OTHER_SUPPLIER, "2026-04-01", "2026-04-14"),
        (SUPPLIER, "2026-06-01", "2026-06-30"),
    ]


def test_a_period_without_data_ends_no_confirmed_assignment(history):
    assert held(history(*SUPPLIED, billing_data("C", "2026-02-01", ("2026-06-01", None)))) == [
        SINCE_JANUARY
    ]


def test_a_confirmation_outweighs_earlier_billing_data_for_its_time(history):
    found = history(
        billed_for("C1", "2025-11-01", "2026-03-01", "2026-04-01", recipient=OTHER_SUPPLIER),
        billed_for("C2", "2025-11-02", "2026-07-01", recipient=OTHER_SUPPLIER),
        confirmation("V1", "2025-12-11", "2026-01-01", end="2026-07-01"),
    )
    assert held(found) == [
        (SUPPLIER, "2026-01-01", "2026-06-30", "confirmed"),
        (OTHER_SUPPLIER, "2026-07-01", None, "named"),
    ]


def test_a_corrected_operator_replaces_only_those_of_its_period(history):
    found = history(
        operator_named("C1", "2026-01-02", "2026-02-01", METER_OPERATOR),
        operator_named("C2", "2026-01-03", "2026-06-01", METER_OPERATOR),
        operator_named("C3", "2026-01-04", "2026-01-01", NEW_OPERATOR, "2026-06-01"),
        location=METERING_LOCATION,
    )
    assert [one[:3] for one in held(found, "MSB")] == [
        (NEW_OPERATOR, "2026-01-01", "2026-05-31"),
        (METER_OPERATOR, "2026-06-01", None),
    ]


def test_an_operator_stays_when_the_supplier_who_was_told_of_him_leaves(history):
    found = history(*SUPPLIED, ended("X", "2026-03-01", "2026-06-01"))
    assert held(found, "MSB") == [FIRST_OPERATOR]


def test_the_operator_of_the_marktlokation_is_listed_if_he_is_another(history):
    other = operator_named("C", "2026-02-01", "2026-03-01", NEW_OPERATOR, at=AT_LOCATION)
    listed = history(*SUPPLIED, other)["assignments"]
    assert [(one["location"], one["partner"]) for one in listed if one["role"] == "MSB"] == [
        (LOCATION, METER_OPERATOR),
        (LOCATION, NEW_OPERATOR),
        (METERING_LOCATION, METER_OPERATOR),
    ]


def test_a_supplier_who_ends_twice_without_a_known_start_has_one_assignment(history):
    first = ended("X1", "2026-03-01", "2026-06-01")
    found = history(first, ended("X2", "2026-03-02", "2026-07-01"))
    assert held(found) == [(SUPPLIER, None, "2026-06-30", "named")]
    assert [Path(path).stem for path in found["assignments"][0]["files"]] == ["X1", "X2"]


def test_who_is_assigned_on_a_day(page):
    """Of an assignment without a known start, only the last day is sure."""
    limited = confirmation("V1", "2025-12-11", "2026-01-01", end="2026-02-01")
    lane = page(ended("X", "2025-10-01", "2025-11-01", OTHER_SUPPLIER), limited).lanes[0]
    expected = {
        "2025-10-30": None,
        "2025-10-31": OTHER_SUPPLIER,
        "2025-12-31": None,
        "2026-01-01": SUPPLIER,
        "2026-01-31": SUPPLIER,
        "2026-02-01": None,
    }
    found = {day: lane.on(date.fromisoformat(day)) for day in expected}
    assert {day: one and one.party for day, one in found.items()} == expected


def test_of_two_notes_for_one_day_the_later_counts(history):
    later = note_on(NEW_OPERATOR, "2025-12-10T09:45").replace("+X", "+Y")
    assert held(history(ASKED, note_on(OTHER_SUPPLIER), later)) == [
        (NEW_OPERATOR, "2026-01-01", None, "named")
    ]


def test_billing_data_to_another_do_not_displace_the_supplier_confirmed_for_that_day(history):
    other = billed_for("C", "2026-01-02", "2026-01-01", recipient=OTHER_SUPPLIER)
    assert held(history(*SUPPLIED, other)) == [SINCE_JANUARY]


def test_an_operators_end_takes_back_what_master_data_said_of_him_for_later(history):
    def end(number, made):
        segments = dtm(93, "2026-06-01"), AT_METER
        return utilmd("55611", number, made, (GRID, METER_OPERATOR), *segments)

    found = history(
        operator_named("C1", "2026-01-02", "2026-07-01", NEW_OPERATOR),
        operator_named("C2", "2026-01-03", "2026-09-01", METER_OPERATOR),
        end("X1", "2026-05-01"),
        end("X2", "2026-05-02"),
        location=METERING_LOCATION,
    )
    assert [one[:3] for one in held(found, "MSB")] == [
        (METER_OPERATOR, None, "2026-05-31"),
        (NEW_OPERATOR, "2026-07-01", None),
    ]


def test_a_request_without_a_start_is_listed_last_and_without_a_time(printed):
    undated = utilmd("55001", "A", "2025-12-01", TO_GRID, AT_LOCATION)
    lines = printed(f"history {LOCATION}", undated, ASKED)
    assert [line.split(" · ")[2:] for line in lines if line.startswith("Supplier")] == [
        ["from 01.01.2026", "requested, not confirmed", "V1.edi"],
        ["requested, not confirmed", "A.edi"],
    ]
