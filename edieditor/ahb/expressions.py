"""Compiles the expressions of an AHB, such as `Muss [1] ∧ [931]`, to functions.

What can be settled without a message is settled here. So `X [931]` costs nothing but its format.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from edieditor.ahb.conditions import PACKAGE, RESTRICTIONS, Condition, ConditionKind
from edieditor.ahb.lookup import MOOT
from edieditor.ahb.message_view import Site, Truth
from edieditor.ahb.queries import any_of
from edieditor.ahb.verdict import Need
from edieditor.guides.use_cases import Expression, Tree

_BINDING = ("Muss", "X")


class Asked(Protocol):
    """What an expression needs of the judge."""

    def outcome(self, key: str, site: Site) -> Any: ...
    def as_truth(self, outcome: Any, key: str, site: Site) -> Truth: ...
    def lets_it_stand(self, key: str, site: Site) -> Truth: ...


Question = Callable[[Asked, Site], Truth]
Objection = Callable[[Asked, Site], list[str]]
"""Gives the restrictions that are broken."""


def keys(tree: Tree) -> Iterator[str]:
    if isinstance(tree, str):
        yield tree
    elif tree:
        for operand in tree[1:]:
            yield from keys(operand)


def _always(_judge: Asked, _site: Site) -> Truth:
    return True


def _undecided(_judge: Asked, _site: Site) -> Truth:
    return None


def _truth_of(key: str) -> Question:
    def ask(judge: Asked, site: Site) -> Truth:
        outcome = judge.outcome(key, site)
        if outcome is True or outcome is False:
            return outcome
        return judge.as_truth(outcome, key, site)

    return ask


def _all(questions: list[Question]) -> Question:
    questions = [question for question in questions if question is not _always]

    def ask(judge: Asked, site: Site) -> Truth:
        result: Truth = True
        for question in questions:
            truth = question(judge, site)
            if truth is False:
                return False
            result = truth and result
        return result

    return ask if len(questions) > 1 else questions[0] if questions else _always


def _any(questions: list[Question]) -> Question:
    def ask(judge: Asked, site: Site) -> Truth:
        result: Truth = False
        for question in questions:
            truth = question(judge, site)
            if truth:
                return True
            result = None if truth is None else result
        return result

    return _always if _always in questions else questions[0] if len(questions) == 1 else ask


def _exactly_one(questions: list[Question]) -> Question:
    def ask(judge: Asked, site: Site) -> Truth:
        truths = [question(judge, site) for question in questions]
        return False if truths.count(True) > 1 else None if None in truths else True in truths

    return ask


def _implies(guard: Question, demand: Question) -> Question:
    def ask(judge: Asked, site: Site) -> Truth:
        applies = guard(judge, site)
        if applies is False:
            return True
        is_met = demand(judge, site)
        return is_met if applies or is_met else None

    return ask


class Compiler(NamedTuple):
    """For the trees of one use case."""

    condition: Callable[[str], Condition]
    packages: Mapping[str, Expression]

    def kinds(self, tree: Tree) -> set[ConditionKind]:
        if isinstance(tree, str):
            return {self.condition(tree).kind} - {ConditionKind.HINT}
        return {kind for operand in (tree or ())[1:] for kind in self.kinds(operand)}

    def question(self, tree: Tree, *, restricted: bool, is_branch: bool = False) -> Question:
        """Unless `restricted`, it asks only whether something belongs, not what it is like."""
        kinds = self.kinds(tree)
        if not kinds:
            # A hint changes nothing, but as a whole alternative it hides a prerequisite.
            return _undecided if is_branch else _always
        if isinstance(tree, str):
            return self._single(tree, restricted=restricted)
        operator, *operands = tree
        if operator in ("or", "xor"):
            return self._alternatives(operator, operands, restricted=restricted)
        if not is_branch and (guarded := self._guarded_format(tree)):
            if not restricted:
                return _always
            demand = self.question(guarded[0], restricted=True)
            return _implies(self.question(guarded[1], restricted=False), demand)
        parts = [operand for operand in operands if self.kinds(operand)]
        return _all([self.question(p, restricted=restricted, is_branch=is_branch) for p in parts])

    def _single(self, key: str, *, restricted: bool) -> Question:
        found = self.condition(key)
        if found.kind is ConditionKind.PACKAGE and key.startswith("1P"):
            package = self.packages.get("1P")
            if package is None or (package.parts and "[" not in package.text):
                return _always  # The standard package has no prerequisite.
        if restricted or found.kind not in RESTRICTIONS:
            return _truth_of(key)
        if not found.count and (found.is_understood or found.kind is ConditionKind.FORMAT):
            return _always
        return lambda judge, site: judge.lets_it_stand(key, site)

    def _alternatives(self, operator: str, operands: list[Tree], *, restricted: bool) -> Question:
        questions = [self.question(o, restricted=restricted, is_branch=True) for o in operands]
        if not self.kinds([operator, *operands]) & RESTRICTIONS:
            return _any(questions) if operator == "or" else _exactly_one(questions)
        # Alternative formats overlap, and differ only in their hints. So ⊻ is read as ∨.
        keys_that_may_be_moot = [
            o if restricted and isinstance(o, str) and self.condition(o).may_be_moot else ""
            for o in operands
        ]
        if not any(keys_that_may_be_moot):
            return _any(questions)

        def ask(judge: Asked, site: Site) -> Truth:
            # An alternative such as "in the first period, …" says nothing of the second.
            truths = []
            for question, key in zip(questions, keys_that_may_be_moot, strict=True):
                if not key:
                    truths.append(question(judge, site))
                elif (outcome := judge.outcome(key, site)) is not MOOT:
                    truths.append(judge.as_truth(outcome, key, site))
            return any_of(truths) if truths else True

        return ask

    def objection(self, tree: Tree, *, is_branch: bool = False) -> Objection:
        is_met = self.question(tree, restricted=True, is_branch=is_branch)
        if not isinstance(tree, list):
            objected = [tree] if self.kinds(tree) & RESTRICTIONS else []
            return lambda judge, site: objected if is_met(judge, site) is False else []
        applies = self.question(tree, restricted=False, is_branch=is_branch)
        is_branch = is_branch or tree[0] in ("or", "xor")
        operands = [self.objection(operand, is_branch=is_branch) for operand in tree[1:]]

        def ask(judge: Asked, site: Site) -> list[str]:
            if is_met(judge, site) is not False or applies(judge, site) is False:
                return []
            return [key for operand in operands for key in operand(judge, site)]

        return ask

    def _guarded_format(self, tree: Tree) -> tuple[Tree, Tree] | None:
        """The two parts of `[931] [12]`: a format, and the prerequisite under which it binds."""
        if tree[0] != "then":
            return None
        guards = [o for o in tree[1:] if self.kinds(o) == {ConditionKind.PREREQUISITE}]
        formats = [o for o in tree[1:] if self.kinds(o) == {ConditionKind.FORMAT}]
        return (formats[0], guards[0]) if guards and formats else None

    def guards(self, tree: Tree) -> Question:
        """Whether the prerequisites hold that follow a format, outside any alternative."""
        if not isinstance(tree, list) or tree[0] in ("or", "xor"):
            return _always
        if guarded := self._guarded_format(tree):
            return self.question(guarded[1], restricted=False)
        return _all([self.guards(operand) for operand in tree[1:]])


class CompiledExpression:
    def __init__(self, expression: Expression, compiler: Compiler) -> None:
        self._compiler, parts = compiler, expression.parts or ()
        self._trees = [tree for _word, tree in parts]
        self._binding_trees = [tree for word, tree in parts if word in _BINDING]
        self._parts = [
            (word, compiler.question(tree, restricted=False), compiler.guards(tree))
            for word, tree in parts
        ]
        self.fixed_need: Need | None = None
        """Set if the need is the same in every message."""
        if expression.parts is None:
            self.fixed_need = Need.UNDECIDED
        elif parts and all(holds is guards is _always for _word, holds, guards in self._parts):
            self.fixed_need = Need.REQUIRED if self._binding_trees else Need.ALLOWED
        self.need: Callable[[Asked, Site], Need] = self._need_by_statuses
        if len(parts) == 1 and self._parts[0][2] is _always:
            if_true = Need.REQUIRED if self._binding_trees else Need.ALLOWED
            needs = {True: if_true, None: Need.UNDECIDED, False: Need.EXCLUDED}
            holds = self._parts[0][1]
            self.need = lambda judge, site: needs[holds(judge, site)]
        self.is_allowed_if_met = all(word == "X" for word, _tree in parts) and not any(
            compiler.condition(key).count for key in self.keys
        )
        self.is_met: Question | None = None
        """Whether what is there keeps the restrictions of a part that applies. None without any."""
        if any(compiler.kinds(tree) & RESTRICTIONS for tree in self._trees):
            self.is_met = _any([compiler.question(tree, restricted=True) for tree in self._trees])

    @cached_property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(key for tree in self._trees for key in keys(tree)))

    @cached_property
    def binding_keys(self) -> list[str]:
        """Those after Muss or X."""
        return [key for tree in self._binding_trees for key in keys(tree)]

    @cached_property
    def is_binding_met(self) -> Question:
        return _any([self._compiler.question(t, restricted=True) for t in self._binding_trees])

    @cached_property
    def package_keys(self) -> list[str]:
        return [key for key in self.keys if PACKAGE.fullmatch(key)]

    @cached_property
    def has_demanding_packages(self) -> bool:
        """Whether each of its packages has a restriction among its prerequisites."""
        packages = [
            self._compiler.packages.get(k.partition("P")[0] + "P") for k in self.package_keys
        ]
        trees = ([tree for _word, tree in p.parts or ()] if p else [] for p in packages)
        return bool(packages) and all(
            self._compiler.kinds(["or", *t]) & RESTRICTIONS for t in trees
        )

    @cached_property
    def may_ask_for_role(self) -> bool:
        packages = (
            self._compiler.packages.get(key.partition("P")[0] + "P") for key in self.package_keys
        )
        trees = (tree for package in packages if package for _word, tree in package.parts or ())
        named = [*self.keys, *(key for tree in trees for key in keys(tree))]
        return any(self._compiler.condition(key).role for key in named)

    def _need_by_statuses(self, judge: Asked, site: Site) -> Need:
        """For several parts, as in `Muss [1] Soll [2]`, or a format that has a prerequisite."""
        binding, possible = self.statuses(judge, site)
        if binding:
            return Need.REQUIRED
        if binding is None or possible is None:
            return Need.UNDECIDED
        return Need.ALLOWED if possible else Need.EXCLUDED

    def statuses(self, judge: Asked, site: Site) -> tuple[Truth, Truth]:
        """Whether it has to be there, and whether it may be."""
        must_be: Truth = False
        may_be: Truth = False
        for word, question, guards in self._parts:
            applies = holds = question(judge, site)
            if word == "X" and holds and site.value:
                return True, True
            if holds is not False and guards is not _always:
                is_guarded = guards(judge, site)
                applies = holds if is_guarded else is_guarded
            if word in _BINDING and applies is not False:
                if applies:
                    return True, True
                must_be = None
            # After X, the prerequisite of a format only chooses the format of what is there.
            is_possible = holds if word == "X" else applies
            if is_possible is not False:
                may_be = may_be or is_possible
        return must_be, may_be

    def may_bind(self, judge: Asked, site: Site) -> bool:
        return bool(self._binding_trees) and self.statuses(judge, site)[0] is not False

    @cached_property
    def _restrictions(self) -> list[Objection]:
        return [self._compiler.objection(tree) for tree in self._trees]

    def broken(self, judge: Asked, site: Site) -> list[str]:
        """The restrictions that are not met, apart from those of alternatives that do not apply."""
        return list(dict.fromkeys(key for part in self._restrictions for key in part(judge, site)))
