"""Repetition conditions that count one code or the meters of a gateway, or that give a range."""

from edieditor.ahb.forms.counts import Count, fixed
from edieditor.ahb.forms.table import PATH, REPETITION, SEGMENT, form
from edieditor.ahb.lookup import Lookup, given
from edieditor.ahb.sentences import NUMBERS


def _with_this_code(look: Lookup) -> list[int]:
    place = given(look.site.field).place
    return [i for i in look.occurrences() if look.view.segment(i).value(*place) == look.this_value]


@form(REPETITION, rf"Mindestens? einmal anzugeben, wenn kein (?P<path>{SEGMENT}) vorhanden")
def _code_unless_another(look: Lookup, path: str) -> Count:
    return Count(0 if look.has(path) else 1, None, _with_this_code(look), look.transaction)


@form(REPETITION, r"Code einmal je SG4 IDE\+24")
def _code_once(look: Lookup) -> Count:
    return Count(1, 1, _with_this_code(look), look.transaction)


@form(
    REPETITION,
    r"Segmentgruppe ist mindestens (?P<least>{0})mal und maximal (?P<most>{0})mal je "
    r"(?P<scope>{1}) anzugeben".format("|".join(NUMBERS), SEGMENT),
)
def _within_range(look: Lookup, least: str, most: str, scope: str) -> Count:
    return fixed(look, least, "mindestens", scope)._replace(most=NUMBERS[most])


@form(
    REPETITION,
    rf"Für jedes SMGW das im (?P<gateways>{PATH}) genannt ist, mindestens einmal je "
    rf"(?P<meters>{SEGMENT}) das mit (?P<reference>{SEGMENT}) auf das SMGW referenziert",
)
def _per_meter_of_a_gateway(look: Lookup, gateways: str, meters: str, reference: str) -> Count:
    known = set(look.values(gateways, "7110"))
    references = (look.values(reference, "1154", meter) for meter in look.groups(meters))
    connected = sum(not known.isdisjoint(numbers) for numbers in references)
    return Count(connected, None, look.occurrences(), look.transaction, is_per_item=True)
