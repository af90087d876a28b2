"""Conditions on what goes with an ordered product (Codeliste der Konfigurationen 1.3c, 6)."""

import re
from functools import lru_cache

from edieditor.ahb.citations import ANY_LIST, list_at
from edieditor.ahb.formats import Test, format_test
from edieditor.ahb.forms.listed import PRODUCT, SAME_GROUP, cited_rows, product_of
from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, form
from edieditor.ahb.lookup import Lookup, the
from edieditor.ahb.message_view import Truth
from edieditor.ahb.queries import all_of
from edieditor.guides.code_lists import LONG_CODE, PRODUCTS, properties

_CHAPTER = rf"(?P<text>.*{ANY_LIST}.*?)"
_FORMATS = {
    "909": "Mögliche Werte: 0 bis n",
    "914": "Möglicher Wert: > 0",
    "930": "max. 2 Nachkommastellen",
    "937": "keine Nachkommastelle",
    "955": "Möglicher Wert: < 100",
    "970": "max. 17 Stellen",
}
"""By the numbers that the list cites."""
_BALANCING_GROUP = "9991000002082"
"""Every edition demands its value (6.1.1). So its absence is an error, whatever list is at hand."""
_PAID_TO_SUPPLIER = "9991000002719"
"""The property "Lieferant" of the product for the recipient of the feed-in payment."""


def _details(look: Lookup, group: str, text: str) -> str:
    """The product's cell in the column Wertedetails."""
    return the(the(cited_rows(look, text, product_of(look, group))).cells("Wertedetails"))


def _chosen_properties(look: Lookup, group: str) -> list[str]:
    return look.values("CAV+ZH9", "7110", look.group(group))


def _details_apply(look: Lookup, group: str, details: str) -> Truth:
    """Whether the Wertedetails apply. If they name properties, one must be chosen to be sure."""
    if not re.search(r"\w", details):
        return False
    needed = {code.replace(" ", "") for code in LONG_CODE.findall(details)}
    if needed:
        return True if needed.intersection(_chosen_properties(look, group)) else None
    return None if "wenn" in details.lower() else True


@form(
    PREREQUISITE,
    rf"Wenn {SAME_GROUP} {PRODUCT} ein Produkt-Code genannt ist,? {_CHAPTER} in der Spalte "
    r"Wertedetails für Position die ggf\. enthaltene Bedingung erfüllt ist",
)
def _product_has_details(look: Lookup, group: str, text: str) -> Truth:
    if product_of(look, group) == _BALANCING_GROUP:
        return True
    return _details_apply(look, group, _details(look, group, text))


@form(
    DEMAND,
    rf"Es ist nur der Wertebereich erlaubt, der zu dem {SAME_GROUP} {PRODUCT} genannten Produkt, "
    rf"{_CHAPTER} in derselben Zeile .* in der Spalte Wertedetails für Position genannt ist",
)
def _is_in_range_of_product(look: Lookup, group: str, text: str) -> Truth:
    details = _details(look, group, text)
    numbers = re.findall(r"\[(9\d\d)\]", details)
    if not (numbers and _details_apply(look, group, details)) or re.search("[∨⊻]", details):
        return None
    return all_of(test(look.view, look.site) if test else None for test in map(_test, numbers))


@lru_cache(maxsize=100)
def _test(number: str) -> Test | None:
    known = format_test(_FORMATS.get(number, ""))
    return known[0] if known else None


@form(
    PREREQUISITE,
    r"Wenn in einer (?P<path>SG8 SEQ\+Z79) im PIA\+5 DE7140 ein Produkt-Code genannt ist, "
    rf".*{ANY_LIST}.* in der Spalte Code (?P<code>9991\d{{9}}) befüllt ist",
)
def _has_product_with_property(look: Lookup, path: str, code: str) -> Truth:
    """True if this property is chosen. Undecided if only a product that offers it is there."""
    if code in look.values(f"{path} CAV+ZH9", "7110"):
        return True
    products = list_at(look, PRODUCTS)
    rows = [the(products.rows_of(product)) for product in look.values(f"{path} PIA+5", "7140")]
    return None if any(code in dict(properties(row)) for row in rows) else False


@form(
    PREREQUISITE,
    rf"Wenn {SAME_GROUP} {PRODUCT} das Produkt Empfänger der Vergütung zur Einspeisung .* "
    r"CAV\+ZH9 im DE7110 aus der Spalte Code mit dem Code Lieferant gefüllt ist",
)
def _supplier_is_paid(look: Lookup, group: str) -> bool:
    return _PAID_TO_SUPPLIER in _chosen_properties(look, group)
