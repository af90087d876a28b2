"""The DVGW's messages borrow the types of orders, and are none."""

import json

import pytest

from tests.support.samples import ORDERS, findings, index_of, opened, rules


def message(header, document):
    return (
        "UNB+UNOC:3+9800000000021:502+9800000000013:502+261201:0800+R1'\n"
        f"UNH+1+{header}'\nBGM+{document}'\nDTM+Z05:0:805'\nDTM+137:202612010800:203'\n"
        "DTM+Z01:202611300500202612010500:719'\nRFF+Z13:70040'\n"
        "NAD+MS+9800000000021::332'\nNAD+MR+9800000000013::332'\nLIN+1'\nLOC+Z99'\n"
        "QTY+ZZ1:1200:KW2'\nNAD+ZEU+THE0BFH000010000::332'\nUNS+S'\nUNT+14+1'\nUNZ+1+R1'\n"
    )


KINDS = [
    ("ALOCAT", "ORDRSP:D:07A:UN:5.11a", "X5G::332+4711"),
    ("NOMINT", "ORDERS:D:07A:UN:DVGW18", "55G::332+NOMINT1"),
    ("NOMRES", "ORDRSP:D:07A:UN:DVGW17", "08G::332+4711"),
    ("SSQNOT", "ORDRSP:D:07A:UN:DVGW17", "BAG::332+SSQNOT1"),
    ("IMBNOT", "ORDRSP:D:08A:UN:DVGW17", "14G::332+IMBNOT1001"),
    ("TRANOT", "ORDERS:D:07A:UN:5.8", "QQQ::332+TRANOT1"),
    ("DVGW", "ORDERS:D:07A:UN:DVGW17", "QQQ::332+4711"),
]


@pytest.mark.parametrize(("name", "header", "document"), KINDS)
def test_each_has_its_own_name_everywhere(cli, tmp_path, name, header, document):
    path = tmp_path / "inbox" / "a.edi"
    path.parent.mkdir()
    path.write_text(message(header, document))
    for command in (("summary", path), ("check", path), ("cases", path.parent), ("show", path)):
        out = cli(*command)[1].decode()
        assert name in out and "Bestell" not in out, command
    [case] = json.loads(cli("cases", path.parent, "--json")[1])["cases"]
    # No description of the DVGW's processes is at hand, so none may look done.
    assert (case["state"], case["due"], case["steps"]) == ("open", None, [])
    assert "is not known" in case["hints"][0]
    status, out, err = cli("reply", path, "-o", "-")
    assert (status, out) == (2, b"") and name in err
    assert [f["rule"] for f in findings(path.read_text())] == ["no-guide"]


def test_its_overview_has_its_period_and_its_balancing_group(cli, tmp_path):
    (tmp_path / "a.edi").write_text(message(*KINDS[4][1:]))
    out = cli("summary", tmp_path / "a.edi")[1].decode()
    assert "30.11.2026 06:00" in out and "THE0BFH000010000" in out


def test_the_name_follows_an_edit_of_the_document_code():
    document = opened(message(*KINDS[0][1:]))
    document.set_value(index_of(document, "BGM"), 1, 1, "BAG")
    assert document.analysis.messages[0].type == "SSQNOT"


def test_an_order_with_a_stray_agency_is_still_checked_as_an_order():
    document = opened(ORDERS.replace("BGM+Z10", "BGM+Z10::332"))
    assert document.analysis.messages[0].type == "ORDERS"
    assert rules(document) == ["too-many-components"]


def test_bdew_s_rule_on_what_orders_share_a_file_does_not_hold():
    text = message(*KINDS[0][1:])
    second = text[text.index("UNH") : text.index("UNZ")].replace("X5G", "X1G")
    second = second.replace("UNH+1", "UNH+2").replace("14+1", "14+2")
    assert "mixed-kinds" not in rules(text.replace("UNZ+1", second + "UNZ+2"))


def test_the_character_set_unoa_is_no_error_in_gas_transport():
    text = message(*KINDS[1][1:]).replace("UNOC", "UNOA")
    assert "invalid-code" not in rules(text)
    assert "invalid-code" in rules(ORDERS.replace("UNOC", "UNOA"))
