"""What the ordinary case holds beyond the least that its use case demands."""

from collections.abc import Callable, Iterator
from datetime import date

from edieditor.crafting.drafting import Carried
from edieditor.crafting.world import billing
from edieditor.crafting.world.billing import Position
from edieditor.crafting.world.model import PRICES
from edieditor.crafting.world.situation import Situation
from edieditor.crafting.world.usual import number_text
from edieditor.document.editing.composing import segment
from edieditor.partners import GAS
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import split
from edieditor.values import dates


def _part(text: str, *members: Carried) -> Carried:
    """A segment with the rest of its group. What the text leaves empty gets its usual value."""
    return Carried(split(text, DEFAULT), list(members), is_made_up=True)


def _day(situation: Situation, qualifier: str, day: date) -> Carried:
    written = dates.written_for_market(situation.beginning(day), "303")
    return Carried(segment("DTM", (qualifier, written, "303")), is_made_up=True)


def _article(number: int, article: str) -> str:
    return f"LIN+{number}++{article}:{'Z01' if article.isdigit() else 'Z09'}"


def _position(situation: Situation, number: int, position: Position) -> Carried:
    unit = "KWH" if position.basis == billing.ENERGY else "H87"
    per = {billing.DAILY: "DAY", billing.YEARLY: "ANN"}.get(position.basis, "")
    duration = [_part(f"QTY+136:{position.days}:DAY")] if per else []
    period = [_day(situation, "155", position.start), _day(situation, "156", position.end)]
    return _part(
        _article(number, position.article),
        _part(f"QTY+47:{number_text(position.quantity)}:{unit}"),
        *duration,
        *([] if situation.use_case in ("31003", "31011") else period),
        _part(f"MOA+203:{number_text(position.amount)}"),
        _part(f"PRI+CAL:{number_text(position.price)}::::{per}"),
    )


def _invoice(situation: Situation) -> Iterator[Carried]:
    situation.used.add("price")
    if situation.positions[0].basis == billing.ENERGY:
        situation.used |= {"quantity", "consumption"}
    for number, position in enumerate(situation.positions, 1):
        yield _position(situation, number, position)


def _price_sheet(situation: Situation) -> Iterator[Carried]:
    """The fees that the law sets are listed without a price."""
    situation.used.add("price")
    articles = billing.articles("31009" if situation.use_case == "27002" else "", "")
    first = next(iter(articles))
    prices = PRICES | {first: situation.given.get("price", PRICES[first])}
    lines = []
    for number, article in enumerate(articles, 1):
        price = _part(f"PRI+CAL:{number_text(prices[article])}")
        is_set_by_law = article.startswith(("1-08", "1-10"))
        lines.append(_part(_article(number, article), *([] if is_set_by_law else [price])))
    yield _part("PGI+9", *lines)


def _billing_data(_situation: Situation) -> Iterator[Carried]:
    """The articles of the invoice. A levy is named by its group."""
    articles = (f"{a[:6]}:Z10" if a.startswith("1-10") else f"{a}:Z09" for a in billing.GRID_USE)
    yield _part("IDE+24", *(_part("SEQ+Z45", _part(f"PIA+Z02+{a}")) for a in articles))


def _registration(_situation: Situation) -> Iterator[Carried]:
    yield _part(
        "IDE+24",
        _part("SEQ+Z79", _part("PIA+5+9991000002082:Z11"), _part("CCI+Z66", _part("CAV+ZV4"))),
    )


def _gas_registration(_situation: Situation) -> Iterator[Carried]:
    yield _part("IDE+24", _part("LOC+172"), _part("SEQ+Z01", _part("QTY+31")), _part("NAD+DP"))


def _yearly_quantity(situation: Situation) -> Iterator[Carried]:
    """It is split as the invoice is, so that each position finds its quantity."""
    values = situation.values
    situation.used |= {"start", "end", "quantity", "consumption"}
    parts = billing.by_year(situation.household, values["start"], values["end"], values["quantity"])
    qualifier = "220" if situation.sector == GAS or situation.roles[0] != "NB" else "Z31"
    quantities = (
        _part(
            f"QTY+{qualifier}:{number_text(energy)}",
            _day(situation, "163", start),
            _day(situation, "164", end),
        )
        for start, end, energy in parts
    )
    yield _part("BGM+Z41" if qualifier == "Z31" else "BGM+7")
    yield _part("NAD+DP", _part("LOC+172", _part("LIN+1", *quantities)))


_CONTENTS: dict[str, Callable[[Situation], Iterator[Carried]]] = {
    **{f"310{number:02}": _invoice for number in range(1, 12) if number != 4},
    **dict.fromkeys(("13009", "13019"), _yearly_quantity),
    **dict.fromkeys(("27002", "27003"), _price_sheet),
    "44001": _gas_registration,
    "55001": _registration,
    "55218": _billing_data,
}


def of(situation: Situation) -> list[Carried]:
    content = _CONTENTS.get(situation.use_case)
    return list(content(situation)) if content else []
