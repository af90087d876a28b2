"""Conditions on which values are measured, in this group and in others of the same location."""

import re

from edieditor.ahb.forms.table import PREREQUISITE, SAME_PERIOD, SEGMENT, form
from edieditor.ahb.lookup import Lookup, the
from edieditor.ahb.message_view import Group

# By the third and fourth number of an OBIS code (Codeliste der OBIS-Kennzahlen, chapter 3).
_MEASURES = {
    "Wirkarbeit und kumuliert": r"[12]\.[89]",
    "Wirkarbeit und 1/4 Stunde": r"[12]\.29",
    "Wirkarbeit und höchste 1/4 Stunde im Monat": r"[12]\.6",
    "Blindarbeit": r"[3-8]\.(?:8|9|29)",
}
_OBIS_FOR = rf"OBIS-Kennzahl für (?P<measure>{'|'.join(_MEASURES)}) im PIA\+5"
_ONE_OR_NONE = r"(?P<negated>k)?eine (?P<other>weitere |andere )?"
_PRODUCT = r"mit PIA\+5\+(?P<product>\d+):Z11"
_SAME_LOCATION = r"mit dem RFF\+Z18 auf die gleiche ID einer Marktlokation referenziert"


def _has_measure(look: Lookup, group: Group, measure: str) -> bool:
    """Undecided without an OBIS code for electricity."""
    code = the(re.finditer(r"^1-\d+:(\d+\.\d+)\.\d+$", the(look.values("PIA+5", "7140", group))))
    return bool(re.fullmatch(_MEASURES[measure], code[1]))


def _candidates(look: Lookup, head: str, other: str) -> list[Group]:
    return [group for group in look.groups(head) if not other or group != look.block]


def _of_same_location(look: Lookup, groups: list[Group]) -> list[Group]:
    location = the(look.values("RFF+Z18", "1154", look.block))
    return [group for group in groups if location in look.values("RFF+Z18", "1154", group)]


@form(PREREQUISITE, rf"Wenn in derselben SG8(?: SEQ\+[\w/]+)? eine {_OBIS_FOR} vorhanden")
def _this_group_measures(look: Lookup, measure: str) -> bool:
    return _has_measure(look, look.group("SG8"), measure)


@form(
    PREREQUISITE,
    rf"Wenn {_ONE_OR_NONE}(?P<head>{SEGMENT}) mit einer {_OBIS_FOR}, mit {SAME_PERIOD} und "
    rf"identischem Code im DE1229 des {SEGMENT} vorhanden",
)
def _same_period_measures(
    look: Lookup, head: str, measure: str, negated: str = "", other: str = ""
) -> bool:
    quality = look.value(look.group("SG8").start, "1229")
    groups = look.of_this_period(_candidates(look, head, other))
    alike = (group for group in groups if look.value(group.start, "1229") == quality)
    return any(_has_measure(look, group, measure) for group in alike) != bool(negated)


@form(
    PREREQUISITE,
    rf"Wenn {_ONE_OR_NONE}(?P<head>{SEGMENT}), {_SAME_LOCATION} wie das RFF\+Z18 in dieser SG8, "
    rf"mit einer {_OBIS_FOR} vorhanden",
)
def _same_location_measures(
    look: Lookup, head: str, measure: str, negated: str = "", other: str = ""
) -> bool:
    groups = _of_same_location(look, _candidates(look, head, other))
    return any(_has_measure(look, group, measure) for group in groups) != bool(negated)


@form(
    PREREQUISITE,
    rf"Wenn {_ONE_OR_NONE}(?P<head>{SEGMENT}), (?P<location>{_SAME_LOCATION}), {_PRODUCT} "
    "vorhanden ist",
    rf"Wenn {_ONE_OR_NONE}(?P<head>SG\d+ LIN DE1229 = \w+) {_PRODUCT} vorhanden ist",
)
def _another_group_has_product(
    look: Lookup, head: str, product: str, location: str = "", negated: str = "", other: str = ""
) -> bool:
    groups = _candidates(look, head, other)
    if location:
        groups = _of_same_location(look, groups)
    return any(product in look.values("PIA+5", "7140", group) for group in groups) != bool(negated)
