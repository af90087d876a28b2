"""The values that a user can give by their business names, and how they are read."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from edieditor import partners
from edieditor.errors import EdiEditorError
from edieditor.i18n import N_, _, quoted
from edieditor.values import dates, identifiers, typed

Value = str | date | Decimal

YEARS = range(2000, 2100)
_NUMBER = re.compile(r"[0-9]{1,12}(?:\.[0-9]+)?")


class Name(NamedTuple):
    label: str
    german: str
    """It is understood too, as on the command line or in the head of a table."""
    read: Callable[[object], Value]


class UnfitBusinessValue(EdiEditorError):
    def __init__(self, name: str, reason: str) -> None:
        super().__init__(f"{name}: {reason} {known_names(NAMES)}")
        self.name, self.reason = name, reason


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Says which value a refusal is about."""
    try:
        yield
    except EdiEditorError as error:
        raise UnfitBusinessValue(name, str(error)) from error


def _refusal(value: object, expected: str) -> EdiEditorError:
    text = _("{value} does not fit. Expected: {expected}.")
    return EdiEditorError(text.format(value=quoted(str(value)), expected=expected))


def _text(length: int) -> Callable[[object], str]:
    def read(value: object) -> str:
        text = str(value).strip() if type(value) in (str, int) else ""
        if not (0 < len(text) <= length and text.isprintable() and max(text) <= "\xff"):
            expected = _("a text of up to {count} characters of ISO 8859-1")
            raise _refusal(value, expected.format(count=length))
        return text

    return read


def _customer(value: object) -> str:
    text = _text(70)(value)
    if text.startswith(","):
        raise _refusal(value, _("a name, as in Erika Müller or Müller, Erika"))
    return text


def _identifier(*sorts: identifiers.Identifier) -> Callable[[object], str]:
    """A wrong check digit is let through, since a test may be about it."""

    def read(value: object) -> str:
        text = str(value).strip()
        if not any(sort.shape.fullmatch(text) for sort in sorts):
            raise _refusal(value, _(sorts[0].shape_in_words))
        return text

    return read


def _mp_id(value: object) -> str:
    return partners.checked(str(value).strip())


def _day(value: object) -> date:
    written = typed.date(value, "102") if isinstance(value, str) else None
    day = dates.moment(written, "102") if written else value
    if isinstance(day, datetime):
        day = (day.astimezone(dates.german_zone()) if day.tzinfo else day).date()
    if not isinstance(day, date) or day.year not in YEARS:
        raise _refusal(value, _("a day of this century, as in 01.04.2027 or 2027-04-01"))
    return day


def _month(value: object) -> date:
    written = typed.date(value, "610") if isinstance(value, str) else None
    day = dates.moment(written, "610") if written else value
    if not isinstance(day, date) or day.year not in YEARS:
        raise _refusal(value, _("a month of this century, as in 2027-04"))
    return date(day.year, day.month, 1)


def moment(text: str | None) -> datetime | None:
    """A time as people type it. None if none is given."""
    if text is None:
        return None
    found = dates.moment(typed.date(text, "304") or "", "304")
    if found is None or found.year not in YEARS:
        raise _refusal(text, _("a time of this century, as in 2027-04-01T09:30"))
    return found


def _number(decimals: int) -> Callable[[object], Decimal]:
    def read(value: object) -> Decimal:
        if isinstance(value, Decimal | float):
            text = f"{Decimal(str(value)).normalize():f}"
        else:
            text = typed.number(str(value), ".")
        if not _NUMBER.fullmatch(text) or len(text.partition(".")[2].rstrip("0")) > decimals:
            expected = _("a number from 0, with at most {count} decimals").format(count=decimals)
            raise _refusal(value, expected if decimals else _("a whole number from 0"))
        return Decimal(text)

    return read


_LOCATION = _identifier(identifiers.MARKET_LOCATION, identifiers.METERING_POINT)
_METER_LOCATION = _identifier(identifiers.METERING_POINT)
NAMES = {
    "sender": Name(N_("Sender"), "Absender", _mp_id),
    "receiver": Name(N_("Recipient"), "Empfänger", _mp_id),
    "location": Name(N_("Market location"), "Marktlokation", _LOCATION),
    "meter_location": Name(N_("Meter location"), "Messlokation", _METER_LOCATION),
    "start": Name(N_("Start"), "Beginn", _day),
    "end": Name(N_("End"), "Ende", _day),
    "month": Name(N_("Month"), "Monat", _month),
    "reason": Name(N_("Transaction reason"), "Transaktionsgrund", _text(3)),
    "customer": Name(N_("Customer"), "Kunde", _customer),
    "street": Name(N_("Street and number"), "Straße", _text(35)),
    "postcode": Name(N_("Postcode"), "PLZ", _text(17)),
    "city": Name(N_("Town"), "Ort", _text(35)),
    "balancing_group": Name(N_("Balancing group"), "Bilanzkreis", _text(17)),
    "meter": Name(N_("Meter number"), "Zähler", _text(35)),
    "consumption": Name(N_("Yearly consumption in kWh"), "Jahresverbrauch", _number(0)),
    "quantity": Name(N_("Quantity in the period"), "Menge", _number(3)),
    "reading": Name(N_("Meter reading"), "Zählerstand", _number(3)),
    "reading_date": Name(N_("Day of the reading"), "Ablesedatum", _day),
    "price": Name(N_("Price of the first article in €"), "Preis", _number(6)),
    "tax_rate": Name(N_("VAT in percent"), "Steuersatz", _number(2)),
    "due": Name(N_("Due on"), "Fälligkeit", _day),
    "document": Name(N_("Document number"), "Dokumentennummer", _text(35)),
    "transaction": Name(N_("Transaction number"), "Vorgangsnummer", _text(35)),
    "request": Name(N_("Number that it refers to"), "Referenz", _text(35)),
    "request_date": Name(N_("Day of the message that it refers to"), "Referenzdatum", _day),
}
"""In the order of a form."""

_SPELLINGS = {
    **{name.german.casefold(): key for key, name in NAMES.items()},
    **{key: key for key in NAMES},
    "recipient": "receiver",
    "malo": "location",
    "melo": "meter_location",
}


def known_names(keys: Iterable[str]) -> str:
    return _("The names are: {names}.").format(names=", ".join(keys))


def key_of(spelling: str) -> str:
    """Empty if it is no business name."""
    return _SPELLINGS.get(spelling.strip().casefold().replace("-", "_"), "")


def read(values: Mapping[str, object]) -> dict[str, Value]:
    """From texts as people type them, dates and numbers. None stands for a value not given."""
    found = {}
    for spelling, value in values.items():
        if not (key := key_of(spelling)):
            unknown = _("There is no value named {name}.").format(name=quoted(spelling))
            raise EdiEditorError(f"{unknown} {known_names(NAMES)}")
        if value is None:
            continue
        with naming(key):
            result = NAMES[key].read(value)
        if key == "location" and identifiers.METERING_POINT.shape.fullmatch(str(result)):
            key = "meter_location"
        found[key] = result
    if "month" in found and not found.keys().isdisjoint(("start", "end")):
        raise EdiEditorError(_("Give either a month, or a start and an end."))
    return found
