"""The repetition conditions, from 2000 on: how often a segment or group has to be there."""

import re
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import NamedTuple

from edieditor.ahb.forms.table import PATH, REPETITION, SEGMENT, Reach, form
from edieditor.ahb.lookup import MOOT, Lookup, Moot, Undecidable, given, the
from edieditor.ahb.message_view import Group, Site
from edieditor.ahb.sentences import NUMBERS
from edieditor.guides.model import Entry, GroupSpec

_SCOPE = r"(?P<scope>Nachricht|UNH|SG\d+(?: [A-Z]{3}(?:\+[\w+/]+)?)?|[A-Z]{3}(?:\+[\w+/]+)?)"
_WHAT = (
    r"(?:[Dd]ie |[Dd]iese |[Dd]as )?(?:Segment bzw\. Segmentgruppe|Segmentgruppe|Segment"
    r"|SG\d+(?: [A-Z]{3}[\w+]*|(?: (?:an|der|zur|[A-Z][a-zäöüß]+))+)?|[A-Z]{3}[\w+]*)"
)
_NUMBER = rf"{'|'.join(NUMBERS)}|\d{{1,6}}"
_HOW = r"(?:nur )??(?P<how>genau|nur|max\.|maximal|bis zu|mindestens)"
_COUNT = rf"(?:{_HOW} )?(?P<count>{_NUMBER}) ?[mM]al"
_REFERENCES = {"Z16": "Z18", "Z17": "Z19", "Z18": "Z32", "Z19": "Z38", "Z20": "Z37", "Z21": "Z20"}
"""For the qualifier of a LOC, that of the RFF which refers to it (UTILMD MIG Strom, SG8 RFF)."""
_ONCE = r"(?P<how>genau|mindestens) einmal"


class Count(NamedTuple):
    least: int
    most: int | None
    indices: list[int]
    """Where it does occur."""
    within: Group
    is_per_item: bool = False
    """Whether the number follows from other parts of the message, and so may be 0."""

    lacks_item: bool = False
    """Whether an ID or a period has no group of its own, although there may be enough groups."""
    doubled: int | None = None
    """A group that is for the same ID or period as an earlier one."""

    @property
    def is_short(self) -> bool:
        return len(self.indices) < self.least or self.lacks_item

    @property
    def surplus(self) -> int | None:
        """The first occurrence that is too many."""
        if self.most and len(self.indices) > self.most:
            return self.indices[self.most]
        return self.doubled

    @property
    def holds(self) -> bool:
        return not self.is_short and self.surplus is None


@lru_cache(maxsize=4096)
def _is_named(group: Entry, scope: str) -> bool:
    if scope in ("Nachricht", "UNH"):
        return group.parent is None
    label, tag, codes = re.findall(r"(SG\d+)? ?([A-Z]{3})?\+*(.*)", scope)[0]
    known = {code for field in group.first.fields for code in field.codes}
    is_tagged = label in ("", group.tag) and tag in ("", group.first.tag)
    return is_tagged and (not codes or not known.isdisjoint(codes.split("/")))


def _scope(look: Lookup, scope: str) -> Group:
    group = look.site.group
    while group.entry is look.site.entry or not _is_named(group.entry, scope):
        group = given(group.parent)
    return group


def _once_per_transaction(count: Callable[..., Count]) -> Callable[..., Count]:
    """For a count that is the same at each of the groups that it counts."""

    @wraps(count)
    def remembered(look: Lookup, *parts: str, **named: str) -> Count:
        key = count, look.site.entry, look.transaction.start, parts, *named.values()
        return look.view.remembered(
            (look.asker.use_case, key), lambda: count(look, *parts, **named)
        )

    return remembered


def _number(word: str) -> int:
    return NUMBERS.get(word) or int(word)


@form(
    REPETITION, rf"Je (?P<path>SG\d+ (?:LOC|SEQ)\+[\w/]+) ist {_ONCE} die Segmentgruppe anzugeben"
)
def _per_location_or_group(look: Lookup, path: str, how: str) -> Count:
    """Once within the named group if that is around the site, and else once for each."""
    if any(_is_named(group, path) for group in look.site.entry.unit.path[:-1]):
        return fixed(look, "ein", how, path)
    return (
        _per_identifier(look, path, "3225", how) if "LOC" in path else _per_group(look, path, how)
    )


@form(
    REPETITION,
    rf"(?:{_WHAT} ist|Ist) {_COUNT}(?: (?:je|pro) {_SCOPE})? anzugeben(?:\. Dabei muss .*)?",
    rf"(?:Pro|Je) {_SCOPE} (?:ist )?(?:{_WHAT} )?{_COUNT}(?: {_WHAT})? anzugeben(?:\. Dabei "
    r"muss .*)?",
    rf"Pro {_SCOPE} kann {_WHAT} {_COUNT} angegeben werden(?:\. (?:Einmal für|Die Angabe) .*)?",
    rf"Diese SG\d+ darf {_COUNT} in der {_SCOPE} angegeben werden",
    rf"Für die ID der (?:[\w-]+ZR|[\w-]+zeitreihe) {_COUNT} je {_SCOPE}",
    rf"Das PIA ist {_COUNT} anzugeben\. Es kann in Abhängigkeit .*",
    reach=Reach.STRUCTURE,
)
def fixed(look: Lookup, count: str, how: str = "genau", scope: str = "") -> Count:
    number, is_least, within = _number(count), how == "mindestens", _scope(look, scope)
    least = number if is_least or how == "genau" else 0
    return Count(least, None if is_least else number, look.occurrences(within), within)


@form(
    REPETITION,
    rf"Innerhalb dieser LIN-Position muss {_WHAT} mindestens (?P<least>{_NUMBER}) Mal angegeben "
    rf"werden und kann bis zu (?P<most>{_NUMBER}) Mal angegeben werden",
)
def _between(look: Lookup, least: str, most: str) -> Count:
    within = _scope(look, "LIN")
    return Count(_number(least), _number(most), look.occurrences(within), within)


@form(
    REPETITION,
    rf"Wenn (?P<path>{PATH}) ist die Segmentgruppe {_COUNT} je {_SCOPE} anzugeben",
    rf"Wenn in derselben (?P<scope>SG\d+) [A-Z]{{3}}\+[\w/]+ das (?P<path>{PATH}) vorhanden, "
    r"ist das "
    rf"Segment {_COUNT} anzugeben",
)
def _fixed_if(look: Lookup, path: str, how: str, count: str, scope: str) -> Count | Moot:
    return fixed(look, count, how, scope) if look.has(path, _scope(look, scope)) else MOOT


@form(
    REPETITION,
    rf"Wenn der Objektcode (?P<code>\d+) im DE1154 des selben (?P<path>{SEGMENT}) nicht vorhanden "
    rf"ist, ist das {SEGMENT} in derselben {_SCOPE} {_COUNT} anzugeben",
)
def _fixed_unless(look: Lookup, code: str, path: str, how: str, count: str, scope: str) -> Count:
    if code in look.values(path, "1154", _scope(look, scope)):
        return fixed(look, "ein", "mindestens", scope)
    return fixed(look, count, how, scope)


@form(
    REPETITION,
    rf"Für (?P<length>\d+)-stellige ID im (?P<path>{SEGMENT}) DE3225 {_COUNT} anzugeben",
)
def _fixed_for_length(look: Lookup, length: str, path: str, how: str, count: str) -> Count | Moot:
    is_meant = any(len(value) == int(length) for value in look.values(path, "3225"))
    return fixed(look, count, how) if is_meant else MOOT


@form(REPETITION, r"Segmentgruppe ist genau einmal für die Angabe der (?P<name>[\w ]+) anzugeben")
def _once_with_name(look: Lookup, name: str) -> Count:
    """It counts the groups whose qualifier has this name, in whatever grammatical case."""
    codes = look.site.entry.first.fields[0].codes
    code = the(code for code in codes if codes[code][:10].casefold() == name[:10].casefold())
    indices = look.occurrences()
    named = [index for index in indices if look.view.segment(index).value(1) == code]
    return Count(1, 1, named, look.transaction)


def _per_item(look: Lookup, how: str, least: int, most: int, within: Group | None = None) -> Count:
    """The same data may stand once for each quality, such as "expected" and "in the system"."""
    within = within or look.transaction
    indices = look.occurrences(within)
    qualities = len({look.view.segment(index).value(1) for index in indices})
    return Count(
        least, most * qualities if how == "genau" else None, indices, within, is_per_item=True
    )


@form(
    REPETITION,
    rf"Für jede (?P<kind>Messlokations-)?ID im (?P<path>{SEGMENT}) DE(?P<element>3225),? {_ONCE} "
    "anzugeben",
    rf"Für jede Produktpaket-ID im (?P<path>{SEGMENT}) DE(?P<element>\d{{4}}) {_ONCE} anzugeben",
)
@_once_per_transaction
def _per_identifier(look: Lookup, path: str, element: str, how: str, kind: str = "") -> Count:
    named = [value for value in look.values(path, element) if not kind or len(value) == 33]
    # Data that changes is given again for each period.
    entry = look.site.entry.first
    indices = look.occurrences() if entry.is_trigger and element == "3225" else []
    periods = {look.period_of(look.view.group_of(index)) for index in indices}
    count = _per_item(look, how, len(set(named)), len(set(named)) * max(len(periods), 1))
    if not entry.is_trigger:
        return count
    if element != "3225":
        return _matched(look, count, named, [look.value(index, element) for index in count.indices])
    qualifiers = {_REFERENCES.get(look.view.segment(index).value(1)) for index in look.find(path)}
    if not all(_may_refer_by(look, qualifier) for qualifier in qualifiers):
        return count
    return _matched(look, count, named, [_object_of(look, index, named) for index in count.indices])


def _may_refer_by(look: Lookup, qualifier: str | None) -> bool:
    """Whether the use case lets the counted group name its object with this RFF."""
    group, rules = look.site.entry.unit, look.asker.use_case.rules
    specs = (child.first for child in group.children) if isinstance(group, GroupSpec) else ()
    listed = (
        rules[spec].fields.get((1, 1)) for spec in specs if spec.tag == "RFF" and spec in rules
    )
    return any(rule and qualifier in rule.codes for rule in listed)


def _object_of(look: Lookup, index: int, named: list[str]) -> str:
    """The ID that a group refers to, by preference one of `named`. Empty if it refers to none."""
    segments = map(look.view.segment, look.find("RFF", look.view.group_of(index)))
    found = [s.value(1, 2) for s in segments if s.value(1) in _REFERENCES.values()]
    return next((value for value in found if value in named), found[0] if found else "")


def _matched(look: Lookup, count: Count, items: list[str], owners: list[str]) -> Count:
    """`owners` says for each counted group which item it is for.

    One that does not say has its own finding, and may be for any item.
    """
    lacking = set(items) - set(owners)
    seen, doubled = set(), None
    for index, owner in zip(count.indices, owners, strict=True):
        quality = look.view.segment(index).value(1)
        period = look.period_of(look.view.group_of(index))
        if count.most and owner in items and (owner, quality, period) in seen and doubled is None:
            doubled = index
        seen.add((owner, quality, period))
    return count._replace(lacks_item=len(lacking) > owners.count(""), doubled=doubled)


@form(
    REPETITION,
    rf"Segment(?:gruppe)? ist {_ONCE} für jede Zeitraum-ID aus dem DE(?P<element>\d{{4}}) der "
    rf"(?P<path>{SEGMENT}) anzugeben",
)
@_once_per_transaction
def _per_period(look: Lookup, how: str, element: str, path: str) -> Count:
    periods = look.values(path, element)
    count = _per_item(look, how, len(set(periods)), len(set(periods)))
    if not look.site.entry.first.is_trigger:
        return count
    return _matched(
        look, count, periods, [look.period_of(look.view.group_of(i)) for i in count.indices]
    )


@form(
    REPETITION,
    rf"Segment ist {_ONCE} für jede Zeitraum-ID aus dem DE\d{{4}} der (?P<path>{SEGMENT}) "
    r"anzugeben, "
    rf"wenn im selben {SEGMENT} im DE(?P<element>\d{{4}}) der Code (?P<code>\w+) enthalten ist",
)
def _per_segment_with_code(look: Lookup, how: str, path: str, element: str, code: str) -> Count:
    number = look.values(path, element).count(code)
    return _per_item(look, how, number, number)


@form(
    REPETITION,
    rf"Für jede (?P<path>{SEGMENT})(?:, welche im PIA\+5 die OBIS-Kennzahl (?P<codes>\S+) "
    rf"übermittelt,)? {_ONCE} anzugeben",
)
@_once_per_transaction
def _per_group(look: Lookup, path: str, how: str, codes: str = "") -> Count:
    groups = look.groups(path)
    if codes:
        wanted = set(codes.split("/"))
        groups = [g for g in groups if wanted & set(look.values("PIA+5", "7140", g))]
    return _per_item(look, how, len(groups), len(groups))


@form(
    REPETITION,
    rf"Segmentgruppe ist {_ONCE} für jede (?P<path>{SEGMENT}) anzugeben, bei der die "
    r"Bedingung(?:en)? "
    r"(?P<keys>\[\d+\](?: ∧ \[\d+\])*) an der Segmentgruppe erfüllt ist\. Dabei ist .*",
)
def _per_group_where(look: Lookup, how: str, path: str, keys: str) -> Count:
    def holds(group: Group) -> bool:
        site = Site(group, group.entry, group.start, look.view.segment(group.start))
        truths = [look.asker.truth(key, site) for key in re.findall(r"\d+", keys) if int(key) < 500]
        if None in truths and False not in truths:
            raise Undecidable
        return all(truths)

    number = sum(map(holds, look.groups(path)))
    return _per_item(look, how, number, number)


@form(
    REPETITION,
    rf"Diese {SEGMENT} ist bis zu \w+ anzugeben\. Es ist so oft anzugeben, wie innerhalb derselben "
    rf"{_SCOPE} das (?P<path>{SEGMENT}) vorhanden ist",
)
def _per_neighbour(look: Lookup, scope: str, path: str) -> Count:
    within = _scope(look, scope)
    number = len(look.find(path, within))
    return _per_item(look, "genau", number, number, within)


@form(
    REPETITION,
    rf"Für jeden Code der Zählzeit aus (?P<path>{PATH}) sind mindestens (?P<count>{_NUMBER}) "
    r"Register "
    "anzugeben, bei denen .*",
)
def _per_code(look: Lookup, path: str, count: str) -> Count:
    return _per_item(look, "mindestens", len(look.find(path)) * _number(count), 0)


@form(
    REPETITION,
    r"Die SG\d+ [\w ]*ist so oft zu wiederholen, dass für alle in SG3 Referenz auf ID der Tranche "
    r"genannten Tranchen (?P<how>genau|mindestens) eine SG\d+ [\w ]*vorhanden ist",
)
def _per_tranche(look: Lookup, how: str) -> Count:
    number = len(look.find("SG3 RFF+Z20"))
    return _per_item(look, how, number, number)
