"""The positions of a made-up invoice, and its totals."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from edieditor.crafting.world.model import PRICES, Household
from edieditor.partners import GAS
from edieditor.rules.sums import cents

ENERGY, DAILY, YEARLY, PIECE = "energy", "daily", "yearly", "piece"
"""What a price is for."""

TAX_RATE = Decimal(19)
GRID_USE = {
    "1-02-0-002": ENERGY,
    "1-02-0-001": DAILY,
    "1-08-4-001": ENERGY,
    "1-10-1-001": ENERGY,
    "1-10-2-001": ENERGY,
    "1-10-4-001": ENERGY,
}
_GRID_USE_OF_GAS = {
    "9990001000269": ENERGY,
    "9990001000087": YEARLY,
    "9990001000417": ENERGY,
    "9990001000798": YEARLY,
    "9990001000615": YEARLY,
}
_SHORTFALL, _SURPLUS = {"9990001000756": ENERGY}, {"9990001000748": ENERGY}
_ARTICLES = {
    "15001": {"9990001000649": PIECE},
    "15002": {"4-02-0-011": DAILY},
    "27002": {"4-02-0-011": DAILY},
    "31001": {"9990001000376": PIECE},
    "31003": {"9990001000649": PIECE},
    "31005": _SHORTFALL,
    "31006": _SURPLUS,
    "31007": _SHORTFALL,
    "31008": _SURPLUS,
    "31009": {"4-02-0-011": DAILY},
    "31010": {"9990001000871": ENERGY},
    "31011": {"2-01-7-001": PIECE},
}
"""By use case. A price that the user gives is that of the first article."""
_MISSED_FORECAST = Decimal("0.05")
"""The share of the consumption that is settled as a surplus or a shortfall."""


class Position(NamedTuple):
    article: str
    basis: str
    start: date
    end: date
    quantity: Decimal
    price: Decimal

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def amount(self) -> Decimal:
        share = {DAILY: Decimal(self.days), YEARLY: Decimal(self.days) / 365}.get(self.basis, 1)
        return cents(self.quantity * self.price * share)


def articles(use_case: str, sector: str) -> dict[str, str]:
    return _ARTICLES.get(use_case) or (_GRID_USE_OF_GAS if sector == GAS else GRID_USE)


def quantity(use_case: str, household: Household, start: date, end: date) -> Decimal:
    used = Decimal(household.energy(start, end))
    is_difference = _ARTICLES.get(use_case) in (_SHORTFALL, _SURPLUS)
    return Decimal(round(used * _MISSED_FORECAST)) if is_difference else used


def by_year(
    household: Household, start: date, end: date, total: Decimal
) -> list[tuple[date, date, Decimal]]:
    """The period and its quantity, split at each New Year, when the prices change."""
    new_years = (date(year, 1, 1) for year in range(start.year + 1, end.year + 1))
    edges = sorted({start, *new_years, end})
    whole = household.energy(start, end) or 1
    reached = [Decimal(int(total * household.energy(start, day) / whole)) for day in edges[:-1]]
    parts = zip(pairwise(edges), pairwise([*reached, total]), strict=True)
    return [(first, last, after - before) for (first, last), (before, after) in parts]


def positions(
    use_case: str, household: Household, start: date, end: date, total: Decimal, price: Decimal
) -> list[Position]:
    billed = articles(use_case, household.sector)
    is_grid_use = len(billed) > 1
    parts = by_year(household, start, end, total) if is_grid_use else [(start, end, total)]
    prices = PRICES | {next(iter(billed)): price}
    found = []
    for article, basis in billed.items():
        for first, last, energy in parts:
            count = energy if basis == ENERGY else Decimal(1)
            found.append(Position(article, basis, first, last, count, prices[article]))
    return found
