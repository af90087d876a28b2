"""Taxes and durations that contradict the rest of their invoice.

They are warnings, since a recipient refuses such an invoice with a business answer.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal

from edieditor.guides.families import Taxes
from edieditor.i18n import N_, _, figure, ngettext, printable
from edieditor.rules.fault import WARNING, Fault, Rule, set_to
from edieditor.rules.sums import Amount, Groups
from edieditor.syntax.segment import Segment
from edieditor.values import dates

RATE_WITHOUT_SUM = Rule(
    "tax-rate-without-sum",
    WARNING,
    N_("Each tax rate and category of a position has its sum at the end of the invoice."),
)
TAX_NOT_DUE = Rule(
    "tax-not-due",
    WARNING,
    N_("No tax is billed where the recipient owes it, or where the service is not taxable."),
)
DURATION_TOO_LONG = Rule(
    "duration-too-long", WARNING, N_("A position bills no more time than its period has.")
)

_REVERSE_CHARGE, _NOT_TAXABLE = "AE", "O"
_MONTH_LEEWAY = Decimal("0.1")
"""Ways to count a part of a month differ by up to 3 days in 31."""
_YEAR_LEEWAY = Decimal("0.005")
"""A part of a year may be rounded to two decimals."""


def _rate_in_words(rate: Amount) -> str:
    return f"{figure(rate.value)} % ({printable(rate.unit)})"


def rates_without_sum(taxes: Taxes, groups: Groups) -> Iterator[tuple[int, Fault]]:
    """One fault for each rate (INVOIC MIG 2.8e, remark on SG34 TAX; EBD 4.3, E_0406 step 815)."""
    summed = [rate for total in groups.get(taxes.total, ()) for rate in total.get(taxes.rate, ())]
    seen = {(rate.value, rate.unit) for rate in summed}
    for position in groups.get(taxes.position, ()) if summed else ():
        is_billed = any(net.value for net in position.get(taxes.net, ()))
        for rate in position.get(taxes.rate, ()):
            if is_billed and (rate.value, rate.unit) not in seen:
                seen.add((rate.value, rate.unit))
                text = _("This position is taxed at {rate}, but the tax sums are only for {rates}.")
                rates = ", ".join(map(_rate_in_words, summed[:5]))
                text = text.format(rate=_rate_in_words(rate), rates=rates)
                yield rate.at, RATE_WITHOUT_SUM.at(rate.field, f"{rate.value:f}", text)


def taxes_not_due(
    taxes: Taxes, groups: Groups, *, says_reverse_charge: bool
) -> Iterator[tuple[int, Fault]]:
    """INVOIC MIG 2.8e, FTX+REG and the codes of 5305 in SG52 TAX; § 14a (5) UStG."""
    totals = [total for total in groups.get(taxes.total, ()) if taxes.rate in total]
    categories = [total[taxes.rate][0].unit for total in totals]
    # Where some sum is marked as reverse charge, the invoice's remark may mean only that one.
    is_all_reversed = says_reverse_charge and _REVERSE_CHARGE not in categories
    for total, category in zip(totals, categories, strict=True):
        if category == _NOT_TAXABLE:
            text = _("Tax of {amount} is billed, although this sum is marked as not taxable.")
        elif category == _REVERSE_CHARGE or is_all_reversed:
            text = _("Tax of {amount} is billed, although the recipient owes it (reverse charge).")
        else:
            continue
        for tax in total.get(taxes.tax, ()):
            if tax.value:
                # If only the remark says so, the remark may be what is wrong.
                is_sure = category in (_NOT_TAXABLE, _REVERSE_CHARGE)
                fix = set_to(*tax.field.place, "0", is_safe=False) if is_sure else None
                said = text.format(amount=figure(tax.value, 2))
                yield tax.at, TAX_NOT_DUE.at(tax.field, f"{tax.value:f}", said, fix)


def _german_time(date: Segment) -> datetime | None:
    moment = dates.moment(date.value(1, 2), date.value(1, 3))
    local = dates.in_german_time(moment) if moment and moment.tzinfo else moment
    return local.replace(tzinfo=None) if local and local.year < 9999 else None


def duration_fault(duration: Amount, begin: Segment, end: Segment) -> Fault | None:
    """INVOIC MIG 2.8e, remark on 6060 of QTY+136. Less time than the period has may be billed."""
    first, last = _german_time(begin), _german_time(end)
    if first is None or last is None:
        return None
    if "hour" not in dates.parts_of(end.value(1, 3)):
        last += timedelta(days=1)  # A period of whole days includes its last day.
    if last <= first:
        return None  # That has a finding of its own.
    days = -((first - last) // timedelta(days=1))
    rest = Decimal(last.day - first.day)
    months = (last.year - first.year) * 12 + last.month - first.month
    most = {
        "DAY": Decimal(days),
        "MON": months + rest / (28 if rest > 0 else 31) + _MONTH_LEEWAY,
        "ANN": Decimal(days) / 365 + _YEAR_LEEWAY,
    }
    if duration.value <= most.get(duration.unit, duration.value):
        return None
    units = {"DAY": _("Days"), "MON": _("Months"), "ANN": _("Years")}
    text = ngettext(
        "{unit} billed: {billed}. The position's period has only {count} day.",
        "{unit} billed: {billed}. The position's period has only {count} days.",
        days,
    ).format(unit=units[duration.unit], billed=figure(duration.value), count=days)
    return DURATION_TOO_LONG.at(duration.field, f"{duration.value:f}", text)
