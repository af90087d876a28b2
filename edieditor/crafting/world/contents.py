"""What the ordinary case holds beyond the least that its use case demands."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

from edieditor.crafting.drafting import Carried
from edieditor.crafting.world import billing
from edieditor.crafting.world.billing import Position
from edieditor.crafting.world.model import PRICES
from edieditor.crafting.world.situation import Situation
from edieditor.crafting.world.usual import number_text
from edieditor.document.editing.composing import segment
from edieditor.locations import resource
from edieditor.partners import ELECTRICITY, GAS
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, split
from edieditor.values import dates


def _part(text: str, *members: Carried) -> Carried:
    """A segment with the rest of its group. What the text leaves empty gets its usual value."""
    return Carried(split(text, DEFAULT), list(members), is_made_up=True)


def _day(situation: Situation, qualifier: str, day: date) -> Carried:
    written = dates.written_for_market(situation.beginning(day), "303")
    return Carried(segment("DTM", (qualifier, written, "303")), is_made_up=True)


def _figure(situation: Situation, number: Decimal) -> str:
    situation.computed.add(text := number_text(number))
    return text


def _article(number: int, article: str) -> str:
    return f"LIN+{number}++{article}:{'Z01' if article.isdigit() else 'Z09'}"


def _position(situation: Situation, number: int, position: Position) -> Carried:
    unit = "KWH" if position.basis == billing.ENERGY else "H87"
    per = {billing.DAILY: "DAY", billing.YEARLY: "ANN"}.get(position.basis, "")
    duration = [_part(f"QTY+136:{position.days}:DAY")] if per else []
    period = [_day(situation, "155", position.start), _day(situation, "156", position.end)]
    return _part(
        _article(number, position.article),
        _part(f"QTY+47:{_figure(situation, position.quantity)}:{unit}"),
        *duration,
        *([] if situation.use_case in ("31003", "31011") else period),
        _part(f"MOA+203:{number_text(position.amount)}"),
        _part(f"PRI+CAL:{_figure(situation, position.price)}::::{per}"),
    )


def _invoice(situation: Situation) -> Iterator[Carried]:
    if situation.use_case != "31010":  # An invoice for capacity has only amounts.
        situation.used.add("price")
        if situation.positions[0].basis == billing.ENERGY:
            situation.used.add("quantity")
    for number, position in enumerate(situation.positions, 1):
        yield _position(situation, number, position)
    if situation.use_case == "31002" and situation.sector != GAS:
        yield _part("RFF+ACE")  # The Lieferschein.


def _price_sheet(situation: Situation) -> Iterator[Carried]:
    """The fees that the law sets are listed without a price."""
    situation.used.add("price")
    articles = billing.articles(situation.use_case, ELECTRICITY)
    prices = PRICES | {next(iter(articles)): situation.values["price"]}
    lines = []
    for number, article in enumerate(articles, 1):
        price = _part(f"PRI+CAL:{_figure(situation, prices[article])}")
        is_set_by_law = article.startswith(("1-08", "1-10"))
        lines.append(_part(_article(number, article), *([] if is_set_by_law else [price])))
    yield _part("PGI+9", *lines)


def _yearly_quantity(situation: Situation) -> Iterator[Carried]:
    """It is split as the invoice is, so that each position finds its quantity."""
    values = situation.values
    situation.used |= {"start", "end", "quantity"}
    parts = billing.by_year(situation.household, values["start"], values["end"], values["quantity"])
    qualifier = "220" if situation.sector == GAS or situation.roles[0] != "NB" else "Z31"
    quantities = (
        _part(
            f"QTY+{qualifier}:{_figure(situation, energy)}",
            _day(situation, "163", start),
            _day(situation, "164", end),
        )
        for start, end, energy in parts
    )
    yield _part("BGM+Z41" if qualifier == "Z31" else "BGM+7")
    yield _part("NAD+DP", _part("LOC+172", _part("LIN+1", *quantities)))


_COMPUTED: dict[str, Callable[[Situation], Iterator[Carried]]] = {
    **{f"310{number:02}": _invoice for number in range(1, 12) if number != 4},
    **dict.fromkeys(("13009", "13019"), _yearly_quantity),
    **dict.fromkeys(("27002", "27003"), _price_sheet),
}


@cache
def _outlines() -> dict[str, list[str]]:
    """By use case: the lines of `resources/world/contents.txt`."""
    found: dict[str, list[str]] = {}
    for block in resource("world", "contents.txt").read_text("utf-8").split("\n\n"):
        if lines := [line for line in block.splitlines() if not line.startswith("#")]:
            found |= dict.fromkeys(lines[0].split(), lines[1:])
    return found


def _outlined(situation: Situation) -> list[Carried]:
    top: list[Carried] = []
    open_groups = [top]
    for line in _outlines().get(situation.use_case, ()):
        part, depth = _part(line.lstrip().format_map(vars(situation.household))), line.count(" ")
        open_groups[depth].append(part)
        open_groups[depth + 1 :] = [part.members]
    return top


def of(situation: Situation, carried: Sequence[Carried]) -> list[Carried]:
    """A reply has what is `carried` over from its request, and the ordinary case adds to that."""
    if not carried and situation.use_case in _COMPUTED:
        return list(_COMPUTED[situation.use_case](situation))
    return _merged(carried, _outlined(situation))


def _merged(carried: Sequence[Carried], ordinary: Sequence[Carried]) -> list[Carried]:
    merged = list(carried)
    for part in ordinary:
        alike = (at for at, item in enumerate(carried) if _says_it(item.segment, part.segment))
        at = next(alike, None)
        if at is None:
            merged.append(part)
        else:
            item = merged[at]
            # If the request's segment says no more than the outline's, its fields are still open.
            kept = part if _says_it(part.segment, item.segment) else item
            merged[at] = replace(kept, members=_merged(item.members, part.members))
    return merged


def _says_it(whole: Segment, part: Segment) -> bool:
    """Whether `whole` has each value of `part`."""
    return whole.tag == part.tag and all(
        value in ("", whole.value(element, component))
        for element, components in enumerate(part.elements, 1)
        for component, value in enumerate(components, 1)
    )
