"""A UTILMD as objects inside each other. The expected relations are those of the MIG's remarks."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edieditor.meaning.facts import Display, nested
from tests.support.overviews import PARTIES, SENT, Summed, said

MALO, OTHER_MALO, NELO, RESOURCE = "50000000104", "50000001219", "E1688117482", "D417MLM8164"
MELO, OTHER_MELO = (f"DE000001123450000000000000000000{last}" for last in "12")
DECEMBER, MARCH, JUNE = (
    f"{day}?+00:303" for day in ("202611302300", "202702282300", "202705312200")
)
OPERATOR = "CCI+++ZB3'CAV+Z91:9900000000029::Z39:Z19"
AT_MALO, AT_MELO = f"Market location: {MALO}", f"Metering point: {MELO}"


def utilmd(body, version="S2.1", kind="E03"):
    made = Summed(f"UTILMD {version}", f"BGM+{kind}+D1'{SENT}'{PARTIES}'IDE+24+V1'{body}")
    assert made.lost() == []
    return made


def meter(number, reference="", code="Z03"):
    return f"SEQ+{code}'{reference}'CCI+++E13'CAV+MME'CAV+Z30:::{number}"


def test_a_confirmation_names_the_metering_operator():
    made = utilmd(
        f"""LOC+Z16+{MALO}'LOC+Z17+{MELO}'RFF+Z13:55002'SEQ+Z98'{OPERATOR}
        SEQ+ZF3'RFF+Z19:{MELO}'{OPERATOR}'CAV+ZF0:9900000000029""",
        kind="E01",
    )
    operator = made.at(AT_MALO, AT_MELO, "Metering point operator")
    assert operator.text == "9900000000029 (default operator, by contract)"
    assert made.at(AT_MALO, "Metering point operator").copied == "9900000000029"
    assert made.at("Quality of the data").text == "informative"


def test_a_refusal_has_the_reason_of_the_old_supplier():
    made = utilmd("STS+E01++A50:E_0623'STS+Z35++A35:E_0624'RFF+Z13:55003'RFF+TN:AN-1", kind="E01")
    [reason] = made.on_top("Third party's reason")
    assert "contract" in reason
    assert reason.endswith("(A35 of E_0624)")


def test_a_gas_confirmation_has_its_meter_its_register_and_its_balance_group():
    made = utilmd(
        f"""LOC+172+{MALO}'LOC+172+{MELO}'RFF+Z13:44002'SEQ+Z01'CCI+Z19++THE0BFH000010000
        SEQ+Z03'RFF+Z19:{MELO}'CCI+++E13'CAV+BGZ'CAV+:::G4'CAV+Z30:::7MUS0000000002
        SEQ+Z20'RFF+MG:7MUS0000000002'RFF+Z19:{MELO}'PIA+5+7-0?:3.0.0:SRW'CCI+11++Z33'CAV+:::5:3""",
        "G1.1",
    )
    assert made.at(AT_MALO, "Bilanzkreis").text == "THE0BFH000010000"
    register = made.at(AT_MALO, AT_MELO, "Meter: 7MUS0000000002", "Meter register: 7-0:3.0.0")
    assert said(register) == [("Digits", "5 before and 3 after the decimal mark")]


def test_a_change_says_what_it_sends_from_when_and_which_period_has_no_data():
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55616'RFF+Z49::1'DTM+Z25:{DECEMBER}'DTM+Z26:{MARCH}
        RFF+Z53::2'DTM+Z25:{MARCH}'SEQ+Z01+1'{OPERATOR}'CCI+++E03'CAV+E06
        NAD+DP++++Musterweg::7+Musterstadt++12345+DE'RFF+Z46:1"""
    )
    assert made.on_top("Valid data") == ["01.12.2026 until 28.02.2027"]
    assert made.on_top("No data") == ["from 01.03.2027"]
    assert made.on_top("Sends data on") == [
        "Marktlokationsanschrift, Metering point operator, Spannungsebene"
    ]
    assert made.at("Valid data", AT_MALO, "Spannungsebene").text == "Niederspannung"
    assert [(fact.label, len(fact.facts)) for fact in made.details] == [
        ("Valid data", 1),
        ("No data", 0),
    ]


def test_each_period_has_its_own_data_and_an_unknown_period_gets_no_dates():
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55616'RFF+Z49::1'DTM+Z25:{DECEMBER}'DTM+Z26:{MARCH}
        RFF+Z49::2'DTM+Z25:{MARCH}'SEQ+Z01+2'QTY+31:2:KWH'SEQ+Z01+1'QTY+31:1:KWH
        SEQ+Z01+7'QTY+31:7:KWH'NAD+Z09+++Neu:::::Z01'RFF+Z46:2"""
    )
    amounts = {fact.text: fact.facts[0].facts[0].text for fact in made.details}
    assert amounts == {
        "01.12.2026 until 28.02.2027": "1 kWh",
        "from 01.03.2027": "2 kWh",
        "period 7, whose dates are not clear": "7 kWh",
    }
    assert made.on_top("Customer") == []


def test_an_object_stands_alone_where_the_message_leaves_a_doubt():
    made = utilmd(
        f"""LOC+Z16+{MALO}'LOC+Z16+{OTHER_MALO}'LOC+Z17+{MELO}'LOC+Z17+{OTHER_MELO}'RFF+Z13:55043
        SEQ+Z18'RFF+Z19:{MELO}'RFF+Z16:{MALO}'RFF+Z16:{OTHER_MALO}
        SEQ+Z18'RFF+Z19:{OTHER_MELO}'RFF+Z16:{OTHER_MALO}'{meter("1MUS01")}"""
    )
    assert said(made.at(AT_MELO)) == [("Market location", MALO), ("Market location", OTHER_MALO)]
    assert made.at(f"Market location: {OTHER_MALO}", f"Metering point: {OTHER_MELO}").facts == ()
    assert made.at("Meter: 1MUS01")


def test_a_meldepunkt_of_unknown_kind_may_be_the_one_that_data_are_about():
    made = utilmd(f"LOC+172+{MELO}'LOC+172+DE123'RFF+Z13:44002'{meter('7MUS01')}", "G1.1")
    assert made.at("Meter: 7MUS01")


def test_a_customer_has_the_telephone_and_the_mail_address_that_follow():
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55001'NAD+Z04+++Meier:::::Z01+Weg::1+Ort++12345+DE
        CTA+IC'COM+?+4930123:TE'COM+meier@example.org:EM""",
        "S2.2",
    )
    [address] = made.at(AT_MALO).facts
    assert [text for _label, text in said(address)] == ["+4930123", "meier@example.org"]


def test_a_register_goes_to_the_device_that_it_names_and_to_no_other():
    register = "SEQ+Z20'{}'PIA+5+1-1?:{}:SRW".format
    made = utilmd(
        f"""LOC+Z17+{MELO}'LOC+Z17+{OTHER_MELO}'RFF+Z13:55043
        {meter("SAME", f"RFF+Z19:{MELO}")}'{meter("SAME", f"RFF+Z19:{OTHER_MELO}")}
        {register(f"RFF+MG:SAME'RFF+Z19:{OTHER_MELO}", "1.8.1")}'{register("RFF+MG:SAME", "1.8.2")}
        {register(f"RFF+MG:GONE'RFF+Z19:{MELO}", "1.8.3")}"""
    )
    assert made.at(f"Metering point: {OTHER_MELO}", "Meter: SAME", "Meter register: 1-1:1.8.1")
    assert said(made.at("Meter register: 1-1:1.8.2")) == [("Belongs to device", "SAME")]
    assert made.at(AT_MELO, "Device: GONE", "Meter register: 1-1:1.8.3")
    assert [label for label, _text in said(made.at(AT_MELO, "Meter: SAME"))] == ["Zählertyp"]


def test_an_old_version_tells_a_tranche_by_its_reference():
    made = utilmd(
        f"""LOC+172+{MALO}'LOC+172+{OTHER_MALO}'RFF+Z13:11101'SEQ+Z01'CCI+Z30++Z06
        SEQ+Z15'RFF+Z20:{OTHER_MALO}'RFF+Z16:{MALO}'QTY+11:50:P1""",
        "5.2e",
    )
    assert made.on_top("Tranche") == [OTHER_MALO]
    assert made.at(AT_MALO, f"Tranche: {OTHER_MALO}").facts[0].value == "50"


def test_a_group_that_nobody_has_seen_is_shown_and_joined_to_nothing():
    made = utilmd(f"LOC+Z16+{MALO}'RFF+Z13:55616'SEQ+Z01'{OPERATOR}'SEQ+ZZZ+4'CCI+ZZY++NOVELTY")
    assert "NOVELTY" in made.text
    assert not any("NOVELTY" in fact.text for fact in nested([made.at(AT_MALO)]))


def test_a_product_package_has_a_line_for_each_product():
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55001'SEQ+Z79+1'PIA+5+9991000002082:Z11'CCI+Z66
        CAV+ZV4:::11XMUSTER-BK---A'SEQ+Z79+2'PIA+5+9991000002082:Z11'CCI+Z66'CAV+ZV4:::OTHER""",
        kind="E01",
    )
    assert [text for _label, text in said(made.at("Product package: 1"))] == ["11XMUSTER-BK---A"]


def test_the_value_of_a_product_is_shown_also_without_its_heading():
    made = utilmd("RFF+Z13:55001'SEQ+Z79+1'PIA+5+9991000002397:Z11'CAV+ZV4:::2345", "S1.2")
    assert "2345" in made.text


def test_each_answered_period_has_its_code():
    answers = "STS+E01++A01:E_0408::1'STS+E01++A02:E_0408::2"
    made = utilmd(f"{answers}'LOC+Z16+{MALO}'RFF+Z13:55622")
    shown = made.at("Answer for each period of the request")
    assert [(fact.label, fact.value) for fact in shown.facts] == [
        ("Period 1", "A01"),
        ("Period 2", "A02"),
    ]


def place(reference, code, more=""):
    return f"SEQ+Z58'RFF+{reference}'RFF+Z33:{code}'{more}"


def test_a_bundle_has_its_structure_and_each_location_at_its_level():
    made = utilmd(
        f"""LOC+Z16+{MALO}'LOC+Z17+{MELO}'LOC+Z17+{OTHER_MELO}'RFF+Z13:55173
        SEQ+Z78'RFF+Z31:9992000000026'{place(f"Z18:{MALO}", "9992000001016")}
        {place(f"Z19:{OTHER_MELO}", "9992000001082", f"RFF+Z34:{MELO}")}
        {place(f"Z19:{MELO}", "9992000001032")}'{place(f"Z37:{RESOURCE}", "9992000001016")}"""
    )
    [bundle] = made.details
    assert (bundle.display, bundle.value) == (Display.DIAGRAM, "9992000000026")
    assert {band.label: [box.value for box in band.facts] for band in bundle.facts} == {
        "Level 1": [MELO, MALO],
        "Level 2": [OTHER_MELO],
        "Level not known": [RESOURCE],
    }
    assert said(bundle.facts[1].facts[0]) == [
        ("Place in the structure", "consumption, downstream"),
        ("Upstream metering point", MELO),
    ]


def test_bundles_are_told_apart_by_their_numbers_and_lie_behind_their_grid_location():
    made = utilmd(
        f"""LOC+Z18+{NELO}'LOC+Z16+{MALO}'LOC+Z16+{OTHER_MALO}'LOC+Z17+{MELO}'RFF+Z13:55168
        SEQ+Z78'RFF+Z31:9992000000026:1'SEQ+Z78'RFF+Z31:9992000000018:2
        {place(f"Z32:{NELO}", "9992000001256:1", "RFF+Z33:9992000001256:2")}
        {place(f"Z18:{MALO}", "9992000001016:1")}'{place(f"Z18:{OTHER_MALO}", "9992000001016:2")}
        SEQ+Z01'RFF+Z18:{MALO}'{OPERATOR}'SEQ+Z18'RFF+Z19:{MELO}'{OPERATOR}"""
    )
    second = made.at("Location bundle 2", "Level 1")
    assert [box.value for box in second.facts] == [NELO, OTHER_MALO]
    assert made.at(f"Grid location: {NELO}", AT_MALO)
    assert made.at(AT_MELO)


def rows(fact):
    return [
        (row.label, *(cell.text for cell in row.facts), row.differs)
        for table in nested([fact])
        if table.display is Display.TABLE
        for row in table.facts
    ]


def test_a_feedback_has_what_is_expected_beside_what_is_in_the_system():
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55622'RFF+Z48::1'DTM+Z25:{DECEMBER}'RFF+Z47::1'DTM+Z25:{DECEMBER}
        SEQ+Z80+1'QTY+31:4000:KWH'CCI+++E03'CAV+E06'CCI+Z19++11XMUSTER-BK---A
        SEQ+Z81+1'QTY+31:4000.0:KWH'CCI+++E03'CAV+E05
        NAD+Z47+++Meier:::::Z01'RFF+Z46:1'NAD+Z48+++Maier:::::Z01'RFF+Z46:1"""
    )
    assert rows(made.at("Comparison: from 01.12.2026", AT_MALO)) == [
        ("Veranschlagte Jahresmenge gesamt", "4,000 kWh", "4,000.0 kWh", False),
        ("Spannungsebene", "Niederspannung", "Mittelspannung", True),
        ("Bilanzkreis", "11XMUSTER-BK---A", "not given", True),
        ("Kunde des Lieferanten", "Meier", "Maier", True),
    ]
    assert made.on_top("Differences") == ["3 (Spannungsebene, Bilanzkreis, Kunde des Lieferanten)"]
    assert made.on_top("Customer") == []


def test_periods_are_compared_by_their_dates_and_not_by_their_numbers():
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55622'RFF+Z48::1'DTM+Z25:{MARCH}
        RFF+Z47::1'DTM+Z25:{DECEMBER}'DTM+Z26:{JUNE}'RFF+Z54::2'DTM+Z25:{JUNE}
        SEQ+Z80+1'CCI+++E03'CAV+E06'SEQ+Z81+1'CCI+++E03'CAV+E06"""
    )
    assert [(f.label, f.text, any(row[-1] for row in rows(f))) for f in made.details] == [
        ("Data in the system", "01.12.2026 until 28.02.2027", False),
        ("Comparison", "01.03.2027 until 31.05.2027", False),
        ("Comparison", "from 01.06.2027", True),
    ]
    assert rows(made.details[2])[0] == ("Data", "given", "No data", True)


@pytest.mark.parametrize("second", [f"DTM+Z25:{MARCH}", "DTM+Z25:SOMEDAY:303"])
def test_periods_that_overlap_or_cannot_be_read_are_not_compared(second):
    made = utilmd(
        f"""LOC+Z16+{MALO}'RFF+Z13:55622'RFF+Z48::1'DTM+Z25:{DECEMBER}'RFF+Z48::2'{second}
        RFF+Z47::1'DTM+Z25:{DECEMBER}'SEQ+Z80+1'QTY+31:1:KWH'SEQ+Z81+1'QTY+31:2:KWH"""
    )
    assert [fact.label for fact in made.details] == [*["Expected data"] * 2, "Data in the system"]
    assert made.on_top("Differences") == []


def test_another_meter_in_the_system_is_a_difference():
    made = utilmd(
        f"""LOC+Z17+{MELO}'RFF+Z13:55644'RFF+Z48::1'DTM+Z25:{DECEMBER}'RFF+Z47::1'DTM+Z25:{DECEMBER}
        {meter("1MUS01", code="ZA3+1")}'{meter("1MUS02", code="ZA4+1")}"""
    )
    assert [row for row in rows(made.details[0]) if row[-1]] == [
        ("Meter", "1MUS01", "1MUS02", True)
    ]


_OPENERS = (
    "Z01 Z80+1 Z81+1 Z98 Z18+1 Z03 ZA3+1 ZA4+1 Z20 ZA5+1 Z04 Z05 Z09 Z13 Z14 Z15 Z52 Z78 Z58+1"
)
_SEGMENTS = [
    *(
        f"SEQ+{code}"
        for code in [*_OPENERS.split(), "Z58", "Z79+#", "Z45", "Z22", "ZZZ+#", "Z01+#"]
    ),
    *(f"RFF+{code}:{to}" for code in ("MG", "Z14", "Z11") for to in ("DEVICE", "#")),
    *(f"RFF+{code}:#" for code in ("Z16", "Z18", "Z19", "Z20", "Z32", "Z34", "Z46", "Z50")),
    *(f"RFF+Z18:{MALO}", f"RFF+Z19:{MELO}:#", "RFF+Z31:#:#", "RFF+Z33:#", "RFF+Z39", "RFF+Z46:1"),
    *("CCI+++E13", "CCI+++ZB3:#", "CCI+11++Z33", "CCI+++ZA7", "CCI+Z66", "CCI+Z19++#"),
    *("CAV+Z30:::DEVICE", "CAV+Z30:::#:#", "CAV+Z91:#::Z39", "CAV+:::#:#", "CAV+ZH9:::#"),
    *(
        "PIA+5+#:SRW",
        "QTY+31:#:KWH",
        "NAD+Z09+++#",
        "NAD+Z59++++#",
        "LOC+Z17+#:::#",
        "DTM+Z25:#:303",
    ),
]
_PERIODS = "".join(f"RFF+{code}::1'DTM+Z25:{DECEMBER}'" for code in ("Z47", "Z48", "Z49"))


@settings(max_examples=80)
@given(
    st.lists(st.sampled_from(_SEGMENTS), min_size=5, max_size=30), st.sampled_from(["S2.1", "5.2e"])
)
def test_nothing_is_lost_in_any_order_of_groups_and_references(segments, version):
    first, *rest = "'".join(segments).split("#")
    body = first + "".join(f"V{number:03}X{text}" for number, text in enumerate(rest))
    made = utilmd(f"LOC+Z16+{MALO}'LOC+Z17+{MELO}'RFF+Z13:55616'{_PERIODS}{body}", version)
    assert [value for value in re.findall("V[0-9]{3}X", body) if value not in made.text] == []


LIST_HEAD = f"BGM+Z05+D1'{SENT}'{PARTIES}'IDE+Z01+LI-1001'{{}}'LOC+Z15+{MELO}'RFF+Z13:55065"
ENTRIES = f"IDE+24+LI-1'LOC+Z16+{MALO}'IDE+24+LI-2'LOC+Z16+{OTHER_MALO}"


def test_the_head_of_a_list_is_no_transaction():
    made = Summed("UTILMD S2.1", f"{LIST_HEAD.format('')}'SEQ+Z22'RFF+AUU:VERSION'{ENTRIES}")
    assert [found["id"] for found in made.json["transactions"]] == ["LI-1", "LI-2"]
    assert made.on_top("List") == ["LI-1001"]
    assert made.lost() == []


@pytest.mark.parametrize(("status", "entries"), [("", ""), ("STS+E01++A01:E_0004", ENTRIES)])
def test_an_empty_list_and_an_answer_to_a_whole_list_are_not_hidden(status, entries):
    made = Summed("UTILMD S2.1", f"{LIST_HEAD.format(status)}'{entries}")
    assert made.on_top("List") == [made.overviews[0].transaction.id] == ["LI-1001"]
