"""An INVOIC, read as MIG 2.8e lays it out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from edieditor.assessing.at_hand import Opened
from edieditor.assessing.evidence import DaySpan, Place, Value
from edieditor.assessing.reading import Segments, Stated, Title, needed
from edieditor.i18n import N_

INSTALMENT, MONTHLY, CLOSING, THIRTEENTH, SPECIAL = "ABS", "MVR", "13I", "13R", "SOR"
PERIODIC = ("JVR", "ZVR", "ABR")
METERING = "MSB"
"""The kinds of invoices, as in IMD."""

ENERGY, POWER = "KWH", "KWT"
EURO, PERCENT = "€", "%"
UNITS = {ENERGY: "kWh", POWER: "kW"}

CAPPED = "Z05"
"""In ALC: a flat reduction is cut down to the grid fees."""

Amount = Stated[Decimal]


def sum_of(amounts: Iterable[Amount | None]) -> Decimal:
    """If one is missing, the step stays open."""
    return sum((needed(amount).value for amount in amounts), Decimal(0))


def worked_out(name: str, content: Decimal, at: Amount | None, unit: str = "") -> Value:
    """A figure that leads to the amount `at`, if there is one."""
    return at.called(name)._replace(content=content) if at else Value(name, content, unit=unit)


class TaxRate(NamedTuple):
    percent: Decimal
    category: str


class Adjustment(NamedTuple):
    """A surcharge or a discount."""

    is_surcharge: bool
    code: str
    percent: Amount | None


@dataclass(slots=True, eq=False)
class InvoicePosition:
    number: str
    place: Place
    article: Stated[str] | None
    has_article_number: bool
    quantity: Amount | None
    unit: str
    factor: Amount | None
    duration: Amount | None
    duration_unit: str
    period: Stated[DaySpan] | None
    day_of_service: Stated[date] | None
    amount: Amount | None
    added: Amount | None
    """The sum of its surcharges and discounts."""
    price: Amount | None
    price_basis: str
    """The time that the price is for, if any."""
    tax_percent: Amount | None
    tax_category: str
    adjustments: list[Adjustment]
    municipal_discount: Amount | None

    @property
    def article_id(self) -> str:
        return self.article.value if self.article else ""

    @property
    def tax_rate(self) -> TaxRate:
        return TaxRate(needed(self.tax_percent).value, self.tax_category)

    @property
    def time(self) -> DaySpan:
        """Its period, or else the day of its service."""
        if self.period is None and self.day_of_service:
            return DaySpan(self.day_of_service.value, self.day_of_service.value + timedelta(1))
        return needed(self.period).value


class TaxSum(NamedTuple):
    place: Place
    rate: TaxRate | None
    net: Amount | None
    tax: Amount | None
    prepaid: Amount | None
    prepaid_tax: Amount | None


class Prepayment(NamedTuple):
    amount: Amount | None
    invoice: Stated[str] | None


def _money(segments: Segments, qualifier: str) -> Amount | None:
    return segments.number("MOA", qualifier, unit=EURO)


def _position(segments: Segments) -> InvoicePosition:
    number, unit = segments.opener.value(1), segments.segment("QTY", "47").value(1, 3)
    if segments.place.file is None:
        segments.title = Title(N_("Invoice, position {number}"), number)
    adjustments = [
        Adjustment(
            group.opener.value(1) == "C",
            group.opener.value(2, 2),
            group.number("PCD", "3", unit=PERCENT),
        )
        for group in segments.groups("ALC")
    ]
    return InvoicePosition(
        number=number,
        place=segments.place,
        article=segments.text("LIN", None, 3, 1),
        has_article_number=segments.opener.value(3, 2) == "Z01",
        quantity=segments.number("QTY", "47", unit=UNITS.get(unit, "")),
        unit=unit,
        factor=segments.number("QTY", "Z17"),
        duration=segments.number("QTY", "136"),
        duration_unit=segments.segment("QTY", "136").value(1, 3),
        period=segments.period("155", "156"),
        day_of_service=segments.day("203"),
        amount=_money(segments, "203"),
        added=_money(segments, "131"),
        price=segments.number("PRI", "CAL"),
        price_basis=segments.segment("PRI", "CAL").value(1, 6),
        tax_percent=segments.number("TAX", "7", 5, 4, PERCENT),
        tax_category=segments.segment("TAX", "7").value(6),
        adjustments=adjustments,
        municipal_discount=_money(segments, "Z01"),
    )


def _tax_sum(segments: Segments) -> TaxSum:
    percent = segments.number("TAX", "7", 5, 4)
    rate = TaxRate(percent.value, segments.opener.value(6)) if percent else None
    amounts = (_money(segments, qualifier) for qualifier in ("125", "161", "113", "115"))
    return TaxSum(segments.place, rate, *amounts)


class Invoice:
    """Or a Storno. What it lacks, or states unreadably, is None."""

    def __init__(self, opened: Opened) -> None:
        segments = Segments.of(opened, N_("Invoice {number}"))
        head, summary = segments.before("LIN", "UNS"), segments.starting_at("UNS")
        totals = summary.before("TAX")
        self.number = head.text("BGM", None, 2, 1)
        self.is_marked_duplicate = head.segment("BGM").value(3) == "7"
        self.kind = head.text("IMD", None, 2, 1)
        self.date, self.due_date = head.day("137"), head.day("265")
        self.period = head.period("155", "156") or head.period("Z42", "Z43")
        self.day_of_service = head.day("203")
        self.location = head.text("LOC", "172", 2, 1)
        self.basis = head.text("RFF", "ACE")
        """The number of its Lieferschein, or of the offer."""
        self.original = head.text("RFF", "OI")
        self.prices_of = head.segment("RFF", "Z56").value(1, 2)
        self.corrections = {group.opener.value(2) for group in head.groups("GEI")}
        """What a special invoice corrects."""
        self.says_reverse_charge = head.segment("FTX", "REG").value(3) == "RCH"
        self.positions = [_position(group) for group in segments.before("UNS").groups("LIN")]
        self.total, self.due = _money(totals, "77"), _money(totals, "9")
        self.municipal_discount = _money(totals, "Z01")
        self.prepayments = [
            Prepayment(_money(group, "113"), group.text("RFF", "AFL"))
            for group in totals.groups("MOA")
            if group.opener.value(1) == "113"
        ]
        self.tax_sums = [_tax_sum(group) for group in summary.groups("TAX")]

    @property
    def kind_code(self) -> str:
        return self.kind.value if self.kind else ""

    @property
    def prepaid(self) -> Decimal:
        """Older versions state it only by tax rate."""
        if self.prepayments:
            return sum_of(one.amount for one in self.prepayments)
        return sum_of(one.prepaid for one in self.tax_sums if one.prepaid)

    @property
    def set_off(self) -> dict[str, Stated[str]]:
        """The numbers of the instalments that it deducts."""
        return {one.invoice.value: one.invoice for one in self.prepayments if one.invoice}

    @cached_property
    def by_article(self) -> dict[str, list[InvoicePosition]]:
        found = defaultdict(list)
        for position in self.positions:
            found[position.article_id].append(position)
        return dict(found)
