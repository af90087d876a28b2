"""With nothing imported, the conditions that cite a code list are decided by the own tables."""

import re
from functools import cache

import pytest

from edieditor.crafting import new
from edieditor.library.library import Library
from tests.code_lists.test_names import INVOICE, REGISTRATION
from tests.support import market
from tests.support.samples import changed, findings, opened, without

METERING = "PIA+5+9991000002008:Z11'\nCCI+Z66'\nCAV+ZH9:::9991000002115'"


def objections(text):
    return [(f["severity"], f["tag"]) for f in findings(text) if f["severity"] != "info"]


@cache
def made(kind, version, use_case, is_full=False):
    library = Library()
    return new.make(
        library, new.Request(library.guide(kind, version), use_case, is_full=is_full)
    ).source.text()


@pytest.mark.parametrize(
    ("article", "found"),
    [
        ("1-10-4-002:Z09", []),
        ("1-08-4-05315000-03:Z09", []),
        ("1-02-0-099:Z09", [("warning", "LIN")]),
        ("1-08-4-AGS-KG:Z09", [("warning", "LIN")]),
        ("PRODUKT-01:Z09", [("warning", "LIN")]),
        # A group is for UTILMD only, and an exemption for special invoices.
        ("1-10-4:Z09", [("warning", "LIN")]),
        ("1-10-4-004:Z09", [("warning", "LIN")]),
    ],
)
def test_articles_of_a_grid_invoice(article, found):
    assert objections(changed(INVOICE, "1-02-0-002:Z09", article)) == found


def test_the_warning_says_that_the_list_may_be_newer_and_other_errors_stay():
    text = changed(INVOICE, "1-02-0-002", "1-02-0-099", "LOC+172+51238696781'\n", "")
    found = {f["tag"]: f for f in findings(text)}
    assert (found["LOC"]["severity"], found["LIN"]["severity"]) == ("error", "warning")
    assert "may be newer" in found["LIN"]["message"]


def test_an_unknown_article_is_a_warning_in_each_of_many_like_invoices():
    text = re.sub(r"LIN\+1\+\+[^:]*", "LIN+1++1-02-0-099", market.invoices(12))
    assert objections(text) == 12 * [("warning", "LIN")]


@pytest.mark.parametrize(
    ("product", "detail", "found"),
    [
        ("2024", "ZH9:::9991000002181", []),
        ("3311", "ZH9:::9991000003345", []),
        ("2397", "ZV4:::3500", []),
        ("9997", "ZH9:::9991000002115", [("warning", "PIA")]),
        # The form of sale is for generating locations.
        ("2404", "ZH9:::9991000002420", [("warning", "PIA")]),
        ("2024", "ZH9:::9991000002115", [("warning", "CAV")]),
        ("2397", "ZV4:::3500.5", [("warning", "CAV")]),
        ("2397", "ZV4:::-1", [("warning", "CAV")]),
    ],
)
def test_products_of_a_registration(product, detail, found):
    ordered = f"PIA+5+999100000{product}:Z11'\nCCI+Z66'\nCAV+{detail}'"
    assert objections(changed(REGISTRATION, METERING, ordered)) == found


def test_a_product_needs_its_property_and_a_balancing_group_its_value():
    assert objections(without(REGISTRATION, "CAV+ZH9")) == [("warning", "CAV")]
    assert objections(without(REGISTRATION, "CAV+ZV4")) == [("error", "CAV")]
    too_long = changed(REGISTRATION, "11XMUSTER-BK---S", "11XMUSTER-BK---S-18")
    assert objections(too_long) == [("warning", "CAV")]


def test_nothing_about_the_products_of_the_example_stays_open():
    verdict = opened(REGISTRATION).analysis.messages[0].verdict
    assert [entry.name for entry, _place in verdict.open_rules if entry.tag in ("PIA", "CAV")] == []


def test_a_product_whose_use_cases_are_not_all_known_gets_no_warning():
    text = made("UTILMD", "S2.2", "55600")
    start, stop = text.index("SEQ+Z79"), text.index("SEQ+ZH0")
    more = "SEQ+Z79+1'\nPIA+5+9991000003254:Z11'\nCCI+Z66'\nCAV+ZV4:::9000'\n"
    assert objections(changed(text, text[start:stop], text[start:stop] + more)) == []


@pytest.mark.parametrize(
    ("request_for", "codes"),
    [
        (("INVOIC", "2.8e", "31002"), r"1-0\d-\d-\d{3}:Z09"),
        (("INVOIC", "2.8e", "31005"), r"99900010007(?:48|56|64):Z01"),
        (("INVOIC", "2.8e", "31009"), r"4-02-0-\d{3}:Z09"),
        (("INVOIC", "2.8e", "31011"), r"2-0[12]-\d-\d{3}:Z09"),
        (("PRICAT", "2.1", "27002"), r"(?:4-0[23]-0-\d{3}|9991\d{9}-01):Z09"),
        (("ORDERS", "1.4c", "17133"), r"9991000002\d{3}:Z11"),
    ],
)
def test_a_new_message_has_a_real_code_of_its_kind(request_for, codes):
    text = made(*request_for)
    assert (bool(re.search(codes, text)), objections(text)) == (True, [])


def test_an_article_number_has_to_be_marked_for_the_use_case():
    text = re.sub(r"999000100\d{4}:Z01", "9990001000053:Z01", made("INVOIC", "2.8e", "31005"))
    assert [found for found in objections(text) if "LIN" in found] == [("warning", "LIN")]


@pytest.mark.parametrize(
    ("purposes", "found"),
    [
        ("V01:Z16+:V10:Z16+:V15", []),
        ("V99:Z16+:V10:Z16+:V15", [("warning", "PIA")]),
        # Billing the end customer is no purpose of the grid operator's.
        ("V10:Z16+:V10:Z16+:V15", [("warning", "PIA")]),
    ],
)
def test_purposes_of_a_metering_product(purposes, found):
    text, count = re.subn(
        r"(PIA\+5\+9991000000044:Z11\+:)[^']*",
        rf"\g<1>{purposes}:Z16",
        made("ORDERS", "1.4c", "17121", is_full=True),
    )
    assert (count, objections(text)) == (1, found)
