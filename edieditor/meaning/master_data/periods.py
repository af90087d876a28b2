"""The periods in which data are to be used (SG6 "Verwendungszeitraum der Daten")."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from edieditor.guides.families import Selector
from edieditor.meaning.master_data.groups import PlacedGroup, Quality
from edieditor.meaning.transactions import Found
from edieditor.values import dates

_WITH_DATA = {"Z49": Quality.VALID, "Z48": Quality.EXPECTED, "Z47": Quality.IN_SYSTEM}
_WITHOUT_DATA = {"Z53": Quality.VALID, "Z55": Quality.EXPECTED, "Z54": Quality.IN_SYSTEM}
_FROM, _UNTIL = Selector.parse("DTM+Z25"), Selector.parse("DTM+Z26")


class Period(NamedTuple):
    group: PlacedGroup
    id: str
    """Each quality counts its periods from 1 (remark on the group's RFF)."""
    quality: Quality
    has_data: bool
    start: Found | None
    end: Found | None
    """The first moment that is no longer in it."""


def period_of(group: PlacedGroup) -> Period | None:
    opener = group.opener.segment
    quality = _WITH_DATA.get(opener.value(1)) or _WITHOUT_DATA.get(opener.value(1))
    if opener.tag != "RFF" or quality is None:
        return None
    start, end = (next(iter(group.find(edge)), None) for edge in (_FROM, _UNTIL))
    return Period(group, opener.value(1, 3), quality, opener.value(1) in _WITH_DATA, start, end)


def by_id(periods: Iterable[Period]) -> dict[tuple[Quality, str], Period]:
    """Without those that share their ID, since a reference to them could mean either."""
    keyed = [((period.quality, period.id), period) for period in periods if period.id]
    counts = Counter(key for key, _period in keyed)
    return {key: period for key, period in keyed if counts[key] == 1}


def moment_of(edge: Found | None) -> datetime | None:
    """None also for a date that is wrong or has no zone."""
    found = dates.moment(edge.segment.value(1, 2), edge.segment.value(1, 3)) if edge else None
    return found if found and found.tzinfo else None
