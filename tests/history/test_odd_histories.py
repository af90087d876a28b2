"""A location's page from rare or faulty messages. The rules are those of docs/history.md."""

from datetime import UTC, date, datetime

from edieditor.clearing.history import telling
from edieditor.clearing.history.location import LocationHistory
from tests.history.files import (
    AT_LOCATION,
    AT_METER,
    LOCATION,
    METER_OPERATOR,
    METERING_LOCATION,
    change,
    confirmation,
    dtm,
    message,
    utilmd,
)
from tests.history.scenes import (
    ASKED,
    FROM_GRID,
    NEW_OPERATOR,
    SINCE_JANUARY,
    SUPPLIED,
    TO_GRID,
    every,
    gas_change,
    held,
    meter,
    meters,
    operator_registered,
    origins,
    pending,
    status,
    street,
    value_at,
)
from tests.support.samples import changed
from tests.work_list.files import GRID, SUPPLIER

JULY = date(2026, 7, 1)
CONSENT = {"about": "V1", "code": "A51:E_0623"}
CUSTOMER = "NAD+Z09+++Antwort:Anna::::Z01"


def test_a_page_that_is_not_yet_read_is_empty():
    found = LocationHistory(LOCATION)
    told = telling.as_json(found, JULY, datetime(2026, 7, 1, tzinfo=UTC))
    assert [key for key, value in told.items() if value != []] == ["location", "day"]


# Assignments


def test_a_confirmation_that_names_only_the_messlokation_belongs_to_its_request(history):
    confirmed = utilmd("55002", "B", "2025-12-11", FROM_GRID, AT_METER, **CONSENT)
    assert held(history(ASKED, confirmed)) == [SINCE_JANUARY]


def test_a_consent_to_a_final_end_leaves_it_final(history):
    end = dtm(93, "2026-06-01")
    ended = utilmd("55037", "X", "2026-05-10", FROM_GRID, end, AT_LOCATION)
    agreed = utilmd("55011", "B", "2026-05-11", TO_GRID, end, about="X", code="A31:E_0624")
    assert held(history(*SUPPLIED, ended, agreed))[0][2] == "2026-05-31"


def test_a_change_of_operator_has_failed_even_if_its_status_is_not_understood(history):
    parties = GRID, NEW_OPERATOR
    failed = status("21011", "I", "2026-04-20", parties, "Z99", "RFF+ACW:M1")
    assert pending(history(*operator_registered(), failed, location=METERING_LOCATION), "MSB") == []


def test_an_operator_who_is_confirmed_for_the_marktlokation_is_listed_there(history):
    parties, day = (GRID, METER_OPERATOR), dtm(293, "2026-01-01")
    done = status("21012", "I", "2026-01-02", parties, "Z14", day)
    found = history(*SUPPLIED, done.replace(METERING_LOCATION, LOCATION))
    assert [one[3] for one in held(found, "MSB")] == ["confirmed", "named"]


def test_master_data_that_are_no_billing_data_and_name_no_operator_assign_nobody(history):
    period = "2026-01-01", None, "SEQ+Z01+{}", "CCI+++E03", "CAV+E06"
    assert history(change("C", "2026-02-01", period))["assignments"] == []


def test_the_operator_of_a_netzlokation_is_no_assignment(history):
    period = "2026-01-01", None, "SEQ+Z51+{}", "CCI+++ZB3", f"CAV+Z91:{METER_OPERATOR}::Z39:Z19"
    text = change("C", "2026-02-01", period, use_case="55615", at="LOC+Z18+E1688117482")
    found = history(text, location="E1688117482")
    assert (found["assignments"], origins(found, METER_OPERATOR)) == ([], ["C"])


# Master data


def test_a_period_without_data_lists_no_location(history):
    assert history(change("C", "2026-02-01", ("2026-01-01", None)))["master_data"] == []


def test_a_new_marktlokation_has_the_data_of_the_answer_that_first_names_it(history):
    """Its request cannot name it (GPKE Teil 2, 2.2.2)."""
    start, data = dtm(92, "2026-01-01"), ["SEQ+Z98", "CCI+++E03", "CAV+E06", CUSTOMER]
    asked = utilmd("55600", "V1", "2025-12-10", TO_GRID, start)
    answer = {"about": "V1", "code": "A09:E_0608", "data": data}
    found = history(asked, utilmd("55602", "B", "2025-12-11", FROM_GRID, AT_LOCATION, **answer))
    assert origins(found, "Anna") == origins(found, "Niederspannung") == ["B"]
    assert found["master_data"][0]["segment"] == 9


def test_a_location_that_its_data_do_not_name_leads_to_their_transaction(page):
    confirmed = utilmd("55002", "B", "2025-12-11", FROM_GRID, data=[CUSTOMER], **CONSENT)
    asked = utilmd("55001", "V1", "2025-12-10", TO_GRID, dtm(92, "2026-01-01"), AT_LOCATION)
    [location] = page(asked, confirmed).master_data(JULY)
    assert value_at(location.heading.source) == ("B", "IDE", None)


def test_a_product_package_is_listed_beside_the_other_data_of_the_marktlokation(history):
    package = "SEQ+Z79+1'PIA+5+9991000002082:Z11'CCI+Z66'CAV+ZV4:::11XMUSTER-BK---S'"
    found = history(changed(ASKED, "SEQ+Z01", f"{package}SEQ+Z01"), SUPPLIED[1])
    assert origins(found, "11XMUSTER") == origins(found, "Erika") == ["V1"]


def test_what_a_value_holds_is_listed_beneath_it(history):
    text = change("C", "2026-02-01", ("2026-01-01", None, CUSTOMER, "RFF+AVC:4711", "RFF+Z46:{}"))
    [customer] = [row for row in every(history(text)["master_data"]) if "Anna" in row["text"]]
    assert [row["text"] for row in customer["facts"]] == ["4711"]


def test_three_meters_of_one_number_are_three(history):
    listed = gas_change("C", "2026-01-02", "2026-01-01", *3 * meter("Z-1"))
    assert meters(history(listed, location=METERING_LOCATION)) == 3 * ["Z-1"]


def test_a_register_with_another_code_takes_the_place_of_the_old_one(history):
    def register(number, day, code):
        data = "SEQ+Z02", f"PIA+5+{code}:SRW"
        return gas_change(number, day, day, *data, use_case="44112", at=f"LOC+172+{LOCATION}")

    old, new = (
        register("C1", "2026-01-01", "7-0?:33.86.0"),
        register("C2", "2026-02-01", "7-20?:99.33.17"),
    )
    found = history(old, new)
    assert (origins(found, "33.86.0"), origins(found, "99.33.17")) == ([], ["C2"])


def test_data_that_end_with_the_supply_lead_to_the_end_of_their_own_period(page):
    limited = confirmation("V1", "2025-12-11", "2026-01-01", end="2026-08-01")
    found = page(limited, change("C", "2026-01-02", street("2026-02-01", "2026-08-01", "Neuweg")))
    rows = telling.data_rows(found.master_data(JULY))[0].rows
    [address] = [row.value for row in rows if "Neuweg" in row.value.fact.text]
    assert value_at(address.statement.end.source)[:2] == ("C", "DTM")


# Words


def test_the_note_names_ten_unknown_processes_and_a_missing_one_by_a_question_mark(history):
    body = [
        segment
        for use_case in ("", *"ABCDEFGHIJ")
        for segment in (f"IDE+24+V{use_case}", AT_LOCATION, f"RFF+Z13:{use_case}")
    ]
    [note] = history(message("UTILMD", "E01", "N", "2026-01-01", FROM_GRID, [], body))["notes"]
    assert note.startswith("11 messages ")
    assert note.endswith("(?, A, B, C, D, E, F, G, H, I).")


def test_a_message_without_a_date_is_named_without_one_and_a_long_name_whole(page):
    undated = changed(ASKED, "+251210:0800+", "++", "DTM+137:2025", "DTM+137:X025")
    [request] = page(undated).lanes[0].pending
    filed = request.source.filed
    assert (request.party, telling.message_in_words(filed)[:6]) == (SUPPLIER, "55001 ")
    name = "Anmeldung " * 12
    named = filed._replace(record=filed.record._replace(process=name))
    assert telling.message_in_words(named) == f"55001 {name}"
