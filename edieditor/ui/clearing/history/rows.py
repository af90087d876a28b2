"""How assignments, invoices and cases stand in the timeline and in their tables."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from edieditor import partners
from edieditor.clearing.archive.lookup import FiledField
from edieditor.clearing.cases import telling as case_telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.progress import OPEN, OVERDUE
from edieditor.clearing.history import rules, telling
from edieditor.clearing.history.assignments import CONFIRMED, Assignment, Lane
from edieditor.clearing.history.invoices import PAID, InvoiceEntry
from edieditor.clearing.history.location import LocationHistory
from edieditor.document.checking.meter_values import local
from edieditor.i18n import _, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.ui.clearing.history.cards import KeyCard
from edieditor.ui.clearing.history.link_table import Cells, LinkCell, LinkTable, TableColumn
from edieditor.ui.clearing.history.timeline import TimelineBar, TimelineRow

_MOST_LANES, _MOST_KINDS, _MOST_BARS = 4, 3, 500
_ROLE_TONES = {rules.SUPPLIER: "info", rules.METER_OPERATOR: "separator"}
_SEVERITIES = {PAID: "ok", ACCEPTED: "ok", REJECTED: "error", OVERDUE: "warning", OPEN: "info"}
_ID_ENDING = 6


def _lane_title(lane: Lane, lanes: list[Lane]) -> str:
    """If several lanes have the same role, the end of each location's ID tells them apart."""
    is_alone = sum(other.role == lane.role for other in lanes) == 1
    ending = "" if is_alone else f" …{printable(lane.location[-_ID_ENDING:])}"
    return telling.role_name(lane) + ending


def cards(history: LocationHistory, day: date) -> list[KeyCard]:
    found = []
    for role in (rules.SUPPLIER, rules.METER_OPERATOR):
        lanes = [lane for lane in history.lanes if lane.role == role][:2]
        for lane in lanes or [Lane(role, "", [], [])]:
            title = _lane_title(lane, lanes or [lane])
            if assignment := lane.on(day):
                time = telling.days_in_words(assignment.start, assignment.end)
                state = "" if assignment.state == CONFIRMED else telling.state_in_words(assignment)
                remark = " · ".join(filter(None, (time, state)))
                found.append(KeyCard(title, partners.label(assignment.party), remark))
            else:
                remark = next(_possibilities(lane, day), " ")  # A blank keeps the row's height.
                found.append(KeyCard(title, _("not known for this day"), remark, "muted"))
    return found


def _possibilities(lane: Lane, day: date) -> Iterator[str]:
    """Who may be assigned on a day for which the files do not tell."""
    for one in (*lane.in_force, *reversed(lane.pending)):
        if one.holds_on(day):
            until = f"{telling.days_in_words(one.start, one.end)}, {_('start not known')}"
            said = until if one.is_in_force else telling.state_in_words(one)
            yield f"{partners.label(one.party)}: {said}"


# The timeline


def timeline_rows(history: LocationHistory, now: float) -> Iterator[TimelineRow]:
    for lane in history.lanes[:_MOST_LANES]:
        title = _lane_title(lane, history.lanes)
        if lane.in_force:
            # One whose start is unknown must not hide its neighbour's end.
            in_order = sorted(lane.in_force, key=lambda assignment: assignment.start is None)
            yield TimelineRow(title, [_assignment_bar(lane, one) for one in in_order])
        if pending := [_assignment_bar(lane, one) for one in lane.pending if one.start]:
            yield TimelineRow(_("{role}, not assigned").format(role=title), pending)
    counting = [one for one in history.invoices if one.counts and (one.start or one.date)]
    by_kind = defaultdict(list)
    for invoice in counting[-_MOST_BARS:]:
        by_kind[invoice.paper.record.use_case].append(invoice)
    for invoices in sorted(by_kind.values(), key=len, reverse=True)[:_MOST_KINDS]:
        title = printable(invoices[0].paper.record.process, 30) or _("Invoices")
        yield TimelineRow(title, list(map(_invoice_bar, invoices)))
    if cases := [case for case in history.cases[-_MOST_BARS:] if case.first.sent]:
        yield TimelineRow(_("Cases"), [_case_dot(history, case, now) for case in cases])


def _assignment_bar(lane: Lane, assignment: Assignment) -> TimelineBar:
    name = printable(partners.names().get(assignment.party) or assignment.party)
    start, end = (edge.day if edge else None for edge in (assignment.start, assignment.end))
    is_in_force, hints = assignment.is_in_force, telling.assignment_in_words(assignment)
    text = name if is_in_force else f"{name} · {telling.state_in_words(assignment)}"
    tone = _ROLE_TONES[lane.role] if is_in_force else "warning"
    return TimelineBar(start, end, text, tone, hints, assignment.source, is_in_force)


def _invoice_bar(invoice: InvoiceEntry) -> TimelineBar:
    first, last = invoice.start, invoice.end
    if not (first and last):  # Without a period, it is a dot.
        first = last = invoice.date or invoice.start
    start, end = (edge.day if edge else None for edge in (first, last))
    number, _kind, _day, period, amount, state, _sender = telling.invoice_in_words(invoice)
    is_paid, hints = invoice.state == PAID, [number, period, amount, state]
    return TimelineBar(
        start, end, amount, "ok" if is_paid else "muted", hints, invoice.source, is_paid
    )


def _case_dot(history: LocationHistory, case: Case, now: float) -> TimelineBar:
    day, state = local(case.first.sent or 0).date(), case.state(now)
    columns = case_telling.PROCESS, case_telling.SENT, case_telling.STATE, case_telling.REASON
    hints = [case_telling.text_of(case, column, now) for column in columns]
    link, is_settled = _event_link(history, case.events[0]), state not in (OPEN, OVERDUE)
    return TimelineBar(day, day, "", _SEVERITIES.get(state, "muted"), hints, link, is_settled)


# The tables


def message_cell(source: FiledField) -> LinkCell:
    return LinkCell(telling.message_in_words(source.filed), source, hint=source.filed.path)


def assignments_table() -> LinkTable:
    titles = _("Role"), _("Partner"), _("Period"), _("State"), _("Begun by"), _("Ended by")
    columns = list(map(TableColumn, (*titles, _("Remark")), (19, 29, 22, 25, 17, 17, 12)))
    return LinkTable(_("Assignments"), columns, _("These files tell of no assignment."))


def _short_message_cell(source: FiledField, rule: str) -> LinkCell:
    cell = message_cell(source)
    short = " ".join(cell.text.split()[:3])
    return cell._replace(text=short, hint="\n".join(filter(None, (cell.text, cell.hint, rule))))


def assignment_cells(history: LocationHistory, item: tuple[Lane, Assignment]) -> Cells:
    lane, assignment = item
    partner, time, _state = telling.assignment_in_words(assignment)
    icon = (
        "ok" if assignment.state == CONFIRMED else "info" if assignment.is_in_force else "question"
    )
    beginning, ending, end = assignment.notices[-1], assignment.ending, assignment.end
    return [
        LinkCell(_lane_title(lane, history.lanes), hint=lane.location),
        *(partner, time, LinkCell(telling.state_in_words(assignment), icon=icon)),
        ""
        if ending and not assignment.start
        else _short_message_cell(assignment.source, beginning.source),
        _short_message_cell(end.source, ending.source) if ending and end else "",
        "; ".join(telling.remarks_on(assignment)),
    ]


def invoices_table() -> LinkTable:
    columns = [
        TableColumn(_("Number"), 20),
        TableColumn(_("Kind"), 20),
        TableColumn(_("Date"), 11),
        TableColumn(_("Period"), 22),
        TableColumn(_("Amount due"), 15, is_figure=True),
        TableColumn(_("State"), 36),
        TableColumn(_("Sender"), 12),
    ]
    return LinkTable(_("Invoices"), columns, _("These files have no invoice for it."))


def invoice_cells(invoice: InvoiceEntry) -> Cells:
    number, *plain, state, sender = telling.invoice_in_words(invoice)
    fate, tone = invoice.paper.fate, "" if invoice.counts else "muted"
    answer = fate.cancellation or fate.rejection or fate.acceptance
    link = FiledField(answer, answer.record.piece) if answer else None
    return [
        LinkCell(number, invoice.source, hint=invoice.source.filed.path),
        *(LinkCell(text, tone=tone) for text in plain),
        LinkCell(state, link, _SEVERITIES.get(invoice.state, "blank"), tone),
        LinkCell(sender, tone=tone),
    ]


def cases_table() -> LinkTable:
    titles = _("Date"), _("State"), _("Process"), _("Number"), _("Last message"), _("Reason")
    columns = list(map(TableColumn, titles, (11, 16, 32, 20, 40, 12)))
    return LinkTable(_("Cases"), columns, _("These files have no case for it."))


def _event_link(history: LocationHistory, event: Event) -> FiledField:
    return FiledField(history.filed(event), event.record.piece)


def case_cells(history: LocationHistory, now: float, case: Case) -> Cells:
    def text(column: int) -> str:
        return case_telling.text_of(case, column, now)

    last = case.last_word or case.events[-1]
    return [
        text(case_telling.SENT).partition(" ")[0],
        LinkCell(text(case_telling.STATE), icon=_SEVERITIES.get(case.state(now), "blank")),
        text(case_telling.PROCESS),
        LinkCell(text(case_telling.NUMBER), _event_link(history, case.events[0])),
        message_cell(_event_link(history, last)) if len(case.events) > 1 else "",
        LinkCell(text(case_telling.REASON), hint=last.record.reason_note),
    ]
