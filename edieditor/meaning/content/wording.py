"""One segment as a fact. Every value is shown, unless it is declared to be only technical."""

from collections.abc import Container, Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from edieditor import partners
from edieditor.document.checking.message import Message
from edieditor.document.views import node_labels
from edieditor.guides.decision_trees import TREE_NAME, answer_fields
from edieditor.guides.directory import Nature, directory
from edieditor.guides.families import LOCATION
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import N_, _, printable
from edieditor.meaning.content import amounts, names, periods
from edieditor.meaning.facts import Fact, Place, each_once, joined
from edieditor.syntax.segment import Segment
from edieditor.values import identifiers

LONGEST_TEXT = 3000
"""The five lines of a free text fit."""

_LONGEST_CODE = 3
_CODE_LIST, _CHANNEL, _ANY_LOCATION = "1131", "3155", "172"
_QUALIFIERS = (
    *("3139", _CHANNEL, "4035", "4279", "5125", "5245", "5283", "5463", "6167", "7405", "7431"),
    *("8053", "9649"),
)
"""Beside those of the directory, these data elements say what the rest of their segment means."""
_AS_USUAL = {("5305", "S"), ("5153", "VAT"), ("1225", "9")}
"""The standard rate, VAT, and an original. Only other codes are worth a word."""
_LINES = {"3036": ", ", "3192": " ", "4440": " ", "7008": " "}
"""The data elements whose repeats are the lines of one name or text, and what joins them."""
_ADDRESS = ("3042", "3251", "3164", "3207", "3124")
"""Street, postcode, city, country and additions."""
_LOCATIONS = ("location", "market-location", "metering-point", "resource")
"""Kinds of value."""
_PARTNERS = {"MS": N_("Sender"), "MR": N_("Recipient")}
_NUMBERED = ("BGM", "DOC", "LIN")
"""Their label names their number, and so does not fit their other values."""


class _Natures(NamedTuple):
    """The fields of a segment that are read in a special way."""

    technical: frozenset[Place]
    amounts: frozenset[Place]
    qualifier: Field | None


class _FieldFact(NamedTuple):
    element_id: str
    fact: Fact


@lru_cache(maxsize=4096)
def _natures(spec: SegmentSpec) -> _Natures:
    def places(nature: Nature) -> frozenset[Place]:
        return frozenset(field.place for field in directory().possible_bearers(nature, spec))

    first = spec.find(_CHANNEL) or spec.field_at(1, 1)
    is_qualifier = first and (first.id in _QUALIFIERS or first.place in places(Nature.QUALIFIER))
    ranges = {field.place for field in spec.fields if field.id in ("6152", "6162")}
    return _Natures(
        places(Nature.TECHNICAL), places(Nature.AMOUNT) | ranges, first if is_qualifier else None
    )


def filled(segment: Segment) -> Iterator[tuple[Place, str]]:
    for element, components in enumerate(segment.elements, 1):
        for component, value in enumerate(components, 1):
            if value:
                yield (element, component), value


class Worded:
    """A segment, ready to be put into words."""

    def __init__(self, message: Message, index: int, currency: str = "EUR") -> None:
        self.subject = subject = message.named_subject(index)
        self._segment, self._spec = subject.segment, subject.spec
        self._message, self._index = message, index
        self._piece, self._currency = message.start + index, currency
        self._natures = _natures(subject.spec)
        label, self._naming_place = self._name()
        self.label = names.shortened(label)

    def _name(self) -> tuple[str, Place | None]:
        """With the place of the qualifier whose meaning the name has."""
        segment, qualifier = self._segment, self._natures.qualifier
        if (segment.tag, segment.value(1)) == ("LOC", _ANY_LOCATION):
            if identifiers.MARKET_LOCATION.shape.fullmatch(segment.value(2)):
                return _("Market location"), (1, 1)
            if identifiers.METERING_POINT.shape.fullmatch(segment.value(2)):
                return _("Metering point"), (1, 1)
        name = node_labels.segment_name(self.subject) if self._spec.is_open else self._spec.name
        name = name or _("Unknown segment {tag}").format(tag=printable(segment.tag, 12))
        plain = names.plain_word(segment.tag, name)
        code = segment.value(*qualifier.place) if qualifier else ""
        if not (qualifier and code):
            return plain or name, None
        if plain and segment.tag == "NAD" and code in _PARTNERS:
            return _(_PARTNERS[code]), qualifier.place
        # An entry with one qualifier has BDEW's name for it, and the qualifier only that of the UN.
        is_named_by_it = bool(plain) and segment.tag not in ("PIA", "PRI", "LIN")
        if self._is_fixed(qualifier) and not is_named_by_it:
            return plain or name, qualifier.place
        if meaning := self.meaning(qualifier):
            meaning = plain if segment.tag in ("PIA", "PRI") and plain else meaning
            return names.plain_word(segment.tag, meaning) or meaning, qualifier.place
        if len(code) > _LONGEST_CODE:
            return plain or name, None
        return f"{plain or name} ({printable(code)})", qualifier.place

    def meaning(self, field: Field) -> str:
        """Of a channel or a currency the usual short name, where a guide has that of the UN."""
        value, usual = self._segment.value(*field.place), ""
        if field.id in (_CHANNEL, amounts.CURRENCY):
            usual = directory().common_meaning(self._segment.tag, field, value)
        return usual or names.without_remark(node_labels.meaning_of(self.subject, field))

    def _is_fixed(self, field: Field) -> bool:
        """Whether the guide allows only this code here, so that the segment's name says it."""
        borrowed = self.subject.borrowed
        listed = field.codes or (borrowed.entry_codes(field) if borrowed else {})
        value = self._segment.value(*field.place)
        return len(listed) == 1 and value in listed and len(value) <= _LONGEST_CODE

    def _is_technical(self, field: Field, value: str) -> bool:
        """Some guides keep an MP-ID, a decision tree or a purpose in a field for a code list."""
        if field.place not in self._natures.technical or len(value) > _LONGEST_CODE:
            return (field.id, value) in _AS_USUAL
        if field.id == _CODE_LIST:
            return self._is_fixed(field)
        return self.subject.has(Nature.TECHNICAL, field)

    def fact(self, without: Container[Place] = ()) -> Fact:
        """Its first value, with all codes in words. Each further value is a fact inside it."""
        said: list[_FieldFact] = []
        fixed: list[Field] = []
        for place, value in filled(self._segment):
            field = self._spec.field_at(*place)
            if place == self._naming_place or place in without:
                continue
            if field is None:
                said.append(_FieldFact("", self.field(place)))
            elif self._is_technical(field, value):
                continue
            elif self._is_fixed(field) and field.id != amounts.UNIT:
                fixed.append(field)
            else:
                said.append(_FieldFact(field.id, self.field(place)))
        units = {place for _id, fact in said for _piece, place in fact.covers}
        said = [one for one in said if one.fact.place not in units]
        if not said:
            return self._of_fixed_codes(fixed)
        facts = _combined(self._with_tree(said), has_address=self._segment.tag == "NAD")
        values = [fact for fact in facts if not _is_code_in_words(fact)]
        codes = each_once(filter(_is_code_in_words, facts), lambda fact: fact.text)
        ids = {fact.place: element_id for element_id, fact in said}
        if values[1:] and ids[values[0].place] == ids[values[1].place]:
            # Values of one sort, such as an upper and a lower limit, each need their own label.
            heading = joined(codes) if codes else Fact("", piece=self._piece)
            return heading.named(self.label).holding(values)
        main = joined([*values[:1], *codes])._replace(copied=values[0].copied if values else "")
        is_bare_code = self._segment.tag == "BGM" and values and main.place == (1, 1)
        is_not_number = is_bare_code or (without and self._segment.tag in _NUMBERED)
        keeps_label = self._segment.tag == "DTM" or is_not_number or self._is_mere_basis(main)
        return main.named(main.label if keeps_label else self.label).holding(values[1:])

    def _with_tree(self, said: list[_FieldFact]) -> list[_FieldFact]:
        """An answer code and the name of its decision tree are one fact."""
        if not (fields := answer_fields(self._spec)):
            return said
        by_place = {one.fact.place: one for one in said}
        code, tree = (by_place.get(field.place) for field in fields)
        if not (code and tree and TREE_NAME.fullmatch(tree.fact.value)):
            return said
        both = code.fact.covering(tree.fact)._replace(text=f"{code.fact.text} ({tree.fact.value})")
        return [one._replace(fact=both) if one is code else one for one in said if one is not tree]

    def _of_fixed_codes(self, fixed: list[Field]) -> Fact:
        """A segment of nothing but fixed codes may still say something by them."""
        following = self._index + 1
        only_introduces = following < len(self._message) and self._message.tag(following) == "CAV"
        if not (self._segment.tag == "CCI" and only_introduces):
            for field in reversed(fixed):
                if not names.adds_nothing(self.meaning(field), self.label):
                    return self.field(field.place, self.label)
        return Fact(self.label, "", self._piece)

    def field(self, place: Place, label: str = "") -> Fact:
        """One value. An amount has its unit."""
        subject, field = self.subject, self._spec.field_at(*place)
        value = self._segment.value(*place)
        fact = Fact(label, printable(value, LONGEST_TEXT), self._piece, place, value, copied=value)
        if field is None:
            position = "{}.{}".format(*place)
            return fact.named(label or _("Element {position}").format(position=position))
        kind, _colon, format_code = subject.kind(field).partition(":")
        if kind == "date":
            is_end = periods.is_an_end(self._message, self._segment)
            fact = fact.named(label or self.label)
            return periods.dated(fact, subject, format_code, is_end=is_end)
        fact = fact.named(label or names.of_field(subject, field))
        if place in self._natures.amounts or self._is_mere_basis(fact):
            return amounts.with_unit(fact, subject, field, self._currency)
        if kind in _LOCATIONS:
            return fact._replace(role=LOCATION)
        if value in partners.names() and (
            field.id == _CODE_LIST or subject.has(Nature.PARTY, field)
        ):
            return fact._replace(text=partners.label(value))
        return self._in_words(fact, field)

    def _is_mere_basis(self, fact: Fact) -> bool:
        """Whether it is the basis of a price that the segment does not give."""
        basis = self._spec.find(amounts.PRICE_BASIS)
        return basis is not None and fact.place == basis.place and not self._segment.value(1, 2)

    def _in_words(self, fact: Fact, field: Field) -> Fact:
        """A short code gives way to its name. An answer code or a number stays beside it."""
        meaning = printable(self.meaning(field), LONGEST_TEXT)
        if meaning in ("", fact.value):
            return fact
        listed = self.subject.listed(field)
        fact = fact._replace(note=listed.note if listed else "")
        if len(fact.value) > _LONGEST_CODE or fact.value in self.subject.answers(field):
            return fact._replace(
                text=meaning if fact.value in meaning else f"{fact.text} {meaning}"
            )
        return fact._replace(text=meaning, hint=_("Code {code}").format(code=fact.text), copied="")

    def unit(self) -> str:
        return amounts.unit_of(self.subject)


def _is_code_in_words(fact: Fact) -> bool:
    return len(fact.value) <= _LONGEST_CODE and bool(fact.hint) and not fact.copied


def _combined(said: list[_FieldFact], *, has_address: bool) -> list[Fact]:
    """The lines of a name or a text are one fact, and so are the parts of an address."""
    address = [one for one in said if one.element_id in _ADDRESS] if has_address else []
    others = (one for one in said if one not in address)
    combined = []
    for element_id, same in groupby(others, lambda one: one.element_id):
        facts = [one.fact for one in same]
        combined += [joined(facts, _LINES[element_id])] if element_id in _LINES else facts
    return [*combined, _address(address)] if address else combined


def _address(parts: list[_FieldFact]) -> Fact:
    """As on a letter. The country is named unless it is Germany."""
    street, postcode, city, country, additions = (
        [fact for element_id, fact in parts if element_id == wanted] for wanted in _ADDRESS
    )
    district = [fact for fact in street if fact.place and fact.place[1] == 4]
    street = [fact for fact in street if fact not in district]
    is_at_home = len(parts) > 1 and all(fact.value == "DE" for fact in country)
    lines = (street, postcode + city, district, [] if is_at_home else country, additions)
    address = joined([joined(line, " ") for line in lines if line], ", ")
    return address.covering(*country)._replace(label=_("Address"), hint="", copied=address.text)
