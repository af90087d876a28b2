"""Amounts that do not follow from the others: positions, taxes and totals."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext

from edieditor.guides.families import Sum
from edieditor.guides.model import Field
from edieditor.i18n import N_, _, language
from edieditor.rules.fault import WARNING, Fault, Rule, set_to

WRONG_SUM = Rule(
    "wrong-sum",
    WARNING,
    N_("The amount does not follow from the quantities, prices or amounts that it is made of."),
)

_ZERO, _ONE, _CENT = Decimal(0), Decimal(1), Decimal("0.01")
_MOST_SHOWN = 6
_EXACT = Context(prec=200)
UNITS_IN = {
    ("DAY", "ANN"): (365, 366),
    ("DAY", "MON"): (30, 28, 31),
    ("MON", "ANN"): (12,),
}
"""How many of the first unit of time the second has: the usual number, and the other possible."""


@dataclass(slots=True)
class Amount:
    """A quantity, a price, a rate or a sum of money."""

    at: int
    field: Field
    unit: str
    """Of a tax rate, its category."""
    value: Decimal


Amounts = Mapping[str, Sequence[Amount]]
"""Those of one group, by their term."""
Groups = Mapping[str, Sequence[Amounts]]
"""The amounts of each group by its tag, and under "" those of the message."""


def _shown(value: Decimal) -> str:
    return f"{value:f}".replace(".", "," if language() == "de" else ".")


def cents(value: Decimal) -> Decimal:
    """Commercial rounding, as the Allgemeine Festlegungen demand."""
    return value.quantize(_CENT, ROUND_HALF_UP) + 0


@dataclass(slots=True)
class Equation:
    """The results together are the product, plus some amounts and minus others."""

    results: Sequence[Amount]
    factors: list[Amount]
    percent: Sequence[Amount]
    duration: Amount | None
    divisors: Sequence[int]
    plus: list[Amount]
    minus: list[Amount]

    @property
    def inputs(self) -> list[Amount]:
        duration = [self.duration] if self.duration else []
        return [*self.factors, *self.percent, *duration, *self.plus, *self.minus]

    def calculated(self, corrected: Mapping[int, Decimal]) -> tuple[Decimal, Decimal, Decimal]:
        """The usual result, the least and the most. `corrected` replaces amounts by their index."""
        added, product = _ZERO, _ONE
        for amount in self.plus:
            added += corrected.get(amount.at, amount.value)
        for amount in self.minus:
            added -= corrected.get(amount.at, amount.value)
        if not self.factors:
            return added, added, added
        for amount in self.factors:
            product *= corrected.get(amount.at, amount.value)
        for rate in self.percent:
            product = product * rate.value / 100
        if self.duration is None:
            due = cents(product) + added
            return due, due, due
        # A share such as 0.81 months may itself be rounded.
        share = self.duration.value
        play = Decimal(5).scaleb(int(share.as_tuple().exponent) - 1) if share % 1 else 0
        shares = (share, share - play, share + play) if play else (share,)
        results = [cents(product * s / by) + added for s in shares for by in self.divisors]
        return results[0], min(results), max(results)

    def in_words(self) -> str:
        factors = [_shown(factor.value) for factor in self.factors]
        factors += [f"{_shown(rate.value)} %" for rate in self.percent]
        if self.duration:
            by = "" if self.divisors[0] == 1 else f"/{self.divisors[0]}"
            factors.append(_shown(self.duration.value) + by)
        parts = [" × ".join(factors)] if factors else []
        parts += [_shown(amount.value) for amount in self.plus]
        if len(parts) > _MOST_SHOWN:
            parts[_MOST_SHOWN - 2 : -1] = ["…"]
        text = " + ".join(parts).replace("+ -", "− ")
        return text + "".join(f" − {_shown(amount.value)}" for amount in self.minus[:_MOST_SHOWN])


def _equation(rule: Sum, group: Amounts, groups: Groups) -> Equation | None:
    """None where something is not given, so that there is nothing to compare with."""
    results, percent = _amounts(rule.result, group, groups), group.get(rule.percent, ())
    if not results:
        return None
    factors: list[Amount] = []
    for term in rule.times:
        if len(group.get(term, ())) != 1:
            return None
        factors += group[term]
    for term in rule.times_if_there:
        factors += group.get(term, ())
    if rule.percent and not (percent and rule.percent_category in ("", percent[0].unit)):
        return None
    duration = None
    divisors: Sequence[int] = (1,)
    if rule.time_share and (durations := group.get(rule.time_share[0])):
        duration, basis = durations[0], group[rule.time_share[1]][0].unit
        if duration.unit != basis:
            divisors = UNITS_IN.get((duration.unit, basis), ())
    plus = [a for term in rule.plus for a in _amounts(term, group, groups, rule.same)]
    minus = [a for term in rule.minus for a in _amounts(term, group, groups)]
    if not divisors or not (factors or plus):
        return None
    return Equation(results, factors, percent, duration, divisors, plus, minus)


def _rates(group: Amounts, term: str) -> list[tuple[str, Decimal]]:
    return [(amount.unit, amount.value) for amount in group.get(term, ())]


def _amounts(term: str, group: Amounts, groups: Groups, same: str = "") -> Sequence[Amount]:
    """`same` names the tax rate that the other groups have to share with this one."""
    if " " not in term:
        return group.get(term, ())
    for alternative in term.split("|"):
        tag, _space, key = alternative.partition(" ")
        others = groups.get(tag, ())
        if same:
            rates = _rates(group, same)
            others = [other for other in others if _rates(other, same) == rates]
        if found := [amount for other in others for amount in other.get(key, ())]:
            return found
    return ()


def faults(
    rules: Sequence[Sum], groups: Groups, decimal_mark: str, not_due: Iterable[int] = ()
) -> list[tuple[int, Fault]]:
    """One wrong amount is one finding, and not another for each sum that it enters.

    `not_due` are the indices of amounts that another rule wants to be zero.
    """
    found: dict[int, Fault] = {}
    corrected = dict.fromkeys(not_due, _ZERO)
    equations = (_equation(r, group, groups) for r in rules for group in groups.get(r.each, ()))
    with localcontext(_EXACT):
        for equation in filter(None, equations):
            stated = sum([result.value for result in equation.results], _ZERO)
            due, least, most = equation.calculated({})
            if least <= stated <= most or any(r.at in corrected for r in equation.results):
                continue
            mended, least, most = equation.calculated(corrected)
            if not least <= stated <= most:
                last = equation.results[-1]
                corrected[last.at] = last.value + mended - stated
                found[last.at] = _fault(equation, stated, due, decimal_mark)
    return list(found.items())


def recalculated(
    rules: Sequence[Sum],
    groups: Groups,
    given: Collection[int] | None,
    settled: Mapping[int, Decimal],
    *,
    is_regrouped: bool,
) -> list[tuple[Amount, Decimal]]:
    """The amounts that have to change, with their new values. The rules' order is the order to go.

    `given` are the indices of the amounts that an edit has written. They stay, and only what they
    enter follows. With `is_regrouped`, so does each sum over several groups. Without `given`, all
    that is wrong is put right. `settled` has amounts that no equation gives.
    """
    corrected = {at: value for at, value in settled.items() if at not in (given or ())}
    with localcontext(_EXACT):
        for rule, group in ((r, group) for r in rules for group in groups.get(r.each, ())):
            equation = _equation(rule, group, groups)
            if equation is None or any(result.at in (given or ()) for result in equation.results):
                continue
            stated = sum((corrected.get(r.at, r.value) for r in equation.results), _ZERO)
            due, least, most = equation.calculated(corrected)
            has_new_input = any(a.at in corrected or a.at in (given or ()) for a in equation.inputs)
            is_total = is_regrouped and not equation.factors and " " in rule.plus[0]
            if has_new_input or ((given is None or is_total) and not least <= stated <= most):
                last = equation.results[-1]
                value = corrected.get(last.at, last.value) + due - stated
                if value != last.value or last.at in corrected:
                    corrected[last.at] = value
    every = (a for found in groups.values() for group in found for t in group.values() for a in t)
    by_index = {amount.at: amount for amount in every}
    return [(by_index[at], value) for at, value in corrected.items() if value != by_index[at].value]


def written(value: Decimal, decimal_mark: str) -> str:
    return f"{value.normalize(_EXACT) + 0:f}".replace(".", decimal_mark)


def _fault(equation: Equation, stated: Decimal, due: Decimal, mark: str) -> Fault:
    calculation, last = equation.in_words(), equation.results[-1]
    is_single = calculation == _shown(due)
    text = _("The amount is {stated}, but it should be {calculation}.").format(
        stated=_shown(stated),
        calculation=calculation if is_single else f"{calculation} = {_shown(due)}",
    )
    value, right = f"{last.value:f}".replace(".", mark), written(last.value + due - stated, mark)
    return WRONG_SUM.at(last.field, value, text, set_to(*last.field.place, right, is_safe=False))
