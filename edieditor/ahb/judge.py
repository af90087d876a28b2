"""Evaluates the expressions of one use case in three values: true, false and undecided."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from edieditor.ahb import times
from edieditor.ahb.conditions import PACKAGE, RESTRICTIONS, Condition, ConditionKind, condition
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.lookup import MOOT, Lookup, Moot, Outcome, Undecidable
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.queries import Queries, all_of, any_of
from edieditor.ahb.verdict import Answers, Need
from edieditor.guides.use_cases import Expression, FieldRule, Tree, UseCase
from edieditor.i18n import _

BINDING = ("Muss", "X")


class Bounds(NamedTuple):
    least: int
    most: int | None


class CountOutcome(NamedTuple):
    holds: bool
    is_due: bool
    """False for "once for each meter" where there is no meter."""


AnyOutcome = Outcome | CountOutcome


def keys(tree: Tree) -> Iterator[str]:
    if isinstance(tree, str):
        yield tree
    elif tree:
        for operand in tree[1:]:
            yield from keys(operand)


@lru_cache(maxsize=64)
def _read_so_far(
    _use_case: UseCase,
) -> tuple[dict[int, frozenset[ConditionKind]], dict[str, Condition]]:
    """What the judges of a use case share: the kinds in each of its trees, and its conditions."""
    return {}, {}


class Judge:
    def __init__(self, view: MessageView, use_case: UseCase, answers: Answers) -> None:
        self.view, self.use_case, self.answers = view, use_case, answers
        self.queries = Queries(view)
        self.memo: dict[Hashable, Any] = {}
        self._kinds, self._conditions = _read_so_far(use_case)
        self._fixed: dict[str, Need] = {}
        self.trace: list[tuple[str, Site, AnyOutcome]] | None = None
        """While this is a list, it gets each condition that is asked."""
        self._open_packages: set[str] = set()

    def condition(self, key: str) -> Condition:
        if key not in self._conditions:
            self._conditions[key] = condition(key, self.use_case.conditions.get(key, ""))
        return self._conditions[key]

    def text(self, key: str) -> str:
        if key in times.DAY_STARTS:
            return _(times.DAY_STARTS[key])
        return self.use_case.conditions.get(key, "")

    def package(self, key: str) -> Expression | None:
        match = PACKAGE.fullmatch(key)
        return self.use_case.packages.get(match[1]) if match else None

    def kinds(self, tree: Tree) -> frozenset[ConditionKind]:
        if id(tree) not in self._kinds:
            self._kinds[id(tree)] = frozenset(self.condition(k).kind for k in keys(tree)) - {
                ConditionKind.HINT
            }
        return self._kinds[id(tree)]

    # Single conditions

    def outcome(self, key: str, site: Site) -> AnyOutcome:
        """What the message alone says."""
        found = self.condition(key)
        if found.kind is ConditionKind.PACKAGE:
            return self._package_holds(key, site)
        outcome = self._decided(found, site)
        if self.trace is not None and found.is_understood:
            self.trace.append((key, site, outcome))
        return outcome

    def _decided(self, found: Condition, site: Site) -> AnyOutcome:
        if found.sentence:
            return self.queries.decide(found.sentence, site)
        if found.test:
            is_there = site.value or (found.kind is ConditionKind.TIME and site.segment)
            return found.test(self.view, site) if is_there else None
        if found.repeats:
            count = self.count(found, site)
            if not isinstance(count, Count):
                return count
            return CountOutcome(count.holds, bool(count.least or not count.is_per_item))
        if ask := found.role.truth if found.role else found.ask:
            with suppress(Undecidable):
                return ask(Lookup(self, site))
        return None

    def count(self, found: Condition, site: Site) -> Count | Moot | None:
        try:
            return found.repeats(Lookup(self, site)) if found.repeats else None
        except Undecidable:
            return None

    def truth(self, key: str, site: Site) -> Truth:
        """With the user's answer, where the message leaves it open."""
        outcome = self.outcome(key, site)
        if outcome is None:
            return self.answers.get(self.text(key)) if self.answers else None
        return outcome.holds if isinstance(outcome, CountOutcome) else outcome is not False

    def _package_holds(self, key: str, site: Site) -> Truth:
        expression = self.package(key)
        if expression is None or key in self._open_packages:
            return key.startswith("1P") or None  # The standard package has no prerequisite.
        self._open_packages.add(key)
        need = self.need(expression, site)
        self._open_packages.remove(key)
        return None if need is Need.UNDECIDED else need is not Need.EXCLUDED

    # Expressions

    def _value(self, tree: Tree, site: Site, *, restricted: bool, is_branch: bool = False) -> Truth:
        """Unless `restricted`, the restrictions that are understood count as met."""
        kinds = self.kinds(tree)
        if not kinds:
            # A hint changes nothing, but as a whole alternative it hides a prerequisite.
            return None if is_branch else True
        if isinstance(tree, str):
            is_plain = restricted or not kinds & RESTRICTIONS
            return self.truth(tree, site) if is_plain else self._lets_it_stand(tree, site)
        operator, *operands = tree
        if operator in ("or", "xor"):
            if restricted:
                # An alternative such as "in the first period, …" says nothing of the second.
                operands = [o for o in operands if not self._is_moot(o, site)] or operands
            truths = [self._value(o, site, restricted=restricted, is_branch=True) for o in operands]
            # Alternative formats overlap, and differ only in their hints.
            if operator == "or" or kinds & RESTRICTIONS:
                return any_of(truths)
            return False if truths.count(True) > 1 else None if None in truths else True in truths
        if not is_branch and (guarded := self._guarded_format(tree)):
            # `[931] [12]`: the format binds if the prerequisite holds.
            holds = self._value(guarded[1], site, restricted=False) if restricted else False
            unbound = None if holds is None else not holds
            return unbound or any_of((unbound, self._value(guarded[0], site, restricted=True)))
        return all_of(
            self._value(o, site, restricted=restricted, is_branch=is_branch and bool(self.kinds(o)))
            for o in operands
        )

    def _guarded_format(self, tree: Tree) -> tuple[Tree, Tree] | None:
        """The format and the prerequisite of `[931] [12]`."""
        if tree[0] != "then":
            return None
        guards = [o for o in tree[1:] if self.kinds(o) == {ConditionKind.PREREQUISITE}]
        formats = [o for o in tree[1:] if self.kinds(o) == {ConditionKind.FORMAT}]
        return (formats[0], guards[0]) if guards and formats else None

    def _guards(self, tree: Tree, site: Site) -> Truth:
        """Whether the prerequisites hold that follow a format, outside any alternative."""
        if not isinstance(tree, list) or tree[0] in ("or", "xor"):
            return True
        if guarded := self._guarded_format(tree):
            return self._value(guarded[1], site, restricted=False)
        return all_of(self._guards(operand, site) for operand in tree[1:])

    def _is_moot(self, tree: Tree, site: Site) -> bool:
        is_restriction = isinstance(tree, str) and self.kinds(tree) & RESTRICTIONS
        return bool(is_restriction) and self.outcome(tree, site) is MOOT

    def _lets_it_stand(self, key: str, site: Site) -> Truth:
        """A restriction says what something must be like, and seldom whether it belongs."""
        found = self.condition(key)
        if not found.repeats:
            if found.is_understood or found.kind is ConditionKind.FORMAT:
                return True
            truth = self.truth(key, site)
            return truth if found.kind is ConditionKind.REPETITION else truth or None
        outcome, is_there = self.outcome(key, site), site.at is not None
        if isinstance(outcome, CountOutcome):
            return outcome.is_due or (None if is_there else False)
        return is_there or None if outcome is MOOT else self.truth(key, site)

    def _statuses(self, expression: Expression, site: Site) -> tuple[Truth, Truth]:
        """Whether it has to be there, and whether it may be."""
        binding, possible = [], []
        for word, tree in expression.parts or ():
            holds = self._value(tree, site, restricted=False)
            guarded = all_of((holds, self._guards(tree, site)))
            binding += [guarded] * (word in BINDING)
            # After X, such a prerequisite only chooses the format of what is there.
            possible.append(holds if word == "X" else guarded)
            if word == "X" and holds and site.value:
                binding.append(True)
        return any_of(binding), any_of(possible)

    def need(self, expression: Expression, site: Site) -> Need:
        if need := self._fixed.get(expression.text):
            return need
        if expression.parts is None:
            return Need.UNDECIDED
        binding, possible = self._statuses(expression, site)
        if binding:
            need = Need.REQUIRED
        elif binding is None or possible is None:
            need = Need.UNDECIDED
        else:
            need = Need.ALLOWED if possible else Need.EXCLUDED
        if all(
            self.kinds(tree) <= {ConditionKind.FORMAT, ConditionKind.TIME}
            for _word, tree in expression.parts
        ):
            self._fixed[expression.text] = need
        return need

    def may_bind(self, expression: Expression, site: Site) -> bool:
        """Whether its absence may be an error. That of a Soll or a Kann never is."""
        return expression.parts is None or self._statuses(expression, site)[0] is not False

    def field_need(self, rule: FieldRule, site: Site) -> Need:
        """A field with codes is needed as much as its most needed code."""
        own = self.need(rule.expression, site) if rule.expression else None
        needs = {self.need(expression, site) for expression in rule.codes.values()}
        need = own or next((need for need in Need if need in needs), Need.UNDECIDED)
        return Need.ALLOWED if rule.continues and need is not Need.EXCLUDED else need

    def is_met(self, expression: Expression, site: Site) -> Truth:
        """Whether what is there keeps the restrictions of a part that applies."""
        parts = (expression.parts or ()) if "[" in expression.text else ()
        if not any(self.kinds(tree) & RESTRICTIONS for _word, tree in parts):
            return True
        return any_of(self._value(tree, site, restricted=True) for _word, tree in parts)

    def broken(self, expression: Expression, site: Site) -> list[str]:
        """The restrictions that are not met, apart from those of alternatives that do not apply."""

        def walk(tree: Tree, *, is_branch: bool) -> Iterator[str]:
            if self._value(tree, site, restricted=True, is_branch=is_branch) is not False:
                return
            if isinstance(tree, str):
                yield from [tree] if self.kinds(tree) & RESTRICTIONS else []
            elif self._value(tree, site, restricted=False, is_branch=is_branch) is not False:
                for operand in tree[1:]:
                    yield from walk(operand, is_branch=is_branch or tree[0] in ("or", "xor"))

        trees = (tree for _word, tree in expression.parts or ())
        return list(dict.fromkeys(key for tree in trees for key in walk(tree, is_branch=False)))

    def bounds(self, expression: Expression, site: Site) -> Bounds | None:
        """How often a code may occur, by the packages that apply. None if that is open."""
        trees = (tree for _word, tree in expression.parts or ())
        packages = {
            m: self.truth(k, site) for t in trees for k in keys(t) if (m := PACKAGE.fullmatch(k))
        }
        active = [match for match, truth in packages.items() if truth]
        if not active or None in packages.values() or not all(match[2] for match in active):
            return None
        is_open = any(match[3] == "n" for match in active)
        return Bounds(
            min(int(m[2]) for m in active), None if is_open else max(int(m[3]) for m in active)
        )
