"""A metering operator's offers to bill through the supplier (WiM Teil 1, 3.6.3.4 to 3.6.3.7)."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from edieditor.assessing.at_hand import FilesAtHand, Opened
from edieditor.assessing.invoices.invoice import Amount
from edieditor.assessing.reading import Segments, Stated
from edieditor.clearing.archive.lookup import Filed
from edieditor.i18n import N_

OFFER, ORDER, TERMINATION = "15002", "17005", "17006"
"""The use cases."""


class OfferedPrice(NamedTuple):
    amount: Amount
    per: Decimal
    unit: str
    """The price is for so many days or pieces."""


class MeteringOffer:
    def __init__(self, opened: Opened) -> None:
        segments = Segments.of(opened, N_("Offer {number}"))
        head = segments.before("LIN")
        self.number, self.date = head.text("BGM", None, 2, 1), head.day("137")
        self.written = head.segment("DTM", "137").value(1, 2)
        self.start = head.boundary("203")
        self.kind = head.text("IMD", None, 2, 1)
        self.articles: dict[str, Stated[str]] = {}
        self.prices: dict[str, list[OfferedPrice]] = defaultdict(list)
        for position in segments.groups("LIN"):
            if article := position.text("LIN", None, 3, 1):
                self.articles.setdefault(article.value, article)
                for price in position.groups("PRI"):
                    amount, count = price.number("PRI", "CAL"), price.number("PRI", "CAL", 1, 5)
                    if amount and count and count.value:
                        offered = OfferedPrice(amount, count.value, price.opener.value(1, 6))
                        self.prices[article.value].append(offered)


def read_day(opened: Opened) -> Stated[date] | None:
    """From when an order, or a termination, holds."""
    return Segments.of(opened, N_("Order {number}")).boundary("203")


def order_of(files: FilesAtHand, offer: Filed) -> Filed | None:
    """The order with which the supplier has accepted it."""
    reactions = files.fates.reactions_to(offer)
    return next((f for f in reactions if f.record.use_case == ORDER and files.fate(f).counts), None)


def start_of(files: FilesAtHand, offer: Filed) -> Stated[date] | None:
    """An offer for the next possible day gets its start from the order."""
    read, order = files.read(offer, MeteringOffer), order_of(files, offer)
    return (read.start if read else None) or (files.read(order, read_day) if order else None)
