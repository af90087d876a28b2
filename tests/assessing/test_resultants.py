"""The Resultierende, with the figures of the examples in the introduction to E_0406 (EBD 4.2)."""

from decimal import Decimal

import pytest

from edieditor.assessing.evidence import DaySpan
from edieditor.assessing.results import OPEN, PASSED
from tests.assessing.assessed import assessed, codes, result_of
from tests.assessing.invoice_cases import FEW_HOURS, MANY_HOURS, month_invoice, paid
from tests.support.billing import Line, delivery_note, month

ENERGIES = {1: 2000, 2: 3500, 3: 2200, 4: 1000, 5: 7000}


def lines(article, *quantities):
    """Each quantity comes with its month, or its first and last."""
    return [Line(article, quantity, period=month(*months)) for quantity, *months in quantities]


def may(*positions):
    return month_invoice(5, *positions).text()


def taken_back(article):
    return lines(article, *((-ENERGIES[number], number) for number in (4, 3, 2, 1)))


ALL_MONTHS = lines(FEW_HOURS, *((ENERGIES[number], number) for number in (5, 4, 3, 2, 1)))
CANCELLING = lines(MANY_HOURS, (7000, 5), (-7000, 5))
EMPTY_MONTHS = lines(FEW_HOURS, (0, 5), (1000, 4), (-1000, 4), (0, 1), (0, 1))


@pytest.mark.parametrize(
    ("positions", "months", "quantity"),
    [
        ([*ALL_MONTHS, *taken_back(MANY_HOURS)], (1, 5), 15700),
        ([*ALL_MONTHS, *CANCELLING, *taken_back(MANY_HOURS)], (1, 5), 15700),
        (lines(FEW_HOURS, (4000, 5), (3000, 5)), (5,), 7000),
        ([*ALL_MONTHS, *taken_back(FEW_HOURS)], (5,), 7000),
        (EMPTY_MONTHS, (5,), 0),
        (lines(FEW_HOURS, (15700, 1, 5), (-8700, 1, 4)), (5,), 7000),
        (lines(FEW_HOURS, (12200, 1, 5), (-2000, 1), (0, 2), (-3200, 3, 4)), (5,), 7000),
    ],
    ids=["1", "2", "3", "4", "5", "to-date", "to-date-with-an-empty-month"],
)
def test_what_is_left_of_an_article(positions, months, quantity):
    results = assessed(may(*positions)).results
    whole, sign = (next(r for r in results if r.step.number == n) for n in ("440", "455"))
    assert (whole.state, whole.evidence[0].content) == (PASSED, DaySpan(*month(*months)))
    assert sign.evidence[1].content == Decimal(quantity)
    assert codes(may(*positions)) == []


def test_a_change_of_hours_is_right_against_the_earlier_months_and_open_without_one():
    earlier = [month_invoice(n, *lines(MANY_HOURS, (ENERGIES[n], n))) for n in (1, 2, 3, 4)]
    note = delivery_note({month(number): energy for number, energy in ENERGIES.items()}, peak=80)
    invoice = may(*ALL_MONTHS, *CANCELLING, *taken_back(MANY_HOURS))
    states = {r.step.number: r.state for r in assessed(invoice, note, *paid(*earlier)).results}
    assert [states[step] for step in ("460", "465", "475", "555")] == [PASSED] * 4
    gap = result_of(465, invoice, note, *paid(*earlier[:2], earlier[3]))
    assert (gap.state, gap.evidence[0].content) == (OPEN, DaySpan(*month(3)))


def test_two_prices_for_one_article_leave_no_resultant():
    dearer = Line(FEW_HOURS, 3000, price="0.07")
    [objection] = assessed(may(Line(FEW_HOURS, 4000), dearer)).objections
    assert (objection.code, objection.position) == ("A87", "2")


def test_a_month_that_is_corrected_is_not_billed_twice():
    april = month_invoice(4, Line(FEW_HOURS, 1000))
    invoice = may(*lines(FEW_HOURS, (7000, 5), (1200, 4), (-1000, 4)))
    note = delivery_note({month(4): 1200, month(5): 7000}, peak=80)
    assert codes(invoice, note, *paid(april)) == []
