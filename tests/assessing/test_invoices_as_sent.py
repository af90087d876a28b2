"""Ways in which grid operators really bill, and faults that few files are enough to show."""

import json
from datetime import date

import pytest

from edieditor.assessing.results import FAILED, OPEN, PASSED
from tests.assessing.assessed import codes, result_of
from tests.assessing.invoice_cases import (
    ADVANCES,
    DECEMBER,
    FEW_HOURS,
    LOW_LOAD_FEE,
    MANY_HOURS,
    NOVEMBER,
    YEARLY,
    ZONES,
    december,
    edited,
    month_invoice,
    of_month,
    paid,
    scene,
    yearly,
)
from tests.support import billing
from tests.support.billing import (
    CONCESSION,
    ENERGY_PRICE,
    LEVY,
    NEW_YEAR,
    POWER_PRICE,
    Line,
    delivery_note,
    month,
    price_list,
)

OLD_YEAR, NEW_MONTHS = month(11, 12, 2025), month(1, 10)
BOTH_YEARS = OLD_YEAR[0], NEW_MONTHS[1]
OLD_LIST = price_list({ENERGY_PRICE: "0.08"}, "PB-1", date(2025, 1, 1))


def over_new_year(*others, first_price="0.08", quantity=2600):
    lines = (
        Line(ENERGY_PRICE, 600, price=first_price, period=OLD_YEAR),
        Line(ENERGY_PRICE, quantity, price="0.09", period=NEW_MONTHS),
    )
    return scene(YEARLY, *others, period=BOTH_YEARS, lines=lines)


def test_a_price_that_changes_with_the_year_shows_that_a_list_may_be_missing():
    def new_list(price):
        return price_list({ENERGY_PRICE: price}, "PB-2", NEW_YEAR, after="PB-1")

    assert result_of(350, *over_new_year(OLD_LIST)).state == OPEN
    assert result_of(350, *over_new_year(OLD_LIST, new_list("0.09"))).state == PASSED
    assert codes(*over_new_year(OLD_LIST, new_list("0.08"))) == ["A35"]
    assert codes(*over_new_year(OLD_LIST, first_price="0.09")) == ["A35", "A35"]


@pytest.mark.parametrize(("quantity", "state"), [(2600, OPEN), (2700, FAILED)])
def test_positions_that_are_cut_finer_than_the_lieferschein_must_have_its_sum(quantity, state):
    files = over_new_year(delivery_note({BOTH_YEARS: 3200}), quantity=quantity)
    assert result_of(330, *files).state == state


@pytest.mark.parametrize(("rest", "is_right"), [(400, True), (500, False)])
@pytest.mark.parametrize(
    "lines",
    [[Line(CONCESSION, 600)], [Line(ZONES[0], 500), Line(ZONES[1], 100)]],
    ids=["plain", "zoned"],
)
def test_the_fee_for_low_load_shares_the_energy_with_the_other(lines, rest, is_right):
    files = yearly(*lines, Line(LOW_LOAD_FEE, rest), others=[delivery_note({NOVEMBER: 1000})])
    assert (codes(*files) == []) == is_right


def test_a_privileged_rate_may_be_listed_with_nothing_billed():
    lines = Line(LEVY, 1000), Line("1-10-1-003", 0)
    assert codes(*yearly(*lines, others=[delivery_note({NOVEMBER: 1000})])) == []


@pytest.mark.parametrize(("in_may", "found"), [(1000, []), (1100, ["A45", "A45"])])
def test_fees_for_the_year_to_date_share_the_energy_of_the_month(in_may, found):
    lines = [
        Line(article, quantity, period=month(1, last))
        for article, before, now in ((CONCESSION, 2400, 3000), (LOW_LOAD_FEE, 1600, 2000))
        for quantity, last in ((now, 5), (-before, 4))
    ]
    assert codes(*of_month(5, *lines, others=[delivery_note({month(5): in_may})])) == found


@pytest.mark.parametrize(
    ("billed", "months", "state"),
    [(15700, (1, 5), PASSED), (7000, (5,), PASSED), (22700, (1, 5), FAILED)],
)
def test_a_month_beside_the_year_to_date_is_not_counted_twice(billed, months, state):
    note = delivery_note({month(1, 5): 15700, month(5): 7000})
    files = of_month(5, Line(LEVY, billed, period=month(*months)), others=[note])
    assert result_of(475, *files).state == state


@pytest.mark.parametrize(("billed", "state"), [("89.6", OPEN), ("90", OPEN), ("89.5", FAILED)])
def test_a_peak_may_be_rounded_to_fewer_digits(billed, state):
    note = delivery_note({month(5): 1}, peak="89.64")
    files = of_month(5, Line(POWER_PRICE, billed, "KWT"), others=[note])
    assert result_of(494, *files).state == state


def test_positions_that_cancel_out_do_not_bill_the_wrong_hours():
    """As in example 2 of the introduction to E_0406."""
    lines = Line(FEW_HOURS, 100), Line(FEW_HOURS, -100), Line(MANY_HOURS, 100)
    note = delivery_note({month(1, 11): 299_900, DECEMBER: 100}, peak=100)
    assert codes(*of_month(12, *lines, others=[note, price_list()])) == []


def test_a_month_that_is_billed_again_needs_no_price_list():
    april = month_invoice(4, Line(FEW_HOURS, 1000))
    again = Line(FEW_HOURS, 1000, period=month(4))
    assert codes(*of_month(5, again, others=paid(april))) == ["AA6"]


def test_an_article_that_has_ended_is_not_missed():
    """Footnote 13 of the code list ends 1-10-3-001 with 2023."""
    agreed = billing.billing_data([billing.BASE_PRICE, ENERGY_PRICE, "1-10-3-001"])
    assert result_of(805, *scene(YEARLY, agreed)).state == PASSED


def test_an_invoice_that_stands_twice_in_a_file_was_not_sent_again(cli, tmp_path):
    text = YEARLY.text()
    message = text[text.index("UNH") : text.index("UNZ")]
    second = message.replace("UNH+1", "UNH+2").removesuffix("1'\n") + "2'\n"
    folder = billing.write(tmp_path / "in", {"a.edi": text.replace("UNZ+1", f"{second}UNZ+2")})
    [file] = json.loads(cli("assess", folder / "a.edi", "--json")[1])["files"]
    assert [[o["code"] for o in t["objections"]] for t in file["transactions"]] == [[], ["A09"]]


def test_a_storno_that_comes_again_unanswered_has_not_cancelled_before():
    first = YEARLY.storno(sent=december(21))
    again = first.replace("261221:0900", "261222:0900")
    assert codes(again, first, YEARLY.text()) == []


@pytest.mark.parametrize(
    ("deducted", "found"), [("119.00", []), ("0", []), ("130", ["A67", "A73"])]
)
def test_more_than_an_instalment_cannot_be_deducted_whether_it_was_paid_or_not(deducted, found):
    files = scene(YEARLY, ADVANCES[0].text(), prepaid=(ADVANCES[0],))
    files = edited(files, "MOA+113:119.00", f"MOA+113:{deducted}")
    assert [code for code in codes(*files) if code != "A71"] == found


@pytest.mark.parametrize(
    ("article", "price", "state"),
    [
        ("1-08-1-001", "0.0061", PASSED),
        ("1-08-3-001", "0.0011", PASSED),
        ("1-08-4-002", "0.0159", PASSED),
        ("1-08-4-003", "0.0199", PASSED),
        ("1-08-4-004", "0.0239", PASSED),
        ("1-08-3-001", "0.011", FAILED),
        ("1-08-4-004", "0.0199", OPEN),
        (LEVY, "0.5", OPEN),
    ],
)
def test_a_concession_fee_is_at_most_that_of_the_kav(article, price, state):
    assert result_of(370, *yearly(Line(article, 1000, price=price))).state == state


@pytest.mark.parametrize(
    ("code", "position", "other", "stance"),
    [
        ("A13", None, delivery_note(), "disagree"),
        ("A13", None, delivery_note(sent=december(17)), "cannot-tell"),
        ("A18", None, price_list(), "disagree"),
        ("A18", None, price_list(sent=december(17)), "cannot-tell"),
        ("A37", 2, price_list(), "disagree"),
        ("A08", None, price_list(), "disagree"),
        ("A47", 2, price_list(), "cannot-tell"),
    ],
    ids=["note", "late-note", "list", "late-list", "price", "date", "other-kind-of-invoice"],
)
def test_a_partner_is_wrong_only_by_what_had_been_sent(
    cli, tmp_path, code, position, other, stance
):
    files = {"sent.edi": YEARLY.text(), "no.edi": YEARLY.rejection(code, position), "x.edi": other}
    folder = billing.write(tmp_path / "in", files)
    out = cli("explain", folder / "no.edi", folder / "sent.edi", "--json")[1]
    assert json.loads(out)["errors"][0]["our_check"] == stance
