"""The walk through E_0406, with answers that the test gives in place of the files."""

from types import SimpleNamespace

import pytest

from edieditor.assessing import trees, walk
from edieditor.assessing.declaring import Plan
from edieditor.assessing.evidence import Place, StepAnswer
from edieditor.assessing.results import OPEN, Assessment

PLACE = Place(None, 0, 1)
HEAD = {"dated-before-period-ends": False, "is-special": False}
POSITION = {
    "position-ends-before-2023": False,
    "position-of-instalment": False,
    "position-of-periodic": True,
    "price-is-listed": True,
}


@pytest.fixture(autouse=True)
def answers_of_the_test(monkeypatch):
    def answering(question):
        return lambda subject: StepAnswer(subject.says.get(question))

    monkeypatch.setattr(walk, "ANSWERS", {key: answering(key) for key in trees.questions()})


def assessed(head=None, positions=({},), rates=({},), given=None):
    def parts(sayings, usual):
        numbered = enumerate(sayings, 1)
        return [SimpleNamespace(label=str(n), place=PLACE, says=usual | s) for n, s in numbered]

    levels = {trees.POSITION: parts(positions, POSITION), trees.TAX_RATE: parts(rates, {})}
    plan = Plan(["E_0406"], SimpleNamespace(says=HEAD | (head or {})), levels)
    return Assessment("RE-1", PLACE, *walk.walk(plan, PLACE, given or {}))


def codes(assessment):
    return [(result.code, result.position) for result in assessment.objections]


def test_open_steps_never_object_and_are_named_once():
    found = assessed(positions=({}, {}))
    numbers = [result.step.number for result in found.open_steps]
    assert codes(found) == []
    assert numbers[:2] == ["1", "4"] and numbers.count("350") == 1 and "900" in numbers


def test_an_objection_to_the_head_ends_the_walk_and_names_the_open_steps_before_it():
    found = assessed({"number-used-before": True}, [{"miscalculated": True}])
    assert codes(found) == [("A09", "")]
    earlier = [result.step.number for result in found.open_before(found.objections[0])]
    assert earlier == ["1", "4", "7", "10", "13", "18", "19", "20"]


def test_all_positions_are_walked_and_their_objections_end_the_walk_before_the_sums():
    wrong = {"miscalculated": True, "price-as-listed": False}
    found = assessed({"total-right": False}, [wrong, {}, {"vat-rate-right": False}])
    assert codes(found) == [("A23", "1"), ("A35", "1"), ("A24", "3")]


def test_each_tax_rate_is_walked_and_then_the_totals():
    found = assessed({"total-right": False}, rates=[{}, {"tax-right": False}])
    assert codes(found) == [("A69", ""), ("A70", "")]
    assert found.objections[0].part == "2"


def test_behind_an_open_fork_only_what_fails_on_both_ways_objects():
    found = assessed(positions=[{"price-is-listed": None, "price-as-listed": False}])
    assert codes(found) == []
    [price] = [result for result in found.results if result.step.number == "350"]
    assert price.state == OPEN and not price.is_surely_reached and "earlier open" in price.reason
    assert codes(assessed({"is-no-refund": None, "period-billed-before": True})) == []
    head = {"is-no-refund": None, "is-thirteenth": False, "period-billed-before": True}
    assert codes(assessed(head)) == [("A12", "")]


def test_nothing_objects_behind_a_fork_of_which_one_way_ends_the_walk():
    assert codes(assessed({"is-special": None}, [{"miscalculated": True}])) == []


def test_the_user_answers_open_steps_but_does_not_overrule_the_files():
    given = {("E_0406", "350", "2"): False, ("E_0406", "37", ""): True}
    assert codes(assessed(positions=({}, {}), given=given)) == [("A35", "2")]
