"""PRICAT: the prices, and which list is valid when (GPKE Teil 2, 3.4.3; PRICAT AHB 2.0f)."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from edieditor.assessing import periods
from edieditor.assessing.at_hand import FilesAtHand, Opened, without_copies
from edieditor.assessing.evidence import CannotTell, DaySpan, Value
from edieditor.assessing.invoices.invoice import Amount
from edieditor.assessing.reading import Segments, Stated
from edieditor.guides.families import type_of_use_case
from edieditor.i18n import N_

_USE_CASE = "27003"
"""That of the grid's prices. The metering operator's are of the same message type."""
GRID, MUNICIPAL, METERING = "Z64", "Z70", "Z32"
"""The kinds of lists, as in BGM."""


class Price(NamedTuple):
    amount: Amount
    basis: str
    """The time that it is for, where the code list does not say so."""


class PriceList(NamedTuple):
    number: str
    kind: str
    operator: str
    """Whose prices they are. It differs from the sender after a change of grid operator."""
    valid_from: Stated[date]
    predecessor: str
    sent: int
    written: str
    prices: dict[str, list[Price]]

    @property
    def since(self) -> Value:
        return self.valid_from.called(N_("valid from"))


def _read(opened: Opened) -> tuple[PriceList, int] | None:
    """With its size."""
    segments = Segments.of(opened, N_("Price list {number}"))
    head, prices = segments.before("LIN"), defaultdict(list)
    valid_from = head.boundary("157")
    if valid_from is None:
        return None
    for article in segments.groups("LIN"):
        for zone in article.groups("PRI"):
            if amount := zone.number("PRI", "CAL"):
                prices[article.opener.value(3)].append(Price(amount, zone.opener.value(1, 6)))
    price_list = PriceList(
        number=opened.record.id,
        kind=head.segment("BGM").value(1),
        operator=head.segment("RFF", "Z56").value(1, 2) or opened.record.sender,
        valid_from=valid_from,
        predecessor=head.segment("RFF", "ACW").value(1, 2),
        sent=opened.record.sent or 0,
        written=head.segment("DTM", "137").value(1, 2),
        prices=dict(prices),
    )
    return price_list, len(segments)


def between(files: FilesAtHand, sender: str, recipient: str) -> list[PriceList]:
    """Those that were not rejected."""

    def read_all() -> tuple[list[PriceList], int]:
        sent = without_copies(files.archive.from_sender(sender, type_of_use_case(_USE_CASE)))
        counting = (f for f in sent if f.record.recipient == recipient and files.fate(f).counts)
        found = list(filter(None, (files.read(filed, _read) for filed in counting)))
        return [price_list for price_list, _size in found], 1 + sum(size for _list, size in found)

    return files.kept((PriceList, sender, recipient), read_all)


def _is_replaced(one: PriceList, other: PriceList) -> bool:
    """By a higher version that begins on the same day or later (3.4.3 no. 3)."""
    if other.valid_from.value < one.valid_from.value or one.predecessor == other.number:
        return False
    is_newer = (other.written, other.sent) > (one.written, one.sent)
    is_as_new = (other.written, other.sent) == (one.written, one.sent)
    begins_later = other.valid_from.value > one.valid_from.value
    return other.predecessor == one.number or is_newer or (is_as_new and begins_later)


def valid_in(lists: Sequence[PriceList], period: DaySpan) -> list[list[PriceList]]:
    """For each stretch of the period. Where the versions leave it open, a stretch has several."""
    found = []
    for stretch in periods.cut(period, (one.valid_from.value for one in lists)):
        begun = [one for one in lists if one.valid_from.value <= stretch.begin]
        valid = [
            a for a in begun if not any(_is_replaced(a, b) for b in reversed(begun) if b is not a)
        ]
        if not valid:
            missing = Value(N_("no price list for"), stretch)
            raise CannotTell(N_("The price list for that time is not at hand."), missing)
        found.append(valid)
    return found


def require_no_version_missing(lists: Sequence[PriceList], used: PriceList) -> None:
    """A later list may name a predecessor that is not at hand, and that has replaced `used`."""
    numbers = {"", *(one.number for one in lists)}
    for later in lists:
        if later.valid_from.value > used.valid_from.value and later.predecessor not in numbers:
            missing = Value(N_("missing version"), later.predecessor)
            raise CannotTell(N_("A version of the price list is not at hand."), missing)
