"""A price sheet as one table, with a row for each price.

A sheet may have tens of thousands of them, so the usual cells are made straight from their fields.
"""

from collections.abc import Iterable, Iterator

from edieditor.guides.code_lists import ARTICLES, ListedCode
from edieditor.i18n import _, counted, figure, printable
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.parts import MessagePart
from edieditor.meaning.content.wording import Worded, filled
from edieditor.meaning.facts import Fact, Place, currency_sign, table
from edieditor.meaning.master_data.groups import PlacedGroup, cut
from edieditor.meaning.transactions import Found
from edieditor.meaning.views import documents
from edieditor.values import dates
from edieditor.values.numbers import number

_POSITION, _ARTICLE, _DATE, _CURRENCY = (1, 1), (3, 1), (1, 2), (1, 2)
_AMOUNT, _BASIS, _TIME_UNIT = (1, 2), (1, 5), (1, 6)
_ZONE_UNIT, _LOWER, _UPPER = (2, 1), (2, 2), (2, 3)
_YEARLY_RANGE, _START, _END = "10", "163", "164"
_BALANCING_PRICES, _KWH_IN_MWH = "27001", "1000"
_SAID_BY_COLUMN = {
    *(("LIN", (3, 2), kind) for kind in ("Z01", "Z09")),
    ("PRI", (1, 1), "CAL"),
    ("RNG", (1, 1), _YEARLY_RANGE),
    *(("DTM", (1, 1), edge) for edge in (_START, _END)),
    ("DTM", (1, 3), "303"),
}


def arrange(content: Content) -> Iterator[Fact | None]:
    documents.mark_if_unavailable(content, _("the sender does not use this price sheet"))
    sheet, rows = _Sheet(content), list[Fact]()
    for position in _positions(content.parts):
        rows += sheet.rows(position)
        yield None
    if rows:
        content.top.append(Fact(_("Prices"), counted(sheet.price_count)))
        said = [part.field((1, 1)) for part in content.find("PGI+9/Z01")]
        if content.currency == "EUR":
            said += (part.field(_CURRENCY) for part in content.find("CUX")[:1])
        yield table(_("Price list"), sheet.titles, rows).covering(*said)


def _positions(parts: Iterable[MessagePart]) -> Iterator[MessagePart]:
    for part in parts:
        if part.tag == "LIN":
            yield part
        elif part.tag == "PGI":
            yield from _positions(part.each_part())


class _Sheet:
    def __init__(self, content: Content) -> None:
        self._content, self._message = content, content.message
        self._currency = currency_sign(content.currency)
        self._is_per_mwh = content.transaction.use_case == _BALANCING_PRICES
        lists = self._message.named_subject(0).lists
        self._lists = lists() if lists else None
        self._zone_units: dict[str, str] = {}
        self.price_count = 0
        self._position, self._article, self._name = _("No."), _("Article"), _("Article name")
        self._zone, self._from, self._until = _("Zone per year"), _("From"), _("Until")
        self._price, self._unit, self._basis = _("Net price"), _("Unit"), _("Price basis")
        article = self._position, self._article, self._name
        scope, price = (self._zone, self._from, self._until), (self._price, self._unit, self._basis)
        self.titles = dict.fromkeys((*article, *scope, *price))

    def rows(self, position: MessagePart) -> list[Fact]:
        """One for each zone or time. A position without a price has one too."""
        segments = [Found(index, self._message.segment(index)) for index in position.span]
        line, *others = cut(segments, {"PRI": ("RNG", "DTM")})
        code = line.opener.segment.value(*_ARTICLE)
        listed = self._lists.listed(code, ARTICLES) if self._lists and code else None
        common = [
            self._cell(self._position, line.opener, _POSITION),
            self._cell(self._article, line.opener, _ARTICLE),
            Fact(self._name, printable(listed.name, 300), note=listed.note) if listed else None,
        ]
        prices = [group for group in others if group.opener.segment.tag == "PRI"]
        for group in others:
            if group.opener.segment.tag != "PRI":
                common.append(further := self._worded(group.opener).fact())
                self.titles.setdefault(further.label)
        self.price_count += len(prices)
        cells = [[*common, *self._of_price(price, listed)] for price in prices] or [common]
        rows = [Fact("", piece=position.piece).holding(row) for row in cells]
        if self._is_all_shown(segments, rows):
            self._content.shown_whole.add(position.piece)
        return rows

    def _worded(self, found: Found) -> Worded:
        return Worded(self._message, found.at, self._content.currency)

    def _cell(self, title: str, found: Found, place: Place) -> Fact | None:
        value, piece = found.segment.value(*place), self._message.start + found.at
        return Fact(title, printable(value), piece, place, value, copied=value) if value else None

    def _of_price(self, price: PlacedGroup, listed: ListedCode | None) -> Iterator[Fact | None]:
        found, *details = price.segments
        if cell := self._cell(self._price, found, _AMOUNT):
            amount = number(cell.value)
            text = cell.text if amount is None else figure(amount, 2)
            copied = cell.value if amount is None else figure(amount, grouped=False)
            yield cell._replace(text=text, copied=copied, is_figure=True)
        yield from self._unit_cells(found, listed)
        for detail in details:
            segment = detail.segment
            if (segment.tag, segment.value(1)) == ("RNG", _YEARLY_RANGE):
                yield self._zone_cell(detail)
            elif segment.tag == "DTM" and segment.value(1) in (_START, _END):
                title = self._from if segment.value(1) == _START else self._until
                cell = self._cell(title, detail, _DATE)
                text = dates.readable(segment.value(*_DATE), segment.value(1, 3))
                yield cell and cell._replace(text=text or cell.text, copied="")

    def _unit_cells(self, price: Found, listed: ListedCode | None) -> Iterator[Fact | None]:
        """The article has the unit, unless the price names one (AHB 2.0f, chapter 5)."""
        basis = self._cell(self._basis, price, _BASIS)
        time_unit = self._cell(self._unit, price, _TIME_UNIT)
        if basis and basis.value == _KWH_IN_MWH and self._is_per_mwh and not time_unit:
            yield basis._replace(label=self._unit, text=f"{self._currency}/MWh", copied="")
            return
        yield basis
        if time_unit:
            text = f"{self._currency}/{self._worded(price).unit()}"
            yield time_unit._replace(text=text, copied="")
        elif listed and listed.unit and self._currency == "€" and not basis:
            yield Fact(self._unit, printable(listed.unit), note=listed.note)
        else:
            yield Fact(self._unit, self._currency)

    def _zone_cell(self, found: Found) -> Fact | None:
        """The upper limit belongs to the zone, and the lower one does not (AHB 2.0f, RNG)."""
        lower, upper, unit = (
            self._cell(self._zone, found, p) for p in (_LOWER, _UPPER, _ZONE_UNIT)
        )
        if not (first := lower or upper):
            return None
        words = []
        if lower:
            is_single = upper is not None and upper.value == lower.value
            words.append((_("from {limit}") if is_single else _("over {limit}"), lower))
        if upper:
            words.append((_("up to {limit}"), upper))
        said = [text.format(limit=_limit(limit)) for text, limit in words]
        if unit:
            if unit.value not in self._zone_units:
                self._zone_units[unit.value] = self._worded(found).unit() or unit.text
            said.append(self._zone_units[unit.value])
        return first.covering(upper, unit)._replace(text=" ".join(said), copied="")

    def _is_all_shown(self, segments: list[Found], rows: list[Fact]) -> bool:
        """If not, the rest of the position is sought and listed beneath the table."""
        shown = {spot for row in rows for cell in row.facts for spot in cell.spots}
        pieces = {piece for piece, _place in shown}
        for at, segment in segments:
            piece = self._message.start + at
            if piece not in pieces:
                return False
            for place, value in filled(segment):
                is_said = (segment.tag, place, value) in _SAID_BY_COLUMN
                if not (is_said or (piece, place) in shown):
                    return False
        return True


def _limit(cell: Fact) -> str:
    amount = number(cell.value)
    return cell.text if amount is None else figure(amount)
