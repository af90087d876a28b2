"""An invoice: its positions with the units of their prices, its taxes, and each prepayment."""

from collections.abc import Iterator
from decimal import Decimal

from edieditor.i18n import _, figure
from edieditor.meaning.content import tables
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.parts import MessagePart
from edieditor.meaning.facts import Fact, money, nested
from edieditor.values.numbers import number

_PIECES = ("H87", "PCS")
_ENERGY = "47"


def arrange(content: Content) -> Iterator[Fact | None]:
    for layout in content.transaction.family.tables:
        made = yield from tables.table_for(content, layout)
        rows = []
        for row in made.facts if made else ():
            rows.append(_with_price_unit(content, row))
            yield None
        yield made and made._replace(facts=tuple(rows))
    totals, prepaid = tables.totals(content), _prepaid(content)
    if totals and prepaid:
        first, *others = totals.facts
        totals = totals._replace(facts=(first, prepaid, *others))
    yield totals or prepaid


def _with_price_unit(content: Content, row: Fact) -> Fact:
    """A price is for one unit of the quantity, and of the time that it names (MIG, SG29 PRI)."""
    message, price, quantity = content.message, None, None
    for cell in row.facts:
        if cell.is_figure and cell.piece is not None:
            segment = message.segment(cell.piece - message.start)
            if segment.tag == "PRI":
                price = price or cell
            elif (segment.tag, segment.value(1)) == ("QTY", _ENERGY):
                quantity = quantity or content.worded(cell.piece)
    if price is None or price.piece is None or quantity is None or " " in price.value:
        return row
    amount, unit = number(price.value), quantity.unit()
    time_unit = content.worded(price.piece).unit()
    plain = "" if amount is None else money(amount, content.currency)
    if not unit or price.text != "/".join(filter(None, (plain, time_unit))):
        return row
    if not time_unit:
        text = f"{plain}/{unit}"
    elif quantity.subject.segment.value(1, 3) in _PIECES:
        text = price.text
    else:
        text = _("{price}/{unit} and {time}").format(price=plain, unit=unit, time=time_unit)
    cells = (price._replace(text=text) if cell is price else cell for cell in row.facts)
    return row._replace(facts=tuple(cells))


def _prepaid(content: Content) -> Fact | None:
    """The sum, with each prepayment in it. Those by tax rate are in the table of taxes."""
    parts = [part for part in content.find("MOA+113") if part.piece not in content.shown_whole]
    if not parts:
        return None
    amounts = [number(part.segment.value(1, 2)) for part in parts]
    heading = Fact(_("Prepaid"), piece=parts[0].piece, is_figure=True)
    if None not in amounts:
        total = sum(filter(None, amounts), Decimal(0))
        text, copied = money(total, content.currency), figure(total, grouped=False)
        heading = heading._replace(text=text, copied=copied)
    return heading.holding(map(_prepayment, parts))


def _prepayment(part: MessagePart) -> Fact:
    """Named by the number and the date of the invoice that asked for it."""
    invoice, day = part.search("RFF+AFL"), part.search("DTM+3")
    inside = list(nested(part.fact.facts))
    if not (len(invoice) == len(day) == 1 and len(inside) == 2):
        return part.fact
    label = _("{document} of {date}").format(document=inside[0].text, date=inside[1].text)
    return part.segment_fact.named(label).covering(*inside)
