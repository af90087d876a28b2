"""`guides diff`."""

import json
import re

import pytest

from edieditor.library.library import Library
from tests.support import handbooks
from tests.support.documents import docx, mig_xml


@pytest.fixture
def diff(cli):
    def run(*arguments):
        status, out, err = cli("guides", "diff", *arguments, "--json")
        assert (status, err) == (0, "")
        keys = ("kind", "tag", "data_element", "code")
        found = json.loads(out)["differences"]
        run.texts = [change["text"] for change in found]
        return [tuple(change[key] for key in keys) for change in found]

    return run


def test_a_shifted_nr_is_no_difference(diff):
    assert diff("MSCONS", "2.4c", "2.5") == [
        ("changed", "UNH", "0057", "2.5"),
        ("removed", "CTA", None, None),
    ]
    assert diff("MSCONS", "2.5", "2.4c")[1] == ("added", "CTA", None, None)


def test_each_guide_and_use_case_equals_itself(diff):
    for listed in Library().listing():
        assert diff(listed.type, listed.version, listed.version) == []
    assert diff("UTILMD", "S2.2", "S2.2", "--use-case", "55001") == []


def test_codes_repeats_and_use_cases(diff, cli):
    found = diff("ORDERS", "1.4b", "1.4c")
    assert ("removed", "BGM", "1001", "Z23") in found and ("added", "CCI", "7037", "ZC4") in found
    assert "Repeats: 5 → 1" in diff.texts
    said = cli("guides", "diff", "ORDERS", "1.4b", "1.4c")[1].decode()
    assert "- Use case 17114" in said


def test_a_use_case_shows_only_what_it_uses(diff):
    assert diff("UTILMD", "S2.1", "S2.2", "--use-case", "55001") == [
        ("changed", "UNH", "0057", "S2.2"),
        ("removed", "CTA", None, None),
        ("added", "CTA", None, None),
    ]
    assert "Wenn bekannt" in diff.texts[2]


def test_editions_of_one_version_with_planted_changes(diff, cli, tmp_path):
    guide = Library().guide("REQOTE", "1.0")
    first, second = (mig_xml(guide, "7.7", day) for day in ("01.04.2030", "02.05.2030"))
    second = second.replace(">311<", ">312<").replace(">an..35<", ">an..36<", 1)
    for name, xml in (("a.docx", first), ("b.docx", second)):
        (tmp_path / name).write_bytes(docx(xml))
    assert cli("guides", "import", tmp_path)[0] == 0
    found = diff("REQOTE", "7.7@2030-04-01", "7.7@2030-05-02")
    assert sorted(found, key=str) == [
        ("added", "BGM", "1001", "312"),
        ("changed", "DTM", "2380", None),
        ("removed", "BGM", "1001", "311"),
    ]


@pytest.mark.parametrize(
    ("rule", "conditions", "is_changed"),
    [
        ("Muss [8] ∧ [7]", {7: "Wenn BGM+7 vorhanden", 8: "Wenn IMD+Z01 vorhanden."}, False),
        ("Muss [1] ∧ [2]", {1: "Wenn BGM+7 nicht vorhanden", 2: "Wenn IMD+Z01 vorhanden"}, True),
        ("Muss [1] ∧ [2]", {1: "Wenn BGM+7 vorhanden", 2: "Wenn IMD+Z02 vorhanden"}, True),
        ("Soll [1] ∧ [2]", {1: "Wenn BGM+7 vorhanden", 2: "Wenn IMD+Z01 vorhanden"}, True),
        ("Muss [1] ∨ [2]", {1: "Wenn BGM+7 vorhanden", 2: "Wenn IMD+Z01 vorhanden"}, True),
    ],
)
def test_conditions_count_by_their_text(diff, cli, tmp_path, rule, conditions, is_changed):
    handbooks.install(
        {"4": "Muss [1] ∧ [2]"}, {1: "Wenn BGM+7 vorhanden", 2: "Wenn IMD+Z01 vorhanden"}
    )
    later = handbooks.nested_xml(
        "ORDERS", {"17001": handbooks.orders_lines({"4": rule}, conditions)}
    )
    (tmp_path / "a.docx").write_bytes(docx(later.replace("01.04.2030", "01.05.2030")))
    cli("guides", "import", tmp_path / "a.docx")
    found = diff("ORDERS", "1.1j@2030-04-01", "1.1j@2030-05-01", "--use-case", "17001")
    assert found == [("changed", "DTM", None, None)] * is_changed


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("MSCONS 2.4c 9.9", "no guide for MSCONS 9.9. These are at hand: 2.4c"),
        ("MSCONS 2.4c@2001-01-01 2.5", "no guide for MSCONS 2.4c@2001"),
        ("ORDERS 1.4b 1.4c --use-case 17114", "ORDERS 1.4c has no use case .17114."),
    ],
)
def test_what_is_not_there_is_named(cli, arguments, said):
    status, _out, err = cli("guides", "diff", *arguments.split())
    assert status == 2 and re.search(said, err)
