"""What an Artikel-ID stands for (Codeliste der Artikelnummern und Artikel-ID 5.6, chapter 3)."""

import re
from datetime import date
from decimal import Decimal

from edieditor.assessing.evidence import DaySpan
from edieditor.values.code_tables import Row, table

INSTALMENT = "9990001000376"
"""The only Artikelnummer of use case 31001 (chapter 2)."""
FLAT_REDUCTION = "1-02-0-015"
OTHER_FLAT_REDUCTIONS = ("1-01-6-005", "1-01-9-001", "1-01-9-002", "1-07-4-001", "1-03-8", "1-03-9")
INDIVIDUAL_FEES = ("1-07-1", "1-07-2")
CONCESSION, SPECIAL_CONCESSION = "1-08", "1-08-3"
TARIFF_CONCESSIONS = ("1-08-1", "1-08-2", "1-08-4", "1-08-5")
TIERED_CONCESSIONS = ("1-08-2", "1-08-5")
TIERED = ("1-10-4", "1-10-5", "1-10-6", *TIERED_CONCESSIONS)
SURCHARGES_BY_LAW = ("1-10", "1-11")
BASE_PRICE_TARIFF = ("1-02",)
POWER_PRICE_TARIFF = ("1-01", "1-03", "1-04", "1-09", *INDIVIDUAL_FEES)

VALIDITY = {
    "1-01-6-005": DaySpan(date.min, date(2025, 1, 1)),
    "1-01-9-002": DaySpan(date(2025, 1, 1), date.max),
    "1-10-3-001": DaySpan(date.min, date(2024, 1, 1)),
}
"""Footnotes 8, 11 and 13."""

HIGHEST_CONCESSION_FEES = {
    "1-08-1-001": Decimal("0.0061"),
    "1-08-3-001": Decimal("0.0011"),
    "1-08-4-001": Decimal("0.0132"),
    "1-08-4-002": Decimal("0.0159"),
    "1-08-4-003": Decimal("0.0199"),
    "1-08-4-004": Decimal("0.0239"),
}
"""In €/kWh, from § 2 (2) no. 1 and (3) no. 1 KAV. Chapter 3.1.8 says which ID is for which."""

_BY_HOURS = re.compile("(1-01-[1-8]|1-07-[12])-00([1-4])")
_OF_MUNICIPALITY = re.compile(r"(1-08-\d)-\d{8}(-\d\d)?(-\d)?")


def is_in(article: str, *groups: str) -> bool:
    """Whether it is one of these, or belongs to one."""
    return any(article == group or article.startswith(f"{group}-") for group in groups)


def group_of(article: str) -> str:
    return article.rpartition("-")[0]


def is_of_municipality(article: str) -> bool:
    return bool(_OF_MUNICIPALITY.fullmatch(article))


def listed(article: str) -> Row:
    """Its row in the code list. Empty if it has none."""
    if match := _OF_MUNICIPALITY.fullmatch(article):
        article = f"{match[1]}-AGS{'-KG' if match[2] else ''}{'-Z' if match[3] else ''}"
    return table("article-ids").get(article, {})


def _is_marked(article: str, column: str) -> bool | None:
    """None if the code list does not say."""
    cell = listed(article).get(column)
    return cell == "X" if cell else None


def has_price_in_list(article: str) -> bool | None:
    return _is_marked(article, "PRICAT Preisangabe")


def has_price_in_billing_data(article: str) -> bool | None:
    return _is_marked(article, "UTILMD Preisangabe")


def may_be_billed(article: str) -> bool | None:
    """In other than a special invoice."""
    return _is_marked(article, "INVOIC Codeverwendung")


def is_for_grid_use(article: str) -> bool:
    return listed(article).get("chapter", "").startswith("3.1.")


def is_levy(article: str) -> bool:
    """One whose rate the law sets. A municipality's own concession fee is in the price list."""
    is_highest_rate = is_in(article, CONCESSION) and not is_of_municipality(article)
    return is_highest_rate or is_in(article, *SURCHARGES_BY_LAW)


def is_for_many_hours(article: str) -> bool | None:
    """Whether it is for 2,500 hours of use and more. None if it does not depend on them."""
    match = _BY_HOURS.fullmatch(article)
    return match[2] in "34" if match else None


def counterpart(article: str) -> str:
    """The same price for the other range of hours. Empty if there is none."""
    match = _BY_HOURS.fullmatch(article)
    return f"{match[1]}-00{(int(match[2]) + 1) % 4 + 1}" if match else ""
