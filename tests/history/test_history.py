"""`history`. What begins and ends an assignment is from GPKE Teil 2, 2, and WiM Strom Teil 1, 2."""

import pytest

from edieditor.clearing.history import rules
from edieditor.meaning.processes import description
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
    folder_of,
    invoice,
    profile,
    registration,
    remittance,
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
    every,
    held,
    operator_registered,
    origins,
    pending,
    status,
    street,
)
from tests.work_list.files import GRID, SUPPLIER


def test_each_use_case_of_the_rules_is_a_step_of_a_process():
    assert rules.for_assignments().keys() <= description.by_use_case().keys()


# Who supplied it


def test_a_request_is_no_assignment_until_it_is_confirmed(history):
    found = history(ASKED)
    assert (held(found), pending(found)) == ([], [(SUPPLIER, "2026-01-01", None, "requested")])
    assert found["master_data"] == []
    found = history(CONFIRMED)
    assert (held(found), pending(found)) == ([SINCE_JANUARY], [])
    assert found["assignments"][0]["rules"] == ["GPKE Teil 2, 2.1.2, Nr. 5"]
    assert origins(found, "Erika") == ["V1"]


def test_a_confirmation_alone_is_enough_and_its_dates_count(history):
    confirmed = confirmation("V1", "2025-12-11", "2026-01-05", end="2026-02-01")
    expected = [(SUPPLIER, "2026-01-05", "2026-01-31", "confirmed")]
    assert held(history(confirmed)) == held(history(ASKED)) == expected


def storno(number, made):
    return utilmd("55022", f"S{number}", made, TO_GRID, data=[f"RFF+ACW:{number}"])


@pytest.mark.parametrize(
    "others",
    [
        [utilmd("55003", "N", "2025-12-11", FROM_GRID, about="V1", code="A07:E_0622")],
        [aperak("V1", "2025-12-11", FROM_GRID)],
        [storno("V1", "2025-12-10T09:30")],
        [storno("V1", "2025-12-10T09:30"), CONFIRMED],
    ],
    ids=["rejected", "APERAK", "cancelled", "cancelled and confirmed"],
)
def test_a_rejected_or_cancelled_registration_does_not_count(history, others):
    found = history(ASKED, *others)
    assert found["assignments"] == found["pending"] == found["master_data"] == []
    assert [len(case["files"]) for case in found["cases"]] == [1 + len(others)]


def test_a_storno_that_is_rejected_changes_nothing(history):
    refused = utilmd("55024", "N", "2025-12-13", FROM_GRID, about="SV1", code="E14:S_0087")
    assert held(history(*SUPPLIED, storno("V1", "2025-12-12"), refused)) == [SINCE_JANUARY]


@pytest.mark.parametrize(
    "others",
    [
        [CONFIRMED, aperak("BV1", "2025-12-11", TO_GRID)],
        [confirmation("V1", "2025-12-11", "2026-01-01", code="A99999:E_0623")],
    ],
    ids=["rejected by APERAK", "unknown code"],
)
def test_a_confirmation_that_is_void_or_not_understood_leaves_a_request(history, others):
    found = history(ASKED, *others)
    assert (held(found), [one[3] for one in pending(found)]) == ([], ["requested"])


def test_an_end_counts_once_it_is_confirmed_and_takes_the_customer_with_it(history):
    asked, confirmed = deregistration(dtm(93, "2026-06-01"))
    found = history(*SUPPLIED, asked)
    assert held(found) == [SINCE_JANUARY]
    assert found["assignments"][0]["remarks"] == ["an end after 31.05.2026 is not yet final"]
    found = history(confirmed, day="2026-05-31")
    assert held(found) == [(SUPPLIER, "2026-01-01", "2026-05-31", "confirmed")]
    assert (found["assignments"][0]["remarks"], origins(found, "Erika")) == ([], ["V1"])
    assert origins(history(day="2026-06-01"), "Erika") == []


def test_an_end_without_its_start_is_not_given_one(history):
    found = history(*deregistration(dtm(93, "2026-06-01")))
    assert held(found) == [(SUPPLIER, None, "2026-05-31", "named")]


def test_the_next_supplier_ends_the_assignment_unless_his_own_is_lifted(history):
    found = history(
        *SUPPLIED, *supplied("V5", "2026-05-10", "2026-07-01", OTHER_SUPPLIER, "Neu:Ina")
    )
    assert held(found) == [
        (SUPPLIER, "2026-01-01", "2026-06-30", "confirmed"),
        (OTHER_SUPPLIER, "2026-07-01", None, "confirmed"),
    ]
    assert (origins(found, "Erika"), origins(found, "Ina")) == ([], ["V5"])
    parties = GRID, OTHER_SUPPLIER
    found = history(utilmd("55038", "X", "2026-06-01", parties, dtm(92, "2026-07-01"), AT_LOCATION))
    assert (held(found), origins(found, "Erika"), origins(found, "Ina")) == (
        [SINCE_JANUARY],
        ["V1"],
        [],
    )


def test_a_supplier_who_follows_himself_keeps_the_new_assignment(history):
    ended = utilmd("55037", "X", "2025-12-10T11:00", FROM_GRID, dtm(93, "2026-01-01"), AT_LOCATION)
    assert held(history(*SUPPLIED, ended)) == [
        (SUPPLIER, None, "2025-12-31", "named"),
        SINCE_JANUARY,
    ]


def test_the_old_suppliers_consent_is_not_yet_the_end(history):
    end = dtm(93, "2026-06-01")
    asked = utilmd("55010", "V3", "2026-05-10", FROM_GRID, end, AT_LOCATION)
    agreed = utilmd("55011", "BV3", "2026-05-11", TO_GRID, end, about="V3", code="A31:E_0624")
    assert held(history(*SUPPLIED, asked, agreed)) == [SINCE_JANUARY]
    ended = utilmd("55037", "X", "2026-05-11T11:00", FROM_GRID, end, AT_LOCATION)
    assert held(history(ended))[0][2] == "2026-05-31"


def test_the_supplier_before_is_known_from_the_note_on_his_assignment(history):
    data = [f"NAD+VY+{OTHER_SUPPLIER}::293"]
    note = utilmd("55036", "X", "2025-12-10T09:30", FROM_GRID, AT_LOCATION, about="V1", data=data)
    assert held(history(*SUPPLIED, note)) == [
        (OTHER_SUPPLIER, None, "2025-12-31", "named"),
        SINCE_JANUARY,
    ]


def test_billing_data_name_a_supplier_whose_registration_is_not_at_hand(history):
    found = history(billing_data("C1", "2026-01-02", ("2026-01-01", None, *BALANCING_GROUP)))
    assert held(found) == [(SUPPLIER, "2026-01-01", None, "named")]
    found = history(billing_data("C2", "2026-05-02", ("2026-06-01", None)))
    assert held(found) == [(SUPPLIER, "2026-01-01", "2026-05-31", "named")]


def test_billing_data_for_a_later_day_do_not_outlive_the_assignment(history):
    early = billing_data("C1", "2026-02-01", ("2026-09-01", None, *BALANCING_GROUP))
    assert held(history(*SUPPLIED, early)) == [SINCE_JANUARY]
    found = history(*supplied("V5", "2026-05-10", "2026-07-01", OTHER_SUPPLIER), day="2026-10-01")
    assert [one[:3] for one in held(found)] == [
        (SUPPLIER, "2026-01-01", "2026-06-30"),
        (OTHER_SUPPLIER, "2026-07-01", None),
    ]
    assert origins(found, "11XMUSTER") == []


def test_default_supply_begins_with_the_second_message_if_no_answer_came(history):
    def announced(number, made):
        return utilmd("55013", number, made, FROM_GRID, dtm(92, "2026-01-01"), AT_LOCATION)

    assert held(history(announced("E1", "2025-12-30T12:00"))) == []
    found = history(announced("E2", "2025-12-30T15:30"))
    assert (held(found), pending(found)) == ([SINCE_JANUARY], [])


def test_a_confirmed_termination_of_the_contract_ends_no_assignment(history):
    parties, end = (OTHER_SUPPLIER, SUPPLIER), dtm(93, "2026-06-01")
    notice = utilmd("55016", "K", "2026-03-01", parties, end, AT_LOCATION)
    agreed = utilmd("55017", "BK", "2026-03-02", parties[::-1], end, about="K", code="A09:E_0614")
    assert held(history(*SUPPLIED, notice, agreed)) == [SINCE_JANUARY]


def test_gas_goes_by_gas_days_and_a_change_counts_from_its_day(history):
    at, start = f"LOC+172+{LOCATION}", dtm(92, "2026-01-01T06:00")

    def changed(number, made, day, name):
        data = [f"NAD+Z09+++{name}:::::Z02"]
        return utilmd("44109", number, made, TO_GRID, dtm(157, f"{day}T06:00"), at, data=data)

    found = history(
        utilmd("44002", "B", "2025-12-11", FROM_GRID, start, at, about="V", code="E15:G_0012"),
        utilmd("44037", "X", "2026-08-01", FROM_GRID, dtm(93, "2026-09-01T06:00"), at),
        changed("C1", "2026-02-01", "2026-07-01", "Juli GmbH"),
        changed("C2", "2026-02-02", "2026-03-01", "Lenz GmbH"),
    )
    assert held(found) == [(SUPPLIER, "2026-01-01", "2026-08-31", "confirmed")]
    assert origins(found, "GmbH") == ["C1"]
    assert origins(history(day="2026-06-30"), "GmbH") == ["C2"]
    assert origins(history(day="2026-09-01"), "GmbH") == []


def test_each_tranche_has_its_own_supplier(history):
    def tranche(number, supplier, name):
        segments = dtm(92, "2026-01-01"), AT_LOCATION, f"LOC+Z21+{name}"
        answer = {"about": "V", "code": "A51:E_0623"}
        return utilmd("55078", number, "2025-11-20", (GRID, supplier), *segments, **answer)

    found = history(
        tranche("T1", SUPPLIER, "50000000013"), tranche("T2", OTHER_SUPPLIER, "50000000021")
    )
    assert [(one["location"], one["last_day"]) for one in found["assignments"]] == [
        ("50000000013", None),
        ("50000000021", None),
    ]


# Who metered it


def test_a_meter_operator_is_assigned_only_when_the_whole_change_has_succeeded(history):
    found = history(*SUPPLIED, *operator_registered())
    assert held(found, "MSB") == [FIRST_OPERATOR]
    assert pending(found, "MSB") == [(NEW_OPERATOR, "2026-04-01", None, "provisional")]
    done = dtm(293, "2026-04-03T14:30")
    found = history(status("21012", "I", "2026-04-06", (GRID, NEW_OPERATOR), "Z14", done))
    assert held(found, "MSB") == [
        (METER_OPERATOR, "2026-01-01", "2026-04-02", "named"),
        (NEW_OPERATOR, "2026-04-03", None, "confirmed"),
    ]
    assert pending(found, "MSB") == []
    assert held(history(location=METERING_LOCATION)) == [SINCE_JANUARY]


def test_the_old_operator_stays_if_the_change_fails(history):
    failed = status("21013", "I", "2026-04-20", (GRID, NEW_OPERATOR), "Z13")
    found = history(*SUPPLIED, *operator_registered(), failed)
    assert (held(found, "MSB"), pending(found, "MSB")) == ([FIRST_OPERATOR], [])


@pytest.mark.parametrize(("reason", "last_day"), [("E03", None), ("Z33", "2026-05-31")])
def test_an_operators_end_is_final_only_for_a_stilllegung(history, reason, last_day):
    segments = dtm(93, "2026-06-01"), f"STS+7++{reason}", AT_METER
    answer = {"about": "M", "code": "E15:S_0059"}
    ended = utilmd("55052", "BM", "2026-04-20", (GRID, METER_OPERATOR), *segments, **answer)
    assert [one[2] for one in held(history(*SUPPLIED, ended), "MSB")] == [last_day]


def test_a_supplier_learns_of_the_operator_from_master_data_which_can_be_corrected(history):
    def named(number, made, start, operator):
        period = start, None, "SEQ+Z18+{}", "CCI+++ZB3", f"CAV+Z91:{operator}::Z40:Z19"
        return change(number, made, period, use_case="55620", at=AT_METER)

    found = history(*SUPPLIED, named("C1", "2026-04-07", "2026-04-03", NEW_OPERATOR))
    assert [one[:2] for one in held(found, "MSB")] == [
        (METER_OPERATOR, "2026-01-01"),
        (NEW_OPERATOR, "2026-04-03"),
    ]
    found = history(named("C2", "2026-04-09", "2026-02-01", METER_OPERATOR))
    assert held(found, "MSB") == [FIRST_OPERATOR]


# Master data


def test_master_data_are_those_of_the_day_and_name_their_segment(history, tmp_path):
    periods = street("2026-01-01", "2026-07-01", "Altweg"), street("2026-07-01", None, "Neuweg")
    found = history(*SUPPLIED, change("C1", "2026-06-01", *periods), day="2026-06-30")
    assert (origins(found, "Altweg"), origins(found, "Neuweg")) == (["C1"], [])
    [row] = [row for row in every(history()["master_data"]) if "weg" in row["text"]]
    lines = (tmp_path / "post" / "C1.edi").read_text().splitlines()
    assert (row["valid_from"], "Neuweg" in lines[row["segment"] - 1]) == ("2026-07-01", True)


def test_a_later_message_corrects_the_past_unless_it_is_rejected(history):
    first = change("C1", "2026-02-01", street("2026-03-01", None, "Altweg"))
    second = change("C2", "2026-08-01", street("2026-01-01", None, "Neuweg"))
    assert origins(history(first, second), "weg") == ["C2"]
    assert origins(history(aperak("C2", "2026-08-02", TO_GRID)), "weg") == ["C1"]


def test_a_period_without_data_takes_them_away_only_for_its_recipient(history):
    given = change("C1", "2026-02-01", street("2026-01-01", None, "Altweg"))
    other = change("C2", "2026-03-01", ("2026-06-01", None), recipient=OTHER_SUPPLIER)
    assert origins(history(given, other), "weg") == ["C1"]
    assert origins(history(change("C3", "2026-03-01", ("2026-06-01", None))), "weg") == []


def test_what_a_partner_only_expects_is_no_master_data(history):
    data = "RFF+Z48::1", dtm("Z25", "2026-01-01"), "NAD+Z59++++Wunschweg::1+Ort++1+DE", "RFF+Z46:1"
    wish = utilmd("55622", "W", "2026-02-01", TO_GRID, AT_LOCATION, data=data)
    assert history(wish)["master_data"] == []


def test_a_new_meter_takes_the_place_of_the_old_one(history):
    def meter(number, made, day, name):
        data = "SEQ+Z03", "CCI+++E13", "CAV+BGZ", f"CAV+Z30:::{name}"
        segments = dtm(157, f"{day}T06:00"), f"LOC+172+{METERING_LOCATION}"
        return utilmd("44117", number, made, FROM_GRID, *segments, data=data)

    texts = (
        meter("C1", "2026-01-02", "2026-01-01", "Z-1"),
        meter("C2", "2026-05-02", "2026-05-01", "Z-2"),
    )
    assert origins(history(*texts, location=METERING_LOCATION), "Z-") == ["C2"]
    assert origins(history(location=METERING_LOCATION, day="2026-04-30"), "Z-") == ["C1"]


def test_a_message_of_an_unknown_process_is_said_not_to_be_evaluated(history):
    old = utilmd(
        "11002", "B", "2021-12-11", FROM_GRID, dtm(92, "2022-01-01"), f"LOC+172+{LOCATION}"
    )
    found = history(old)
    assert found["assignments"] == []
    assert found["notes"] == ["1 message is not evaluated, since its process is not known (11002)."]


# The rest of the page


def test_invoices_cases_and_meter_values(history):
    def billed(number, day, **more):
        return invoice(number, f"2026-02-{day}", "2026-01-01", "2026-02-01", **more)

    found = history(
        billed("R1", "03"),
        remittance("R1", "2026-02-04", is_paid=False),
        billed("S1", "05", cancels="R1", due="-100"),
        billed("R2", "06", due="90.5"),
        remittance("R2", "2026-02-09", is_paid=True),
        profile("A", "2026-01-02", "2026-01-01", [1, 2]),
    )
    keys = "number", "state", "counts", "amount_due", "last_day"
    assert [tuple(one[key] for key in keys) for one in found["invoices"]] == [
        ("R1", "cancelled", False, "100", "2026-01-31"),
        ("S1", "cancellation", False, "-100", "2026-01-31"),
        ("R2", "paid", True, "90.5", "2026-01-31"),
    ]
    assert [(case["id"], case["state"]) for case in found["cases"]] == [("R1", "accepted")]
    assert [series["sum"] for series in found["series"]] == ["3"]


def test_other_locations_in_the_same_file_stay_out(cli, tmp_path):
    other = "IDE+24+V9'\nLOC+Z16+50000000013'\nRFF+Z13:55001'\nNAD+Z09+++Fremd:::::Z02'\nUNT"
    asked = registration("V1", "2025-12-10", "2026-01-01").replace("UNT", other)
    root = folder_of(tmp_path, asked, CONFIRMED)
    status, out, _err = cli("history", "512 3869 6781", root, "--day", "01.01.2026")
    text = out.decode()
    assert f"Supplier {LOCATION} · {SUPPLIER} · from 01.01.2026 · confirmed" in text
    assert (status, "Erika" in text, "Fremd" in text, "V9" in text) == (0, True, False, False)
    assert b"No message in these files names 50000000021." in cli("history", "50000000021", root)[1]
