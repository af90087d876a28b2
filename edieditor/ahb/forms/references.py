"""Conditions that follow a reference from one group of a transaction to another."""

from edieditor.ahb.forms.table import PATH, PREREQUISITE, REFERENCE, SAME_PERIOD, SEGMENT, form
from edieditor.ahb.lookup import Lookup, given, the
from edieditor.ahb.message_view import Group, Truth
from edieditor.ahb.queries import agreed


def _referring(look: Lookup, head: str, reference: str, value: str) -> list[Group]:
    return [group for group in look.groups(head) if value in look.values(reference, "1154", group)]


def _this_reference(look: Lookup, reference: str) -> str:
    return the(look.values(reference, "1154", look.block))


@form(
    REFERENCE,
    rf"Es ist eine Produktpaket-ID aus dem DE(?P<element>\d{{4}}) von einem (?P<path>{SEGMENT}) "
    "zu nennen",
    r"Es ist die Zeitraum-ID vom DE(?P<element>1156) aus einem passenden (?P<path>SG6 RFF\+[\w/]+) "
    "einzutragen",
)
def _names_one_of(look: Lookup, element: str, path: str) -> Truth:
    """Undecided if the message has no ID to refer to. That is reported elsewhere."""
    known = look.values(path, element)
    return look.this_value in known if known else None


@form(
    PREREQUISITE,
    rf"Wenn kein (?P<head>{SEGMENT}) (?P<period>mit {SAME_PERIOD} im DE1050 )?auf die gleiche "
    rf"Marktlokation-ID mit dem (?P<reference>{SEGMENT}) referenziert wie dieses {SEGMENT}",
)
def _none_refers_alike(look: Lookup, head: str, reference: str, period: str = "") -> bool:
    if not look.has(head):
        return True
    groups = _referring(look, head, reference, _this_reference(look, reference))
    return not (look.of_this_period(groups) if period else groups)


@form(
    PREREQUISITE,
    rf"Wenn das (?P<pointer>{SEGMENT}) aus dieser SG\d+ auf das gleiche {SEGMENT}, wie ein "
    rf"(?P<reference>{SEGMENT}) aus einer (?P<head>{SEGMENT})"
    r"(?:, in de[mr]| verweist, und dort das) "
    rf"(?P<path>{PATH}) vorhanden(?: ist)?(?:, referenziert)?",
)
def _same_location_has(look: Lookup, pointer: str, reference: str, head: str, path: str) -> bool:
    if not look.has(f"{head} {path}"):
        return False
    groups = _referring(look, head, reference, _this_reference(look, pointer))
    return any(look.has(path, group) for group in groups)


@form(
    PREREQUISITE,
    rf"Wenn im (?P<head>{SEGMENT}) mit der gleichen ID im (?P<reference>{SEGMENT}) wie in diesem "
    rf"SG8 das (?P<path>{PATH}) vorhanden",
)
def _group_of_same_id_has(look: Lookup, head: str, reference: str, path: str) -> bool:
    return _same_location_has(look, reference, reference, head, path)


@form(
    PREREQUISITE,
    rf"Wenn noch mindestens eine weitere (?P<head>{SEGMENT}) (?P<period>mit {SAME_PERIOD} aus dem "
    rf"DE1050 dieser SG8 )?mit dem (?P<reference>{SEGMENT}) auf die gleiche Identifikation/Nummer "
    "des Gerätes referenziert",
)
def _another_refers_alike(look: Lookup, head: str, reference: str, period: str = "") -> bool:
    groups = _referring(look, head, reference, _this_reference(look, reference))
    return len(look.of_this_period(groups) if period else groups) > 1


@form(
    PREREQUISITE,
    rf"Wenn in keinem (?P<head>{SEGMENT})(?: \w+daten)? das (?P<reference>{SEGMENT}) der in diesem "
    r"RFF DE1154 genannte Gerätenummer des Zählers vorhanden ist",
)
def _none_refers_to_meter(look: Lookup, head: str, reference: str) -> bool:
    if not look.has(head):
        return True
    return not _referring(look, head, reference, given(look.value(look.index, "1154")))


@form(
    PREREQUISITE,
    rf"Wenn im (?P<head>{SEGMENT}) (?:mit {SAME_PERIOD} im SG8 SEQ DE1050, sowie identischer "
    r"Qualität im DE1229 der SG8 SEQ )?für die in diesem RFF DE1154 genannte Gerätenummer eines "
    rf"Zählers das (?P<path>{SEGMENT}) nicht vorhanden ist",
)
def _meter_lacks(look: Lookup, head: str, path: str) -> Truth:
    meter = look.value(look.index, "1154")
    groups = [g for g in look.groups(head) if meter in look.values("CAV+Z30", "7110", g)]
    return agreed(not look.has(path, group) for group in look.of_this_period(groups))


@form(
    PREREQUISITE,
    rf"Wenn der Objektcode im (?P<reference>{SEGMENT}) im DE1154 derselben {SEGMENT} in einem "
    rf"weiteren (?P<head>{SEGMENT}) (?P<likeness>(?:mit|und) .*) vorhanden ist",
)
def _object_code_recurs(look: Lookup, reference: str, head: str, likeness: str) -> bool:
    def marks(group: Group) -> list[object]:
        return [
            "fortlaufenden Nummer" in likeness and look.values(reference, "1156", group),
            "Zeitraum-ID" in likeness and look.period_of(group),
            "DE1229" in likeness and look.value(group.start, "1229"),
        ]

    groups = _referring(look, head, reference, _this_reference(look, reference))
    return [marks(group) for group in groups].count(marks(look.block)) > 1


@form(
    PREREQUISITE,
    rf"Wenn die Marktlokations-ID im {SEGMENT} derselben {SEGMENT} mit {SAME_PERIOD} "
    rf"im DE1050 nicht auf ein (?P<head>{SEGMENT}) verweist, welches im (?P<path>{SEGMENT}) "
    r"den Code "
    r"der Lokationsbündelstruktur mit der ID (?P<code>[\d ]+) vorhanden ist",
)
def _is_not_in_structure(look: Lookup, head: str, path: str, code: str) -> Truth:
    """Where there is such a structure, the text does not say how the location refers to it."""
    return (
        None if look.of_this_period(_referring(look, head, path, code.replace(" ", ""))) else True
    )
