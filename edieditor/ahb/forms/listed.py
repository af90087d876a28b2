"""Conditions that cite the code list of articles, or that of configurations and products."""

import re
from contextlib import suppress

from edieditor.ahb.citations import ANY_LIST, cited, list_at
from edieditor.ahb.forms.articles import position_article
from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, form, matching
from edieditor.ahb.lookup import Lookup, Undecidable, the
from edieditor.ahb.message_view import Group, Truth
from edieditor.ahb.rewording import plain
from edieditor.ahb.roles import RoleQuestion
from edieditor.guides.code_lists import (
    ARTICLES,
    LONG_CODE,
    OF_EQUIPMENT,
    PRODUCTS,
    PURPOSES,
    Listing,
    ProductKind,
    properties,
)

_CITING = rf"(?P<text>.*{ANY_LIST}.*)"
PRODUCT = r"(?:i?m|das) PIA\+5 DE7140"
SAME_GROUP = r"(?:in|innerhalb) derselben (?P<group>SG\d+)(?: LIN(?: DE1229 = \w+)?| SEQ\+[\w/]+)?"


def cited_rows(look: Lookup, text: str, code: str) -> tuple[Listing, ...]:
    return cited(text).has(look, code)


def product_of(look: Lookup, group: str) -> str:
    return the(look.values("PIA+5", "7140", look.group(group)))


@form(
    DEMAND,
    rf"Es sind nur die Code(?:s der Produkteigenschaft)? zu dem {SAME_GROUP} {PRODUCT} erlaubt, "
    rf"(?P<text>.*{ANY_LIST}.*) in derselben Zeile .* in der Spalte Code genannt sind",
)
def _is_property_of_product(look: Lookup, group: str, text: str) -> Truth:
    rows = cited_rows(look, text, product_of(look, group))
    allowed = {code for row in rows for code, _name in properties(row)}
    return look.this_value in allowed if allowed else None


@form(
    DEMAND,
    r"Es sind nur die Artikelnummern erlaubt, (?P<text>.* Prüfidentifikator) versehen sind oder "
    r"Artikel-ID aus der Codeliste .*",
)
def _is_article_or_id(look: Lookup, text: str) -> bool:
    value = look.this_value
    return bool(cited_rows(look, text if LONG_CODE.fullmatch(value) else "", value))


@form(
    DEMAND,
    rf"Es sind (?:weiterhin )?(?:nur|ausschließlich) (?!.*(?:derselben|jeweilige)){_CITING}",
    rf"Messprodukt-Code aus {_CITING}",
    rf"Erlaubte Codes aus {_CITING}",
)
def _is_listed(look: Lookup, text: str) -> bool:
    return bool(cited_rows(look, text, look.this_value))


@form(
    DEMAND,
    rf"Es sind nur Werte aus (?P<text>.*{ANY_LIST}.*) für die jeweilige Marktrolle genannt sind",
)
def _is_listed_for_recipient(look: Lookup, text: str) -> Truth:
    """Each table of that chapter has a title that ends as "an LF" does."""
    rows = cited_rows(look, text, look.this_value)
    if not rows:
        return False
    titles = list_at(look, ARTICLES).chapters
    role = the(re.findall(r"\ban (LF|NB)$", titles.get(rows[0].chapter, "")))
    return RoleQuestion("MR", frozenset([role])).truth(look)


@form(
    PREREQUISITE,
    rf"Wenn {SAME_GROUP} {PRODUCT} ein Produkt-Code genannt ist, (?P<text>.*{ANY_LIST}.*) "
    "in der Spalte Code mit einem Code befüllt ist",
)
def _product_has_properties(look: Lookup, group: str, text: str) -> bool:
    return bool(properties(the(cited_rows(look, text, product_of(look, group)))))


@form(
    PREREQUISITE,
    rf"Wenn {SAME_GROUP} {PRODUCT} (?:mit einem Messprodukt|ein Produkt angegeben ist,) "
    rf"{_CITING} ist",
)
def _product_is_listed(look: Lookup, group: str, text: str) -> bool:
    code = product_of(look, group)
    _require_listed(look, text, code)
    return bool(cited_rows(look, text, code))


@form(
    PREREQUISITE,
    rf"Wenn in (?P<group>SG\d+) LIN das PIA\+5 DE7140 mit einem Produkt-Code {_CITING}",
)
def _any_product_is_listed(look: Lookup, group: str, text: str) -> bool:
    codes = look.values(f"{group} PIA+5", "7140")
    return any(_require_listed(look, text, code) and cited_rows(look, text, code) for code in codes)


@form(PREREQUISITE, rf"Wenn die Artikel-ID aus dieser SG\d+ LIN DE7140 {_CITING}")
def _position_is_listed(look: Lookup, text: str) -> bool:
    code = position_article(look)
    return _require_listed(look, text, code) and bool(cited_rows(look, text, code))


@form(PREREQUISITE, rf"Wenn in derselben (?P<group>SG\d+) im PIA DE7140 ein Code aus {_CITING}")
def _article_is_listed(look: Lookup, group: str, text: str) -> bool:
    code = the(look.values("PIA", "7140", look.group(group)))
    return _require_listed(look, text, code) and bool(cited_rows(look, text, code))


@form(
    PREREQUISITE,
    r"Wenn (?P<none>k)?eine andere (?P<path>SG29 LIN|SG8 SEQ\+Z27)(?: DE1229 = (?P<action>\w+))?"
    r"(?P<same>, mit dem RFF\+Z18 auf die gleiche ID einer Marktlokation referenziert,)? "
    rf"mit PIA\+5 DE7140 mit einem Messprodukt {_CITING} ist",
)
def _other_product_is_listed(
    look: Lookup, path: str, text: str, none: str = "", action: str = "", same: str = ""
) -> bool:
    here = look.group(path.split()[0])

    def is_other(group: Group) -> bool:
        if group.start == here.start or action not in ("", look.value(group.start, "1229")):
            return False
        return not same or location(group) == location(here)

    def location(group: Group) -> str:
        return the(look.values("RFF+Z18", "1154", group))

    others = filter(is_other, look.groups(path))
    codes = [code for group in others for code in look.values("PIA+5", "7140", group)]
    is_there = any(
        _require_listed(look, text, code) and cited_rows(look, text, code) for code in codes
    )
    return not is_there if none else is_there


@form(
    PREREQUISITE,
    r"Wenn in dieser SG36 der Teil vor dem - aus LIN DE7140 aus der Tabelle des "
    rf"(?P<text>Kapitels .*{ANY_LIST})",
)
def _priced_product_is_listed(look: Lookup, text: str) -> bool:
    product = position_article(look).rpartition("-")[0]
    return _require_listed(look, text, product) and bool(cited_rows(look, text, product))


_PRODUCT_KINDS = {
    "Messprodukt": ProductKind.METERING,
    "Konfigurationsprodukt": ProductKind.CONFIGURATION,
    "Produkt": ProductKind.EQUIPMENT,
}


@form(
    DEMAND,
    rf"Der Teil des Codes vor dem - muss ein (?P<kind>{'|'.join(_PRODUCT_KINDS)})-Code sein",
)
def _prices_product(look: Lookup, kind: str) -> Truth:
    product = look.this_value.rpartition("-")[0]
    if product in list_at(look, PRODUCTS).unread:
        return None
    return look.view.lists.product_kind(product) is _PRODUCT_KINDS[kind]


@form(
    DEMAND,
    r"Zulässig sind ausschließlich Codes aus der Spalte Code der Codeliste der Verwendungszwecke "
    r".* Spalte Lokation/(?P<place>\w+) .* Marktrolle/(?P<role>\w+) jeweils ein X gesetzt ist .*",
)
def _may_be_purpose(look: Lookup, place: str, role: str) -> Truth:
    """Never true: the condition also ties purposes to values, which our table cannot tell."""
    return None if look.this_value in _purposes(look, place, role) else False


def _purposes(look: Lookup, place: str, role: str) -> dict[str, str]:
    """The table has the marks for a Marktlokation only."""
    rows = list_at(look, PURPOSES).rows
    marked = [row for row in rows if row.columns.get(role) == "X"]
    if place == "NeLo":
        marked = [row for row in rows if row.columns["MaLo"] != "X"]
    # Elsewhere any may be right, and the likely ones come first.
    return {row.code: row.name for row in (marked if place == "MaLo" else [*marked, *rows])}


def _require_listed(look: Lookup, text: str, code: str) -> bool:
    """True, or raises `Undecidable` if the list lacks the code, which is reported elsewhere."""
    return bool(the(list_at(look, cited(text).kind).rows_of(code)))


Choices = dict[str, str]
"""Codes with their names."""


def cited_choices(look: Lookup, condition: str) -> list[Choices]:
    """The codes that a condition allows, in sets that another condition may rule out as a whole."""
    found = matching(plain(condition), is_repetition=False) if "Codeliste" in condition else None
    decide, parts = (found[0].decide, found[1]) if found else (None, {})
    with suppress(Undecidable):
        if decide is _is_property_of_product:
            rows = cited_rows(look, parts["text"], product_of(look, parts["group"]))
            return [dict(pair for row in rows for pair in properties(row))]
        if decide is _may_be_purpose:
            return [_purposes(look, **parts)]
        if decide in (_is_listed, _is_listed_for_recipient, _is_article_or_id):
            citation = cited(parts["text"])
            codes = list_at(look, citation.kind)
            listed = {row.code: row.name for row in citation.rows(codes, look.asker.use_case.id)}
            priced = _priced_products(look) if OF_EQUIPMENT in listed else []
            return [*priced, {code: name for code, name in listed.items() if code in codes.names}]
    return []


def _priced_products(look: Lookup) -> list[Choices]:
    """The first Artikel-ID of each product, by the kind of product."""
    lists, by_kind = look.view.lists, dict[ProductKind, Choices]()
    for product in list_at(look, PRODUCTS).names:
        if kind := lists.product_kind(product):
            by_kind.setdefault(kind, {})[f"{product}-01"] = lists.name(ARTICLES, f"{product}-01")
    return list(by_kind.values())
