"""Amounts that do not follow from the others: positions, taxes and totals."""

from collections.abc import Mapping, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from typing import NamedTuple

from edieditor.guides.model import Field
from edieditor.guides.type_rules import Sum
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
_UNITS_IN = {
    ("DAY", "ANN"): (365, 366),
    ("DAY", "MON"): (30, 28, 31),
    ("MON", "ANN"): (12,),
}
"""How many of the first unit of time the second has: the usual number, and the other possible."""


class Amount(NamedTuple):
    """Where one stands. Its value is kept apart, so that like messages share their equations."""

    at: int
    field: Field
    unit: str
    """Of a tax rate, its category."""
    rate: Decimal | None
    """The value of a tax rate, which says what positions belong to what sum."""


Amounts = Mapping[str, Sequence[Amount]]
"""Those of one group, by their term."""
Groups = Mapping[str, Sequence[Amounts]]
"""The amounts of each group by its tag, and under "" those of the message."""
Values = Mapping[int, Decimal]
"""By the index of their segment."""


Calculation = tuple[Decimal, Decimal, Decimal]
"""The usual result, the least and the most."""


def _shown(value: Decimal) -> str:
    return f"{value:f}".replace(".", "," if language() == "de" else ".")


def _cents(value: Decimal) -> Decimal:
    """Commercial rounding, as the Allgemeine Festlegungen demand."""
    return value.quantize(_CENT, ROUND_HALF_UP) + 0


class Equation(NamedTuple):
    """The results together are the product, plus some amounts and minus others."""

    results: Sequence[Amount]
    factors: list[Amount]
    percent: Sequence[Amount]
    duration: Amount | None
    divisors: Sequence[Decimal]
    plus: list[Amount]
    minus: list[Amount]

    def calculated(self, values: Values) -> Calculation:
        added, product = _ZERO, _ONE
        for amount in self.plus:
            added += values[amount.at]
        for amount in self.minus:
            added -= values[amount.at]
        if not self.factors:
            return added, added, added
        for amount in self.factors:
            product *= values[amount.at]
        for rate in self.percent:
            product = product * values[rate.at] / 100
        if self.duration is None:
            due = _cents(product) + added
            return due, due, due
        # A share such as 0.81 months may itself be rounded.
        share = values[self.duration.at]
        play = Decimal(5).scaleb(int(share.as_tuple().exponent) - 1) if share % 1 else 0
        shares = (share, share - play, share + play) if play else (share,)
        results = [_cents(product * s / by) + added for s in shares for by in self.divisors]
        return results[0], min(results), max(results)

    def in_words(self, values: Values) -> str:
        def shown(amount: Amount) -> str:
            return _shown(values[amount.at])

        factors = [*map(shown, self.factors), *(f"{shown(rate)} %" for rate in self.percent)]
        if self.duration:
            by = "" if self.divisors[0] == 1 else f"/{_shown(self.divisors[0])}"
            factors.append(shown(self.duration) + by)
        parts = [" × ".join(factors)] * bool(factors) + list(map(shown, self.plus))
        if len(parts) > _MOST_SHOWN:
            parts[_MOST_SHOWN - 2 : -1] = ["…"]
        text = " + ".join(parts).replace("+ -", "− ")
        return text + "".join(f" − {shown(amount)}" for amount in self.minus[:_MOST_SHOWN])


def equations(sums: Sequence[Sum], groups: Groups) -> list[Equation]:
    found = (_equation(rule, own, groups) for rule in sums for own in groups.get(rule.each, ()))
    return list(filter(None, found))


def _equation(rule: Sum, own: Amounts, groups: Groups) -> Equation | None:
    """None where something is not given, so that there is nothing to compare with."""
    results, percent = _amounts(rule.result, own, groups), own.get(rule.percent, ())
    if not results or any(len(own.get(term, ())) != 1 for term in rule.times):
        return None
    if rule.percent and not (percent and rule.percent_category in ("", percent[0].unit)):
        return None
    factors = [a for term in (*rule.times, *rule.times_if_there) for a in own.get(term, ())]
    duration, divisors = None, [_ONE]
    if rule.time_share and (durations := own.get(rule.time_share[0])):
        duration, basis = durations[0], own[rule.time_share[1]][0].unit
        known = (1,) if duration.unit == basis else _UNITS_IN.get((duration.unit, basis))
        if not known:
            return None
        divisors = [Decimal(number) for number in known]
    plus = [a for term in rule.plus for a in _amounts(term, own, groups, rule.same)]
    minus = [a for term in rule.minus for a in _amounts(term, own, groups)]
    if not (factors or plus):
        return None
    return Equation(results, factors, percent, duration, divisors, plus, minus)


def _amounts(term: str, own: Amounts, groups: Groups, same: str = "") -> Sequence[Amount]:
    """`same` names the tax rate that the other groups have to share with this one."""

    def rates(group: Amounts) -> list[tuple[str, Decimal | None]]:
        return [(amount.unit, amount.rate) for amount in group.get(same, ())]

    if " " not in term:
        return own.get(term, ())
    for alternative in term.split("|"):
        tag, _space, key = alternative.partition(" ")
        fitting = (group for group in groups.get(tag, ()) if rates(group) == rates(own))
        if found := [amount for group in fitting for amount in group.get(key, ())]:
            return found
    return ()


def faults(
    equations: Sequence[Equation], values: Values, decimal_mark: str
) -> list[tuple[int, Fault]]:
    """One wrong amount is one finding, and not another for each sum that it enters."""
    found: dict[int, Fault] = {}
    corrected = dict(values)
    with localcontext(_EXACT):
        for equation in equations:
            stated, (due, least, most) = _ZERO, equation.calculated(values)
            for result in equation.results:
                stated += values[result.at]
            if least <= stated <= most or any(r.at in found for r in equation.results):
                continue
            (mended, least, most), last = equation.calculated(corrected), equation.results[-1].at
            if not least <= stated <= most:
                corrected[last] += mended - stated
                found[last] = _fault(equation, values, stated, due, decimal_mark)
    return list(found.items())


def _fault(equation: Equation, values: Values, stated: Decimal, due: Decimal, mark: str) -> Fault:
    calculation, last = equation.in_words(values), equation.results[-1]
    is_single = calculation == _shown(due)
    text = _("The amount is {stated}, but it should be {calculation}.").format(
        stated=_shown(stated),
        calculation=calculation if is_single else f"{calculation} = {_shown(due)}",
    )
    value, right = (
        f"{number:f}".replace(".", mark)
        for number in (values[last.at], (values[last.at] + due - stated).normalize() + 0)
    )
    return WRONG_SUM.at(last.field, value, text, set_to(*last.field.place, right, is_safe=False))
