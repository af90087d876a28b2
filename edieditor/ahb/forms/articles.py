"""Conditions on article IDs, such as 1-08-3-001, and on OBIS codes."""

import re
from collections import Counter
from collections.abc import Iterable

from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, SAME_PERIOD, SEGMENT, form
from edieditor.ahb.lookup import MOOT, Lookup, Outcome, given, number, the
from edieditor.ahb.message_view import Group, Truth
from edieditor.ahb.queries import COMPARISONS, any_of
from edieditor.ahb.sentences import alternatives

_IDS = r"[0-9][0-9/, -]*[0-9]"
_ARTICLE = r"(?:Gruppen-/Artikel-ID|Gruppenartikel-ID/Artikel-ID)"
_SHAPE = r"(?P<shape>n\d+(?:-n\d+)*)"
_OBIS = re.compile(r"1-[0-9]+:([0-9]+)\.([0-9]+)\.[0-9]{1,3}")
_READING, _ADVANCE, _QUARTER_HOUR = "8", "9", "29"
"""The fourth number of an OBIS code for electricity."""


def has_shape(value: str, shape: str) -> bool:
    return bool(re.fullmatch(re.sub(r"n(\d+)", r"[0-9]{\1}", shape), value))


def _this_article(look: Lookup) -> str:
    return given(look.value(look.index, "7140"))


def position_article(look: Lookup) -> str:
    """That of the nearest LIN around the site."""
    position = the(g for g in look.site.group.outwards() if g.entry.first.tag == "LIN")
    return given(look.value(position.start, "7140"))


@form(PREREQUISITE, rf"Wenn in diesem PIA der Code im Format {_SHAPE} angegeben ist")
def _this_has_shape(look: Lookup, shape: str) -> bool:
    return has_shape(_this_article(look), shape)


@form(PREREQUISITE, rf"Wenn in dieser SG\d+ Wert von LIN DE7140 im Format {_SHAPE}")
def _position_has_shape(look: Lookup, shape: str) -> bool:
    return has_shape(position_article(look), shape)


@form(
    PREREQUISITE,
    rf"Wenn in diesem PIA der Code im DE7140 (?P<prefix>mit )?(?P<ids>{_IDS}) enthalten ist",
)
def _this_is_among(look: Lookup, ids: str, prefix: str = "") -> bool:
    return bool(alternatives(ids, is_prefix=bool(prefix)).fullmatch(_this_article(look)))


@form(
    PREREQUISITE,
    rf"Wenn in diesem PIA der Code im DE7140 mit (?P<ids>{_IDS})-AGS(?P<group>-KG)?"
    "(?: angegeben ist)?",
)
def _this_names_municipality(look: Lookup, ids: str, group: str = "") -> bool:
    """An AGS is the key of a municipality, of 8 digits. A KG is a customer group, of 2."""
    rest = "-[0-9]{8}-[0-9]{2}" if group else "-[0-9]{8}"
    return bool(re.fullmatch(alternatives(ids).pattern + rest, _this_article(look)))


def _has_article(look: Lookup, group: Group, ids: str, *, is_prefix: bool = True) -> bool:
    pattern = alternatives(ids, is_prefix=is_prefix)
    return any(map(pattern.fullmatch, look.values("PIA+Z02", "7140", group)))


@form(
    PREREQUISITE,
    rf"Wenn in derselben SG8(?: SEQ\+\w+)? eine {_ARTICLE} im PIA\+Z02, welche mit (?P<ids>{_IDS}) "
    "beginnt, vorhanden",
    rf"Wenn in derselben SG8 im DE7140 des PIA\+Z02 eine {_ARTICLE} mit (?P<ids>{_IDS}) beginnt",
)
def _group_has_article(look: Lookup, ids: str) -> bool:
    return _has_article(look, look.group("SG8"), ids)


@form(
    PREREQUISITE,
    rf"Wenn mehr als eine (?P<path>{SEGMENT})(?P<period>, mit {SAME_PERIOD} im DE1050,)? mit einer "
    rf"{_ARTICLE} im SG8 PIA\+Z02, welche mit (?P<ids>{_IDS}) beginnt, vorhanden",
)
def _several_have_article(look: Lookup, path: str, ids: str, period: str = "") -> Truth:
    groups = [group for group in look.groups(path) if _has_article(look, group, ids)]
    return are_several(look, look.of_this_period(groups) if period else groups)


def are_several(look: Lookup, groups: list[Group]) -> Truth:
    """Undecided if they differ only in their quality, such as "expected" and "in the system"."""
    qualities = Counter(look.value(group.start, "1229") for group in groups)
    return len(groups) > 1 and (max(qualities.values()) > 1 or None)


@form(
    PREREQUISITE,
    rf"Wenn zwei (?P<path>{SEGMENT}), mit {SAME_PERIOD} im DE1050, mit Artikel-ID im SG8 PIA\+Z02, "
    rf"eine SG8 mit (?P<one>{_IDS}) und eine mit (?P<other>{_IDS}) vorhanden",
)
def _has_both_articles(look: Lookup, path: str, one: str, other: str) -> bool:
    groups = look.of_this_period(look.groups(path))
    return all(
        any(_has_article(look, group, ids, is_prefix=False) for group in groups)
        for ids in (one, other)
    )


@form(
    PREREQUISITE,
    r"Wenn in derselben (?P<group>SG\d+) LIN ein PIA\+Z02 mit einer Artikel-ID im DE7140 bei der "
    r"die letzten beiden Stellen mit dem Wert (?P<end>\d\d) vorhanden ist",
)
def _group_has_ending(look: Lookup, group: str, end: str) -> bool:
    return any(value.endswith(end) for value in look.values("PIA+Z02", "7140", look.group(group)))


# The zones of a price: articles that differ in their last number


def _zone(article: str) -> tuple[str, int]:
    stem, _dash, last = article.rpartition("-")
    return given(stem), int(number(last))


def _other_zones(look: Lookup, steps: Iterable[int]) -> list[Group]:
    """The positions whose zone is higher by one of these steps."""
    article = position_article(look)
    stem, zone = _zone(article)
    width = len(article) - len(stem) - 1
    positions = look.by_value("SG36 LIN", "7140", look.group("SG17"))
    others = (f"{stem}-{zone + step:0{width}}" for step in steps if step)
    return [look.view.group_of(positions[other]) for other in others if other in positions]


@form(
    PREREQUISITE,
    r"Wenn die zugehörige Artikel-ID in der letzten Stelle (?:eine|(?P<sign>>)) (?P<zone>1) ist",
    r"Wenn in dieser SG36 der Wert der Zahl nach dem - aus LIN DE7140 (?P<sign>>) (?P<zone>\d+)",
)
def _zone_compares(look: Lookup, zone: str, sign: str = "=") -> bool:
    return bool(COMPARISONS[sign](_zone(position_article(look))[1], int(zone)))


@form(
    PREREQUISITE,
    r"wenn in dieser SG36 der Teil des Codes in LIN DE7140 nach dem - von (?P<zone>\d+) abweicht",
)
def _zone_differs(look: Lookup, zone: str) -> bool:
    return _zone_compares(look, zone, "≠")


@form(
    PREREQUISITE,
    r"Wenn eine weitere SG36 vorhanden ist, bei der sich der Inhalt von LIN DE7140 von LIN DE7140 "
    r"dieser SG36 nur in der Ziffer nach dem letzten - unterscheidet und die Ziffer dort "
    r"größer ist "
    r"als in dieser SG36",
)
def _has_higher_zone(look: Lookup) -> bool:
    return bool(_other_zones(look, range(1, 10)))


@form(
    PREREQUISITE,
    r"wenn in dieser SG17 ein weiteres LIN vorhanden ist, in dem der Teil des Codes vor dem - .* "
    r"identisch ist und in dem der Wert nach dem - um eins größer ist, als .* dieser SG36",
)
def _has_next_zone(look: Lookup) -> bool:
    return bool(_other_zones(look, [1]))


def _begins_where_a_zone_ends(look: Lookup) -> bool:
    others = _other_zones(look, range(-20, 21))
    ends = (end for group in others for end in look.values("RNG", "6152", group))
    return number(look.this_value) in map(number, ends)


@form(
    DEMAND,
    r"Wenn in dieser SG36 die letzte Ziffer von LIN DE7140 >1 ist, dann muss es eine SG36 geben .* "
    r"in der der Wert von RNG DE6152 mit dem Wert dieses DE6162 übereinstimmt",
)
def _joins_zone(look: Lookup) -> Outcome:
    return _begins_where_a_zone_ends(look) if _zone(position_article(look))[1] > 1 else MOOT


@form(
    DEMAND,
    r"wenn im DE7140 des LIN dieser SG36 der Teil des Codes nach dem - den Wert (?P<zone>\d+) hat, "
    r"muss dieses DE = 0 sein und in allen anderen RNG .* mit dem Wert des DE6152 eines "
    r"anderen RNG .*",
)
def _begins_at_zero_or_joins(look: Lookup, zone: str) -> bool:
    is_first = _zone_compares(look, zone)
    return number(look.this_value) == 0 if is_first else _begins_where_a_zone_ends(look)


@form(
    PREREQUISITE,
    r"Wenn in dieser SG36 ein weiteres RNG vorhanden ist, in der der Wert des DE6162 größer "
    r"ist als "
    r"der Wert des DE6162 in diesem RNG",
)
def _has_higher_range(look: Lookup) -> bool:
    lower_bound = number(look.value(look.index, "6162"))
    starts = look.values("RNG", "6162", look.group("SG36"))
    return any(number(start) > lower_bound for start in starts)


# OBIS codes


def _measures(look: Lookup, group: Group) -> list[tuple[str, str]]:
    """What each OBIS code measures, and how."""
    matches = (_OBIS.fullmatch(value) for value in look.values("PIA+5", "7140", group))
    return [(match[1], match[2]) for match in map(given, matches)]


@form(
    PREREQUISITE,
    r"Wenn in derselben SG8(?: SEQ\+[\w/]+)? eine OBIS-Kennzahl für Wirkarbeit und 1/4 Stunde "
    r"im PIA\+5 vorhanden",
)
def _has_load_profile(look: Lookup) -> bool:
    measures = _measures(look, look.group("SG8"))
    return any(what in ("1", "2") and how == _QUARTER_HOUR for what, how in measures)


@form(
    PREREQUISITE,
    r"Wenn in derselben SG8 eine OBIS-Kennzahl der Werteart Zählerstand im PIA\+5 vorhanden",
)
def _has_reading(look: Lookup) -> bool:
    return any(how == _READING for _what, how in _measures(look, look.group("SG8")))


@form(
    PREREQUISITE,
    rf"Wenn mehr als eine (?P<path>{SEGMENT}) mit einer OBIS-Kennzahl für Energiemenge im PIA\+5"
    rf"(?P<period>, mit {SAME_PERIOD} und identischem Code im DE1229 des {SEGMENT})? vorhanden",
)
def _several_have_energy(look: Lookup, path: str, period: str = "") -> Truth:
    """Whether a load profile counts as an Energiemenge is not said."""

    def having(*kinds: str) -> list[Group]:
        groups = [g for g in look.groups(path) if any(h in kinds for _w, h in _measures(look, g))]
        return look.of_this_period(groups) if period else groups

    may_be = len(having(_ADVANCE, _QUARTER_HOUR)) > 1
    return any_of((are_several(look, having(_ADVANCE)), None if may_be else False))


@form(
    PREREQUISITE,
    r"Wenn in derselben SG8(?: SEQ\+\w+)? eine OBIS-Kennzahl für "
    r"(?P<kind>Energiemenge|Zählerstand) "
    r"im PIA\+5 vorhanden und es sich lt\. Codeliste OBIS um eine OBIS mit zugeordneter Zählzeit "
    r"handelt \(Tarif: e = 1 \.\. 62\)",
)
def _has_tariff(look: Lookup, kind: str) -> bool:
    how, group = _READING if kind == "Zählerstand" else _ADVANCE, look.group("SG8")
    tariffs = (int(value.rpartition(".")[2]) for value in look.values("PIA+5", "7140", group))
    pairs = zip(_measures(look, group), tariffs, strict=True)
    return any(measure[1] == how and 1 <= tariff <= 62 for measure, tariff in pairs)
