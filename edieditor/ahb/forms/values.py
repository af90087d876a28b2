"""Conditions on codes, amounts and other single values."""

import re

from edieditor.ahb.forms.table import DEMAND, PATH, PREREQUISITE, SEGMENT, form
from edieditor.ahb.lookup import MOOT, Lookup, Outcome, given, number, the
from edieditor.ahb.queries import COMPARISONS


@form(DEMAND, r"Es (?:ist|muss) der Code (?P<code>[A-Z0-9-]+) (?:einzutragen|sein)")
def _is_code(look: Lookup, code: str) -> bool:
    return look.this_value == code


@form(
    DEMAND,
    r"Wenn in diesem [A-Z]{3} DE(?P<element>\d{4}) = (?P<value>\w+), "
    r"dann ist nur der Code (?P<code>\w+) möglich",
)
def _is_code_if(look: Lookup, element: str, value: str, code: str) -> Outcome:
    return look.this_value == code if look.value(look.index, element) == value else MOOT


@form(
    DEMAND,
    rf"Innerhalb eines SG\d+ IDE müssen alle DE(?P<element>\d{{4}}) der (?P<path>{SEGMENT}) "
    "den identischen Wert enthalten",
)
def _is_like_the_first(look: Lookup, element: str, path: str) -> bool:
    values = look.values(path, element)
    return not values or look.value(look.index, element) in ("", values[0])


@form(
    DEMAND,
    r"In jedem DE(?P<element>\d{4}) dieses DTM-Segments innerhalb eines IDE\+24 muss der gleiche "
    "Code angegeben werden",
)
def _is_like_the_first_of_its_entry(look: Lookup, element: str) -> bool:
    return look.value(the(look.occurrences()), element) == look.value(look.index, element)


@form(
    DEMAND,
    r"Der in diesem Datene?lement angegebene Code der \w+ muss innerhalb eines Vorgangs "
    r"(?:\(IDE\) )?eindeutig sein",
)
def _is_unique(look: Lookup) -> bool:
    element, so_far = given(look.site.field).id, [i for i in look.occurrences() if i <= look.index]
    return [look.value(index, element) for index in so_far].count(look.this_value) == 1


@form(
    PREREQUISITE,
    r"Wenn in dieser SG4 IDE\+24 das STS\+E01\+\+(?P<answers>\w+:[\w/]+(?: bzw\. \w+:[\w/]+)*) "
    "nicht vorhanden",
)
def _lacks_answers(look: Lookup, answers: str) -> bool:
    return not any(look.has(f"STS+E01++{answer}") for answer in answers.split(" bzw. "))


@form(
    PREREQUISITE,
    rf"Wenn (?P<negated>nicht )?(?P<path>{SEGMENT}) einmal mit (?P<one>{SEGMENT}) und einmal mit "
    rf"(?P<other>{SEGMENT}) in dieser (?P<group>SG\d+) vorhanden",
)
def _has_both(look: Lookup, path: str, one: str, other: str, group: str, negated: str = "") -> bool:
    has_both = all(look.has(f"{path} {last}", look.group(group)) for last in (one, other))
    return has_both != bool(negated)


@form(
    PREREQUISITE,
    rf"Wenn in keinem (?P<path>{PATH})/(?P<last>CAV\+\w+) der Code (?P<code>\d+) vorhanden ist",
)
def _lacks_property(look: Lookup, path: str, last: str, code: str) -> bool:
    return code not in look.values(f"{path} {last}", "7110")


@form(
    PREREQUISITE,
    rf"Wenn (?P<path>{SEGMENT}) CAV\+ Code für [\w-]+ \(ausgenommen (?P<code>\w+)\) vorhanden",
)
def _has_another_code(look: Lookup, path: str, code: str) -> bool:
    return any(value != code for value in look.values(f"{path} CAV", "7111"))


@form(
    PREREQUISITE,
    r"Wenn eine untergeordnete SG vorhanden",
    r"Wenn ein Segment innerhalb der SG vorhanden",
)
def _has_content(look: Lookup) -> bool:
    """Whether the group is there, with more than its first segment."""
    group = look.site.group
    return group.entry is look.site.entry.unit and group.stop - group.start > 1


@form(
    PREREQUISITE,
    rf"Wenn MP-ID aus (?P<one>{SEGMENT}) mit MP-ID aus (?P<party>{SEGMENT}) identisch ist",
)
def _is_same_party(look: Lookup, one: str, party: str) -> bool:
    return the(look.values(one, "1154")) == the(look.values(party, "3039"))


@form(
    PREREQUISITE,
    rf"Wenn nicht dieselbe MP-ID in (?P<party>{SEGMENT}) und im (?P<path>{PATH}) vorhanden",
)
def _is_another_party(look: Lookup, party: str, path: str) -> Outcome:
    party_id = the(look.values(party, "3039"))
    others = {party_id != value for value in look.values(path, "1131")}
    return others.pop() if len(others) == 1 else None


@form(
    PREREQUISITE,
    rf"Wenn fälliger Betrag \((?P<path>{SEGMENT})\) (?P<sign>[<>≤≥]) (?P<limit>\d+)",
)
def _amount_compares(look: Lookup, path: str, sign: str, limit: str) -> bool:
    return bool(COMPARISONS[sign](number(the(look.values(path, "5004"))), int(limit)))


@form(
    DEMAND,
    rf"Bei (?P<group>SG\d+) (?P<document>{SEGMENT}) ist der Wert aus derselben (?P<path>{SEGMENT}) "
    r"(?:(?P<negated>mit \(-1\) multipliziert)|unverändert) anzugeben",
)
def _repeats_amount(
    look: Lookup, group: str, document: str, path: str, negated: str = ""
) -> Outcome:
    if not look.has(document, look.group(group)):
        return MOOT
    other = number(the(look.values(path, "5004", look.group(group))))
    return number(look.this_value) == (-other if negated else other)


@form(
    DEMAND,
    r"Wenn SG9 PIA\+5\+(?P<one>\S+) vorhanden ist, darf mittels Wiederholung SG9 LIN in derselben "
    r"Nachricht das SG9 PIA\+5\+(?P<others>\S+) nicht mehr angegeben werden",
)
def _excludes_products(look: Lookup, one: str, others: str) -> Outcome:
    if not look.has(f"PIA+5+{one}", look.view.root):
        return MOOT
    return look.this_value not in re.sub(r"\?", "", others).split("/")


@form(
    PREREQUISITE,
    r"Wenn keine weitere (?P<group>SG\d+) mit demselben Meldepunkt und (?P<path>DTM\+\w+) "
    r"vorhanden",
)
def _no_other_has(look: Lookup, group: str, path: str) -> bool:
    this_group = look.group(group)
    location = the(look.values("LOC+172", "3225", this_group))
    others = (other for other in look.groups(group) if other != this_group)
    return not any(
        location in look.values("LOC+172", "3225", other) and look.has(path, other)
        for other in others
    )


@form(
    PREREQUISITE,
    r"Wenn in dieser SG15 STS das SG15 RFF\+ACW nicht identisch mit dem SG15 RFF\+ACW der "
    rf"(?P<path>{SEGMENT}) ist",
)
def _has_another_reference(look: Lookup, path: str) -> bool:
    reference = the(look.values("RFF+ACW", "1154", look.group("SG15")))
    others = look.groups(path)
    return all(reference not in look.values("RFF+ACW", "1154", other) for other in others)


@form(
    PREREQUISITE,
    r"Wenn der Code im DE3207 in der EDI@Energy Codeliste der europäischen Ländercodes in "
    r"der Spalte "
    r"PLZ vorhanden ein X (?:enthält|aufgeführt ist)",
)
def _country_has_postcodes(look: Lookup) -> Outcome:
    """For another country, only that list can tell."""
    return look.value(look.index, "3207") == "DE" or None


@form(
    PREREQUISITE,
    rf"Wenn innerhalb der Nachricht in einem (?P<path>{SEGMENT}) das DE7143 des (?P<ordinal>\d)\. "
    r"C212 mit einem Code ungleich (?P<code>\w+) [\w ]+ vorhanden ist",
)
def _has_another_purpose(look: Lookup, path: str, ordinal: str, code: str) -> bool:
    """In a PIA, the composites C212 follow the qualifier, and DE7143 is their second component."""
    segments = map(look.view.segment, look.find(path, look.view.root))
    return any(segment.value(int(ordinal) + 1, 2) not in ("", code) for segment in segments)


@form(DEMAND, r"Es sind alle Codes aus der Codeliste (?P<name>\w+) erlaubt")
def _is_in_answer_list(look: Lookup, name: str) -> Outcome:
    """A code that the list lacks is reported by the check of answer codes."""
    return True if look.view.answer_code(name, look.this_value) else None
