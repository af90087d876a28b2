"""Amounts that do not follow from the others: positions, taxes and totals."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from math import prod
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

_CENT, _MOST_SHOWN = Decimal("0.01"), 6
_EXACT = Context(prec=200)
_UNITS_IN = {
    ("DAY", "ANN"): (365, 366),
    ("DAY", "MON"): (30, 28, 31),
    ("MON", "ANN"): (12,),
}
"""How many of the first unit of time the second has: the usual number, and the other possible."""


class Amount(NamedTuple):
    at: int
    field: Field
    value: Decimal
    unit: str
    """Of a tax rate, its category."""


Amounts = Mapping[str, Sequence[Amount]]
"""Those of one group, by their term."""


class Calculation(NamedTuple):
    usual: Decimal
    least: Decimal
    most: Decimal


def _shown(value: Decimal) -> str:
    return f"{value:f}".replace(".", "," if language() == "de" else ".")


def _cents(value: Decimal) -> Decimal:
    """Commercial rounding, as the Allgemeine Festlegungen demand."""
    return value.quantize(_CENT, ROUND_HALF_UP) + 0


class _Terms(NamedTuple):
    """What one result is made of."""

    factors: list[Amount]
    percent: Sequence[Amount]
    duration: Amount | None
    divisors: Sequence[Decimal]
    plus: list[Amount]
    minus: list[Amount]

    def calculated(self, corrected: Mapping[int, Decimal]) -> Calculation:
        added = Decimal(0)
        for amount in self.plus:
            added += corrected.get(amount.at, amount.value)
        for amount in self.minus:
            added -= corrected.get(amount.at, amount.value)
        if not self.factors:
            return Calculation(added, added, added)
        product = prod((corrected.get(a.at, a.value) for a in self.factors), start=Decimal(1))
        for rate in self.percent:
            product = product * rate.value / 100
        if self.duration is None:
            return Calculation(*[_cents(product) + added] * 3)
        # A share such as 0.81 months may itself be rounded.
        share, places = self.duration.value, int(self.duration.value.as_tuple().exponent)
        play = Decimal(5).scaleb(places - 1) if share % 1 else 0
        shares = (share, share - play, share + play) if play else (share,)
        results = [_cents(product * s / by) + added for s in shares for by in self.divisors]
        return Calculation(results[0], min(results), max(results))

    def in_words(self) -> str:
        factors = [_shown(amount.value) for amount in self.factors]
        factors += [f"{_shown(rate.value)} %" for rate in self.percent]
        if self.duration:
            by = "" if self.divisors[0] == 1 else f"/{_shown(self.divisors[0])}"
            factors.append(_shown(self.duration.value) + by)
        parts = [" × ".join(factors)] * bool(factors) + [_shown(a.value) for a in self.plus]
        if len(parts) > _MOST_SHOWN:
            parts[_MOST_SHOWN - 2 : -1] = ["…"]
        text = " + ".join(parts).replace("+ -", "− ")
        return text + "".join(f" − {_shown(amount.value)}" for amount in self.minus[:_MOST_SHOWN])


class SumCheck:
    """`groups` has the amounts of each group by its tag, and under "" those of the message."""

    def __init__(self, groups: Mapping[str, Sequence[Amounts]], decimal_mark: str) -> None:
        self._groups, self._mark = groups, decimal_mark
        self._corrected: dict[int, Decimal] = {}
        """One wrong amount is one finding, and not another for each sum that it enters."""

    def faults(self, sums: Sequence[Sum]) -> list[tuple[int, Fault]]:
        with localcontext(_EXACT):
            return [found for rule in sums for found in self._faults(rule)]

    def _faults(self, rule: Sum) -> Iterator[tuple[int, Fault]]:
        for own in self._groups.get(rule.each, ()):
            results = self._amounts(rule.result, own)
            terms = self._terms(rule, own) if results else None
            if terms is None or any(result.at in self._corrected for result in results):
                continue
            stated, due = sum(result.value for result in results), terms.calculated({})
            if due.least <= stated <= due.most:
                continue
            mended = terms.calculated(self._corrected)
            if mended.least <= stated <= mended.most:
                continue
            last = results[-1]
            self._corrected[last.at] = last.value + mended.usual - stated
            yield last.at, self._fault(last, stated, due.usual, terms)

    def _fault(self, last: Amount, stated: Decimal | int, due: Decimal, terms: _Terms) -> Fault:
        calculation = terms.in_words()
        is_single = calculation == _shown(due)
        text = _("The amount is {stated}, but it should be {calculation}.").format(
            stated=_shown(Decimal(stated)),
            calculation=calculation if is_single else f"{calculation} = {_shown(due)}",
        )
        value, right = (
            f"{number:f}".replace(".", self._mark)
            for number in (last.value, (last.value + due - stated).normalize() + 0)
        )
        return WRONG_SUM.at(
            last.field, value, text, set_to(*last.field.place, right, is_safe=False)
        )

    def _amounts(self, term: str, own: Amounts, same: str = "") -> Sequence[Amount]:
        if " " not in term:
            return own.get(term, ())
        for alternative in term.split("|"):
            tag, _space, key = alternative.partition(" ")
            groups = self._groups.get(tag, ())
            if same:
                wanted = [amount[2:] for amount in own.get(same, ())]
                groups = [g for g in groups if [a[2:] for a in g.get(same, ())] == wanted]
            if found := [amount for group in groups for amount in group.get(key, ())]:
                return found
        return ()

    def _terms(self, rule: Sum, own: Amounts) -> _Terms | None:
        """None where something is not given, so that there is nothing to compare with."""
        needed = [own.get(term, ()) for term in rule.times]
        percent = own.get(rule.percent, ())
        if any(len(found) != 1 for found in needed) or (rule.percent and not percent):
            return None
        if rule.percent_category and percent[0].unit != rule.percent_category:
            return None
        factors = [a for term in (*rule.times, *rule.times_if_there) for a in own.get(term, ())]
        duration, divisors = None, [Decimal(1)]
        if rule.time_share and (durations := own.get(rule.time_share[0])):
            duration, basis = durations[0], own[rule.time_share[1]][0].unit
            known = (1,) if duration.unit == basis else _UNITS_IN.get((duration.unit, basis))
            if not known:
                return None
            divisors = [Decimal(number) for number in known]
        plus = [a for term in rule.plus for a in self._amounts(term, own, rule.same)]
        minus = [a for term in rule.minus for a in self._amounts(term, own)]
        return (
            _Terms(factors, percent, duration, divisors, plus, minus) if factors or plus else None
        )
