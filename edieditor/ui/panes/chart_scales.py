"""Where the axes of a chart have their marks, and what those say."""

import math
from datetime import datetime, timedelta
from decimal import Decimal

from edieditor.document.checking.meter_values import local
from edieditor.i18n import figure

_DAY = 86_400
_STEPS = (900, 3600, 3 * 3600, 6 * 3600, 12 * 3600, _DAY, 2 * _DAY, 7 * _DAY, 14 * _DAY)
_MONTHS = (1, 2, 3, 6, 12, 60)
_LATEST = 3e10

Marks = list[tuple[float, str]]


def time_marks(low: float, high: float, most: float) -> Marks:
    """In German time, whatever the computer's zone is."""
    low, high = (min(max(edge, _DAY), _LATEST) for edge in (low, high))
    least = (high - low) / max(most, 1)
    moment = local(int(low)).replace(hour=0, minute=0, second=0)
    step = next((step for step in _STEPS if step >= least), 0)
    months = next((count for count in _MONTHS if count * 30 * _DAY >= least), 1200)
    if not step:
        moment = moment.replace(day=1, month=(moment.month - 1) // months * months + 1)
    picture = "%m.%Y" if not step else "%d.%m. %H:%M" if step < _DAY else "%d.%m.%Y"
    marks: Marks = []
    while moment.timestamp() <= high:
        if moment.timestamp() >= low:
            marks.append((moment.timestamp(), moment.strftime(picture)))
        moment = moment + timedelta(seconds=step) if step else _months_later(moment, months)
    return marks


def _months_later(moment: datetime, months: int) -> datetime:
    years, month = divmod(moment.month - 1 + months, 12)
    return moment.replace(year=moment.year + years, month=month + 1)


def amount_marks(low: float, high: float, most: float) -> Marks:
    """At round numbers."""
    least = (high - low) / max(most, 1)
    power = 10 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
    values = (at * step for at in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [(value, figure(Decimal(f"{value:.10g}"))) for value in values]
