"""The values of an overview, in a clerk's words and the language's number format."""

from decimal import Decimal
from typing import NamedTuple

from edieditor.document.checking.meter_values import location_id
from edieditor.document.views import node_labels
from edieditor.document.views.sheet_values import number
from edieditor.guides.directory import directory
from edieditor.guides.families import REASON, Selector, Wanted
from edieditor.guides.model import in_language
from edieditor.i18n import _, figure, printable
from edieditor.meaning.transactions import Found, Transaction
from edieditor.rules.context import Subject
from edieditor.values import dates, identifiers

_CURRENCY = Selector("CUX")
_NAME, _STREET, _CITY, _POSTCODE = 4, 5, 6, 8
_NAME_LINES = 5
_ANY_LOCATION = "172"
_MOST_FOUND = 200


class Fact(NamedTuple):
    label: str
    text: str
    piece: int | None = None
    place: tuple[int, int] | None = None
    value: str = ""
    """As the message has it, where that is what a clerk would copy."""
    role: str = ""
    note: str = ""
    """Says that a name in the text is this program's summary, and of what."""


def money(amount: Decimal, currency: str) -> str:
    return f"{figure(amount, 2)} {'€' if currency == 'EUR' else printable(currency, 3)}".strip()


def currency_of(transaction: Transaction) -> str:
    return transaction.value(_CURRENCY) or "EUR"


def facts_of(transaction: Transaction, wanted: Wanted) -> list[Fact]:
    """A fact that the message repeats is given only once."""
    selector, message = wanted.select, transaction.message
    if wanted.anywhere:
        found = [
            Found(i, message.segment(i))
            for i in message.indices_of(selector.tag, stop=transaction.span.stop)
        ]
        found = [one for one in found if selector.fits(one.segment)]
    elif wanted.not_in_head:
        found = transaction.body.find(selector)
    else:
        found = transaction.find(selector)
    if wanted.before and (limits := transaction.body.tagged(wanted.before)):
        found = [one for one in found if one.at < limits[0].at]
    return told(transaction, wanted, found[: None if wanted.anywhere else _MOST_FOUND])


def told(transaction: Transaction, wanted: Wanted, found: list[Found]) -> list[Fact]:
    facts: dict[tuple[str, str], Fact] = {}
    for index, _segment in found:
        subject = transaction.message.named_subject(index)
        text, place, value = _said(subject, wanted, currency_of(transaction))
        label = in_language(wanted.label) or _label(transaction, index, subject)
        piece = transaction.message.start + index
        field = subject.spec.field_at(*place)
        code = subject.listed(field) if field else None
        note = code.note if code else ""
        fact = Fact(label, printable(text, 600), piece, place, value, wanted.role, note)
        if text:
            facts.setdefault((label, text), fact)
    listed = list(facts.values())
    if wanted.role == REASON and len({fact.label for fact in listed}) == 1:
        return [joined(listed, " · ")]
    return [joined(listed, " – ")] if wanted.show == "span" and listed else listed


def joined(facts: list[Fact], separator: str) -> Fact:
    return facts[0]._replace(text=separator.join(fact.text for fact in facts), value="")


def _label(transaction: Transaction, index: int, subject: Subject) -> str:
    segment, first = subject.segment, subject.spec.field_at(1, 1)
    if (segment.tag, segment.value(1)) == ("LOC", _ANY_LOCATION):
        if identifiers.MARKET_LOCATION.shape.fullmatch(segment.value(2)):
            return _("Market location")
        if identifiers.METERING_POINT.shape.fullmatch(segment.value(2)):
            return _("Metering point")
    entry = transaction.message.placement.entry(index)[0]
    meaning = node_labels.meaning_of(subject, first) if first else ""
    # An entry with one qualifier has BDEW's name for it, and the qualifier only that of the UN.
    has_one_code = entry and not subject.spec.is_open and first and len(first.codes) == 1
    name = entry.name if entry and has_one_code else ""
    is_general = not name or name.startswith(("Datum/Uhrzeit", "Referenzangaben"))
    return (meaning if is_general else "") or name or node_labels.own_name(subject)


def _said(subject: Subject, wanted: Wanted, currency: str) -> tuple[str, tuple[int, int], str]:
    """The text, its field, and the value to copy."""
    segment, place = subject.segment, wanted.select.place
    value = segment.value(*place)
    if wanted.select.element:
        meaning = _meaning(subject, place)
        is_code = len(value) <= 3 and meaning
        return meaning if is_code else f"{value} {meaning}".strip(), place, "" if is_code else value
    if wanted.show in ("name", "address"):
        return _party(subject, wanted.show), (_NAME if wanted.show == "name" else _STREET, 1), ""
    amount = number(value)
    match segment.tag:
        case "DTM":
            text = dates.readable(value, segment.value(1, 3), is_utc=subject.is_utc)
            return dates.without_midnight(text) or value, place, ""
        case "LOC":
            return location_id(segment), place, location_id(segment)
        case "RFF":
            return value, place, value
        case "MOA" if amount is not None:
            return money(amount, currency), place, figure(amount, grouped=False)
        case "PRI" if amount is not None:
            unit = _meaning(subject, (1, 6)) or segment.value(1, 6)
            return money(amount, currency) + (f"/{unit}" if unit else ""), place, ""
        case "QTY" if amount is not None:
            return f"{figure(amount)} {unit_of(subject)}".strip(), place, ""
        case "TAX" if (rate := number(segment.value(5, 4))) is not None:
            return f"{figure(rate)} %", (5, 4), ""
        case "FTX":
            return " ".join(v for element in segment.elements[3:] for v in element if v), (4, 1), ""
    filled = (f.place for f in subject.spec.fields[1:] if segment.value(*f.place))
    return node_labels.of_segment(subject), next(filled, (1, 1)), ""


def unit_of(subject: Subject) -> str:
    """Of a QTY. The short name, where a guide has "Kilowattstunde"."""
    code = subject.segment.value(1, 3)
    return directory().suggestions("QTY", "6411").get(code) or _meaning(subject, (1, 3)) or code


def _meaning(subject: Subject, place: tuple[int, int]) -> str:
    field = subject.spec.field_at(*place)
    return node_labels.meaning_of(subject, field) if field else ""


def _party(subject: Subject, show: str) -> str:
    def words(element: int, count: int) -> list[str]:
        return [w for c in range(1, count + 1) if (w := subject.segment.value(element, c))]

    if show == "name":
        return ", ".join(words(_NAME, _NAME_LINES))
    lines = (words(_STREET, 4), words(_POSTCODE, 1) + words(_CITY, 1))
    return ", ".join(" ".join(line) for line in lines if line)
