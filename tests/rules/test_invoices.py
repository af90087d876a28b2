"""Taxes and durations, by the INVOIC MIG 2.8e and E_0406."""

import pytest

from edieditor.document.editing import fixing
from tests.rules.test_type_rules import INVOICE, POSITION
from tests.support.samples import changed, findings, opened, rules

SECOND_RATE = "PRI+CAL:0.084'\nTAX+7+VAT+++:::19+S"
TOTALS = INVOICE[INVOICE.index("MOA+77") : INVOICE.index("UNT+")]


def with_totals(text, totals):
    return changed(text, TOTALS, "".join(f"{segment}'\n" for segment in totals.split()))


def said(content):
    return [(f["rule"], f["severity"], f["message"]) for f in findings(content)]


@pytest.mark.parametrize(("rate", "words"), [("7+S", "7 % (S)"), ("19+O", "19 % (O)")])
def test_a_position_whose_rate_has_no_sum_is_one_finding(rate, words):
    content = changed(INVOICE, SECOND_RATE, SECOND_RATE.replace("19+S", rate))
    text = f"This position is taxed at {words}, but the tax sums are only for 19 % (S)."
    assert said(content) == [("tax-rate-without-sum", "warning", text)]


def test_many_positions_of_one_such_rate_are_one_finding():
    assert rules(INVOICE.replace(":::19+S", ":::7+S", 2)) == ["tax-rate-without-sum"]


def test_two_rates_and_a_rate_that_only_prepayments_have():
    content = changed(INVOICE, SECOND_RATE, SECOND_RATE.replace("19+S", "7.0+S"))
    totals = (
        "MOA+77:374.49 MOA+9:374.49 TAX+7+VAT+++:::19+S MOA+125:73 MOA+161:13.87 "
        "TAX+7+VAT+++:::7+S MOA+125:268.8 MOA+161:18.82 TAX+7+VAT+++:::16+S MOA+125:0 MOA+161:0"
    )
    assert rules(with_totals(content, totals)) == []


def of_taxes(content):
    return [rule for rule in rules(content) if not rule.startswith("ahb-")]


@pytest.mark.parametrize("category", ["AE", "O"])
@pytest.mark.parametrize("total", ["406.74", "341.8"])
def test_tax_that_is_not_due_is_one_finding_whether_the_total_has_it_or_not(category, total):
    content = INVOICE.replace("19+S", f"19+{category}").replace("406.74", total)
    assert of_taxes(content) == ["tax-not-due"]


def test_the_fix_takes_the_tax_out():
    document = opened(INVOICE.replace("19+S", "19+AE").replace("406.74", "341.8"))
    [finding] = [f for f in document.analysis.findings() if f.fault.rule.name == "tax-not-due"]
    assert "64.94" in finding.fault.message
    fixing.apply_fix(document, finding)
    assert "MOA+161:0'" in document.source.text() and of_taxes(document) == []


def test_the_remark_on_reverse_charge_holds_for_all_unless_a_sum_is_marked():
    content = changed(INVOICE, "RFF+Z13", "FTX+REG++RCH'\nRFF+Z13")
    assert of_taxes(content) == ["tax-not-due"]
    content = changed(content, SECOND_RATE, SECOND_RATE.replace("19+S", "19+AE"))
    totals = (
        "MOA+77:355.67 MOA+9:355.67 TAX+7+VAT+++:::19+S MOA+125:73 MOA+161:13.87 "
        "TAX+7+VAT+++:::19+AE MOA+125:268.8 MOA+161:0"
    )
    assert of_taxes(with_totals(content, totals)) == []


@pytest.mark.parametrize(
    ("begin", "end", "right", "wrong"),
    [
        # The two examples of the MIG.
        ("202107312200", "202108312200", "31:DAY 1:MON 20:DAY", "32:DAY 2:MON 1:ANN"),
        ("202107312200", "202108252200", "25:DAY 0.81:MON", "26:DAY 1:MON"),
        # Clocks go forward, and back; a month of gas days; a leap year; from mid-month.
        ("202602282300", "202603312200", "31:DAY 1:MON", "32:DAY"),
        ("202609302200", "202610312300", "31:DAY 1:MON 0.08:ANN", "32:DAY 0.1:ANN"),
        ("202602010500", "202603010500", "28:DAY 1:MON 0.08:ANN", "29:DAY"),
        ("202312312300", "202412312300", "366:DAY 12:MON 1:ANN", "367:DAY 13:MON 2:ANN"),
        ("202601142300", "202602142300", "31:DAY 1:MON 1.05:MON", "1.5:MON"),
        ("202601302300", "202602272300", "28:DAY 1:MON", "29:DAY"),
    ],
)
def test_a_position_bills_no_more_time_than_its_period(begin, end, right, wrong):
    position = POSITION.replace("155:202510312300", f"155:{begin}")
    position = position.replace("156:202610312300", f"156:{end}")
    assert begin in position and end in position
    # Without an AHB, which allows each article only one unit.
    invoice = INVOICE.replace("2.8e", "2.6")
    for duration in (*right.split(), *wrong.split()):
        content = changed(invoice, POSITION, position.replace("365:DAY", duration))
        assert ("duration-too-long" in rules(content)) == (duration in wrong.split()), duration


def test_the_finding_names_both_lengths():
    content = changed(INVOICE, "365:DAY", "400:DAY", "CAL:0.2:", "CAL:0.1825:")
    text = "Days billed: 400. The position's period has only 365 days."
    assert said(content) == [("duration-too-long", "warning", text)]


def test_a_period_of_whole_days_includes_its_last_day():
    old = INVOICE.replace("2.8e", "2.6").replace("202510312300?+00:303", "20251101:102")
    assert "duration-too-long" not in rules(old.replace("202610312300?+00:303", "20261031:102"))
    assert "duration-too-long" in rules(old.replace("202610312300?+00:303", "20261030:102"))
