"""One segment as a fact. Every value is shown, unless it is declared to be only technical."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from edieditor import partners
from edieditor.document.checking.message import Message
from edieditor.document.views import node_labels
from edieditor.document.views.sheet_values import number
from edieditor.guides.directory import Nature, directory
from edieditor.guides.families import LOCATION
from edieditor.guides.model import Field, SegmentSpec, letters
from edieditor.i18n import _, figure, printable
from edieditor.meaning.content import periods
from edieditor.meaning.facts import Fact, Place, joined, money
from edieditor.values import identifiers

LONGEST_TEXT = 3000
"""The five lines of a free text fit."""

_LONGEST_CODE = 3
_CODE_LIST, _CURRENCY, _PRICE_BASIS = "1131", "6345", "5284"
_MONEY, _PERCENTAGES = ("5004", "5118"), ("5278", "5482")
_NAME, _ADDRESS = "3036", ("3042", "3251", "3164", "3207")
_ANY_LOCATION = "172"
_QUALIFIERS = ("3139", "4035", "4279", "5125", "5245", "5283", "5463", "6167", "7405", "7431")
_GENERAL_NAMES = ("Datum/Uhrzeit", "Referenzangaben")


class _Natures(NamedTuple):
    """The places of a segment's fields that are read in a special way."""

    technical: frozenset[Place]
    qualifiers: frozenset[Place]
    units: frozenset[Place]
    amounts: frozenset[Place]


@lru_cache(maxsize=4096)
def _natures(spec: SegmentSpec) -> _Natures:
    def places(nature: Nature) -> frozenset[Place]:
        return frozenset(field.place for field in directory().possible_bearers(nature, spec))

    qualifiers = places(Nature.QUALIFIER) | {f.place for f in spec.fields if f.id in _QUALIFIERS}
    return _Natures(
        places(Nature.TECHNICAL), qualifiers, places(Nature.UNIT), places(Nature.AMOUNT)
    )


class Worded:
    """A segment, ready to be put into words."""

    def __init__(self, message: Message, index: int, currency: str = "EUR") -> None:
        self.subject = subject = message.named_subject(index)
        self._segment, self._spec = subject.segment, subject.spec
        self._piece, self._currency = message.start + index, currency
        self._natures = _natures(subject.spec)
        self.label, self._naming_place = self._name()

    def _name(self) -> tuple[str, Place | None]:
        """With the place of the qualifier whose meaning the name has."""
        subject, segment, first = self.subject, self._segment, self._spec.field_at(1, 1)
        if (segment.tag, segment.value(1)) == ("LOC", _ANY_LOCATION):
            if identifiers.MARKET_LOCATION.shape.fullmatch(segment.value(2)):
                return _("Market location"), (1, 1)
            if identifiers.METERING_POINT.shape.fullmatch(segment.value(2)):
                return _("Metering point"), (1, 1)
        name = node_labels.own_name(subject) if self._spec.is_open else self._spec.name
        name = name or _("Unknown segment {tag}").format(tag=printable(segment.tag, 12))
        if first is None or first.place not in self._natures.qualifiers:
            return name, None
        meaning = self.meaning(first)
        # An entry with one qualifier has BDEW's name for it, and the qualifier only that of the UN.
        if self._is_fixed(first) and not name.startswith(_GENERAL_NAMES):
            return name, first.place
        if meaning:
            return meaning, first.place
        code = segment.value(1)
        return (f"{name} ({printable(code)})", first.place) if _is_short(code) else (name, None)

    def meaning(self, field: Field) -> str:
        return node_labels.meaning_of(self.subject, field)

    def _is_fixed(self, field: Field) -> bool:
        """Whether the guide allows only this code here, so that the segment's name says it."""
        borrowed = self.subject.borrowed
        listed = field.codes or (borrowed.own_codes(field) if borrowed else {})
        value = self._segment.value(*field.place)
        return len(listed) == 1 and value in listed and len(value) <= _LONGEST_CODE

    def _is_technical(self, field: Field, value: str) -> bool:
        """Some guides keep an MP-ID, a decision tree or a purpose in a field for a code list."""
        if field.place not in self._natures.technical or len(value) > _LONGEST_CODE:
            return False
        if field.id == _CODE_LIST:
            return self._is_fixed(field)
        return self.subject.has(Nature.TECHNICAL, field)

    def _filled(self) -> Iterator[tuple[Place, Field | None, str]]:
        for element, components in enumerate(self._segment.elements, 1):
            for component, value in enumerate(components, 1):
                if value:
                    yield (element, component), self._spec.field_at(element, component), value

    def fact(self) -> Fact:
        """Its first value, with all codes in words. Each further value is a fact inside it."""
        said: list[tuple[Field | None, Fact]] = []
        fixed: list[Field] = []
        has_amount = any(self._segment.value(*place) for place in self._natures.amounts)
        for place, field, value in self._filled():
            is_unit = place in self._natures.units
            if place == self._naming_place or (is_unit and has_amount):
                continue
            if field and self._is_technical(field, value):
                continue
            if field and self._is_fixed(field) and not is_unit:
                fixed.append(field)
            else:
                said.append((field, self.field(place)))
        facts = self._combined(said)
        if not facts:
            return self._of_fixed_codes(fixed)
        values = [fact for fact in facts if not _is_code_in_words(fact)]
        codes = [fact for fact in facts if _is_code_in_words(fact)]
        main = joined([*values[:1], *codes])
        main = main._replace(copied=values[0].copied) if values else main
        label = main.label if self._segment.tag == "DTM" and values else self.label
        return main.named(label).holding(values[1:])

    def _of_fixed_codes(self, fixed: list[Field]) -> Fact:
        """A segment of nothing but fixed codes may still say something by them."""
        for field in reversed(fixed):
            if letters(self.meaning(field)) not in letters(self.label):
                return self.field(field.place, self.label)
        return Fact(self.label, "", self._piece)

    def _combined(self, said: list[tuple[Field | None, Fact]]) -> list[Fact]:
        """The lines of a name or a text are one fact, and so are the parts of an address."""

        def belongs_to(one: tuple[Field | None, Fact]) -> object:
            field, fact = one
            if field and field.id in _ADDRESS and self._segment.tag == "NAD":
                return _ADDRESS
            is_free = field and not _is_code_in_words(fact)
            return (field.element, field.id) if field and is_free else fact.place

        combined = []
        for key, same in groupby(said, belongs_to):
            parts = list(same)
            facts, field = [fact for _field, fact in parts], parts[0][0]
            if key is _ADDRESS:
                combined.append(_address(parts))
            else:
                combined.append(joined(facts, ", " if field and field.id == _NAME else " "))
        return combined

    def field(self, place: Place, label: str = "") -> Fact:
        """One value. An amount has its unit."""
        subject, field = self.subject, self._spec.field_at(*place)
        value = self._segment.value(*place)
        text = printable(value, LONGEST_TEXT)
        if field is None:
            label = label or _("Element {position}").format(position="{}.{}".format(*place))
            return Fact(label, text, self._piece, place, value, copied=value)
        fact = Fact(label or subject.label(field), text, self._piece, place, value, copied=value)
        kind, _colon, format_code = subject.kind(field).partition(":")
        if kind == "date":
            return periods.dated(fact.named(label or self.label), subject, format_code)
        if place in self._natures.amounts:
            return self._amount(fact, field)
        if self._segment.tag == "LOC" and place[0] == 2:
            return fact._replace(role=LOCATION)
        if value in partners.names() and (
            field.id == _CODE_LIST or subject.has(Nature.PARTY, field)
        ):
            return fact._replace(text=partners.label(value))
        if not (meaning := printable(self.meaning(field), LONGEST_TEXT)) or meaning == value:
            return fact
        listed = subject.listed(field)
        fact = fact._replace(note=listed.note if listed else "")
        is_answer = value in subject.answers(field)
        if len(value) > _LONGEST_CODE or is_answer:
            return fact._replace(text=meaning if value in meaning else f"{text} {meaning}")
        return fact._replace(text=meaning, hint=_("Code {code}").format(code=text), copied="")

    def _amount(self, fact: Fact, field: Field) -> Fact:
        amount, unit = number(fact.value), self.unit()
        units = tuple((self._piece, p) for p in self._natures.units if self._segment.value(*p))
        if amount is None:
            return fact._replace(text=f"{fact.text} {unit}".strip(), covers=units)
        text = f"{figure(amount)} {unit}".strip()
        if field.id in _PERCENTAGES:
            text = f"{figure(amount)} %"
        elif field.id in _MONEY:
            text = money(amount, self._value_of(_CURRENCY) or self._currency)
            text += f"/{unit}" if unit else ""
        copied = figure(amount, grouped=False)
        return fact._replace(text=text, copied=copied, covers=units, is_figure=True)

    def _value_of(self, element_id: str) -> str:
        field = self._spec.find(element_id)
        return self._segment.value(*field.place) if field else ""

    def unit(self) -> str:
        """The short name, where a guide has "Kilowattstunde"."""
        field = self._spec.find("6411")
        code = self._segment.value(*field.place) if field else ""
        if not (field and code):
            return ""
        short = directory().suggestions("QTY", field.id).get(code)
        return short or self.meaning(field) or printable(code)


def _is_short(code: str) -> bool:
    return 0 < len(code) <= _LONGEST_CODE


def _is_code_in_words(fact: Fact) -> bool:
    return len(fact.value) <= _LONGEST_CODE and bool(fact.hint) and not fact.copied


def _address(parts: list[tuple[Field | None, Fact]]) -> Fact:
    """As on a letter. The country is named unless it is Germany."""
    words = {
        element_id: [fact for field, fact in parts if field and field.id == element_id]
        for element_id in _ADDRESS
    }
    street, postcode, city, country = words.values()
    district = [fact for fact in street if fact.place and fact.place[1] == 4]
    street = [fact for fact in street if fact not in district]
    is_at_home = len(parts) > 1 and all(fact.value == "DE" for fact in country)
    lines = (street, postcode + city, district, [] if is_at_home else country)
    address = joined([joined(line, " ") for line in lines if line], ", ")
    return address.covering(*country)._replace(label=_("Address"), hint="", copied=address.text)
