"""The format conditions, 901 to 999. They are known by their text, as numbers get reused."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from edieditor.ahb.forms.table import Reach
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.queries import COMPARISONS
from edieditor.ahb.sentences import IDENTIFIERS
from edieditor.guides.directory import directory

Test = Callable[[MessageView, Site], Truth]

_NUMBER = re.compile(r"-?([0-9]*)(?:[.,]([0-9]+))?")
_OPERATOR = "(<=|>=|[<>≤≥≠=]|)"
_ZONED = re.compile(r"([0-9]{12})(?:[0-9]{2})?([+-][0-9]{2})")
_SHAPES = {
    "Marktlokations-ID": IDENTIFIERS["Marktlokation"],
    "Zählpunktbezeichnung": IDENTIFIERS["Zählpunkt"],
    "Netzlokations-ID": IDENTIFIERS["Netzlokation"],
    "SR-ID": IDENTIFIERS["Steuerbaren Ressource"],
    "TR-ID": IDENTIFIERS["Technischen Ressource"],
    "Artikelnummer": "[0-9]{13}",
    "GerätenummernachDIN43863-5": "[0-9A-F][A-Z]{3}[0-9A-F]{2}[0-9]{8}",
}
_SHAPE = "|".join(_SHAPES)


def _matching(pattern: str) -> Test:
    compiled = re.compile(pattern)
    return lambda _view, site: bool(compiled.fullmatch(site.value))


def is_number(site: Site) -> bool:
    kinds = directory().possible_kinds(site.entry.first, site.field) if site.field else ()
    return "number" in kinds


def _numeric(holds: Callable[[Decimal, str, str], bool]) -> Test:
    """`holds` gets the number, and its digits before and after the decimal mark."""

    def test(_view: MessageView, site: Site) -> Truth:
        match = _NUMBER.fullmatch(site.value)
        if not (match and (match[1] or match[2])):
            # Where the guide asks for a number, its check has said so already.
            return is_number(site)
        return holds(Decimal(match[0].replace(",", ".")), match[1], match[2] or "")

    return test


def _compared(match: re.Match[str]) -> Test:
    bounds = re.findall(rf"{_OPERATOR}(-?\d+)", match[1])
    return _numeric(lambda n, _w, _d: any(COMPARISONS[op](n, int(bound)) for op, bound in bounds))


def _whole(match: re.Match[str]) -> Test:
    low, high = int(match[1]), None if match[2] == "n" else int(match[2])
    return _numeric(lambda n, _w, decimals: not decimals and low <= n <= (high or n))


def _identified(match: re.Match[str]) -> Test:
    """A wrong check digit is a warning of its own, with or without an AHB."""
    return _matching("|".join(_SHAPES[name] for name in match[0].split("oder")))


def _date_part(match: re.Match[str]) -> Test:
    picture, sign, wanted = match.groups()

    def test(_view: MessageView, site: Site) -> Truth:
        zoned = _ZONED.fullmatch(site.value)
        if picture == "ZZZ":
            return zoned[2] == wanted if zoned else None
        digits = zoned[1] if zoned else site.value if len(site.value) in (4, 12) else ""
        length = len(picture) or 12
        if len(digits) < length or not digits.isdigit():
            return None
        return bool(COMPARISONS[sign](digits[-length:], wanted))

    return test


def _consecutive(view: MessageView, site: Site) -> Truth:
    if site.at is None or site.field is None or not re.fullmatch("[0-9]{1,9}", site.value):
        return False
    spec, number = site.entry.first, int(site.value)
    alike = tuple(s for s in view.guide.by_tag[spec.tag] if s.unit.tag == spec.unit.tag)
    around = site.group.parent if spec.is_trigger and site.group.parent else site.group
    distance = 64  # Looks further and further back, until it has two earlier numbers.
    while (
        len(earlier := list(view.find(alike, max(site.at - distance, 0), site.at))) < 2
        and distance < site.at
    ):
        distance *= 8
    if number == 1 and (not earlier or earlier[-1] < around.start):
        return True
    # A look at the last but one keeps a wrong number from making its successor wrong too.
    values = [view.segment(index).value(*site.field.place) for index in earlier[:-3:-1]]
    is_second = number == 2 and sum(index >= around.start for index in earlier) == 1
    return is_second or any(v.lstrip("0") == str(number - back) for back, v in enumerate(values, 1))


def _certificate(_view: MessageView, site: Site) -> Truth:
    """True for base64 text, or a name such as `CN=…`. Anything else is undecided."""
    return (
        bool(re.fullmatch("[A-Za-z0-9+/= -]+", site.value) or re.search(r"\b[A-Z]+ ?=", site.value))
        or None
    )


class ValueFormat(NamedTuple):
    text: str
    """A regular expression for the condition's text without its spaces."""
    make_test: Callable[[re.Match[str]], Test]
    reach: Reach = Reach.MESSAGE


_DIGITS, _SEGMENT = Reach.NUMBER_SHAPE, Reach.SEGMENT
FORMATS = (
    ValueFormat(
        r"MöglicheWerte:1bisn,je\w+bei1beginnendundfortlaufendaufsteigend", lambda _m: _consecutive
    ),
    ValueFormat(r"MöglicheWerte:([01])bis(n)", _whole, _DIGITS),
    ValueFormat(r"MöglicheWerte:(\d+)bis(n|\d+)", _whole, _SEGMENT),
    ValueFormat(r"MöglicherWert?:((?:(?:oder)?(?:<=|>=|[<>≤≥≠=])?0)+)", _compared, _DIGITS),
    ValueFormat(
        r"MöglicherWert?:((?:(?:oder)?(?:<=|>=|[<>≤≥≠=])?-?\d{1,12}(?!\d))+)", _compared, _SEGMENT
    ),
    ValueFormat(
        r"Wertdarfnurpositivoder0sein", lambda _m: _numeric(lambda n, _w, _d: n >= 0), _DIGITS
    ),
    ValueFormat(
        r"(?:max\.|Wertkannmitmaximal)(\d+)Nachkommastellen?(?:angegebenwerden)?",
        lambda m: _numeric(lambda _n, _w, decimals: len(decimals) <= int(m[1])),
        _DIGITS,
    ),
    ValueFormat(
        r"keineNachkommastellen?",
        lambda _m: _numeric(lambda _n, _w, decimals: not decimals),
        _DIGITS,
    ),
    ValueFormat(
        r"max\.(\d+)Vorkommastellen",
        lambda m: _numeric(lambda _n, whole, _d: len(whole) <= int(m[1])),
        _DIGITS,
    ),
    ValueFormat(r"max\.([1-9][0-9]{0,3})Stellen", lambda m: _matching(f".{{1,{m[1]}}}"), _SEGMENT),
    ValueFormat(r"genau([1-9][0-9]{0,3})Stellen", lambda m: _matching(f".{{{m[1]}}}"), _SEGMENT),
    ValueFormat(
        r"n[1-9][0-9]?(?:-n[1-9][0-9]?)*",
        lambda m: _matching(re.sub(r"n(\d+)", r"[0-9]{\1}", m[0])),
        _SEGMENT,
    ),
    ValueFormat(rf"(?:{_SHAPE})(?:oder(?:{_SHAPE}))*", _identified, _SEGMENT),
    ValueFormat(rf"(ZZZ|HHMM|MMDDHHMM){_OPERATOR}(\+?\d+)", _date_part, _SEGMENT),
    ValueFormat(rf"(){_OPERATOR}(\d{{12}})\?\+00", _date_part, _SEGMENT),
    ValueFormat(
        r"DieZeichenkettemussdieZeichen@und\.enthalten",
        lambda _m: _matching(r"(?=.*@)(?=.*\.).*"),
        _SEGMENT,
    ),
    ValueFormat(
        r"DieZeichenkettemussmitdemZeichen\+beginnenunddanachdürfennurnochZiffernfolgen",
        lambda _m: _matching(r"\+[0-9]+"),
        _SEGMENT,
    ),
    ValueFormat(
        r"ZeichenausdemüberUNOCdefiniertenZeichensatz,wobeivondenBuchstabennurGroßbuchstaben\w+",
        lambda _m: _matching(r"[ -`{-~\xa0-\xde\xf7]+"),
        _SEGMENT,
    ),
    ValueFormat(r"ZertifikatskörpergemäßX\.?509.*", lambda _m: _certificate, _SEGMENT),
)


def demands_running_numbers(text: str) -> bool:
    found = format_test(text)
    return found is not None and found[0] is _consecutive


def format_test(text: str) -> tuple[Test, Reach] | None:
    letters = "".join(text[:300].split()).replace("Format:", "").rstrip(".")
    for known in FORMATS:
        if match := re.fullmatch(known.text, letters):
            return known.make_test(match), known.reach
    return None
