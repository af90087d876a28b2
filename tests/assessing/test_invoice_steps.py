"""Each step of the trees for invoices that the files can answer."""

from datetime import date
from functools import cache
from pathlib import Path

import pytest

from edieditor.assessing import trees
from edieditor.assessing.assess import load_steps
from edieditor.assessing.declaring import ANSWERS
from edieditor.assessing.results import FAILED, OPEN, PASSED
from edieditor.i18n import set_language
from tests.assessing import invoice_cases
from tests.assessing.assessed import assessed, codes, result_of
from tests.assessing.invoice_cases import (
    ADVANCE,
    FORKS_ONLY,
    RIGHT_ADVANCE,
    paid,
    scene,
)
from tests.assessing.metering_cases import METERING_CASES, METERING_ONLY_PASSED
from tests.support.billing import Invoice

CASES = [*invoice_cases.CASES, *METERING_CASES]
ONLY_PASSED = invoice_cases.ONLY_PASSED | METERING_ONLY_PASSED
TREES = "E_0406", "E_0210", "E_0459"


@cache
def _assessed(texts, given=()):
    return assessed(*texts, given=dict(given))


def _results(texts, case):
    found = _assessed(texts, tuple(case.given.items())).results
    return [r for r in found if (r.step.tree, r.step.number) == (case.tree, case.step)]


def _answered_steps():
    load_steps()
    return [s for tree in TREES for s in trees.steps(tree).values() if s.question in ANSWERS]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.tree}-{case.step}")
def test_a_step_is_passed_by_right_files_and_gives_its_code_for_wrong_ones(case):
    states = [result.state for result in _results(case.right, case)]
    assert PASSED in states
    # Steps 783 and 785 only choose which of two positions gets the code.
    assert FAILED not in states or case.right is case.wrong
    failed = [result for result in _results(case.wrong, case) if result.state == FAILED]
    assert {result.code for result in failed} == {case.code}
    for language in ("de", "en"):
        set_language(language)
        assert all(r.evidence and r.meaning in r.text and "{" not in r.text for r in failed)


@pytest.mark.parametrize(("tree", "step"), ONLY_PASSED)
def test_a_step_that_asks_for_a_file_is_passed_with_it_and_open_without(tree, step):
    complete = ONLY_PASSED[tree, step]
    for files, state in ((complete, PASSED), (complete[:1], OPEN)):
        assert [r.state for r in _assessed(files).results if r.step.number == step] == [state]


def test_step_210_never_objects_since_step_49_asks_the_same_first():
    settled = Invoice("RE-0", (date(2026, 10, 1), date(2026, 11, 3)), sent=date(2026, 11, 4))
    assert codes(*scene(ADVANCE, *paid(settled), sent=date(2026, 11, 9))) == ["A12"]
    assert result_of(210, *RIGHT_ADVANCE).state == PASSED


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("A08", "invoice date 2026-11-30; period billed 2026-11-01 – 2026-11-30"),
        ("A46", "not named for 2026-05-01 – 2026-05-31 (Billing data"),
        ("A37", "(Price list PB-70)"),
        ("AB5", "hours of use 2,875.0 h"),
        ("AD5", "taken back 1,900 kWh; billed before 2,000 kWh"),
    ],
)
def test_a_code_shows_the_values_of_the_earlier_step_that_found_the_fault(code, said):
    case = next(case for case in CASES if case.code == code)
    assert said in next(r.text for r in _results(case.wrong, case) if r.state == FAILED)


def test_no_answered_step_lacks_its_case():
    objecting = {(step.tree, step.number) for step in _answered_steps() if step.codes}
    assert objecting == {(case.tree, case.step) for case in CASES} | {
        *ONLY_PASSED,
        ("E_0406", "210"),
    }


def test_each_answered_fork_is_passed_by_some_files():
    scenes = {*FORKS_ONLY, *(texts for case in CASES for texts in (case.right, case.wrong))}
    passed = {r.step for texts in scenes for r in _assessed(texts).results if r.state == PASSED}
    assert [s[:2] for s in _answered_steps() if not s.codes and s not in passed] == []


def test_a_question_is_either_answered_or_says_what_it_needs():
    load_steps()
    for step in (step for tree in TREES for step in trees.steps(tree).values()):
        needs = trees.questions()[step.question]["needs"]
        is_of_walk = step.question in (trees.MORE, trees.ANY_OBJECTION)
        assert is_of_walk or bool(needs) != (step.question in ANSWERS), step


@pytest.mark.parametrize("tree", TREES)
def test_the_docs_list_the_steps_that_are_answered_and_those_that_are_not(tree):
    page = (Path(__file__).parents[2] / "docs" / "assessing.md").read_text("utf-8")

    def listed(heading):
        section = page.partition(heading)[2].partition("\n#")[0]
        titles, _rule, *rows = (line.split("|") for line in section.splitlines() if line[:1] == "|")
        return {step for row in rows for step in row[titles.index(f" {tree} ")].split()}

    steps = trees.steps(tree).values()
    answered = {step.number for step in _answered_steps() if step.tree == tree and step.codes}
    assert listed("### The steps that are answered") == answered
    needing = {step.number for step in steps if trees.questions()[step.question]["needs"]}
    assert listed("### The steps that stay open") == needing
