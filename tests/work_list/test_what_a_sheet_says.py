"""What is read from a partner's PARTIN (docs/work-list.md)."""

import pytest

from edieditor.clearing.work_list.partner_sheets import sheets_in
from tests.support.samples import opened
from tests.work_list.files import GRID, REGISTRATION, SUPPLIER, sheet


def test_only_a_partin_is_a_sheet():
    assert list(sheets_in(opened(REGISTRATION).analysis)) == []


@pytest.mark.parametrize(
    ("qualifier", "role"),
    [
        *(("SU", "LF"), ("DDM", "NB"), ("DEB", "MSB"), ("Z31", "ÜNB")),
        *(("Z34", "BIKO"), ("Z35", "BKV"), ("Z36", "ESA"), ("Z71", "MGV")),
    ],
)
def test_the_company_in_a_sheet_has_its_role(qualifier, role):
    """PARTIN MIG 1.1, SG4."""
    text = sheet("Name").replace("DDM+++Name:::::", f"{qualifier}+++A:B:C:D:E:")
    [found] = sheets_in(opened(text).analysis)
    assert (found["name"], found["role"]) == ("A B C D E", role)


def test_a_sheet_without_a_start_is_valid_from_the_date_of_its_message():
    def values(text):
        text = text.replace(f"+{SUPPLIER}:500", "+9900000000045:500")
        text = text.replace("DTM+137", "DTM+999:202001010000?+00:303'DTM+137")
        [found] = sheets_in(opened(text).analysis)
        return tuple(found.values())[:4]

    # 1 January 2025 at 0:00, and 1 December 2024 at 9:00, both UTC.
    assert values(sheet(version=7)) == (GRID, SUPPLIER, 7, 1735689600)
    assert values(sheet(version="x", valid_from="x")) == (GRID, SUPPLIER, 0, 1733043600)
    assert values(sheet().replace("DTM+157:202501010000?+00:303'", ""))[3] == 1733043600
    assert list(sheets_in(opened(sheet(sender="4711")).analysis)) == []


def test_an_inactive_sheet_has_no_contacts_even_if_it_lists_some():
    [found] = sheets_in(opened(sheet().replace("BGM+10+P1", "BGM+10+P1+++11")).analysis)
    assert found["contacts"] == {}


def test_a_flood_of_contacts_is_cut_and_the_first_stay_whole():
    flood = "".join(f"NAD+X{n}'CTA+IC+:Team'COM+{n}@netz.example:EM'" for n in range(80))
    text = sheet().replace("UNT+", f"{flood}UNT+").replace("NAD+MS", "CTA+IC+:Niemand'NAD+MS")
    [found] = sheets_in(opened(text).analysis)
    assert len(found["contacts"]) < 80 and "" not in found["contacts"]
    assert all(mail for _person, mail, _phone in found["contacts"].values())


def test_a_flood_of_text_in_a_sheet_is_cut():
    text = sheet(name="N" * 5000, mail="{}" + "m" * 5000).replace("Team", "T" * 5000)
    [found] = sheets_in(opened(text.replace("4930123456", "1" * 5000)).analysis)
    assert max(map(len, (found["name"], *found["contacts"]["Z10"]))) < 1000


def test_a_long_name_and_a_long_address_stay_whole():
    name, address = "Netz " * 19 + "GmbH", "m" * 90 + "@netz.example"
    text = sheet(name, mail=address).replace("Team edi", name)
    [found] = sheets_in(opened(text).analysis)
    assert [found["name"], *found["contacts"]["Z10"][:2]] == [name, name, address]
