"""An overview as plain text and as JSON."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from edieditor.document.checking.analysis import Analysis
from edieditor.guides import families
from edieditor.i18n import _, counted, figure, printable
from edieditor.meaning import listing, overview
from edieditor.meaning.facts import Fact
from edieditor.meaning.overview import Ground, Overview
from edieditor.meaning.series_figures import Figures
from edieditor.meaning.transactions import transactions_in
from edieditor.steps import completed


def overviews(analysis: Analysis, pieces: range | None = None) -> Iterator[Overview]:
    return (completed(overview.reading(t)) for t in transactions_in(analysis, pieces))


def code_of(ground: Ground) -> str:
    return overview.code_in_words(ground.code, ground.tree)


def series_title(figures: Figures) -> str:
    return printable(f"{figures.product} {figures.product_name}".strip(), 120)


def series_facts(figures: Figures) -> list[Fact]:
    def amount(value: Decimal) -> str:
        return printable(f"{figure(value)} {figures.unit}".strip())

    count, period = len(figures.points), listing.period_of(figures)
    label = _("Period") if figures.end else _("Date")
    found = [Fact(label, period, figures.piece)] if period else []
    if figures.peak is None:
        return found
    start, peak = figures.peak
    if count == 1:
        found.append(
            Fact(_("Value"), amount(peak), figures.peak_piece, (1, 2), figure(peak, grouped=False))
        )
    else:
        if (total := figures.total) is not None:
            found.append(
                Fact(_("Sum"), amount(total), figures.piece, None, figure(total, grouped=False))
            )
        when = f" ({listing.time_of(start)})" if start else ""
        found.append(Fact(_("Maximum"), amount(peak) + when, figures.peak_piece, (1, 2)))
    share = _("{count} of {all} ({share} %)").format(
        count=counted(figures.substitutes),
        all=counted(count),
        share=figure(round(Decimal(100 * figures.substitutes) / count, 1)),
    )
    if count > 1 or figures.substitutes:
        found.append(Fact(_("Substitute values"), share, figures.piece))
    return found


def lines(shown: Overview) -> list[str]:
    """The first line is the title."""
    transaction = shown.transaction
    sender, recipient, day = overview.parties(transaction)
    said = [shown.title, " · ".join(filter(None, (f"{sender.text} → {recipient.text}", day.text)))]
    for ground in shown.grounds:
        said.append(f"{shown.verdict}: " + f"{ground.name} ({code_of(ground)})".strip())
        said += [f"  {detail}" for detail in ground.details if detail]
    if shown.verdict and not shown.grounds:
        said.append(shown.verdict)
    said += [
        f"{fact.label}: {fact.text}" for fact in (*shown.facts, *overview.own_number(transaction))
    ]
    for figures in shown.series:
        found = " · ".join(f"{fact.label}: {fact.text}" for fact in series_facts(figures))
        place = f"{printable(figures.location)} " if shown.has_several_locations else ""
        said.append(f"{place}{series_title(figures)}: {found}")
    for table in overview.tables(transaction):
        for row in table.rows:
            cells = zip(table.titles, row, strict=True)
            said.append(" · ".join(f"{title} {cell.text}" for title, cell in cells if cell))
    return said + [f"{fact.label}: {fact.text}" for fact in overview.totals(transaction)]


def as_json(shown: Overview) -> dict[str, Any]:
    transaction, amount = shown.transaction, shown.amount()
    return {
        "message": transaction.message.reference,
        "type": transaction.message.type,
        "id": transaction.id,
        "use_case": transaction.use_case or None,
        "process": shown.process,
        "sender": transaction.party("MS"),
        "recipient": transaction.party("MR"),
        "outcome": shown.outcome,
        "codes": [{"code": ground.code, "list": ground.tree or None} for ground in shown.grounds],
        "locations": list(dict.fromkeys(fact.value for fact in shown.with_role(families.LOCATION))),
        "amount": None if amount is None else f"{amount:f}",
        "text": "\n".join(lines(shown)),
    }
