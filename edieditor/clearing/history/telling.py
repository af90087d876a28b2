"""A location's history in words and as JSON."""

from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from edieditor import partners
from edieditor.clearing.archive.fate import fate_in_words
from edieditor.clearing.archive.lookup import Filed, FiledField
from edieditor.clearing.cases import telling as case_telling
from edieditor.clearing.history import rules
from edieditor.clearing.history.assignments import (
    CONFIRMED,
    NAMED,
    PROVISIONAL,
    REQUESTED,
    Assignment,
    Lane,
)
from edieditor.clearing.history.invoices import PAID, UNANSWERED, InvoiceEntry
from edieditor.clearing.history.location import LocationHistory
from edieditor.clearing.history.master_data import DataNode, DatedFact
from edieditor.clearing.history.notices import StatedDay
from edieditor.document.checking.meter_values import local
from edieditor.i18n import N_, _, printable
from edieditor.meaning.facts import money
from edieditor.meaning.processes.description import CANCELLATION

_ROLES = {rules.SUPPLIER: N_("Supplier"), rules.METER_OPERATOR: N_("Meter operator")}
_STATES = {
    CONFIRMED: N_("confirmed"),
    NAMED: N_("named, confirmation not at hand"),
    PROVISIONAL: N_("confirmed provisionally, not yet assigned"),
    REQUESTED: N_("requested, not confirmed"),
}


class DataRow(NamedTuple):
    """A line of the master data, with those beneath it."""

    value: DatedFact
    rows: list["DataRow"]
    is_heading: bool = False


def data_rows(nodes: list[DataNode]) -> list[DataRow]:
    def of_value(value: DatedFact) -> DataRow:
        return DataRow(value, [of_value(value._replace(fact=inner)) for inner in value.fact.facts])

    return [
        DataRow(
            node.heading,
            [of_value(value) for values in node.values.values() for value in values]
            + data_rows(list(node.inside.values())),
            is_heading=True,
        )
        for node in nodes
    ]


# Words


def day_in_words(day: date | None) -> str:
    return f"{day:%d.%m.%Y}" if day else ""


def last_day(end: StatedDay | None) -> date | None:
    return end.day - timedelta(days=1) if end else None


def days_in_words(start: StatedDay | None, end: StatedDay | None) -> str:
    """With the last day that is part of it."""
    first, last = day_in_words(start.day if start else None), day_in_words(last_day(end))
    if first and last:
        return f"{first} – {last}"
    if first:
        return _("from {day}").format(day=first)
    return _("until {day}").format(day=last) if last else ""


def role_name(lane: Lane) -> str:
    return _(_ROLES[lane.role])


def state_in_words(assignment: Assignment) -> str:
    if assignment.is_from_master_data:
        return _("as in the master data")
    return _(_STATES[assignment.state])


def remarks_on(assignment: Assignment) -> list[str]:
    found = []
    if assignment.state == NAMED:
        found.append(_("may have begun earlier") if assignment.start else _("start not known"))
    if assignment.is_ended_by_successor:
        found.append(_("ends with the start of the next"))
    if announced := last_day(assignment.announced_end):
        found.append(_("an end after {day} is not yet final").format(day=day_in_words(announced)))
    return found


def assignment_in_words(assignment: Assignment) -> list[str]:
    """Partner, time and state."""
    state = "; ".join((state_in_words(assignment), *remarks_on(assignment)))
    time = days_in_words(assignment.start, assignment.end)
    return [partners.label(assignment.party), time, state]


def message_in_words(filed: Filed) -> str:
    record = filed.record
    sent = day_in_words(local(record.sent).date() if record.sent else None)
    return printable(" · ".join(filter(None, (sent, f"{record.use_case} {record.process}"))), 160)


def invoice_state(invoice: InvoiceEntry) -> str:
    if invoice.state == CANCELLATION:
        return _("cancels {number}").format(number=printable(invoice.paper.record.reference))
    names = {PAID: _("payment announced"), UNANSWERED: _("no answer at hand")}
    return names.get(invoice.state) or fate_in_words(invoice.paper.fate)


def invoice_in_words(invoice: InvoiceEntry) -> list[str]:
    """Number, kind, date, period, amount due, state and sender."""
    record = invoice.paper.record
    return [
        printable(record.id),
        printable(record.process),
        day_in_words(invoice.date.day if invoice.date else None),
        days_in_words(invoice.start, invoice.end),
        "" if invoice.amount is None else money(invoice.amount, invoice.currency),
        invoice_state(invoice),
        partners.label(record.sender),
    ]


def nothing_in_words(location: str) -> str:
    return _("No message in these files names {location}.").format(location=printable(location))


# JSON


def _iso(edge: StatedDay | None) -> str | None:
    return edge.day.isoformat() if edge else None


def _days_as_json(start: StatedDay | None, end: StatedDay | None) -> dict[str, str | None]:
    last = last_day(end)
    return {"first_day": _iso(start), "last_day": last.isoformat() if last else None}


def _source_as_json(source: FiledField) -> dict[str, Any]:
    record = source.filed.record
    return {
        "path": source.filed.path,
        "transaction": record.id,
        "use_case": record.use_case or None,
    }


def _assignment_as_json(lane: Lane, assignment: Assignment) -> dict[str, Any]:
    notices = [*assignment.notices, *filter(None, [assignment.ending])]
    filed = (one for notice in notices for one in (notice.request, notice.filed) if one)
    return {
        "role": lane.role,
        "location": lane.location,
        "partner": assignment.party,
        "state": assignment.state,
        **_days_as_json(assignment.start, assignment.end),
        "remarks": remarks_on(assignment),
        "files": list(dict.fromkeys(one.path for one in filed)),
        "rules": list(dict.fromkeys(notice.source for notice in notices if notice.source)),
    }


def _row_as_json(row: DataRow) -> dict[str, Any]:
    fact, statement = row.value.fact, row.value.statement
    return {
        "label": fact.label,
        "value": fact.value or None,
        "text": fact.text,
        "valid_from": _iso(statement.start),
        **_source_as_json(row.value.source),
        "segment": None if fact.piece is None else statement.number_of(fact.piece),
        "facts": [_row_as_json(inner) for inner in row.rows],
    }


def _invoice_as_json(invoice: InvoiceEntry) -> dict[str, Any]:
    record = invoice.paper.record
    return {
        "number": record.id,
        "use_case": record.use_case or None,
        "sender": record.sender,
        "date": _iso(invoice.date),
        **_days_as_json(invoice.start, invoice.end),
        "amount_due": None if invoice.amount is None else f"{invoice.amount:f}",
        "state": invoice.state,
        "counts": invoice.counts,
        "path": invoice.source.filed.path,
    }


def as_json(history: LocationHistory, day: date, now: datetime) -> dict[str, Any]:
    lanes, paths = history.lanes, history.paths
    return {
        "location": history.location,
        "related": history.related,
        "day": day.isoformat(),
        "assignments": [_assignment_as_json(lane, one) for lane in lanes for one in lane.in_force],
        "pending": [_assignment_as_json(lane, one) for lane in lanes for one in lane.pending],
        "master_data": [_row_as_json(row) for row in data_rows(history.master_data(day))],
        "invoices": [_invoice_as_json(invoice) for invoice in history.invoices],
        "cases": [case_telling.as_json(case, now, paths) for case in history.cases],
        "notes": history.notes,
    }
