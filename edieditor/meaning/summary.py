"""An overview as plain text and as JSON."""

from collections.abc import Iterable, Iterator
from typing import Any

from edieditor.document.checking.analysis import Analysis
from edieditor.guides import families
from edieditor.i18n import _
from edieditor.meaning import overview
from edieditor.meaning.facts import Display, Fact, table_of
from edieditor.meaning.overview import Overview
from edieditor.meaning.transactions import transactions_to_show
from edieditor.steps import completed
from edieditor.syntax.source import Source


def overviews(analysis: Analysis, pieces: range | None = None) -> Iterator[Overview]:
    return (completed(overview.reading(t)) for t in transactions_to_show(analysis, pieces))


def lines(shown: Overview) -> list[str]:
    """The first line is the title."""
    transaction = shown.transaction
    sender, recipient, day = overview.parties(transaction)
    said = [shown.title, " · ".join(filter(None, (f"{sender.text} → {recipient.text}", day.text)))]
    for ground in shown.grounds:
        said.append(f"{shown.verdict}: {ground.text}")
        said += [f"  {detail}" for detail in ground.details if detail]
    if shown.verdict and not shown.grounds:
        said.append(shown.verdict)
    return [*said, *fact_lines(shown.facts), *fact_lines(shown.details)]


def fact_lines(facts: Iterable[Fact]) -> Iterator[str]:
    """The facts inside a fact are indented below it. A table has a line for each row."""
    for fact in facts:
        inside = _table_lines(fact) if fact.display is Display.TABLE else fact_lines(fact.facts)
        if fact.line:
            yield fact.line
        yield from _indented(inside) if fact.line else inside


def _table_lines(table: Fact) -> Iterator[str]:
    for row in table_of(table).rows:
        cells = [f"{cell.label} {cell.text}" for cell in row.cells if cell]
        mark = [_("differs")] if row.fact.differs else []
        name = f"{row.fact.label} {row.fact.text}".strip()
        yield ": ".join(filter(None, (name, " · ".join(cells + mark))))
        yield from _indented(fact_lines(row.details))


def _indented(found: Iterable[str]) -> Iterator[str]:
    return (f"  {line}" for line in found)


def fact_as_json(fact: Fact, source: Source) -> dict[str, Any]:
    data: dict[str, Any] = {
        "label": fact.label,
        "value": fact.value,
        "text": fact.text,
        "segments": sorted({source.number(piece) for piece, _place in fact.spots}),
    }
    spots = dict.fromkeys(fact.spots) if fact.covers else {}
    values = [source.segment(piece).value(*place) for piece, place in spots if place]
    several = values if len(values) > 1 else []
    optional = {"values": several, "hint": fact.hint, "differs": fact.differs}
    data |= {key: value for key, value in optional.items() if value}
    return data | {"facts": [fact_as_json(inner, source) for inner in fact.facts]}


def head_lines(shown: Overview) -> list[str]:
    return list(fact_lines([shown.head] if shown.head else []))


def as_json(shown: Overview, source: Source) -> dict[str, Any]:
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
        "facts": [
            fact_as_json(fact, source) for fact in (*shown.stated, *shown.facts, *shown.details)
        ],
    }


def file_as_json(analysis: Analysis) -> dict[str, Any]:
    """Each message's head is given once."""
    heads, transactions = {}, []
    for shown in overviews(analysis):
        transactions.append(as_json(shown, analysis.source))
        if shown.head and shown.transaction.message not in heads:
            heads[shown.transaction.message] = fact_as_json(shown.head, analysis.source)
    return {"facts": list(heads.values()), "transactions": transactions}
