"""The tables of steps, against another reading of BDEW's decision trees."""

import json
import zipfile

import pytest

from edieditor.assessing import results, trees
from edieditor.assessing.assess import load_steps
from edieditor.assessing.declaring import ANSWERS
from edieditor.library import answer_tables


def _their_rows(corpus, tree):
    with zipfile.ZipFile(corpus / "bdew" / "second-reading" / "ebd-4.3.zip") as archive:
        return json.loads(archive.read(f"{tree}.json"))["rows"]


def _their_branch(row, is_yes):
    """A step that asks nothing has one branch, which stands for both."""
    branch = next(b for b in row["sub_rows"] if b["check_result"]["result"] in (is_yes, None))
    following = branch["check_result"]["subsequent_step_number"] or ""
    return following.replace("Ende", ""), branch["result_code"] or ""


@pytest.mark.parametrize("tree", trees.names())
def test_order_branches_and_codes_are_those_of_the_document(corpus, tree):
    theirs = [
        (row["step_number"], _their_branch(row, True), _their_branch(row, False))
        for row in _their_rows(corpus, tree)
    ]
    assert [(s.number, s.yes[:2], s.no[:2]) for s in trees.steps(tree).values()] == theirs


@pytest.mark.parametrize("tree", trees.names())
def test_no_question_is_a_sentence_of_the_document(corpus, tree):
    theirs = " ".join(row["description"] for row in _their_rows(corpus, tree))
    ours = (trees.questions()[step.question]["de"] for step in trees.steps(tree).values())
    assert [text for text in ours if text in theirs] == []


@pytest.mark.parametrize("tree", trees.names())
def test_each_code_has_a_meaning_and_the_level_of_its_step(tree):
    words = {"head": "Kopf", "position": "Position", "tax-rate": "Summen", "sum": "Summen"}
    for step in trees.steps(tree).values():
        for code in filter(str.isalnum, step.codes):
            cluster = answer_tables.codes(tree)[code].cluster
            assert not cluster.endswith("ebene") or words[step.level] in cluster


def test_each_question_is_asked_and_each_answer_has_its_question():
    load_steps()
    asked = {step.question for tree in trees.names() for step in trees.steps(tree).values()}
    assert asked == set(trees.questions())
    assert set(ANSWERS) <= asked
    assert {row["needs"] for row in trees.questions().values()} <= {"", *results.NEEDS}
