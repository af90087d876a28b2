"""The business faults that can be planted. Each is made in a message that passes the check."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from edieditor.crafting.scenarios import catalogue
from edieditor.crafting.scenarios.catalogue import Scenario
from edieditor.crafting.world import days
from edieditor.document.document import Document
from edieditor.document.editing import addressing, fixing
from edieditor.errors import EdiEditorError
from edieditor.i18n import N_, _, quoted

Values = Mapping[str, Any]
"""Those of a location, by name."""

_DAYS_TO_PAY = 8
"""Working days. Ten are the least (GPKE Teil 2, 3.3.2 Nr. 1)."""


class PlantedValue(NamedTuple):
    segment: str
    right: date | Decimal
    planted: date | Decimal


def put(document: Document, segment: str, data_element: str, value: object) -> None:
    """Sets a value in the first such segment."""
    index = addressing.find(document, segment)
    place = addressing.field_of(document, index, data_element).place
    document.set_value(index, *place, addressing.as_written(document, index, place, value))


def _day_in(document: Document, segment: str) -> date:
    index = addressing.find(document, segment)
    moment = addressing.moment_in(document, index, addressing.field_of(document, index, "2380"))
    assert moment is not None
    return moment.date()


def _with_day(document: Document, segment: str, day: date) -> PlantedValue:
    change = PlantedValue(segment, _day_in(document, segment), day)
    put(document, segment, "2380", day)
    return change


def _with_more(document: Document, segment: str, data_element: str, more: Decimal) -> PlantedValue:
    """Raises a figure of the first position. Its amount and the totals follow."""
    index = addressing.find(document, segment)
    place = addressing.field_of(document, index, data_element).place
    right = Decimal(document.source.segment(index).value(*place))
    put(document, segment, data_element, right + more)
    fixing.recalculate(document)
    return PlantedValue(segment, right, right + more)


def _late(document: Document, scenario: Scenario, values: Values) -> PlantedValue:
    """It misses its lead time by one day. A termination has none, and is for yesterday."""
    has_lead_time = bool(scenario.steps[0].described.due)
    first_allowed = values["earliest"] if has_lead_time else _day_in(document, "DTM+137")
    segment = {"start": "DTM+92", "end": "DTM+93"}[scenario.day]
    return _with_day(document, segment, first_allowed - timedelta(1))


def _wrong_price(document: Document, _scenario: Scenario, _values: Values) -> PlantedValue:
    return _with_more(document, "PRI+CAL", "5118", Decimal("0.003"))


def _wrong_quantity(document: Document, _scenario: Scenario, _values: Values) -> PlantedValue:
    return _with_more(document, "QTY+47", "6060", Decimal(100))


def _gap(document: Document, _scenario: Scenario, values: Values) -> PlantedValue:
    """The invoice's period begins with a day for which there is no Lieferschein."""
    return _with_day(document, "DTM+155", values["start"] - timedelta(1))


def _early_due_date(document: Document, _scenario: Scenario, _values: Values) -> PlantedValue:
    due = days.working_days_later(_day_in(document, "DTM+137"), _DAYS_TO_PAY)
    return _with_day(document, "DTM+265", due)


class FaultKind(NamedTuple):
    label: str
    german: str
    """It is understood too, as in a table."""
    plant: Callable[[Document, Scenario, Values], PlantedValue]


KINDS = {
    "late": FaultKind(N_("The request comes too late"), "verspätet", _late),
    "wrong-price": FaultKind(
        N_("A price differs from the price list"), "falscher Preis", _wrong_price
    ),
    "wrong-quantity": FaultKind(
        N_("A quantity differs from the Lieferschein"), "falsche Menge", _wrong_quantity
    ),
    "gap": FaultKind(N_("The Lieferschein lacks a day that is billed"), "Lücke", _gap),
    "early-due-date": FaultKind(
        N_("The invoice is due too soon"), "zu früh fällig", _early_due_date
    ),
}


def key_of(spelling: str, scenario: Scenario) -> str:
    for key in scenario.faults:
        if catalogue.plain(spelling) in (key, catalogue.plain(KINDS[key].german)):
            return key
    text = _("{value} is no fault of this scenario. It has: {known}.")
    known = ", ".join(f"{key} ({KINDS[key].german})" for key in scenario.faults) or "–"
    raise EdiEditorError(text.format(value=quoted(spelling), known=known))
