"""The walk through a decision tree: the head, each position, each tax rate, and the sums."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from edieditor.assessing import trees
from edieditor.assessing.declaring import ANSWERS, Plan
from edieditor.assessing.evidence import CannotTell, Place, StepAnswer
from edieditor.assessing.results import FAILED, OPEN, PASSED, StepResult
from edieditor.assessing.trees import ANY_OBJECTION, MORE, REPEATED_LEVELS, StepBranch, TreeStep
from edieditor.i18n import N_

Given = Mapping[tuple[str, str, str], bool]
"""The user's answers to open steps, by tree, step and part. An empty part stands for all."""

_UNANSWERED = StepAnswer(None)
_DEPENDS = N_("It counts only if an earlier open step leads here.")


class _Stretch(NamedTuple):
    """The results from some step up to where the level changes."""

    results: list[StepResult]
    next: str
    """The first step of the next level. Empty if the walk ends."""
    objects_either_way: bool = False
    """Every way behind an open fork objects, though perhaps each with another code."""


def _ask(question: str, subject: Any) -> StepAnswer:
    try:
        return ANSWERS[question](subject) if question in ANSWERS else _UNANSWERED
    except CannotTell as gap:
        return gap.answer


class _LevelWalk:
    """Through the steps of one level, for one position, one tax rate or the whole request."""

    def __init__(self, walk: "_Walk", level: str, subject: Any, part: str, place: Place) -> None:
        self._walk, self._level = walk, level
        self._subject, self._part, self._place = subject, part, place
        self._answers: dict[str, StepAnswer] = {}
        self._forks: dict[tuple[str, bool], _Stretch] = {}

    def _answer(self, step: TreeStep) -> StepAnswer:
        if step.question not in self._answers:
            self._answers[step.question] = _ask(step.question, self._subject)
        answer, given = self._answers[step.question], self._walk.given
        if answer.is_yes is None and given:
            for_all = given.get((step.tree, step.number, ""))
            is_yes = given.get((step.tree, step.number, self._part), for_all)
            return answer._replace(is_yes=is_yes, is_given=is_yes is not None)
        return answer

    def follow(self, number: str, *, has_objection: bool) -> _Stretch:
        results: list[StepResult] = []
        while number and (step := self._walk.steps[number]).level == self._level:
            if step.question == MORE:
                return _Stretch(results, step.no.next)
            if step.question == ANY_OBJECTION:
                number = step.branch(has_objection).next
                continue
            answer = self._answer(step)
            if answer.is_yes is not None:
                branch = step.branch(answer.is_yes)
                state = FAILED if branch.objects else PASSED
                if step.rests_on:
                    cause = self._answer(self._walk.steps[step.rests_on]).evidence
                    answer = answer._replace(evidence=tuple(dict.fromkeys(cause + answer.evidence)))
                results.append(StepResult(step, state, answer, self._part, self._place))
                number, has_objection = _onward(step, branch), has_objection or branch.objects
                continue
            results.append(StepResult(step, OPEN, answer, self._part, self._place))
            if step.presumed is None:
                rest = self._both_ways(step, has_objection)
                return rest._replace(results=results + rest.results)
            number = _onward(step, step.branch(step.presumed))
        return _Stretch(results, number)

    def _both_ways(self, step: TreeStep, has_objection: bool) -> _Stretch:
        """Behind an open fork, only a code that both ways give is an objection."""
        key = step.number, has_objection
        if key not in self._forks:
            one, other = (
                self.follow(_onward(step, branch), has_objection=has_objection)
                for branch in (step.yes, step.no)
            )
            on_both = {r.step.number for r in one.results if r.is_surely_reached}
            on_both &= {r.step.number for r in other.results if r.is_surely_reached}
            certain = _codes(one) & _codes(other)
            merged = {
                result.step.number: (
                    result if result.step.number in on_both else _uncertain(result, certain)
                )
                for result in (*one.results, *other.results)
            }
            in_order = [merged[number] for number in self._walk.steps if number in merged]
            # Where one way ends the walk, nothing that comes later is certain.
            following = one.next if one.next == other.next else ""
            objects = all(way.objects_either_way or _codes(way) for way in (one, other))
            self._forks[key] = _Stretch(in_order, following, objects)
        return self._forks[key]


def _onward(step: TreeStep, branch: StepBranch) -> str:
    """A branch that leads back means "wait and try again", so the walk ends there."""
    return branch.next if branch.next and int(branch.next) > int(step.number) else ""


def _codes(stretch: _Stretch) -> set[str]:
    return {result.code for result in stretch.results if result.state == FAILED}


def _uncertain(result: StepResult, certain_codes: set[str]) -> StepResult:
    if result.state == FAILED and result.code not in certain_codes:
        result = result._replace(state=OPEN, answer=result.answer._replace(reason=_DEPENDS))
    return result._replace(is_surely_reached=False)


def _with_sure_objection(stretch: _Stretch) -> list[StepResult]:
    """If a rejection is certain and only its code is not, the first code stands for all."""
    if not stretch.objects_either_way or _codes(stretch):
        return stretch.results
    first = next(r for r in stretch.results if r.state == OPEN and r.answer.is_yes is not None)
    return [r._replace(state=FAILED) if r is first else r for r in stretch.results]


class _Walk:
    def __init__(self, tree: str, given: Given) -> None:
        self.steps, self.given = trees.steps(tree), given

    def results(self, plan: Plan, place: Place) -> list[StepResult]:
        results: list[StepResult] = []
        number = next(iter(self.steps))
        while number:
            level = self.steps[number].level
            has_objection = any(result.state == FAILED for result in results)
            if level not in REPEATED_LEVELS:
                whole = _LevelWalk(self, level, plan.subject, "", place)
                found = whole.follow(number, has_objection=has_objection)
                results, number = results + _with_sure_objection(found), found.next
                continue
            for part in plan.parts.get(level, ()):
                of_part = _LevelWalk(self, level, part, part.label, part.place)
                results += of_part.follow(number, has_objection=has_objection).results
            loops = (s for s in self.steps.values() if s.level == level and s.question == MORE)
            number = next(loops).no.next
        return results


def walk(plan: Plan, place: Place, given: Given) -> tuple[list[str], list[StepResult]]:
    """The trees that were walked, and the results. `place` is where the request begins."""
    walked: list[str] = []
    results: list[StepResult] = []
    for tree in plan.trees:
        walked.append(tree)
        results += _Walk(tree, given).results(plan, place)
        if any(result.state == FAILED for result in results):
            break
    return walked, results
