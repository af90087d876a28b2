"""Meter values: the figures of each series, and its values themselves if they are few."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from datetime import date
from decimal import Decimal
from itertools import chain

from edieditor.document.checking.meter_values import Series, day_at
from edieditor.i18n import _, counted, figure, ngettext, printable
from edieditor.meaning.content import periods
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.coverage import Coverage
from edieditor.meaning.content.parts import MessagePart, each_fact
from edieditor.meaning.facts import Display, Fact, each_once, joined, nested, table
from edieditor.meaning.series_figures import SUBSTITUTE, Figures
from edieditor.values import obis

_MOST_SERIES = 12
"""More are the rows of one table."""
_MOST_VALUES = 24
"""More are left to the table of meter values."""
_MOST_UNFOLDED = 6
_TIMES = ("163", "164", "7", "9", "60", "306")
"""The qualifiers of the DTM that belong to a value."""
_TRUE_VALUE = "220"
_PAUSE_EVERY = 500


def arrange(content: Content) -> Iterator[Fact | None]:
    places: dict[str, list[Figures]] = defaultdict(list)
    for figures in content.series:
        places[figures.location].append(figures)
    rows = []
    for series in places.values():
        location, *about = _about_location(content, series)
        made = []
        for figures in series:
            made.append((yield from _series(content, figures)))
        if len(content.series) > _MOST_SERIES:
            rows += [_row(location, fact, about if fact is made[0] else []) for fact in made]
        elif len(places) > 1:
            yield location.holding([*made, *about])
        else:
            top = Coverage([*content.top, *made], content.worded)
            said = {figures.period[0] for figures in series} - {""}
            content.technical += [location, *(fact for fact in about if said == {fact.text})]
            yield from made
            yield from (top.rest_of(fact) for fact in about if said != {fact.text})
    columns = _("Location"), _("Product"), _("Period"), _("Date"), _("Value"), _("Sum")
    yield table(_("Time series"), (*columns, _("Maximum")), rows) if rows else None


def _about_location(content: Content, series: list[Figures]) -> list[Fact]:
    """The location, and what its groups say before their positions. Each fact is given once."""
    heads = {one.head: _depth(one) for figures in series for one in figures.positions}
    parts = (content.parts_in(span, depth) for span, depth in heads.items())
    found = chain.from_iterable(map(each_fact, parts))
    facts = each_once(found, lambda fact: fact.piece if fact.facts else (fact.label, fact.text))
    is_named = facts and facts[0].value == series[0].location
    return facts if is_named else [Fact(_("Location")), *facts]


def _depth(position: Series) -> int:
    """The number of groups around the position's own."""
    return len(position.spec.path) - 3


def _series(content: Content, figures: Figures) -> Generator[None, None, Fact]:
    title = printable(f"{figures.product} {figures.product_name}".strip(), 200)
    fact = Fact(_("Time series") if len(figures.points) > 1 else _("Meter value"), title)
    fact = fact._replace(piece=figures.piece, note=figures.note, display=Display.SERIES)
    fact = fact._replace(value=figures.product, copied=figures.product)
    further: list[Fact] = []
    values: list[tuple[Series, MessagePart]] = []
    is_long = len(figures.points) + figures.unreadable > _MOST_VALUES
    for position in figures.positions:
        first = next(position.values())[0].start
        depth = _depth(position) + 1
        for part in content.parts_in(range(position.start, first), depth):
            if _only_names_series(part, figures):
                fact = fact.covering(*nested([part.fact]))
            else:
                further.append(part.fact)
        if not is_long:
            values += ((position, p) for p in content.parts_in(range(first, position.stop), depth))
        content.shown_whole.add(content.message.start + position.start)
        yield None
    if len(values) == 1 and values[0][1].tag == "QTY":
        return fact.holding([*_single_value(figures, values[0][1]), *further])
    statuses = (yield from _statuses(content, figures)) if is_long else []
    days = yield from _days(figures)
    return fact.holding([*_figures(figures), *statuses, *further, days, _values(figures, values)])


def _only_names_series(part: MessagePart, figures: Figures) -> bool:
    facts = list(nested([part.fact]))
    is_product = part.tag == "PIA" and part.fact.value == figures.product
    return len(facts) == 1 and (is_product or (part.tag == "LIN" and not part.fact.covers))


def _amount(figures: Figures, label: str, amount: Decimal, piece: int) -> Fact:
    text = printable(f"{figure(amount)} {figures.unit}".strip())
    return Fact(label, text, piece, copied=figure(amount, grouped=False), is_figure=True)


def _figures(figures: Figures) -> Iterator[Fact]:
    text, hint = figures.period
    if text:
        yield Fact(_("Period") if figures.end else _("Date"), text, figures.piece, hint=hint)
    if figures.unreadable:
        yield Fact(_("Values that are no numbers"), counted(figures.unreadable), figures.piece)
    if (total := figures.total) is not None:
        yield _amount(figures, _("Sum"), total, figures.piece)
    if figures.peak and (figures.end or len(figures.points) > _MOST_VALUES):
        start, peak = figures.peak
        maximum = _amount(figures, _("Maximum"), peak, figures.peak_piece)
        when = f" ({periods.exact_time(start)})" if start else ""
        yield maximum._replace(text=maximum.text + when, place=(1, 2), value=f"{peak:f}")
    if count := len(figures.points):
        share = _("{count} of {all} ({share} %)").format(
            count=counted(figures.substitutes),
            all=counted(count),
            share=figure(round(Decimal(100 * figures.substitutes) / count, 1)),
        )
        yield Fact(_("Substitute values"), share, figures.piece)


def _value_facts(figures: Figures, part: MessagePart) -> list[Fact]:
    """The value with its unit, what kind of value it is, and then its times and statuses."""
    if part.tag != "QTY":
        return [part.fact]
    value = part.segment_fact.named(_("Value"))
    if value.text and figures.unit and not part.worded.unit():
        value = value._replace(text=f"{value.text} {printable(figures.unit)}")
    inside = [
        fact.named(_("Period")) if _is_period(part, fact) else fact
        for fact in each_fact(part.parts)
    ]
    kind = Fact(_("Kind"), part.worded.label, part.piece, (1, 1), part.segment.value(1))
    return [value, kind, *inside]


def _is_period(part: MessagePart, fact: Fact) -> bool:
    return any(start.piece == fact.piece for start in part.find("DTM+163")) and bool(fact.covers)


def _single_value(figures: Figures, part: MessagePart) -> list[Fact]:
    value, kind, *inside = _value_facts(figures, part)
    if not part.find("DTM") and (text := figures.period[0]):
        inside.insert(0, Fact(_("Period") if figures.end else _("Date"), text, figures.piece))
    return [joined([value, kind])._replace(copied=value.copied), *inside]


def _values(figures: Figures, values: list[tuple[Series, MessagePart]]) -> Fact | None:
    has_several_meters = len({position.meter for position, _part in values}) > 1
    rows = []
    for position, part in values:
        meter = Fact(_("Meter"), printable(position.meter)) if has_several_meters else None
        rows.append(Fact("", piece=part.piece).holding([meter, *_value_facts(figures, part)]))
    if not rows:
        return None
    times = (d.fact.label for _position, part in values for d in part.find("DTM+7/9/306"))
    columns = _("Meter"), _("Period"), *dict.fromkeys(times), _("Value"), _("Kind")
    return table(_("Values"), columns, rows)._replace(is_folded=len(rows) > _MOST_UNFOLDED)


def _statuses(content: Content, figures: Figures) -> Generator[None, None, list[Fact]]:
    """How often each kind of value and each status occurs, and any segment that is out of place."""
    message, component = content.message, content.message.surroundings.notation.component
    counts: Counter[str] = Counter()
    firsts: dict[str, int] = {}
    strays: list[Fact] = []
    for position in figures.positions:
        for start in range(next(position.values())[0].start, position.stop, _PAUSE_EVERY):
            pieces = message.pieces(start, min(start + _PAUSE_EVERY, position.stop))
            for index, piece in enumerate(pieces, start):
                if piece.startswith(("QTY", "STS")):
                    key = piece.strip() if piece[0] == "S" else message.segment(index).value(1)
                    counts[key] += 1
                    firsts.setdefault(key, index)
                elif not (piece[:3] == "DTM" and piece[4:].partition(component)[0] in _TIMES):
                    strays.append(content.worded(message.start + index).fact())
            yield None
    found = []
    for key, index in firsts.items():
        if key not in (_TRUE_VALUE, SUBSTITUTE):
            worded, count = content.worded(message.start + index), counts[key]
            text = ngettext("{count} value", "{count} values", count).format(count=counted(count))
            if message.tag(index) == "QTY":
                found.append(Fact(worded.label, text, message.start + index, (1, 1), key))
            else:
                fact = worded.fact()
                found.append(fact._replace(text=f"{fact.text} ({text})"))
            yield None
    return [*found, *strays]


def _days(figures: Figures) -> Generator[None, None, Fact | None]:
    """Only for values that add up, and of which several make a day."""
    sums: dict[date, Decimal] = defaultdict(Decimal)
    counts: Counter[date] = Counter()
    points = figures.usable_points if figures.total is not None else []
    for count, (start, amount) in enumerate(points):
        if start:
            day = day_at(start, is_gas=obis.is_gas(figures.product))
            sums[day] += amount
            counts[day] += 1
        if count % _PAUSE_EVERY == 0:
            yield None
    is_gas = obis.is_gas(figures.product)
    if max(counts.values(), default=0) < 2 or (len(sums) == 1 and not is_gas):
        return None
    title = _("Gas day") if is_gas else _("Day")
    rows = []
    for day, total in sorted(sums.items()):
        cells = (
            Fact(title, f"{day:%d.%m.%Y}", figures.piece),
            _amount(figures, _("Sum"), total, figures.piece),
            Fact(_("Values"), counted(counts[day]), figures.piece, is_figure=True),
        )
        rows.append(Fact("", facts=cells))
    label = _("Sums by gas day, from 06:00 to 06:00") if is_gas else _("Sums by day")
    made = table(label, (title, _("Sum"), _("Values")), rows)
    return made._replace(is_folded=len(sums) > _MOST_UNFOLDED)


def _row(location: Fact, series: Fact, about: list[Fact]) -> Fact:
    product = series._replace(label=_("Product"), facts=(), display=Display.LIST)
    return Fact("").holding([location.named(_("Location")), product, *series.facts, *about])
