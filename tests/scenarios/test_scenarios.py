"""Each scenario, as `check`, `cases` and `assess` see it."""

from datetime import date, datetime
from decimal import Decimal

import pytest

from edieditor.crafting.scenarios import catalogue
from tests.scenarios.folders import IS_THOROUGH, NOW

# By the process descriptions: GPKE Teil 2 and 4, WiM Strom Teil 1, and the Anwendungsübersicht.
MESSAGES = {
    "lieferbeginn": "55001 55036 55010 55011 55002 55037",
    "lieferbeginn-ohne-altlieferant": "55001 55002",
    "lieferende": "55004 55005",
    "kuendigung": "55016 55017",
    "stammdatenaenderung": "55109 55137 55110 55136",
    "netznutzungsabrechnung": "27003 13017 13017 13017 13017 13019 13019 13019 21035 31002 33001",
    "sperrung": "17115 19116 17116 19118 21039 21039",
    "geraeteuebernahme": "35001 15001 17001 19001 13017",
    "lieferbeginn-gas": "44001 44036 44010 44011 44002 44037",
}
FAULTS = [
    ("lieferbeginn", "late", "55003", "A07", "E_0622"),
    ("lieferbeginn-ohne-altlieferant", "late", "55003", "A07", "E_0622"),
    ("lieferende", "late", "55006", "A02", "E_0607"),
    ("kuendigung", "late", "55018", "A01", "E_0614"),
    ("netznutzungsabrechnung", "wrong-price", "33004", "A35", "E_0406"),
    ("netznutzungsabrechnung", "wrong-quantity", "33004", "A33", "E_0406"),
    ("netznutzungsabrechnung", "gap", "33003", "A16", "E_0406"),
    ("netznutzungsabrechnung", "early-due-date", "33003", "A10", "E_0406"),
]
AWKWARD_TIMES = [
    "2026-12-31T23:55",  # Over the New Year.
    "2027-01-01T00:00",
    "2026-10-25T01:55",  # Into the hour that comes twice.
    "2027-03-28T01:55",  # Into the hour that is left out.
    "2027-02-28T12:00",  # A Sunday at the end of a month.
    "2026-12-23T17:00",  # Before four days without work.
    "2026-09-30T23:45",  # The formats change on the way.
    "2026-06-13T10:00",  # A Saturday, in the formats before.
]
TIMES = list(enumerate([NOW, *AWKWARD_TIMES] if IS_THOROUGH else [NOW]))


def test_all_scenarios_and_faults_are_tried():
    known = catalogue.scenarios()
    assert list(known) == list(MESSAGES)
    assert [row[:2] for row in FAULTS] == [(key, f) for key in known for f in known[key].faults]


def assert_all_is_in_time(folder):
    """Each business answer is sent by the deadline that its case names."""
    for case in folder.cases():
        names = [path.replace("\\", "/").rpartition("/")[2] for path in case["files"]]
        first, *later = (folder.file(name) for name in sorted(names))
        due = {row["answer"]: row["due"] for row in case["deadlines"] if row["due"]}
        acknowledgement = later[0].summary()[0].type
        for file, answer in ((later[0], acknowledgement), (later[-1], "reply")):
            day, time = file.value(1, 4, 1), file.value(1, 4, 2)
            sent = datetime.strptime(f"{day}{time}+0000", "%y%m%d%H%M%z")
            assert answer not in due or sent <= datetime.fromisoformat(due[answer]), names
        assert first.summary()[0].id == case["id"]


@pytest.mark.parametrize(("seed", "now"), TIMES)
@pytest.mark.parametrize("name", MESSAGES)
def test_a_scenario_is_valid_complete_and_accepted(written, name, seed, now):
    folder = written(name, seed=seed, now=now)
    assert (folder.status, folder.messages) == (0, MESSAGES[name].split())
    # Electricity is owed an APERAK for each message, and gas a CONTRL.
    assert set(folder.steps[1::2]) == {"CONTRL" if "gas" in name else "APERAK"}
    assert folder.findings() == []
    assert folder.objections() == []
    assert {(case["state"], case["unclear"]) for case in folder.cases()} == {("accepted", False)}
    assert_all_is_in_time(folder)


@pytest.mark.parametrize(("seed", "now"), TIMES)
@pytest.mark.parametrize(("name", "fault", "use_case", "code", "tree"), FAULTS)
def test_a_fault_earns_the_code_in_its_table(written, name, fault, use_case, code, tree, seed, now):
    folder = written(name, "--fault", fault, seed=seed, now=now)
    [row] = folder.expected()
    assert (row["use_case"], row["code"], row["tree"]) == (use_case, code, tree)
    assert folder.objections() == [(row["file"], code, tree, row["position"])]
    assert folder.messages[-1] == use_case
    assert folder.file(f"_{use_case}_").summary()[0].codes == [code]
    assert folder.findings() == []
    states = [case["state"] for case in folder.cases()]
    assert (states.count("rejected"), set(states) - {"accepted"}) == (1, {"rejected"})


def test_a_late_request_misses_its_lead_time_by_one_day(written):
    """Sent on a Tuesday, Thursday is the first day that is in time (GPKE Teil 2, 2.1.2 Nr. 1)."""
    [row] = written("lieferbeginn", "--fault", "late").expected()
    assert (row["segment"], row["right"], row["planted"]) == ("DTM+92", "01.01.2027", "02.12.2026")


def rejections():
    for name, scenario in catalogue.scenarios().items():
        codes = [rejection.code for rejection in scenario.rejections()]
        yield from ((name, code) for code in (codes if IS_THOROUGH else codes[-1:]))


@pytest.mark.parametrize(("name", "code"), list(rejections())[:: 1 if IS_THOROUGH else 3])
def test_a_rejection_ends_the_process(written, name, code):
    folder = written(name, "--reject", code)
    assert (folder.status, folder.out.count("\n")) == (0, 1), folder.out + folder.err
    answer = folder.names[-4 if name == "stammdatenaenderung" else -2]
    assert folder.file(answer).summary()[0].codes[:1] == [code.partition(":")[0]]
    assert not (folder.path / "expected.csv").exists()


@pytest.mark.parametrize(
    ("name", "code", "messages", "refusal"),
    [
        ("lieferbeginn", "A50", "55001 55036 55010 55012 55003", "A35"),
        ("lieferbeginn-gas", "Z35", "44001 44036 44010 44012 44003", "Z12"),
    ],
)
def test_the_old_suppliers_refusal_is_passed_on(written, name, code, messages, refusal):
    folder = written(name, "--reject", code)
    assert folder.messages == messages.split()
    refusing, rejecting = (folder.file(f"_{one}_") for one in folder.messages[-2:])
    assert refusing.get("STS+E01", "9013") == rejecting.get("STS+Z35", "9013") == refusal
    assert rejecting.get("NAD+VY", "3039") == refusing.get("NAD+MS", "3039")
    assert [case["state"] for case in folder.cases()] == ["rejected"] * 2


def test_an_objection_to_master_data_gets_its_processing_status(written):
    folder = written("stammdatenaenderung", "--reject", "A02")
    assert folder.messages == ["55109", "55137", "21047"]
    assert [case["state"] for case in folder.cases()] == ["closed"]


def test_the_files_of_a_change_of_supplier_agree(written):
    ids = {"LF": "9901234000003", "LFA": "9904321000006", "NB": "4012345000023"}
    ids["MSB"] = "9905555000002"
    settings = [f"--set={name}={value}" for name, value in (ids | {"Beginn": "5.3.27"}).items()]
    folder = written("lieferbeginn", *settings)
    assert (folder.status, folder.out.count(ids["LF"])) == (0, 1)  # Its check digit is wrong.
    request, known, asking, consent, confirmation, end = (
        folder.file(f"_{use_case}_") for use_case in folder.messages
    )
    days = [file.get_time("DTM+92") for file in (request, confirmation)]
    days += [file.get_time("DTM+93") for file in (asking, consent, end)]
    assert {day.date() for day in days} == {date(2027, 3, 5)}
    number = request.get("IDE", "7402")
    assert [file.get("RFF+TN", "1154") for file in (known, confirmation)] == [number] * 2
    assert [file.get("NAD+VY", "3039") for file in (known, asking)] == [ids["LFA"], ids["LF"]]
    assert confirmation.get("CAV+Z91", "1131") == ids["MSB"]
    assert not any(b"99000000000" in data for data in folder.contents.values())


def test_readings_quantities_and_amounts_agree(written):
    values = ("start=01.03.2026", "end=01.09.2026", "quantity=1500", "reading=9000", "price=0,1")
    folder = written("netznutzungsabrechnung", *(f"--set={value}" for value in values))
    first, last = (folder.file(part) for part in ("anfangsstand_MSB-LF", "endstand_MSB-LF"))
    assert [file.get_decimal("QTY", "6060") for file in (first, last)] == [7500, 9000]
    assert [f.get_time("DTM+7").date() for f in (first, last)] == [
        date(2026, 3, 1),
        date(2026, 9, 1),
    ]
    note, invoice = folder.file("13019_lieferschein"), folder.file("31002")
    for file in (folder.file("13019_energiemenge"), note, invoice):
        assert file.get_decimal("QTY", "6060") == 1500
    assert invoice.get("RFF+ACE", "1154") == note.get("BGM", "1004")
    assert folder.file("27003").get_decimal("PRI", "5118") == Decimal("0.1")
    assert invoice.get_decimal("MOA+203", "5004") == 150
    assert folder.file("33001").get("MOA+12", "5004") == invoice.get("MOA+9", "5004")
    assert folder.objections() == []


def test_both_results_of_a_disconnection_name_the_ordered_day(written):
    folder = written("sperrung", "--set", "Sperrtermin=12.01.2027")
    times = {folder.file("_21039_", at).get_time("DTM+293") for at in (0, 1)}
    assert [time.date() for time in times] == [date(2027, 1, 12)]


def test_a_meter_is_taken_over_without_the_addresses_of_a_gateway(written):
    """ORDRSP AHB, 19001: SG27 is only for a smart meter gateway (condition 84)."""
    folder = written("geraeteuebernahme", "--set", "Zähler=1ABC0012345678")
    assert b"FTX" not in folder.file("_19001_").to_bytes()
    numbers = (
        folder.file("_15001_").get("RFF+Z09", "1154"),
        folder.file("_13017_").get("RFF+MG", "1154"),
    )
    assert numbers == ("1ABC0012345678",) * 2


def test_the_same_seed_and_time_give_the_same_bytes(written):
    first, again = (written("lieferbeginn", "--count", 2).contents for _run in range(2))
    assert (len(first), first) == (24, again)
    assert written("lieferbeginn", seed=2).names[0] not in first
    one, other = (written("lieferende", seed=None).contents for _run in range(2))
    assert set(one.values()).isdisjoint(other.values())


def test_one_role_keeps_the_very_files_that_it_sends(written):
    whole = written("lieferbeginn").contents
    kept = written("lieferbeginn", "--only", "lfa")
    assert kept.steps == ["APERAK", "55011", "APERAK"]
    assert kept.contents == {name: data for name, data in whole.items() if "_LFA-" in name}


@pytest.mark.skipif(not IS_THOROUGH, reason="only with EDIEDITOR_EVERY=1")
def test_many_locations_come_from_several_processes_with_the_same_bytes(written):
    few, many = (written("lieferende", "--count", count).contents for count in (2, 30))
    assert (len(many), few.items() <= many.items()) == (120, True)
    references = [data.rpartition(b"+")[2] for data in many.values()]
    assert len(set(references)) == 120


def test_nothing_in_the_folder_is_overwritten(written):
    first = written("kuendigung", "--fault", "late", into="same")
    before, table = first.contents, first.expected()
    second = written("kuendigung", "--fault", "late", into="same", now="2026-12-02T09:00")
    assert (len(second.names), before.items() <= second.contents.items()) == (8, True)
    assert second.expected() == table
    assert second.expected("expected-2.csv")[0]["file"].endswith("_kuendigung_LF-LFA-2.txt")
    assert "expected-2.csv" in second.out


def test_a_message_with_an_error_is_rejected_and_ends_its_process(written):
    folder = written("lieferende", "--set", "reason=E02")
    assert (folder.status, folder.steps) == (1, ["55004", "APERAK"])
    assert [case["state"] for case in folder.cases()] == ["rejected"]
    assert "_01_55004_abmeldung_LF-NB.txt: " in folder.out
