"""Many transactions as one row each, with their totals."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import SMALL
from edieditor.document.views.tree import Node, NodeKind
from edieditor.guides import families
from edieditor.i18n import _, counted, figure, ngettext, printable
from edieditor.meaning import facts
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.overview import Overview, brief
from edieditor.meaning.transactions import Transaction, transaction_at

_HEAD = 50
"""Of a long message, a row of the tree looks at only so many segments."""


class ListRow(NamedTuple):
    pieces: range
    outcome: str | None
    cells: dict[str, str]
    """By the column's key."""
    amounts: dict[str, tuple[Decimal, str]]
    """The cells that are figures, with their units."""
    is_in_list: bool = False
    """Whether its message has a head that makes all its transactions one list."""
    note: str = ""
    """Says that the outcome's reason is this program's summary, and of which edition."""


def columns() -> dict[str, str]:
    return {
        "id": _("Number"),
        "outcome": _("Outcome"),
        families.AMOUNT: _("Amount"),
        families.PAID: _("Paid"),
        families.LOCATION: _("Location"),
        "sum": _("Sum"),
        families.CUSTOMER: _("Customer"),
        families.DATE: _("Date"),
        "process": _("Process"),
        families.REASON: _("Reason"),
        families.ANSWERS: _("Answer to"),
        families.CANCELS: _("Cancels"),
    }


def filled_columns(rows: Sequence[ListRow]) -> list[str]:
    """A process that all rows share is in the title."""
    keys = [key for key in columns() if any(row.cells.get(key) for row in rows)]
    is_shared = len({row.cells["process"] for row in rows}) == 1
    return [key for key in keys if not (key == "process" and is_shared)]


def title(rows: Sequence[ListRow]) -> str:
    processes = list(dict.fromkeys(row.cells["process"] for row in rows))
    many = _("{count} different processes").format(count=counted(len(processes)))
    return " / ".join(processes) if len(processes) < 3 else many


def outcome_in_words(overview: Overview) -> str:
    names = (f"{ground.code} {ground.name}".strip() for ground in overview.grounds[:3])
    return printable(": ".join(filter(None, (overview.verdict, "; ".join(names)))), 300)


def row_of(overview: Overview) -> ListRow:
    transaction, series = overview.transaction, overview.series
    cells = {"id": printable(transaction.id), "process": overview.title}
    cells["outcome"] = outcome_in_words(overview)
    for key in (
        families.LOCATION,
        families.CUSTOMER,
        families.REASON,
        families.ANSWERS,
        families.CANCELS,
    ):
        cells[key] = ", ".join(fact.text for fact in overview.with_role(key))
    cells[families.DATE] = next((fact.text for fact in overview.with_role(families.DATE)), "")
    amounts, currency = {}, facts.currency_of(transaction)
    for key in (families.AMOUNT, families.PAID):
        if (amount := overview.amount(key)) is not None:
            amounts[key], cells[key] = (amount, currency), facts.money(amount, currency)
    if series:
        cells[families.DATE] = series[0].period[0] or cells[families.DATE]
        cells[families.REASON] = printable(", ".join(dict.fromkeys(s.product for s in series)))
        # Series of several kinds, such as consumption and feed-in, have no common sum.
        if len({s.product for s in series}) == 1 and series[0].total is not None:
            total = sum((s.total or Decimal(0) for s in series), Decimal(0))
            amounts["sum"] = total, f"{series[0].unit} {series[0].product}".strip()
            cells["sum"] = printable(f"{figure(total)} {series[0].unit}".strip())
    note = next((ground.note for ground in overview.grounds if ground.note), "")
    return ListRow(
        transaction.pieces, overview.outcome, cells, amounts, bool(transaction.list_head), note
    )


def totals(rows: Sequence[ListRow]) -> str:
    outcomes = Counter(row.outcome for row in rows)
    count = ngettext("{count} transaction", "{count} transactions", len(rows))
    if rows and all(row.is_in_list for row in rows):
        count = ngettext(
            "List with {count} transaction", "List with {count} transactions", len(rows)
        )
    said = [count.format(count=counted(len(rows)))]
    for outcome, text in ((ACCEPTED, _("{count} accepted")), (REJECTED, _("{count} rejected"))):
        if outcomes[outcome]:
            said.append(text.format(count=counted(outcomes[outcome])))
    sums: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for row in rows:
        for key, (amount, unit) in row.amounts.items():
            sums[key, unit] += amount
    for (key, unit), total in list(sums.items())[:6]:
        text = f"{figure(total)} {printable(unit)}" if key == "sum" else facts.money(total, unit)
        said.append(f"{columns()[key]}: {text}")
    return " · ".join(said)


def of_node(analysis: Analysis, node: Node) -> str:
    """What matters in a row of the tree that is a transaction. Empty for any other row."""
    transaction = transaction_of_node(analysis, node)
    if transaction is None or not transaction.message.is_placed:
        return ""
    if transaction.is_whole_message and len(transaction.message) > SMALL:
        transaction = Transaction(transaction.message, range(_HEAD))
    cells = row_of(brief(transaction)).cells
    first = "process" if transaction.is_whole_message else "id"
    keys = (first, "outcome", families.AMOUNT, families.LOCATION, families.CUSTOMER, families.DATE)
    said = (cells.get(key) for key in (*keys, families.REASON))
    return printable(" · ".join(filter(None, said)), 200)


def transaction_of_node(analysis: Analysis, node: Node) -> Transaction | None:
    message = analysis.message_at(node.start) if node.depth >= 0 else None
    if message is None or not message.extent.has_header:
        return None
    if node.kind is NodeKind.MESSAGE and not families.of(message.type).transactions:
        return Transaction(message, range(len(message)))
    is_outer_group = node.kind is NodeKind.GROUP and node.depth == 1
    return transaction_at(message, range(node.start, node.stop)) if is_outer_group else None
