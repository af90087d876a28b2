"""The kinds of case that chapter 6 of the Allgemeine Festlegungen works through, on an ORDERS."""

import re

import pytest

from edieditor import partners
from edieditor.ahb.directions import directed_roles
from edieditor.partners import Partner
from tests.support.handbooks import install
from tests.support.samples import ORDERS, changed, findings, opened, without

SENDER, RECIPIENT = "9900259000002", "9900123000005"
CONDITIONS = {
    1: "Wenn BGM+Z10 vorhanden",
    2: "Wenn BGM+Z11 vorhanden",
    3: "Wenn bekannt",
    4: "Wenn IMD++Z02 nicht vorhanden",
    5: "Wenn im selben NAD DE3124 nicht vorhanden ist",
    6: "Wenn MP-ID in SG2 NAD+MS in der Rolle NB",
    7: "Wenn MP-ID in SG2 NAD+MS in der Rolle MSB",
    8: "Wenn MP-ID in SG2 NAD+MR in der Rolle LF/MSB",
    501: "Hinweis: Wenn es regnet",
    502: "Hinweis: Wenn es schneit",
    902: "Format: Möglicher Wert: ≥ 0",
    906: "Format: max. 3 Nachkommastellen",
    914: "Format: Möglicher Wert: > 0",
    937: "Format: keine Nachkommastelle",
    950: "Format: Marktlokations-ID",
    951: "Format: Zählpunktbezeichnung",
    2001: "Segment ist nur bis zu dreimal je SG5 CTA anzugeben",
}
PACKAGES = [("[2P]", "[6]", f"[6] {CONDITIONS[6]}"), ("[3P]", "[7]", f"[7] {CONDITIONS[7]}")]
NO_DATE = without(ORDERS, "DTM+203")
NO_STREET = re.sub(r"(Hinterhaus:Keller\+\+)[^+]*", r"\1", ORDERS)


def codes(content):
    return [f["aperak_code"] or f["severity"] for f in findings(content)]


def verdict(content):
    return opened(content).analysis.messages[0].verdict


def with_role(role):
    partners.save({SENDER: Partner(roles=frozenset([role]))})


@pytest.fixture(autouse=True)
def no_direction(monkeypatch, request):
    if "direction" not in request.node.name:
        monkeypatch.setattr("tests.support.handbooks.DIRECTION", "")


@pytest.mark.parametrize(
    ("status", "absent", "present"),
    [
        ("Muss [1]", ["Z29"], []),
        ("Muss [2]", [], ["warning"]),
        ("Muss [501]", ["Z29"], []),
        ("Soll [3]", [], []),
        ("Muss [1] ∧ [4]", ["Z29"], []),
        ("Muss [2] ∧ [4]", [], ["warning"]),
        ("Muss [2] Soll [3]", [], []),
    ],
)
def test_a_status_with_conditions(status, absent, present):
    install({"4": status}, CONDITIONS)
    assert (codes(NO_DATE), codes(ORDERS)) == (absent, present)


def test_an_open_soll_cannot_make_the_message_wrong_and_an_open_muss_can():
    install({"4": "Soll [3]", "5": "Muss [3]", "6": "Muss [3]"}, CONDITIONS)
    found = verdict(without(NO_DATE, "DTM+Z02"))
    assert (found.undecided, found.risky) == (3, 1)


@pytest.mark.parametrize(
    ("operand", "values"),
    [
        ("X", {"": ["Z29"], "1": []}),
        ("X [501]", {"": ["Z29"], "1": []}),
        ("X [902] ∧ [906]", {"0": [], "1.234": [], "-1": ["Z35"], "1.2345": ["Z35"]}),
        ("M [914] ∧ [937] [1]", {"": ["Z29"], "1": [], "1.5": ["Z35"]}),
        ("M [914] ∧ [937] [2]", {"": [], "1": ["warning"]}),
        ("M [914] ∧ [937] [3]", {"": [], "1": []}),
        ("X [937] [2]", {"": [], "1.5": []}),
    ],
)
def test_an_operand_with_conditions(operand, values):
    install({"18 3124": operand}, CONDITIONS)
    assert {v: codes(changed(ORDERS, "Hinterhaus:Keller", v)) for v in values} == values


def test_alternative_formats_with_hints():
    install({"18 3124": "X ([951] [501] ∧ [502]) ∨ ([950] [502] ∧ [501])"}, CONDITIONS)
    values = ("51238696781", "DE0001234567800000000000000000001", "Hinterhaus")
    assert [codes(changed(ORDERS, "Hinterhaus:Keller", v)) for v in values] == [[], [], ["Z35"]]


def test_m_and_s_at_one_element():
    install({"18 3042": "S [3] M [5]"}, CONDITIONS)
    assert (codes(NO_STREET), codes(changed(NO_STREET, "Hinterhaus:Keller", ""))) == ([], ["Z29"])


def test_a_code_for_one_role():
    install({"2 1001 Z10": "X [7] ∨ ([6] ∧ [2])"}, CONDITIONS)
    assert (codes(ORDERS), verdict(ORDERS).risky) == ([], 1)
    with_role("MSB")
    assert (codes(ORDERS), verdict(ORDERS).undecided) == ([], 0)
    with_role("NB")
    assert codes(ORDERS) == ["Z39"]


def test_the_direction_tells_a_role_and_overrules_the_partner_list():
    install({"4": "Muss [8]", "5": "Muss [7]"}, CONDITIONS)  # From LF to NB.
    with_role("MSB")
    assert (codes(without(NO_DATE, "DTM+Z02")), verdict(ORDERS).undecided) == ([], 0)


@pytest.mark.parametrize(
    ("direction", "sender", "recipient"),
    [
        ("MSBA an NB (Gas)", {"MSB"}, {"NB"}),
        ("NB an LF / MSB LF an NB, MSB", {"NB", "LF"}, {"LF", "MSB", "NB"}),
        ("NB an UBA", {"NB"}, None),
        ("NB an LF …", None, None),
        ("LF an NB an NB", None, None),
        ("ReErst an ReEmpf", None, None),
    ],
)
def test_only_a_whole_direction_is_trusted(direction, sender, recipient):
    found = directed_roles(direction)
    assert (found.get("MS"), found.get("MR")) == (sender, recipient)


def with_contacts(*kinds):
    bare = without(ORDERS, "COM")
    contact = next(line for line in bare.splitlines() if line.startswith("CTA"))
    content = changed(bare, contact, contact + "".join(f"\nCOM+1:{kind}'" for kind in kinds))
    # The guide of this old ORDERS allows each code once. Only the AHB matters here.
    return [code for code in codes(content) if code != "error"]


def contact_rules(status, **packages):
    unused = {f"15 3155 {code}": "" for code in ("TE", "EM", "AJ", "AL", "FX")}
    return {"15": status, **unused, **{f"15 3155 {code}": rule for code, rule in packages.items()}}


def test_a_package_demands_and_limits_a_code():
    install(
        contact_rules(
            "Muss [2001]", TE="X [1P1..1]", EM="X [1P0..1]", AJ="X [1P0..1]", FX="X [1P0..1]"
        ),
        CONDITIONS,
    )
    assert with_contacts("TE") == with_contacts("EM", "TE", "AJ") == []
    assert with_contacts("EM") == ["Z29"]
    assert with_contacts("EM", "TE", "AJ", "FX") == ["Z40"]


def test_the_role_chooses_between_two_packages():
    rules = contact_rules("Muss", TE="X [2P1..2] ⊻ [3P0..2]", EM="X [2P0..2] ⊻ [3P1..1]")
    install(rules, CONDITIONS, PACKAGES)
    assert with_contacts("TE") == with_contacts("EM") == []
    with_role("NB")
    assert (with_contacts("TE"), with_contacts("EM")) == ([], ["Z29"])
    with_role("MSB")
    assert (with_contacts("TE"), with_contacts("EM")) == (["Z29"], [])
