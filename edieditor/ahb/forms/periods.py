"""Conditions on the Zeitraum-ID, by which a transaction gives its data for several periods."""

from edieditor.ahb.forms.articles import are_several
from edieditor.ahb.forms.moments import next_midnight
from edieditor.ahb.forms.table import (
    DEMAND,
    PATH,
    PREREQUISITE,
    SAME_PERIOD,
    SEGMENT,
    TIME,
    form,
)
from edieditor.ahb.lookup import MOOT, Lookup, Outcome, given, number, the
from edieditor.ahb.message_view import Group, Truth
from edieditor.ahb.queries import COMPARISONS, agreed
from edieditor.values import dates

_PERIODS = r"(?P<periods>SG6 RFF\+[\w/]+)"
_FIRST = r"mit der Zeitraum-ID 1 im DE1156"


def _this_number(look: Lookup) -> int:
    return int(number(look.period_of(look.block)))


def _period_with(look: Lookup, periods: str, identifier: str) -> Group:
    return the(group for group in look.groups(periods) if look.period_of(group) == identifier)


@form(
    DEMAND,
    rf"Es ist der Wert einzutragen, der sich aus der Wiederholungshäufigkeit des {_PERIODS} "
    r"ergibt\. Bedeutet: .*",
)
def _is_numbered_in_turn(look: Lookup, periods: str) -> Outcome:
    indices = look.find(periods)
    return (
        number(look.this_value) == indices.index(look.index) + 1 if look.index in indices else MOOT
    )


@form(
    PREREQUISITE,
    rf"Wenn im selben {_PERIODS} im DE1156 eine Zeitraum-ID genannt ist, die kleiner ist als in "
    r"einem anderen SG6 RFF\+[\w/]+ DE1156",
)
def _has_a_later_period(look: Lookup, periods: str) -> bool:
    if look.block.start not in look.find(periods):
        return False
    return any(number(other) > _this_number(look) for other in look.values(periods, "1156"))


@form(PREREQUISITE, rf"Nur bei dem ältesten Zeitraum welcher mit {_PERIODS} beschrieben ist")
def _is_the_oldest_period(look: Lookup, periods: str) -> bool:
    return _this_number(look) == the(sorted(map(number, look.values(periods, "1156"))))


@form(
    TIME,
    rf"Wenn dieses DTM\+Z25 im SG6 RFF {_FIRST} (?:gekennzeichnet )?ist, muss das Datum in diesem "
    r"DE2380 der direkt auf DTM\+137 DE2380 folgende Tag 0:00 Uhr "
    r"(?P<older>oder ein älterer Tag als dieser 0:00 Uhr )?deutscher Zeit sein",
    rf"Wenn dieses DTM\+Z25 im SG6 RFF {_FIRST} ist, muss das Datum der darauffolgende "
    r"(?P<older>oder ein älterer )?Tag 0:00 Uhr deutscher Zeit vom DTM\+137 DE2380 entsprechen",
)
def _first_period_begins_in_time(look: Lookup, older: str = "") -> Outcome:
    if _this_number(look) != 1:
        return MOOT
    return bool(
        COMPARISONS["≤" if older else "="](look.this_moment, next_midnight(look.time("DTM+137")))
    )


@form(
    TIME,
    rf"Wenn dieses DTM\+Z25 nicht im {_PERIODS} {_FIRST} ist, muss das Datum dem DTM\+Z26 des "
    r"SG6 RFF\+[\w/]+ mit der nächst niedrigeren Zeitraum-ID im DE1156 entsprechen",
)
def _begins_where_the_last_ends(look: Lookup, periods: str) -> Outcome:
    if _this_number(look) == 1 or look.block.start not in look.find(periods):
        return MOOT
    before = _period_with(look, periods, str(_this_number(look) - 1))
    return look.this_moment == look.time("DTM+Z26", before)


@form(
    PREREQUISITE,
    r"Wenn die Zeitraum-ID im DE1050 dieser SG8 SEQ, welche mit der Zeitraum-ID einer "
    rf"{_PERIODS} identisch ist und in deren SG das SG6 DTM\+Z25 im DE2380 (?P<sign>[<>≤≥]) "
    r"(?P<digits>\d{12})\?\+00 ist",
)
def _this_period_begins(look: Lookup, periods: str, sign: str, digits: str) -> Truth:
    limit = given(dates.moment(f"{digits}+00", "303"))
    begins = (look.time("DTM+Z25", group) for group in look.of_this_period(look.groups(periods)))
    return agreed(COMPARISONS[sign](begin, limit) for begin in begins)


@form(
    PREREQUISITE,
    rf"Wenn im (?P<head>{SEGMENT}) mit {SAME_PERIOD} im (?:{SEGMENT} )?DE1050 wie in diese[mr] SG8"
    rf"(?: SEQ)?, das (?P<path>{PATH}) (?P<negated>nicht )?vorhanden",
    rf"Wenn in der (?P<head>SG8 SEQ\+\w+)/(?P<path>{SEGMENT}) mit {SAME_PERIOD} im DE1050 "
    rf"(?P<last>{SEGMENT}) vorhanden",
    rf"Wenn (?P<head>{SEGMENT}) (?P<path>{SEGMENT}), mit {SAME_PERIOD} im DE1050 wie im DE3224 "
    r"dieses Segments(?: vorhanden)?",
    r"Wenn in dieser SG8 im SEQ\+\w+ im DE1050 eine Zeitraum-ID angegeben wird, wie in einer "
    rf"(?P<head>{SEGMENT}) (?P<path>{SEGMENT}) im DE1154",
)
def _this_period_has(
    look: Lookup, head: str, path: str, last: str = "", negated: str = ""
) -> Truth:
    groups = look.of_this_period(look.groups(head))
    if not groups:
        return None if negated else False
    return agreed(look.has(f"{path} {last}".strip(), group) != bool(negated) for group in groups)


@form(
    PREREQUISITE,
    rf"Wenn (?P<path>{SEGMENT}) mit {SAME_PERIOD} im DE3224 (?P<negated>nicht )?vorhanden wie in "
    r"dieser SG8 im DE1050 des SEQ\+\w+",
)
def _this_period_has_location(look: Lookup, path: str, negated: str = "") -> bool:
    return bool(look.of_this_period(look.groups(path))) != bool(negated)


@form(
    PREREQUISITE,
    rf"Wenn mehr als ein (?P<tag>SG\d+) namens (?P<name>[\w -]+?)(?P<period> mit {SAME_PERIOD} im "
    "DE1050)? vorhanden",
)
def _has_several(look: Lookup, tag: str, name: str, period: str = "") -> Truth:
    entries = [e for e in look.transaction.entry.children if e.tag == tag and e.name == name]
    groups = [group for group in look.groups(tag) if group.entry is the(entries)]
    return are_several(look, look.of_this_period(groups) if period else groups)


@form(
    PREREQUISITE,
    rf"Wenn im (?P<head>{SEGMENT}) mit {SAME_PERIOD} im DE1050 wie im DE3224 dieses Segments, das "
    rf"(?P<path>{SEGMENT}) im DE1153 der Code \w+ vorhanden, und im DE1154 ein Code vorhanden ist "
    r"welcher nicht der Code (?P<code>[\d ]+) ist",
)
def _this_period_has_other_code(look: Lookup, head: str, path: str, code: str) -> bool:
    groups = look.of_this_period(look.groups(head))
    values = (value for group in groups for value in look.values(path, "1154", group))
    return any(value != code.replace(" ", "") for value in values)
