"""Answer codes as a clerk meets them, with an empty data folder unless a test imports one."""

import json
import re
import shutil
from pathlib import Path

import pytest

from edieditor import partners
from edieditor.i18n import set_language
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support import decision_trees

INPUTS = Path(__file__).parent / "inputs"
REJECTION = resource("examples", "current", "UTILMD-S2.2-Ablehnung.edi")
REGISTRATION = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi")
REFUSAL, REFUSED = (INPUTS / "invoice-refused" / name for name in ("refusal.edi", "invoice.edi"))
NOW = "2026-12-23T12:00+01:00"


@pytest.fixture
def variant(tmp_path):
    def write(path, *changes):
        data = path.read_text("latin-1")
        for old, new in changes:
            assert old in data
            data = data.replace(old, new)
        (tmp_path / path.name).write_text(data, "latin-1")
        return tmp_path / path.name

    return write


def findings(cli, path):
    found = json.loads(cli("check", "--json", path)[1])["files"][0]["findings"]
    return [(f["severity"], f["rule"]) for f in found if f["severity"] != "info"]


def reply(cli, path, *options):
    status, out, err = cli("reply", path, *options, "-o", "-")
    assert status == 0, err
    text = out.decode("latin-1")
    code = re.search(r"(?:AJT\+|STS\+E01\+\+)(\w+)[+:](\w+)", text)
    return re.search(r"RFF\+Z13:(\d+)", text)[1], code[2], code[1]


@pytest.mark.parametrize(
    ("language", "meaning", "advice"),
    [
        ("en", "Invoice total is not the net sum plus tax", "What to do: Recalculate"),
        ("de", "Rechnungsbetrag ist nicht Nettosumme plus Steuer", "Was tun: Positionen"),
    ],
)
def test_a_refusal_is_told_in_words(cli, monkeypatch, tmp_path, language, meaning, advice):
    monkeypatch.setenv("LANGUAGE", language)
    set_language(language)
    report = tmp_path / "report.html"
    cli("export", REFUSAL, "--as", "html", "-o", report)
    for text in (
        cli("summary", REFUSAL)[1].decode(),
        cli("explain", REFUSAL, REFUSED)[1].decode(),
        report.read_text("utf-8"),
    ):
        assert meaning in text and advice in text and "COMDIS" in text
    assert meaning in cli("show", REFUSAL)[1].decode()
    assert meaning in cli("cases", REFUSAL.parent)[1].decode()


@pytest.mark.parametrize(
    ("tree", "code", "meaning", "cluster"),
    [
        ("G_0011", "ZC5", "Another registration for the market location is under way", "Ablehnung"),
        ("GS_002", "5", "Price or way of calculating is wrong", "Ablehnung"),
        ("G_0006", "Z01", "Accepted, but for another date", "Zustimmung"),
        ("G_0081", "Z01", "Billing does not start when the contract does", "Ablehnung"),
        ("E_0535", "A02", "Configuration is set up at every location", "Zustimmung"),
        ("E_0043", "A03", "Data status: settled data", ""),
    ],
)
def test_a_code_means_what_its_own_list_says(tree, code, meaning, cluster):
    known = Library().answer_codes.code(tree, code)
    assert (known.meaning, known.cluster) == (meaning, cluster)


def test_an_imported_document_wins_and_keeps_the_advice(cli):
    decision_trees.install()
    said = cli("summary", REJECTION)[1].decode()
    assert "Zu spät gemeldet" in said and "What to do: Register again with a later start" in said
    assert Library().answer_codes.code("E_0622", "A07").note == ""


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([], []),
        ([("A07", "A77")], [("warning", "unknown-answer-code")]),
        ([("A07:E_0622", "A51:E_0623")], [("error", "ahb-code")]),
    ],
)
def test_the_code_of_a_rejection_is_checked(cli, variant, changes, expected):
    assert findings(cli, variant(REJECTION, *changes)) == expected


@pytest.mark.parametrize(("code", "expected"), [("A70", []), ("A35", [("error", "ahb-code")])])
def test_a_code_for_a_position_does_not_refuse_the_head_or_the_totals(cli, variant, code, expected):
    found = findings(cli, variant(REFUSAL, ("A70", code)))
    assert [finding for finding in found if finding[1] == "ahb-code"] == expected


def test_the_cluster_is_decided_only_in_the_time_of_the_tables(cli, variant):
    assert "Cluster" not in cli("check", "--json", REJECTION)[1].decode()
    old = variant(REJECTION, ("A07:E_0622", "A51:E_0623"), ("202612180800", "202512180800"))
    found = findings(cli, old)
    assert ("warning", "contradicting-answer-code") in found and ("error", "ahb-code") not in found


@pytest.mark.parametrize(("use_case", "code"), [("55608", "A99"), ("55609", "A01")])
def test_a_code_of_the_opposite_cluster_is_found_where_the_ahb_is_silent(
    cli, tmp_path, use_case, code
):
    """In E_0603 to E_0606, A01 accepts and A99 rejects."""
    path, made = (
        tmp_path / "answer.edi",
        cli("new", "UTILMD", "S2.2", "--use-case", use_case, "-o", "-")[1],
    )
    path.write_bytes(made)
    assert findings(cli, path) == []
    path.write_bytes(re.sub(rb"\w+:E_060", f"{code}:E_060".encode(), made))
    assert ("warning", "contradicting-answer-code") in findings(cli, path)


def test_a_code_of_a_named_list_is_not_limited_to_those_of_the_guide(cli):
    assert findings(cli, INPUTS / "status-z66.edi") == []


def case_in(cli, folder):
    [case] = json.loads(cli("cases", "--json", "--now", NOW, folder)[1])["cases"]
    return case["state"], case["reason"] or ""


@pytest.mark.parametrize(
    ("folder", "answer", "given", "code", "state"),
    [
        ("answer-a99", "answer.edi", "A99", "A99", "rejected"),
        ("answer-a99", "answer.edi", "A99", "A12", "accepted"),
        ("answer-a99", "answer.edi", "A99", "A77", "open"),
        ("data-disputed", "feedback.edi", "A02", "A02", "open"),
        ("data-disputed", "feedback.edi", "A02", "A01", "accepted"),
    ],
)
def test_a_case_is_done_only_by_a_code_that_says_so(
    cli, variant, tmp_path, folder, answer, given, code, state
):
    shutil.copytree(INPUTS / folder, tmp_path, dirs_exist_ok=True)
    variant(INPUTS / folder / answer, (f"{given}:", f"{code}:"))
    found, reason = case_in(cli, tmp_path)
    assert found == state
    assert (code in reason) == (state != "accepted")


@pytest.mark.parametrize("code", ["A77", "A50"])
def test_a_confirmation_with_an_unknown_or_a_rejecting_code_is_not_accepted(cli, tmp_path, code):
    shutil.copy(REGISTRATION, tmp_path)
    confirmation, answer = cli("reply", REGISTRATION, "-o", "-")[1], tmp_path / "answer.edi"
    answer.write_bytes(confirmation)
    assert case_in(cli, tmp_path)[0] == "accepted"
    answer.write_bytes(confirmation.replace(b"A51:", f"{code}:".encode()))
    assert case_in(cli, tmp_path)[0] == "open"
    assert "Accepted" not in cli("summary", answer)[1].decode()
    assert len(findings(cli, answer)) == 1


@pytest.mark.parametrize(
    ("name", "options", "use_case", "tree"),
    [
        ("grid-invoice", "--use-case 33003", "33003", "E_0406"),
        ("grid-invoice", "--use-case 33004", "33004", "E_0406"),
        ("grid-invoice", "--answer A35", "33004", "E_0406"),
        ("grid-invoice", "--answer AC1:E_0407", "33003", "E_0407"),
        ("instalment-invoice", "--use-case 33003", "33003", "E_0406"),
        ("disconnection-invoice", "--use-case 33002", "33002", "E_0503"),
        ("excess-quantity-invoice", "--use-case 33002", "33002", "GS_002"),
        ("cancellation-invoice", "--use-case 33002", "33002", "E_0459"),
        ("forecast-basis-order", "--answer A99", "19121", "E_0523"),
    ],
)
def test_a_reply_takes_the_tree_of_its_request(cli, name, options, use_case, tree):
    assert reply(cli, INPUTS / f"{name}.edi", *options.split())[:2] == (use_case, tree)


def test_a_grid_invoice_for_electricity_is_not_refused_like_one_for_gas(cli):
    status, _out, err = cli("reply", INPUTS / "grid-invoice.edi", "--use-case", "33002", "-o", "-")
    assert (status, "33001, 33003, 33004" in err) == (2, True)


@pytest.mark.parametrize(("role", "tree"), [("LF", "E_0243"), ("NB", "E_0569")])
def test_the_kind_of_invoice_and_the_partners_role_tell_the_tree(cli, variant, role, tree):
    path = variant(INPUTS / "cancellation-invoice.edi", ("IMD++JVR", "IMD++MSB"))
    recipient = re.search(r"NAD\+MR\+(\d+)", path.read_text("latin-1"))[1]
    partners.save({recipient: partners.Partner(roles=frozenset([role]))})
    assert reply(cli, path, "--use-case", "33002")[1] == tree


def test_imported_trees_and_the_tables_hold_until_newer_ones_come(cli, variant):
    later = ("202612180800", "202806180800")
    wrong_cluster = variant(REJECTION, ("A07:E_0622", "A51:E_0623"), later)
    assert ("error", "ahb-code") in findings(cli, wrong_cluster)
    decision_trees.install("01.04.2026")
    unknown = variant(REJECTION, ("A07", "A77"), later)
    assert ("error", "unknown-answer-code") in findings(cli, unknown)
