"""Files that look wrong and are not, or not surely."""

import os
import random
from datetime import date

import pytest

from edieditor.assessing.results import FAILED, OPEN, PASSED
from edieditor.assessing.runs import FolderRun
from edieditor.i18n import set_language
from tests.assessing import invoice_cases as cases
from tests.assessing.assessed import assessed, codes, library, result_of
from tests.assessing.invoice_cases import NOVEMBER, YEARLY, december, paid, scene, yearly
from tests.assessing.metering_cases import METERED, METERING_CASES
from tests.support import billing
from tests.support.billing import (
    ENERGY_PRICE,
    LEVY,
    NEW_YEAR,
    Line,
    billing_data,
    delivery_note,
    month,
    price_list,
    syntax_rejection,
)

JULY = date(2026, 7, 1)
FIRST = YEARLY._replace(number="RE-0", sent=december(2), basis="LS-0")


def listed(price, number, valid_from=NEW_YEAR, **more):
    return price_list({ENERGY_PRICE: price}, number, valid_from, **more)


OLD = listed("0.07", "PB-1")
REJECTED_LIST = listed("0.07", "PB-3", JULY)


@pytest.mark.parametrize(
    ("lists", "state"),
    [
        ([OLD], FAILED),
        ([OLD, listed("0.081", "PB-2", JULY, after="PB-1")], PASSED),
        ([OLD, listed("0.081", "PB-2", sent=date(2025, 12, 20))], PASSED),
        ([OLD, listed("0.081", "PB-2", after="PB-1")], PASSED),
        ([listed("0.081", "PB-1"), listed("0.07", "PB-2", after="PB-1")], FAILED),
        ([listed("0.081", "PB-1"), listed("0.07", "PB-2", december(1))], PASSED),
        ([listed("0.081", "PB-1"), listed("0.07", "PB-2", date(2026, 11, 15))], FAILED),
        ([listed("0.081", "PB-1"), REJECTED_LIST, syntax_rejection(REJECTED_LIST, JULY)], PASSED),
        ([OLD, listed("0.09", "PB-3", date(2027, 1, 1), after="PB-2")], OPEN),
        ([listed("0.081", "PB-1"), listed("0.07", "PB-2", sent=december(20))], OPEN),
        ([listed("0.07", "PB-2", december(1))], OPEN),
        ([OLD.replace("RFF+Z56:9900000000003", "RFF+Z56:9900000000037")], OPEN),
        ([OLD.replace("BGM+Z64", "BGM+Z54")], OPEN),
        ([OLD.replace(billing.SUPPLIER, "9900000000037")], OPEN),
    ],
)
def test_the_price_list_counts_by_validity_and_version(lists, state):
    assert result_of(350, *yearly(Line(ENERGY_PRICE, 1000), others=lists)).state == state


def test_a_wrong_price_has_both_values_with_their_segments():
    invoice = yearly(YEARLY.lines[0], Line(ENERGY_PRICE, 1000, price="0.084"))[0]
    [objection] = assessed(invoice, price_list()).objections
    billed, agreed, since = objection.evidence
    set_language("de")
    assert (objection.code, objection.position) == ("A35", "2")
    assert (billed.label, billed.text, billed.source) == (
        "berechnet",
        "0,084 €/kWh",
        "Rechnung, Position 2",
    )
    assert (agreed.label, agreed.text, agreed.source) == (
        "vereinbart",
        "0,081 €/kWh",
        "Preisblatt PB-70",
    )
    assert since.text == "01.01.2026"
    assert invoice.splitlines()[billed.place.segment] == "PRI+CAL:0.084'"
    assert price_list().splitlines()[agreed.place.segment] == "PRI+CAL:0.081'"


@pytest.mark.parametrize(
    "others",
    [
        [],
        [FIRST.rejection()],
        [syntax_rejection(FIRST.text(), december(2))],
        [FIRST.payment(), FIRST.storno(sent=december(8))],
        [FIRST.payment(), FIRST.storno_payment()],
        [FIRST.payment(), YEARLY.text(), YEARLY.payment()],
        [FIRST.payment(), billing.delivery_note_storno(december(8), "LS-0")],
    ],
    ids=["unanswered", "rejected", "unread", "cancelled", "storno-paid", "both-paid", "note-gone"],
)
def test_an_earlier_invoice_that_may_not_stand_bills_no_period(others):
    assert codes(*scene(YEARLY, FIRST.text(), *others)) == []


def test_a_storno_that_was_rejected_cancels_nothing():
    storno = FIRST.storno(sent=december(8))
    assert codes(*scene(YEARLY, *paid(FIRST), storno, syntax_rejection(storno, december(8)))) == [
        "A12"
    ]


def test_only_the_later_of_two_invoices_has_used_the_number_again():
    first = FIRST._replace(number="RE-1")
    assert (codes(first.text(), YEARLY.text()), codes(YEARLY.text(), first.text())) == ([], ["A09"])
    assert codes(YEARLY.text(), first.text(), first.rejection()) == ["A09"]
    assert codes(YEARLY.text(), first.text(), syntax_rejection(first.text(), december(2))) == []


@pytest.mark.parametrize(
    ("lines", "energies", "state"),
    [
        ([Line(ENERGY_PRICE, 600), Line("1-02-0-003", 400)], {NOVEMBER: (600, 400)}, PASSED),
        ([Line(LEVY, 1000)], {NOVEMBER: (600, 400)}, PASSED),
        ([Line(LEVY, 700), Line("1-10-1-003", 300)], {NOVEMBER: 1000}, PASSED),
        ([Line(LEVY, 700), Line(LEVY, 400)], {NOVEMBER: 1000}, FAILED),
        (
            [Line(LEVY, 1000)],
            {(NOVEMBER[0], date(2026, 11, 9)): 1, (date(2026, 11, 9), NOVEMBER[1]): 999},
            PASSED,
        ),
        ([Line(LEVY, 1000)], {NOVEMBER: "1000.4"}, OPEN),
        ([Line(LEVY, 1000)], {month(10, 11): 1900}, OPEN),
    ],
)
def test_a_position_matches_one_value_of_the_lieferschein_or_several(lines, energies, state):
    assert result_of(330, *yearly(*lines, others=[delivery_note(energies)])).state == state


def test_a_lieferschein_that_is_cancelled_later_or_is_for_another_location_objects_to_nothing():
    assert codes(*scene(YEARLY, delivery_note(), billing.delivery_note_storno(december(20)))) == []
    assert codes(*scene(YEARLY, delivery_note({NOVEMBER: 5}, location="51238696781"))) == []


def test_the_same_invoice_in_a_new_file_is_a_repeat_only_if_the_first_was_answered():
    again = YEARLY._replace(sent=december(14), dated=YEARLY.day, due=date(2027, 1, 20)).text()
    assert result_of(26, again, YEARLY.text()).state == OPEN
    assert codes(again, *paid(YEARLY)) == ["A09"]


@pytest.mark.parametrize("months", [(1, 4), (1, 5)])
def test_a_rise_of_the_peak_may_be_billed_by_itself(months):
    rise = Line(billing.POWER_PRICE, 10, "KWT", period=month(*months))
    may = Line(billing.POWER_PRICE, 90 if months == (1, 4) else 80, "KWT")
    assert codes(*cases.of_month(5, may, rise), delivery_note({month(5): 1}, peak=90)) == []


def test_an_approval_of_the_lieferschein_may_be_missing():
    assert result_of(62, *scene(YEARLY, delivery_note(), sent=december(3))).state == OPEN


def test_the_billing_data_that_were_sent_last_count():
    before, after = billing_data([LEVY]), billing_data(begin=JULY)
    assert codes(*scene(YEARLY, before)) == ["A84", "A84"]
    assert codes(*scene(YEARLY, before, after)) == []
    assert codes(*scene(YEARLY, after, billing_data([LEVY], JULY, sent=december(20)))) == []


@pytest.mark.parametrize(("due", "state"), [(15, FAILED), (16, OPEN), (17, PASSED)])
def test_just_ten_working_days_to_pay_are_left_open(due, state):
    """From Wednesday, 2 December."""
    assert result_of(31, *scene(YEARLY, sent=december(2), due=december(due))).state == state


def test_reverse_charge_bills_no_tax():
    text = YEARLY.text().replace("19+S", "19+AE").replace("16.53", "0").replace("103.53", "87.00")
    assert codes(text) == []


def test_no_steps_are_known_for_gas_or_for_a_metering_invoice_to_a_grid_operator():
    assert assessed(YEARLY.text().replace(":500+", ":502+")) is None
    assert assessed(METERED._replace(basis=None).text()) is None


def test_of_the_shared_invoices_only_those_with_a_real_fault_are_objected_to(corpus):
    """Most were given a new time in UNB, long after their due dates. Two share a number."""
    folders = sorted((corpus / "messages").glob("INVOIC*"))
    found = {
        file.file.name: " ".join(objection.code for objection in assessment.objections)
        for file in FolderRun(folders, [], library())
        for assessment in file.assessments
    }
    wrong_tax = dict.fromkeys(("31009-16405a", "31009-9d10b8", "31009-d020fa"), "A23 A24")
    too_soon = ("31001-72b7a5", "31002-594cf5", "31002-c57628", "31002-e5a8f7", "31002-ecae7b")
    expected = {"31002-a9aba0": "A09", "31009-5ec5e2": "A09", **dict.fromkeys(too_soon, "A10")}
    assert {name[:-4]: said for name, said in found.items() if said} == expected | wrong_tax


ODD_VALUES = "", "0", "-1", "X", "9" * 35, "0,5", "000101010000?+00", "999912312300?+00", "{0}"


def _damaged(text):
    lines = text.splitlines()
    at = random.randrange(3, len(lines) - 2)
    head, colon, rest = lines[at].partition(":")
    value = random.choice(ODD_VALUES) + "".join(rest[:-1].partition(":")[1:])
    lines[at] = random.choice(["", lines[at] * 2, f"{head}{colon}{value}'" if colon else ""])
    return "\n".join(lines)


def test_damaged_files_leave_steps_open_and_raise_nothing():
    for _round in range(600 if os.environ.get("EDIEDITOR_EVERY") else 40):
        case = random.choice([*cases.CASES, *METERING_CASES])
        texts = list(random.choice((case.right, case.wrong)))
        for _damage in range(3):
            at = random.choice((0, random.randrange(len(texts))))
            texts[at] = _damaged(texts[at])
        assessment = assessed(*texts)
        for result in assessment.results if assessment else ():
            assert result.text and bool(result.reason) == (result.state == OPEN)
