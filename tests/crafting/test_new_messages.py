"""What a new message has to hold, by the AHBs of October 2026."""

import re

import pytest

MARKET_LOCATION, METERING_POINT = r"\d{11}", r"DE\d{11}\w{20}"
STROM, GAS = ("UTILMD", "S2.2"), ("UTILMD", "G1.2")


@pytest.fixture
def made(cli):
    def text(guide, use_case):
        status, out, err = cli("new", *guide, "--use-case", use_case, "-o", "-")
        assert (status, "Still to fill in" in err) == (0, False), err
        return out.decode("latin-1")

    return text


@pytest.mark.parametrize(
    ("guide", "use_case", "patterns"),
    [
        *((STROM, n, [rf"LOC\+Z16\+{MARKET_LOCATION}"]) for n in (55004, 55007, 55010, 55016)),
        (STROM, 55137, [r"RFF\+TN:\w", r"STS\+E01\+\+A\d\d:E_\d{4}"]),
        (STROM, 55001, [r"NAD\+Z04.*\+\d{5}\+DE'", r"2082:Z11'\nCCI\+Z66'\nCAV\+ZV4:::\d\dX"]),
        (STROM, 55173, [r"RFF\+Z31:999\d{10}"]),
        (STROM, 55076, [r"NAD\+MS\+\d{13}::9'"]),
        (GAS, 44002, [r"PIA\+5\+7-", r"NAD\+DP\+{4}\w[^+]*\+\w+\+\+\d{5}\+DE'"]),
        *(
            (("MSCONS", "2.5"), n, [rf"LOC\+172\+({MARKET_LOCATION}|{METERING_POINT})'"])
            for n in (13007, 13008, 13018, 13025)
        ),
        (("MSCONS", "2.5"), 13013, [r"PIA\+5\+7-\d+\?:9\.98\.0:Z02"]),
        (("INVOIC", "2.8e"), 31002, [r"BGM\+380\+\w+\+9'"]),
        (("ORDERS", "1.4c"), 17301, [r"NAD\+MS\+\d{13}::9'"]),
        (("ORDERS", "1.4c"), 17130, [r"LOC\+172\+\w{11}", r"LIN\+1"]),
        (("QUOTES", "1.3c"), 15004, [r"LOC\+172\+\w{11}", r"LIN\+1"]),
        (("REQOTE", "1.3c"), 35004, [r"LOC\+172\+\w{11}", r"LIN\+1"]),
        (("IFTSTA", "2.1"), 21043, [r"STS\+Z21\+Z\d\d\+\w+:E_\d{4}"]),
    ],
)
def test_it_has_what_its_use_case_needs(made, guide, use_case, patterns):
    text = made(guide, use_case)
    assert [pattern for pattern in patterns if not re.search(pattern, text)] == [], text
    assert not ("+UNOC:3+98" in text and "PIA+5+1-" in text), "an OBIS code of electricity in gas"


@pytest.mark.parametrize("use_case", [55043, 55076])
def test_its_groups_name_the_locations_that_it_has(made, use_case):
    text = made(STROM, use_case)
    locations = set(re.findall(r"LOC\+Z\d\d\+(\w+)", text))
    named = set(re.findall(r"RFF\+Z1[89]:(\w+)", text))
    assert named and named <= locations
