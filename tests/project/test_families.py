"""A family of messages is described in one file, as `docs/families.md` says."""

import ast
import json
import re
import shutil
from pathlib import Path
from textwrap import dedent

import pytest

import edieditor
from edieditor.guides import families
from edieditor.locations import resource
from edieditor.meaning import views
from edieditor.meaning.content import arranging

SOURCE = Path(edieditor.__file__).parent
RECIPES = (SOURCE.parent / "docs/families.md").read_text("utf-8")
FACT, FAMILY = (json.loads(dedent(b)) for b in re.findall(r"```json\n(.*?)```", RECIPES, re.S))

[VIEW] = re.findall(r"```python\n(.*?)```", RECIPES, re.S)

ORDER = (
    "UNB+UNOC:3+9900000000003:500+9900000000011:500+261201:0800+F1'UNH+1+ORDERS:D:09B:UN:1.4c'"
    "BGM+Z14+ORDER-7'RFF+Z13:17102'UNT+4+1'UNZ+1+F1'"
)
RECEIPT = (
    "UNB+UNOC:3+9900000000011:500+9900000000003:500+261202:0800+F2'UNH+1+RECADV:D:01B:UN:1.0'"
    "BGM+632+R-1'DOC+1+PART-1'RFF+ON:ORDER-7'STS+NO'LOC+7+STORE-9'QTY+48:12'UNT+8+1'UNZ+1+F2'"
)


def texts_in(path):
    """Its string constants, without the docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_bytes())))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (n for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
    return [node.value for node in constants if isinstance(node.value, str)]


def test_the_source_names_no_message_type_but_those_that_the_docs_list():
    types = {*families.known(), *(path.stem for path in resource("outlines").iterdir())}
    naming = re.compile(rf"\b(?:{'|'.join(types - {'default', 'DVGW', 'CONTRL', 'APERAK'})})\b")
    named = {
        (path.relative_to(SOURCE).as_posix(), name)
        for path in SOURCE.rglob("*.py")
        if naming.search(path.read_text("utf-8"))
        for text in texts_in(path)
        for name in naming.findall(text)
    }
    assert named == {
        ("ui/self_test.py", "ORDERS"),
        ("ui/self_test.py", "UTILMD"),
        ("cli/parsing.py", "UTILMD"),
        *(("assessing/invoices/articles.py", name) for name in ("INVOIC", "PRICAT", "UTILMD")),
    }


def test_a_family_names_only_types_and_use_cases_that_are_known():
    for family in families.known().values():
        links = (*family.answers, *family.follows, *family.cancels)
        named = {family.reply_type, *(name for link in links for name in link.types)}
        assert named - {""} <= families.known().keys(), family.name


@pytest.fixture
def folder(tmp_path, monkeypatch, cli):
    """A copy of the families, to be changed. The command line is imported before it is made."""
    copy = shutil.copytree(families.FOLDER, tmp_path / "families")
    monkeypatch.setattr(families, "FOLDER", copy)
    families.known.cache_clear()
    yield copy
    families.known.cache_clear()


def test_a_new_fact_needs_one_line(folder, cli):
    data = json.loads((folder / "INVOIC.json").read_bytes())
    (folder / "INVOIC.json").write_text(json.dumps(data | {"facts": [*data["facts"], FACT]}))
    invoice = resource("examples/current/INVOIC-2.8e-Netznutzungsrechnung.edi")
    number = re.search(r"RFF\+VA:(\w+)", invoice.read_text("latin-1"))[1]
    assert f"VAT number: {number}" in cli("summary", invoice)[1].decode()


def test_a_new_family_needs_one_file(folder, cli, tmp_path):
    (folder / "RECADV.json").write_text(json.dumps(FAMILY))
    inbox = tmp_path / "inbox"
    inbox.mkdir()
    (inbox / "order.edi").write_text(ORDER)
    (inbox / "receipt.edi").write_text(RECEIPT)
    summary = cli("summary", inbox / "receipt.edi")[1].decode()
    for line in ("Goods received", "Rejected", "Store: STORE-9", "Received: 12", "PART-1"):
        assert line in summary
    [case] = json.loads(cli("cases", inbox, "--json")[1])["cases"]
    assert (case["id"], case["state"]) == ("ORDER-7", "rejected")
    twice = RECEIPT.replace("UNZ+1", "UNH+2+RECADV:D:01B:UN:1.0'BGM+632+R-2'UNT+3+2'UNZ+2")
    (inbox / "receipt.edi").write_text(twice)
    assert "[one-message]" in cli("check", inbox / "receipt.edi")[1].decode()


def test_a_new_view_needs_one_module_and_loses_nothing(folder, cli, tmp_path, monkeypatch):
    (folder / "RECADV.json").write_text(json.dumps(FAMILY))
    (tmp_path / "recadv.py").write_text(VIEW)
    monkeypatch.setattr(views, "__path__", [str(tmp_path)])
    monkeypatch.setattr(
        arranging, "_families_with_a_view", arranging._families_with_a_view.__wrapped__
    )
    (tmp_path / "a").write_text(RECEIPT.replace("UNT+8", "PAC+3++CRATE'UNT+9"))
    summary = cli("summary", tmp_path / "a")[1].decode()
    assert re.search(r"Packaging\s+Boxes: 3\s+Further details.*CRATE", summary, re.S)


TWO_PARTS = RECEIPT.replace(
    "UNT+8",
    "DTM+2:202610312300?+00:303'DTM+17:202611302300?+00:303'LIN+1'QTY+12:31'LIN+2'QTY+12:32'"
    "DOC+1+PART-2'LOC+7+STORE-8'LIN+1'QTY+12:41'LIN+2'QTY+12:42'UNT+20",
)
COLUMNS = [{"select": "LIN@1", "en": "No."}, {"select": "QTY+12", "en": "Count"}]


@pytest.fixture
def texts(folder, cli, tmp_path):
    """The summaries of two transactions, with these keys in their family's file."""

    def with_keys(**keys):
        (folder / "RECADV.json").write_text(json.dumps(FAMILY | keys))
        (tmp_path / "a.edi").write_text(TWO_PARTS)
        [file] = json.loads(cli("summary", tmp_path / "a.edi", "--json")[1])["files"]
        return [transaction["text"] for transaction in file["transactions"]]

    return with_keys


def test_a_table_has_only_the_rows_of_its_transaction(texts):
    found = texts(tables=[{"each": "LIN", "columns": COLUMNS}])
    assert [re.findall(r"Count (\d+)", text) for text in found] == [["31", "32"], ["41", "42"]]


def test_a_fact_from_anywhere_is_not_taken_from_another_transaction(texts):
    found = texts(facts=[{"select": "LOC", "anywhere": True}])
    assert [re.findall(r"STORE-\d", text) for text in found] == [["STORE-9"], ["STORE-8"]]


def test_the_periods_of_a_family_read_as_periods(texts):
    fact = {"select": "DTM+2/17", "en": "Delivery", "show": "span"}
    first, _second = texts(periods={"2": "17"}, facts=[fact])
    assert "Delivery: 01.11.2026 until 30.11.2026" in first


def test_the_export_has_the_facts_of_a_family_without_a_guide(texts, cli, tmp_path):
    texts()
    table = cli("export", tmp_path / "a.edi", "--as", "csv", "-o", "-")[1].decode()
    head, first, _second = (line.split(";") for line in table.splitlines())
    assert first[head.index("Received")] == "12"


def test_an_unknown_document_code_is_not_called_the_number(texts, cli, tmp_path):
    """BGM has the kind of document in 1001, and its number in 1004."""
    texts()
    summary = cli("summary", tmp_path / "a.edi")[1].decode()
    assert ": 632" in summary and "Document number: 632" not in summary


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"acepted": []}', "acepted"),
        ('{"facts": [{"select": "QTY:48"}]}', "QTY:48"),
        ('{"facts": [{"select": "QTY", "rol": "date"}]}', "rol"),
        ('{"facts": [],}', "line 1"),
    ],
)
def test_a_slip_in_a_family_is_named(folder, cli, tmp_path, text, cause):
    (folder / "RECADV.json").write_text(text)
    (tmp_path / "a.edi").write_text(ORDER)
    status, _out, complaint = cli("summary", tmp_path / "a.edi")
    assert status == 2 and "RECADV.json" in complaint and cause in complaint
