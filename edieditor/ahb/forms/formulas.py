"""Conditions on the steps of a calculation formula (Rechenschritte)."""

from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, REFERENCE, SAME_PERIOD, SEGMENT, form
from edieditor.ahb.lookup import MOOT, Lookup, Outcome

_STEP = "SG8 SEQ+Z37"
_OPERATOR = "SG9 CCI+++Z86 CAV"
_IF = r"Wenn in SG8 SEQ\+Z37 SG9 CCI\+\+\+Z86 CAV\+(?P<codes>[\w/]+) vorhanden, "


def _operators(look: Lookup, codes: str) -> list[str]:
    """Of all parts of the site's step. Empty if the site's own operator is none of `codes`."""
    this_part = look.group("SG8")
    if set(look.values(_OPERATOR, "7111", this_part)).isdisjoint(codes.split("/")):
        return []
    step = look.value(this_part.start, "1050")
    parts = (
        g for g in look.of_this_period(look.groups(_STEP)) if look.value(g.start, "1050") == step
    )
    return [operator for part in parts for operator in look.values(_OPERATOR, "7111", part)]


@form(
    DEMAND, _IF + r"darf es in dem Vorgang beliebig viele weitere .* die jedoch ausschließlich .*"
)
def _has_only_these(look: Lookup, codes: str) -> Outcome:
    operators = _operators(look, codes)
    return set(operators) <= set(codes.split("/")) if operators else MOOT


@form(
    DEMAND,
    _IF + r"darf es in dem Vorgang keine weitere SG8 SEQ\+Z37 mit identischem .* geben",
    _IF + r"muss in diesem Vorgang genau eine zweite SG8 SEQ\+Z37 mit identischen .* enthält",
)
def _has_each_once(look: Lookup, codes: str) -> Outcome:
    operators = _operators(look, codes)
    return sorted(operators) == sorted(codes.split("/")) if operators else MOOT


@form(
    REFERENCE,
    r"Rechenschrittidentifikator aus einem SG8 SEQ\+Z37 DE1050 desselben SG5 IDE\+24"
    rf"(?: und {SAME_PERIOD} wie bei diesem SG8)?",
)
def _names_a_step(look: Lookup) -> bool:
    steps = look.of_this_period(look.groups(_STEP))
    return look.this_value in (look.value(step.start, "1050") for step in steps)


@form(
    REFERENCE,
    r"Der hier angegebene Rechenschrittidentifikator darf nicht identisch mit dem "
    r"Rechenschrittidentifikator aus diesem SG8 SEQ\+Z37 DE1050 sein",
)
def _names_another_step(look: Lookup) -> bool:
    return look.this_value != look.value(look.group("SG8").start, "1050")


@form(
    PREREQUISITE,
    rf"Wenn in einem SG5 IDE\+24 nur eine SEQ\+Z37 mit einer (?P<path>{SEGMENT})"
    rf"(?: und {SAME_PERIOD})? vorhanden ist",
)
def _only_one_step_has(look: Lookup, path: str) -> bool:
    return sum(look.has(path, step) for step in look.of_this_period(look.groups(_STEP))) == 1
