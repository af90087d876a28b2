"""Conditions that cite the code list of articles, or that of configurations and products."""

from contextlib import suppress

from edieditor.ahb.citations import ANY_LIST, cited
from edieditor.ahb.forms.articles import position_article
from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, form, matching
from edieditor.ahb.lookup import Lookup, Undecidable, the
from edieditor.ahb.message_view import Truth
from edieditor.ahb.rewording import plain
from edieditor.guides.code_lists import LONG_CODE, Listing, properties

_CITING = rf"(?P<text>.*{ANY_LIST}.*)"
_PRODUCT = r"(?:i?m|das) PIA\+5 DE7140"
_SAME_GROUP = r"(?:in|innerhalb) derselben (?P<group>SG\d+)(?: LIN(?: DE1229 = \w+)?| SEQ\+[\w/]+)?"


def _rows(look: Lookup, text: str, code: str) -> list[Listing]:
    return cited(text).has(look.view.lists, look.asker.use_case.id, code)


def _product(look: Lookup, group: str) -> str:
    return the(look.values("PIA+5", "7140", look.group(group)))


@form(
    DEMAND,
    rf"Es sind nur die Code(?:s der Produkteigenschaft)? zu dem {_SAME_GROUP} {_PRODUCT} erlaubt, "
    rf"(?P<text>.*{ANY_LIST}.*) in derselben Zeile .* in der Spalte Code genannt sind",
)
def _is_property_of_product(look: Lookup, group: str, text: str) -> Truth:
    rows = _rows(look, text, _product(look, group))
    allowed = {code for row in rows for code, _name in properties(row)}
    return look.own_value in allowed if allowed else None


@form(
    DEMAND,
    r"Es sind nur die Artikelnummern erlaubt, (?P<text>.* Prüfidentifikator) versehen sind oder "
    r"Artikel-ID aus der Codeliste .*",
)
def _is_article_or_id(look: Lookup, text: str) -> bool:
    value = look.own_value
    return bool(_rows(look, text if LONG_CODE.fullmatch(value) else "", value))


@form(
    DEMAND,
    rf"Es sind (?:weiterhin )?(?:nur|ausschließlich) (?!.*(?:derselben|jeweilige)){_CITING}",
    rf"Messprodukt-Code aus {_CITING}",
    rf"Erlaubte Codes aus {_CITING}",
)
def _is_listed(look: Lookup, text: str) -> bool:
    return bool(_rows(look, text, look.own_value))


@form(
    DEMAND,
    rf"Es sind nur Werte aus (?P<text>.*{ANY_LIST}.*) für die jeweilige Marktrolle genannt sind",
)
def _may_be_listed(look: Lookup, text: str) -> Truth:
    """Which of its tables is for which role is not read."""
    return None if _rows(look, text, look.own_value) else False


@form(
    PREREQUISITE,
    rf"Wenn {_SAME_GROUP} {_PRODUCT} ein Produkt-Code genannt ist, (?P<text>.*{ANY_LIST}.*) "
    "in der Spalte Code mit einem Code befüllt ist",
)
def _product_has_properties(look: Lookup, group: str, text: str) -> bool:
    return any(True for _code in properties(the(_rows(look, text, _product(look, group)))))


@form(
    PREREQUISITE,
    rf"Wenn {_SAME_GROUP} {_PRODUCT} (?:mit einem Messprodukt|ein Produkt angegeben ist,) "
    rf"{_CITING} ist",
)
def _product_is_listed(look: Lookup, group: str, text: str) -> bool:
    code = _product(look, group)
    _known(look, text, code)
    return bool(_rows(look, text, code))


@form(
    PREREQUISITE,
    rf"Wenn in (?P<group>SG\d+) LIN das PIA\+5 DE7140 mit einem Produkt-Code {_CITING}",
)
def _any_product_is_listed(look: Lookup, group: str, text: str) -> bool:
    codes = look.values(f"{group} PIA+5", "7140")
    return any(_known(look, text, code) and _rows(look, text, code) for code in codes)


@form(PREREQUISITE, rf"Wenn die Artikel-ID aus dieser SG\d+ LIN DE7140 {_CITING}")
def _position_is_listed(look: Lookup, text: str) -> bool:
    code = position_article(look)
    return _known(look, text, code) and bool(_rows(look, text, code))


@form(PREREQUISITE, rf"Wenn in derselben (?P<group>SG\d+) im PIA DE7140 ein Code aus {_CITING}")
def _article_is_listed(look: Lookup, group: str, text: str) -> bool:
    code = the(look.values("PIA", "7140", look.group(group)))
    return _known(look, text, code) and bool(_rows(look, text, code))


def _known(look: Lookup, text: str, code: str) -> bool:
    """A code that the list lacks is one fault, and nothing follows from it."""
    codes = look.view.lists.get(cited(text).kind)
    return bool(the(codes.rows_of(code) if codes else ()))


def allowed_codes(look: Lookup, conditions: list[str]) -> dict[str, str]:
    """Those that the conditions on a field cite, with their names. Empty if none does."""
    found: dict[str, str] = {}
    citing = (
        matching(plain(text), is_repetition=False) for text in conditions if "Codeliste" in text
    )
    for own, parts in filter(None, citing):
        with suppress(Undecidable):
            if own.decide is _is_property_of_product:
                rows = _rows(look, parts["text"], _product(look, parts["group"]))
                found.update(pair for row in rows for pair in properties(row))
            elif own.decide is _is_listed:
                citation = cited(parts["text"])
                codes = the(filter(None, [look.view.lists.get(citation.kind)]))
                rows = citation.rows(codes, look.asker.use_case.id)
                found.update((row.code, row.name) for row in rows if row.code in codes.names)
    return found
