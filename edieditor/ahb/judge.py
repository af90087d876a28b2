"""Evaluates the expressions of one use case in three values: true, false and undecided."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from edieditor.ahb import roles, times
from edieditor.ahb.assumptions import answer_key
from edieditor.ahb.compiled import compiled
from edieditor.ahb.conditions import PACKAGE, RESTRICTIONS, Condition, ConditionKind
from edieditor.ahb.expressions import CompiledExpression
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.lookup import MOOT, Lookup, Moot, Outcome, Undecidable
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.queries import agreed, decide
from edieditor.ahb.verdict import Answers, Need
from edieditor.guides.use_cases import Expression, FieldRule, UseCase
from edieditor.i18n import _

_MAY_BE_THERE = (Need.REQUIRED, Need.ALLOWED)
Result = TypeVar("Result")


class Bounds(NamedTuple):
    least: int
    most: int | None


class CountOutcome(NamedTuple):
    holds: bool
    is_due: bool
    """False for "once for each meter" where there is no meter."""


AnyOutcome = Outcome | CountOutcome


class Judge:
    def __init__(self, view: MessageView, use_case: UseCase, answers: Answers) -> None:
        self.view, self.use_case, self.answers = view, use_case, answers
        self.compiled = compiled(use_case)
        self.assumed_roles: Mapping[str, str] = {}
        """Of sender and recipient, while an expression is tried for each pair of roles."""
        self._open_packages: set[str] = set()
        view.sectors = self.compiled.sectors

    def condition(self, key: str) -> Condition:
        return self.compiled.conditions[key]

    def text(self, key: str) -> str:
        if key in times.DAY_STARTS:
            return _(times.DAY_STARTS[key])
        return self.use_case.conditions.get(key, "")

    def package(self, key: str) -> Expression | None:
        match = PACKAGE.fullmatch(key)
        return self.use_case.packages.get(match[1]) if match else None

    # Single conditions

    def outcome(self, key: str, site: Site) -> AnyOutcome:
        """What the message alone says."""
        found = self.compiled.conditions[key]
        if found.test:
            is_there = site.value or (found.kind is ConditionKind.TIME and site.segment)
            return found.test(self.view, site) if is_there else None
        if found.sentence:
            return decide(found.sentence, self.view, site)
        if found.count:
            count = self.count(found, site)
            if not isinstance(count, Count):
                return count
            return CountOutcome(count.holds, bool(count.least or not count.is_per_item))
        if found.ask:
            try:
                return found.ask(Lookup(self, site))
            except Undecidable:
                return None
        return self._package_holds(key, site) if found.kind is ConditionKind.PACKAGE else None

    def count(self, found: Condition, site: Site) -> Count | Moot | None:
        try:
            return found.count(Lookup(self, site)) if found.count else None
        except Undecidable:
            return None

    def truth(self, key: str, site: Site) -> Truth:
        return self.as_truth(self.outcome(key, site), key, site)

    def as_truth(self, outcome: AnyOutcome, key: str, site: Site) -> Truth:
        """With the user's answer, where the message leaves it open."""
        if outcome is None and self.answers:
            text = self.text(key)
            return self.answers.get(text, self.answers.get(answer_key(text, site)))
        if outcome is True or outcome is False or outcome is None:
            return outcome
        return outcome is MOOT or outcome.holds

    def lets_it_stand(self, key: str, site: Site) -> Truth:
        """Whether a count, or a restriction that is not understood, lets something be there."""
        found = self.condition(key)
        if not found.count:
            truth = self.truth(key, site)
            return truth if found.kind is ConditionKind.REPETITION else truth or None
        outcome, is_there = self.outcome(key, site), site.at is not None
        if isinstance(outcome, CountOutcome):
            return outcome.is_due or (None if is_there else False)
        return is_there or None if outcome is MOOT else self.truth(key, site)

    def _package_holds(self, key: str, site: Site) -> Truth:
        expression = self.package(key)
        if expression is None or key in self._open_packages:
            return key.startswith("1P") or None  # The standard package has no prerequisite.
        self._open_packages.add(key)
        need = self.need(expression, site)
        self._open_packages.remove(key)
        return None if need is Need.UNDECIDED else need is not Need.EXCLUDED

    # Expressions

    def need(self, expression: Expression, site: Site) -> Need:
        found = self.compiled.expression(expression)
        if found.fixed_need:
            return found.fixed_need
        need = found.need(self, site)
        if need is Need.UNDECIDED and found.may_ask_for_role:
            needs = self._for_each_pair_of_roles(found.need, site)
            is_there = bool(site.value) if site.field else site.at is not None
            if is_there and needs == {Need.REQUIRED, Need.ALLOWED}:
                return Need.ALLOWED
            return needs.pop() if len(needs) == 1 else need
        return need

    def _for_each_pair_of_roles(
        self, ask: Callable[["Judge", Site], Result], site: Site
    ) -> set[Result]:
        """What holds for every sender and recipient that the use case allows is decided."""
        if self.assumed_roles:
            return set()
        results = set()
        for pair in roles.possible_pairs(Lookup(self, site)):
            self.assumed_roles = pair
            results.add(ask(self, site))
        self.assumed_roles = {}
        return results

    def may_bind(self, expression: Expression, site: Site) -> bool:
        """Whether its absence may be an error. That of a Soll or a Kann never is."""
        return expression.parts is None or self.compiled.expression(expression).may_bind(self, site)

    def field_need(self, rule: FieldRule, site: Site) -> Need:
        """A field with codes is needed as much as its most needed code."""
        if rule.expression:
            need = self.need(rule.expression, site)
            # Where any value is not called for, a code with a condition of its own still may be.
            conditional = (e for e in rule.codes.values() if not e.is_unconditional)
            if need is Need.EXCLUDED and any(
                self.need(e, site) is Need.REQUIRED for e in conditional
            ):
                need = Need.REQUIRED
        else:
            needs = {self.need(expression, site) for expression in rule.codes.values()}
            need = next((need for need in Need if need in needs), Need.UNDECIDED)
        return Need.ALLOWED if rule.continues and need is not Need.EXCLUDED else need

    def is_met(self, expression: Expression, site: Site) -> Truth:
        """Whether what is there keeps the restrictions of a part that applies."""
        found = self.compiled.expression(expression)
        is_met = found.is_met(self, site) if found.is_met else True
        if is_met is None and found.is_met and found.may_ask_for_role:
            return agreed(self._for_each_pair_of_roles(found.is_met, site))
        return is_met

    def is_surely_right(self, expression: CompiledExpression, site: Site) -> bool:
        """For a field that has a value. Most values are settled by this one evaluation."""
        if expression.is_met is None:
            is_right = (expression.fixed_need or expression.need(self, site)) in _MAY_BE_THERE
        else:
            is_right = expression.is_allowed_if_met and bool(expression.is_met(self, site))
        return is_right and not expression.has_demanding_packages

    def short_for_muss(self, expression: Expression, site: Site) -> list[str]:
        """The counts that a Muss falls short of. A Soll beside it can only allow more."""
        found = self.compiled.expression(expression)
        if not found.statuses(self, site)[0] or found.is_binding_met(self, site) is not False:
            return []
        counts = {key: self.count(self.condition(key), site) for key in found.binding_keys}
        return [key for key, count in counts.items() if isinstance(count, Count) and count.is_short]

    def may_break(self, expression: Expression, site: Site) -> bool:
        """Whether one of its restrictions may not be met. Else only its prerequisites are open."""
        keys = self.compiled.expression(expression).keys
        restrictions = (key for key in keys if self.condition(key).kind in RESTRICTIONS)
        return not all(self.truth(key, site) for key in restrictions)

    def broken(self, expression: Expression, site: Site) -> list[str]:
        return self.compiled.expression(expression).broken(self, site)

    def broken_in_packages(self, expression: Expression, site: Site) -> list[str]:
        """The demands of a code's packages, if each package has one that is not met."""
        found = self.compiled.expression(expression)
        packages = map(self.package, found.package_keys) if found.has_demanding_packages else ()
        broken = [self.broken(package, site) for package in packages if package]
        return [key for keys in broken for key in keys] if all(broken) else []

    def bounds(self, expression: Expression, site: Site) -> Bounds | None:
        """How often a code may occur, by the packages that apply. None if that is open."""
        counts = []
        for key in self.compiled.expression(expression).package_keys:
            holds, count = self.truth(key, site), key.partition("P")[2]
            if holds is None or (holds and not count):
                return None
            if holds:
                counts.append(count.split(".."))
        if not counts:
            return None
        is_open = any(most == "n" for _least, most in counts)
        return Bounds(
            min(int(least) for least, _most in counts),
            None if is_open else max(int(most) for _least, most in counts),
        )
