"""A made-up curve that looks like a household's. It is no standard load profile."""

import math
import random
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate, pairwise

from edieditor.document.checking import meter_values

_PEAKS = ((7.5, 0.5, 1.3), (12.5, 0.6, 1.8), (19.5, 1.2, 2.2))
"""Morning, noon and evening: the hour, the height and the width in hours."""
_BASE_LOAD = 0.45
_SATURDAY = 5


def plausible(times: Sequence[int], total: Decimal, seed: object = 0) -> list[Decimal]:
    """One value between each two of `times`. They have three decimals, and add up to `total`."""
    chance = random.Random(str(seed))
    weights = [_weight(start) * chance.uniform(0.85, 1.15) for start in times[:-1]]
    so_far = list(accumulate(weights, initial=0.0))
    # Rounding the running sum, and not each value, loses nothing.
    readings = [round(total * Decimal(weight / so_far[-1]), 3) for weight in so_far]
    return [after - before for before, after in pairwise(readings)]


def _weight(seconds: int) -> float:
    moment = meter_values.local(seconds)
    hour = moment.hour + moment.minute / 60
    if moment.weekday() >= _SATURDAY and hour < _PEAKS[1][0]:
        hour -= 1.5  # People get up later.
    day = _BASE_LOAD + sum(
        height * math.exp(-(((hour - peak) / width) ** 2)) for peak, height, width in _PEAKS
    )
    winter = math.cos(2 * math.pi * (moment.timetuple().tm_yday - 15) / 365)
    return day * (1 + 0.2 * winter)
