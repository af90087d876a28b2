"""BDEW's decision trees: their import, and what their codes then mean."""

import json
import re
import zipfile
from datetime import date

import pytest

from edieditor.guides.store import Store
from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.meaning.test_summary import REFUSAL
from tests.support import decision_trees
from tests.support.samples import findings, opened


def squeezed(text):
    return re.sub(r"\W", "", text or "")


@pytest.fixture(scope="session")
def trees(corpus, tmp_path_factory):
    """The folder of a library that has BDEW's document."""
    store = Store(tmp_path_factory.mktemp("trees"))
    import_document((corpus / "bdew/ebd/EBD-4.2.docx").read_bytes(), "a", store, lambda _: None)
    return str(store.root)


def test_the_import_agrees_with_a_second_reading(corpus, trees):
    known, different, count = Library(Settings(shared_guides=trees)).answer_codes, [], 0
    with zipfile.ZipFile(corpus / "bdew/second-reading/ebd-4.2.zip") as archive:
        theirs = [json.loads(archive.read(name)) for name in archive.namelist()]
    for other in (ours for ours in theirs if "metadata" in ours):
        name = other["metadata"]["ebd_code"]
        for row in other.get("rows", ()):
            ours = known.tree(name)[0].questions.get(row["step_number"].rstrip("*"))
            wanted = [
                (
                    sub["check_result"]["result"],
                    (sub["check_result"]["subsequent_step_number"] or "").replace("Ende", ""),
                    sub["result_code"] or "",
                    squeezed(sub["note"]),
                )
                for sub in row["sub_rows"]
            ]
            found = ours and [(*branch[:3], squeezed(branch.note)) for branch in ours.branches]
            count += 1
            if found != wanted or squeezed(ours.text) != squeezed(row["description"]):
                different.append((name, row["step_number"], found, wanted))
    print(f"{count - len(different)} of {count} steps agree", *different, sep="\n")
    assert count > 2000 and len(different) < count / 100


def test_the_codes_of_the_shared_messages_are_explained(cli, corpus, trees):
    Settings(shared_guides=trees).save()
    known = Library().answer_codes
    files = json.loads(cli("summary", corpus / "messages", "--json")[1])["files"]
    given = [(t, c) for f in files for t in f["transactions"] for c in t["codes"] if c["list"]]
    explained = [(t, code) for t, c in given if (code := known.code(c["list"], c["code"]))]
    assert all(code.meaning and code.meaning[:100] in t["text"] for t, code in explained)
    assert (len(explained), len(given)) == (152, 178)


def test_a_document_of_our_own(cli, tmp_path):
    (tmp_path / "a.docx").write_bytes(decision_trees.document())
    assert b"Imported EBD 9.1" in cli("guides", "import", tmp_path / "a.docx")[1]
    known = Library().answer_codes
    tree = known.tree("E_0622")[0]
    assert (tree.role, tree.codes["A07"][1:4]) == (
        "NB",
        ("Zu spät gemeldet", "Ablehnung", "Hinweis: Siehe Frist."),
    )
    assert [(q.number, b.answer) for q, b in tree.routes("A08")[0]] == [("10", True), ("20", False)]
    assert list(known.codes("E_3005")) == list(known.codes("G_0011")) == ["E13", "E14"]
    assert known.codes("E_0001") == tree.codes
    assert json.loads(cli("guides", "list", "--json")[1])["documents"][0]["version"] == "9.1"
    assert cli("guides", "remove", "EBD", "9.1")[0] == 0 and not Library().answer_codes.editions


@pytest.mark.parametrize(
    ("published", "severity"), [("01.04.2026", "error"), ("01.10.2025", "warning")]
)
def test_a_code_that_its_tree_lacks(published, severity):
    faulty = REFUSAL.replace("A07", "A77")
    assert [(f["rule"], f["severity"]) for f in findings(faulty)] == [
        ("unknown-answer-code", "warning")
    ]
    decision_trees.install(published)
    assert [(f["rule"], f["severity"], f["value"]) for f in findings(faulty)] == [
        ("unknown-answer-code", severity, "A77")
    ]
    assert findings(REFUSAL) == []


def test_the_edition_of_the_day_decides_the_cluster():
    decision_trees.install()
    assert [f["rule"] for f in findings(REFUSAL.replace("A07", "A51"))] != []
    assert (
        Library().answer_codes.code("E_0622", "A07", date(2026, 12, 1)).meaning
        == "Zu spät gemeldet"
    )
    assert opened(REFUSAL).analysis.total == 0


def test_a_damaged_store_is_set_aside(home):
    decision_trees.install()
    next(home.glob("guides/EBD-*/*/trees.json")).write_text("{")
    library = Library()
    assert "Required notice" in library.answer_codes.code("E_0622", "A07").meaning
    assert "damaged" in library.problems()[0]


def test_a_document_without_trees_is_refused(cli, tmp_path):
    (tmp_path / "a.docx").write_bytes(decision_trees.document(has_trees=False))
    status, _out, err = cli("guides", "import", tmp_path / "a.docx")
    assert (status, "no decision tree" in err) == (2, True)
