"""New messages, replies, test copies, mutants and templates."""

import csv
from datetime import datetime

import openpyxl
import pytest

from edieditor.clearing import aperak, contrl
from edieditor.crafting import copies, mutants, new, templates
from edieditor.crafting.replies import offers
from edieditor.crafting.shifting import Span, shifted
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.values import generating, identifiers
from tests.ahb.test_use_cases import CONDITIONS
from tests.support import profiles
from tests.support.answers import explained
from tests.support.handbooks import install
from tests.support.replies import replied
from tests.support.samples import (
    EXAMPLES,
    ORDERS,
    REQOTE,
    built_in_guides,
    changed,
    findings,
    findings_in_its_day,
    index_of,
    opened,
    rules,
    without,
)


@pytest.mark.parametrize("guide", built_in_guides(answers=True), ids=str)
def test_a_new_message_passes_its_built_in_guide(guide):
    for use_case in list(new.use_cases(Library(), guide))[:4] or [""]:
        smallest, full = (
            new.make(Library(), new.Request(guide, use_case, is_full=f)) for f in (False, True)
        )
        assert (
            findings_in_its_day(smallest.to_bytes()) == findings_in_its_day(full.to_bytes()) == []
        )
        [message] = smallest.analysis.messages
        assert use_case in (
            message.use_case()[0],
            *(checked.id for checked in message.verdict.use_cases),
        )
        assert len(full.source) > len(smallest.source) or guide.type == "CONTRL"
        for index in range(3, len(smallest.source) - 2):
            smallest.splice(index, index + 1, "")
            assert findings_in_its_day(smallest), "a segment is needless"
            smallest.undo()


def has_emptied_tree(finding):
    return finding["severity"] == "warning" and "has no answer code" in finding["message"]


def test_new_messages_pass_bdews_guides_and_use_cases(bdew):
    failed, count = [], 0
    for guide in filter(
        None, (bdew.guide(listed.type, listed.version) for listed in bdew.listing())
    ):
        ahbs = bdew.use_case_editions(guide.type, guide.version)
        if any(ahb.provenance.extraction for ahb in ahbs.values()) and not bdew.editions(
            "*", guide.type, guide.version
        ):
            continue  # tests/library/test_todays_formats.py has those of the package.
        for use_case in ahbs or [""]:
            document = new.make(bdew, new.Request(guide, use_case))
            # Some trees of the AHB of 2022 have no codes any more, so any code earns a warning.
            found = [f for f in findings_in_its_day(document) if not has_emptied_tree(f)]
            failed += [(guide.title, use_case)] if found else []
            assert not use_case or document.analysis.messages[0].checked == "ahb"
            count += 1
    print(f"{count} new messages")
    assert (failed, count) == ([], 173)


@pytest.mark.parametrize(
    ("name", "use_case"), [("ORDERS 1.2a", "17001"), ("INVOIC 2.8", "31002"), ("MSCONS 2.4c", "")]
)
def test_a_full_message_passes_too(bdew, name, use_case):
    smallest, full = (
        new.make(bdew, new.Request(bdew.guide(*name.split()), use_case, is_full=f))
        for f in (False, True)
    )
    assert (findings_in_its_day(full), len(full.source) > len(smallest.source) + 1) == ([], True)


def test_the_new_command(cli):
    arguments = (
        "new",
        "orders",
        "1.1j",
        "--use-case",
        "17001",
        "--sender",
        "9900259000002",
        "-o",
        "-",
    )
    (status, first, _err), second = cli(*arguments), cli(*arguments)[1]
    assert (status, b"NAD+MS+9900259000002::293" in first, b"BGM+Z10" in first) == (0, True, True)
    assert first.splitlines()[2] != second.splitlines()[2]
    for wrong in (("--use-case", "99999"), ("--sender", "1")):
        assert cli("new", "ORDERS", "1.1j", *wrong, "-o", "-")[:2] == (2, b"")


def test_what_cannot_be_made_up_is_named(cli):
    install(
        {"2 1004": "X [904] ∧ [905]"},
        {904: "Format: genau 16 Stellen", 905: "Format: max. 3 Stellen"},
    )
    status, out, err = cli("new", "ORDERS", "1.1j", "-o", "-")
    assert (status, b"UNZ" in out, err.startswith("Still to fill in: Segment 3 BGM")) == (
        1,
        True,
        True,
    )


def test_made_up_values_are_marked_until_they_change():
    document = new.make(
        Library(), new.Request(Library().guide("ORDERS", "1.0"), recipient="9900123000005")
    )
    sender, location = index_of(document, "NAD+MS"), index_of(document, "LOC")
    assert [
        (at, (2, 1)) in document.invented for at in (sender, index_of(document, "NAD+MR"), location)
    ] == [True, False, True]
    document.splice(sender, sender, "FTX+1'\n")
    document.set_value(sender + 1, 2, 1, "9900259000002")
    assert [(at + 1, (2, 1)) in document.invented for at in (sender, location)] == [False, True]


@pytest.mark.parametrize("kind", sorted(set(identifiers.BY_KIND) - {"obis"}))
def test_a_generated_id_is_valid(kind):
    for value in (value for _ in range(50) for value in generating.valid(kind)):
        assert any(
            i.shape.fullmatch(value) and not i.expected_check(value)
            for i in identifiers.BY_KIND[kind]
        )


def test_a_reply_carries_over_partners_references_and_positions(cli, tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(
        changed(ORDERS, "UNS+", "LIN+2++9900010000657:Z01'\nUNS+").encode("latin-1")
    )
    status, out, _err = cli("reply", tmp_path / "a", "--answer", "Z15", "-o", "-")
    expected = [
        "BGM+Z10",
        "RFF+ON:MKIDI5422'\nDTM+171:201912031315:203",
        "AJT+Z15",
        "NAD+MS+9900123000005",
        "LIN+1++9900010000649",
        "LIN+2++9900010000657",
        "RFF+Z06:2",
    ]
    assert (
        status,
        findings(out),
        [text for text in expected if text not in out.decode("latin-1")],
    ) == (0, [], [])
    assert explained(out, ORDERS)["belongs"] and b"Muster'\nCOM" not in out
    assert cli("reply", tmp_path / "a", "--answer", "XX", "-o", "-")[0] == 2
    monkeypatch.setattr("edieditor.importers.mako.location.find_spec", lambda _name: None)
    with pytest.raises(EdiEditorError, match="QUOTES"):
        offers.guides(opened(REQOTE).analysis.messages[0], "QUOTES")


def test_a_request_gets_its_quote_once_that_guide_is_there(cli, tmp_path):
    from tests.support.documents import docx, mig_xml

    (tmp_path / "q.docx").write_bytes(
        docx(
            mig_xml(Library().guide("ORDRSP", "1.0"), "9.9")
            .replace("ORDRSP", "QUOTES")
            .replace(">ON<", ">AAV<")
        )
    )
    cli("guides", "import", tmp_path / "q.docx")
    quote = replied(opened(REQOTE), version="9.9")
    assert (findings(quote), "RFF+AAV:MKIDI5425" in quote.source.text()) == ([], True)


def test_the_shared_orders_get_valid_replies(bdew, corpus):
    for path in sorted((corpus / "messages/ORDERS-1.2a").iterdir()):
        original = Document.open(path, bdew)
        made = replied(original)
        assert made.analysis.messages[0].checked == "ahb"
        assert (
            [f for f in findings(made) if f["severity"] == "error"],
            explained(made, original)["belongs"],
        ) == ([], True)


@pytest.mark.parametrize(
    ("value", "code", "span", "expected"),
    [
        ("202501312300+00", "303", "2m", "202503312200+00"),
        ("202510252200+00", "303", "1d", "202510262300+00"),
        ("202501010500+00", "303", "26w", "202507020400+00"),
        ("202501010000+01", "303", "6m", "202507010000+02"),
        ("20240131", "102", "1m", "20240229"),
        ("202401011200", "203", "-1y", "202301011200"),
        ("202401", "610", "30d", "202402"),
        ("2024", "602", "12m", "2025"),
        ("2024010120240131", "718", "1d", "2024010220240201"),
        ("20240231", "102", "1d", "20240231"),
        ("99991231", "102", "1d", "99991231"),
        ("15", "806", "1d", "15"),
    ],
)
def test_dates_move_on_the_german_calendar(value, code, span, expected):
    assert shifted(value, code, Span.parse(span)) == expected


def test_a_test_copy(cli, tmp_path):
    days = [
        profiles.message(profiles.midnight(2025, 1, d), profiles.midnight(2025, 1, d + 1), d)
        for d in (1, 2, 3)
    ]
    (tmp_path / "a").write_text(profiles.interchange(*days).replace("2.4c", "9.9"))
    status, out, _err = cli(
        "testcopy",
        tmp_path / "a",
        "--shift",
        "6m",
        "--recipient",
        "9800000000005",
        "--message",
        "2",
        "-o",
        "-",
    )
    header = opened(out).source.segment(0)
    assert (status, rules(out), header.elements[2], header.value(11), header.value(4)) == (
        0,
        ["no-guide"],
        ["9800000000005", "502"],
        "1",
        "261101",
    )
    assert (
        b"NAD+MR+9800000000005::332'" in out
        and b"DTM+163:202507012200?+00" in out
        and b"UNZ+1+" in out
    )
    assert not any(old in out for old in (b"REF1", b"+D2+", b"9900123000005"))
    assert cli("testcopy", tmp_path / "a", "--message", "4", "-o", "-")[0] == 2


def test_a_test_copy_keeps_the_chosen_transactions():
    head = ORDERS[: ORDERS.index("DTM+203")].replace("ORDERS:D:09B:UN:1.1j", "UTILMD:D:11A:UN:9.9")
    document = opened(
        head
        + "".join(f"IDE+24+V{n}'\nFTX+ACB+++T{n}'\n" for n in range(3))
        + "UNT+10+1'\nUNZ+1+REF1'"
    )
    dropped = [part for part in copies.parts(document.analysis) if part.transaction in ("V0", "V2")]
    copy = copies.make(document, copies.CopyOptions(dropped=dropped))
    assert (rules(copy), [p for p in copy.source.pieces if p.startswith("FTX")]) == (
        ["no-guide"],
        ["FTX+ACB+++T1'\n"],
    )


def test_each_mutant_has_its_one_fault_and_earns_its_code(cli, tmp_path):
    install({"4": "Muss", "2 1001 7": "", "29 5004": "X [902]", "SG 25": "Muss [2001]"}, CONDITIONS)
    (tmp_path / "a").write_bytes(ORDERS.encode("latin-1"))
    assert cli("mutate", tmp_path / "a", "-o", tmp_path / "out")[0] == 0
    rows = list(
        csv.DictReader(
            (tmp_path / "out/mutants.csv").read_text("utf-8-sig").splitlines(), delimiter=";"
        )
    )
    references, library = set(), Library()
    for row in rows:
        document = Document.open(tmp_path / "out" / row["file"], library)
        [finding] = findings(document)
        assert (finding["rule"], str(finding["segment"]), str(finding["element"] or "")) == (
            row["rule"],
            row["segment"],
            row["element"],
        )
        answer = (aperak if row["answer"] == "APERAK" else contrl).write(document.analysis)
        assert [e["code"] for e in explained(answer, document)["errors"]] == [row["code"]]
        references.add(document.source.segment(1).value(5))
    assert {row["kind"] for row in rows} == set(mutants.KINDS)
    assert len(references) == len(rows) == len(list((tmp_path / "out").iterdir())) - 1


def test_mutants_need_a_valid_file():
    with pytest.raises(EdiEditorError, match="BGM"):
        next(mutants.mutants(opened(without(ORDERS, "BGM"))))


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_template_gives_a_valid_message_with_new_references(name):
    templates.store("../" + name, templates.template_text(opened(EXAMPLES[name])))
    [(_path, text)] = templates.stored().values()
    document = Document.from_text(text, Library())
    templates.fill(document, {})
    assert ("+{{date}}:{{time}}+{{reference}}" in text, findings(document)) == (True, [])
    assert "REF1" not in document.source.text() and "{{" not in document.source.text()


def test_a_table_gives_one_message_for_each_row(cli, tmp_path):
    text = changed(
        ORDERS,
        "191203:1315",
        "{{date}}:{{time}}",
        "Jörg Muster",
        "{{Name}}",
        "203:20200101",
        "203:{{Tag}}",
        "203:825",
        "203:{{Betrag}}",
    )
    (tmp_path / "t").write_bytes(text.encode("latin-1"))
    book = openpyxl.Workbook()
    for row in (
        ["name", "Tag", "Betrag"],
        ["O'Neill+Söhne", datetime(2030, 2, 1), 1.5],
        [],
        ["B", "20300231", "2,25"],
    ):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    status, out, _err = cli(
        "fill", tmp_path / "t", "--table", tmp_path / "t.xlsx", "-o", tmp_path / "out"
    )
    bad, good = sorted(
        (p.read_text("latin-1") for p in (tmp_path / "out").iterdir()), key=lambda t: "Neill" in t
    )
    assert (status, findings(good), rules(bad), b"errors: 4" in out) == (
        1,
        [],
        ["invalid-date"],
        True,
    )
    assert (
        all(part in good for part in ("O?'Neill?+Söhne", "203:20300201:", "203:1.5'"))
        and "203:2.25'" in bad
    )
    (tmp_path / "t.csv").write_text("Name\nA\n")
    assert (
        "“Tag”, “Betrag”"
        in cli("fill", tmp_path / "t", "--table", tmp_path / "t.csv", "-o", tmp_path / "out")[2]
    )
