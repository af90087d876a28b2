"""The program's tables of answer codes, held against their sources."""

import json
import os
import re
import zipfile
from collections import defaultdict

import pytest

from edieditor.guides.decision_trees import consents
from edieditor.guides.families import Selector
from edieditor.importers import decision_trees as tree_reader
from edieditor.importers.formats import word
from edieditor.library import answer_tables
from edieditor.library.answer_tables import CLUSTERS
from edieditor.partners import ROLES, SECTORS

ROWS = {(row["tree"], row["code"]): row for row in answer_tables.rows("codes")}

_CLUSTER = re.compile(
    r"Cluster: (Ablehnung(?: auf \w+ebene| der gesamten Liste)?|Korrekturliste wegen Ablehnung"
    r"|(?:[Kk]eine )?Änderung der Daten|\w+)"
)

# Where the list of all codes differs from BDEW's own document (edition 4.2), which decides.
NOT_CODES = {("S_0109", code) for code in ("A01", "A02", "A13", "A14", "A15", "A34")}
"""These are codes of E_0406, which the list's column of conditions cites."""
REFERRED = {("E_0220", "Z19")}
"""The tree has no codes, and refers to S_0074."""
OTHER_CLUSTER = {("E_0264", "A96"): "Zustimmung"}
"""The note says "Ablehnung auf Summenebene". The list took the note of the other branch."""


def stated_cluster(note):
    match = _CLUSTER.match(note or "")
    return match[1].casefold() if match else ""


def our_stated_cluster(row):
    return CLUSTERS[row["cluster"]].casefold() if row["basis"] == "stated" else ""


@pytest.fixture(scope="module")
def trees(corpus):
    with zipfile.ZipFile(corpus / "bdew/second-reading/ebd-4.3.zip") as archive:
        names = [name for name in archive.namelist() if re.search(r"E_\d+\.json$", name)]
        return {name[-11:-5]: json.loads(archive.read(name)) for name in names}


@pytest.fixture(scope="module")
def october(corpus):
    with zipfile.ZipFile(corpus / "bdew/second-reading/ahb-FV2610.zip") as archive:
        yield lambda name: archive.read(next(n for n in archive.namelist() if n.endswith(name)))


def test_every_code_has_a_cluster_and_its_words_in_both_languages():
    meanings, advice = (answer_tables.rows(table) for table in ("meanings", "next-steps"))
    assert len(ROWS) == len(answer_tables.rows("codes"))
    assert {row["cluster"] for row in ROWS.values()} == CLUSTERS.keys()
    assert sorted(row["key"] for row in meanings) == sorted({r["meaning"] for r in ROWS.values()})
    used = {key for row in ROWS.values() for key in row["next"].split()}
    assert sorted(row["key"] for row in advice) == sorted(used)
    assert [row for row in meanings + advice if not all(row.values())] == []
    assert [row for row in meanings if max(len(row["de"]), len(row["en"])) > 110] == []
    referred = {tree for row in answer_tables.rows("references") for tree in row["uses"].split()}
    assert referred <= {tree for tree, _code in ROWS}


@pytest.mark.parametrize("tree", ["E_0622", "E_0623", "E_0607", "E_0614", "E_0406", "E_0470"])
def test_each_rejection_of_a_common_tree_says_what_to_do(tree):
    rejections = [c for c in answer_tables.codes(tree).values() if consents(c.cluster) is False]
    assert rejections and [c.code for c in rejections if not c.next_step] == []


def test_codes_steps_and_clusters_are_those_of_the_trees(trees):
    theirs, possible = defaultdict(list), set()
    for name, tree in trees.items():
        for step in tree["rows"]:
            for branch in (b for b in step["sub_rows"] if b["result_code"]):
                said = step["step_number"], stated_cluster(branch["note"])
                theirs[name, branch["result_code"]].append(said)
                if branch["result_code"] == "A**":
                    possible.update((name, code) for code in re.findall(r"A0\d", branch["note"]))
    assert len(theirs) == 1869
    for key, said in theirs.items():
        ours = [(step, our_stated_cluster(ROWS[key])) for step in ROWS[key]["steps"].split()]
        assert ours == list(dict.fromkeys(said)), key
    # A** stands for the codes that its note names. The trees' reading lacks E_0060.
    surplus = {key for key, row in ROWS.items() if key[0][0] == "E" and row["edition"] == "4.3"}
    assert surplus - theirs.keys() == (possible - theirs.keys()) | {("E_0060", "A02")}


def test_codes_and_clusters_are_those_of_the_list_of_all_codes(october):
    lists = json.loads(october("ebd-antwortcodes-202610.json"))["ebds"]
    theirs = {(t, c): v["cluster"] for t, tree in lists.items() for c, v in tree["codes"].items()}
    assert len(theirs) == 2180
    assert theirs.keys() - ROWS.keys() == NOT_CODES | REFERRED
    assert all(code in answer_tables.codes(tree) for tree, code in REFERRED)
    differing = {
        key: cluster
        for key, cluster in theirs.items()
        if cluster and key in ROWS and consents(cluster) != consents(CLUSTERS[ROWS[key]["cluster"]])
    }
    assert differing == OTHER_CLUSTER
    assert all(ROWS[key]["edition"] == "4.3" for key in theirs.keys() & ROWS.keys())
    for name, tree in lists.items():
        if "verweistAuf" in tree:
            assert answer_tables.codes(name) == answer_tables.codes(tree["verweistAuf"]) != {}


@pytest.mark.skipif("EDIEDITOR_EVERY" not in os.environ, reason="reads 900 pages")
def test_the_edition_before_has_no_other_code_or_cluster(corpus):
    """So the tables may judge a message of its time."""
    blocks = word.blocks((corpus / "bdew/ebd/EBD-4.2.docx").read_bytes(), lambda _share: None)
    trees = tree_reader.read(blocks).trees
    theirs = {(name, c): known for name, tree in trees.items() for c, known in tree.codes.items()}
    assert theirs.keys() <= ROWS.keys()
    assert {key for key, row in ROWS.items() if row["edition"] == "4.2"} <= theirs.keys()
    for key, known in theirs.items():
        if known.cluster:
            assert consents(known.cluster) == consents(CLUSTERS[ROWS[key]["cluster"]]), key


def test_each_reply_takes_trees_that_its_ahb_allows(october, corpus):
    with zipfile.ZipFile(corpus / "bdew/second-reading/ebd-4.3.zip") as archive:
        name = next(name for name in archive.namelist() if name.endswith("pruefi_to_key.json"))
        usual_tree = json.loads(archive.read(name))
    ours = defaultdict(set)
    for row in answer_tables.rows("replies"):
        ours[row["answer"]].update(row["trees"].split())
        assert row["sector"] in ("", *SECTORS) and {row["asker"], row["asked"]} <= {"", *ROLES}
        assert not row["if"] or Selector.parse(row["if"]).tag
    for answer, trees in ours.items():
        allowed = set(re.findall(r"\b(?:GS|[EGS])_\d+", october(f"/{answer}.json").decode()))
        assert trees <= allowed, answer
        assert all(answer_tables.codes(tree) for tree in trees), answer
        assert answer not in usual_tree or usual_tree[answer] in trees, answer


def runs_of_nine_words(text):
    words = re.findall(r"\w+", text.casefold())
    return zip(*(words[start:] for start in range(9)), strict=False)


def texts_in(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts_in(item)


def test_no_run_of_nine_words_is_taken_from_a_source(trees, october, corpus):
    rows = answer_tables.rows("meanings") + answer_tables.rows("next-steps")
    ours = {run for row in rows for key in ("de", "en") for run in runs_of_nine_words(row[key])}
    with zipfile.ZipFile(corpus / "bdew/ebd/EBD-4.2.docx") as archive:
        xml = archive.read("word/document.xml").decode()
    sources = {
        re.sub("<[^>]*>", "", xml.replace("</w:p>", " ")),
        *texts_in([trees, json.loads(october("ebd-antwortcodes-202610.json"))]),
        *(path.read_text("utf-8") for path in (corpus / "bdew/processes").glob("*.md")),
    }
    assert len(ours) > 1000
    assert [
        " ".join(run) for s in sources for run in ours.intersection(runs_of_nine_words(s))
    ] == []
