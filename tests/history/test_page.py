"""A location's master data, invoices and cases: their words, their JSON and their links."""

from datetime import date
from pathlib import Path

import pytest

from edieditor.clearing.history import telling
from edieditor.clearing.history.choosing import location_at
from edieditor.document.document import Document
from edieditor.library.library import Library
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
    message,
    position,
    profile,
    remittance,
    utilmd,
    values,
)
from tests.history.scenes import (
    ASKED,
    CONFIRMED,
    FROM_GRID,
    SUPPLIED,
    TO_GRID,
    gas_change,
    meter,
    meters,
    origins,
    street,
    told,
    value_at,
)
from tests.support.samples import changed
from tests.work_list.files import GRID

JANUARY = "2026-01-01", "2026-02-01"
INVOICE = invoice("R1", "2026-02-03", *JANUARY)


# Master data


def test_of_two_changes_for_one_day_the_later_wins(history):
    def renamed(number, made, name):
        data, at = f"NAD+Z09+++{name}:::::Z02", f"LOC+172+{LOCATION}"
        return gas_change(number, made, "2026-03-01", data, use_case="44109", at=at)

    found = history(
        renamed("C1", "2026-02-01", "Alt GmbH"), renamed("C2", "2026-02-02", "Neu GmbH")
    )
    assert origins(found, "GmbH") == ["C2"]
    assert found["master_data"][0]["facts"][0]["path"].endswith("C2.edi")


def test_a_period_also_replaces_what_holds_from_a_later_day(history):
    first = change(
        "C1", "2026-02-01", street("2026-03-01", None, "Altweg"), recipient=METER_OPERATOR
    )
    second = change("C2", "2026-02-02", street("2026-01-01", None, "Neuweg"))
    assert origins(history(first, second), "weg") == ["C2"]


def test_a_meter_from_an_earlier_day_does_not_bring_back_the_old_one(history):
    found = history(
        gas_change("C1", "2026-04-02", "2026-05-01", *meter("Z-2"), *meter("Z-3")),
        gas_change("C2", "2026-04-03", "2026-01-01", *meter("Z-1")),
        gas_change("C3", "2026-04-04", "2026-06-01", "SEQ+Z18", "CCI+++ZB3", "CAV+Z91:1"),
        location=METERING_LOCATION,
    )
    assert meters(found) == ["Z-2", "Z-3"]


def test_a_list_of_meters_keeps_those_that_it_names_again_or_twice(history):
    found = history(
        gas_change("C1", "2026-01-02", "2026-01-01", *meter("Z-1"), *meter("Z-2")),
        gas_change("C2", "2026-05-02", "2026-05-01", *meter("Z-1"), *meter("Z-1", "DKZ")),
        location=METERING_LOCATION,
    )
    assert meters(found) == ["Z-1", "Z-1"]


def test_two_use_cases_with_periods_each_give_their_meters(history):
    def listing(number, use_case, name):
        period = "2026-01-01", None, "SEQ+Z03+{}", *meter(name, "MME")[1:]
        return change(number, "2026-02-01", period, use_case=use_case, at=AT_METER)

    texts = listing("C1", "55653", "Z-1"), listing("C2", "55643", "Z-2")
    assert meters(history(*texts, location=METERING_LOCATION)) == ["Z-1", "Z-2"]
    undated = gas_change("C3", "2026-03-01", "2026-03-01", *meter("Z-3"))
    assert meters(history(undated, location=METERING_LOCATION)) == ["Z-3"]


def test_a_period_whose_dates_cannot_be_read_gives_no_data(history):
    text = change("C1", "2026-02-01", street("2026-01-01", "2026-03-01", "Altweg"))
    assert history(text.replace("DTM+Z26:2026", "DTM+Z26:X026"))["master_data"] == []


def test_data_end_with_their_period_or_with_the_supply_whichever_comes_first(page):
    limited = confirmation("V1", "2025-12-11", "2026-01-01", end="2026-06-01")
    periods = street("2026-02-01", "2026-03-01", "A"), street("2026-04-01", "2026-09-01", "B")
    found = page(limited, change("C", "2026-01-02", *periods, street("2026-10-01", None, "C")))
    assert found.days_of_change() == [date(2026, month, 1) for month in (1, 2, 3, 4, 6)]


def test_data_without_a_location_go_to_the_marktlokation_of_the_request(history):
    data = "SEQ+Z98", "CCI+++E03", "CAV+E06", *meter("Z-1"), "NAD+Z09+++Antwort:Anna::::Z01"
    answer = {"about": "V1", "code": "A51:E_0623", "data": data}
    confirmed = utilmd("55002", "B", "2025-12-11", FROM_GRID, **answer)
    found = history(ASKED, aperak("V1", "2025-12-10T09:30", FROM_GRID), confirmed)
    [location] = found["master_data"]
    assert told(location, "label", "value", "text") == ("Market location", LOCATION, LOCATION)
    assert (origins(found, "Anna"), origins(found, "Niederspannung")) == (["B"], ["B"])
    assert (meters(found), location["segment"]) == (["Z-1"], None)


def test_a_supply_without_master_data_has_its_day_of_change_too(page):
    found = page(utilmd("55037", "X", "2025-10-01", FROM_GRID, dtm(93, "2025-11-01"), AT_LOCATION))
    assert (found.days_of_change(), found.title) == ([date(2025, 11, 1)], f"Location {LOCATION}")


def test_a_rejected_message_hides_none_that_follows_and_names_no_other_location(history):
    found = history(
        *SUPPLIED[1:],
        aperak("BV1", "2025-12-11", TO_GRID),
        change("C", "2026-02-01", street("2026-01-01", None, "Neuweg")),
    )
    assert (found["related"], origins(found, "weg"), found["notes"]) == ([], ["C"], [])


def test_a_resource_belongs_to_its_marktlokation(history):
    text = CONFIRMED.replace(AT_METER, "LOC+Z19+C816417ST77")
    assert history(text)["related"] == ["C816417ST77"]


def test_the_values_that_follow_one_order_for_other_locations_stay_out(page):
    head, body = ["RFF+Z13:17102"], ["NAD+DP", f"LOC+172+{LOCATION}"]
    order = message("ORDERS", "7", "O", "2026-01-01", TO_GRID, head, body, version="D:09B:UN:1.4b")

    def delivered(number, location):
        text = profile(
            number, "2026-01-02", "2026-01-01", [1], location=location, parties=FROM_GRID
        )
        return text.replace("RFF+Z13", "RFF+AGI:O'\nRFF+Z13")

    found = page(order, delivered("A", LOCATION), delivered("B", "50000000013"))
    assert [Path(path).stem for path in found.paths] == ["O", "A"]


def test_the_note_names_each_unknown_process_once(history):
    at = f"LOC+172+{LOCATION}"
    texts = [utilmd(case, f"N{n}", "2021-12-11", FROM_GRID, at) for n, case in enumerate("2121")]
    assert history(ASKED, *texts)["notes"] == [
        "4 messages are not evaluated, since their processes are not known (1, 2)."
    ]


# Words and JSON


def test_the_json_is_that_of_the_manual(history, tmp_path):
    def path(name):
        return str(tmp_path / "post" / f"{name}.edi")

    found = history(*SUPPLIED, INVOICE)
    assert told(found, "location", "related", "day") == (
        LOCATION,
        [METERING_LOCATION],
        "2026-07-01",
    )
    assert found["assignments"][0]["files"] == [path("V1"), path("BV1")]
    assert found["master_data"][1] | {"facts": []} == {
        "label": "Metering point",
        "value": METERING_LOCATION,
        "text": METERING_LOCATION,
        "valid_from": "2026-01-01",
        "path": path("BV1"),
        "transaction": "BV1",
        "use_case": "55002",
        "segment": 11,
        "facts": [],
    }
    assert found["invoices"] == [
        {
            "number": "R1",
            "use_case": "31002",
            "sender": GRID,
            "date": "2026-02-03",
            "first_day": "2026-01-01",
            "last_day": "2026-01-31",
            "amount_due": "100",
            "state": "unanswered",
            "counts": True,
            "path": path("R1"),
        }
    ]


def test_assignments_and_invoices_in_words(printed, history):
    in_days = invoice("R2", "2026-02-04", *JANUARY, due="x").replace(
        dtm(156, JANUARY[1]), "DTM+156:20260131:102"
    )
    lines = printed(
        f"history {LOCATION}",
        utilmd("55037", "X", "2025-10-01", FROM_GRID, dtm(93, "2025-11-01"), AT_LOCATION),
        confirmation("V1", "2025-12-11", "2026-01-01", end="2026-06-01"),
        *(INVOICE, invoice("S1", "2026-02-05", *JANUARY, cancels="R1", due="-100")),
        *(in_days, remittance("R2", "2026-02-06", is_paid=False)),
        changed(invoice("R3", "2026-02-07", *JANUARY), "DTM+137:2026", "DTM+137:X026"),
        remittance("R3", "2026-02-08", is_paid=True),
    )
    assert [line.split(" · ")[2:] for line in lines if line.startswith("Supplier")] == [
        ["until 31.10.2025", "named, confirmation not at hand; start not known", "X.edi"],
        ["01.01.2026 – 31.05.2026", "confirmed", "BV1.edi"],
    ]
    invoices = [line.split(" · ") for line in lines[lines.index("Invoices") + 1 :][:4]]
    january = "01.01.2026 – 31.01.2026"
    assert [[number, *rest] for number, _kind, *rest in invoices] == [
        ["R1", "03.02.2026", january, "100.00 €", "cancelled by S1", GRID],
        ["R2", "04.02.2026", january, "rejected by REMADV", GRID],
        ["S1", "05.02.2026", january, "-100.00 €", "cancels R1", GRID],
        ["R3", january, "100.00 €", "payment announced", GRID],
    ]
    assert history()["invoices"][1]["amount_due"] is None


def test_a_history_needs_an_id(cli, tmp_path):
    status, _out, err = cli("history", " ", folder_of(tmp_path, ASKED))
    assert (status, "The ID of a location is needed." in err) == (2, True)


# Links


def test_each_value_leads_to_its_field(page):
    moved = change("C", "2026-02-01", street("2026-03-01", None, "Neuweg"))
    undated = invoice("R2", "2026-02-04", *JANUARY).replace("BGM+380+R2'\n", "")
    found = page(*SUPPLIED, moved, INVOICE, undated)
    assert found.title == f"Market location {LOCATION}"
    supply = found.lanes[0].in_force[0]
    assert (supply.is_in_force, value_at(supply.source)) == (
        True,
        ("BV1", "DTM", "202512312300+00"),
    )
    assert telling.message_in_words(supply.source.filed).startswith("10.12.2025 · 55002 Best")
    first, second = found.invoices
    assert [value_at(link) for link in (first.source, first.date.source, second.source)] == [
        ("R1", "BGM", "R1"),
        ("R1", "DTM", "202602022300+00"),
        ("R2", "UNH", None),
    ]
    assert [value_at(edge.source)[0] for edge in (first.start, first.end)] == ["R1", "R1"]
    location = telling.data_rows(found.master_data(date(2026, 7, 1)))[0]
    [address] = [row for row in location.rows if "Neuweg" in row.value.fact.text]
    assert (location.is_heading, address.is_heading) == (True, False)
    assert value_at(location.value.source) == ("V1", "LOC", LOCATION)
    assert value_at(address.value.source)[:2] == ("C", "NAD")
    assert value_at(address.value.statement.start.source) == ("C", "DTM", "202602282300+00")
    assert [found.filed(event).record.id for event in found.cases[0].events] == ["V1", "BV1"]


def test_an_end_and_the_day_of_a_change_lead_to_their_dates(page):
    ended = utilmd("55037", "X", "2025-10-01", FROM_GRID, dtm(93, "2025-11-01"), AT_LOCATION)
    assert value_at(page(ended).lanes[0].in_force[0].source) == ("X", "DTM", "202510312300+00")
    found = page(
        gas_change("C", "2026-01-02", "2026-01-01", *meter("Z-1")), location=METERING_LOCATION
    )
    [node] = found.master_data(date(2026, 7, 1))
    assert value_at(node.heading.statement.start.source) == ("C", "DTM", "202601010500+00")


def test_a_partner_leads_to_the_message_that_names_him_not_to_the_one_with_the_date(page):
    data = [f"NAD+VY+{OTHER_SUPPLIER}::293"]
    note = utilmd("55036", "X", "2025-12-10T09:30", FROM_GRID, AT_LOCATION, about="V1", data=data)
    assert value_at(page(ASKED, note).lanes[0].in_force[0].source) == ("X", "IDE", None)


TWO_LOCATIONS = values(
    "A",
    "2026-12-02",
    *position("1-1:1.29.0", "2026-12-01", [1]),
    *("NAD+DP", "LOC+172+50000000013", *position("1-1:1.29.0", "2026-12-01", [2])),
)


@pytest.mark.parametrize(
    ("text", "line", "place", "expected"),
    [
        (CONFIRMED, "LOC+Z17", None, METERING_LOCATION),
        (CONFIRMED, "RFF+Z19", None, METERING_LOCATION),
        (CONFIRMED, "RFF+Z19", (1, 1), LOCATION),
        (CONFIRMED, "RFF+Z13", None, LOCATION),
        (CONFIRMED, "UNB", None, LOCATION),
        (CONFIRMED, "UNZ", None, ""),
        (TWO_LOCATIONS, "BGM", None, LOCATION),
        (TWO_LOCATIONS, "DTM+164", (1, 2), LOCATION),
        (TWO_LOCATIONS.replace("DP'\nLOC+172+500", "ZZ'\nLOC+172+500"), "NAD+ZZ", None, LOCATION),
        (TWO_LOCATIONS, "QTY+220:2", (1, 2), "50000000013"),
        (remittance("R1", "2026-02-04", is_paid=True), "DOC", None, ""),
    ],
    ids=range(11),
)
def test_the_location_that_is_meant_at_a_place(text, line, place, expected):
    piece = next(at for at, one in enumerate(text.splitlines()) if one.startswith(line))
    analysis = Document.unchecked(text.encode(), Library()).analysis
    assert location_at(analysis, piece, place) == expected
    assert location_at(analysis, len(analysis.source), None) == ""
