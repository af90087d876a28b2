"""The data in a group of a UTILMD as short facts, without the levels that only EDIFACT needs."""

import re
from collections.abc import Collection, Iterator

from edieditor.guides.families import LOCATION
from edieditor.i18n import N_, _, printable
from edieditor.meaning.content.parts import MessagePart
from edieditor.meaning.facts import Fact, Place, Spot, currency_of, joined
from edieditor.meaning.master_data.groups import DataGroup, Kind, PlacedGroup, Use, cut, target
from edieditor.meaning.transactions import Found, Transaction

QUALIFIER, REFERENCE = (1, 1), (1, 2)

_INNER_OPENERS = {"CCI": ("CAV",), "QTY": ("DTM", "STS"), "CTA": ("COM",)}
_CHARACTERISTIC = (3, 1)
_ONLY_HEADINGS = (
    *(("", code) for code in ("ZB3", "E03", "E04", "E13", "Z88", "Z08")),
    *(("", code) for code in ("Z25", "Z26", "Z27", "Z64", "Z75", "Z76")),
    *(("Z35", ""), ("Z66", ""), ("11", "Z33"), ("15", "Z21")),
)
"""The class and the characteristic of those CCI that say nothing which their CAVs do not say."""
_PURPOSES_FOR = {"ZA7": "LF", "ZA8": "NB", "ZA9": "ÜNB"}
_PROFILES, _FORECASTS = ("Z02", "Z03", "Z04", "Z05", "Z12"), ("ZA6", "ZC0")
_DIGITS, _METERING_OPERATOR, _DEVICE_NUMBER = "Z33", "Z91", "Z30"
_CONCESSION_GROUPS = ("KAS", "SA", "SAS", "TA", "TAS", "TK", "TKS")
_CONCESSION_VALUES = (((1, 4), N_("Rate in €/kWh")), ((1, 5), N_("Category of the fee")))
_OPERATOR_KINDS = {
    "Z39": N_("default operator"),
    "Z40": N_("competitive operator"),
    "Z41": N_("fallback operator"),
    "Z19": N_("by contract"),
    "Z20": N_("obliged to continue"),
}
_LOCATION_REFERENCES = {
    "Z16": N_("Market location"),
    "Z18": N_("Market location"),
    "Z19": N_("Metering point"),
    "Z20": N_("Tranche"),
    "Z32": N_("Grid location"),
    "Z34": N_("Upstream metering point"),
    "Z35": N_("Upstream grid location"),
    "Z37": N_("Technical resource"),
    "Z38": N_("Controllable resource"),
}
_CONTROLLING = ("Z32", "Z38")
"""A technical resource names them as its way of being controlled (remarks on these RFF)."""
_OTHER_LABELS = {
    ("RFF", "MG"): N_("Belongs to device"),
    ("RFF", "Z14"): N_("Smart meter gateway"),
    ("RFF", "Z10"): N_("OBIS code"),
    ("RFF", "Z33"): N_("Place in the bundle"),
    ("CAV", _DEVICE_NUMBER): N_("Further device number"),
    ("CAV", "ZB4"): N_("Previous metering operator"),
    ("CCI", "Z99"): N_("Weather station"),
    ("CCI", "ZA0"): N_("Climate zone"),
    ("QTY", "Z38"): N_("Count"),
}
_OF_ITS_OBJECT = re.compile(
    r"(?<!^Art) (?:an )?(?:der|des) (?:erzeugenden |verbrauchenden )?"
    r"(?:(?:Markt|Mess|Netz)lokation|Tranche"
    r"|Zähleinrichtung|Zählwerks|Technischen Ressource|Steuerbaren Ressource)$"
)


def shortened(label: str) -> str:
    """Beneath its Marktlokation, "Spannungsebene der Marktlokation" needs only one word."""
    return _OF_ITS_OBJECT.sub("", label)


def _is_only_heading(found: Found) -> bool:
    segment = found.segment
    key = segment.value(*QUALIFIER), segment.value(*_CHARACTERISTIC)
    return segment.tag == "CCI" and key in _ONLY_HEADINGS


class Leaves:
    """Words the segments of one transaction."""

    def __init__(self, transaction: Transaction) -> None:
        self._message, self._currency = transaction.message, currency_of(transaction)

    def part(self, found: Found) -> MessagePart:
        return MessagePart(self._message, range(found.at, found.at + 1), 0, self._currency)

    def spots(self, found: Found, *places: Place) -> tuple[Spot, ...]:
        """The segment, and those of these fields that are filled."""
        piece = self._message.start + found.at
        filled = (place for place in places if found.segment.value(*place))
        return ((piece, None), *((piece, place) for place in filled))

    def frame(self, data: DataGroup) -> tuple[Spot, ...]:
        """What says only which kind of group it is, and for which period."""
        opener, reference = data.group.opener, data.period_reference
        spots = self.spots(opener, QUALIFIER)
        for found in filter(_is_only_heading, data.group.segments):
            spots += self.spots(found, QUALIFIER, _CHARACTERISTIC)
        if reference:
            return spots + self.spots(reference, QUALIFIER, REFERENCE)
        return spots + self.spots(opener, (2, 1)) if data.period else spots

    def name(self, data: DataGroup) -> str:
        """Of the group, and the same for each quality of its data."""
        part = self.part(data.group.opener)
        subject = part.worded.subject
        qualifier = subject.spec.field_at(*QUALIFIER)
        for_valid_data = subject.choices(qualifier).get(data.topic.code) if qualifier else ""
        names = (for_valid_data, part.group_name) if part.tag == "SEQ" else (part.group_name,)
        return printable(next(filter(None, names), part.worded.label), 120)

    def of_group(self, data: DataGroup, omitted: Collection[int] = ()) -> list[Fact]:
        """Without the segments with these indices."""
        opener, *others = data.group.segments
        shown = (f for f in others if f.at not in omitted and f is not data.period_reference)
        facts = [fact for inner in cut(shown, _INNER_OPENERS) for fact in self._of_inner(inner)]
        if (data.topic.use, data.topic.kind) == (Use.ITSELF, Kind.TECHNICAL_RESOURCE):
            controlling = {self.part(f).piece for f in data.group.references(*_CONTROLLING)}
            text = _("Controlled through {location}")
            facts = [
                fact.named(text.format(location=fact.label)) if fact.piece in controlling else fact
                for fact in facts
            ]
        if opener.segment.tag == "NAD":
            return [self._party(opener).named(self.name(data)).holding(facts)]
        is_unresolved = opener.at not in omitted and not data.period_reference
        if opener.segment.tag == "RFF" and target(opener) and is_unresolved:
            return [self.of_segment(opener), *facts]
        return facts

    def _party(self, found: Found) -> Fact:
        """The name and the address in one line."""
        fact = self.part(found).segment_fact
        return joined([fact._replace(facts=()), *fact.facts])

    def of_segment(self, found: Found) -> Fact:
        fact, key = self.part(found).segment_fact, (found.segment.tag, found.segment.value(1))
        if key[0] == "RFF" and key[1] in _LOCATION_REFERENCES and fact.place == REFERENCE:
            return fact._replace(label=_(_LOCATION_REFERENCES[key[1]]), role=LOCATION)
        if key == ("CAV", _METERING_OPERATOR):
            return self._metering_operator(found, fact)
        if key[0] == "CAV" and key[1] in _CONCESSION_GROUPS:
            return self._concession_fee(found, fact)
        return fact.named(_(_OTHER_LABELS[key])) if key in _OTHER_LABELS else fact

    def _of_inner(self, inner: PlacedGroup) -> Iterator[Fact]:
        opener, *members = inner.segments
        first, values = self.of_segment(opener), [self.of_segment(found) for found in members]
        kind, code = opener.segment.value(1), opener.segment.value(*_CHARACTERISTIC)
        if opener.segment.tag == "CTA" and values and not first.text:
            yield values[0].covering(first)
            yield from values[1:]
        elif _is_only_heading(opener):
            yield from map(self._digits, members, values) if code == _DIGITS else values
        elif opener.segment.tag != "CCI" or not values:
            yield first.holding(values)
        elif not kind and code in _PURPOSES_FOR:
            label = _("Purpose for the {role}").format(role=_PURPOSES_FOR[code])
            heading = self.spots(opener, QUALIFIER, _CHARACTERISTIC)
            yield joined(values).named(label).showing(heading)
        elif not kind and code in _FORECASTS:
            yield joined([first, *values])
        elif kind in _PROFILES or first.label == values[0].label:
            yield joined([*values, first]).named(first.label)
        elif len(values) == 1 and not first.text and first.label in values[0].label:
            yield values[0].covering(first).holding(first.facts)
        else:
            yield first.holding(values)

    def _metering_operator(self, found: Found, full: Fact) -> Fact:
        """With a word for each of the guide's long names."""
        full = full.named(_("Metering point operator"))
        places: list[Place] = [(1, 4), (1, 5)]
        codes = [code for place in places if (code := found.segment.value(*place))]
        operator = self.part(found).field((1, 2), full.label)
        if not (operator and codes and all(code in _OPERATOR_KINDS for code in codes)):
            return full
        kinds = ", ".join(_(_OPERATOR_KINDS[code]) for code in codes)
        return operator._replace(
            text=f"{operator.text} ({kinds})",
            hint=full.text,
            covers=self.spots(found, QUALIFIER, *places),
        )

    def _concession_fee(self, found: Found, full: Fact) -> Fact:
        """The guide calls both of its further values a Merkmalswert (MIG Gas, remarks on 7110)."""
        part = self.part(found)
        group = part.field(QUALIFIER, full.label) or full
        return group.holding(part.field(place, _(label)) for place, label in _CONCESSION_VALUES)

    def _digits(self, found: Found, full: Fact) -> Fact:
        before, after = found.segment.value(1, 4), found.segment.value(1, 5)
        if not (before and after and (fact := self.part(found).field((1, 4), _("Digits")))):
            return full
        text = _("{before} before and {after} after the decimal mark")
        text = text.format(before=printable(before), after=printable(after))
        return fact._replace(text=text, copied="", covers=self.spots(found, (1, 5)))
