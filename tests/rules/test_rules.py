"""Dates, numbers, IDs, the envelope, the rules in BDEW's remarks, and BDEW's own faults."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import ean
from stdnum.eu import eic

from edieditor.document.views import json_data
from edieditor.i18n import set_language
from edieditor.values import dates, identifiers
from tests.support.samples import (
    ASSIGNMENT_LIST,
    CLEARING_LIST,
    DAILY,
    MONTHLY,
    ORDERS,
    ORDRSP,
    READING,
    REQOTE,
    changed,
    findings,
    large_orders,
    opened,
    places,
    rules,
    without,
)


def brief(text):
    return [(rule, tag) for rule, _segment, tag, _element, _component in places(text)]


@pytest.mark.parametrize(
    ("code", "right", "wrong"),
    [
        (
            "102",
            "20200229 20001231",
            "20190229 21000229 20200431 20201301 2020011 00000101 ２0200101",
        ),
        ("203", "202001012359", "202001012400 202001010060 2014 20200101"),
        ("204", "20200101235959", "20200101235960"),
        ("303", "202003290100+00 202001010000-01", "202001010000 202001010000+0 202001010000+25"),
        ("304", "20200101000030+00 20161231235960+00", "202001010000+00 20161230235960+00"),
        ("602", "2020", "20 20200"),
        ("610", "202012", "202013 202000"),
        ("104", "01010204", "01050201 13010101"),
        ("106", "0229 1231", "0230 1301"),
        ("401", "0000 2359", "2400 960"),
        ("501", "08001700 00002400", "24000100 0800"),
        ("802", "12 4", "-1 1.5"),
        ("806", "15", "PT15M"),
        ("Z01", "30TM 03MQ", "3MQ 30XM"),
    ],
)
def test_dates_by_their_format_code(code, right, wrong):
    assert [dates.problem(value, code) for value in right.split()] == [None] * len(right.split())
    assert all(dates.problem(value, code) for value in wrong.split())


def test_utc_is_read_as_german_time():
    set_language("de")
    assert dates.readable("202012312300+00", "303") == "01.01.2021 00:00 MEZ"
    assert dates.readable("202105312200+00", "303", with_utc=True) == (
        "01.06.2021 00:00 MESZ (31.05.2021 22:00 UTC)"
    )
    assert dates.readable("999912312300+00", "303") == "31.12.9999 23:00 UTC+00"


def test_a_finding_gives_the_value_and_the_reason():
    set_language("de")
    [finding] = opened(changed(ORDERS, "203:20200101", "203:20200231")).analysis.findings()
    assert str(finding) == (
        "Segment 5 DTM, 2380: „20200231“ ist kein Datum im Format 102 (CCYYMMDD). "
        "Den 31. Februar gibt es nicht."
    )


def test_unb_has_a_real_date_and_time():
    assert places(changed(ORDERS, "191203:1315", "191303:2515")) == [
        ("invalid-date", 1, "UNB", 4, 1),
        ("invalid-date", 1, "UNB", 4, 2),
    ]


@pytest.mark.parametrize(
    ("price", "expected"),
    [
        ("-1234567890123.45", []),
        ("1234567890123456", ["too-long"]),
        *((bad, ["invalid-number"]) for bad in ("1,5", "1.", ".5", "?+1", "1e3", "1 000", "5-")),
    ],
)
def test_numbers(price, expected):
    assert rules(changed(ORDERS, "CAL:825", f"CAL:{price}")) == expected


def test_release_characters_do_not_count_for_the_length():
    assert rules(changed(ORDERS, "MKIDI5422", "?+" * 35)) == []
    assert rules(changed(ORDERS, "MKIDI5422", "?+" * 36)) == ["too-long"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("51238696781", "51238696782", "check-digit"),
        ("51238696781", "5123869678", "invalid-id"),
        ("DE00014545768S0000000000000003054", "DE00014545768S000000000000003054", "invalid-id"),
        ("11XMUSTERXY----G", "11XMUSTERXY----0", "check-digit"),
        ("11XMUSTERXY----G", "11XMUSTER", "invalid-id"),
        ("1-1?:1.8.1", "1-1.8.1", "invalid-id"),
        ("9900259000002", "9953254100002", "check-digit"),
        ("9900259000002", "99002590", "invalid-id"),
    ],
)
def test_a_faulty_id_is_a_warning(old, new, expected):
    found = findings(ORDERS.replace(old, new))
    assert {(f["rule"], f["severity"]) for f in found} == {(expected, "warning")}
    assert len(found) == ORDERS.count(old)


def test_a_gln_has_its_own_check_digit():
    text = ORDERS.replace("9900259000002", "4042322100002")
    assert rules(text.replace("2:500", "2:14").replace("2::293", "2::9")) == []
    assert rules(text) == ["check-digit"] * 2


def test_countries_and_currencies_come_from_the_iso_lists():
    assert brief(changed(ORDERS, "12345+DE", "12345+D", "EUR", "EURO"[1:])) == [
        ("invalid-code", "NAD"),
        ("invalid-code", "CUX"),
    ]


def test_the_parties_have_to_be_those_of_the_envelope():
    text = changed(ORDERS, "NAD+MR+9900123000005", "NAD+MR+9900259000002")
    assert places(text) == [("party-mismatch", 18, "NAD", 2, 1)]


def test_counts_and_references():
    text = ORDERS.replace("UNT+53+1", "UNT+52+2").replace("UNZ+1+REF1", "UNZ+2+X")
    assert places(text) == [
        ("wrong-count", 54, "UNT", 1, None),
        ("wrong-reference", 54, "UNT", 2, None),
        ("wrong-count", 55, "UNZ", 1, None),
        ("wrong-reference", 55, "UNZ", 2, None),
    ]
    assert rules(ORDERS.replace("UNT+53", "UNT+0053")) == []


def test_a_message_without_a_guide_says_so_and_has_its_envelope_checked():
    document = opened(
        ORDERS.replace("1.1j", "9.9").replace("UNT+53", "UNT+5").replace("Z10", "Z99")
    )
    assert [(f["rule"], f["severity"]) for f in findings(document)] == [
        ("no-guide", "info"),
        ("wrong-count", "error"),
    ]
    assert json_data.messages(document.analysis)[0]["checked"] == "syntax"


def test_a_separator_left_over_is_a_warning():
    assert places(changed(ORDERS, "UNS+S", "UNS+S+")) == [("trailing-separator", 52, "UNS", 2, 1)]


PROFILES = changed(
    without(ASSIGNMENT_LIST, "IMD", "LIN", "LOC"), "BGM+E40", "BGM+Z06", "201105:610", "2011:602"
)
TWO_POSITIONS = large_orders(4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PROFILES, []),
        (changed(PROFILES, "2011:602", "201105:610"), [("invalid-code", "DTM")]),
        (changed(PROFILES, "UNS", "LIN+1'\nUNS"), [("unused-segment", "LIN")]),
        (changed(CLEARING_LIST, "201103:610", "2011:602"), [("invalid-code", "DTM")]),
        (changed(CLEARING_LIST, "201103:610", ":610"), [("missing-element", "DTM")]),
        (without(CLEARING_LIST, "IMD"), [("missing-segment", "IMD")]),
        (without(ASSIGNMENT_LIST, "LOC+107"), [("missing-segment", "LOC")]),
        (without(ASSIGNMENT_LIST, "LIN", "LOC+237"), [("missing-segment", "LIN")]),
        (changed(ASSIGNMENT_LIST, "BGM+E40", "BGM+Z05"), [("unused-segment", "LOC")]),
        (changed(CLEARING_LIST, "BGM+Z05", "BGM+E40"), [("unused-segment", "LOC")]),
        (without(ORDRSP, "DTM+203"), [("missing-segment", "DTM")]),
        (changed(without(ORDRSP, "DTM+203"), "+Z10", "+Z12"), [("missing-segment", "DTM")]),
        (changed(without(ORDRSP, "DTM+203"), "+Z10", "+Z11"), []),
        (changed(without(ORDRSP, "DTM+Z02"), "+Z10", "+Z11"), [("missing-segment", "DTM")]),
        (changed(ORDRSP, "IMD++Z07", "IMD++Z11"), [("invalid-code", "IMD")]),
        (changed(ORDRSP, "IMD++Z07", "IMD++Z11", "BGM+Z10", "BGM+7"), []),
        (changed(ORDRSP, "++9900010000649:Z01", ""), [("missing-element", "LIN")]),
        (changed(ORDERS, "++9900010000649:Z01", ""), [("missing-element", "LIN")]),
        (changed(ORDERS, "++9900010000649:Z01", "", "BGM+Z10", "BGM+7"), []),
        *(
            (changed(ORDERS, "145:1:", f"145:{bad}:"), [("invalid-number", "QTY")])
            for bad in ("0", "00", "-1", "1.5")
        ),
        (changed(ORDERS, "org:EM", "org:TE"), [("duplicate-code", "COM")]),
        (changed(ORDERS, "LIN+1", "LIN+2"), [("position-number", "LIN")]),
        (changed(TWO_POSITIONS, "LIN+2+", "LIN+7+"), [("position-number", "LIN")]),
        (
            changed(TWO_POSITIONS, "LIN+4+", "LIN+5+", "LIN+3+", "LIN+4+"),
            [("position-number", "LIN")],
        ),
        (changed(REQOTE, "UNS+D", "UNS+S", "LIN+1", "LIN"), []),
        (changed(DAILY, "++LG", "++EM"), [("invalid-code", "UNB")]),
        (changed(ORDERS, "+REF1", "+REF1++LG"), [("invalid-code", "UNB")]),
        (without(DAILY, "DTM+672"), [("missing-segment", "DTM")]),
        (changed(MONTHLY, "++TL", "++LG"), [("unused-segment", "DTM")]),
        (without(READING, "DTM+9"), []),
        (changed(READING, "9:200804010000:203", "163:19991001:102'\nDTM+164:20031031:102"), []),
    ],
)
def test_the_rules_in_the_remarks(text, expected):
    assert brief(text) == expected
    assert {finding["severity"] for finding in findings(text)} <= {"error"}


def test_a_rule_from_a_remark_says_what_it_follows_from():
    [finding] = findings(without(ORDRSP, "DTM+203"))
    assert "BGM Z10 (Geräteübernahme)" in finding["message"]


def test_a_clearing_list_without_subscription_should_name_its_version():
    [finding] = findings(without(CLEARING_LIST, "RFF"))
    assert (finding["rule"], finding["severity"]) == ("missing-segment", "warning")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            changed(DAILY, "+REF1++", "+143++", "UNZ+1+REF1", "UNZ+1+38"),
            ("wrong-reference", 15, "UNZ", 2, None),
        ),
        (changed(DAILY, "SRW::174", "SRW:::174"), ("too-many-components", 11, "PIA", 2, 5)),
        (
            changed(ORDRSP, "DTM+9:201111010000:203", "DTM+9:2014:203"),
            ("invalid-date", 22, "DTM", 1, 2),
        ),
        (changed(ORDERS, "NAD+Z07", "NAD+Z09"), ("too-many-repeats", 25, "NAD", None, None)),
        (changed(ORDERS, "000000012340", "00000001234Y"), ("check-digit", 19, "LOC", 2, 1)),
        (changed(ORDRSP, "FTX+ACB+++", "FTX+ACB++X+"), ("unused-element", 24, "FTX", 3, 1)),
    ],
)
def test_the_faults_in_bdews_own_examples(text, expected):
    assert places(text) == [expected]


@given(st.from_regex("[0-9]{12}", fullmatch=True), st.from_regex("[A-Z0-9-]{15}", fullmatch=True))
def test_check_characters_agree_with_stdnum(digits, characters):
    assert identifiers.GLN.check_character(digits) == ean.calc_check_digit(digits)
    assert identifiers.EIC.check_character(characters) == eic.calc_check_digit(characters)
