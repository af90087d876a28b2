"""Why a rule came out as it did: its conditions, each with its text and its truth."""

from collections.abc import Iterator
from typing import NamedTuple

from edieditor.ahb.conditions import RESTRICTIONS, ConditionKind
from edieditor.ahb.judge import Judge
from edieditor.ahb.lookup import Lookup
from edieditor.ahb.message_view import Site, Truth
from edieditor.ahb.verdict import Need
from edieditor.guides.use_cases import Expression


class Clause(NamedTuple):
    key: str
    text: str
    truth: Truth
    is_hint: bool
    is_answerable: bool
    """Whether the message leaves it open, so that the user may say."""
    is_remembered: bool = False
    """Whether the answer goes into the partner list, and so holds for all files."""


class Reason(NamedTuple):
    code: str
    """Empty if the rule is that of the whole field, segment or group."""
    expression: str
    need: Need
    clauses: tuple[Clause, ...]


def condition_keys(judge: Judge, expression: Expression | None) -> list[str]:
    """With the prerequisites of its packages."""
    direct = judge.compiled.expression(expression).keys if expression else []
    packages = (judge.compiled.expression(p).keys for key in direct if (p := judge.package(key)))
    return list(dict.fromkeys([*direct, *(key for keys in packages for key in keys)]))


def labelled(judge: Judge, key: str) -> str:
    return f"[{key}] {judge.text(key)}".strip()


def deciding(judge: Judge, expression: Expression | None, site: Site, truth: bool) -> Iterator[str]:
    for key in condition_keys(judge, expression):
        if (
            judge.condition(key).kind is ConditionKind.PREREQUISITE
            and judge.truth(key, site) is truth
        ):
            yield labelled(judge, key)


def reason(judge: Judge, expression: Expression, site: Site, code: str = "") -> Reason:
    clauses = []
    for key in condition_keys(judge, expression):
        found, package = judge.condition(key), judge.package(key)
        text = package.text.removeprefix("X").strip() if package else judge.text(key)
        is_restriction = found.kind in RESTRICTIONS and found.kind is not ConditionKind.REPETITION
        is_open = (
            found.kind is ConditionKind.PREREQUISITE
            and bool(text)
            and judge.outcome(key, site) is None
        )
        truth = None if is_restriction and not site.value else judge.truth(key, site)
        is_role = bool(found.role and found.role.is_for_the_user(Lookup(judge, site)))
        is_hint = found.kind is ConditionKind.HINT
        clauses.append(Clause(key, text, truth, is_hint, is_open or is_role, is_role))
    return Reason(code, expression.text, judge.need(expression, site), tuple(clauses))
