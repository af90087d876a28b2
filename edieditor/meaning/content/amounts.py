"""Quantities, prices and amounts with their units."""

from decimal import Decimal

from edieditor.document.views import node_labels
from edieditor.guides.directory import directory
from edieditor.guides.model import Field
from edieditor.i18n import N_, _, figure, printable
from edieditor.meaning.facts import Fact, money
from edieditor.rules.context import Subject
from edieditor.values.numbers import number

UNIT, CURRENCY, PRICE_BASIS = "6411", "6345", "5284"
_AMOUNT, _PRICE, _PERCENTAGES = "5004", "5118", ("5278", "5482")
_PERCENT = "P1"
_TIMES = {
    "DAY": (N_("day"), N_("days")),
    "MON": (N_("month"), N_("months")),
    "ANN": (N_("year"), N_("years")),
}


def with_unit(fact: Fact, subject: Subject, field: Field, currency: str) -> Fact:
    """`currency` is that of the message."""
    amount = number(fact.value)
    said = [UNIT, CURRENCY, PRICE_BASIS] if field.id == _PRICE else [UNIT, CURRENCY]
    fields = (subject.spec.find(element_id) for element_id in said)
    places = [f.place for f in fields if f and subject.segment.value(*f.place)]
    fact = fact._replace(covers=tuple((fact.piece or 0, place) for place in places), is_figure=True)
    if amount is None:
        words = (fact.text, *(printable(subject.segment.value(*place)) for place in places))
        return fact._replace(text=" ".join(words))
    if field.id in _PERCENTAGES:
        text = f"{figure(amount)} %"
    elif field.id in (_AMOUNT, _PRICE):
        text = money(amount, _value_of(subject, CURRENCY) or currency)
        text = _price(text, subject) if field.id == _PRICE else text
    else:
        text = f"{figure(amount)} {unit_of(subject, amount)}".strip()
    return fact._replace(text=text, copied=figure(amount, grouped=False))


def _price(amount: str, subject: Subject) -> str:
    """A price holds for as many units as its basis says (QUOTES AHB, 15002, PRI)."""
    basis = _value_of(subject, PRICE_BASIS)
    count = number(basis)
    if basis and count != 1:
        so_many = printable(basis) if count is None else figure(count)
        quantity = f"{so_many} {unit_of(subject, count)}".strip()
        return _("{price} for {quantity}").format(price=amount, quantity=quantity)
    return "/".join(filter(None, (amount, unit_of(subject))))


def unit_of(subject: Subject, count: Decimal | None = None) -> str:
    """The short name, where a guide has "Kilowattstunde"."""
    field, code = subject.spec.find(UNIT), _value_of(subject, UNIT)
    if not (field and code):
        return ""
    if code in _TIMES:
        one, several = _TIMES[code]
        return _(one if count in (None, 1) else several)
    if code == _PERCENT:
        return "%"
    short = directory().suggestions("QTY", UNIT).get(code)
    return short or node_labels.meaning_of(subject, field) or printable(code)


def _value_of(subject: Subject, element_id: str) -> str:
    field = subject.spec.find(element_id)
    return subject.segment.value(*field.place) if field else ""
