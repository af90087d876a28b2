"""Evaluates the expressions of one use case in three values: true, false and undecided."""

from collections.abc import Iterator
from typing import NamedTuple

from edieditor.ahb import times
from edieditor.ahb.conditions import PACKAGE, RESTRICTIONS, Condition, ConditionKind, condition
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.queries import Queries, all_of, any_of
from edieditor.ahb.verdict import Answers, Need
from edieditor.guides.use_cases import Expression, FieldRule, Tree, UseCase
from edieditor.i18n import _


class Bounds(NamedTuple):
    least: int
    most: int | None


def keys(tree: Tree) -> Iterator[str]:
    if isinstance(tree, str):
        yield tree
    elif tree:
        for operand in tree[1:]:
            yield from keys(operand)


class Judge:
    def __init__(self, view: MessageView, use_case: UseCase, answers: Answers) -> None:
        self.view, self.use_case, self._answers = view, use_case, answers
        self._queries = Queries(view)
        self._kinds: dict[int, frozenset[ConditionKind]] = {}
        self._conditions: dict[str, Condition] = {}
        self._fixed: dict[str, Need] = {}
        self.trace: list[tuple[str, Site, Truth]] | None = None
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

    def truth(self, key: str, site: Site) -> Truth:
        found = self.from_message(key, site)
        if self.trace is not None:
            self.trace.append((key, site, found))
        return self._answers.get(self.text(key)) if found is None and self._answers else found

    def from_message(self, key: str, site: Site) -> Truth:
        found = self.condition(key)
        if found.sentence:
            return self._queries.decide(found.sentence, site)
        if found.test:
            is_there = site.value or (found.kind is ConditionKind.TIME and site.segment)
            return found.test(self.view, site) if is_there else None
        if found.repetition:
            least, most, _scope = found.repetition
            indices = found.repetition.occurrences(self.view, site)
            return None if indices is None else least <= len(indices) <= (most or len(indices))
        return self._package_holds(key, site) if found.kind is ConditionKind.PACKAGE else None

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
            if not restricted and kinds & RESTRICTIONS and self._is_testable(tree, site):
                return True
            truth = self.truth(tree, site)
            return (
                truth or None
                if not restricted and kinds & {ConditionKind.FORMAT, ConditionKind.DEMAND}
                else truth
            )
        operator, *operands = tree
        if operator in ("or", "xor"):
            truths = [self._value(o, site, restricted=restricted, is_branch=True) for o in operands]
            # Alternative formats overlap, and differ only in their hints.
            if operator == "or" or kinds & RESTRICTIONS:
                return any_of(truths)
            return False if truths.count(True) > 1 else None if None in truths else True in truths
        guards = [o for o in operands if self.kinds(o) == {ConditionKind.PREREQUISITE}]
        formats = [o for o in operands if self.kinds(o) == {ConditionKind.FORMAT}]
        if operator == "then" and guards and formats and not is_branch:
            # `[931] [12]`: the format binds if the prerequisite holds.
            holds = self._value(guards[0], site, restricted=False) if restricted else False
            unbound = None if holds is None else not holds
            return unbound or any_of((unbound, self._value(formats[0], site, restricted=True)))
        return all_of(
            self._value(o, site, restricted=restricted, is_branch=is_branch and bool(self.kinds(o)))
            for o in operands
        )

    def _is_testable(self, key: str, site: Site) -> bool:
        found = self.condition(key)
        if found.repetition:
            return found.repetition.group(site) is not None
        return found.is_understood or found.kind is ConditionKind.FORMAT

    def need(self, expression: Expression, site: Site) -> Need:
        if need := self._fixed.get(expression.text):
            return need
        if expression.parts is None:
            return Need.UNDECIDED
        truths = [
            (word, self._value(tree, site, restricted=False)) for word, tree in expression.parts
        ]
        binding = any_of(truth for word, truth in truths if word in ("Muss", "X"))
        possible = any_of(truth for _word, truth in truths)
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

    def field_need(self, rule: FieldRule, site: Site) -> Need:
        """A field with codes is needed as much as its most needed code."""
        own = self.need(rule.expression, site) if rule.expression else None
        needs = {self.need(expression, site) for expression in rule.codes.values()}
        need = own or next((need for need in Need if need in needs), Need.UNDECIDED)
        return Need.ALLOWED if rule.continues and need is not Need.EXCLUDED else need

    def is_met(self, expression: Expression, site: Site) -> Truth:
        """Whether what is there keeps the restrictions of a part that applies."""
        parts = expression.parts or ()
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
