"""Importing, storing, sharing and removing guides."""

import json
import shutil

import pytest

from edieditor import limits
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.documents import docx, mig_xml
from tests.support.samples import REQOTE, changed, findings, rules, without

MESSAGE = REQOTE.replace("UN:1.0", "UN:7.7")


def reqote(version="7.7", **more):
    return mig_xml(Library().guide("REQOTE", "1.0"), version, **more)


@pytest.fixture
def imports(cli, tmp_path):
    def run(content, name="misleading-ORDERS-1.0.pdf"):
        (tmp_path / name).write_bytes(docx(content) if isinstance(content, str) else content)
        status, out, err = cli("guides", "import", tmp_path / name)
        return status, out.decode() + err

    return run


def listed(cli):
    rows = json.loads(cli("guides", "list", "--json")[1])["guides"]
    return [
        (r["type"], r["version"], r["edition"], r["source"])
        for r in rows
        if r["source"] != "built-in"
    ]


def test_an_imported_guide_is_as_complete_as_the_built_in_one(imports, cli):
    assert imports(reqote())[0] == 0
    assert listed(cli) == [("REQOTE", "7.7", "2030-04-01", "imported")]
    built_in, imported = (
        json.loads(cli("guides", "show", "REQOTE", v, "--json")[1])["segments"]
        for v in ("1.0", "7.7")
    )
    assert imported[1:] == built_in[1:]
    assert rules(MESSAGE) == [] and rules(changed(MESSAGE, "DTM+76", "DTM+77")) == ["invalid-code"]


def test_the_latest_edition_is_used_whatever_the_order_of_import(imports, cli):
    imports(reqote(edition="05.05.2031").replace(">76<", ">77<"))
    imports(reqote())
    imports(reqote())
    assert listed(cli) == [("REQOTE", "7.7", "2031-05-05", "imported")]
    assert [len(listed.editions) for listed in Library().listing() if listed.version == "7.7"] == [
        2
    ]
    assert rules(MESSAGE) == ["invalid-code"]


def test_remove(imports, cli, home):
    imports(reqote())
    assert cli("guides", "remove", "REQOTE", "*")[0] == 2
    assert cli("guides", "remove", "reqote", "7.7")[0] == 0
    assert (listed(cli), rules(MESSAGE), list((home / "guides").iterdir())) == (
        [],
        ["no-guide"],
        [],
    )
    assert "built in or shared" in cli("guides", "remove", "REQOTE", "1.0")[2]


def test_an_example_that_contradicts_its_page_is_reported_and_softens_just_that_field(imports):
    status, report = imports(
        reqote(examples={4: "DTM+76:201101011200:203'", 3: "DTM+137:2011:203'"})
    )
    assert status == 0 and "Nr 4 DTM: The example DTM+76" in report and "Nr 3 DTM" in report
    text = changed(MESSAGE, "20111101:102", "201111011200:203", "201110041315:203", "20111004:102")
    assert [(f["segment"], f["severity"]) for f in findings(text)] == [(4, "error"), (5, "info")]


def test_a_structure_table_that_contradicts_a_page_gives_no_error(imports):
    cell = '</w:t><w:tab/><w:t xml:space="preserve">'
    report = imports(
        reqote().replace(cell.join(["4", "DTM", "C", "D"]), cell.join(["4", "DTM", "C", "R"]))
    )[1]
    assert "Nr 4 DTM: The structure table and the page differ on DTM: Status R ≠ D" in report
    assert [f["severity"] for f in findings(without(MESSAGE, "DTM+76"))] == ["info"]


def test_an_unreadable_row_is_reported_and_gives_no_error(imports):
    xml = (
        reqote()
        .replace(">an..256<", ">viel<")
        .replace(">0030</w:t><w:tab/>", ">0030 ?</w:t><w:tab/>", 2)
    )
    report = imports(xml)[1]
    assert "Nr 6 CTA: The status or format of 3412" in report
    assert (
        "Structure table: This line could not be read" in report and "Nr 3: It is not in" in report
    )
    assert {f["severity"] for f in findings(changed(MESSAGE, "Muster Kontakt", "x" * 300))} == {
        "info"
    }


BOMB = '<!DOCTYPE a [<!ENTITY b "bbbb"><!ENTITY c "&b;&b;&b;">]>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (REQOTE.encode(), "no PDF, Word or XML"),
        (b"%PDF-1.4 nothing", "PDF is damaged"),
        (b"PK\x03\x04 nothing", "Word document is damaged"),
        (b"\xd0\xcf\x11\xe0", "save it as .docx"),
        (b"<html></html>", "its XML begins with html"),
        (b"<M_UTILTS Author='x'/>", "XML is damaged"),
        (f"{BOMB}<M_UTILTS>&c;</M_UTILTS>".encode(), "DOCTYPE"),
        (f"{BOMB}<M_UTILTS>&c;</M_UTILTS>".encode("utf-16"), "DOCTYPE"),
        (BOMB + "<a>&c;</a>", "DOCTYPE"),
        ("<a><b></a>", "damaged"),
        ("<a/>", "it is no MIG"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_the_library(imports, cli, home, content, cause):
    imports(reqote())
    before = sorted(home.rglob("*"))
    status, report = imports(content, "x.docx")
    assert (status, report.count("\n"), sorted(home.rglob("*"))) == (2, 1, before)
    assert cause in report and "x.docx" in report


def test_half_a_document_and_a_version_that_names_a_folder_are_refused(imports, home):
    xml = reqote()
    assert (
        "incomplete"
        in imports(xml[: xml.index("<w:tbl>", xml.index("Zu Beginn"))] + "</w:body></w:document>")[
            1
        ]
    )
    assert "names no version" in imports(reqote("../x"))[1]
    assert not home.exists()


def test_the_limits_are_named(imports, monkeypatch):
    monkeypatch.setattr(limits, "GUIDE_BYTES", 1_000_000)
    monkeypatch.setattr(limits, "UNPACKED_GUIDE_BYTES", 2_000_000)
    assert "limit of 1 MB" in imports(bytes(1_000_001))[1]
    assert "unpacked, it is larger than the limit of 2 MB" in imports(" " * 2_000_001)[1]


def test_a_folder_is_imported_past_its_refusals(cli, tmp_path):
    for name, data in (
        ("a.docx", docx(reqote())),
        ("b.pdf", b"x"),
        ("c.docx", docx(reqote("7.8"))),
        ("d.txt", b""),
    ):
        (tmp_path / name).write_bytes(data)
    status, _out, err = cli("guides", "import", tmp_path)
    assert (status, err.count("\n"), len(listed(cli))) == (2, 1, 2)


def test_a_teams_folder_is_read_and_never_changed(imports, cli, home, tmp_path):
    imports(reqote())
    shutil.move(home / "guides", tmp_path / "team")
    Settings(shared_guides=str(tmp_path / "team")).save()
    assert (listed(cli)[0][3], rules(MESSAGE)) == ("shared", [])
    assert cli("guides", "remove", "REQOTE", "7.7")[0] == 2
    shutil.rmtree(tmp_path / "team")
    assert rules(MESSAGE) == ["no-guide"]


@pytest.mark.parametrize("name", ["about.json", "guide.json"])
def test_a_damaged_edition_is_set_aside_and_the_one_before_it_used(imports, home, name):
    imports(reqote())
    imports(reqote(edition="05.05.2031"))
    next(home.glob(f"guides/*/2031*/{name}")).write_text("{")
    library = Library()
    assert library.guide("REQOTE", "7.7").edition == "2030-04-01"
    assert "damaged" in library.problems()[0]
    assert len(list(home.glob("guides/*/*.damaged/source.docx"))) == 1


def test_a_better_importer_redoes_the_stored_document(imports, cli, home, monkeypatch):
    imports(reqote())
    assert b"current importer" in cli("guides", "redo")[1]
    for module in ("importers.importing", "library.jobs"):
        monkeypatch.setattr(f"edieditor.{module}.IMPORTER", 99)
    assert b"Imported REQOTE 7.7" in cli("guides", "redo")[1]
    [about] = (json.loads(path.read_text()) for path in home.glob("guides/*/*/about.json"))
    assert (about["format"], about["importer"], about["source_name"]) == (
        1,
        99,
        "misleading-ORDERS-1.0.pdf",
    )


def test_a_message_cannot_name_a_folder_through_its_version(imports):
    imports(reqote())
    for version in ("*", "7.[7]", "../x", "7.??"):
        assert "no-guide" in rules(REQOTE.replace("UN:1.0", f"UN:{version}"))
